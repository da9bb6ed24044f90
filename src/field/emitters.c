#include "field/emitters.h"

#include <omp.h>

#include "field/wave.h"

/* Fewer means than this are not worth waking threads for. */
enum { SHARED_MEANS = 10000 };

/* `patterns` has room for all nodes. */
static void fill_means(const Problem *problem, const Emitters *emitters, const double *direction,
                       double complex *patterns, double complex *means) {
    double wavevector[MAX_AMBIENT] = {0};
    const double complex phase = plane_wave_in_frame(problem, direction, wavevector);
    patterns[0] = phase;
    if (emitters->groups) {
        kernel_phases(&problem->kernel, wavevector, &emitters->nodes, patterns);
    }
    for (size_t group = 0; group < emitters->group_count; group++) {
        double complex sum = 0;
        for (size_t i = emitters->first_nodes[group]; i < emitters->first_nodes[group + 1]; i++) {
            sum += emitters->nodes.weights[i] * patterns[i];
        }
        patterns[group] = complex_product(phase, sum);
    }
    kernel_phases(&problem->kernel, wavevector, &emitters->centres, means);
    for (size_t e = 0; e < emitters->centres.count; e++) {
        means[e] = complex_product(means[e], patterns[emitters->groups ? emitters->groups[e] : 0]);
    }
}

Status emitters_plane_means(Context *context, const Problem *problem, const Emitters *emitters,
                            const double *directions, double sign, const Matrix *means) {
    const size_t ambient = (size_t)problem->ambient;
    Matrix patterns;
    TRY(matrix_create(context, COMPLEX, emitters->nodes.count + CLOUD_PADDING,
                      (size_t)omp_get_max_threads(), &patterns));
#pragma omp parallel for if (means->rows * means->columns > SHARED_MEANS)
    for (size_t j = 0; j < means->columns; j++) {
        double direction[MAX_AMBIENT] = {0};
        for (size_t a = 0; a < ambient; a++) {
            direction[a] = sign * directions[j * ambient + a];
        }
        fill_means(problem, emitters, direction,
                   complex_entry(&patterns, 0, (size_t)omp_get_thread_num()),
                   complex_entry(means, 0, j));
    }
    matrix_free(&patterns);
    return HBEM_OK;
}

size_t emitters_node_count(const Emitters *emitters) {
    size_t count = 0;
    for (size_t e = 0; e < emitters->centres.count; e++) {
        count += emitter_node_count(emitters, e);
    }
    return count;
}

Status emitters_all_nodes(Context *context, Pool *pool, const Emitters *emitters, Cloud *nodes) {
    const Cloud *centres = &emitters->centres;
    TRY(cloud_create(context, pool, centres->n, emitters_node_count(emitters), nodes));
    Similarity to_centre;
    similarity_identity(centres->n, &to_centre);
    size_t next = 0;
    for (size_t e = 0; e < centres->count; e++) {
        cloud_get(centres, e, to_centre.shift);
        if (emitters->groups) {
            const Cloud own =
                cloud_range(&emitters->nodes, emitters->first_nodes[emitters->groups[e]],
                            emitter_node_count(emitters, e));
            cloud_place(&own, &to_centre, 1, nodes, next);
        } else {
            cloud_set(nodes, next, to_centre.shift);
            nodes->weights[next] = 1;
        }
        next += emitter_node_count(emitters, e);
    }
    return HBEM_OK;
}
