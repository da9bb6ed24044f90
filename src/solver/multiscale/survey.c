#include "solver/multiscale/survey.h"

#include <math.h>
#include <stdlib.h>

#include "geometry/pairs/cover.h"
#include "solver/multiscale/tuning.h"

typedef struct {
    SharedWork shared;
    Survey survey;
    Index layers[];
} SharedSurvey;

void survey_inform(const Survey *survey, Schedule *schedule) {
    schedule->clearance = survey->clearance;
    schedule->stacking = survey->stacking;
    schedule->cover_gap = survey->cover_gap;
    schedule->cover_size = survey->cover_size;
}

Status survey_types(Context *context, const Shape *shape, const Survey *survey, TypeTable *types) {
    TRY(types_create(context, shape, survey->layers, neighbour_gap, types));
    types->resolves_outlines = survey->resolves_outlines;
    return HBEM_OK;
}

/* The least of the bound and the distance from a point to the balls of a shape's pieces, so many
 * levels down. */
static double ball_distance(const Shape *shape, const double *point, int depth, double bound) {
    const double own = vector_norm(shape->n, point) - shape->radius;
    if (own >= bound || depth == 0) {
        return fmin(own, bound);
    }
    for (size_t m = 0; m < shape->child_count; m++) {
        const Similarity *map = &shape->maps[m];
        double local[MAX_DIMENSION];
        similarity_apply_inverse(map, point, local);
        bound =
            map->ratio * ball_distance(shape->children[m], local, depth - 1, bound / map->ratio);
    }
    return bound;
}

/* Between siblings. Other pieces are farther, since their parents are no neighbours. */
static double clearance_of(const Shape *shape) {
    double clearance = most_clearance;
    for (size_t m = 0; m < shape->child_count; m++) {
        const double radius = shape->maps[m].ratio * shape->children[m]->radius;
        for (size_t j = 0; j < shape->child_count; j++) {
            const Similarity *map = &shape->maps[j];
            double local[MAX_DIMENSION];
            similarity_apply_inverse(map, shape->maps[m].shift, local);
            if (j != m) {
                clearance = map->ratio / radius *
                            ball_distance(shape->children[j], local, CLEARANCE_DEPTH,
                                          clearance * radius / map->ratio);
            }
        }
        clearance = shape->is_union ? fmin(clearance, clearance_of(shape->children[m])) : clearance;
    }
    return clearance;
}

static Status count_types(Context *context, TypeTable *types, size_t limit, Survey *survey) {
    const Shape *whole = types->types[0]->form->shape;
    TRY(type_children(context, types, types->types[0]));
    size_t next = whole->is_union;
    for (; next < types->count && types->count <= limit && survey->squares < most_surveyed_pairs;
         next++) {
        Members patch;
        TRY(type_patch_members(context, types, types->types[next], &patch));
        const double count = (double)patch.count;
        survey->type_count++;
        survey->squares += count * count;
        survey->cubes += count * count * count;
    }
    survey->closes = next == types->count;
    bool are_apart = survey->closes;
    for (size_t t = 0; t < types->count; t++) {
        are_apart &= types->types[t]->site_count == 0;
    }
    survey->clearance = are_apart ? clearance_of(whole) : 0;
    survey->stacking = stacking_of(types, survey->closes);
    return HBEM_OK;
}

static Status try_survey(Context *context, const Shape *shape, bool resolves_outlines,
                         Survey *survey) {
    survey->resolves_outlines = resolves_outlines;
    TypeTable types;
    Status status = survey_types(context, shape, survey, &types);
    if (status == HBEM_OK) {
        status = count_types(context, &types,
                             resolves_outlines ? MOST_OUTLINE_TYPES : MOST_RECURRING_TYPES, survey);
    }
    types_free(&types);
    return status;
}

static void destroy_survey(SharedWork *shared) {
    free(shared);
}

static Status fill_survey(Context *context, const Scatterer *scatterer, SharedWork *work) {
    SharedSurvey *made = (SharedSurvey *)work;
    const Shape *shape = scatterer->shape;
    double gap = 0;
    Survey *survey = &made->survey;
    const Index highest = cover_find(shape, scatterer->ambient, made->layers, &gap);
    gap *= unseen_widening;
    /* A covered piece may cover the next, so the gaps of the layers add up. */
    const Survey start = {.layers = made->layers,
                          .cover_gap = gap,
                          .cover_size = highest * gap / (neighbour_gap * least_map_ratio(shape))};
    *survey = start;
    TRY(try_survey(context, shape, true, survey));
    if (survey->closes) {
        return HBEM_OK;
    }
    *survey = start;
    return try_survey(context, shape, false, survey);
}

Status survey_screen(Context *context, Scatterer *scatterer, Survey *survey) {
    const WorkRecipe recipe = {sizeof(SharedSurvey) + scatterer->shape->child_count * sizeof(Index),
                               fill_survey, destroy_survey};
    const SharedWork *work = NULL;
    TRY(scatterer_share(context, scatterer, &recipe, &work));
    *survey = ((const SharedSurvey *)work)->survey;
    return HBEM_OK;
}
