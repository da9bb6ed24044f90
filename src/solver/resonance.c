#include "solver/resonance.h"

#include <float.h>
#include <math.h>

#include "field/far_field.h"

/* Well-posed systems amplify by up to this, which their own error estimates allow for. Within a
 * cavity the mode is felt in full, and they allow only for the second, which is a convex solid's.
 */
static const double ordinary_gain = 10, ordinary_inner_gain = 2;
/* An error may shift lambda by this part of itself. */
static const double largest_shift = 0.1;
/* A narrower peak lies within the rounding of k: the cavity is sealed. */
static const double sealed_width = DBL_EPSILON;

static Status measure(Context *context, const Problem *problem, const Emitters *emitters,
                      const Inverse *inverse, const Matrix *room, Resonance *resonance) {
    const Matrix mode = matrix_block(room, 0, 0, inverse->order, 1);
    Matrix charges = mode;
    TRY(inverse_norm(context, inverse->solve, inverse->data,
                     inverse->is_dear ? FEW_INVERSE_STEPS : MANY_INVERSE_STEPS, &mode,
                     &resonance->amplification));
    resonance->amplification *= inverse->unit;
    if (resonance->amplification <= ordinary_gain) {
        return HBEM_OK;
    }
    if (inverse->radiate) {
        charges = matrix_block(room, inverse->order, 0, emitters->centres.count, 1);
        inverse->radiate(inverse->data, &mode, &charges);
    }
    /* q^H Im(Phi) q is k times the cross-section. */
    TRY(scattering_cross_sections(context, problem, emitters, &charges, &resonance->width));
    resonance->width =
        fabs(resonance->width) * problem->wavenumber /
        (charge_scale(problem->ambient, problem->shape->to_world.ratio) * inverse->unit);
    return HBEM_OK;
}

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

Status resonance_measure(Context *context, const Problem *problem, const Emitters *emitters,
                         const Inverse *inverse, Resonance *resonance) {
    *resonance = (Resonance){.width = INFINITY};
    if (!resonance_is_possible(problem)) {
        return HBEM_OK;
    }
    Matrix room;
    TRY(matrix_create(context, COMPLEX, inverse->order + emitters->centres.count, 1, &room));
    const Status status = measure(context, problem, emitters, inverse, &room, resonance);
    matrix_free(&room);
    return status;
}

/* An error shifts lambda by as much, and so the field by the derivative of gamma / lambda, where
 * gamma is at most |lambda|. Only the amplification beyond the ordinary adds to a solve's own
 * estimate. */
double resonance_gain(const Resonance *resonance) {
    const double amplification = resonance->amplification;
    const double ordinary = resonance->is_entered ? ordinary_inner_gain : ordinary_gain;
    if (amplification <= ordinary || resonance->width < sealed_width) {
        return 1;
    }
    return 1 + fmin(resonance->width * amplification, 1) * (amplification - ordinary);
}

bool resonance_is_unresolved(const Resonance *resonance, double error) {
    return resonance->amplification > ordinary_gain && resonance->width >= sealed_width &&
           resonance->amplification * error > largest_shift;
}
