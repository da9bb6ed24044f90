#include "geometry/mesh.h"

/* Beyond any memory, and well within a size_t. */
static const double most_nodes = 1e12;

void mesh_free(Mesh *mesh) {
    pool_free(&mesh->pool);
    *mesh = (Mesh){0};
}

double mesh_largest_element(const Mesh *mesh) {
    const Piece *piece = mesh->pieces;
    while (!piece->is_element) {
        piece++;
    }
    return piece->size;
}

static size_t add_nodes(const Piece *piece, const Similarity *map, double weight,
                        const Cloud *nodes, size_t next) {
    const Shape *shape = piece->shape;
    if (!piece->children) {
        double node[MAX_DIMENSION] = {0};
        similarity_apply(map, shape->barycentre, node);
        cloud_set(nodes, next, node);
        nodes->weights[next] = weight;
        return next + 1;
    }
    for (size_t m = 0; m < shape->child_count; m++) {
        Similarity child;
        similarity_compose(map, &shape->maps[m], &child);
        next = add_nodes(piece->children[m], &child, weight * shape->weights[m], nodes, next);
    }
    return next;
}

Status piece_nodes(Context *context, Pool *pool, const Piece *piece, Cloud *nodes) {
    if (piece->nodes > most_nodes) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "%.3g quadrature nodes do not fit in memory",
                    piece->nodes);
    }
    TRY(cloud_create(context, pool, piece->shape->n, (size_t)piece->nodes, nodes));
    Similarity identity;
    similarity_identity(piece->shape->n, &identity);
    add_nodes(piece, &identity, 1, nodes, 0);
    return HBEM_OK;
}

typedef struct {
    double first, end;
    ElementVisitor visit;
    void *user;
} Walk;

static void walk_from(const Walk *walk, const Piece *piece, const Similarity *map, double weight,
                      double index) {
    if (piece->is_element) {
        walk->visit(walk->user, (size_t)index, piece, map, weight);
        return;
    }
    const Shape *shape = piece->shape;
    for (size_t m = 0; m < shape->child_count && index < walk->end; m++) {
        const double end = index + piece->children[m]->elements;
        if (end > walk->first) {
            Similarity child;
            similarity_compose(map, &shape->maps[m], &child);
            walk_from(walk, piece->children[m], &child, weight * shape->weights[m], index);
        }
        index = end;
    }
}

void piece_walk(const Piece *piece, size_t first, size_t count, ElementVisitor visit, void *user) {
    const Walk walk = {(double)first, (double)first + (double)count, visit, user};
    Similarity identity;
    similarity_identity(piece->shape->n, &identity);
    if (count > 0 && walk.first < piece->elements) {
        walk_from(&walk, piece, &identity, 1, 0);
    }
}
