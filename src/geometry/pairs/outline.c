#include "geometry/pairs/outline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "geometry/distance.h"
#include "geometry/pairs/walk.h"

enum { PROBES = 48 };

/* Probes lie this many radii from a piece's centre, and count as inside within this of the set. */
static const double probe_radius = 1.15;
static const double probe_tolerance = 0.02;

typedef struct Site {
    const Shape *shape;
    size_t neighbour_count;
    size_t *neighbours; /* classes, in rising order */
    size_t *children;   /* their sites; 0 until known */
    bool is_exposed;
} Site;

/* Splits the second piece until it is no larger than the first. */
static Status add_neighbour(Context *context, void *user, const WalkedPair *pair, Split *split) {
    Outline *outline = user;
    const Shape *shape = pair->first.shape;
    const Shape *other = pair->second.shape;
    const Similarity *map = &pair->placement->map;
    if (vector_norm(map->n, map->shift) - map->ratio * other->radius >
        probe_radius * shape->radius) {
        return HBEM_OK;
    }
    if (map->ratio > 1 + SIZE_TIE) {
        *split = SPLIT_SECOND;
        return HBEM_OK;
    }
    size_t *found = grow(context, outline->found, &outline->found_capacity,
                         outline->found_count + 1, sizeof *found);
    if (!found) {
        return HBEM_OUT_OF_MEMORY;
    }
    outline->found = found;
    return pair_table_add(context, &outline->neighbours, shape, other, pair->placement,
                          &found[outline->found_count++]);
}

static const PairVisitor adding = {add_neighbour, NULL};

static int rising(const void *a, const void *b) {
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

/* A child has its siblings round it, and its parent's neighbours. */
static Status find_neighbours(Context *context, Outline *outline, const Site *parent,
                              size_t child) {
    const Shape *shape = parent->shape;
    outline->found_count = 0;
    for (size_t i = 0; i < shape->child_count + parent->neighbour_count; i++) {
        const void *own = NULL;
        const void *other = NULL;
        Placement outer;
        Placement inner;
        if (i < shape->child_count) {
            placement_identity(shape->n, &inner);
            placement_split_second(&inner, shape, i, &outer);
            other = shape->children[i];
        } else {
            pair_table_get(&outline->neighbours, parent->neighbours[i - shape->child_count], &own,
                           &other, &outer);
        }
        if (i != child) {
            placement_split_first(&outer, shape, child, &inner);
            const WalkedPair pair = {.first = {.shape = shape->children[child]},
                                     .second = {.shape = other},
                                     .placement = &inner};
            TRY(pair_walk(context, &adding, outline, &pair));
        }
    }
    if (outline->found_count > 1) {
        qsort(outline->found, outline->found_count, sizeof *outline->found, rising);
    }
    return HBEM_OK;
}

static bool is_covered(const Outline *outline, const Site *site, const double *probe) {
    for (size_t i = 0; i < site->neighbour_count; i++) {
        const void *own = NULL;
        const void *other = NULL;
        Placement placement;
        double local[MAX_DIMENSION];
        pair_table_get(&outline->neighbours, site->neighbours[i], &own, &other, &placement);
        similarity_apply_inverse(&placement.map, probe, local);
        if (shape_is_within(other, local, probe_tolerance / placement.map.ratio)) {
            return true;
        }
    }
    return false;
}

static bool is_exposed(const Outline *outline, const Site *site) {
    for (size_t i = 0; i < PROBES; i++) {
        double probe[MAX_AMBIENT];
        spread_direction(site->shape->n, i, PROBES, probe);
        for (int a = 0; a < site->shape->n; a++) {
            probe[a] *= probe_radius * site->shape->radius;
        }
        if (!is_covered(outline, site, probe)) {
            return true;
        }
    }
    return false;
}

/* The site of this shape with the neighbours just found. */
static Status intern(Context *context, Outline *outline, const Shape *shape, size_t *index) {
    const size_t count = outline->found_count;
    for (*index = 1; *index < outline->count; ++*index) {
        const Site *known = &outline->sites[*index];
        if (known->shape == shape && known->neighbour_count == count &&
            (count == 0 ||
             memcmp(known->neighbours, outline->found, count * sizeof(size_t)) == 0)) {
            return HBEM_OK;
        }
    }
    *index = outline->count;
    Site *sites = grow(context, outline->sites, &outline->capacity, *index + 1, sizeof *sites);
    if (!sites) {
        return HBEM_OUT_OF_MEMORY;
    }
    outline->sites = sites;
    size_t *numbers =
        pool_allocate(context, &outline->pool, count + shape->child_count, sizeof *numbers);
    if (!numbers) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        numbers[i] = outline->found[i];
    }
    Site *site = &sites[outline->count++];
    *site = (Site){shape, count, numbers, numbers + count, true};
    site->is_exposed = is_exposed(outline, site);
    return HBEM_OK;
}

Status outline_start(Context *context, const Shape *shape, Outline *outline) {
    *outline = (Outline){0};
    size_t whole = 0;
    return intern(context, outline, shape, &whole);
}

void outline_free(Outline *outline) {
    pair_table_free(&outline->neighbours);
    free(outline->sites);
    free(outline->found);
    pool_free(&outline->pool);
    *outline = (Outline){0};
}

Status outline_child(Context *context, Outline *outline, size_t site, size_t child,
                     size_t *child_site) {
    const Site parent = outline->sites[site];
    if (parent.children[child] == 0) {
        TRY(find_neighbours(context, outline, &parent, child));
        TRY(intern(context, outline, parent.shape->children[child], &parent.children[child]));
    }
    *child_site =
        outline->sites[parent.children[child]].is_exposed ? parent.children[child] : INTERIOR_SITE;
    return HBEM_OK;
}
