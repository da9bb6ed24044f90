#include "core/memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

struct PoolBlock {
    struct PoolBlock *previous;
    max_align_t data[];
};

static const size_t largest_allocation = PTRDIFF_MAX / 2;

static int fits(size_t count, size_t size) {
    return size == 0 || count <= largest_allocation / size;
}

Amount memory_amount(double bytes) {
    const bool is_large = bytes >= 999.5e6; /* else it would round to 1e+03 MB */
    Amount amount;
    (void)snprintf(amount.text, sizeof amount.text, "%.3g %s", bytes / (is_large ? 1e9 : 1e6),
                   is_large ? "GB" : "MB");
    return amount;
}

static void *checked(Context *context, void *memory, size_t count, size_t size) {
    if (!memory) {
        set_message(context, "out of memory: could not allocate %s",
                    memory_amount((double)count * (double)size).text);
    }
    return memory;
}

void *allocate(Context *context, size_t count, size_t size) {
    return checked(context, fits(count, size) ? calloc(1, count * size + 1) : NULL, count, size);
}

void *grow(Context *context, void *array, size_t *capacity, size_t needed, size_t size) {
    if (array && needed <= *capacity) {
        return array;
    }
    const size_t count = needed > 2 * *capacity ? needed : 2 * *capacity;
    void *moved = fits(count, size) ? realloc(array, count * size + 1) : NULL;
    if (moved) {
        *capacity = count;
    }
    return checked(context, moved, count, size);
}

void *pool_allocate(Context *context, Pool *pool, size_t count, size_t size) {
    struct PoolBlock *block = fits(count, size) ? calloc(1, sizeof *block + count * size) : NULL;
    if (!block) {
        return checked(context, NULL, count, size);
    }
    block->previous = pool->last;
    pool->last = block;
    return block->data;
}

void pool_free(Pool *pool) {
    while (pool->last) {
        struct PoolBlock *previous = pool->last->previous;
        free(pool->last);
        pool->last = previous;
    }
}
