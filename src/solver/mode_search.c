#include "solver/mode_search.h"

#include <math.h>

#include "field/far_field.h"

/* If the smallest mode has this part of the gain that its lambda allows, no other has much more. */
static const double telling_width = 0.5;
/* For the open modes: plane waves in and directions out. Both are primes, so that they share no
 * symmetry of the screen. */
enum { PROBE_WAVES = 5, PROBE_DIRECTIONS = 31 };

/* The room has the emitters' charges, and below them the unknowns if those are not the same. */
static Matrix unknowns_in(const Matrix *room, const Inverse *inverse) {
    return matrix_block(room, room->rows - inverse->order, 0, inverse->order, room->columns);
}

static Matrix radiated(const System *system, const Inverse *inverse, const Matrix *room) {
    const Matrix unknowns = unknowns_in(room, inverse);
    const Matrix charges = matrix_block(room, 0, 0, system->emitters.centres.count, room->columns);
    if (inverse->radiate) {
        inverse->radiate(inverse->data, &unknowns, &charges);
    }
    return charges;
}

static Status find_smallest_mode(Context *context, System *system, const Inverse *inverse,
                                 const Matrix *room) {
    const Problem *problem = &system->problem;
    Resonance *resonance = &system->resonance;
    const Matrix mode = unknowns_in(room, inverse);
    TRY(inverse_norm(context, inverse->solve, inverse->data,
                     inverse->is_dear ? FEW_INVERSE_STEPS : MANY_INVERSE_STEPS, &mode,
                     &resonance->amplification));
    resonance->amplification *= inverse->unit;
    if (resonance_excess(resonance->amplification) == 0) {
        return HBEM_OK;
    }
    const Matrix charges = radiated(system, inverse, room);
    TRY(scattering_cross_sections(context, problem, &system->emitters, &charges,
                                  &resonance->width));
    resonance->width = radiated_power(problem, resonance->width) / inverse->unit;
    return HBEM_OK;
}

static Status far_norm(Context *context, const System *system, const Inverse *inverse,
                       const Matrix *room, double *norm) {
    const int ambient = system->problem.ambient;
    double directions[PROBE_DIRECTIONS * MAX_AMBIENT];
    for (size_t j = 0; j < PROBE_DIRECTIONS; j++) {
        spread_direction(ambient, j, PROBE_DIRECTIONS, directions + j * (size_t)ambient);
    }
    double parts[2 * PROBE_DIRECTIONS * PROBE_WAVES];
    const Matrix values = {COMPLEX, PROBE_DIRECTIONS, room->columns, PROBE_DIRECTIONS, parts};
    const Matrix charges = radiated(system, inverse, room);
    TRY(far_field(context, &system->problem, &system->emitters, &charges, directions, &values));
    *norm = column_norm(&(Matrix){COMPLEX, values.rows * values.columns, 1, 1, parts});
    return HBEM_OK;
}

/* The far field of A^-n times a plane wave is the sum of gamma / lambda^n over the modes. So n = 2
 * gives its derivative, and the later ratios tend to 1 / |lambda| of a mode that radiates. */
static Status find_open_modes(Context *context, System *system, const Inverse *inverse,
                              const Matrix *room) {
    Resonance *resonance = &system->resonance;
    Wave waves[PROBE_WAVES] = {0};
    for (size_t w = 0; w < room->columns; w++) {
        spread_direction(system->problem.ambient, w, PROBE_WAVES, waves[w].vector);
    }
    TRY(system->solve(context, system, &(Waves){room->columns, waves}, room));
    double last = 0;
    TRY(far_norm(context, system, inverse, room, &last));
    const Matrix unknowns = unknowns_in(room, inverse);
    double sealed_part = sealed_width * resonance->amplification * last;
    for (int step = 0; step < MANY_INVERSE_STEPS && last > 0; step++) {
        double next = 0;
        TRY(inverse->solve(context, inverse->data, &unknowns));
        matrix_scale(&unknowns, inverse->unit);
        TRY(far_norm(context, system, inverse, room, &next));
        const double ratio = fmin(next / last, resonance->amplification);
        sealed_part *= resonance->amplification;
        if (step == 0) {
            resonance->open_gain = ratio;
        }
        if (next > sealed_part) {
            resonance->open_amplification = fmax(resonance->open_amplification, ratio);
        }
        last = next;
    }
    return HBEM_OK;
}

static bool may_hide_modes(const Resonance *resonance) {
    return resonance_excess(resonance->amplification) > 0 &&
           resonance->width * resonance->amplification < telling_width;
}

static Status measure(Context *context, System *system, const Inverse *inverse,
                      const Matrix *room) {
    Resonance *resonance = &system->resonance;
    const Matrix column = matrix_block(room, 0, 0, room->rows, 1);
    TRY(find_smallest_mode(context, system, inverse, &column));
    resonance->needs_answers = may_hide_modes(resonance) && inverse->is_dear;
    return may_hide_modes(resonance) && !inverse->is_dear
               ? find_open_modes(context, system, inverse, room)
               : HBEM_OK;
}

Status resonance_measure(Context *context, System *system, const Inverse *inverse) {
    system->resonance = (Resonance){.width = INFINITY};
    if (!resonance_is_possible(&system->problem)) {
        return HBEM_OK;
    }
    Matrix room;
    TRY(matrix_create(context, COMPLEX, system->emitters.centres.count + system->coefficient_count,
                      inverse->is_dear ? 1 : PROBE_WAVES, &room));
    const Status status = measure(context, system, inverse, &room);
    matrix_free(&room);
    return status;
}
