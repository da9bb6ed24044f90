/* The error on mesh j is modelled as a r^j + b s^j, and both terms are removed. The first comes
 * from the outline. The second comes from the smooth part of the density, with s = width_ratio^2,
 * and from corners, with s up to width_ratio^(4/3). Where the outline is polygonal, r is known and
 * s is observed. Elsewhere s is taken as known, and r is observed. */
#include "solver/limit/extrapolation.h"

#include <math.h>

#include "solver/limit/extrapolation_tuning.h"

static Weights blend(double a, Weights x, double b, Weights y) {
    for (size_t j = 0; j < MAX_SYSTEMS; j++) {
        x.of[j] = a * x.of[j] + b * y.of[j];
    }
    return x;
}

static Weights plain(size_t system) {
    Weights weights = {{0}};
    weights.of[system] = 1;
    return weights;
}

/* Richardson's rule. */
static Weights remove_term(double ratio, Weights coarse, Weights fine) {
    return blend(1 / (1 - ratio), fine, -ratio / (1 - ratio), coarse);
}

static Weights without_one(double ratio, size_t last) {
    return remove_term(ratio, plain(last - 1), plain(last));
}

static Weights without_both(double r, double s, size_t last) {
    return remove_term(s, without_one(r, last - 1), without_one(r, last));
}

static Weights first_correction(double factor, double ratio, size_t last) {
    return blend(factor, without_one(ratio, last), -factor, plain(last));
}

/* The step from the mesh before, once the term of this ratio is gone. */
static Weights step_without(double ratio, size_t last) {
    return blend(1, without_one(ratio, last), -1, without_one(ratio, last - 1));
}

/* The least-squares ratio of the last two steps, over four meshes, within the given bounds. */
static double observed_ratio(double removed, const double complex *const *signatures, size_t length,
                             double least, double most) {
    const Weights steps[2] = {step_without(removed, MAX_SYSTEMS - 2),
                              step_without(removed, MAX_SYSTEMS - 1)};
    double along = 0;
    double square = 0;
    for (size_t i = 0; i < length; i++) {
        double complex sums[2] = {0};
        for (size_t j = 0; j < MAX_SYSTEMS; j++) {
            sums[0] += steps[0].of[j] * signatures[j][i];
            sums[1] += steps[1].of[j] * signatures[j][i];
        }
        along += creal(conj(sums[0]) * sums[1]);
        square += creal(conj(sums[0]) * sums[0]);
    }
    return fmin(fmax(along / square, least), most);
}

/* Maps that turn or reflect change the mix of elements along the outline from mesh to mesh. That
 * adds terms c t^j that swing, with Re t <= 0 and |t| <= r. Such a term is |t / (1 - t)| times the
 * step that it causes in the value, and so at most r / sqrt(1 + r^2) times. Three meshes cannot
 * tell it from the second term, which may be removed with the wrong sign. */
static Weights swinging_term(double r, double s, size_t last) {
    const double share = r / hypot(1, r);
    if (last + 1 < MAX_SYSTEMS) {
        return blend(share, step_without(r, last), s / (1 - s), step_without(r, last));
    }
    return blend(share, without_both(r, s, last), -share, without_both(r, s, last - 1));
}

/* The second term's size over the first's, as it is unless something cancels. Along a fractal
 * outline the mix of elements settles more slowly than they shrink. */
static double natural_share(const Trend *trend, size_t count) {
    const double width = trend->is_polygonal ? trend->width : pow(trend->width, settling_order);
    return (count == MAX_SYSTEMS ? natural_correction : early_natural_correction) *
           fmin(width / trend->smooth_length, 1);
}

/* A second ratio that the leading error could well have. */
static double other_ratio(const Trend *trend, size_t count, double r) {
    const double least = trend->error_ratio;
    const double slowest = trend->slowest_ratio;
    if (count < MAX_SYSTEMS) { /* none has been observed */
        return pow(fmax(least, slowest), slowest_observed_power);
    }
    const double own = r > pow(least, near_least_power) ? least : pow(least, alternative_power);
    const double slow = slowest > least ? pow(slowest, alternative_power) : own;
    return fabs(slow - r) / (1 - slow) > fabs(own - r) / (1 - own) ? slow : own;
}

Combination combine_sequence(const Trend *trend, size_t count,
                             const double complex *const *signatures, size_t length) {
    const size_t last = count - 1;
    const double least = trend->error_ratio;
    double r = least;
    double s = pow(trend->width_ratio, 2);
    if (count == 2) {
        return (Combination){.value = without_one(r, last),
                             .uncertainty = first_correction(lone_correction_safety,
                                                             fmax(r, trend->slowest_ratio), last)};
    }
    if (count == MAX_SYSTEMS && trend->is_polygonal) {
        s = observed_ratio(r, signatures, length, s, pow(trend->width_ratio, corner_order));
    } else if (count == MAX_SYSTEMS) {
        r = observed_ratio(s, signatures, length, least, pow(least, slowest_observed_power));
    }
    Combination combination = {.value = without_both(r, s, last)};
    const Weights none = {{0}};
    combination.observed[0] = blend(1, combination.value, -1, without_one(r, last));
    if (count == MAX_SYSTEMS) {
        combination.observed[1] =
            blend(predicted_correction * s * s / (1 - s), step_without(r, last - 1), 0, none);
    }
    /* A slow part's error may hide behind a fast part's. */
    const double slow = fmax(r, trend->slowest_ratio);
    const double natural = natural_share(trend, count);
    combination.natural[0] = first_correction(natural, slow, last);
    combination.natural[1] = first_correction(slow * natural, slow, last - 1);
    combination.swing = swinging_term(r, s, last);
    if (!trend->is_polygonal) {
        combination.uncertainty =
            blend(1, combination.value, -1, without_both(other_ratio(trend, count, r), s, last));
    }
    return combination;
}
