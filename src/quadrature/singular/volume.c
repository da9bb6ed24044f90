/* As t -> n, (n - t) times the energy of |x - y|^-t tends to |S^(n-1)| / volume. The energy is
 * B / (1 - sum ratio^(2n - t)), where B, from the pairs of different children, stays finite. So
 *
 *     volume = |S^(n-1)| sum ratio^n log(1 / ratio) / B(n). */
#include "quadrature/singular/volume.h"

#include <math.h>

#include "quadrature/singular/close_means.h"

/* The rules' model of errors is cautious: asking for this leaves only rounding. */
static const double cubature_tolerance = 1e-13;

static double sphere_area(int n) {
    return 2 * pow(M_PI, n / 2.0) / tgamma(n / 2.0);
}

static Status with_hausdorff_measure(Context *context, Pool *pool, const Shape **shape) {
    const Shape *given = *shape;
    double *weights = pool_allocate(context, pool, given->child_count, sizeof *weights);
    if (!weights) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < given->child_count; m++) {
        weights[m] = pow(given->maps[m].ratio, given->n);
    }
    return shape_with_weights(context, pool, given, given->child_count, weights, shape);
}

typedef struct {
    Pool pool;
    ClassGraph graph; /* sorts the pairs of children into classes */
    CloseMeans means;
    Symmetries symmetries;
} Workspace;

/* B(n), with its absolute error. */
static Status mutual_energy(Context *context, Workspace *work, const Shape *shape, double *energy,
                            double *error) {
    const Pair whole = diagonal_pair(shape, shape);
    ClassLink root;
    TRY(class_graph_add_root(context, &work->graph, &whole, &root));
    TRY(class_graph_split(context, &work->graph, root.target));
    const ClassGraph *graph = &work->graph;
    SizedPair *pairs = pool_allocate(context, &work->pool, graph->link_count, sizeof *pairs);
    double *weights = pool_allocate(context, &work->pool, graph->link_count, sizeof *weights);
    Mean *means = pool_allocate(context, &work->pool, graph->link_count, sizeof *means);
    if (!pairs || !weights || !means) {
        return HBEM_OUT_OF_MEMORY;
    }
    size_t count = 0;
    for (const ClassLink *link = graph->links; link < graph->links + graph->link_count; link++) {
        if (link->target != root.target) {
            weights[count] = link->weight;
            pairs[count++] = (SizedPair){class_graph_pair(graph, link->target), link->scale};
        }
    }
    TRY(close_means_compute(context, &work->means, count, pairs, means));
    long double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += weights[i] * creal(means[i].value);
        *error += weights[i] * (means[i].error + means[i].rounding);
    }
    *energy = (double)sum;
    return HBEM_OK;
}

static Status find_volume(Context *context, Workspace *work, const Shape *shape, double *volume,
                          double *error) {
    if (!shape->is_hausdorff) {
        TRY(with_hausdorff_measure(context, &work->pool, &shape));
    }
    if (shape->n <= MAX_AMBIENT) {
        TRY(symmetries_find(context, &work->pool, shape, &work->symmetries));
        work->graph.symmetries = work->means.symmetries = &work->symmetries;
    }
    double energy = 0;
    double energy_error = 0;
    TRY(mutual_energy(context, work, shape, &energy, &energy_error));
    double slope = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        slope -= shape->weights[m] * log(shape->maps[m].ratio);
    }
    *volume = sphere_area(shape->n) * slope / energy;
    *error = energy_error / energy;
    return HBEM_OK;
}

Status attractor_volume(Context *context, const Shape *attractor, double *volume, double *error) {
    double relative_error = 0;
    Status status = HBEM_OK;
    *volume = 0;
    if (attractor->dimension == attractor->n) {
        const Kernel kernel = kernel_power(attractor->n);
        Workspace work = {.graph = {.class_limit = SIZE_MAX, .work_limit = INFINITY},
                          .means = close_means_start(&kernel, cubature_tolerance)};
        status = find_volume(context, &work, attractor, volume, &relative_error);
        close_means_free(&work.means);
        class_graph_free(&work.graph);
        pool_free(&work.pool);
    }
    if (error) {
        *error = relative_error;
    }
    return status;
}
