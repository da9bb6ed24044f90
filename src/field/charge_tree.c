#include "field/charge_tree.h"

#include <math.h>
#include <stdlib.h>

Status branch_open(Context *context, const ChargeTree *tree, const Branch *branch,
                   Branch **children) {
    const Shape *shape = branch->shape;
    Branch *opened = allocate(context, shape->child_count, sizeof *opened);
    *children = opened;
    if (!opened) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < shape->child_count; m++) {
        opened[m].shape = shape->children[m];
        similarity_compose(&branch->map, &shape->maps[m], &opened[m].map);
    }
    return tree->open(context, tree, branch, opened);
}

void branch_close(const Branch *branch, Branch *children) {
    for (size_t m = 0; children && m < branch->shape->child_count; m++) {
        matrix_free(&children[m].charges);
        matrix_free(&children[m].incoming);
    }
    free(children);
}

double ball_distance(int ambient, double shell, double distance) {
    const double radius = shell * (ambient == 2 ? exp(1.0 / 4) : 6.0 / 5);
    const double depth = (1 - pow(distance / radius, 2)) / 2;
    if (depth <= 0) {
        return distance;
    }
    return ambient == 2 ? radius * exp(-depth) : radius / (1 + depth);
}

double complex branch_total_charge(const Branch *branch, size_t wave) {
    double complex total = 0;
    for (size_t i = 0; i < branch->charges.rows; i++) {
        total += *complex_entry(&branch->charges, i, wave);
    }
    return total;
}

static void note_weight(void *user, size_t index, const Piece *element, const Similarity *map,
                        double weight) {
    (void)element;
    (void)map;
    *complex_entry(user, index, 0) = weight;
}

static void share_by_measure(const ChargeTree *tree, const Branch *branch, const Piece *piece,
                             Matrix *charges) {
    piece_walk(piece, 0, charges->rows, note_weight, charges);
    for (size_t wave = tree->wave_count; wave-- > 0;) {
        const double complex total = branch_total_charge(branch, wave) *
                                     charge_scale(tree->problem->ambient, branch->map.ratio);
        for (size_t e = 0; e < charges->rows; e++) {
            *complex_entry(charges, e, wave) = total * *real_entry(charges, e, 0);
        }
    }
}

static Status gather(Context *context, const ChargeTree *tree, const Branch *branch,
                     const Piece *piece, size_t first, const Matrix *charges) {
    if (piece->is_element || branch->is_element) {
        Matrix own = matrix_block(charges, first, 0, (size_t)piece->elements, charges->columns);
        share_by_measure(tree, branch, piece, &own);
        return HBEM_OK;
    }
    TRY(report_progress(context, "charges", (double)first / (double)charges->rows));
    Branch *children = NULL;
    Status status = branch_open(context, tree, branch, &children);
    for (size_t m = 0; status == HBEM_OK && m < piece->shape->child_count; m++) {
        status = gather(context, tree, &children[m], piece->children[m], first, charges);
        first += (size_t)piece->children[m]->elements;
    }
    branch_close(branch, children);
    return status;
}

Status tree_mesh_charges(Context *context, const ChargeTree *tree, const Mesh *mesh,
                         const Matrix *charges) {
    return gather(context, tree, &tree->root, &mesh->pieces[0], 0, charges);
}
