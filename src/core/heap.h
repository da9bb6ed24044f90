/* A priority queue of indices: the largest priority leaves first, and of equals the least index. */
#ifndef HBEM_CORE_HEAP_H
#define HBEM_CORE_HEAP_H

#include "core/context.h"

typedef struct {
    double priority;
    size_t index;
} HeapItem;

/* A zeroed Heap is empty. */
typedef struct {
    HeapItem *items;
    size_t count, capacity;
} Heap;

Status heap_push(Context *context, Heap *heap, double priority, size_t index);
HeapItem heap_pop(Heap *heap);
void heap_free(Heap *heap);

#endif
