/* Times `hbem integrate vicsek --helmholtz 2 --level 7` against a plain threaded loop over all
 * N^2 pairs of nodes, with the same vector kernels. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "api/handles.h"
#include "geometry/construction/mesh_builder.h"
#include "kernel/kernel.h"

enum { LEVEL = 7, MAPS = 5, TILE = 625 };
static const double wavenumber = 2;

/* The rule with singularity subtraction, in the screen's own frame, with ratios 1/3 and weights
 * 1/5. */
static double complex plain_mean(const Cloud *nodes, double k) {
    const Kernel singular = kernel_green(3, 0);
    const Kernel rest = kernel_remainder(3, k);
    const double divisor = 1 - 3.0 / (double)MAPS;
    const size_t piece = nodes->count / MAPS;
    double complex sum = 0;
#pragma omp parallel for schedule(dynamic) reduction(+ : sum)
    for (size_t i = 0; i < nodes->count; i += TILE) {
        const Cloud rows = cloud_range(nodes, i, TILE);
        for (size_t j = 0; j < nodes->count; j += TILE) {
            const Cloud columns = cloud_range(nodes, j, TILE);
            sum += kernel_pair_sum(&rest, &rows, &columns);
            if (i / piece != j / piece) {
                sum += kernel_pair_sum(&singular, &rows, &columns) / divisor;
            }
        }
    }
    return sum;
}

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static Status compare(Context *context, const hbem_screen *screen, Mesh *mesh) {
    const hbem_options options = {.level = {true, LEVEL}};
    const double diameter = hbem_screen_diameter(screen);
    Cloud nodes;
    hbem_integral integral;
    TRY(mesh_create(context, screen->shape, &(MeshWidths){.level = LEVEL}, mesh));
    TRY(piece_nodes(context, &mesh->pool, mesh->pieces, &nodes));
    const double start = cpu_seconds();
    TRY(hbem_integrate_helmholtz(context, screen, &options, wavenumber, &integral));
    const double middle = cpu_seconds();
    const double complex plain = plain_mean(&nodes, wavenumber * diameter) / diameter;
    const double end = cpu_seconds();
    const double difference = cabs((integral.value.re + integral.value.im * I) / plain - 1);
    if (!(difference < 1e-12)) {
        return FAIL(context, HBEM_INVALID_INPUT, "the two sums differ by %g", difference);
    }
    printf("%zu nodes, %s. CPU seconds: pair classes %.3f, plain loop %.3f, ratio %.0f. "
           "Relative difference %.0e.\n",
           nodes.count, hbem_instruction_set(), middle - start, end - middle,
           (end - middle) / (middle - start), difference);
    return HBEM_OK;
}

int main(void) {
    Context context = {0};
    hbem_screen *screen = NULL;
    Mesh mesh = {0};
    Status status = hbem_screen_load(&context, "vicsek", NULL, &screen);
    if (status == HBEM_OK) {
        status = compare(&context, screen, &mesh);
    }
    if (status != HBEM_OK) {
        fprintf(stderr, "%s\n", context.message);
    }
    mesh_free(&mesh);
    hbem_screen_free(screen);
    return status == HBEM_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
