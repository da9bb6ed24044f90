#include "quadrature/bench.h"

#include <math.h>
#include <string.h>

#include "core/memory.h"
#include "core/random.h"
#include "geometry/similarity.h"

enum { MAX_HANDLES = 1024, MAX_MAPS = 8 };

static struct {
    hbem_context *context;
    hbem_screen *screens[MAX_HANDLES];
    hbem_options *options[MAX_HANDLES];
    size_t screen_count, option_count;
    Pool pool;
} bench;

__attribute__((destructor)) static void release_bench(void) {
    for (size_t i = 0; i < MAX_HANDLES; i++) {
        hbem_screen_free(bench.screens[i]);
        hbem_options_free(bench.options[i]);
    }
    pool_free(&bench.pool);
    hbem_context_free(bench.context);
}

hbem_context *bench_context(void) {
    if (!bench.context) {
        ck_assert_int_eq(hbem_context_create(&bench.context), HBEM_OK);
    }
    return bench.context;
}

void assert_refusal(hbem_status status, const char *text, int line) {
    const char *message = hbem_context_message(bench_context());
    ck_assert_msg(status == HBEM_INVALID_INPUT && strstr(message, text),
                  "line %d: status %d and \"%s\", not a refusal with \"%s\"", line, (int)status,
                  message, text);
}

static hbem_screen **next_screen(void) {
    ck_assert_uint_lt(bench.screen_count, MAX_HANDLES);
    return &bench.screens[bench.screen_count++];
}

const hbem_screen *bench_screen(const char *source) {
    hbem_screen **screen = next_screen();
    ASSERT_OK((strchr(source, ':') ? hbem_screen_parse : hbem_screen_load)(bench_context(), source,
                                                                           NULL, screen));
    return *screen;
}

/* A product of one to four reflections. */
static void random_matrix(uint64_t *seed, int n, Similarity *map) {
    similarity_identity(n, map);
    for (uint64_t count = 1 + random_bits(seed) % 4; count > 0; count--) {
        double normal[MAX_DIMENSION] = {0};
        for (int a = 0; a < n; a++) {
            normal[a] = random_signed(seed);
        }
        const double square = pow(vector_norm(n, normal), 2);
        Similarity reflection;
        similarity_identity(n, &reflection);
        for (int i = 0; i < n * n; i++) {
            reflection.matrix[i] -= 2 * normal[i / n] * normal[i % n] / square;
        }
        const Similarity before = *map;
        similarity_compose(&reflection, &before, map);
    }
}

/* Whether the maps take the unit ball to disjoint balls within it. */
static bool draw_maps(uint64_t *seed, int n, size_t count, Similarity *maps) {
    bool fit = true;
    for (size_t m = 0; fit && m < count; m++) {
        random_matrix(seed, n, &maps[m]);
        maps[m].ratio = (n == 1 ? 0.22 : 0.3) + 0.08 * random_signed(seed);
        for (int a = 0; a < n; a++) {
            maps[m].shift[a] = random_signed(seed) / sqrt(n);
        }
        fit = vector_norm(n, maps[m].shift) + maps[m].ratio <= 1;
        for (size_t other = 0; other < m; other++) {
            fit &= vector_distance(n, maps[m].shift, maps[other].shift) >
                   maps[m].ratio + maps[other].ratio + 0.02;
        }
    }
    return fit;
}

const hbem_screen *random_screen(uint64_t seed, int n, size_t map_count, double scale,
                                 double offset) {
    Similarity maps[MAX_MAPS];
    while (!draw_maps(&seed, n, map_count, maps)) {
    }
    const size_t size = (size_t)n;
    double ratios[MAX_MAPS];
    double matrices[MAX_MAPS * MAX_DIMENSION * MAX_DIMENSION];
    double shifts[MAX_MAPS * MAX_DIMENSION];
    for (size_t m = 0; m < map_count; m++) {
        ratios[m] = maps[m].ratio;
        memcpy(matrices + m * size * size, maps[m].matrix, size * size * sizeof *matrices);
        for (size_t a = 0; a < size; a++) {
            shifts[m * size + a] = offset + scale * maps[m].shift[a];
            for (size_t b = 0; b < size; b++) {
                shifts[m * size + a] -= ratios[m] * maps[m].matrix[a * size + b] * offset;
            }
        }
    }
    hbem_screen **screen = next_screen();
    ASSERT_OK(hbem_screen_create(bench_context(), n, map_count, ratios, matrices, shifts, screen));
    return *screen;
}

void random_weights(uint64_t seed, size_t count, double *weights) {
    double sum = 0;
    for (size_t m = 0; m < count; m++) {
        weights[m] = 2 + random_signed(&seed);
        sum += weights[m];
    }
    for (size_t m = 0; m < count; m++) {
        weights[m] /= sum;
    }
}

hbem_options *bench_options(void) {
    ck_assert_uint_lt(bench.option_count, MAX_HANDLES);
    hbem_options **options = &bench.options[bench.option_count++];
    ASSERT_OK(hbem_options_create(bench_context(), options));
    return *options;
}

hbem_options *at_level(int level) {
    hbem_options *options = bench_options();
    ASSERT_OK(hbem_options_set_level(options, level));
    return options;
}

hbem_options *at_width(double h) {
    hbem_options *options = bench_options();
    ASSERT_OK(hbem_options_set_h(options, h));
    return options;
}

PlainNodes plain_nodes(const hbem_screen *screen, const hbem_options *options) {
    hbem_context *context = bench_context();
    double count = 0;
    ASSERT_OK(hbem_mesh_count(context, screen, options, &count));
    PlainNodes nodes = {.count = (size_t)count, .n = hbem_screen_n(screen)};
    nodes.points = pool_allocate(context, &bench.pool, nodes.count * (size_t)nodes.n, sizeof count);
    nodes.weights = pool_allocate(context, &bench.pool, nodes.count, sizeof count);
    ck_assert(nodes.points && nodes.weights);
    ASSERT_OK(hbem_mesh_elements(context, screen, options, 0, nodes.count, nodes.points, NULL,
                                 nodes.weights));
    return nodes;
}

double node_distance(const PlainNodes *x, size_t i, const PlainNodes *y, size_t j) {
    return vector_distance(x->n, x->points + i * (size_t)x->n, y->points + j * (size_t)y->n);
}
