#include "quadrature/barycentre/barycentre.h"

#include <string.h>

#include "quadrature/barycentre/node_block.h"
#include "quadrature/ordered_sum.h"

typedef struct {
    const Integrand *integrand;
    NodeRange x, y;
} Task;

/* A block of nodes as the integrand takes them: one point after another. */
typedef struct {
    NodeBlock storage;
    Cloud cloud;
    double points[BLOCK_NODES * MAX_DIMENSION];
} Nodes;

static void make_nodes(const NodeRange *range, size_t index, Nodes *nodes) {
    const Shape *shape = range->piece->shape;
    Similarity identity;
    similarity_identity(shape->n, &identity);
    nodes->cloud = node_block_fill(&nodes->storage, range, index, &identity);
    /* Mapping each node out last rounds it only once, however far off the screen lies. */
    for (size_t i = 0; i < nodes->cloud.count; i++) {
        double node[MAX_DIMENSION];
        cloud_get(&nodes->cloud, i, node);
        similarity_apply(&shape->to_world, node, nodes->points + i * (size_t)shape->n);
    }
}

static Status weighted_sum(Context *context, const Integrand *integrand, const Cloud *weighted,
                           const double *x, const double *y, double complex *value) {
    hbem_complex values[BLOCK_NODES];
    TRY(integrand_values(context, integrand, weighted->count, x, y, values));
    Compensated sum = {0};
    for (size_t i = 0; i < weighted->count; i++) {
        compensated_add(&sum, weighted->weights[i] * (values[i].re + values[i].im * I));
    }
    *value = compensated_value(&sum);
    return HBEM_OK;
}

static Status single_term(Context *context, const void *user, size_t index, double complex *value) {
    const Task *task = user;
    Nodes x;
    make_nodes(&task->x, index, &x);
    return weighted_sum(context, task->integrand, &x.cloud, x.points, NULL, value);
}

static Status double_term(Context *context, const void *user, size_t index, double complex *value) {
    const Task *task = user;
    const size_t across = block_count(task->y.count);
    Nodes x;
    Nodes y;
    make_nodes(&task->x, index / across, &x);
    make_nodes(&task->y, index % across, &y);
    const size_t n = (size_t)x.cloud.n;
    Compensated sum = {0};
    for (size_t i = 0; i < x.cloud.count; i++) {
        double repeated[BLOCK_NODES * MAX_DIMENSION];
        for (size_t j = 0; j < y.cloud.count; j++) {
            memcpy(repeated + j * n, x.points + i * n, n * sizeof *repeated);
        }
        double complex row = 0;
        TRY(weighted_sum(context, task->integrand, &y.cloud, repeated, y.points, &row));
        compensated_add(&sum, x.cloud.weights[i] * row);
    }
    *value = compensated_value(&sum);
    return HBEM_OK;
}

Status barycentre_integral(Context *context, const Mesh *x_mesh, const Mesh *y_mesh,
                           const Integrand *integrand, double complex *value) {
    const double work = x_mesh->pieces->nodes * (y_mesh ? y_mesh->pieces->nodes : 1);
    TRY(check_work(context, work, MOST_NODES, COARSER_MESH));
    Task task = {.integrand = integrand, .x = all_nodes(x_mesh->pieces)};
    Terms terms = {single_term, &task, block_count(task.x.count), work};
    if (y_mesh) {
        task.y = all_nodes(y_mesh->pieces);
        terms.term = double_term;
        terms.count *= block_count(task.y.count);
    }
    return ordered_sum(context, &terms, 0, terms.count, value);
}
