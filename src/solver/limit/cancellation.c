#include "solver/limit/cancellation.h"

#include <float.h>
#include <math.h>

#include "field/far_field.h"
#include "field/near_field.h"

/* Up to half a wavelength across, a piece radiates about as its total charge does. A larger one has
 * a pattern of its own, which others do not cancel in all directions. */
static const double monopole_phase = M_PI;

/* A null may have any width, so the field round a point is probed on spheres of all sizes, each
 * this part of the last, down to near rounding. If all points lie in nulls, a few of them show it.
 */
static const double sphere_step = 0.25;
enum { MOST_SPHERES = 22, SPHERE_PROBES = 5, MOST_PROBED_POINTS = 3 };
/* An ordinary point's field may be this many times below that round it, which the estimates allow
 * for. Only the rest adds to them. */
static const double ordinary_dip = 2;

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
static Status gain_by_far_field(Context *context, Solution *solution, double distance,
                                const double *scales, double *gain) {
    const Problem *problem = &solution->solver->problem;
    double complex green = 0;
    kernel_values(&problem->kernel, 1, &(double){distance + 1}, &green);
    for (size_t w = 0; w < solution->waves.count; w++) {
        double mean = 0;
        TRY(solution_far_mean(context, solution, w, &mean));
        *gain = fmax(*gain, gain_of(mean * cabs(green) / cabs(far_constant(problem)), scales[w]));
    }
    return HBEM_OK;
}

/* From a diameter down to a step below the point's own distance. Returns the number of probes. */
static size_t lay_spheres(const Problem *problem, const double *point, double *probes) {
    const double least = sphere_step * problem_distance(problem, point);
    size_t count = 0;
    for (int sphere = 0; sphere < MOST_SPHERES && pow(sphere_step, sphere) > least; sphere++) {
        const double radius = pow(sphere_step, sphere) * problem->shape->to_world.ratio;
        for (size_t j = 0; j < SPHERE_PROBES; j++) {
            double *probe = probes + count++ * (size_t)problem->ambient;
            spread_direction(problem->ambient, j, SPHERE_PROBES, probe);
            for (int a = 0; a < problem->ambient; a++) {
                probe[a] = point[a] + radius * probe[a];
            }
        }
    }
    return count;
}

/* The largest geometric mean on any sphere. Such a mean hardly feels a probe that meets a peak. */
static double largest_sphere_mean(const Matrix *fields, size_t wave) {
    double largest = 0;
    for (size_t first = 0; first < fields->rows; first += SPHERE_PROBES) {
        double mean = 1;
        for (size_t j = first; j < first + SPHERE_PROBES; j++) {
            mean *= pow(cabs(*complex_entry(fields, j, wave)), 1.0 / SPHERE_PROBES);
        }
        largest = fmax(largest, mean);
    }
    return largest;
}

/* Beside a cluster that is much smaller than the set, the usual field is far above that. */
static Status gain_by_surroundings(Context *context, Solution *solution, const double *point,
                                   const double *scales, double *gain) {
    double probes[MOST_SPHERES * SPHERE_PROBES * MAX_AMBIENT];
    const size_t count = lay_spheres(&solution->solver->problem, point, probes);
    if (count == 0) {
        return HBEM_OK;
    }
    Context silent = without_callbacks(context);
    ChargeTree tree;
    Matrix fields;
    TRY(solution_tree(context, solution, solution->solver->count - 1, count, &tree));
    TRY(matrix_create(context, COMPLEX, count, solution->waves.count, &fields));
    const Status status = near_field(&silent, &tree, probes, &fields);
    for (size_t w = 0; status == HBEM_OK && w < fields.columns; w++) {
        const double dip = gain_of(largest_sphere_mean(&fields, w), scales[w]);
        *gain = fmax(*gain, 1 + dip - ordinary_dip);
    }
    matrix_free(&fields);
    return adopt_status(context, &silent, status);
}

Status null_gain(Context *context, Solution *solution, const FieldPoints *points,
                 const double *scales, double *gain) {
    const size_t ambient = (size_t)solution->solver->problem.ambient;
    const size_t count = points->count < MOST_PROBED_POINTS ? points->count : MOST_PROBED_POINTS;
    *gain = 1;
    for (size_t i = 0; i < count; i++) {
        const double *point = points->coordinates + i * points->count / count * ambient;
        TRY(gain_by_surroundings(context, solution, point, scales, gain));
    }
    return gain_by_far_field(context, solution, points->closest, scales, gain);
}
