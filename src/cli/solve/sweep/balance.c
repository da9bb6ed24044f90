#include "cli/solve/sweep/balance.h"

#include "core/heap.h"

static Status deal(Context *context, Heap *items, Heap *idlest, int workers, int *owners) {
    for (int worker = 0; worker < workers; worker++) {
        TRY(heap_push(context, idlest, 0, (size_t)worker));
    }
    while (items->count > 0) {
        const HeapItem item = heap_pop(items);
        const HeapItem worker = heap_pop(idlest);
        owners[item.index] = (int)worker.index;
        TRY(heap_push(context, idlest, worker.priority - item.priority, worker.index));
    }
    return HBEM_OK;
}

Status balance(Context *context, size_t count, const double *costs, int workers, int *owners) {
    Heap items = {0}, idlest = {0};
    Status status = HBEM_OK;
    for (size_t i = 0; i < count && status == HBEM_OK; i++) {
        status = heap_push(context, &items, costs[i], i);
    }
    if (status == HBEM_OK) {
        status = deal(context, &items, &idlest, workers, owners);
    }
    heap_free(&items);
    heap_free(&idlest);
    return status;
}
