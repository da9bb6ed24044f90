/* The families of problems, and a trial drawn from each in turn. */
#include <math.h>
#include <string.h>

#include "api/handles.h"
#include "core/random.h"
#include "screens.h"
#include "solver/limit/mesh_sequence.h"
#include "solver/multiscale/multiscale_method.h"
#include "solver/recursive/recursive_method.h"
#include "trial.h"

typedef struct {
    const char *name;
    void (*draw_screen)(uint64_t *state, char *text);
    int ambient;
    /* The most digits asked of far fields and of close points or sources; 0 leaves those out. They
     * keep each reference to seconds. */
    double far_digits, near_digits;
    double most_phase; /* k times the diameter */
    const Method *method, *reference;
} Family;

#define RECURSIVE (&RECURSIVE_LIMIT_METHOD)
#define MULTISCALE (&MULTISCALE_METHOD)

static const Family families[] = {
    {"Cantor sets", draw_cantor_set, 2, 9, 8, 100, NULL, RECURSIVE},
    {"dusts as obstacles", draw_dust, 2, 8, 6, 40, NULL, RECURSIVE},
    {"flat dusts", draw_dust, 3, 4, 3, 12, NULL, RECURSIVE},
    {"Koch curves", draw_koch_curve, 2, 8, 5, 40, MULTISCALE, MULTISCALE},
    {"Koch curves, recursively", draw_koch_curve, 2, 6, 4, 40, RECURSIVE, MULTISCALE},
    {"gaskets as obstacles", draw_gasket, 2, 8, 5, 30, NULL, NULL},
    {"flat gaskets", draw_gasket, 3, 6, 4, 20, NULL, NULL},
    {"carpets as obstacles", draw_carpet, 2, 6, 4, 20, NULL, NULL},
    {"flat carpets", draw_carpet, 3, 4, 2.5, 12, NULL, NULL},
    {"tilings as obstacles", draw_tiling, 2, 8, 5, 50, NULL, NULL},
    {"flat tilings", draw_tiling, 3, 5, 3, 15, NULL, NULL},
    {"fractal tilings as obstacles", draw_fractal_tiling, 2, 4, 2.5, 20, NULL, NULL},
    {"flat fractal tilings", draw_fractal_tiling, 3, 3, 0, 10, NULL, NULL},
    {"solids", draw_solid, 3, 2.5, 0, 6, NULL, NULL},
    {"wedges", draw_wedge, 2, 6, 4, 40, MULTISCALE, RECURSIVE},
    {"two squares as obstacles", draw_two_squares, 2, 6, 4, 25, NULL, NULL},
    {"two flat squares", draw_two_squares, 3, 4, 2.5, 12, NULL, NULL},
    {"tilings, extrapolated", draw_tiling, 2, 2.3, 0, 6, &MESH_SEQUENCE_METHOD, MULTISCALE},
    {"flat tilings, extrapolated", draw_tiling, 3, 2.3, 0, 6, &MESH_SEQUENCE_METHOD, MULTISCALE}};

enum { FAMILY_COUNT = sizeof families / sizeof *families, POINT_COUNT = 4 };

static const double least_digits = 1.7;
/* One problem in this many has a wavelength far above its size. */
enum { LOW_FREQUENCY_ODDS = 6 };

static void draw_direction(uint64_t *state, int ambient, double *direction) {
    const double z = ambient == 3 ? draw_between(state, -1, 1) : 0;
    const double angle = draw_between(state, -M_PI, M_PI);
    const double whole[3] = {sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z};
    memcpy(direction, whole, (size_t)ambient * sizeof *whole);
}

/* A few maps, then one for ever: a corner of some piece. */
static void draw_corner(uint64_t *state, const Shape *shape, double *point) {
    Similarity word = shape->to_world;
    for (int depth = draw_index(state, 5) + shape->is_union; depth > 0; depth--) {
        const int child = draw_index(state, (int)shape->child_count);
        const Similarity outer = word;
        similarity_compose(&outer, &shape->maps[child], &word);
        shape = shape->children[child];
    }
    double fixed[MAX_DIMENSION];
    similarity_fixed_point(&shape->maps[draw_index(state, (int)shape->child_count)], fixed);
    similarity_apply(&word, fixed, point);
}

/* On a ray from such a corner, 1e-4 to 0.3 diameters from the set. */
static void draw_close_point(uint64_t *state, const Shape *shape, int ambient, double *point) {
    enum { BISECTIONS = 24 };
    const Problem problem = problem_create(shape, ambient, 0);
    const double distance = pow(10, draw_between(state, -4, -0.5));
    double corner[MAX_DIMENSION] = {0};
    double direction[3];
    draw_corner(state, shape, corner);
    draw_direction(state, ambient, direction);
    double ends[2] = {0, 2 * shape->to_world.ratio};
    for (int step = 0; step <= BISECTIONS; step++) {
        const double along = step < BISECTIONS ? (ends[0] + ends[1]) / 2 : ends[1];
        for (int a = 0; a < ambient; a++) {
            point[a] = corner[a] + along * direction[a];
        }
        ends[problem_distance(&problem, point) > distance] = along;
    }
}

static bool is_near(Output output) {
    return output == NEAR_POINTS || output == ONE_POINT || output == CLOSE_SOURCE;
}

static void draw_wave_and_targets(uint64_t *state, const Shape *shape, Trial *trial) {
    const size_t counts[OUTPUT_COUNT] = {[FAR_FIELD] = MOST_TARGETS,
                                         [ONE_DIRECTION] = 1,
                                         [NEAR_POINTS] = POINT_COUNT,
                                         [ONE_POINT] = 1,
                                         [CLOSE_SOURCE] = MOST_TARGETS};
    if (trial->output == CLOSE_SOURCE) {
        draw_close_point(state, shape, trial->ambient, trial->wave);
    } else {
        draw_direction(state, trial->ambient, trial->wave);
    }
    trial->target_count = counts[trial->output];
    for (size_t t = 0; t < trial->target_count; t++) {
        double *target = trial->targets + t * (size_t)trial->ambient;
        if (trial_has_points(trial)) {
            draw_close_point(state, shape, trial->ambient, target);
        } else {
            draw_direction(state, trial->ambient, target);
        }
    }
}

hbem_status trial_draw(hbem_context *context, uint64_t seed, size_t index, Trial *trial) {
    const Family *family = &families[index % FAMILY_COUNT];
    uint64_t state = random_bits(&seed) + index;
    *trial =
        (Trial){.family = family->name,
                .ambient = family->ambient,
                .output = (Output)((index % FAMILY_COUNT + index / FAMILY_COUNT) % OUTPUT_COUNT),
                .method = family->method,
                .reference = family->reference};
    state = random_bits(&state);
    if (is_near(trial->output) && family->near_digits == 0) {
        trial->output = trial->output == NEAR_POINTS ? FAR_FIELD : ONE_DIRECTION;
    }
    const double digits = is_near(trial->output) ? family->near_digits : family->far_digits;
    trial->tolerance = pow(10, -draw_between(&state, least_digits, digits));
    family->draw_screen(&state, trial->screen);

    hbem_screen *screen = NULL;
    TRY(trial_screen(context, trial, &screen));
    const double phase = draw_index(&state, LOW_FREQUENCY_ODDS) == 0
                             ? pow(10, draw_between(&state, -6, 0))
                             : pow(family->most_phase, draw_between(&state, 0, 1));
    trial->wavenumber = trial->output == CAPACITY ? 0 : phase / hbem_screen_diameter(screen);
    draw_wave_and_targets(&state, screen->shape, trial);
    hbem_screen_free(screen);
    return HBEM_OK;
}
