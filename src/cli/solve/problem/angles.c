#include "cli/solve/problem/angles.h"

#include "cli/options/values.h"

#include <math.h>
#include <string.h>

/* A full turn in radians, rounded up as people type it. */
static const double LARGEST_RADIANS = 6.3;
/* How far 3.14 or 1.57 is from what it stands for, relatively. */
static const double TYPED_PI_ERROR = 1e-3;
/* A scan in steps of 0.1 stops this little short of pi. */
static const double SHORTFALL = 0.1;

static bool is_near_multiple(double angle, double unit, double slack) {
    return angle > unit - slack && fabs(remainder(angle, unit)) <= slack;
}

/* Small, and written with pi, or as a right angle's multiple, or else a common angle in digits. */
static bool look_like_radians(const char *text, const NumberList *angles) {
    double largest = 0;
    for (size_t i = 0; i < angles->count; i++) {
        largest = fmax(largest, fabs(angles->values[i]));
    }
    if (largest > LARGEST_RADIANS || largest == 0) {
        return false;
    }
    const bool is_round = fmod(largest, 0.25) == 0;
    const bool is_scan = angles->count > 2 && !is_round;
    return strcasestr(text, "pi") || strstr(text, "π") ||
           (is_scan && is_near_multiple(largest, M_PI, SHORTFALL)) ||
           (!is_round && is_near_multiple(largest, M_PI / 12, TYPED_PI_ERROR * fmax(largest, 1)));
}

Status option_angles(Context *context, const Arguments *arguments, const char *name, Pool *pool,
                     NumberList *angles) {
    TRY(option_list(context, arguments, name, pool, angles));
    const char *text = option_text(arguments, name);
    if (text && !strstr(text, "180") && look_like_radians(text, angles)) {
        add_note(context,
                 "%s %.60s is read as degrees, but looks like radians; for those, multiply by "
                 "180/pi",
                 name, text);
    }
    return HBEM_OK;
}

Status require_space(Context *context, const Arguments *arguments, int ambient,
                     const char *azimuths, const char *instead) {
    if (ambient == 2 && option_given(arguments, azimuths)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s is for waves in space, but these are in the plane; give %s alone", azimuths,
                    instead);
    }
    return HBEM_OK;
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

void direction_at(int ambient, Angles angles, double *vector) {
    if (ambient == 2) {
        unit_vector(angles.theta, vector);
        return;
    }
    double polar[2];
    double azimuth[2];
    unit_vector(angles.theta, polar);
    unit_vector(angles.phi, azimuth);
    vector[0] = polar[1] * azimuth[0];
    vector[1] = polar[1] * azimuth[1];
    vector[2] = polar[0];
}

static double degrees_of(double across, double up) {
    return atan2(up, across) / M_PI * 180;
}

Angles angles_of(int ambient, const double *vector) {
    const double in_plane = hypot(vector[0], vector[1]);
    /* At a pole any azimuth will do. This one's opposite is 0. */
    const double azimuth = in_plane > 0 ? degrees_of(vector[0], vector[1]) : 180;
    return ambient == 2 ? (Angles){azimuth, 0} : (Angles){degrees_of(vector[2], in_plane), azimuth};
}

static double within_turn(double degrees) {
    const double reduced = fmod(degrees, 360);
    return reduced < 0 ? fmod(reduced + 360, 360) : reduced;
}

static double half_turn_on(double degrees) {
    return within_turn(remainder(degrees, 360) + 180);
}

Angles opposite_angles(int ambient, Angles angles) {
    if (ambient == 2) {
        return (Angles){half_turn_on(angles.theta), 0};
    }
    const double theta = remainder(angles.theta, 360);
    return (Angles){180 - fabs(theta),
                    theta < 0 && theta > -180 ? within_turn(angles.phi) : half_turn_on(angles.phi)};
}
