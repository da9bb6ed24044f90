#include "cli/solve/observation.h"

#include "cli/values.h"
#include "core/budget.h"

#include <math.h>
#include <string.h>

/* Divisions of the full circle whose step is a short decimal number of degrees. */
static const size_t DIVISIONS[] = {72,    120,   180,    240,    360,    720,
                                   1440,  1800,  3600,   7200,   14400,  18000,
                                   36000, 72000, 144000, 180000, 360000, 720000};

/* On a great circle |u_inf|^2 has degree about k diam, so a few more samples than that determine
 * it. Several times as many make a smooth picture, and are taken while they are cheap. */
static const double NEEDED_PER_DEGREE = 1.2;
static const double SPARE_SAMPLES = 10;
static const double SMOOTH_PER_DEGREE = 4;

/* In space the directions number half the square of the divisions, so these are lower. */
typedef struct {
    double least, cheap;
    size_t most;
} DivisionLimits;

static const DivisionLimits IN_PLANE = {.least = 360, .cheap = 3600, .most = 720000};
static const DivisionLimits IN_SPACE = {.least = 72, .cheap = 180, .most = 1440};

static size_t default_divisions(Context *context, int ambient, double size) {
    const DivisionLimits limits = ambient == 2 ? IN_PLANE : IN_SPACE;
    const size_t most = limits.most;
    const double smooth = fmax(limits.least, fmin(SMOOTH_PER_DEGREE * size, limits.cheap));
    const double wanted = fmax(smooth, NEEDED_PER_DEGREE * size + SPARE_SAMPLES);
    size_t i = 0;
    while ((double)DIVISIONS[i] < wanted && DIVISIONS[i] < most) {
        i++;
    }
    if ((double)most < wanted) {
        add_note(context,
                 "the default step of %g degrees does not resolve the far field at k diam = %.3g; "
                 "ask for the angles that matter with --theta%s",
                 360.0 / (double)most, size, ambient == 2 ? "" : " and --phi");
    }
    return DIVISIONS[i];
}

/* From 0 up to 360 degrees, or from pole to pole. */
static Status default_angles(Context *context, Pool *pool, size_t divisions, bool polar,
                             NumberList *angles) {
    angles->count = polar ? divisions / 2 + 1 : divisions;
    angles->values = pool_allocate(context, pool, angles->count, sizeof(double));
    if (!angles->values) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < angles->count; i++) {
        angles->values[i] = 360 * (double)i / (double)divisions;
    }
    return HBEM_OK;
}

static Status read_angles(Context *context, const Arguments *arguments, Pool *pool, int ambient,
                          double size, Observation *observation) {
    if (ambient == 2 && option_given(arguments, "--phi")) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "--phi is for waves in space, but these are in the plane; give --theta alone");
    }
    TRY(option_list(context, arguments, "--theta", pool, &observation->theta));
    TRY(option_list(context, arguments, "--phi", pool, &observation->phi));
    const bool lacks_theta = observation->theta.count == 0;
    const bool lacks_phi = ambient == 3 && observation->phi.count == 0;
    if (!lacks_theta && !lacks_phi) {
        return HBEM_OK;
    }
    const size_t divisions = default_divisions(context, ambient, size);
    if (lacks_theta) {
        TRY(default_angles(context, pool, divisions, ambient == 3, &observation->theta));
    }
    return lacks_phi ? default_angles(context, pool, divisions, false, &observation->phi) : HBEM_OK;
}

/* (cos, sin) of an angle in degrees. The reduction is exact, for an angle of any size. */
static void unit_vector(double degrees, double *vector) {
    int quarters = 0;
    const double radians = remquo(degrees, 90, &quarters) * (M_PI / 180);
    const double cycle[4] = {cos(radians), sin(radians), -cos(radians), -sin(radians)};
    const int turn = (quarters % 4 + 4) % 4;
    vector[0] = cycle[(4 - turn) % 4];
    vector[1] = cycle[(5 - turn) % 4];
}

static void fill_directions(Observation *observation) {
    double *direction = observation->directions;
    for (size_t i = 0; i < observation->theta.count; i++) {
        double polar[2];
        unit_vector(observation->theta.values[i], polar);
        if (observation->phi.count == 0) {
            *direction++ = polar[0];
            *direction++ = polar[1];
        }
        for (size_t j = 0; j < observation->phi.count; j++) {
            double azimuth[2];
            unit_vector(observation->phi.values[j], azimuth);
            *direction++ = polar[1] * azimuth[0];
            *direction++ = polar[1] * azimuth[1];
            *direction++ = polar[0];
        }
    }
}

static Status make_directions(Context *context, Pool *pool, int ambient, Observation *observation) {
    const size_t count = observation->theta.count * (ambient == 3 ? observation->phi.count : 1);
    const size_t bytes_each = (size_t)ambient * sizeof(double);
    TRY(memory_require(context, (double)count * (double)(bytes_each + sizeof(hbem_complex)),
                       "the far field", "ask for fewer angles with --theta and --phi"));
    observation->direction_count = count;
    observation->directions = pool_allocate(context, pool, count, bytes_each);
    if (!observation->directions) {
        return HBEM_OUT_OF_MEMORY;
    }
    fill_directions(observation);
    return HBEM_OK;
}

static Status read_grid(Context *context, const Argument *argument, Pool *pool, int ambient,
                        Observation *observation) {
    Grid *grid = &observation->grid;
    TRY(blame_argument(context, argument,
                       parse_grid(context, pool, argument->value, ambient, grid)));
    const size_t bytes_each = (size_t)ambient * sizeof(double);
    TRY(memory_require(context, (double)(grid->point_count * bytes_each), "the grid",
                       "give --grid longer steps"));
    observation->points.coordinates = allocate(context, grid->point_count, bytes_each);
    if (!observation->points.coordinates) {
        return HBEM_OUT_OF_MEMORY;
    }
    observation->points.count = grid->point_count;
    grid_points(grid, observation->points.coordinates);
    return HBEM_OK;
}

Status observation_read(Context *context, const Arguments *arguments, Pool *pool, int ambient,
                        double size, Observation *observation) {
    TRY(read_angles(context, arguments, pool, ambient, size, observation));
    TRY(make_directions(context, pool, ambient, observation));
    TRY(options_exclusive(context, arguments, (const char *[]){"--points", "--grid", NULL}));
    const Argument *grid = find_argument(arguments, "--grid");
    if (grid) {
        return read_grid(context, grid, pool, ambient, observation);
    }
    const char *path = option_text(arguments, "--points");
    if (path && strcmp(path, "-") == 0 && strcmp(arguments->operand, "-") == 0) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the screen and --points cannot both come from standard input; put one in a "
                    "file");
    }
    return path ? read_points(context, path, ambient, &observation->points) : HBEM_OK;
}
