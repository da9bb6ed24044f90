/* Usage: assembly SCREEN K LEVEL QUAD_LEVEL
 * Times hbem_assemble beside a plain assembler and beside the floor, and prints JSON. The screen's
 * ratios must be equal, so that each element's nodes are a run of a finer mesh's barycentres. */
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/matrix.h"
#include "core/memory.h"

enum { REPEATS = 5 };
static const double SAMPLED_KERNEL_VALUES = 1.5e7;

typedef struct {
    hbem_screen *screen;
    hbem_options *options;
    double wavenumber;
    size_t n, elements, nodes; /* the nodes of one element */
    double *points, *weights;
    Matrix matrix;
} Case;

typedef struct {
    double best, second_best;
} Timing;

static void record(Timing *timing, double seconds) {
    timing->second_best = fmin(timing->second_best, fmax(timing->best, seconds));
    timing->best = fmin(timing->best, seconds);
}

static Status set_up(Context *context, char **words, Case *test) {
    TRY(hbem_choose_blas_kernels(context));
    TRY(hbem_set_threads(context, 0));
    const int level = (int)strtol(words[2], NULL, 10), quad_level = (int)strtol(words[3], NULL, 10);
    test->wavenumber = strtod(words[1], NULL);
    TRY(hbem_screen_load(context, words[0], NULL, &test->screen));
    if (!hbem_screen_is_homogeneous(test->screen) || hbem_screen_n(test->screen) > 2) {
        return FAIL(context, HBEM_INVALID_INPUT, "the screen must be flat, with equal ratios");
    }
    test->n = (size_t)hbem_screen_n(test->screen);

    double points = 0, elements = 0;
    TRY(hbem_options_create(context, &test->options));
    TRY(hbem_options_set_level(test->options, level + quad_level));
    TRY(hbem_mesh_count(context, test->screen, test->options, &points));
    test->points = allocate(context, (size_t)points, test->n * sizeof(double));
    test->weights = allocate(context, (size_t)points, sizeof(double));
    if (!test->points || !test->weights) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(hbem_mesh_elements(context, test->screen, test->options, 0, (size_t)points, test->points,
                           NULL, test->weights));

    TRY(hbem_options_set_level(test->options, level));
    TRY(hbem_mesh_count(context, test->screen, test->options, &elements));
    test->elements = (size_t)elements;
    test->nodes = (size_t)(points / elements);
    return hbem_options_set_quad_level(test->options, quad_level);
}

/* The paper's iterated barycentre rule as it is written, with the C library's scalar functions. */
static double complex plain_entry(const Case *test, size_t row, size_t column) {
    double complex sum = 0;
    for (size_t i = row * test->nodes; i < (row + 1) * test->nodes; i++) {
        for (size_t j = column * test->nodes; j < (column + 1) * test->nodes; j++) {
            const double *x = test->points + i * test->n, *y = test->points + j * test->n;
            const double dx = x[0] - y[0], dy = test->n == 2 ? x[1] - y[1] : 0;
            const double r = sqrt(dx * dx + dy * dy), z = test->wavenumber * r;
            const double complex green =
                test->n == 2 ? (cos(z) + I * sin(z)) / (4 * M_PI * r) : (I * j0(z) - y0(z)) / 4;
            sum += test->weights[i] * test->weights[j] * green;
        }
    }
    return sum * (double)test->elements * (double)test->elements;
}

/* The time for half the matrix, from an even sample of its rows. Raises `difference` to the largest
 * relative one from the tuned matrix, in both triangles. */
static double time_plain(const Case *test, double *difference) {
    const double pairs = (double)test->elements * (double)(test->elements - 1) / 2;
    const double values = pairs * (double)(test->nodes * test->nodes);
    const size_t step = (size_t)(values / SAMPLED_KERNEL_VALUES) | 1;
    double sampled = 0, worst = *difference;
    const double start = wall_seconds();
    for (size_t row = step / 2; row < test->elements; row += step) {
#pragma omp parallel for schedule(dynamic, 16) reduction(max : worst)
        for (size_t column = 0; column < row; column++) {
            const double complex entry = plain_entry(test, row, column);
            const double error = cabs(*complex_entry(&test->matrix, row, column) / entry - 1) +
                                 cabs(*complex_entry(&test->matrix, column, row) / entry - 1);
            worst = fmax(worst, isnan(error) ? INFINITY : error / 2);
        }
        sampled += (double)row;
    }
    *difference = worst;
    return (wall_seconds() - start) * pairs / sampled;
}

/* Each timing starts from pages that were never touched. */
static Status renew_matrix(Context *context, Case *test) {
    matrix_free(&test->matrix);
    mallopt(M_MMAP_THRESHOLD,
            4 << 20); /* or malloc would keep a small matrix's pages for the next */
    return matrix_create(context, COMPLEX, test->elements, test->elements, &test->matrix);
}

static double time_floor(const Matrix *matrix) {
    const double start = wall_seconds();
#pragma omp parallel for
    for (size_t column = 0; column < matrix->columns; column++) {
        memset(complex_entry(matrix, 0, column), 1, matrix->rows * sizeof(double complex));
    }
    return wall_seconds() - start;
}

/* getrusage would count the memory of the process that started this one. */
static double peak_bytes(void) {
    double bytes = NAN;
    FILE *status = fopen("/proc/self/status", "r");
    for (char line[256]; status && fgets(line, sizeof line, status);) {
        if (strncmp(line, "VmHWM:", 6) == 0) {
            bytes = 1024 * strtod(line + 6, NULL);
        }
    }
    if (status) {
        fclose(status);
    }
    return bytes;
}

static Status measure(Context *context, Case *test) {
    Timing touch = {INFINITY, INFINITY}, tuned = touch, plain = touch;
    double difference = 0, growth = 0;
    const double before = peak_bytes();
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        TRY(renew_matrix(context, test));
        const double start = wall_seconds();
        TRY(hbem_assemble(context, test->screen, test->options, test->wavenumber,
                          (hbem_complex *)test->matrix.data));
        record(&tuned, wall_seconds() - start);
        growth = repeat == 0 ? peak_bytes() - before : growth;
        record(&plain, time_plain(test, &difference));
        TRY(renew_matrix(context, test));
        record(&touch, time_floor(&test->matrix));
    }
    const double spread = tuned.second_best / tuned.best * (plain.second_best / plain.best) - 1;
    printf("{\"elements\": %zu, \"tuned\": %g, \"plain\": %g, \"floor\": %g, \"spread\": %g, "
           "\"difference\": %g, \"bytes\": %.0f}\n",
           test->elements, tuned.best, plain.best, touch.best, spread, fmin(difference, 1e300),
           growth);
    return HBEM_OK;
}

int main(int argc, char **argv) {
    if (argc != 5) {
        fputs("usage: assembly SCREEN K LEVEL QUAD_LEVEL\n", stderr);
        return 2;
    }
    Context context = {0};
    Case test = {0};
    Status status = set_up(&context, argv + 1, &test);
    if (status == HBEM_OK) {
        status = measure(&context, &test);
    }
    if (status != HBEM_OK) {
        fprintf(stderr, "assembly: %s\n", context.message);
    }
    matrix_free(&test.matrix);
    free(test.points);
    free(test.weights);
    hbem_options_free(test.options);
    hbem_screen_free(test.screen);
    return status != HBEM_OK;
}
