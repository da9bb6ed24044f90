#include "quadrature/singular/singular.h"

#include <math.h>

#include "core/terms.h"
#include "geometry/separation/threshold.h"
#include "quadrature/singular/wave_split.h"

/* The modulus of a kernel is only a scale for the tolerance. So its sample points are this coarse,
 * and are kept this far apart lest one near pair rule the mean. Both are in diameters. */
static const double sample_resolution = 1e-3;
static const double least_sample_distance = 0.02;
/* An exponent this close to the threshold is on it, to the threshold's rounding. */
static const double threshold_tie = 1e-13;
/* The errors of the classes add up, so the first attempt aims this many times below the tolerance.
 * One that misses is repeated, aiming further below by what it missed and the second factor. */
static const double first_margin = 3;
static const double retry_margin = 4;
enum { MOST_ATTEMPTS = 3 };
/* An error this many times below the rounding is not worth lowering. */
static const double rounding_dominance = 4;
/* An energy that serves only as a bound needs two digits. */
static const double bound_tolerance = 1e-2;

/* The mean of |kernel|, to within a tenth or else from below, since the peak is cut off. */
static double sampled_modulus(const Kernel *kernel, const SizedPair *sized) {
    enum { SAMPLES = 256 };
    const Pair *pair = &sized->pair;
    double distances[SAMPLES];
    uint64_t seed = 1;
    for (size_t i = 0; i < SAMPLES; i++) {
        double x[MAX_DIMENSION];
        double y[MAX_DIMENSION];
        shape_random_point(pair->first, sample_resolution, &seed, x);
        if (pair->second) {
            shape_random_point(pair->second, sample_resolution, &seed, y);
        }
        const double *partner = pair->second ? y : pair->placement.map.shift;
        distances[i] =
            sized->size * fmax(vector_distance(pair->first->n, x, partner), least_sample_distance);
    }
    double complex values[SAMPLES];
    kernel_values(kernel, SAMPLES, distances, values);
    double sum = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        sum += cabs(values[i]);
    }
    return sum / (double)SAMPLES;
}

typedef struct {
    Mean mean;
    double nodes;
    bool was_limited, lacked_memory;
    int degree; /* of the largest rule, if the dimension kept it low; otherwise 0 */
} Attempt;

static Status attempt(Context *context, const Kernel *kernel, const SizedPair *pair,
                      double tolerance, Attempt *result) {
    CloseMeans means = close_means_start(kernel, tolerance);
    Status status =
        prepare_pair(context, &means, pair->pair.first, pair->pair.second, pair->size, 1);
    if (status == HBEM_OK) {
        const FamilyRule *top = highest_rule(&means.families, pair->pair.first);
        result->degree = top->is_held_low ? top->degree : 0;
        status = split_means_compute(context, &means, 1, pair, &result->mean);
    }
    result->nodes += means.nodes;
    result->was_limited = means.was_limited;
    result->lacked_memory = means.lacked_memory;
    if (status == HBEM_TOLERANCE_NOT_REACHED && means.lacked_memory) {
        status = FAIL(context, HBEM_OUT_OF_MEMORY, "%s in this much memory; raise %s",
                      context->message, term(context, TERM_MAX_MEMORY));
    }
    close_means_free(&means);
    return status;
}

static Status refuse_divergence(Context *context, const Pair *pair, double t, double threshold) {
    return FAIL(context, HBEM_INVALID_INPUT,
                "the integral diverges: its kernel is like |x - y|^-t with t = %.12g, and this %s "
                "is finite only for t below %.12g",
                t, pair->second ? "energy" : "potential", threshold);
}

static Status conclude(Context *context, const Attempt *last, double tolerance,
                       const Estimate *estimate) {
    if (last->degree > 0) {
        note_low_degree(context, last->degree);
    }
    if (estimate->error <= tolerance * estimate->modulus) {
        return HBEM_OK;
    }
    if (last->lacked_memory && last->mean.error >= last->mean.rounding) {
        return FAIL(context, HBEM_TOLERANCE_NOT_REACHED,
                    "the tolerance %g was not reached, only %.2g: memory holds no more pairs of "
                    "pieces; raise %s",
                    tolerance, estimate->error / estimate->modulus, term(context, TERM_MAX_MEMORY));
    }
    const char *reason = last->mean.rounding > last->mean.error
                             ? "rounding allows no more, in the arithmetic or in the maps"
                         : last->degree > 0
                             ? "the dimension is too high for the budget of work"
                             : "the close pairs of pieces are too many, or do not repeat";
    return FAIL(context, HBEM_TOLERANCE_NOT_REACHED,
                "the tolerance %g was not reached, only %.2g: %s", tolerance,
                estimate->error / estimate->modulus, reason);
}

/* Sets the value to NaN if the pair spans too many wavelengths. */
static Status integrate(Context *context, const Kernel *kernel, const Pair *pair, double tolerance,
                        Estimate *estimate) {
    const double t = kernel_singularity(kernel);
    double threshold = INFINITY;
    TRY(pair_threshold(context, pair, &threshold));
    if (t >= threshold * (1 - threshold_tie)) {
        return refuse_divergence(context, pair, t, threshold);
    }
    const SizedPair sized = {*pair, pair->first->to_world.ratio};
    const bool is_positive = t > 0 && kernel->wavenumber == 0;
    const double sampled = is_positive ? 0 : sampled_modulus(kernel, &sized);
    *estimate = (Estimate){.value = NAN, .error = INFINITY, .modulus = sampled};
    Attempt last = {0};
    double working_tolerance = tolerance / first_margin;
    for (int round = 0; round < MOST_ATTEMPTS; round++) {
        TRY(attempt(context, kernel, &sized, working_tolerance, &last));
        const Mean *mean = &last.mean;
        if (!isfinite(cabs(mean->value))) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "the integral is beyond the range of double precision; rescale the screen");
        }
        *estimate = (Estimate){mean->value, mean->error + mean->rounding,
                               fmax(sampled, cabs(mean->value)), last.nodes};
        const double goal = tolerance * estimate->modulus;
        if (estimate->error <= goal || last.was_limited ||
            mean->error < mean->rounding / rounding_dominance) {
            break;
        }
        working_tolerance *= fmin(goal / estimate->error, 1) / retry_margin;
    }
    return conclude(context, &last, tolerance, estimate);
}

Status singular_energy(Context *context, const Shape *x_shape, const Shape *y_shape, double t,
                       double tolerance, Estimate *estimate) {
    const Kernel kernel = kernel_power(t);
    const Pair pair = diagonal_pair(x_shape, y_shape);
    return integrate(context, &kernel, &pair, tolerance, estimate);
}

Status singular_potential(Context *context, const Shape *attractor, size_t map, double t,
                          double tolerance, Estimate *estimate) {
    const Kernel kernel = kernel_power(t);
    const Pair pair = fixed_point_pair(attractor, map);
    return integrate(context, &kernel, &pair, tolerance, estimate);
}

/* All that is known at a wavenumber out of reach: 0, to within an energy that bounds |Phi|. In the
 * plane, |H_0(x)| <= x^-t / t for 0 < t <= 1/2. */
static Status bound_helmholtz(Context *context, const Pair *pair, int ambient, double wavenumber,
                              Estimate *estimate) {
    double threshold = INFINITY;
    TRY(pair_threshold(context, pair, &threshold));
    const double t = ambient == 3 ? 1 : fmin(0.5, threshold / 2);
    const double factor = ambient == 3 ? 1 / (4 * M_PI) : pow(wavenumber, -t) / (4 * t);
    Estimate energy = {0};
    const Status status =
        singular_energy(context, pair->first, pair->second, t, bound_tolerance, &energy);
    if (status != HBEM_OK && status != HBEM_TOLERANCE_NOT_REACHED) {
        return status;
    }
    estimate->value = 0;
    estimate->error = factor * (creal(energy.value) + energy.error);
    estimate->nodes = energy.nodes;
    return FAIL(context, HBEM_TOLERANCE_NOT_REACHED,
                "the screen is %.3g wavelengths across, too many for the budget of work, so only a "
                "bound on the integral is known",
                wavenumber * pair->first->to_world.ratio / (2 * M_PI));
}

Status singular_helmholtz(Context *context, const Shape *x_shape, const Shape *y_shape, int ambient,
                          double wavenumber, double tolerance, Estimate *estimate) {
    const Kernel kernel = kernel_green(ambient, wavenumber);
    const Pair pair = diagonal_pair(x_shape, y_shape);
    const Status status = integrate(context, &kernel, &pair, tolerance, estimate);
    if (status == HBEM_TOLERANCE_NOT_REACHED && isnan(creal(estimate->value))) {
        return bound_helmholtz(context, &pair, ambient, wavenumber, estimate);
    }
    return status;
}
