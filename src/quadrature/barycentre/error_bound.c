#include "quadrature/barycentre/error_bound.h"

#include <math.h>

#include "geometry/separation/gap.h"
#include "quadrature/barycentre/homogeneous.h"

static const ErrorBound coarse_mesh = {NAN, "the bound needs h below the screen's diameter"};

/* The parts of a union may have different h. */
static double mesh_width(const Piece *piece) {
    if (!piece->shape->is_union) {
        return fmin(piece->h_quad, piece->size);
    }
    double h = 0;
    for (size_t m = 0; m < piece->shape->child_count; m++) {
        h = fmax(h, mesh_width(piece->children[m]));
    }
    return h;
}

static double world_width(const Mesh *mesh) {
    return mesh_width(mesh->pieces) * mesh->pieces->shape->to_world.ratio;
}

ErrorBound regular_error_bound(const Mesh *x_mesh, const Mesh *y_mesh, double gradient,
                               double hessian) {
    if (isnan(gradient) && isnan(hessian)) {
        return (ErrorBound){NAN, "no bound on the integrand's gradient or Hessian was given"};
    }
    /* The diameter of an element, or of a product of two. */
    const double h = y_mesh ? hypot(world_width(x_mesh), world_width(y_mesh)) : world_width(x_mesh);
    return (ErrorBound){fmin(h * gradient, h * h / 2 * hessian), NULL};
}

/* n a_t h^2 / R^(t + 2), with a_t from the paper's lemma on the derivatives of Phi_t. */
static double curvature_term(const Piece *whole, double t, double gap) {
    const Shape *shape = whole->shape;
    const double a_t = t == 0 ? 2 : t * (t + 2);
    return shape->n * a_t * pow(whole->h_quad / gap, 2) * pow(gap * shape->to_world.ratio, -t);
}

Status potential_error_bound(Context *context, const Piece *whole, size_t map, double t,
                             ErrorBound *bound) {
    if (!whole->children) {
        *bound = coarse_mesh;
        return HBEM_OK;
    }
    Bracket gap;
    TRY(fixed_point_gaps(context, whole, map, 1, &gap));
    *bound = (ErrorBound){NAN, "the fixed point lies in the convex hull of another map's element"};
    if (gap.lower > 0) {
        const double divisor = potential_divisor(whole->shape, map, t);
        *bound = (ErrorBound){curvature_term(whole, t, gap.lower) / (2 * divisor), NULL};
    }
    return HBEM_OK;
}

Status energy_error_bound(Context *context, const Piece *x, const Piece *y, double t,
                          ErrorBound *bound) {
    if (x->shape->is_union) {
        *bound = (ErrorBound){NAN, "the bound is proved for one attractor, not for a union"};
        return HBEM_OK;
    }
    if (!x->children) {
        *bound = coarse_mesh;
        return HBEM_OK;
    }
    Bracket gap;
    TRY(mesh_hull_gap(context, x, &gap));
    *bound = (ErrorBound){NAN, "the convex hulls of elements of different first-level pieces meet"};
    if (gap.lower > 0) {
        const double divisor = energy_divisor(x->shape, y->shape, t);
        *bound = (ErrorBound){2 * curvature_term(x, t, gap.lower) / divisor, NULL};
    }
    return HBEM_OK;
}
