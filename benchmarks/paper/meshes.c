/* The paper's counts of elements, and the points for its pictures of meshes and nodes. */
#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "study.h"

typedef struct {
    size_t count;
    double *points, *weights;
} Elements;

static double count_elements(const Study *study, const hbem_screen *screen,
                             const hbem_options *options) {
    double count = 0;
    require(study->context, hbem_mesh_count(study->context, screen, options, &count));
    return count;
}

/* The caller frees the points, which frees the weights too. */
static Elements list_elements(const Study *study, const hbem_screen *screen,
                              const hbem_options *options) {
    Elements elements = {.count = (size_t)count_elements(study, screen, options)};
    elements.points = calloc(3 * elements.count, sizeof *elements.points);
    if (!elements.points) {
        perror("paper");
        exit(EXIT_FAILURE);
    }
    elements.weights = elements.points + 2 * elements.count;
    require(study->context, hbem_mesh_elements(study->context, screen, options, 0, elements.count,
                                               elements.points, NULL, elements.weights));
    return elements;
}

static void write_nodes(const Study *study, const char *name, const Elements *nodes) {
    FILE *table = open_table(study, name, "x,y,weight");
    for (size_t i = 0; i < nodes->count; i++) {
        fprintf(table, "%.9g,%.9g,%.9g\n", nodes->points[2 * i], nodes->points[2 * i + 1],
                nodes->weights[i]);
    }
    close_table(table);
}

/* Meshes are in the order of their words, so each element's fine points come together. */
static void write_mesh(const Study *study, const char *name, const Elements *mesh,
                       const Elements *fine) {
    FILE *table = open_table(study, name, "x,y,element,barycentre_x,barycentre_y");
    size_t i = 0;
    for (size_t element = 0; element < mesh->count; element++) {
        double left = mesh->weights[element];
        for (; i < fine->count && left > fine->weights[i] / 2; i++) {
            left -= fine->weights[i];
            fprintf(table, "%.9g,%.9g,%zu,%.9g,%.9g\n", fine->points[2 * i],
                    fine->points[2 * i + 1], element + 1, mesh->points[2 * element],
                    mesh->points[2 * element + 1]);
        }
    }
    close_table(table);
}

static hbem_options *width_options(const Study *study, double h) {
    hbem_options *options = NULL;
    require(study->context, hbem_options_create(study->context, &options));
    require(study->context, hbem_options_set_h(options, h));
    return options;
}

static Elements elements_of_width(const Study *study, const hbem_screen *screen, double h,
                                  bool is_weighted) {
    hbem_options *options = width_options(study, h);
    if (is_weighted) {
        set_snowflake_weights(study, options);
    }
    const Elements elements = list_elements(study, screen, options);
    hbem_options_free(options);
    return elements;
}

static int record_samples(void *user, size_t count, const double *x, const double *y,
                          hbem_complex *values) {
    (void)y;
    Elements *samples = user;
    for (size_t i = 0; i < count; i++) {
        samples->points[2 * samples->count] = x[2 * i];
        samples->points[2 * samples->count++ + 1] = x[2 * i + 1];
        values[i] = (hbem_complex){0, 0};
    }
    return 0;
}

/* Replaces the nodes by as many samples of a chaos game, taken on one thread to keep their order.
 */
static void play_instead(const Study *study, const hbem_screen *snowflake, Elements *nodes) {
    hbem_options *options = NULL;
    require(study->context, hbem_options_create(study->context, &options));
    require(study->context, hbem_options_set_chaos(options, nodes->count, 1));
    set_snowflake_weights(study, options);
    for (size_t i = 0; i < nodes->count; i++) {
        nodes->weights[i] = 1 / (double)nodes->count;
    }
    nodes->count = 0;
    const int threads = omp_get_max_threads();
    omp_set_num_threads(1);
    hbem_integral unused;
    require(study->context,
            hbem_integrate(study->context, snowflake, options, record_samples, nodes, &unused));
    omp_set_num_threads(threads);
    hbem_options_free(options);
}

/* The paper's h = 0.01 and 0.001 belong to a snowflake smaller by sqrt(3) than the one it defines.
 */
static void compare_counts(Study *study) {
    const struct {
        const char *label, *screen;
        double h, published;
    } counts[] = {{"snowflake, h = 0.4", "koch-snowflake", 0.4, 55},
                  {"snowflake, h = 0.3", "koch-snowflake", 0.3, 133},
                  {"snowflake, h = 0.01 sqrt(3)", "koch-snowflake", 0.01 * sqrt(3), 35839},
                  {"snowflake, h = 0.001 sqrt(3)", "koch-snowflake", 0.001 * sqrt(3), 2876335},
                  {"twisted-dust, level 3", "twisted-dust", M_SQRT2 / 8, 19},
                  {"twisted-dust, level 11", "twisted-dust", M_SQRT2 / 2048, 14209},
                  {"twisted-dust, level 13", "twisted-dust", M_SQRT2 / 8192, 75316}};
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
        hbem_screen *screen = load_screen(study, counts[i].screen, 0);
        hbem_options *options = width_options(study, counts[i].h);
        compare_count(study, counts[i].label, counts[i].published,
                      count_elements(study, screen, options));
        hbem_options_free(options);
        hbem_screen_free(screen);
    }
}

void study_meshes(Study *study) {
    print_heading("Meshes: elements");
    compare_counts(study);
    hbem_screen *snowflake = load_screen(study, "koch-snowflake", 0);
    hbem_screen *twisted = load_screen(study, "twisted-dust", 0);
    const Elements fine = elements_of_width(study, snowflake, 0.01, false);
    const Elements coarse = elements_of_width(study, snowflake, 0.4, false);
    const Elements finer = elements_of_width(study, snowflake, 0.3, false);
    const Elements dust = elements_of_width(study, twisted, 0.001, false);
    Elements nodes = elements_of_width(study, snowflake, 0.01 * sqrt(3), true);
    write_mesh(study, "snowflake-mesh-55", &coarse, &fine);
    write_mesh(study, "snowflake-mesh-133", &finer, &fine);
    write_nodes(study, "twisted-dust", &dust);
    write_nodes(study, "snowflake-barycentres", &nodes);
    play_instead(study, snowflake, &nodes);
    write_nodes(study, "snowflake-samples", &nodes);
    free(fine.points);
    free(coarse.points);
    free(finer.points);
    free(dust.points);
    free(nodes.points);
    hbem_screen_free(snowflake);
    hbem_screen_free(twisted);
}
