/* A cell is a piece of x's set, or a piece of x's times one of y's. The cells with the largest
 * errors are split, in the variable that is the worse resolved, until the errors sum to the goal.
 */
#include "quadrature/cubature/adaptive.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/budget.h"
#include "core/heap.h"
#include "core/terms.h"
#include "quadrature/cubature/piece_tree.h"
#include "quadrature/integrand.h"
#include "quadrature/ordered_sum.h"

/* What a singularity holds within rounding of itself is never seen: allow this many residuals. */
static const double unseen_safety = 4;
/* A round splits only cells within this factor of the worst, whose children may be worse than the
 * rest. */
static const double round_error_spread = 8;
/* An error this many times below the rounding is not worth lowering. */
static const double rounding_dominance = 8;
/* The degree is this much above the digits wanted. Below its range cells multiply, and above it
 * each costs too much. */
static const double spare_degrees = 2.5;
static const double least_degree = 6;
static const double highest_degree = 14;

/* Values of the integrand: taken before any cell is trusted, in one round, and in all. */
static const double least_work = 5e3;
static const double round_work = 2e6;
static const double most_work = 6e7;
/* On a smaller piece, rounding may hide the integrand's slope, and so what rounding itself costs.
 */
static const double least_first_size = 1e-12;
enum { MOST_CELLS = 1500000 };

typedef struct {
    size_t pieces[2];
    double complex value;
    double modulus, error, rounding;
    int variable; /* to split in */
} Cell;

typedef struct {
    Integrand integrand;
    int variables;
    PieceTree trees[2];
    Cell *cells;
    size_t count, capacity;
    size_t evaluated; /* cells from here on are new */
    Heap splittable;
    Compensated value, modulus, error, rounding;
    double work, new_work;
    size_t most_cells;
} Adaptive;

static const CheckedRule *cell_rule(const Adaptive *adaptive, const Cell *cell, int variable) {
    return adaptive->trees[variable].pieces[cell->pieces[variable]].part->rule;
}

static size_t cell_points(const Adaptive *adaptive, const Cell *cell, int variable) {
    return variable < adaptive->variables ? cell_rule(adaptive, cell, variable)->points.count : 1;
}

static double cell_weight(const Adaptive *adaptive, const Cell *cell) {
    const double x_weight = adaptive->trees[0].pieces[cell->pieces[0]].weight;
    return x_weight *
           (adaptive->variables == 2 ? adaptive->trees[1].pieces[cell->pieces[1]].weight : 1);
}

static double cell_work(const Adaptive *adaptive, const Cell *cell) {
    return (double)(cell_points(adaptive, cell, 0) * cell_points(adaptive, cell, 1));
}

/* The integrand at every pair of a cell's points, with x varying fastest. */
typedef struct {
    size_t counts[2];
    double blurs[2];
    hbem_complex *values;
} Samples;

static Status take_samples(Context *context, const Adaptive *adaptive, const Cell *cell, Pool *pool,
                           Samples *samples) {
    const size_t x_count = samples->counts[0] = cell_points(adaptive, cell, 0);
    const size_t y_count = samples->counts[1] = cell_points(adaptive, cell, 1);
    const size_t x_n = (size_t)adaptive->integrand.x_n;
    const size_t y_n = (size_t)adaptive->integrand.y_n;
    samples->values = pool_allocate(context, pool, x_count * y_count, sizeof *samples->values);
    double *x = pool_allocate(context, pool, x_count * (x_n + y_n) + y_count * y_n, sizeof *x);
    if (!samples->values || !x) {
        return HBEM_OUT_OF_MEMORY;
    }
    samples->blurs[0] = piece_tree_points(&adaptive->trees[0], cell->pieces[0], x);
    if (adaptive->variables == 1) {
        return integrand_values(context, &adaptive->integrand, x_count, x, NULL, samples->values);
    }
    double *y = x + x_count * x_n;
    double *repeated = y + y_count * y_n;
    samples->blurs[1] = piece_tree_points(&adaptive->trees[1], cell->pieces[1], y);
    for (size_t j = 0; j < y_count; j++) {
        for (size_t i = 0; i < x_count; i++) {
            memcpy(repeated + i * y_n, y + j * y_n, y_n * sizeof *y);
        }
        TRY(integrand_values(context, &adaptive->integrand, x_count, x, repeated,
                             samples->values + j * x_count));
    }
    return HBEM_OK;
}

static void apply_rules(const Adaptive *adaptive, const Samples *samples, Cell *cell) {
    const CheckedRule *x_rule = cell_rule(adaptive, cell, 0);
    const CheckedRule *y_rule = adaptive->variables == 2 ? cell_rule(adaptive, cell, 1) : NULL;
    for (size_t j = 0; j < (y_rule ? y_rule->node_count : 1); j++) {
        const hbem_complex *values = samples->values + j * samples->counts[0];
        double complex sum = 0;
        double modulus = 0;
        for (size_t i = 0; i < x_rule->node_count; i++) {
            const double complex value = values[i].re + I * values[i].im;
            sum += x_rule->points.weights[i] * value;
            modulus +=
                x_rule->points.weights[i] * (values[i].im == 0 ? fabs(values[i].re) : cabs(value));
        }
        const double weight = y_rule ? y_rule->points.weights[j] : 1;
        cell->value += weight * sum;
        cell->modulus += weight * modulus;
    }
    cell->modulus = fmax(cell->modulus, cabs(cell->value));
}

/* The residual in one variable, summed over the points of the other. */
static Residual variable_residual(const Adaptive *adaptive, const Samples *samples,
                                  const Cell *cell, int variable) {
    const CheckedRule *rule = cell_rule(adaptive, cell, variable);
    if (adaptive->variables == 1) {
        return checked_rule_residual(rule, samples->values, 1, samples->blurs[0]);
    }
    const size_t strides[] = {1, samples->counts[0]};
    const Cloud *other = &cell_rule(adaptive, cell, 1 - variable)->points;
    Residual sum = {0, 0};
    double total_weight = 0;
    for (size_t j = 0; j < other->count; j++) {
        const Residual line =
            checked_rule_residual(rule, samples->values + j * strides[1 - variable],
                                  strides[variable], samples->blurs[variable]);
        sum.error += fabs(other->weights[j]) * line.error;
        sum.rounding += fabs(other->weights[j]) * line.rounding;
        total_weight += fabs(other->weights[j]);
    }
    return (Residual){sum.error, sum.rounding / total_weight};
}

static void judge_cell(const Adaptive *adaptive, const Samples *samples, Cell *cell) {
    apply_rules(adaptive, samples, cell);
    double worst = 0;
    for (int variable = 0; variable < adaptive->variables; variable++) {
        const Residual residual = variable_residual(adaptive, samples, cell, variable);
        /* The cell's weight is a product, with a rounding in each factor. */
        const size_t depth = adaptive->trees[variable].pieces[cell->pieces[variable]].depth;
        cell->rounding += residual.rounding + DBL_EPSILON * (double)depth * cell->modulus;
        if (samples->blurs[variable] > LARGEST_BLUR) {
            cell->rounding += unseen_safety * residual.error;
            continue;
        }
        cell->error += residual.error;
        if (residual.error > worst) {
            worst = residual.error;
            cell->variable = variable;
        }
    }
    const double weight = cell_weight(adaptive, cell);
    cell->value *= weight;
    cell->modulus *= weight;
    cell->error *= weight;
    cell->rounding *= weight;
}

static Status evaluate_cell(Context *context, const void *task, size_t index,
                            double complex *value) {
    const Adaptive *adaptive = task;
    Cell *cell = &adaptive->cells[index];
    Pool pool = {0};
    Samples samples = {0};
    const Status status = take_samples(context, adaptive, cell, &pool, &samples);
    if (status == HBEM_OK) {
        judge_cell(adaptive, &samples, cell);
    }
    pool_free(&pool);
    *value = cell->value;
    return status;
}

static void count_cell(Adaptive *adaptive, const Cell *cell, double sign) {
    compensated_add(&adaptive->value, sign * cell->value);
    compensated_add(&adaptive->modulus, sign * cell->modulus);
    compensated_add(&adaptive->error, sign * cell->error);
    compensated_add(&adaptive->rounding, sign * cell->rounding);
}

static Status evaluate_new_cells(Context *context, Adaptive *adaptive) {
    const size_t first = adaptive->evaluated;
    const size_t count = adaptive->count - first;
    /* Progress is the share of the budget that is spent. */
    const double affordable = most_work * (double)count / adaptive->new_work;
    const Terms terms = {evaluate_cell, adaptive, (size_t)fmax(affordable, (double)adaptive->count),
                         most_work};
    double complex sum = 0;
    TRY(ordered_sum(context, &terms, first, count, &sum));
    for (const Cell *cell = adaptive->cells + first; adaptive->evaluated < adaptive->count;
         cell++) {
        if (!isfinite(cell->modulus + cell->error + cell->rounding)) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "the integrand is too large for double precision; scale it down");
        }
        count_cell(adaptive, cell, 1);
        if (cell->error > 0) {
            TRY(heap_push(context, &adaptive->splittable, cell->error, adaptive->evaluated));
        }
        adaptive->evaluated++;
    }
    adaptive->work += adaptive->new_work;
    adaptive->new_work = 0;
    return HBEM_OK;
}

static Status add_cell(Context *context, Adaptive *adaptive, const size_t *pieces) {
    Cell *cells =
        grow(context, adaptive->cells, &adaptive->capacity, adaptive->count + 1, sizeof *cells);
    if (!cells) {
        return HBEM_OUT_OF_MEMORY;
    }
    adaptive->cells = cells;
    cells[adaptive->count] = (Cell){.pieces = {pieces[0], pieces[1]}};
    adaptive->new_work += cell_work(adaptive, &cells[adaptive->count++]);
    return HBEM_OK;
}

static size_t child_count(const Adaptive *adaptive, const Cell *cell) {
    const PieceTree *tree = &adaptive->trees[cell->variable];
    return tree->pieces[cell->pieces[cell->variable]].part->attractor->child_count;
}

static double split_work(const Adaptive *adaptive, const Cell *cell) {
    return (double)child_count(adaptive, cell) * cell_work(adaptive, cell);
}

static Status add_children(Context *context, Adaptive *adaptive, Cell cell) {
    PieceTree *tree = &adaptive->trees[cell.variable];
    size_t *piece = &cell.pieces[cell.variable];
    TRY(piece_tree_split(context, tree, *piece));
    const size_t first = tree->pieces[*piece].first_child;
    const size_t end = first + child_count(adaptive, &cell);
    for (*piece = first; *piece < end; ++*piece) {
        TRY(add_cell(context, adaptive, cell.pieces));
    }
    return HBEM_OK;
}

static bool stays_sharp(const Adaptive *adaptive, const Cell *cell) {
    const TreePiece *piece = &adaptive->trees[cell->variable].pieces[cell->pieces[cell->variable]];
    return piece->size * piece->part->attractor->least_ratio >= least_first_size;
}

/* Splits evenly before anything is evaluated, so that a narrow peak is less easily missed. */
static Status add_first_cells(Context *context, Adaptive *adaptive) {
    const size_t x_parts = adaptive->trees[0].part_count;
    const size_t y_parts = adaptive->variables == 2 ? adaptive->trees[1].part_count : 1;
    for (size_t i = 0; i < x_parts * y_parts; i++) {
        TRY(add_cell(context, adaptive, (const size_t[]){i % x_parts, i / x_parts}));
    }
    for (int variable = 0, idle = 0; adaptive->new_work < least_work && idle < adaptive->variables;
         variable = (variable + 1) % adaptive->variables) {
        const double work = adaptive->new_work;
        for (const size_t end = adaptive->count; adaptive->evaluated < end;) {
            Cell cell = adaptive->cells[adaptive->evaluated++];
            cell.variable = variable;
            adaptive->new_work -= cell_work(adaptive, &cell);
            TRY(stays_sharp(adaptive, &cell) ? add_children(context, adaptive, cell)
                                             : add_cell(context, adaptive, cell.pieces));
        }
        idle = adaptive->new_work > work ? 0 : idle + 1;
    }
    return HBEM_OK;
}

static double total(const Compensated *sum) {
    return fmax(creal(compensated_value(sum)), 0);
}

/* Splits the worst cells, while the others' errors are above the goal and the budget lasts. */
static Status split_worst(Context *context, Adaptive *adaptive, double goal) {
    Heap *heap = &adaptive->splittable;
    const double least_error = heap->count > 0 ? heap->items[0].priority / round_error_spread : 0;
    while (heap->count > 0 && heap->items[0].priority >= least_error &&
           total(&adaptive->error) > goal && adaptive->new_work < round_work) {
        const Cell cell = adaptive->cells[heap->items[0].index];
        if (adaptive->work + adaptive->new_work + split_work(adaptive, &cell) > most_work ||
            adaptive->count > adaptive->most_cells) {
            break;
        }
        heap_pop(heap);
        count_cell(adaptive, &cell, -1);
        TRY(add_children(context, adaptive, cell));
    }
    return HBEM_OK;
}

static Status refine(Context *context, Adaptive *adaptive, double tolerance) {
    TRY(add_first_cells(context, adaptive));
    /* Arrays double as they grow, for which memory_holds leaves room. */
    const Context spared = sparing_memory(context, 0);
    adaptive->most_cells =
        memory_holds(&spared, MOST_CELLS, sizeof(Cell) + sizeof(TreePiece) + sizeof(HeapItem));
    while (adaptive->evaluated < adaptive->count) {
        TRY(evaluate_new_cells(context, adaptive));
        const double rounding = total(&adaptive->rounding);
        const double spare = tolerance * total(&adaptive->modulus) - rounding;
        TRY(split_worst(context, adaptive, fmax(spare, rounding / rounding_dominance)));
    }
    return HBEM_OK;
}

/* About one degree a digit; less if the pairs of parts of unions would use up the budget. */
static int choose_degree(const Shape *const *shapes, int variables, double tolerance) {
    int degree = (int)fmin(fmax(spare_degrees - log10(tolerance), least_degree), highest_degree);
    for (; degree > 2; degree--) {
        double work = 1;
        for (int variable = 0; variable < variables; variable++) {
            const Shape *shape = shapes[variable];
            work *= fmin((double)polynomial_count(shape->n, degree), MAX_RULE_NODES) *
                    (shape->is_union ? (double)shape->child_count : 1);
        }
        if (work <= most_work / 2) {
            break;
        }
    }
    return degree;
}

static Status conclude(Context *context, const Adaptive *adaptive, double tolerance,
                       Estimate *estimate) {
    const double error = total(&adaptive->error);
    const double rounding = total(&adaptive->rounding);
    *estimate = (Estimate){compensated_value(&adaptive->value), error + rounding,
                           total(&adaptive->modulus), adaptive->work};
    for (int variable = 0; variable < adaptive->variables; variable++) {
        if (adaptive->trees[variable].rules->is_held_low) {
            note_low_degree(context, adaptive->trees[variable].rules->degree);
            break;
        }
    }
    if (estimate->error <= tolerance * estimate->modulus) {
        return HBEM_OK;
    }
    if (error >= rounding && adaptive->count > adaptive->most_cells &&
        adaptive->most_cells < MOST_CELLS) {
        return FAIL(context, HBEM_TOLERANCE_NOT_REACHED,
                    "the tolerance %g was not reached, only %.2g: memory holds no more pieces; "
                    "raise %s",
                    tolerance, estimate->error / estimate->modulus, term(context, TERM_MAX_MEMORY));
    }
    return FAIL(context, HBEM_TOLERANCE_NOT_REACHED,
                "the tolerance %g was not reached, only %.2g: %s", tolerance,
                estimate->error / estimate->modulus,
                rounding > error ? "rounding allows no more, or the integrand is too singular"
                                 : "the integrand varies too much for the budget of work");
}

static Status integrate(Context *context, const Shape *const *shapes, const Integrand *integrand,
                        double tolerance, Estimate *estimate) {
    Adaptive adaptive = {.integrand = *integrand, .variables = integrand->y_n > 0 ? 2 : 1};
    const int degree = choose_degree(shapes, adaptive.variables, tolerance);
    Status status = piece_tree_create(context, shapes[0], degree, &adaptive.trees[0]);
    if (status == HBEM_OK && shapes[1]) {
        status = piece_tree_create(context, shapes[1], degree, &adaptive.trees[1]);
    }
    if (status == HBEM_OK) {
        status = refine(context, &adaptive, tolerance);
    }
    if (status == HBEM_OK) {
        status = conclude(context, &adaptive, tolerance, estimate);
    }
    piece_tree_free(&adaptive.trees[0]);
    piece_tree_free(&adaptive.trees[1]);
    free(adaptive.cells);
    heap_free(&adaptive.splittable);
    return status;
}

Status adaptive_integral(Context *context, const Shape *shape, hbem_integrand f, void *user,
                         double tolerance, Estimate *estimate) {
    const Shape *const shapes[] = {shape, NULL};
    return integrate(context, shapes, &(Integrand){f, user, shape->n, 0}, tolerance, estimate);
}

Status adaptive_double_integral(Context *context, const Shape *x_shape, const Shape *y_shape,
                                hbem_integrand f, void *user, double tolerance,
                                Estimate *estimate) {
    const Shape *const shapes[] = {x_shape, y_shape};
    return integrate(context, shapes, &(Integrand){f, user, x_shape->n, y_shape->n}, tolerance,
                     estimate);
}
