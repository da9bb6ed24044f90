#include "geometry/pairs/sites.h"

#include <math.h>

#include "geometry/pairs/walk.h"

/* The gap between two sets is measured with balls of this part of the gap that matters. */
static const double gap_resolution = 0.2;

/* Finds the form, or adds it with those of its children. `layers` has theirs, or is NULL. */
static Status find_form(Context *context, Sites *sites, const Shape *shape, Index layer,
                        const Index *layers, const Form **found) {
    Form *form = sites->forms;
    while (form->shape && (form->shape != shape || form->layer != layer)) {
        form++;
    }
    *found = form;
    if (form->shape) {
        return HBEM_OK;
    }
    *form = (Form){.shape = shape, .index = (Index)(form - sites->forms), .layer = layer};
    TRY(symmetries_find(context, &sites->pool, shape, &form->group));
    if (layer > 0) {
        TRY(hull_create(context, &sites->pool, shape, &form->hull));
    }
    form->children = pool_allocate(context, &sites->pool, shape->child_count, sizeof(Form *));
    if (!form->children) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < shape->child_count; m++) {
        TRY(find_form(context, sites, shape->children[m], layers ? layers[m] : layer, NULL,
                      &form->children[m]));
    }
    return HBEM_OK;
}

Status sites_create(Context *context, const Shape *whole, const Index *layers, double gap,
                    Sites *sites) {
    *sites = (Sites){.gap = gap};
    sites->forms = pool_allocate(context, &sites->pool, whole->child_count + 2, sizeof(Form));
    const Form *root = NULL;
    return sites->forms ? find_form(context, sites, whole, 0, layers, &root) : HBEM_OUT_OF_MEMORY;
}

void sites_free(Sites *sites) {
    pair_table_free(&sites->table);
    index_table_free(&sites->turned);
    index_table_free(&sites->near);
    pool_free(&sites->pool);
}

double orientation_rank(const Similarity *map) {
    static const double weights[MAX_AMBIENT * MAX_AMBIENT] = {
        1, 0.3183099, 0.1353353, 0.5772157, 0.8414710, 0.0497871, 0.2078796, 0.0183156, 0.6931472};
    double rank = 0;
    for (int i = 0; i < map->n * map->n; i++) {
        rank += weights[i] * map->matrix[i];
    }
    return rank;
}

static Status add_site(Context *context, Sites *sites, const Form *form, const Placement *placement,
                       Index *site) {
    Placement best = *placement;
    double best_rank = orientation_rank(&best.map);
    for (size_t g = 1; g < form->group.count; g++) {
        Similarity turned;
        similarity_compose(&placement->map, &form->group.turns[g], &turned);
        if (orientation_rank(&turned) > best_rank) {
            best_rank = orientation_rank(&turned);
            best.map = turned;
        }
    }
    best.slack += form->shape->resolution;
    size_t index = 0;
    TRY(pair_table_add(context, &sites->table, form, NULL, &best, &index));
    *site = (Index)index;
    return HBEM_OK;
}

const Form *sites_get(const Sites *sites, Index site, Placement *placement) {
    const void *form = NULL;
    const void *unused = NULL;
    pair_table_get(&sites->table, site, &form, &unused, placement);
    return form;
}

typedef struct {
    double gap;
    bool is_near;
} GapSearch;

static double ball_gap(const Shape *first, const Shape *second, const Similarity *map) {
    return vector_norm(map->n, map->shift) - first->radius - map->ratio * second->radius;
}

static Status look_for_gap(Context *context, void *user, const WalkedPair *pair, Split *split) {
    (void)context;
    GapSearch *search = user;
    const double gap =
        pair->first.size * ball_gap(pair->first.shape, pair->second.shape, &pair->placement->map);
    if (search->is_near || gap > search->gap) {
        return HBEM_OK;
    }
    if (fmax(pair->first.size, pair->second.size) < gap_resolution * search->gap) {
        search->is_near = true;
    } else {
        *split = split_larger(pair->first.size, pair->second.size, 0.99);
    }
    return HBEM_OK;
}

Status sites_find_neighbour(Context *context, Sites *sites, const Form *own, const Form *other,
                            const Placement *placement, Index *site) {
    *site = NO_INDEX;
    if (ball_gap(own->shape, other->shape, &placement->map) > sites->gap) {
        return HBEM_OK;
    }
    Index found = 0;
    TRY(add_site(context, sites, other, placement, &found));
    const IndexKey key = {{found, own->index}};
    Index is_near = index_table_find(&sites->near, key);
    if (is_near == NO_INDEX) {
        static const PairVisitor visitor = {.visit = look_for_gap};
        GapSearch search = {sites->gap, false};
        const WalkedPair pair = {.first = {.shape = own->shape, .size = 1},
                                 .second = {.shape = other->shape, .size = placement->map.ratio},
                                 .placement = placement};
        TRY(pair_walk(context, &visitor, &search, &pair));
        is_near = search.is_near;
        TRY(index_table_add(context, &sites->near, key, is_near));
    }
    *site = is_near ? found : NO_INDEX;
    return HBEM_OK;
}

Status sites_turn(Context *context, Sites *sites, const Form *own, size_t turn, Index site,
                  Index *turned) {
    const IndexKey key = {{site, own->index, (Index)turn}};
    *turned = turn == 0 ? site : index_table_find(&sites->turned, key);
    if (*turned != NO_INDEX) {
        return HBEM_OK;
    }
    Placement before;
    Placement after;
    const Form *other = sites_get(sites, site, &before);
    placement_relative(&(Placement){own->group.turns[turn], own->shape->resolution}, &before,
                       &after);
    TRY(add_site(context, sites, other, &after, turned));
    return index_table_add(context, &sites->turned, key, *turned);
}
