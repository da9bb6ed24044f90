/* Checked allocation. Memory comes zeroed and is released with free(). On failure these return
 * NULL and leave a message; the caller returns HBEM_OUT_OF_MEMORY. */
#ifndef HBEM_CORE_MEMORY_H
#define HBEM_CORE_MEMORY_H

#include "core/context.h"

void *allocate(Context *context, size_t count, size_t size);

/* The array, moved if need be, with room for `needed` items. New room is not zeroed. On failure
 * the old array stays valid. */
void *grow(Context *context, void *array, size_t *capacity, size_t needed, size_t size);

/* Allocations that are released together. A zeroed Pool is empty. */
typedef struct {
    struct PoolBlock *last;
} Pool;

void *pool_allocate(Context *context, Pool *pool, size_t count, size_t size);
void pool_free(Pool *pool);

/* For messages: three digits of MB or GB. */
typedef struct {
    char text[32];
} Amount;

Amount memory_amount(double bytes);

#endif
