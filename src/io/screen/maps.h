/* The similarities in a screen file: its maps, and the placements of its parts. */
#ifndef HBEM_IO_SCREEN_MAPS_H
#define HBEM_IO_SCREEN_MAPS_H

#include "geometry/definition.h"
#include "io/screen/fields.h"

/* The values of the keys that turn a map or a part; NULL where absent. */
typedef struct {
    const Node *rotation_deg, *reflect, *matrix;
} TurnFields;

/* The matrices that were made orthogonal, so that one note can tell of all. */
typedef struct {
    size_t count, first_line;
    double largest_change;
} Repairs;

/* The maps belong to the pool. */
Status read_maps(Reader *reader, const Node *maps, Pool *pool, MapSystem *system);

/* Positive weights of sum 1, one for each of `count` maps or parts. They belong to the pool. */
Status read_weights(Reader *reader, const Node *node, size_t count, Pool *pool, double **weights);

/* A part's similarity of R^3. `scale` and `shift` may be NULL. */
Status read_placement(Reader *reader, const Node *scale, const Node *shift, const TurnFields *turn,
                      Repairs *repairs, Similarity *placement);

void note_repairs(const Reader *reader, const Repairs *repairs);

#endif
