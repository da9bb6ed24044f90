/* An error E of the matrix changes a result by y^T E x. Here x is the wave's answer, and y the
 * answer to a source at the field point, or to a wave from the far direction. Where both ring one
 * mode, the result is large too, and the system's own gain covers it. Where they ring different
 * ones, as in two cavities, it is not, and the gains multiply. */
#include "solver/limit/felt_resonance.h"

#include <float.h>
#include <math.h>

/* In diameters. From the first on, a source or a point feels only what the modes radiate. No cavity
 * has room for a larger ball than the second. */
static const double mode_reach = 1, cavity_reach = 0.5;

/* The square of the field that a mode of unit energy has: at most about Im Phi(0), in the frame. */
static double mode_intensity(const Problem *problem) {
    return problem->ambient == 2
               ? 0.25
               : problem_frame_wavenumber(problem) * problem_largest_index(problem) / (4 * M_PI);
}

/* |x|^2, where the system has a basis of unit energy; else INFINITY. */
static double stored_energy(const Answer *answer, size_t wave) {
    const Matrix *all = &answer->coefficients;
    const Matrix own = matrix_block(all, 0, wave, all->rows, 1);
    return all->rows > 0 ? pow(column_norm(&own), 2) : INFINITY;
}

/* The part of that which rings, by what the wave could put into the modes. */
static double ringing_energy(const Solution *solution, size_t wave, const Resonance *from_afar,
                             double stored, double power) {
    const Problem *problem = &solution->solver->problem;
    const WaveKind kind = solution->waves.items[wave].kind;
    double most = (resonance_gain(from_afar) - 1) * power;
    if (kind == WAVE_SOURCE && solution->closest < mode_reach) {
        const double strength = 1 / charge_scale(problem->ambient, problem->shape->to_world.ratio);
        most =
            pow(strength * resonance_excess(from_afar->amplification), 2) * mode_intensity(problem);
    } else if (kind == WAVE_CALLBACK) {
        most = pow(resonance_excess(from_afar->amplification), 2) * power;
    }
    return fmin(most, resonance_excess(stored / power) * power);
}

static Status add_answers(Context *context, Solution *solution, const Focus *focus,
                          const double *scales, Resonance *resonance) {
    const Problem *problem = &solution->solver->problem;
    const size_t last = solution->solver->count - 1;
    const double *sections = NULL;
    double crossed = 0;
    TRY(solution_scattering(context, solution, last, &sections));
    for (size_t w = 0; w < solution->waves.count; w++) {
        const double stored = stored_energy(&solution->answers[last], w);
        const double power = fmax(radiated_power(problem, sections[w]), DBL_MIN);
        if (resonance->needs_answers) { /* a mode stores 1 / gamma times what it radiates */
            resonance->open_gain =
                fmax(resonance->open_gain, fmin(stored / power, resonance->amplification));
        }
        const double ringing = ringing_energy(solution, w, resonance, stored, power);
        const double gain = focus->points.closest < mode_reach
                                ? resonance_excess(resonance->amplification) *
                                      sqrt(mode_intensity(problem) * ringing) /
                                      fmax(scales[w], DBL_MIN)
                                : sqrt((resonance_gain(resonance) - 1) * ringing / power);
        crossed = fmax(crossed, gain);
    }
    resonance->crossed_gain = fmin(crossed, pow(resonance->amplification, 2));
    return HBEM_OK;
}

Status feel_resonance(Context *context, Solution *solution, const Focus *focus,
                      const double *scales, Resonance *resonance) {
    const Solver *solver = solution->solver;
    *resonance = solver->systems[solver->count - 1]->resonance;
    if (resonance_excess(resonance->amplification) > 0) {
        TRY(add_answers(context, solution, focus, scales, resonance));
    }
    /* A caller's own field may have its source in a cavity, and still be smooth on the walls. */
    const double closest = solution->has_own_field ? 0 : focus_closest(focus);
    if (closest < mode_reach) {
        resonance->width = INFINITY;
    }
    resonance->is_entered = closest <= cavity_reach && problem_has_soft_part(&solver->problem);
    return HBEM_OK;
}
