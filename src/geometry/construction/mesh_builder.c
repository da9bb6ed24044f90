#include "geometry/construction/mesh_builder.h"

#include <math.h>
#include <stdlib.h>

#include "core/heap.h"
#include "core/terms.h"
#include "geometry/pairs/outline.h"

/* Walks over a mesh recurse, so its depth is bounded as well as its variety. */
enum { MAX_LINKS = 1 << 22, MAX_DEPTH = 2000 };

/* Kinds of piece are merged well within the allowance, so that those merged split alike. */
static const double merging_fraction = 0.1;
static const double smallest_size = 1e-290;

typedef struct {
    Piece piece;
    size_t first_link;
    int depth;
    size_t site; /* on the outline of a graded mesh; else INTERIOR_SITE */
} Draft;

/* From a kind of piece to one of its children. */
typedef struct {
    size_t parent, child;
} Link;

typedef struct {
    const MeshWidths *widths;
    Draft *drafts;
    size_t count, capacity;
    Link *links;
    size_t link_count, link_capacity;
    Heap open; /* links by the size of their child */
    Outline outline;
} Builder;

static bool nearly_equal(double a, double b) {
    return fabs(a - b) <= fmin(size_slack(a), merging_fraction * MESH_ALLOWANCE) * a;
}

static bool is_split(const Piece *piece, double width) {
    return piece->shape->is_union || piece->size > width * (1 + MESH_ALLOWANCE);
}

static void set_widths(const MeshWidths *widths, Piece *piece) {
    const double ratio = piece->shape->largest_ratio;
    piece->h = (widths->h > 0 ? widths->h : piece->size) * pow(ratio, widths->level);
    piece->h_quad = widths->h_quad > 0 ? fmin(widths->h_quad, piece->h)
                                       : piece->h * pow(ratio, widths->quad_level);
}

static Status too_fine(Context *context, const char *limit) {
    return FAIL(context, HBEM_INVALID_INPUT,
                "the mesh is too fine: %s; use a larger %s or a lower %s", limit,
                term(context, TERM_H), term(context, TERM_LEVEL));
}

static Status add_draft(Context *context, Builder *builder, const Piece *piece, int depth,
                        size_t site) {
    const size_t children = is_split(piece, piece->h_quad) ? piece->shape->child_count : 0;
    if (depth > MAX_DEPTH || piece->size < smallest_size) {
        return too_fine(context, "the limits are 2000 levels and pieces of 1e-290 diameters");
    }
    if (builder->link_count + children > MAX_LINKS) {
        return too_fine(context, "its pieces have too many different sizes");
    }
    Draft *drafts =
        grow(context, builder->drafts, &builder->capacity, builder->count + 1, sizeof *drafts);
    if (!drafts) {
        return HBEM_OUT_OF_MEMORY;
    }
    builder->drafts = drafts;
    Link *links = grow(context, builder->links, &builder->link_capacity,
                       builder->link_count + children, sizeof *links);
    if (!links) {
        return HBEM_OUT_OF_MEMORY;
    }
    builder->links = links;
    drafts[builder->count] = (Draft){*piece, builder->link_count, depth, site};
    for (size_t m = 0; m < children; m++) {
        links[builder->link_count] = (Link){builder->count, 0};
        TRY(heap_push(context, &builder->open, piece->size * piece->shape->maps[m].ratio,
                      builder->link_count++));
    }
    builder->count++;
    return HBEM_OK;
}

static Status grade(Context *context, Builder *builder, const Draft *parent, size_t m, Piece *child,
                    size_t *site) {
    *site = INTERIOR_SITE;
    if (parent->site == INTERIOR_SITE || !is_split(child, child->h) ||
        child->shape->dimension < child->shape->n) {
        return HBEM_OK;
    }
    TRY(outline_child(context, &builder->outline, parent->site, m, site));
    if (*site == INTERIOR_SITE) {
        child->h = child->h_quad = fmax(child->h, builder->widths->h_interior);
    }
    return HBEM_OK;
}

/* Links are closed by falling size, so an equal kind of piece is among the latest. */
static Status close_link(Context *context, Builder *builder, size_t link, double size) {
    const size_t parent_index = builder->links[link].parent;
    const Draft *parent = &builder->drafts[parent_index];
    Piece child = parent->piece;
    child.shape = parent->piece.shape->children[link - parent->first_link];
    child.size = size;
    if (parent->piece.shape->is_union) {
        set_widths(builder->widths, &child);
    }
    size_t site = 0;
    TRY(grade(context, builder, parent, link - parent->first_link, &child, &site));
    for (size_t i = builder->count - 1;
         i > parent_index && nearly_equal(builder->drafts[i].piece.size, size); i--) {
        const Piece *known = &builder->drafts[i].piece;
        if (builder->drafts[i].site == site && known->shape == child.shape &&
            nearly_equal(known->h, child.h) && nearly_equal(known->h_quad, child.h_quad)) {
            builder->links[link].child = i;
            return HBEM_OK;
        }
    }
    builder->links[link].child = builder->count;
    return add_draft(context, builder, &child, parent->depth + 1, site);
}

static void count_contents(Piece *piece) {
    piece->is_element = !is_split(piece, piece->h);
    piece->nodes = piece->children ? 0 : 1;
    piece->elements = piece->is_element ? 1 : 0;
    for (size_t m = 0; piece->children && m < piece->shape->child_count; m++) {
        piece->nodes += piece->children[m]->nodes;
        piece->elements += piece->is_element ? 0 : piece->children[m]->elements;
    }
}

static Status build(Context *context, Builder *builder, const Shape *shape, Mesh *mesh) {
    Piece whole = {.shape = shape, .size = 1};
    set_widths(builder->widths, &whole);
    const bool is_graded = builder->widths->h_interior > 0;
    if (is_graded) {
        TRY(outline_start(context, shape, &builder->outline));
    }
    TRY(add_draft(context, builder, &whole, 0, is_graded ? 0 : INTERIOR_SITE));
    while (builder->open.count > 0) {
        const HeapItem next = heap_pop(&builder->open);
        TRY(close_link(context, builder, next.index, next.priority));
    }
    mesh->pieces = pool_allocate(context, &mesh->pool, builder->count, sizeof *mesh->pieces);
    const Piece **children =
        pool_allocate(context, &mesh->pool, builder->link_count, sizeof(const Piece *));
    if (!mesh->pieces || !children) {
        return HBEM_OUT_OF_MEMORY;
    }
    mesh->count = builder->count;
    for (size_t link = 0; link < builder->link_count; link++) {
        children[link] = &mesh->pieces[builder->links[link].child];
    }
    for (size_t i = mesh->count; i-- > 0;) {
        Piece *piece = &mesh->pieces[i];
        *piece = builder->drafts[i].piece;
        piece->index = i;
        piece->children =
            is_split(piece, piece->h_quad) ? children + builder->drafts[i].first_link : NULL;
        count_contents(piece);
    }
    mesh->pieces[0].is_in_mesh = true;
    for (size_t link = 0; link < builder->link_count; link++) {
        const Link *joined = &builder->links[link];
        mesh->pieces[joined->child].is_in_mesh |= !mesh->pieces[joined->parent].is_element;
    }
    return isfinite(mesh->pieces[0].nodes) ? HBEM_OK
                                           : too_fine(context, "it has over 1e308 pieces");
}

Status mesh_create(Context *context, const Shape *shape, const MeshWidths *widths, Mesh *mesh) {
    *mesh = (Mesh){0};
    Builder builder = {.widths = widths};
    const Status status = build(context, &builder, shape, mesh);
    free(builder.drafts);
    free(builder.links);
    heap_free(&builder.open);
    outline_free(&builder.outline);
    if (status != HBEM_OK) {
        mesh_free(mesh);
    }
    return status;
}
