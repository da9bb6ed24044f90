#include "solver/multiscale/top_mesh.h"

#include <stdlib.h>

#include "field/charge_tree.h"

static Status make_room(Context *context, TopMesh *mesh, size_t extra) {
    TopNode *nodes =
        grow(context, mesh->nodes, &mesh->capacity, mesh->count + extra, sizeof *nodes);
    mesh->nodes = nodes ? nodes : mesh->nodes;
    return nodes ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

Status top_mesh_start(Context *context, const TypeTable *types, TopMesh *mesh) {
    mesh->count = 0;
    TRY(make_room(context, mesh, 1));
    mesh->count = mesh->element_count = 1;
    mesh->nodes[0] = (TopNode){.type = types->types[0]};
    types_placement(types, DIAGONAL_CLASS, &mesh->nodes[0].placement);
    return HBEM_OK;
}

void top_mesh_free(TopMesh *mesh) {
    free(mesh->nodes);
    *mesh = (TopMesh){0};
}

ChildImage turned_child(const PieceType *type, size_t turn, size_t m) {
    const Member *member = &type->children.items[m];
    const Symmetries *own = &member->type->form->group;
    ChildImage image = type->form->group.images[turn * type->children.count + m];
    image.turn = own->products[image.turn * own->count + member->turn];
    return image;
}

Status top_mesh_split(Context *context, TypeTable *types, TopMesh *mesh, size_t node) {
    PieceType *type = mesh->nodes[node].type;
    TRY(type_children(context, types, type));
    TRY(make_room(context, mesh, type->children.count));
    TopNode *parent = &mesh->nodes[node];
    parent->first_child = mesh->count;
    for (size_t m = 0; m < type->children.count; m++) {
        TopNode *child = &mesh->nodes[mesh->count++];
        *child = (TopNode){.type = type->children.items[m].type,
                           .turn = turned_child(type, parent->turn, m).turn};
        Placement own;
        types_placement(types, type->children.items[m].placement, &own);
        placement_compose(&parent->placement, &own, &child->placement);
    }
    mesh->element_count += type->children.count - 1;
    return HBEM_OK;
}

/* A NULL point is close to everything. */
static bool wants_split(const TopNode *node, const Location *point, double size) {
    const Similarity *map = &node->placement.map;
    if (map->ratio <= size || !point) {
        return map->ratio > size;
    }
    const Location local = location_within(map, point);
    return location_radius(map->n, &local) < REACH * node->type->form->shape->radius;
}

static Status refine_node(Context *context, TypeTable *types, const Location *point, double size,
                          size_t limit, TopMesh *mesh, size_t node) {
    if (mesh->element_count > limit || !wants_split(&mesh->nodes[node], point, size)) {
        return HBEM_OK;
    }
    if (mesh->nodes[node].first_child == 0) {
        TRY(top_mesh_split(context, types, mesh, node));
    }
    for (size_t m = 0; m < mesh->nodes[node].type->children.count; m++) {
        TRY(refine_node(context, types, point, size, limit, mesh,
                        mesh->nodes[node].first_child + m));
    }
    return HBEM_OK;
}

Status top_mesh_refine(Context *context, TypeTable *types, double size, size_t limit,
                       TopMesh *mesh) {
    return refine_node(context, types, NULL, size, limit, mesh, 0);
}

Status top_mesh_refine_near(Context *context, TypeTable *types, const Location *point, double size,
                            size_t limit, TopMesh *mesh) {
    return refine_node(context, types, point, size, limit, mesh, 0);
}

static bool node_resolves(const TopMesh *mesh, const TopNode *node, const Location *point,
                          double size) {
    if (!wants_split(node, point, size)) {
        return true;
    }
    bool resolves = node->first_child != 0;
    for (size_t m = 0; resolves && m < node->type->children.count; m++) {
        resolves = node_resolves(mesh, &mesh->nodes[node->first_child + m], point, size);
    }
    return resolves;
}

bool top_mesh_resolves(const TopMesh *mesh, const Location *point, double size) {
    return node_resolves(mesh, mesh->nodes, point, size);
}

static size_t number_node(const TopMesh *mesh, TopNode *node, size_t first) {
    node->first_element = first;
    node->element_count = node->first_child == 0;
    for (size_t m = 0; node->first_child != 0 && m < node->type->children.count; m++) {
        node->element_count +=
            number_node(mesh, &mesh->nodes[node->first_child + m], first + node->element_count);
    }
    return node->element_count;
}

void top_mesh_number(const TopMesh *mesh) {
    number_node(mesh, mesh->nodes, 0);
}
