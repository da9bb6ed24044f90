#include "solver/limit/cancellation.h"

#include <float.h>
#include <math.h>

#include "field/far_field.h"

/* Up to half a wavelength across, a piece radiates about as its total charge does. A larger one has
 * a pattern of its own, which others do not cancel in all directions. */
static const double monopole_phase = M_PI;

/* Charges add in phase within a cell of one radian, and cells add in squares. However the children
 * fall into cells, that is at least either of these two sums. */
static double uncancelled_charge(const System *system, const Answer *answer, size_t wave) {
    const double complex *charges = complex_entry(&answer->charges, 0, wave);
    const Shape *shape = system->problem.shape;
    const double phase = problem_frame_wavenumber(&system->problem);
    double sum = 0;
    double norm = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        double complex total = 0;
        for (size_t left = system->child_emitters(system, m); left > 0; left--) {
            total += *charges++;
        }
        if (phase * shape->maps[m].ratio <= monopole_phase) {
            /* In a dense medium the density has waves of its own, which cancel within a child. */
            const double charge =
                problem_has_media(&system->problem)
                    ? fmax(cabs(total),
                           system->medium_charge(system, m,
                                                 complex_entry(&answer->coefficients, 0, wave)))
                    : cabs(total);
            sum += charge;
            norm = hypot(norm, charge);
        }
    }
    return fmax(norm, sum / sqrt(pow(fmax(phase, 1), shape->n)));
}

/* Rounding leaves no smaller part of a sum. */
static double gain_of(double usual, double actual) {
    return usual > actual ? fmin(usual / actual, 1 / DBL_EPSILON) : 1;
}

Status cancellation_gain(Context *context, Solution *solution, double *gain) {
    const size_t last = solution->solver->count - 1;
    const System *system = solution->solver->systems[last];
    const Problem *problem = &system->problem;
    const Answer *answer = &solution->answers[last];
    *gain = 1;
    for (size_t w = 0; system->child_emitters && w < answer->signature.columns; w++) {
        double uncancelled = cabs(far_constant(problem)) * uncancelled_charge(system, answer, w);
        if (solution->waves.items[w].kind == WAVE_CALLBACK) {
            double plane = 0;
            TRY(solution_plane_far_mean(context, solution, &plane));
            uncancelled = fmax(uncancelled, solution->waves.items[w].amplitude * plane);
        }
        const double sampled = answer_sampled_mean(answer, w);
        if (uncancelled > *gain * sampled) {
            double mean = 0;
            TRY(solution_far_mean(context, solution, w, &mean));
            *gain = fmax(*gain, gain_of(uncancelled, fmax(sampled, mean)));
        }
    }
    return HBEM_OK;
}

/* The usual field is that of one charge with the same mean far field, a diameter farther off. */
Status null_gain(Context *context, Solution *solution, double distance, const double *scales,
                 double *gain) {
    const Problem *problem = &solution->solver->problem;
    double complex green = 0;
    *gain = 1;
    kernel_values(&problem->kernel, 1, &(double){distance + 1}, &green);
    for (size_t w = 0; w < solution->waves.count; w++) {
        double mean = 0;
        TRY(solution_far_mean(context, solution, w, &mean));
        *gain = fmax(*gain, gain_of(mean * cabs(green) / cabs(far_constant(problem)), scales[w]));
    }
    return HBEM_OK;
}
