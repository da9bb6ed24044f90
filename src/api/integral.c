#include "api/integral.h"

#include <math.h>

#include "geometry/construction/mesh_builder.h"

static const double default_tolerance = 1e-10;

Status domain_open(Context *context, Domain *domain, CallKind kind, const hbem_screen *x_screen,
                   const hbem_screen *y_screen, const hbem_options *options,
                   hbem_integral *integral) {
    if (!integral) {
        return FAIL(context, HBEM_INVALID_INPUT, "there is nowhere to put the integral");
    }
    *integral = (hbem_integral){{NAN, NAN}, NAN, NAN, NAN, NULL};
    TRY(check_call(context, x_screen, options));
    options = options_or_defaults(options);
    domain->options = options;
    domain->tolerance = options->tolerance.is_set ? options->tolerance.value : default_tolerance;
    kind.takes |= TAKES_TOLERANCE | TAKES_MESH | TAKES_WEIGHTS;
    TRY(options_check_applicable(context, options, kind));
    TRY(refuse_overlap(context, x_screen));
    TRY(screen_shape(context, &domain->pool, x_screen, &options->weights, &domain->x));
    domain->y = domain->x;
    if (y_screen || options->second_weights.values) {
        y_screen = y_screen ? y_screen : x_screen;
        TRY(refuse_overlap(context, y_screen));
        TRY(screen_shape(context, &domain->pool, y_screen, &options->second_weights, &domain->y));
    }
    return HBEM_OK;
}

static Status mesh_shape(Context *context, const hbem_options *options, const Shape *shape,
                         Mesh *mesh) {
    MeshWidths widths;
    TRY(options_mesh_widths(context, options, shape, &widths));
    return mesh_create(context, shape, &widths, mesh);
}

Status domain_mesh(Context *context, Domain *domain) {
    TRY(mesh_shape(context, domain->options, domain->x, &domain->x_mesh));
    return domain->y == domain->x
               ? HBEM_OK
               : mesh_shape(context, domain->options, domain->y, &domain->y_mesh);
}

const Mesh *domain_y_mesh(const Domain *domain) {
    return domain->y == domain->x ? &domain->x_mesh : &domain->y_mesh;
}

void domain_close(Domain *domain) {
    mesh_free(&domain->x_mesh);
    mesh_free(&domain->y_mesh);
    pool_free(&domain->pool);
}

Status report_rule(Context *context, double complex value, double nodes, ErrorBound bound,
                   hbem_integral *integral) {
    if (!isfinite(creal(value)) || !isfinite(cimag(value))) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the integral overflows double precision; rescale the problem");
    }
    if (isinf(bound.value)) {
        bound = (ErrorBound){NAN, "the bound overflows double precision"};
    }
    *integral =
        (hbem_integral){{creal(value), cimag(value)}, nodes, bound.value, NAN, bound.reason};
    return HBEM_OK;
}

Status report_estimate(Context *context, const Domain *domain, Status status,
                       const Estimate *estimate, hbem_integral *integral) {
    if (status != HBEM_OK && status != HBEM_TOLERANCE_NOT_REACHED) {
        return status;
    }
    const ErrorBound none = {NAN, "the high-order rules have an estimate, not a proved bound"};
    TRY(report_rule(context, estimate->value, estimate->nodes, none, integral));
    integral->error_estimate = estimate->error;
    if (status != HBEM_OK && !domain->options->tolerance.is_set) {
        add_note(context, "%s", context->message);
        return HBEM_OK;
    }
    return status;
}
