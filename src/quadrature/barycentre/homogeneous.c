#include "quadrature/barycentre/homogeneous.h"

#include <math.h>

#include "geometry/construction/mesh_builder.h"
#include "quadrature/barycentre/pair_sum.h"

static const MeshWidths first_level = {.level = 1};

double rescale_mean(double t, double mean, double scale) {
    return t == 0 ? mean + log(scale) : mean * pow(scale, -t);
}

double potential_divisor(const Shape *attractor, size_t map, double t) {
    return 1 - attractor->weights[map] * pow(attractor->maps[map].ratio, -t);
}

double energy_divisor(const Shape *x_attractor, const Shape *y_attractor, double t) {
    double sum = 0;
    for (size_t m = 0; m < x_attractor->child_count; m++) {
        sum +=
            x_attractor->weights[m] * y_attractor->weights[m] * pow(x_attractor->maps[m].ratio, -t);
    }
    return 1 - sum;
}

static Status split_potential(Context *context, const Piece *piece, size_t map, double t,
                              double *potential) {
    const Shape *shape = piece->shape;
    const Kernel kernel = kernel_power(t);
    double point[MAX_DIMENSION];
    similarity_fixed_point(&shape->maps[map], point);
    double complex regular = 0;
    TRY(point_sum(context, &kernel, piece, point, map, &regular));
    const double offset = shape->weights[map] * rescale_mean(t, 0, shape->maps[map].ratio);
    *potential = (creal(regular) + offset) / potential_divisor(shape, map, t);
    return HBEM_OK;
}

Status barycentre_potential(Context *context, const Piece *piece, size_t map, double t,
                            double *potential) {
    if (piece->children) {
        return split_potential(context, piece, map, t, potential);
    }
    Mesh mesh = {0};
    Status status = mesh_create(context, piece->shape, &first_level, &mesh);
    if (status == HBEM_OK) {
        status = split_potential(context, mesh.pieces, map, t, potential);
    }
    mesh_free(&mesh);
    return status;
}

static Status energy_between_children(Context *context, const Piece *x, const Piece *y, double t,
                                      double *energy) {
    const Kernel power = kernel_power(t);
    const Kernel kernel = kernel_at_scale(&power, 1 / x->size);
    PairSum sum = {0};
    double complex value = 0;
    Status status = pair_sum_add_siblings(context, &sum, x, y, 1);
    if (status == HBEM_OK) {
        status = pair_sum_finish(context, &sum, &kernel, &value);
    }
    pair_sum_free(&sum);
    *energy = creal(value);
    return status;
}

/* A union's parts have energies of their own. An attractor's children have its own, rescaled, and
 * the divisor accounts for that. */
static Status split_energy(Context *context, const Piece *x, const Piece *y, double t,
                           double *energy) {
    const Shape *shape = x->shape;
    TRY(energy_between_children(context, x, y, t, energy));
    for (size_t m = 0; m < shape->child_count; m++) {
        double own = 0;
        if (shape->is_union) {
            TRY(barycentre_energy(context, x->children[m], y->children[m], t, &own));
        }
        *energy +=
            shape->weights[m] * y->shape->weights[m] * rescale_mean(t, own, shape->maps[m].ratio);
    }
    if (!shape->is_union) {
        *energy /= energy_divisor(shape, y->shape, t);
    }
    return HBEM_OK;
}

Status barycentre_energy(Context *context, const Piece *x, const Piece *y, double t,
                         double *energy) {
    if (x->children) {
        return split_energy(context, x, y, t, energy);
    }
    Mesh x_mesh = {0};
    Mesh y_mesh = {0};
    Status status = mesh_create(context, x->shape, &first_level, &x_mesh);
    if (status == HBEM_OK && y != x) {
        status = mesh_create(context, y->shape, &first_level, &y_mesh);
    }
    if (status == HBEM_OK) {
        status = split_energy(context, x_mesh.pieces, (y == x ? x_mesh : y_mesh).pieces, t, energy);
    }
    mesh_free(&x_mesh);
    mesh_free(&y_mesh);
    return status;
}
