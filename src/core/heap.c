#include "core/heap.h"

#include <stdbool.h>
#include <stdlib.h>

#include "core/memory.h"

static bool precedes(HeapItem a, HeapItem b) {
    return a.priority > b.priority || (a.priority == b.priority && a.index < b.index);
}

Status heap_push(Context *context, Heap *heap, double priority, size_t index) {
    HeapItem *items = grow(context, heap->items, &heap->capacity, heap->count + 1, sizeof *items);
    if (!items) {
        return HBEM_OUT_OF_MEMORY;
    }
    heap->items = items;
    const HeapItem item = {priority, index};
    size_t hole = heap->count++;
    for (; hole > 0 && precedes(item, items[(hole - 1) / 2]); hole = (hole - 1) / 2) {
        items[hole] = items[(hole - 1) / 2];
    }
    items[hole] = item;
    return HBEM_OK;
}

HeapItem heap_pop(Heap *heap) {
    HeapItem *items = heap->items;
    const HeapItem top = items[0];
    const HeapItem last = items[--heap->count];
    size_t hole = 0;
    for (size_t child = 1; child < heap->count; child = 2 * hole + 1) {
        if (child + 1 < heap->count && precedes(items[child + 1], items[child])) {
            child++;
        }
        if (!precedes(items[child], last)) {
            break;
        }
        items[hole] = items[child];
        hole = child;
    }
    items[hole] = last;
    return top;
}

void heap_free(Heap *heap) {
    free(heap->items);
    *heap = (Heap){0};
}
