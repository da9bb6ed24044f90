#include <math.h>

#include "api/handles.h"
#include "api/option_checks.h"
#include "geometry/construction/mesh_builder.h"
#include "geometry/separation/gap.h"
#include "geometry/separation/threshold.h"
#include "quadrature/singular/volume.h"

enum { GEOMETRY_TAKES = TAKES_MESH | TAKES_WEIGHTS | TAKES_SECOND_WEIGHTS };

/* A bracket is worth a note if its ends differ in ten digits, and by well more than the rounding
 * of the maps explains. */
static const double printed_precision = 1e-10;
static const double resolution_margin = 16;

static double width(Bracket gap) {
    return gap.upper - gap.lower;
}

/* In the user's units. A search that stopped short says so. */
static double report_gap(Context *context, const Shape *shape, const char *name, Bracket gap) {
    const double diameter = shape->to_world.ratio;
    if (width(gap) > printed_precision + resolution_margin * shape->resolution) {
        add_note(context, "the %s is only known to lie between %.10g and %.10g", name,
                 gap.lower * diameter, gap.upper * diameter);
    }
    return gap.upper * diameter;
}

hbem_status hbem_screen_separation(hbem_context *context, const hbem_screen *screen,
                                   hbem_separation *separation, double *gap, double *hull_gap) {
    TRY(check_call(context, screen, NULL));
    if (!separation || !gap || !hull_gap) {
        return FAIL(context, HBEM_INVALID_INPUT, "there is nowhere to put the separation");
    }
    Bracket sets = {0};
    Bracket hulls = {0};
    if (screen->overlap) {
        *separation = HBEM_OVERLAPPING;
    } else {
        TRY(shape_gaps(context, screen->shape, &sets, &hulls));
        const hbem_separation close = sets.lower > 0 ? HBEM_DISJOINT : HBEM_TOUCHING;
        *separation = hulls.lower > 0 ? HBEM_HULL_DISJOINT : close;
        if (sets.lower == 0 && sets.upper > 0) {
            add_note(context, "the pieces could not be proved apart, so they count as touching");
        }
    }
    *gap = report_gap(context, screen->shape, "gap", sets);
    *hull_gap = fmin(report_gap(context, screen->shape, "hull gap", hulls), *gap);
    return HBEM_OK;
}

static Status measure_mesh(Context *context, Pool *pool, const Piece *whole, double *hull_gap,
                           double *point_gaps) {
    const Shape *shape = whole->shape;
    if (hull_gap) {
        Bracket gap;
        TRY(mesh_hull_gap(context, whole, &gap));
        *hull_gap = report_gap(context, shape, "mesh's hull gap", gap);
    }
    if (point_gaps && !shape->is_union) {
        Bracket *gaps = pool_allocate(context, pool, shape->child_count, sizeof *gaps);
        if (!gaps) {
            return HBEM_OUT_OF_MEMORY;
        }
        TRY(fixed_point_gaps(context, whole, 0, shape->child_count, gaps));
        size_t worst = 0;
        for (size_t m = 0; m < shape->child_count; m++) {
            point_gaps[m] = gaps[m].upper * shape->to_world.ratio;
            worst = width(gaps[m]) > width(gaps[worst]) ? m : worst;
        }
        report_gap(context, shape, "least certain of the fixed points' gaps", gaps[worst]);
    }
    return HBEM_OK;
}

hbem_status hbem_screen_mesh_gaps(hbem_context *context, const hbem_screen *screen,
                                  const hbem_options *options, double *hull_gap,
                                  double *fixed_point_gaps) {
    TRY(check_call(context, screen, options));
    options = options_or_defaults(options);
    TRY(options_check_applicable(context, options,
                                 (CallKind){"the gaps of a mesh", GEOMETRY_TAKES, 0}));
    MeshWidths widths;
    TRY(options_mesh_widths(context, options, screen->shape, &widths));
    Mesh mesh;
    TRY(mesh_create(context, screen->shape, &widths, &mesh));
    const Status status =
        measure_mesh(context, &mesh.pool, mesh.pieces, hull_gap, fixed_point_gaps);
    mesh_free(&mesh);
    return status;
}

/* Parts that are copies of one attractor share its volume. */
static Status union_volume(Context *context, const Shape *whole, double *volume, double *error) {
    for (size_t p = 0; p < whole->child_count; p++) {
        bool is_first = true;
        double scale = 0;
        for (size_t q = 0; q < whole->child_count; q++) {
            const bool is_copy = whole->children[q] == whole->children[p];
            is_first &= !is_copy || q >= p;
            scale += is_copy ? pow(whole->maps[q].ratio, whole->n) : 0;
        }
        double own = 0;
        double own_error = 0;
        if (is_first) {
            TRY(attractor_volume(context, whole->children[p], &own, &own_error));
        }
        *volume += scale * own;
        *error = fmax(*error, own_error);
    }
    return HBEM_OK;
}

hbem_status hbem_screen_volume(hbem_context *context, const hbem_screen *screen, double *volume,
                               double *error_estimate) {
    TRY(check_call(context, screen, NULL));
    if (!volume) {
        return FAIL(context, HBEM_INVALID_INPUT, "there is nowhere to put the volume");
    }
    const Shape *shape = screen->shape;
    double error = 0;
    *volume = 0;
    if (shape->dimension == shape->n) {
        TRY(refuse_overlap(context, screen));
        TRY(shape->is_union ? union_volume(context, shape, volume, &error)
                            : attractor_volume(context, shape, volume, &error));
        *volume *= pow(shape->to_world.ratio, shape->n);
    }
    if (error > printed_precision) {
        add_note(context, "the volume is only known to a relative error of %.1e", error);
    }
    if (error_estimate) {
        *error_estimate = error;
    }
    return HBEM_OK;
}

hbem_status hbem_screen_fixed_points(hbem_context *context, const hbem_screen *screen,
                                     double *points) {
    TRY(check_call(context, screen, NULL));
    if (screen->shape->is_union) {
        return HBEM_OK;
    }
    if (!points) {
        return FAIL(context, HBEM_INVALID_INPUT, "there is nowhere to put the fixed points");
    }
    /* The maps as given keep a fixed point such as (0, 0) exact. */
    const MapSystem *system = &screen->definition.parts[0].system;
    for (size_t m = 0; m < system->map_count; m++) {
        similarity_fixed_point(&system->maps[m], points + m * (size_t)system->maps[m].n);
    }
    return HBEM_OK;
}

static Status find_thresholds(Context *context, Pool *pool, const hbem_screen *screen,
                              const hbem_options *options, double *potentials, double *energy) {
    const Shape *x = NULL;
    TRY(screen_shape(context, pool, screen, &options->weights, &x));
    const Shape *y = x;
    if (options->second_weights.values) {
        TRY(screen_shape(context, pool, screen, &options->second_weights, &y));
    }
    for (size_t m = 0; potentials && !x->is_union && m < x->child_count; m++) {
        TRY(potential_threshold(context, x, m, &potentials[m]));
    }
    return energy ? energy_threshold(context, x, y, energy) : HBEM_OK;
}

hbem_status hbem_screen_thresholds(hbem_context *context, const hbem_screen *screen,
                                   const hbem_options *options, double *potentials,
                                   double *energy) {
    TRY(check_call(context, screen, options));
    options = options_or_defaults(options);
    TRY(options_check_applicable(context, options,
                                 (CallKind){"the thresholds", GEOMETRY_TAKES, 0}));
    Pool pool = {0};
    const Status status = find_thresholds(context, &pool, screen, options, potentials, energy);
    pool_free(&pool);
    return status;
}
