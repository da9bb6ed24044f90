#include "solver/recursive/band_store.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/budget.h"
#include "solver/recursive/tuning.h"

/* The skeletons of one tree, which have points and interpolations alone. */
typedef struct Entry {
    struct Entry *older;
    BandKey key;
    double bytes;
    size_t count;
    Skeleton skeletons[]; /* by piece; empty where there is no band */
} Entry;

typedef struct {
    SharedWork shared;
    Entry *newest;
} Store;

static void free_entries(Entry *entry) {
    while (entry) {
        Entry *older = entry->older;
        for (size_t i = 0; i < entry->count; i++) {
            skeleton_free(&entry->skeletons[i]);
        }
        free(entry);
        entry = older;
    }
}

static void destroy_store(SharedWork *shared) {
    free_entries(((Store *)shared)->newest);
    free(shared);
}

static Store *find_store(const Scatterer *scatterer) {
    return (Store *)scatterer_find_work(scatterer, destroy_store);
}

static bool same_leaves(const Discretisation *a, const Discretisation *b) {
    return a->widths.h == b->widths.h && a->widths.level == b->widths.level &&
           a->widths.h_quad == b->widths.h_quad && a->widths.quad_level == b->widths.quad_level &&
           a->widths.h_interior == b->widths.h_interior && a->is_collocation == b->is_collocation &&
           a->collocation_map == b->collocation_map;
}

static bool same_key(const BandKey *a, const BandKey *b) {
    return a->demand.tolerance == b->demand.tolerance &&
           a->demand.nearness.closest == b->demand.nearness.closest &&
           a->demand.nearness.paired == b->demand.nearness.paired &&
           a->demand.wavenumber == b->demand.wavenumber && a->is_limit == b->is_limit &&
           a->threads == b->threads && same_leaves(&a->discretisation, &b->discretisation);
}

static const Entry *find_entry(const Scatterer *scatterer, const BandKey *key) {
    const Store *store = find_store(scatterer);
    const Entry *entry = store ? store->newest : NULL;
    while (entry && !same_key(&entry->key, key)) {
        entry = entry->older;
    }
    return entry;
}

static Status copy_compression(Context *context, const Skeleton *from, Skeleton *to) {
    const Interpolation *p = &from->interpolation;
    const size_t candidates = p->rank + p->rest.columns;
    to->tolerance = from->tolerance;
    to->interpolation.rank = p->rank;
    to->interpolation.order = allocate(context, candidates, sizeof *p->order);
    if (!to->interpolation.order) {
        return HBEM_OUT_OF_MEMORY;
    }
    memcpy(to->interpolation.order, p->order, candidates * sizeof *p->order);
    TRY(matrix_clone(context, &p->rest, AS_IS, REAL, &to->interpolation.rest));
    TRY(cloud_create(context, &to->pool, from->points.n, p->rank, &to->points));
    for (size_t i = 0; i < p->rank; i++) {
        double point[MAX_AMBIENT] = {0};
        cloud_get(&from->points, i, point);
        cloud_set(&to->points, i, point);
        to->points.weights[i] = from->points.weights[i];
    }
    return HBEM_OK;
}

Status band_store_fetch(Context *context, Scatterer *scatterer, const BandKey *key, size_t piece,
                        Skeleton *skeleton, bool *is_found) {
    Context silent = without_callbacks(context);
    pthread_mutex_lock(&scatterer->lock);
    const Entry *entry = find_entry(scatterer, key);
    *is_found = entry != NULL;
    const Status status =
        entry ? copy_compression(&silent, &entry->skeletons[piece], skeleton) : HBEM_OK;
    pthread_mutex_unlock(&scatterer->lock);
    return adopt_status(context, &silent, status);
}

/* 0 if no skeleton has a band. */
static double entry_bytes(const SkeletonTree *tree) {
    double numbers = 0;
    for (size_t i = 0; i < tree->count; i++) {
        const Interpolation *p = &tree->own[i].interpolation;
        if (tree->own[i].band > 0) {
            numbers += (double)((p->rank + 1) * (p->rest.columns + 2 * (size_t)MAX_AMBIENT));
        }
    }
    return numbers > 0 ? sizeof(double) * numbers + (double)(tree->count * sizeof(Skeleton)) : 0;
}

static Status fill_entry(Context *context, const SkeletonTree *tree, Entry *entry) {
    entry->count = tree->count;
    for (size_t i = 0; i < tree->count; i++) {
        if (tree->own[i].band > 0) {
            TRY(copy_compression(context, &tree->own[i], &entry->skeletons[i]));
        }
    }
    return HBEM_OK;
}

static void drop_oldest(Store *store, double room) {
    Entry **link = &store->newest;
    for (size_t count = 0; *link && count < MOST_STORED_TREES && (*link)->bytes <= room; count++) {
        room -= (*link)->bytes;
        link = &(*link)->older;
    }
    free_entries(*link);
    *link = NULL;
}

static Status add_entry(Context *context, Scatterer *scatterer, const BandKey *key,
                        const SkeletonTree *tree, double bytes) {
    Store *store = find_store(scatterer);
    if (!store) {
        store = allocate(context, 1, sizeof *store);
        if (!store) {
            return HBEM_OUT_OF_MEMORY;
        }
        store->shared = (SharedWork){scatterer->shared, destroy_store};
        scatterer->shared = &store->shared;
    }
    const double room = fmin(most_stored_bytes, stored_memory * memory_available(context));
    if (bytes > room) {
        return HBEM_OK;
    }
    Entry *entry = allocate(context, 1, sizeof *entry + tree->count * sizeof(Skeleton));
    const Status status = entry ? fill_entry(context, tree, entry) : HBEM_OUT_OF_MEMORY;
    if (status != HBEM_OK) {
        free_entries(entry);
        return status;
    }
    entry->older = store->newest;
    entry->key = *key;
    entry->bytes = bytes;
    store->newest = entry;
    drop_oldest(store, room);
    return HBEM_OK;
}

Status band_store_keep(Context *context, Scatterer *scatterer, const BandKey *key,
                       const SkeletonTree *tree) {
    const double bytes = entry_bytes(tree);
    Context silent = without_callbacks(context);
    pthread_mutex_lock(&scatterer->lock);
    const Status status = bytes > 0 && !find_entry(scatterer, key)
                              ? add_entry(&silent, scatterer, key, tree, bytes)
                              : HBEM_OK;
    pthread_mutex_unlock(&scatterer->lock);
    return adopt_status(context, &silent, status);
}
