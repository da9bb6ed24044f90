/* Potentials, energies, and the mean of the Green's function. */
#include <math.h>

#include "api/integral.h"
#include "core/terms.h"
#include "geometry/construction/mesh_builder.h"
#include "geometry/separation/threshold.h"
#include "quadrature/barycentre/helmholtz.h"
#include "quadrature/barycentre/homogeneous.h"
#include "quadrature/singular/singular.h"

/* Relative: a number this close to a computed limit counts as equal to it. */
static const double rounding_allowance = 1e-12;

static Status check_exponent(Context *context, double t) {
    if (!(t >= 0 && isfinite(t))) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the exponent t is %g; it must be positive, or 0 for the logarithm", t);
    }
    return HBEM_OK;
}

/* The rules return a finite number whatever t is. */
static Status check_converges(Context *context, const char *what, double t, double threshold) {
    if (t > 0 && t >= threshold * (1 - rounding_allowance)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s diverges: |x - y|^-t is integrable here only for t below the threshold "
                    "%.10g, and t is %.10g",
                    what, threshold, t);
    }
    return HBEM_OK;
}

static Status check_energy(Context *context, const Domain *domain, const char *what, double t) {
    double threshold = INFINITY;
    if (t > 0) {
        TRY(energy_threshold(context, domain->x, domain->y, &threshold));
    }
    return check_converges(context, what, t, threshold);
}

/* The singular rules split a mesh of one node. */
static double node_count(const Piece *whole) {
    return fmax(whole->nodes, (double)whole->shape->child_count);
}

static Status potential_on_mesh(Context *context, Domain *domain, double t, size_t map,
                                hbem_integral *integral) {
    double threshold = 0;
    TRY(potential_threshold(context, domain->x, map, &threshold));
    TRY(check_converges(context, "the potential", t, threshold));
    TRY(domain_mesh(context, domain));
    const Piece *whole = domain->x_mesh.pieces;
    double value = 0;
    ErrorBound bound;
    TRY(barycentre_potential(context, whole, map, t, &value));
    TRY(potential_error_bound(context, whole, map, t, &bound));
    return report_rule(context, rescale_mean(t, value, domain->x->to_world.ratio),
                       node_count(whole), bound, integral);
}

static Status potential(Context *context, Domain *domain, double t, int map,
                        hbem_integral *integral) {
    TRY(check_exponent(context, t));
    if (domain->x->is_union) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the potential is taken at a map's fixed point, and a union has no maps");
    }
    if (map < 1 || (size_t)map > domain->x->child_count) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s is %d; the screen's maps are numbered from 1 to %zu",
                    term(context, TERM_POTENTIAL_MAP), map, domain->x->child_count);
    }
    if (options_name_mesh(domain->options)) {
        return potential_on_mesh(context, domain, t, (size_t)map - 1, integral);
    }
    Estimate estimate = {0};
    const Status status =
        singular_potential(context, domain->x, (size_t)map - 1, t, domain->tolerance, &estimate);
    return report_estimate(context, domain, status, &estimate, integral);
}

hbem_status hbem_integrate_potential(hbem_context *context, const hbem_screen *screen,
                                     const hbem_options *options, double t, int map,
                                     hbem_integral *integral) {
    const CallKind kind = {"a potential", 0, 0};
    Domain domain = {0};
    Status status = domain_open(context, &domain, kind, screen, NULL, options, integral);
    if (status == HBEM_OK) {
        status = potential(context, &domain, t, map, integral);
    }
    domain_close(&domain);
    return status;
}

static Status energy_on_mesh(Context *context, Domain *domain, double t, hbem_integral *integral) {
    TRY(check_energy(context, domain, "the energy", t));
    TRY(domain_mesh(context, domain));
    const Piece *x = domain->x_mesh.pieces;
    const Piece *y = domain_y_mesh(domain)->pieces;
    double value = 0;
    ErrorBound bound;
    TRY(barycentre_energy(context, x, y, t, &value));
    TRY(energy_error_bound(context, x, y, t, &bound));
    return report_rule(context, rescale_mean(t, value, domain->x->to_world.ratio), node_count(x),
                       bound, integral);
}

static Status energy(Context *context, Domain *domain, double t, hbem_integral *integral) {
    TRY(check_exponent(context, t));
    if (options_name_mesh(domain->options)) {
        return energy_on_mesh(context, domain, t, integral);
    }
    Estimate estimate = {0};
    const Status status =
        singular_energy(context, domain->x, domain->y, t, domain->tolerance, &estimate);
    return report_estimate(context, domain, status, &estimate, integral);
}

hbem_status hbem_integrate_energy(hbem_context *context, const hbem_screen *screen,
                                  const hbem_options *options, double t, hbem_integral *integral) {
    const CallKind kind = {"an energy", TAKES_SECOND_WEIGHTS, 0};
    Domain domain = {0};
    Status status = domain_open(context, &domain, kind, screen, NULL, options, integral);
    if (status == HBEM_OK) {
        status = energy(context, &domain, t, integral);
    }
    domain_close(&domain);
    return status;
}

/* The singularity-subtraction rule for the Green's function needs h <= c_osc / k. */
static Status resolve_waves(Context *context, Domain *domain, double largest_h) {
    TRY(domain_mesh(context, domain));
    Mesh *mesh = &domain->x_mesh;
    for (size_t i = 0; i < mesh->count; i++) {
        if (!mesh->pieces[i].children &&
            mesh->pieces[i].size > largest_h * (1 + rounding_allowance)) {
            add_note(context, "the rule needs h <= c_osc / k, so it uses h = %.6g",
                     largest_h * domain->x->to_world.ratio);
            mesh_free(mesh);
            return mesh_create(context, domain->x, &(MeshWidths){.h = largest_h}, mesh);
        }
    }
    return HBEM_OK;
}

static Status helmholtz_on_mesh(Context *context, Domain *domain, int ambient, double wavenumber,
                                hbem_integral *integral) {
    const Setting given = domain->options->c_osc;
    const double c_osc = given.is_set ? given.value : DEFAULT_C_OSC;
    const double diameter = domain->x->to_world.ratio;
    const double own_wavenumber = wavenumber * diameter;
    if (!isnormal(own_wavenumber) || !isnormal(fmin(c_osc / own_wavenumber, 1))) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the wavenumber times the diameter is %g, too extreme for double precision",
                    own_wavenumber);
    }
    TRY(check_energy(context, domain, "the integral of the Green's function", ambient - 2));
    TRY(resolve_waves(context, domain, c_osc / own_wavenumber));
    double complex mean = 0;
    TRY(barycentre_mesh_mean(context, &domain->x_mesh, ambient, own_wavenumber, c_osc, &mean));
    const ErrorBound none = {NAN, "the constant in the Helmholtz rule's bound is not explicit"};
    return report_rule(context, ambient == 3 ? mean / diameter : mean,
                       node_count(domain->x_mesh.pieces), none, integral);
}

static Status helmholtz(Context *context, Domain *domain, int own_ambient, double wavenumber,
                        hbem_integral *integral) {
    const Setting given = domain->options->ambient;
    const int ambient = given.is_set ? (int)given.value : own_ambient;
    if (ambient < domain->x->n) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the screen has n = %d; the Green's function needs n <= %s <= 3", domain->x->n,
                    term(context, TERM_AMBIENT));
    }
    if (!(wavenumber > 0 && isfinite(wavenumber))) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the wavenumber is %g; it must be positive (the static case is an energy)",
                    wavenumber);
    }
    if (options_name_mesh(domain->options)) {
        return helmholtz_on_mesh(context, domain, ambient, wavenumber, integral);
    }
    Estimate estimate = {0};
    const Status status = singular_helmholtz(context, domain->x, domain->x, ambient, wavenumber,
                                             domain->tolerance, &estimate);
    return report_estimate(context, domain, status, &estimate, integral);
}

hbem_status hbem_integrate_helmholtz(hbem_context *context, const hbem_screen *screen,
                                     const hbem_options *options, double wavenumber,
                                     hbem_integral *integral) {
    const CallKind kind = {"the integral of the Green's function", TAKES_AMBIENT, TAKES_C_OSC};
    Domain domain = {0};
    Status status = domain_open(context, &domain, kind, screen, NULL, options, integral);
    if (status == HBEM_OK) {
        status = helmholtz(context, &domain, screen->definition.ambient, wavenumber, integral);
    }
    domain_close(&domain);
    return status;
}
