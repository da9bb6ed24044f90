#include "geometry/pairs/pair_class.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/random.h"

/* A power of 2, since slots are found by a mask. */
enum { FIRST_CAPACITY = 64 };

struct PairRecord {
    const void *first, *second;
    uint64_t hash;
};

static double own_rounding(const Similarity *map) {
    double size = map->ratio;
    for (int a = 0; a < map->n; a++) {
        size += fabs(map->shift[a]);
    }
    return DBL_EPSILON * size;
}

double size_slack(double size) {
    const double roundings_an_octave = 4;
    return roundings_an_octave * DBL_EPSILON * (1 + fabs(logb(size)));
}

void placement_identity(int n, Placement *placement) {
    similarity_identity(n, &placement->map);
    placement->slack = 0;
}

void placement_split_first(const Placement *placement, const Shape *first, size_t child,
                           Placement *result) {
    const Similarity *map = &first->maps[child];
    similarity_relative(map, &placement->map, &result->map);
    result->slack =
        (placement->slack + first->resolution) / map->ratio + own_rounding(&result->map);
}

void placement_split_second(const Placement *placement, const Shape *second, size_t child,
                            Placement *result) {
    similarity_compose(&placement->map, &second->maps[child], &result->map);
    result->slack =
        placement->slack + second->resolution * placement->map.ratio + own_rounding(&result->map);
}

void placement_compose(const Placement *outer, const Placement *inner, Placement *result) {
    similarity_compose(&outer->map, &inner->map, &result->map);
    result->slack = outer->slack + inner->slack * outer->map.ratio + own_rounding(&result->map);
}

void placement_relative(const Placement *frame, const Placement *placement, Placement *result) {
    similarity_relative(&frame->map, &placement->map, &result->map);
    result->slack =
        (placement->slack + frame->slack) / frame->map.ratio + own_rounding(&result->map);
}

void placement_swap(const Placement *placement, Placement *result) {
    Similarity identity;
    similarity_identity(placement->map.n, &identity);
    similarity_relative(&placement->map, &identity, &result->map);
    result->slack = placement->slack / placement->map.ratio + own_rounding(&result->map);
}

/* A class is stored as its slack, ratio, shift and matrix. */
static size_t numbers_per_class(int n) {
    return 2 + (size_t)n * ((size_t)n + 1);
}

size_t pair_table_class_bytes(int n) {
    return sizeof(struct PairRecord) + numbers_per_class(n) * sizeof(double) + 4 * sizeof(uint32_t);
}

/* The cell of a grid that is far coarser than a slack, so that it seldom parts a class. */
static uint64_t cell(double x) {
    const double cells_a_unit = 0x1p13;
    /* Beyond this the step is relative: the last bits of the number are dropped. */
    const double uniform_range = 0x1p24;
    const int dropped_bits = 16;
    /* These keep round numbers away from the cells' edges, and the first makes the cell positive.
     */
    const double offset = 0x1p38 + 0.4142;
    const double stretch = 1.2345678912345;
    if (fabs(x) < uniform_range) {
        return (uint64_t)(int64_t)(x * cells_a_unit + offset);
    }
    const double moved = x * stretch;
    uint64_t bits = 0;
    memcpy(&bits, &moved, sizeof bits);
    return bits >> dropped_bits;
}

/* A rotation, and Fibonacci hashing. */
static uint64_t mix(uint64_t hash, uint64_t value) {
    return ((hash << 23 | hash >> 41) ^ value) * 0x9e3779b97f4a7c15U;
}

static uint64_t class_hash(const void *first, const void *second, const Similarity *map) {
    uint64_t hash = mix(mix(mix(1, (uintptr_t)first), (uintptr_t)second), cell(map->ratio));
    for (int a = 0; a < map->n; a++) {
        hash = mix(hash, cell(map->shift[a]));
    }
    for (int i = 0; i < map->n * map->n && map->ratio > 0; i++) {
        hash = mix(hash, cell(map->matrix[i]));
    }
    return random_bits(&hash);
}

static bool within_slack(const double *stored, const Placement *placement) {
    const Similarity *map = &placement->map;
    const double tolerance = 2 * placement->slack;
    bool same = fabs(stored[1] - map->ratio) <= tolerance;
    for (int a = 0; a < map->n; a++) {
        same &= fabs(stored[2 + a] - map->shift[a]) <= tolerance;
    }
    for (int i = 0; i < map->n * map->n && map->ratio > 0; i++) {
        same &= map->ratio * fabs(stored[2 + map->n + i] - map->matrix[i]) <= tolerance;
    }
    return same;
}

/* The slot that holds the class, or the empty one where it belongs. Slots hold index + 1. */
static size_t find_slot(const PairTable *table, const struct PairRecord *key,
                        const Placement *placement) {
    const size_t mask = table->slot_count - 1;
    size_t slot = key->hash & mask;
    for (; table->slots[slot] != 0; slot = (slot + 1) & mask) {
        const size_t index = table->slots[slot] - 1;
        const struct PairRecord *record = &table->records[index];
        if (record->hash == key->hash && record->first == key->first &&
            record->second == key->second &&
            within_slack(table->numbers + index * numbers_per_class(table->n), placement)) {
            break;
        }
    }
    return slot;
}

size_t pair_table_find(const PairTable *table, const void *first, const void *second,
                       const Placement *placement) {
    if (table->count == 0) {
        return NO_CLASS;
    }
    const struct PairRecord key = {first, second, class_hash(first, second, &placement->map)};
    return (size_t)table->slots[find_slot(table, &key, placement)] - 1;
}

static Status enlarge(Context *context, PairTable *table) {
    const size_t needed = table->capacity > 0 ? 2 * table->capacity : FIRST_CAPACITY;
    if (needed > UINT32_MAX / 2) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "there are too many pair classes");
    }
    size_t capacity = table->capacity;
    struct PairRecord *records = grow(context, table->records, &capacity, needed, sizeof *records);
    if (!records) {
        return HBEM_OUT_OF_MEMORY;
    }
    table->records = records;
    capacity = table->capacity;
    double *numbers = grow(context, table->numbers, &capacity, needed,
                           numbers_per_class(table->n) * sizeof *numbers);
    if (!numbers) {
        return HBEM_OUT_OF_MEMORY;
    }
    table->numbers = numbers;
    uint32_t *slots = allocate(context, 2 * needed, sizeof *slots);
    if (!slots) {
        return HBEM_OUT_OF_MEMORY;
    }
    free(table->slots);
    table->slots = slots;
    table->slot_count = 2 * needed;
    table->capacity = needed;
    for (size_t index = 0; index < table->count; index++) {
        size_t slot = records[index].hash & (table->slot_count - 1);
        while (slots[slot] != 0) {
            slot = (slot + 1) & (table->slot_count - 1);
        }
        slots[slot] = (uint32_t)index + 1;
    }
    return HBEM_OK;
}

Status pair_table_add(Context *context, PairTable *table, const void *first, const void *second,
                      const Placement *placement, size_t *index) {
    const Similarity *map = &placement->map;
    const size_t n = (size_t)map->n;
    table->n = map->n;
    if (table->count == table->capacity) {
        TRY(enlarge(context, table));
    }
    const struct PairRecord key = {first, second, class_hash(first, second, map)};
    const size_t slot = find_slot(table, &key, placement);
    if (table->slots[slot] == 0) {
        double *stored = table->numbers + table->count * numbers_per_class(map->n);
        stored[0] = placement->slack;
        stored[1] = map->ratio;
        memcpy(stored + 2, map->shift, n * sizeof *stored);
        memcpy(stored + 2 + n, map->matrix, n * n * sizeof *stored);
        table->records[table->count] = key;
        table->slots[slot] = (uint32_t)++table->count;
    }
    *index = table->slots[slot] - 1;
    return HBEM_OK;
}

void pair_table_get(const PairTable *table, size_t index, const void **first, const void **second,
                    Placement *placement) {
    const size_t n = (size_t)table->n;
    const double *stored = table->numbers + index * numbers_per_class(table->n);
    *first = table->records[index].first;
    *second = table->records[index].second;
    placement->slack = stored[0];
    placement->map.n = table->n;
    placement->map.ratio = stored[1];
    memcpy(placement->map.shift, stored + 2, n * sizeof *stored);
    memcpy(placement->map.matrix, stored + 2 + n, n * n * sizeof *stored);
}

void pair_table_free(PairTable *table) {
    free(table->records);
    free(table->numbers);
    free(table->slots);
    *table = (PairTable){0};
}
