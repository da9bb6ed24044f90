#include "cli/solve/problem/directions.h"

#include "cli/options/values.h"
#include "core/budget.h"

#include <math.h>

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
                          double size, FarFieldDirections *directions) {
    if (ambient == 2 && option_given(arguments, "--phi")) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "--phi is for waves in space, but these are in the plane; give --theta alone");
    }
    TRY(option_list(context, arguments, "--theta", pool, &directions->theta));
    TRY(option_list(context, arguments, "--phi", pool, &directions->phi));
    const bool lacks_theta = directions->theta.count == 0;
    const bool lacks_phi = ambient == 3 && directions->phi.count == 0;
    if (!lacks_theta && !lacks_phi) {
        return HBEM_OK;
    }
    const size_t divisions = default_divisions(context, ambient, size);
    if (lacks_theta) {
        TRY(default_angles(context, pool, divisions, ambient == 3, &directions->theta));
    }
    return lacks_phi ? default_angles(context, pool, divisions, false, &directions->phi) : HBEM_OK;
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

static void fill_directions(FarFieldDirections *directions) {
    double *direction = directions->vectors;
    for (size_t i = 0; i < directions->theta.count; i++) {
        double polar[2];
        unit_vector(directions->theta.values[i], polar);
        if (directions->phi.count == 0) {
            *direction++ = polar[0];
            *direction++ = polar[1];
        }
        for (size_t j = 0; j < directions->phi.count; j++) {
            double azimuth[2];
            unit_vector(directions->phi.values[j], azimuth);
            *direction++ = polar[1] * azimuth[0];
            *direction++ = polar[1] * azimuth[1];
            *direction++ = polar[0];
        }
    }
}

static Status make_directions(Context *context, Pool *pool, int ambient,
                              FarFieldDirections *directions) {
    const size_t count = directions->theta.count * (ambient == 3 ? directions->phi.count : 1);
    const size_t bytes_each = (size_t)ambient * sizeof(double);
    TRY(memory_require(context, (double)count * (double)(bytes_each + sizeof(hbem_complex)),
                       "the far field", "ask for fewer angles with --theta and --phi"));
    directions->count = count;
    directions->vectors = pool_allocate(context, pool, count, bytes_each);
    if (!directions->vectors) {
        return HBEM_OUT_OF_MEMORY;
    }
    fill_directions(directions);
    return HBEM_OK;
}

Status directions_read(Context *context, const Arguments *arguments, Pool *pool, int ambient,
                       double size, FarFieldDirections *directions) {
    TRY(read_angles(context, arguments, pool, ambient, size, directions));
    return make_directions(context, pool, ambient, directions);
}
