#include "solver/recursive/static_level.h"

#include <math.h>

#include "geometry/construction/mesh_builder.h"
#include "geometry/mesh.h"
#include "solver/equation.h"
#include "solver/recursive/merge.h"
#include "solver/recursive/tuning.h"

enum { MOST_LEAF_NODES = 512 };

/* A barycentre need not lie on the set, and may all but meet a node of a sibling. */
static bool nodes_keep_apart(const Shape *shape, const Cloud *nodes, double h) {
    const size_t count = shape->child_count * nodes->count;
    for (size_t i = 0; i < count; i++) {
        const Similarity *own = &shape->maps[i / nodes->count];
        double node[MAX_AMBIENT];
        double x[MAX_AMBIENT];
        cloud_get(nodes, i % nodes->count, node);
        similarity_apply(own, node, x);
        for (size_t j = 0; j < i - i % nodes->count; j++) {
            const Similarity *other = &shape->maps[j / nodes->count];
            double y[MAX_AMBIENT];
            cloud_get(nodes, j % nodes->count, node);
            similarity_apply(other, node, y);
            if (vector_distance(shape->n, x, y) <
                leaf_node_gap * h * fmax(own->ratio, other->ratio)) {
                return false;
            }
        }
    }
    return true;
}

static Status leaf_nodes(Context *context, Skeleton *leaf, double *h) {
    const Shape *shape = leaf->shape;
    for (int level = 0;; level++) {
        const MeshWidths widths = {.level = level};
        Mesh mesh;
        TRY(mesh_create(context, shape, &widths, &mesh));
        const Status status = piece_nodes(context, &leaf->pool, &mesh.pieces[0], &leaf->points);
        *h = mesh.pieces[0].h;
        mesh_free(&mesh);
        if (status != HBEM_OK || leaf->points.count * shape->child_count > MOST_LEAF_NODES ||
            nodes_keep_apart(shape, &leaf->points, *h)) {
            return status;
        }
    }
}

Status static_leaf(Context *context, const Shape *attractor, int ambient, Skeleton *leaf) {
    const Problem laplace = problem_create(attractor, ambient, 0);
    TRY(skeleton_init(context, attractor, ambient, &laplace.kernel, false, leaf));
    double h = 1;
    TRY(leaf_nodes(context, leaf, &h));
    leaf->is_element = true;
    TRY(equation_self_term(context, &laplace, attractor, 1, h * attractor->largest_ratio, GALERKIN,
                           &leaf->self_mean));
    const Cloud *nodes = &leaf->points;
    TRY(matrix_create(context, REAL, nodes->count, nodes->count, &leaf->response));
    for (size_t j = 0; j < nodes->count; j++) {
        for (size_t i = 0; i < nodes->count; i++) {
            *real_entry(&leaf->response, i, j) =
                nodes->weights[i] * nodes->weights[j] / creal(leaf->self_mean);
        }
    }
    return HBEM_OK;
}

static double sum_of(const Matrix *matrix) {
    long double sum = 0;
    for (size_t j = 0; j < matrix->columns; j++) {
        for (size_t i = 0; i < matrix->rows; i++) {
            sum += *real_entry(matrix, i, j);
        }
    }
    return (double)sum;
}

/* The potential at unit charge: 1 / capacitance. */
static double static_resistance(const Skeleton *skeleton) {
    return 1 / sum_of(&skeleton->response);
}

/* The centre of the equilibrium charge, and the trace of the polarisability about it. */
typedef struct {
    double centre[MAX_AMBIENT];
    double polarisability;
} Dipoles;

static Dipoles dipoles_of(const Skeleton *skeleton) {
    const Cloud *points = &skeleton->points;
    const double resistance = static_resistance(skeleton);
    Dipoles dipoles = {0};
    for (int a = 0; a < points->n; a++) {
        const double *x = points->coordinates + (size_t)a * points->stride;
        long double moment = 0;
        long double energy = 0;
        for (size_t j = 0; j < points->count; j++) {
            for (size_t i = 0; i < points->count; i++) {
                moment += x[i] * *real_entry(&skeleton->response, i, j);
                energy += x[i] * *real_entry(&skeleton->response, i, j) * x[j];
            }
        }
        dipoles.centre[a] = (double)moment * resistance;
        dipoles.polarisability += (double)(energy - moment * moment * resistance);
    }
    return dipoles;
}

/* The resistance alone may be blind to an error that shifts the charge. So the dipoles count too,
 * by their energy with a unit charge a diameter away. */
double static_change(const Skeleton *before, const Skeleton *after) {
    const Dipoles old = dipoles_of(before);
    const Dipoles now = dipoles_of(after);
    const double resistance = static_resistance(after);
    const double gradient = 1 / (after->ambient == 2 ? 2 * M_PI : 4 * M_PI);
    const double shift = vector_distance(after->shape->n, old.centre, now.centre);
    const double dipole_energy =
        gradient * fmax(shift, gradient * fabs(now.polarisability - old.polarisability));
    return fmax(fabs(resistance - static_resistance(before)), dipole_energy) /
           (after->ambient == 2 ? gradient : fabs(resistance));
}

/* Newton's step for R_parent(R_child) = R_child. The slope is the sum of the squares of the
 * children's parts of the charge, each over ratio^(D-2). */
static double drift_correction(const Skeleton *skeleton, const Matrix *charges) {
    const Shape *shape = skeleton->shape;
    const size_t rank = skeleton->children[0]->points.count;
    const double total = sum_of(charges);
    double slope = 0;
    double scales = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        const Matrix own = matrix_block(charges, m * rank, 0, rank, 1);
        const double scale = charge_scale(skeleton->ambient, shape->maps[m].ratio);
        slope += pow(sum_of(&own) / total, 2) / scale;
        scales += scale;
    }
    /* Far from the fixed point the slope may reach 1; its least possible value is 1 / scales. */
    const double gap = fmax(1 - slope, least_newton_gap * (1 - 1 / scales));
    return (1 / total - static_resistance(skeleton->children[0])) / gap;
}

static Status correct_drift(Context *context, Merge *merge, Matrix *work, Skeleton *skeleton) {
    TRY(merge_create(context, skeleton, REAL, merge));
    TRY(matrix_create(context, REAL, merge->points.count, 2, work));
    const Matrix ones = matrix_block(work, 0, 0, work->rows, 1);
    const Matrix charges = matrix_block(work, 0, 1, work->rows, 1);
    for (size_t i = 0; i < ones.rows; i++) {
        ones.data[i] = 1;
    }
    merge_respond(merge, &ones, &charges);
    TRY(factor_solve(context, &merge->factor, &charges));
    const double correction = drift_correction(skeleton, &charges);
    for (size_t m = 0; m < skeleton->shape->child_count; m++) {
        skeleton->constants[m] +=
            correction / charge_scale(skeleton->ambient, skeleton->shape->maps[m].ratio);
    }
    return HBEM_OK;
}

Status static_merge(Context *context, Skeleton *skeleton) {
    skeleton_set_constants(skeleton);
    Merge merge = {0};
    Matrix work = {0};
    const Status status = correct_drift(context, &merge, &work, skeleton);
    merge_free(&merge);
    matrix_free(&work);
    TRY(status);
    return skeleton_merge(context, skeleton);
}
