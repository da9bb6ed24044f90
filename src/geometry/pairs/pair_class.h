/* Pair classes. A radial kernel sees two pieces only through the size of the first and the
 * placement s_m^-1 o s_n of the second in its frame, and self-similarity makes placements recur. */
#ifndef HBEM_GEOMETRY_PAIRS_PAIR_CLASS_H
#define HBEM_GEOMETRY_PAIRS_PAIR_CLASS_H

#include <stdint.h>

#include "geometry/shape.h"

typedef struct {
    Similarity map; /* from the second piece's frame to the first's; ratio 0 for a point */
    double slack;   /* a bound on its rounding error, which grows as the first piece shrinks */
} Placement;

/* Sizes that differ by less than this fraction are equal: rounding must not choose between them. */
#define SIZE_TIE 1e-9

/* Sizes within this fraction are one product of ratios, rounded in two ways. Only those may share
 * their results: any wider tie would be an error that no refinement shows. */
double size_slack(double size);

/* A piece against itself. No output below may be one of the inputs. */
void placement_identity(int n, Placement *placement);
/* The same pair with the first piece, or the second, replaced by one of its children. */
void placement_split_first(const Placement *placement, const Shape *first, size_t child,
                           Placement *result);
void placement_split_second(const Placement *placement, const Shape *second, size_t child,
                            Placement *result);
/* outer o inner, and frame^-1 o placement. */
void placement_compose(const Placement *outer, const Placement *inner, Placement *result);
void placement_relative(const Placement *frame, const Placement *placement, Placement *result);
/* The first piece as seen from the second. */
void placement_swap(const Placement *placement, Placement *result);

#define NO_CLASS SIZE_MAX

/* Numbers the classes from 0 in the order added. A class is two tags, such as shapes or pieces, and
 * a placement. Placements within their slack of each other are one class, except that now and then
 * the hash parts two; that costs a repeated class, never a wrong one. A zeroed table is empty. */
typedef struct {
    int n;
    size_t count, capacity, slot_count;
    struct PairRecord *records;
    double *numbers;
    uint32_t *slots;
} PairTable;

size_t pair_table_find(const PairTable *table, const void *first, const void *second,
                       const Placement *placement);
/* Finds the class or adds it. It is new if its index is the count before the call. */
Status pair_table_add(Context *context, PairTable *table, const void *first, const void *second,
                      const Placement *placement, size_t *index);
void pair_table_get(const PairTable *table, size_t index, const void **first, const void **second,
                    Placement *placement);
/* Memory a class, at most. */
size_t pair_table_class_bytes(int n);
void pair_table_free(PairTable *table);

#endif
