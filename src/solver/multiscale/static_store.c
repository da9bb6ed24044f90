#include "solver/multiscale/static_store.h"

#include <stdlib.h>
#include <string.h>

#include "core/budget.h"
#include "solver/multiscale/tuning.h"

typedef struct StoredSkeleton {
    FarSkeleton skeleton;
    Viewpoint source_view; /* zero without a source */
    struct StoredSkeleton *older;
} StoredSkeleton;

typedef struct {
    SharedWork shared;
    StoredSkeleton *skeletons;
    double skeleton_bytes;
    StaticStages *stages; /* the newest first */
} Store;

static void drop_user(StaticStages *stages) {
    if (--stages->users > 0) {
        return;
    }
    for (size_t i = 0; i < stages->kind_count; i++) {
        kind_free(&stages->kinds[i]);
    }
    for (size_t s = 0; s < stages->stage_count; s++) {
        matrix_free(&stages->values[s]);
    }
    free(stages);
}

static void drop_stages(StaticStages *stages) {
    while (stages) {
        StaticStages *older = stages->older;
        drop_user(stages);
        stages = older;
    }
}

static void destroy_store(SharedWork *shared) {
    Store *store = (Store *)shared;
    for (StoredSkeleton *stored = store->skeletons, *older; stored; stored = older) {
        older = stored->older;
        far_skeleton_free(&stored->skeleton);
        free(stored);
    }
    drop_stages(store->stages);
    free(store);
}

/* Under the lock. NULL if there is none and no context, or if memory runs out. */
static Store *store_of(Context *context, Scatterer *scatterer) {
    Store *store = (Store *)scatterer_find_work(scatterer, destroy_store);
    if (!store && context && (store = allocate(context, 1, sizeof *store))) {
        store->shared = (SharedWork){scatterer->shared, destroy_store};
        scatterer->shared = &store->shared;
    }
    return store;
}

static Viewpoint source_view(const FarSkeleton *skeleton) {
    return skeleton->source ? skeleton->source->view : (Viewpoint){0};
}

static const StoredSkeleton *find_skeleton(const Store *store, const FarSkeleton *skeleton) {
    const Viewpoint source = source_view(skeleton);
    const StoredSkeleton *stored = store ? store->skeletons : NULL;
    while (stored && !(same_view(&stored->skeleton.view, &skeleton->view) &&
                       same_view(&stored->source_view, &source))) {
        stored = stored->older;
    }
    return stored;
}

bool static_store_has_room(const Context *context, double bytes) {
    return memory_holds(context, 1, stored_share * bytes) == 1;
}

bool static_store_lend_skeleton(Scatterer *scatterer, FarSkeleton *skeleton) {
    pthread_mutex_lock(&scatterer->lock);
    const StoredSkeleton *stored = find_skeleton(store_of(NULL, scatterer), skeleton);
    pthread_mutex_unlock(&scatterer->lock);
    if (stored) {
        const FarSkeleton *source = skeleton->source;
        *skeleton = stored->skeleton;
        skeleton->source = source;
        skeleton->is_borrowed = true;
    }
    return stored != NULL;
}

Status static_store_keep_skeleton(Context *context, Scatterer *scatterer, FarSkeleton *skeleton) {
    pthread_mutex_lock(&scatterer->lock);
    Store *store = store_of(context, scatterer);
    const double bytes = far_skeleton_bytes(skeleton) + (store ? store->skeleton_bytes : 0);
    const bool is_unwanted =
        store && (find_skeleton(store, skeleton) || !static_store_has_room(context, bytes));
    StoredSkeleton *stored = store && !is_unwanted ? allocate(context, 1, sizeof *stored) : NULL;
    if (stored) {
        store->skeleton_bytes = bytes;
        *stored = (StoredSkeleton){*skeleton, source_view(skeleton), store->skeletons};
        stored->skeleton.source = NULL;
        store->skeletons = stored;
        skeleton->is_borrowed = true;
    }
    pthread_mutex_unlock(&scatterer->lock);
    return stored || is_unwanted ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

StaticStages *static_stages_create(Context *context, const Digest *digest, size_t kind_count,
                                   size_t stage_count) {
    StaticStages *stages = allocate(
        context, 1, sizeof *stages + kind_count * sizeof(Kind) + stage_count * sizeof(Matrix));
    if (stages) {
        Kind *kinds = (Kind *)(stages + 1);
        *stages = (StaticStages){
            *digest, kind_count, stage_count, kinds, (Matrix *)(kinds + kind_count), 1, NULL};
    }
    return stages;
}

StaticStages *static_store_find(Scatterer *scatterer, const Digest *digest) {
    pthread_mutex_lock(&scatterer->lock);
    const Store *store = store_of(NULL, scatterer);
    StaticStages *stages = store ? store->stages : NULL;
    while (stages && memcmp(&stages->digest, digest, sizeof *digest) != 0) {
        stages = stages->older;
    }
    if (stages) {
        stages->users++;
    }
    pthread_mutex_unlock(&scatterer->lock);
    return stages;
}

Status static_store_keep(Context *context, Scatterer *scatterer, StaticStages *stages) {
    pthread_mutex_lock(&scatterer->lock);
    Store *store = store_of(context, scatterer);
    if (store) {
        stages->users++;
        stages->older = store->stages;
        store->stages = stages;
        StaticStages **end = &store->stages;
        for (int kept = 0; *end && kept < MOST_STORED_STAGES; kept++) {
            end = &(*end)->older;
        }
        drop_stages(*end);
        *end = NULL;
    }
    pthread_mutex_unlock(&scatterer->lock);
    return store ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

void static_store_release(Scatterer *scatterer, StaticStages *stages) {
    pthread_mutex_lock(&scatterer->lock);
    drop_user(stages);
    pthread_mutex_unlock(&scatterer->lock);
}
