/* The error has narrow peaks, above all where the set reaches the rim of its ball. So some probes
 * start over the fixed points, the rest at random, and each then climbs by random steps. */
#include "quadrature/cubature/rule_probe.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "core/random.h"

enum { PROBES = 48, AIMED_PROBES = PROBES / 2, CLIMBING_STEPS = 6 };
/* In radians. The steps fall from the spacing of the probes in space to the width of a peak. */
static const double first_step = 0.5, step_decay = 0.65;
/* A piece errs by about its weight times its ratio to the rule's order. That is too rough a figure
 * for a piece with more than this share of the whole error, which is split, so many times at most.
 */
static const double most_piece_share = 0.02;
enum { MOST_DEPTH = 200 };

typedef struct {
    const Shape *shape;
    const Span *span;
    const Cloud *nodes;
    int degree;
    const Kernel *kernel;
    double distance;
    RuleBuffer *image; /* room for the nodes on a piece */
    uint64_t seed;
    double directions[PROBES][MAX_DIMENSION], errors[PROBES];
} Search;

static void step_aside(Search *search, double step, double *direction) {
    const Span *span = search->span;
    for (int axis = 0; axis < span->dimension; axis++) {
        const double along = step * random_signed(&search->seed);
        for (int a = 0; a < span->n; a++) {
            direction[a] += along * span->axes[axis][a];
        }
    }
    const double length = vector_norm(span->n, direction);
    for (int a = 0; a < span->n; a++) {
        direction[a] /= length;
    }
}

/* A piece of the composite rule that the rule is held against. */
typedef struct {
    Similarity map;
    double weight;
    int depth;
} RulePiece;

static void subtract_piece(const Search *search, const RulePiece *piece, const Cloud *probes,
                           double complex *errors) {
    const Cloud *nodes = search->nodes;
    const Cloud image = {nodes->n, nodes->count, nodes->count, search->image->coordinates,
                         search->image->weights};
    double complex values[PROBES];
    cloud_place(nodes, &piece->map, piece->weight, &image, 0);
    kernel_potentials(search->kernel, &image, probes, values);
    for (size_t i = 0; i < PROBES; i++) {
        errors[i] -= values[i];
    }
}

/* Returns the share of the whole rule's error that the composite one has too. */
static double subtract_composite(const Search *search, const RulePiece *piece, const Cloud *probes,
                                 double complex *errors) {
    const Shape *shape = search->shape;
    double share = piece->weight * pow(piece->map.ratio, search->degree + 1);
    if (share <= most_piece_share || piece->depth == MOST_DEPTH) {
        subtract_piece(search, piece, probes, errors);
        return share;
    }
    share = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        RulePiece child = {.weight = piece->weight * shape->weights[m], .depth = piece->depth + 1};
        similarity_compose(&piece->map, &shape->maps[m], &child.map);
        share += subtract_composite(search, &child, probes, errors);
    }
    return share;
}

/* Each probe takes a step, and stays there if the error is no smaller. */
static void climb(Search *search, double step) {
    const int n = search->shape->n;
    RuleBuffer buffer = {0};
    const Cloud probes = {n, PROBES, PROBES, buffer.coordinates, buffer.weights};
    double trials[PROBES][MAX_DIMENSION];
    memcpy(trials, search->directions, sizeof trials);
    for (size_t i = 0; i < PROBES; i++) {
        step_aside(search, step, trials[i]);
        double point[MAX_DIMENSION];
        for (int a = 0; a < n; a++) {
            point[a] = search->distance * trials[i][a];
        }
        cloud_set(&probes, i, point);
    }
    double complex errors[PROBES];
    kernel_potentials(search->kernel, search->nodes, &probes, errors);
    RulePiece whole = {.weight = 1};
    similarity_identity(n, &whole.map);
    const double inherited = subtract_composite(search, &whole, &probes, errors);
    for (size_t i = 0; i < PROBES; i++) {
        const double error = cabs(errors[i]) / (1 - inherited);
        if (error >= search->errors[i]) {
            search->errors[i] = error;
            memcpy(search->directions[i], trials[i], sizeof trials[i]);
        }
    }
}

double probe_error(const Shape *shape, const Span *span, const Cloud *nodes, int degree,
                   const Kernel *kernel, double distance) {
    RuleBuffer image = {0};
    Search search = {shape, span, nodes, degree, kernel, distance, &image, .seed = 1};
    const size_t aimed = shape->child_count < AIMED_PROBES ? shape->child_count : AIMED_PROBES;
    for (size_t i = 0; i < aimed; i++) {
        similarity_fixed_point(&shape->maps[i * shape->child_count / aimed], search.directions[i]);
    }
    /* So tiny a step leaves those as they are, and gives the others a direction. */
    climb(&search, FLT_EPSILON);
    for (int step = 0; span->dimension > 1 && step < CLIMBING_STEPS; step++) {
        climb(&search, first_step * pow(step_decay, step));
    }
    double largest = 0;
    for (size_t i = 0; i < PROBES; i++) {
        largest = fmax(largest, search.errors[i]);
    }
    double complex value = 0;
    kernel_values(kernel, 1, &distance, &value);
    return largest / cabs(value);
}
