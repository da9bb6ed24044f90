#include "solver/limit/own_field.h"

#include <math.h>

#include "solver/scatterer.h"

/* Sampling starts on pieces of this phase, whose probes are cheap. */
static const double start_phase = 6;
/* With its place in the piece, a singularity's residual may be this much less than at first. */
static const double residual_scatter = 0.25;
/* A source lies about this part of the last piece's size from it. */
static const double singular_distance = 0.25;
/* A source takes a few pieces of each size. More than these lie along a jump. */
enum { MOST_FOLLOWED = 10000 };
/* Rounding merges the samples of a smaller piece, which might hide a jump. */
static const double jump_resolutions = 1000;

typedef struct {
    Probes *probes;
    const Wave *wave;
    OwnField *field;
    double mean; /* of the modulus, on the pieces so far */
    size_t followed;
    /* Of the part at hand. A piece of size s has at most s to this power of its charge. */
    double share_exponent;
    bool is_soft;
} Search;

/* A continuous field's residual falls like the size, or faster. Round a singularity it stays. So
 * the search goes on while it exceeds `least`, which falls like the root of the size. */
static Status follow(Context *context, Search *search, const Shape *shape, const Similarity *map,
                     const FieldSample *sample, double least) {
    OwnField *field = search->field;
    field->amplitude =
        fmax(field->amplitude, pow(map->ratio, search->share_exponent) * sample->modulus);
    if (!is_rough(search->probes, sample, search->mean)) {
        return HBEM_OK;
    }
    if (search->is_soft) {
        field->distance = fmin(field->distance, singular_distance * map->ratio);
    }
    field->has_jump |= ++search->followed > MOST_FOLLOWED ||
                       map->ratio < jump_resolutions * search->probes->problem->shape->resolution;
    for (size_t m = 0; m < shape->child_count && !field->has_jump; m++) {
        Similarity child;
        FieldSample own;
        similarity_compose(map, &shape->maps[m], &child);
        TRY(probe_field(context, search->probes, search->wave, shape, &child, &own));
        const double own_least = sqrt(shape->maps[m].ratio) * least;
        if (own.residual > own_least) {
            TRY(follow(context, search, shape, &child, &own, own_least));
        }
    }
    return HBEM_OK;
}

static Status search_piece(Context *context, Search *search, const Shape *shape,
                           const Similarity *map, double measure) {
    if (problem_frame_wavenumber(search->probes->problem) * map->ratio <= start_phase) {
        FieldSample sample;
        TRY(probe_field(context, search->probes, search->wave, shape, map, &sample));
        search->mean += measure * sample.modulus;
        return follow(context, search, shape, map, &sample, residual_scatter * sample.residual);
    }
    for (size_t m = 0; m < shape->child_count; m++) {
        Similarity child;
        similarity_compose(map, &shape->maps[m], &child);
        TRY(search_piece(context, search, shape, &child, measure * shape->weights[m]));
    }
    return HBEM_OK;
}

static Status search_part(Context *context, Search *search, size_t p) {
    const Problem *problem = search->probes->problem;
    const Shape *whole = problem->shape;
    const Shape *part = whole->children[p];
    double complex index = 0;
    search->is_soft = !problem_index(problem, part, &index);
    search->share_exponent =
        search->is_soft ? part_potential_exponent(problem, p) + (problem->ambient - 2) / 2.0
                        : problem->ambient / 2.0;
    Similarity map;
    similarity_identity(whole->n, &map);
    return search_piece(context, search, part, whole->is_union ? &whole->maps[p] : &map,
                        1 / (double)part_count(whole));
}

Status own_field_survey(Context *context, Probes *probes, const Wave *wave, OwnField *field) {
    Search search = {.probes = probes, .wave = wave, .field = field};
    *field = (OwnField){.distance = INFINITY};
    for (size_t p = 0; p < part_count(probes->problem->shape); p++) {
        TRY(search_part(context, &search, p));
    }
    field->amplitude = fmax(field->amplitude, search.mean);
    field->distance = field->has_jump ? INFINITY : field->distance;
    return HBEM_OK;
}

static Status survey_own_fields(Context *context, Probes *probes, Solution *solution) {
    bool is_any = false;
    for (size_t w = 0; w < solution->waves.count; w++) {
        Wave *wave = &solution->own_waves[w];
        if (wave->kind == WAVE_CALLBACK) {
            OwnField field;
            TRY(own_field_survey(context, probes, wave, &field));
            wave->amplitude = field.amplitude;
            solution->singularity = fmin(solution->singularity, field.distance);
            solution->has_jump |= field.has_jump;
            is_any = true;
        }
    }
    solution->has_own_field = is_any;
    solution->closest = fmin(solution->closest, solution->singularity);
    return HBEM_OK;
}

Status survey_and_update(Context *context, Solution *solution, const FieldPoints *points) {
    const Solver *solver = solution->solver;
    if (solver_scatters(solver) && !solver->settings.has_mesh && !solution->has_own_field) {
        Probes probes =
            probes_start(&solver->problem, pointwise_probe * solver->settings.tolerance);
        const Status status = survey_own_fields(context, &probes, solution);
        probes_free(&probes);
        TRY(status);
    }
    return solution_update(context, solution, points);
}
