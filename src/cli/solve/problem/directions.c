#include "cli/solve/problem/directions.h"

#include "cli/solve/problem/angles.h"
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

static DivisionLimits limits_in(int ambient) {
    return ambient == 2 ? IN_PLANE : IN_SPACE;
}

static double needed_divisions(double size) {
    return NEEDED_PER_DEGREE * size + SPARE_SAMPLES;
}

static size_t default_divisions(int ambient, double size) {
    const DivisionLimits limits = limits_in(ambient);
    const double smooth = fmax(limits.least, fmin(SMOOTH_PER_DEGREE * size, limits.cheap));
    const double wanted = fmax(smooth, needed_divisions(size));
    size_t i = 0;
    while ((double)DIVISIONS[i] < wanted && DIVISIONS[i] < limits.most) {
        i++;
    }
    return DIVISIONS[i];
}

void note_coarse_directions(Context *context, int ambient, double size,
                            const FarFieldDirections *directions) {
    const size_t divisions = directions->divisions;
    if (divisions == 0 || (double)divisions >= needed_divisions(size)) {
        return;
    }
    if (divisions < limits_in(ambient).most) {
        add_note(context,
                 "the sweep keeps its folder's angles, whose step of %g degrees is too coarse to "
                 "resolve the far field at k diam = %.3g; a new folder gets finer ones",
                 360.0 / (double)divisions, size);
    } else {
        add_note(context,
                 "the default step of %g degrees does not resolve the far field at k diam = %.3g; "
                 "ask for the angles that matter with --theta%s",
                 360.0 / (double)divisions, size, ambient == 2 ? "" : " and --phi");
    }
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

static void fill_directions(int ambient, FarFieldDirections *directions) {
    const size_t azimuths = ambient == 3 ? directions->phi.count : 1;
    for (size_t i = 0; i < directions->count; i++) {
        const Angles angles = {directions->theta.values[i / azimuths],
                               ambient == 3 ? directions->phi.values[i % azimuths] : 0};
        direction_at(ambient, angles, directions->vectors + i * (size_t)ambient);
    }
}

static Status make_directions(Context *context, Pool *pool, int ambient,
                              FarFieldDirections *directions) {
    if (directions->is_theta_default) {
        TRY(default_angles(context, pool, directions->divisions, ambient == 3, &directions->theta));
    }
    if (directions->is_phi_default) {
        TRY(default_angles(context, pool, directions->divisions, false, &directions->phi));
    }
    const size_t count = directions->theta.count * (ambient == 3 ? directions->phi.count : 1);
    const size_t bytes_each = (size_t)ambient * sizeof(double);
    TRY(memory_require(context, (double)count * (double)(bytes_each + sizeof(hbem_complex)),
                       "the far field", "ask for fewer angles with --theta and --phi"));
    directions->count = count;
    directions->vectors = pool_allocate(context, pool, count, bytes_each);
    if (!directions->vectors) {
        return HBEM_OUT_OF_MEMORY;
    }
    fill_directions(ambient, directions);
    return HBEM_OK;
}

Status directions_read(Context *context, const Arguments *arguments, Pool *pool, int ambient,
                       double size, FarFieldDirections *directions) {
    directions->is_backscatter = option_given(arguments, "--backscatter");
    if (directions->is_backscatter) {
        directions->count = 1;
        return HBEM_OK;
    }
    TRY(require_space(context, arguments, ambient, "--phi", "--theta"));
    TRY(option_angles(context, arguments, "--theta", pool, &directions->theta));
    TRY(option_angles(context, arguments, "--phi", pool, &directions->phi));
    directions->is_theta_default = directions->theta.count == 0;
    directions->is_phi_default = ambient == 3 && directions->phi.count == 0;
    if (directions->is_theta_default || directions->is_phi_default) {
        directions->divisions = default_divisions(ambient, size);
    }
    return make_directions(context, pool, ambient, directions);
}

static bool is_default(int ambient, size_t divisions) {
    const DivisionLimits limits = limits_in(ambient);
    for (size_t i = 0; i < sizeof DIVISIONS / sizeof *DIVISIONS; i++) {
        if (DIVISIONS[i] == divisions) {
            return (double)divisions >= limits.least && divisions <= limits.most;
        }
    }
    return false;
}

Status directions_keep(Context *context, Pool *pool, int ambient, size_t theta_count,
                       size_t phi_count, FarFieldDirections *directions) {
    const size_t by_theta = ambient == 2 ? theta_count : 2 * (theta_count - 1);
    const size_t divisions = directions->is_theta_default ? by_theta : phi_count;
    if (directions->divisions == 0 || divisions == directions->divisions ||
        !is_default(ambient, divisions)) {
        return HBEM_OK;
    }
    directions->divisions = divisions;
    return make_directions(context, pool, ambient, directions);
}
