/* The families of problems, and a trial drawn from each in turn. */
#include <math.h>
#include <string.h>

#include "api/handles.h"
#include "core/random.h"
#include "screens.h"
#include "solver/limit/mesh_sequence.h"
#include "solver/multiscale/top/iterative.h"
#include "solver/multiscale/top/multiscale_method.h"
#include "solver/recursive/recursive_method.h"
#include "trial.h"

/* What makes a family hard, beyond its screens. */
typedef enum {
    PLAIN,
    LONG_WAVES,
    SHORT_WAVES,     /* and an iteration on the top system */
    UNIT_WAVENUMBER, /* to which the screen is tuned */
    LITTLE_MEMORY,
    OWN_FIELD, /* a multipole beside the set, in place of the plane wave */
    END_ON     /* a wave runs along the first axis, and is seen where it came from */
} Strain;

typedef struct {
    const char *name;
    void (*draw_screen)(uint64_t *state, char *text);
    int ambient;
    Strain strain;
    /* The most digits asked of far fields and of close points or sources; 0 leaves those out. They
     * keep each reference to seconds. */
    double far_digits, near_digits;
    double most_phase; /* k times the diameter */
    const Method *method, *reference;
} Family;

#define RECURSIVE (&RECURSIVE_LIMIT_METHOD)
#define MULTISCALE (&MULTISCALE_METHOD)

static const Family families[] = {
    {"Cantor sets", draw_cantor_set, 2, PLAIN, 9, 8, 100, NULL, RECURSIVE},
    {"dusts as obstacles", draw_dust, 2, PLAIN, 8, 6, 40, NULL, RECURSIVE},
    {"flat dusts", draw_dust, 3, PLAIN, 4, 3, 12, NULL, RECURSIVE},
    {"Koch curves", draw_koch_curve, 2, PLAIN, 8, 5, 40, MULTISCALE, MULTISCALE},
    {"Koch curves, recursively", draw_koch_curve, 2, PLAIN, 6, 4, 40, RECURSIVE, MULTISCALE},
    {"gaskets as obstacles", draw_gasket, 2, PLAIN, 8, 5, 30, NULL, NULL},
    {"flat gaskets", draw_gasket, 3, PLAIN, 6, 4, 20, NULL, NULL},
    {"carpets as obstacles", draw_carpet, 2, PLAIN, 6, 4, 20, NULL, NULL},
    {"flat carpets", draw_carpet, 3, PLAIN, 4, 2.5, 12, NULL, NULL},
    {"tilings as obstacles", draw_tiling, 2, PLAIN, 8, 5, 50, NULL, NULL},
    {"flat tilings", draw_tiling, 3, PLAIN, 5, 3, 15, NULL, NULL},
    {"fractal tilings as obstacles", draw_fractal_tiling, 2, PLAIN, 4, 2.5, 20, NULL, NULL},
    {"flat fractal tilings", draw_fractal_tiling, 3, PLAIN, 3, 0, 10, NULL, NULL},
    {"solids", draw_solid, 3, PLAIN, 2.5, 0, 6, NULL, NULL},
    {"wedges", draw_wedge, 2, PLAIN, 6, 4, 40, MULTISCALE, RECURSIVE},
    {"two squares as obstacles", draw_two_squares, 2, PLAIN, 6, 4, 25, NULL, NULL},
    {"two flat squares", draw_two_squares, 3, PLAIN, 4, 2.5, 12, NULL, NULL},
    {"tilings, extrapolated", draw_tiling, 2, PLAIN, 2.3, 0, 6, &MESH_SEQUENCE_METHOD, MULTISCALE},
    {"flat tilings, extrapolated", draw_tiling, 3, PLAIN, 2.3, 0, 6, &MESH_SEQUENCE_METHOD,
     MULTISCALE},
    {"clear media", draw_clear_medium, 2, PLAIN, 9, 6, 50, NULL, NULL},
    {"absorbing media", draw_absorbing_medium, 2, PLAIN, 8, 6, 40, NULL, NULL},
    {"faint media", draw_faint_medium, 2, PLAIN, 9, 6, 50, NULL, NULL},
    {"resonant media", draw_resonant_medium, 2, PLAIN, 7, 5, 25, NULL, NULL},
    {"fractal media", draw_fractal_medium, 2, PLAIN, 5, 3.5, 20, NULL, NULL},
    {"penetrable cubes", draw_penetrable_cube, 3, PLAIN, 2.5, 0, 6, NULL, NULL},
    {"two media", draw_two_media, 2, PLAIN, 7, 5, 25, NULL, NULL},
    {"media beside obstacles", draw_medium_and_obstacle, 2, PLAIN, 5, 3.5, 20, NULL, NULL},
    {"thin flat tilings", draw_thin_tiling, 3, PLAIN, 3, 0, 8, NULL, NULL},
    {"long rows", draw_long_row, 2, PLAIN, 6, 4, 300, MULTISCALE, MULTISCALE},
    {"channels, end on", draw_channels, 2, END_ON, 5, 4, 30, MULTISCALE, MULTISCALE},
    {"clusters, end on", draw_clusters, 2, END_ON, 5, 4, 400, RECURSIVE, MULTISCALE},
    {"flat tilings, end on", draw_tiling, 3, END_ON, 3.5, 0, 30, NULL, NULL},
    {"cancelling media", draw_cancelling_media, 2, LONG_WAVES, 4, 3, 1, NULL, NULL},
    {"slit boxes", draw_slit_box, 2, UNIT_WAVENUMBER, 5, 4, 1, NULL, NULL},
    {"rep-tiles, extrapolated", draw_rep_tile, 2, LITTLE_MEMORY, 2.3, 0, 8, &MESH_SEQUENCE_METHOD,
     MULTISCALE},
    {"flat rep-tiles, little memory", draw_rep_tile, 3, LITTLE_MEMORY, 2.5, 0, 8, NULL, NULL},
    {"fractals, extrapolated", draw_touching_fractal, 2, LITTLE_MEMORY, 2.3, 2, 16,
     &MESH_SEQUENCE_METHOD, MULTISCALE},
    {"flat fractals, extrapolated", draw_touching_fractal, 3, LITTLE_MEMORY, 2.3, 2, 8,
     &MESH_SEQUENCE_METHOD, MULTISCALE},
    {"Cantor sets, iterated", draw_cantor_set, 2, SHORT_WAVES, 8, 6, 1e4, MULTISCALE, RECURSIVE},
    {"flat gaskets, iterated", draw_gasket, 3, SHORT_WAVES, 4, 2.5, 120, MULTISCALE, NULL},
    {"flat tilings, iterated", draw_tiling, 3, SHORT_WAVES, 3, 0, 100, MULTISCALE, NULL},
    {"obstacles, iterated", draw_tiling, 2, SHORT_WAVES, 5, 3, 300, MULTISCALE, NULL},
    {"absorbing media, iterated", draw_absorbing_medium, 2, SHORT_WAVES, 4, 0, 90, MULTISCALE,
     NULL},
    {"shielded pieces", draw_shielded_pieces, 2, PLAIN, 6, 4, 30, MULTISCALE, RECURSIVE},
    {"shielded pieces, recursively", draw_shielded_pieces, 2, PLAIN, 6, 4, 30, RECURSIVE,
     MULTISCALE},
    {"shielded pieces, extrapolated", draw_shielded_pieces, 2, LITTLE_MEMORY, 2.3, 2, 8,
     &MESH_SEQUENCE_METHOD, RECURSIVE},
    {"framed squares", draw_framed_square, 2, PLAIN, 3.3, 0, 20, NULL, NULL},
    {"flat framed squares", draw_framed_square, 3, PLAIN, 2, 0, 8, NULL, NULL},
    {"framed squares, extrapolated", draw_framed_square, 2, LITTLE_MEMORY, 2.3, 0, 8,
     &MESH_SEQUENCE_METHOD, MULTISCALE},
    {"framed media", draw_framed_medium, 2, PLAIN, 4, 2, 12, NULL, NULL},
    {"stacks", draw_stack, 2, PLAIN, 4.5, 3, 20, NULL, NULL},
    {"metals", draw_metal, 2, PLAIN, 5, 3.5, 16, NULL, NULL},
    {"Cantor sets, own fields", draw_cantor_set, 2, OWN_FIELD, 7, 6, 20, RECURSIVE, RECURSIVE},
    {"tilings, own fields", draw_tiling, 2, OWN_FIELD, 4, 3, 12, NULL, NULL},
    {"laps", draw_lap, 2, PLAIN, 7, 5, 20, NULL, NULL},
    {"close parts, recursively", draw_close_parts, 2, PLAIN, 5, 4, 10, RECURSIVE, MULTISCALE},
    {"close parts, extrapolated", draw_close_parts, 2, LITTLE_MEMORY, 3, 2, 8,
     &MESH_SEQUENCE_METHOD, MULTISCALE}};

enum { FAMILY_COUNT = sizeof families / sizeof *families, POINT_COUNT = 4 };

static const double least_digits = 1.7;
/* The top is graded down to the leaves round such a source, and each digit or doubling of k
 * deepens it. */
static const double inner_source_digits = 3, inner_source_phase = 6;
/* In bytes. The coarsest meshes fit, and multiscale bases seldom do. */
static const double least_memory = 6e6, most_memory = 2e7;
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

/* On a ray from such a corner, at this many diameters from the set. */
static void draw_point_at(uint64_t *state, const Shape *shape, int ambient, double distance,
                          double *point) {
    enum { BISECTIONS = 24 };
    const Problem problem = problem_create(shape, ambient, 0);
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

static void draw_close_point(uint64_t *state, const Shape *shape, int ambient, double *point) {
    draw_point_at(state, shape, ambient, pow(10, draw_between(state, -4, -0.5)), point);
}

/* Anywhere in a union's first part. */
static void draw_inner_point(uint64_t *state, const Shape *shape, double *point) {
    enum { DEPTH = 40 };
    const Shape *part = shape->children[0];
    double inner[MAX_DIMENSION];
    memcpy(point, part->barycentre, (size_t)part->n * sizeof *point);
    for (int depth = 0; depth < DEPTH; depth++) {
        similarity_apply(&part->maps[draw_index(state, (int)part->child_count)], point, inner);
        memcpy(point, inner, (size_t)part->n * sizeof *point);
    }
    similarity_apply(&shape->maps[0], point, inner);
    similarity_apply(&shape->to_world, inner, point);
}

/* 1e-4 to 0.3 diameters from the source. */
static void draw_point_by_source(uint64_t *state, const Shape *shape, const Trial *trial,
                                 double *point) {
    const double distance = shape->to_world.ratio * pow(10, draw_between(state, -4, -0.5));
    draw_direction(state, trial->ambient, point);
    for (int a = 0; a < trial->ambient; a++) {
        point[a] = trial->waves[a] + distance * point[a];
    }
}

static bool is_near(const Trial *trial) {
    return !trial_is_scan(trial) && (trial_has_points(trial) || trial_has_source(trial));
}

static Output choose_output(const Family *family, size_t index, bool is_medium) {
    Trial trial = {.output =
                       (Output)((index % FAMILY_COUNT + index / FAMILY_COUNT) % INNER_POINTS)};
    if ((family->strain == SHORT_WAVES || family->strain == END_ON ||
         family->strain == OWN_FIELD) &&
        trial.output == CAPACITY) {
        return ONE_DIRECTION;
    }
    if (is_medium && (trial.output == CAPACITY || trial.output == ONE_POINT)) {
        trial.output = trial.output == CAPACITY ? INNER_POINTS : INNER_SOURCE;
    }
    if (is_near(&trial) && family->near_digits == 0) {
        return trial.output == NEAR_POINTS ? FAR_FIELD : ONE_DIRECTION;
    }
    return trial.output;
}

/* Sources cost extrapolation nothing, but the other methods a new pair of solves each. */
static Output choose_scan(const Family *family, size_t index) {
    return family->method == &MESH_SEQUENCE_METHOD && index / FAMILY_COUNT % 2 ? WORST_SOURCE
                                                                               : WORST_PLANE_WAVE;
}

/* A plane wave comes from each of the directions, so that the pairs include backscatter. Sources
 * lie beyond the reach of the coarsest elements, where the estimate has no floor for them. */
static void draw_scan(uint64_t *state, const Shape *shape, Trial *trial) {
    const int ambient = trial->ambient;
    trial->wave_count = trial->target_count = PAIRED_DIRECTIONS;
    for (size_t t = 0; t < PAIRED_DIRECTIONS; t++) {
        double *target = trial->targets + t * (size_t)ambient;
        double *wave = trial->waves + t * (size_t)ambient;
        draw_direction(state, ambient, target);
        for (int a = 0; a < ambient; a++) {
            wave[a] = -target[a];
        }
        if (trial->output == WORST_SOURCE) {
            draw_point_at(state, shape, ambient, draw_between(state, 0.05, 0.8), wave);
        }
    }
}

static void draw_wave_and_targets(uint64_t *state, const hbem_screen *screen, Trial *trial) {
    const Shape *shape = screen->shape;
    const size_t counts[OUTPUT_COUNT] = {
        [FAR_FIELD] = MOST_TARGETS,    [ONE_DIRECTION] = 1,
        [NEAR_POINTS] = POINT_COUNT,   [ONE_POINT] = 1,
        [CLOSE_SOURCE] = MOST_TARGETS, [INNER_POINTS] = POINT_COUNT,
        [INNER_SOURCE] = POINT_COUNT};
    if (trial->output == INNER_SOURCE ||
        (trial->output == CLOSE_SOURCE && hbem_screen_has_index(screen) && draw_index(state, 2))) {
        draw_inner_point(state, shape, trial->waves);
    } else if (trial->output == CLOSE_SOURCE) {
        draw_close_point(state, shape, trial->ambient, trial->waves);
    } else {
        draw_direction(state, trial->ambient, trial->waves);
    }
    trial->wave_count = 1;
    trial->target_count = counts[trial->output];
    for (size_t t = 0; t < trial->target_count; t++) {
        double *target = trial->targets + t * (size_t)trial->ambient;
        if (trial->output == INNER_POINTS) {
            draw_inner_point(state, shape, target);
        } else if (trial->output == INNER_SOURCE) {
            draw_point_by_source(state, shape, trial, target);
        } else if (trial_has_points(trial)) {
            draw_close_point(state, shape, trial->ambient, target);
        } else {
            draw_direction(state, trial->ambient, target);
        }
    }
}

static void turn_end_on(Trial *trial) {
    for (int a = 0; a < trial->ambient && !trial_has_source(trial); a++) {
        trial->waves[a] = a == 0;
        trial->targets[a] = trial_has_points(trial) ? trial->targets[a] : -trial->waves[a];
    }
}

static void draw_multipoles(uint64_t *state, const Shape *shape, Trial *trial) {
    enum { ORDERS = 4 };
    trial->is_own_field = true;
    trial->order = draw_index(state, ORDERS);
    for (size_t w = 0; w < trial->wave_count; w++) {
        draw_point_at(state, shape, trial->ambient, pow(10, draw_between(state, -3, 0)),
                      trial->waves + w * (size_t)trial->ambient);
    }
}

static double draw_phase(uint64_t *state, Strain strain, double most) {
    if (strain == SHORT_WAVES || strain == END_ON) {
        return most * draw_between(state, strain == END_ON ? 0.1 : 0.3, 1);
    }
    return draw_index(state, LOW_FREQUENCY_ODDS) == 0 || strain == LONG_WAVES
               ? pow(10, draw_between(state, -6, 0))
               : pow(most, draw_between(state, 0, 1));
}

hbem_status trial_draw(hbem_context *context, uint64_t seed, size_t index, bool is_scan,
                       Trial *trial) {
    const Family *family = &families[index % FAMILY_COUNT];
    uint64_t state = random_bits(&seed) + index;
    *trial = (Trial){.family = family->name,
                     .ambient = family->ambient,
                     .method = family->method,
                     .reference = family->reference,
                     .top = family->strain == SHORT_WAVES ? &ITERATIVE_TOP : NULL};
    state = random_bits(&state);
    family->draw_screen(&state, trial->screen);

    hbem_screen *screen = NULL;
    TRY(trial_screen(context, trial, &screen));
    trial->output = is_scan ? choose_scan(family, index)
                            : choose_output(family, index, hbem_screen_has_index(screen));
    const double digits = trial->output == INNER_SOURCE
                              ? fmin(family->near_digits, inner_source_digits)
                          : is_near(trial) ? family->near_digits
                                           : family->far_digits;
    trial->tolerance = pow(10, -draw_between(&state, least_digits, digits));
    const double most_phase =
        trial->output == INNER_SOURCE ? inner_source_phase : family->most_phase;
    const double phase = draw_phase(&state, family->strain, most_phase);
    const double wavenumber =
        family->strain == UNIT_WAVENUMBER ? 1 : phase / hbem_screen_diameter(screen);
    trial->wavenumber = trial->output == CAPACITY ? 0 : wavenumber;
    trial->max_memory =
        family->strain == LITTLE_MEMORY ? draw_between(&state, least_memory, most_memory) : 0;
    if (is_scan) {
        draw_scan(&state, screen->shape, trial);
    } else {
        draw_wave_and_targets(&state, screen, trial);
    }
    if (family->strain == END_ON) {
        turn_end_on(trial);
    }
    if (family->strain == OWN_FIELD) {
        draw_multipoles(&state, screen->shape, trial);
    }
    hbem_screen_free(screen);
    return HBEM_OK;
}
