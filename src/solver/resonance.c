#include "solver/resonance.h"

#include <math.h>

/* Well-posed systems amplify by up to this, which their own error estimates allow for. Within a
 * cavity the mode is felt in full, and they allow only for the second, which is a convex solid's.
 */
static const double ordinary_gain = 10, ordinary_inner_gain = 2;
/* An error may shift lambda by this part of itself. */
static const double largest_shift = 0.1;

/* No cavity of diameter 1 rings below the ball, whose k is twice the first zero of J_0 or of j_0
 * (Faber and Krahn). At a part t of that, it amplifies by at most 1 / (1 - t^2). A system that is
 * nearly singular there has only functions that are nearly dependent, as where pieces interlace. */
static bool is_below_all_cavities(const Problem *problem) {
    const double ball_wavenumber = 2 * (problem->ambient == 2 ? 2.404825557695773 : M_PI);
    return !problem_has_media(problem) &&
           problem_frame_wavenumber(problem) < ball_wavenumber * sqrt(1 - 1 / ordinary_gain);
}

bool resonance_is_possible(const Problem *problem) {
    return problem_can_resonate(problem) && !is_below_all_cavities(problem);
}

void resonance_add_piece(Resonance *resonance, double amplification) {
    resonance->amplification = fmax(resonance->amplification, amplification);
    resonance->open_amplification = fmax(resonance->open_amplification, amplification);
    resonance->open_gain = fmax(resonance->open_gain, amplification);
}

double radiated_power(const Problem *problem, double section) {
    return fabs(section) * problem->wavenumber /
           charge_scale(problem->ambient, problem->shape->to_world.ratio);
}

double resonance_excess(double amplification) {
    return fmax(amplification - ordinary_gain, 0);
}

/* An error shifts lambda by as much, and so the field by the derivative of gamma / lambda, where
 * gamma is at most |lambda|. Only the amplification beyond the ordinary adds to a solve's own
 * estimate. */
double resonance_gain(const Resonance *resonance) {
    const double amplification = resonance->amplification;
    const double ordinary = resonance->is_entered ? ordinary_inner_gain : ordinary_gain;
    const double share =
        resonance->width < sealed_width ? 0 : fmin(resonance->width * amplification, 1);
    const double own = fmax(share * (amplification - ordinary), resonance->open_gain - ordinary);
    return 1 + fmax(own, resonance->crossed_gain);
}

bool resonance_is_unresolved(const Resonance *resonance, double error) {
    const double amplification =
        resonance->width >= sealed_width ? resonance->amplification : resonance->open_amplification;
    return amplification > ordinary_gain && amplification * error > largest_shift;
}
