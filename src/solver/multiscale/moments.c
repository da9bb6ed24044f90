#include "solver/multiscale/moments.h"

#include <math.h>

#include "solver/equation.h"

typedef struct {
    Matrix seen, rows, charges;
    Pool pool;
} Scratch;

static Status add_child(Context *context, const Hierarchy *hierarchy, const Kind *kind, size_t m,
                        size_t first_row, Scratch *scratch) {
    const Viewpoint *view = &kind->level->skeletons[FINE][0]->view;
    const Moments *own = &kind->members[m]->moments[FINE][0];
    Placement placement;
    types_placement(hierarchy->types, kind->type->children.items[m].placement, &placement);
    Cloud placed;
    TRY(cloud_create(context, &scratch->pool, own->points->n, own->points->count, &placed));
    cloud_place(own->points, &placement.map, 1, &placed, 0);
    matrix_free(&scratch->rows);
    matrix_free(&scratch->charges);
    TRY(matrix_create(context, REAL, scratch->seen.rows, placed.count, &scratch->rows));
    TRY(matrix_create(context, REAL, placed.count, kind->width, &scratch->charges));
    TRY(viewpoint_see(context, view, &placed, &scratch->rows));
    const Matrix basis =
        matrix_block(&kind->basis, first_row, 0, own->charges.columns, kind->width);
    matrix_multiply(1, &own->charges, AS_IS, &basis, AS_IS, 0, &scratch->charges);
    matrix_multiply(1, &scratch->rows, AS_IS, &scratch->charges, AS_IS, 1, &scratch->seen);
    return HBEM_OK;
}

static Status gather_children(Context *context, const Hierarchy *hierarchy, const Kind *kind,
                              Scratch *scratch, const Matrix *charges) {
    const FarSkeleton *skeleton = kind->level->skeletons[FINE][0];
    TRY(matrix_create(context, REAL, skeleton->q.rows, kind->width, &scratch->seen));
    for (size_t m = 0, row = 0; m < kind->type->children.count; m++) {
        TRY(add_child(context, hierarchy, kind, m, row, scratch));
        row += kind->members[m]->width;
    }
    far_skeleton_fit(skeleton, &scratch->seen, charges);
    return HBEM_OK;
}

double moments_scratch_bytes(const Kind *kind) {
    size_t points = 0;
    for (size_t m = 0; kind->members && m < kind->type->children.count; m++) {
        const size_t own = kind->members[m]->moments[FINE][0].points->count;
        points = own > points ? own : points;
    }
    const size_t rows = kind->level->skeletons[FINE][0]->q.rows;
    return (double)(sizeof(double) * (rows * points + (rows + points) * kind->width));
}

/* The charge that has the norm 1: its energy on its shell, or in a medium its mass. */
static double leaf_charge(const Problem *problem, const Level *level) {
    if (level->mass != 0) {
        return 1 / sqrt(cabs(equation_mass(problem, level->form->shape, level->size)));
    }
    return sqrt(problem->ambient == 2 ? 2 * M_PI / log(2 / level->shell)
                                      : 4 * M_PI * level->shell * level->size);
}

Status moments_compute(Context *context, const Hierarchy *hierarchy, Kind *kind) {
    Moments *whole = &kind->moments[FINE][0];
    TRY(matrix_create(context, REAL, whole->points->count, kind->width, &whole->charges));
    if (kind->members) {
        Scratch scratch = {0};
        const Status status = gather_children(context, hierarchy, kind, &scratch, &whole->charges);
        matrix_free(&scratch.seen);
        matrix_free(&scratch.rows);
        matrix_free(&scratch.charges);
        pool_free(&scratch.pool);
        TRY(status);
    } else if (!kind->is_covered) {
        *whole->charges.data = leaf_charge(hierarchy->problem, kind->level);
    }
    kind->totals = allocate(context, kind->width, sizeof *kind->totals);
    if (!kind->totals) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < whole->charges.rows * kind->width; i++) {
        kind->totals[i / whole->charges.rows] += whole->charges.data[i];
    }
    TRY(matrix_clone(context, &whole->charges, TRANSPOSED, REAL, &whole->transposed));
    for (size_t i = 1; i < (size_t)PRECISION_COUNT * REACH_COUNT; i++) {
        Moments *moments = &kind->moments[i / REACH_COUNT][i % REACH_COUNT];
        const FarSkeleton *skeleton = kind->level->skeletons[i / REACH_COUNT][i % REACH_COUNT];
        if (!moments->points) {
            continue;
        }
        TRY(matrix_create(context, REAL, moments->points->count, kind->width, &moments->charges));
        if (skeleton->source) {
            matrix_multiply(1, &skeleton->reduction, AS_IS, &whole->charges, AS_IS, 0,
                            &moments->charges);
        } else {
            matrix_copy(&whole->charges, AS_IS, &moments->charges);
        }
        TRY(matrix_clone(context, &moments->charges, TRANSPOSED, REAL, &moments->transposed));
    }
    return HBEM_OK;
}
