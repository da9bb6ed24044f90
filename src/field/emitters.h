/* What carries the unknown charges, as seen from afar. An emitter is a centre with nodes round it.
 * Congruent emitters form a group, which shares its nodes and so its radiation pattern. */
#ifndef HBEM_FIELD_EMITTERS_H
#define HBEM_FIELD_EMITTERS_H

#include "core/matrix.h"
#include "field/problem.h"

typedef struct {
    Cloud centres;  /* in the shape's frame */
    size_t *groups; /* of each emitter; NULL if all are bare points */
    size_t group_count;
    size_t *first_nodes; /* of each group, and the end of the last */
    Cloud nodes;         /* from the centre, with weights of sum 1 in each group */
} Emitters;

/* means[e, j] = the mean of e^(sign i k direction_j . x) over emitter e, for unit directions. */
Status emitters_plane_means(Context *context, const Problem *problem, const Emitters *emitters,
                            const double *directions, double sign, const Matrix *means);

/* The nodes of all emitters, one emitter after another. */
size_t emitters_node_count(const Emitters *emitters);
Status emitters_all_nodes(Context *context, Pool *pool, const Emitters *emitters, Cloud *nodes);

static inline size_t emitter_node_count(const Emitters *emitters, size_t emitter) {
    if (!emitters->groups) {
        return 1;
    }
    const size_t *first = emitters->first_nodes + emitters->groups[emitter];
    return first[1] - first[0];
}

#endif
