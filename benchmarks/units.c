/* Usage: units machine|zgetrf|plain-energy|kernels
 * Prints, as JSON, the times against which the other benchmarks are measured. */
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>

#include "core/factor.h"
#include "kernel/kernel.h"

enum { REPEATS = 3, ORDER = 4096, ENERGY_NODES = 65536, SAMPLED_ROWS = 256, BATCH = 256 };

/* Evenly spread over [0, 1), by the golden ratio. */
static double scattered(size_t index) {
    return fmod((double)index * 0.6180339887498949, 1);
}

static Status print_machine(Context *context) {
    TRY(kernel_check_instruction_set(context));
    printf(
        "{\"threads\": %d, \"instruction_set\": \"%s\", \"blas\": \"%s\", \"version\": \"%s\"}\n",
        omp_get_max_threads(), hbem_instruction_set(), hbem_blas(), hbem_version());
    return HBEM_OK;
}

static Status time_zgetrf(Context *context) {
    double best = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        Matrix matrix;
        TRY(matrix_create(context, COMPLEX, ORDER, ORDER, &matrix));
        for (size_t i = 0; i < 2 * (size_t)ORDER * ORDER; i++) {
            matrix.data[i] = scattered(i * i % 1000003) - 0.5;
        }
        Factor factor;
        const double start = wall_seconds();
        TRY(factor_create(context, &matrix, GENERAL, &factor));
        best = fmin(best, wall_seconds() - start);
        factor_free(&factor);
    }
    printf("{\"seconds\": %g}\n", best);
    return HBEM_OK;
}

/* A threaded scalar loop over half of all pairs of nodes, timed on a sample of them. */
static Status time_plain_energy(Context *context) {
    (void)context;
    static double x[ENERGY_NODES], y[ENERGY_NODES];
    for (size_t i = 0; i < ENERGY_NODES; i++) {
        x[i] = (double)i / (double)ENERGY_NODES;
        y[i] = scattered(i);
    }
    double best = INFINITY, sum = 0;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        const double start = wall_seconds();
#pragma omp parallel for reduction(+ : sum)
        for (size_t i = 0; i < SAMPLED_ROWS; i++) {
            for (size_t j = SAMPLED_ROWS; j < ENERGY_NODES; j++) {
                sum += pow((x[i] - x[j]) * (x[i] - x[j]) + (y[i] - y[j]) * (y[i] - y[j]), -0.35);
            }
        }
        best = fmin(best, wall_seconds() - start);
    }
    const double sampled = (double)SAMPLED_ROWS * (ENERGY_NODES - SAMPLED_ROWS);
    printf("{\"seconds\": %g, \"sum\": %g}\n",
           best * (double)ENERGY_NODES * (double)ENERGY_NODES / 2 / sampled, sum);
    return HBEM_OK;
}

static double nanoseconds_a_value(Kernel kernel, int n) {
    enum { STRIDE = 2 * BATCH + CLOUD_PADDING };
    static double coordinates[2 * STRIDE], weights[STRIDE];
    for (size_t i = 0; i < STRIDE; i++) {
        coordinates[i] = (double)i / (double)STRIDE;
        coordinates[STRIDE + i] = weights[i] = scattered(i);
    }
    const Cloud all = {n, STRIDE, STRIDE, coordinates, weights};
    const Cloud first = cloud_range(&all, 0, BATCH), second = cloud_range(&all, BATCH, BATCH);
    double best = INFINITY;
    for (int repeat = 0; repeat < 100; repeat++) {
        const double start = wall_seconds();
        kernel_pair_sum(&kernel, &first, &second);
        best = fmin(best, wall_seconds() - start);
    }
    return 1e9 * best / (BATCH * BATCH);
}

static Status time_kernels(Context *context) {
    TRY(kernel_check_instruction_set(context));
    printf("{\"1/r\": %g, \"log r\": %g, \"r^-t\": %g, \"e^(ikr)/r\": %g, \"H0(kr)\": %g}\n",
           nanoseconds_a_value(kernel_power(1), 2), nanoseconds_a_value(kernel_power(0), 1),
           nanoseconds_a_value(kernel_power(0.7), 2), nanoseconds_a_value(kernel_green(3, 20), 2),
           nanoseconds_a_value(kernel_green(2, 20), 1));
    return HBEM_OK;
}

/* With the kernels and the threads that the program would use. */
static Status run_unit(Context *context, Status (*run)(Context *context)) {
    TRY(hbem_choose_blas_kernels(context));
    TRY(hbem_set_threads(context, 0));
    return run(context);
}

int main(int argc, char **argv) {
    const struct {
        const char *name;
        Status (*run)(Context *context);
    } units[] = {{"machine", print_machine},
                 {"zgetrf", time_zgetrf},
                 {"plain-energy", time_plain_energy},
                 {"kernels", time_kernels}};
    for (size_t i = 0; argc == 2 && i < sizeof units / sizeof *units; i++) {
        if (strcmp(argv[1], units[i].name) == 0) {
            Context context = {0};
            const Status status = run_unit(&context, units[i].run);
            if (status != HBEM_OK) {
                fprintf(stderr, "units: %s\n", context.message);
            }
            return status != HBEM_OK;
        }
    }
    fputs("usage: units machine|zgetrf|plain-energy|kernels\n", stderr);
    return 2;
}
