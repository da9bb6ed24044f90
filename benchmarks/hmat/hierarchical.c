/* Usage: hierarchical SCREEN K LEVEL QUAD_LEVEL EPSILON single|double ETA LEAF COMPRESSION FACTORS
 * Solves hbem's Galerkin system for the default wave with the hierarchical matrices of hmat-oss,
 * and prints JSON, with the far field at --theta 0:180:5 and phi = 0. An ETA of 0 makes every block
 * off the diagonal low-rank. The screen must be flat, with equal ratios. */
#include <hmat/hmat.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/complex_number.h"
#include "kernel/kernel.h"

enum { ANGLES = 37, ARGUMENTS = 11 };

typedef struct {
    double epsilon, eta;
    bool is_single;
    int leaf;
    hmat_compression_algorithm_t *(*compression)(double epsilon);
    hmat_factorization_t factorisation;
} Tuning;

typedef struct {
    hbem_screen *screen;
    hbem_options *options;
    Tuning tuning;
    int n;
    Kernel kernel;
    size_t elements, nodes; /* the nodes of one element */
    double *centres, *points;
    Cloud cloud; /* all nodes, in the order of the cluster tree */
    double complex diagonal;
    double complex *values; /* one a node */
    Pool pool;
} Case;

static Status list_level(Context *context, Case *test, int level, size_t *count, double **points) {
    double elements = 0;
    TRY(hbem_options_set_level(test->options, level));
    TRY(hbem_mesh_count(context, test->screen, test->options, &elements));
    *count = (size_t)elements;
    *points = pool_allocate(context, &test->pool, *count, (size_t)test->n * sizeof **points);
    return *points ? hbem_mesh_elements(context, test->screen, test->options, 0, *count, *points,
                                        NULL, NULL)
                   : HBEM_OUT_OF_MEMORY;
}

/* An element is the whole screen, shrunk. */
static Status find_diagonal(Context *context, Case *test, int level, int quad_level) {
    double diameters[2];
    for (int i = 0; i < 2; i++) {
        TRY(hbem_options_set_level(test->options, i == 0 ? level : 0));
        TRY(hbem_mesh_elements(context, test->screen, test->options, 0, 1, NULL, &diameters[i],
                               NULL));
    }
    const double ratio = diameters[0] / diameters[1];
    TRY(hbem_options_set_quad_level(test->options, quad_level));
    TRY(hbem_assemble(context, test->screen, test->options, test->kernel.wavenumber * ratio,
                      (hbem_complex *)&test->diagonal));
    test->diagonal /= pow(ratio, test->n - 1);
    return HBEM_OK;
}

static Status set_up(Context *context, char **words, Case *test) {
    TRY(hbem_choose_blas_kernels(context));
    TRY(hbem_set_threads(context, 0));
    TRY(hbem_screen_load(context, words[0], NULL, &test->screen));
    test->n = hbem_screen_n(test->screen);
    if (!hbem_screen_is_homogeneous(test->screen) || test->n > 2) {
        return FAIL(context, HBEM_INVALID_INPUT, "the screen must be flat, with equal ratios");
    }
    test->kernel = kernel_green(test->n + 1, strtod(words[1], NULL));
    const int level = (int)strtol(words[2], NULL, 10), quad_level = (int)strtol(words[3], NULL, 10);
    size_t points = 0;
    TRY(hbem_options_create(context, &test->options));
    TRY(list_level(context, test, level, &test->elements, &test->centres));
    TRY(list_level(context, test, level + quad_level, &points, &test->points));
    test->nodes = points / test->elements;
    TRY(find_diagonal(context, test, level, quad_level));
    test->values = pool_allocate(context, &test->pool, points, sizeof *test->values);
    return test->values ? cloud_create(context, &test->pool, test->n, points, &test->cloud)
                        : HBEM_OUT_OF_MEMORY;
}

static Status read_tuning(Context *context, char **words, Tuning *tuning) {
    const struct {
        const char *name;
        hmat_compression_algorithm_t *(*create)(double epsilon);
    } compressions[] = {{"aca+", hmat_create_compression_aca_plus},
                        {"aca", hmat_create_compression_aca_partial},
                        {"random-aca", hmat_create_compression_aca_random}};
    const struct {
        const char *name;
        hmat_factorization_t kind;
    } factorisations[] = {{"ldlt", hmat_factorization_ldlt},
                          {"llt", hmat_factorization_llt},
                          {"lu", hmat_factorization_lu},
                          {"hodlr", hmat_factorization_hodlr}};
    *tuning = (Tuning){.epsilon = strtod(words[0], NULL),
                       .is_single = strcmp(words[1], "single") == 0,
                       .eta = strtod(words[2], NULL),
                       .leaf = (int)strtol(words[3], NULL, 10),
                       .factorisation = hmat_factorization_none};
    for (size_t i = 0; i < sizeof compressions / sizeof *compressions; i++) {
        if (strcmp(words[4], compressions[i].name) == 0) {
            tuning->compression = compressions[i].create;
        }
    }
    for (size_t i = 0; i < sizeof factorisations / sizeof *factorisations; i++) {
        if (strcmp(words[5], factorisations[i].name) == 0) {
            tuning->factorisation = factorisations[i].kind;
        }
    }
    return tuning->compression && tuning->factorisation != hmat_factorization_none
               ? HBEM_OK
               : FAIL(context, HBEM_INVALID_INPUT, "no compression or factorisation has that name");
}

/* Entries (element, first + j), with hbem's vector kernels, to line[j step]. */
static void fill_line(const Case *test, size_t element, size_t first, size_t count,
                      double complex *line, size_t step) {
    const size_t nodes = test->nodes;
    const Cloud sources = cloud_range(&test->cloud, element * nodes, nodes);
    const Cloud targets = cloud_range(&test->cloud, first * nodes, count * nodes);
    kernel_potentials(&test->kernel, &sources, &targets, test->values);
    for (size_t j = 0; j < count; j++) {
        double complex sum = 0;
        for (size_t node = j * nodes; node < (j + 1) * nodes; node++) {
            sum += test->values[node];
        }
        line[j * step] = first + j == element ? test->diagonal : sum / (double)nodes;
    }
}

typedef struct {
    const Case *test;
    size_t row, column;
} Corner;

/* NOLINTBEGIN(readability-non-const-parameter): the signature is the library's */
static void prepare(int row, int rows, int column, int columns, int *row_order, int *row_places,
                    int *column_order, int *column_places, void *test, hmat_block_info_t *info) {
    (void)rows, (void)columns, (void)row_order, (void)row_places, (void)column_order,
        (void)column_places;
    Corner *corner = malloc(sizeof *corner);
    if (!corner) {
        abort(); /* the library offers no way to fail */
    }
    *corner = (Corner){test, (size_t)row, (size_t)column};
    info->user_data = corner;
    info->release_user_data = free;
}
/* NOLINTEND(readability-non-const-parameter) */

/* The matrix is symmetric, so vectors can run along the block's longer side. */
static void compute(struct hmat_block_compute_context_t *job) {
    const Corner *corner = job->user_data;
    double complex *block = job->block; /* in double precision, whatever the matrix's */
    const size_t row = corner->row + (size_t)job->row_start, rows = (size_t)job->row_count;
    const size_t column = corner->column + (size_t)job->col_start, columns = (size_t)job->col_count;
    for (size_t j = 0; rows >= columns && j < columns; j++) {
        fill_line(corner->test, column + j, row, rows, block + j * rows, 1);
    }
    for (size_t i = 0; rows < columns && i < rows; i++) {
        fill_line(corner->test, row + i, column, columns, block + i, rows);
    }
}

static hmat_cluster_tree_t *cluster(Case *test) {
    hmat_clustering_algorithm_t *median = hmat_create_clustering_median();
    hmat_clustering_algorithm_t *leaves = hmat_create_clustering_max_dof(median, test->tuning.leaf);
    hmat_cluster_tree_t *tree =
        hmat_create_cluster_tree(test->centres, test->n, (int)test->elements, leaves);
    hmat_delete_clustering(leaves);
    hmat_delete_clustering(median);
    const int *order = hmat_cluster_get_indices(tree);
    for (size_t i = 0; i < test->cloud.count; i++) {
        const size_t node = (size_t)order[i / test->nodes] * test->nodes + i % test->nodes;
        cloud_set(&test->cloud, i, test->points + node * (size_t)test->n);
        test->cloud.weights[i] = 1 / (double)test->nodes;
    }
    return tree;
}

static void print_far_field(const Case *test, const void *charges) {
    const double k = test->kernel.wavenumber;
    const double complex constant =
        test->n == 1 ? -CMPLX(1, 1) / (4 * sqrt(M_PI * k)) : -1 / (4 * M_PI);
    for (int angle = 0; angle < ANGLES; angle++) {
        const double theta = M_PI * angle / (ANGLES - 1);
        const double wavevector[MAX_AMBIENT] = {-k * (test->n == 1 ? cos(theta) : sin(theta))};
        kernel_phases(&test->kernel, wavevector, &test->cloud, test->values);
        double complex sum = 0;
        for (size_t e = 0, node = 0; e < test->elements; e++) {
            double complex phases = 0;
            for (; node < (e + 1) * test->nodes; node++) {
                phases += test->values[node];
            }
            sum += phases * (test->tuning.is_single ? ((const float complex *)charges)[e]
                                                    : ((const double complex *)charges)[e]);
        }
        sum *= constant / (double)test->nodes;
        printf("%s[%.17g, %.17g]", angle > 0 ? ", " : "", creal(sum), cimag(sum));
    }
}

/* True on success. The default wave is 1 all over a flat screen. */
static bool factor_and_solve(const hmat_interface_t *library, hmat_matrix_t *matrix, Case *test,
                             void *charges, double seconds[2]) {
    const Tuning *tuning = &test->tuning;
    hmat_assemble_context_t assembly;
    hmat_assemble_context_init(&assembly);
    assembly.compression = tuning->compression(tuning->epsilon);
    assembly.prepare = prepare;
    assembly.advanced_compute = compute;
    assembly.user_context = test;
    assembly.lower_symmetric = 1;
    assembly.progress = NULL;
    hmat_factorization_context_t factors = {tuning->factorisation, NULL};
    for (size_t e = 0; e < test->elements; e++) {
        if (tuning->is_single) {
            ((float complex *)charges)[e] = 1;
        } else {
            ((double complex *)charges)[e] = 1;
        }
    }
    library->set_low_rank_epsilon(matrix, tuning->epsilon);
    const double start = wall_seconds();
    bool is_done = library->assemble_generic(matrix, &assembly) == 0;
    seconds[0] = wall_seconds() - start;
    is_done = is_done && library->factorize_generic(matrix, &factors) == 0 &&
              library->solve_dense(matrix, charges, 1) == 0;
    seconds[1] = wall_seconds() - start - seconds[0];
    hmat_delete_compression(assembly.compression);
    return is_done;
}

static Status solve(Context *context, Case *test) {
    const Tuning *tuning = &test->tuning;
    void *charges = pool_allocate(context, &test->pool, 2 * test->elements, sizeof(double complex));
    if (!charges) {
        return HBEM_OUT_OF_MEMORY;
    }
    hmat_interface_t library;
    hmat_init_default_interface(&library,
                                tuning->is_single ? HMAT_SIMPLE_COMPLEX : HMAT_DOUBLE_COMPLEX);
    library.init();
    /* By default it forms small blocks whole, to compress them by SVD. */
    hmat_settings_t settings;
    hmat_get_parameters(&settings);
    settings.compressionMinLeafSize = 0;
    hmat_set_parameters(&settings);
    hmat_cluster_tree_t *tree = cluster(test);
    hmat_admissibility_t *admissibility = tuning->eta > 0
                                              ? hmat_create_admissibility_standard(tuning->eta)
                                              : hmat_create_admissibility_hodlr();
    hmat_matrix_t *matrix = library.create_empty_hmatrix_admissibility(
        tree, tree, tuning->factorisation != hmat_factorization_lu, admissibility);
    double seconds[2] = {0};
    const bool is_done = matrix && factor_and_solve(&library, matrix, test, charges, seconds);
    if (is_done) {
        printf("{\"version\": \"%s\", \"elements\": %zu, \"assembly\": %g, \"solve\": %g, "
               "\"far_field\": [",
               hmat_get_version(), test->elements, seconds[0], seconds[1]);
        print_far_field(test, charges);
        puts("]}");
    }
    if (matrix) {
        library.destroy(matrix);
    }
    hmat_delete_admissibility(admissibility);
    hmat_delete_cluster_tree(tree);
    library.finalize();
    return is_done ? HBEM_OK : FAIL(context, HBEM_SINGULAR, "hmat-oss could not solve the system");
}

static Status run(Context *context, char **words, Case *test) {
    TRY(read_tuning(context, words + 4, &test->tuning));
    TRY(set_up(context, words, test));
    return solve(context, test);
}

int main(int argc, char **argv) {
    if (argc != ARGUMENTS) {
        fputs("usage: hierarchical SCREEN K LEVEL QUAD_LEVEL EPSILON single|double ETA LEAF "
              "aca+|aca|random-aca ldlt|llt|lu|hodlr\n",
              stderr);
        return 2;
    }
    Context context = {0};
    Case test = {0};
    const Status status = run(&context, argv + 1, &test);
    if (status != HBEM_OK) {
        fprintf(stderr, "hierarchical: %s\n", context.message);
    }
    pool_free(&test.pool);
    hbem_options_free(test.options);
    hbem_screen_free(test.screen);
    return status != HBEM_OK;
}
