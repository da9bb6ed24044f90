/* Pivoted QR on a Chebyshev Vandermonde matrix picks approximate Fekete points x_i from a sample of
 * the attractor. The weights then solve the invariance of the measure,
 *     sum over i of w_i (P(x_i) - sum over m of p_m P(s_m x_i)) = 0,    sum of w_i = 1,
 * for each polynomial P. No moment has to be known. */
#include "quadrature/cubature/cubature.h"

#include <math.h>
#include <string.h>

#include "core/factor.h"
#include "core/interpolative.h"
#include "core/threads.h"
#include "quadrature/cubature/attractor_points.h"

/* The rounding of a polynomial's value. A node that adds less to the rank is left out. */
static const double polynomial_rounding = 2e-14;
/* Far above any other polynomial, so that pivoting keeps the constant first. */
static const double constant_boost = 1e6;
/* The first sample gives pivoting several points to choose each node from, and small rules more. */
enum { POINTS_A_NODE = 4 };
enum { SPARE_POINTS = 32 };
/* Later samples take at most so many images of a node, since pivoting costs in proportion. Their
 * seeds start beyond those of other samples. */
enum { MOST_IMAGES = 8 };
enum { FIRST_LATER_SEED = 10 };

size_t polynomial_count(int dimension, int degree) {
    size_t count = 1;
    for (size_t a = 1; a <= (size_t)dimension; a++) {
        count = count * ((size_t)degree + a) / a;
    }
    return count;
}

bool degree_is_held_low(int dimension, int degree) {
    return dimension > 3 && polynomial_count(dimension, degree + 1) > MAX_RULE_NODES;
}

void note_low_degree(Context *context, int degree) {
    add_note(context,
             "in so many dimensions the high-order rules stop at degree %d, and smaller pieces "
             "make up for it",
             degree);
}

/* Products of Chebyshev polynomials on a box in the span. The first is the constant. */
typedef struct {
    const Span *span;
    int degree;
    size_t count;
    unsigned char orders[MAX_RULE_NODES][MAX_DIMENSION];
    double middle[MAX_DIMENSION], half_width[MAX_DIMENSION];
} Basis;

static void list_orders(Basis *basis) {
    unsigned char order[MAX_DIMENSION] = {0};
    int total = 0;
    for (int axis = 0; axis < basis->span->dimension;) {
        memcpy(basis->orders[basis->count++], order, sizeof order);
        for (axis = 0; axis < basis->span->dimension && total == basis->degree; axis++) {
            total -= order[axis];
            order[axis] = 0;
        }
        if (axis < basis->span->dimension) {
            order[axis]++;
            total++;
        }
    }
}

static void fit_box(Basis *basis, const Cloud *sample) {
    /* Across a thin set, high orders then fall below rounding and cost no nodes. */
    const double least_half_width = 0.05;
    for (int axis = 0; axis < basis->span->dimension; axis++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (size_t i = 0; i < sample->count; i++) {
            double point[MAX_DIMENSION] = {0};
            double coordinates[MAX_DIMENSION];
            cloud_get(sample, i, point);
            span_coordinates(basis->span, point, coordinates);
            low = fmin(low, coordinates[axis]);
            high = fmax(high, coordinates[axis]);
        }
        basis->middle[axis] = (low + high) / 2;
        basis->half_width[axis] = fmax((high - low) / 2, least_half_width);
    }
}

/* values += factor P(point), for each P. */
static void add_basis(const Basis *basis, const double *point, double factor, double *values) {
    const int dimension = basis->span->dimension;
    double coordinates[MAX_DIMENSION];
    double chebyshev[MAX_DIMENSION][MAX_CUBATURE_DEGREE + 1];
    span_coordinates(basis->span, point, coordinates);
    for (int axis = 0; axis < dimension; axis++) {
        double *t = chebyshev[axis];
        t[0] = 1;
        t[1] = (coordinates[axis] - basis->middle[axis]) / basis->half_width[axis];
        for (int j = 2; j <= basis->degree; j++) {
            t[j] = 2 * t[1] * t[j - 1] - t[j - 2];
        }
    }
    for (size_t i = 0; i < basis->count; i++) {
        double product = factor;
        for (int axis = 0; axis < dimension; axis++) {
            product *= chebyshev[axis][basis->orders[i][axis]];
        }
        values[i] += product;
    }
}

/* A row a polynomial, and a column a point. */
static Status vandermonde(Context *context, const Basis *basis, const Cloud *points, Matrix *v) {
    TRY(matrix_create(context, REAL, basis->count, points->count, v));
    for (size_t j = 0; j < points->count; j++) {
        double point[MAX_DIMENSION] = {0};
        cloud_get(points, j, point);
        add_basis(basis, point, 1, real_entry(v, 0, j));
    }
    return HBEM_OK;
}

/* One choice of nodes. A zeroed Workspace is empty. */
typedef struct {
    Basis basis;
    Cloud rule;
    Pool pool;
    Matrix at_sample, at_nodes, transposed, system;
    Interpolation nodes, polynomials;
    Factor factor;
} Workspace;

static void workspace_free(Workspace *work) {
    pool_free(&work->pool);
    matrix_free(&work->at_sample);
    matrix_free(&work->at_nodes);
    matrix_free(&work->transposed);
    matrix_free(&work->system);
    interpolation_free(&work->nodes);
    interpolation_free(&work->polynomials);
    factor_free(&work->factor);
}

static Status choose_nodes(Context *context, Workspace *work, const Cloud *sample) {
    const double noise = polynomial_rounding * sqrt((double)work->basis.count);
    TRY(vandermonde(context, &work->basis, sample, &work->at_sample));
    TRY(interpolation_create(context, &work->at_sample, noise, &work->nodes));
    TRY(cloud_create(context, &work->pool, sample->n, work->nodes.rank, &work->rule));
    for (size_t i = 0; i < work->rule.count; i++) {
        double point[MAX_DIMENSION] = {0};
        cloud_get(sample, work->nodes.order[i], point);
        cloud_set(&work->rule, i, point);
    }
    return HBEM_OK;
}

/* On a thin set some polynomials are combinations of the others, to rounding. Keeps one a node. */
static Status drop_polynomials(Context *context, Workspace *work) {
    Basis *basis = &work->basis;
    const Cloud *rule = &work->rule;
    TRY(vandermonde(context, basis, rule, &work->at_nodes));
    TRY(matrix_clone(context, &work->at_nodes, TRANSPOSED, REAL, &work->transposed));
    for (size_t i = 0; i < rule->count; i++) {
        *real_entry(&work->transposed, i, 0) = constant_boost;
    }
    TRY(interpolation_create(context, &work->transposed, 0, &work->polynomials));
    const Basis all = *basis;
    basis->count = rule->count;
    for (size_t i = 0; i < basis->count; i++) {
        memcpy(basis->orders[i], all.orders[work->polynomials.order[i]], sizeof all.orders[i]);
    }
    return HBEM_OK;
}

static Status solve_invariance(Context *context, Workspace *work, const Shape *attractor) {
    const Basis *basis = &work->basis;
    const Cloud *rule = &work->rule;
    TRY(vandermonde(context, basis, rule, &work->system));
    for (size_t j = 0; j < rule->count; j++) {
        double node[MAX_DIMENSION] = {0};
        double *column = real_entry(&work->system, 0, j);
        cloud_get(rule, j, node);
        for (size_t m = 0; m < attractor->child_count; m++) {
            double image[MAX_DIMENSION] = {0};
            similarity_apply(&attractor->maps[m], node, image);
            add_basis(basis, image, -attractor->weights[m], column);
        }
        column[0] = 1;
    }
    rule->weights[0] = 1;
    const Matrix weights = {REAL, rule->count, 1, rule->count, rule->weights};
    TRY(factor_create(context, &work->system, GENERAL, &work->factor));
    return factor_solve(context, &work->factor, &weights);
}

double rule_variation(const Cloud *rule) {
    double sum = 0;
    for (size_t i = 0; i < rule->count; i++) {
        sum += fabs(rule->weights[i]);
    }
    return sum;
}

static Status try_sample(Context *context, Workspace *work, const Shape *attractor,
                         const Cloud *sample) {
    fit_box(&work->basis, sample);
    TRY(choose_nodes(context, work, sample));
    if (work->rule.count < work->basis.count) {
        TRY(drop_polynomials(context, work));
    }
    return solve_invariance(context, work, attractor);
}

/* A sample that holds a rule's nodes and their images, or as many of those as is affordable. */
static Status enrich_sample(Context *context, Pool *pool, const Shape *attractor, const Cloud *rule,
                            uint64_t seed, Cloud *sample) {
    const size_t images =
        attractor->child_count < MOST_IMAGES ? attractor->child_count : MOST_IMAGES;
    const size_t fresh = rule->count + attractor->child_count;
    TRY(attractor_sample(context, pool, attractor, fresh + (images + 1) * rule->count, seed,
                         sample));
    size_t next = fresh;
    for (size_t i = 0; i < rule->count; i++) {
        double node[MAX_DIMENSION] = {0};
        cloud_get(rule, i, node);
        cloud_set(sample, next++, node);
        for (size_t j = 0; j < images; j++) {
            double image[MAX_DIMENSION] = {0};
            similarity_apply(&attractor->maps[(i * images + j) % attractor->child_count], node,
                             image);
            cloud_set(sample, next++, image);
        }
    }
    return HBEM_OK;
}

/* Large weights mean that the nodes interpolate badly at their own images, in some corner that the
 * sample missed. Those images then join the sample. */
static Status build_rule(Context *context, const Shape *attractor, const Basis *basis,
                         Workspace *latest, Workspace *best) {
    enum { MOST_ROUNDS = 8 };
    const double good_variation = 6;
    Cloud sample;
    TRY(attractor_sample(context, &latest->pool, attractor,
                         POINTS_A_NODE * basis->count + attractor->child_count + SPARE_POINTS, 1,
                         &sample));
    for (uint64_t round = 0;; round++) {
        latest->basis = *basis;
        TRY(try_sample(context, latest, attractor, &sample));
        const Cloud rule = latest->rule;
        if (round == 0 || rule_variation(&rule) < rule_variation(&best->rule)) {
            workspace_free(best);
            *best = *latest;
            *latest = (Workspace){0};
        }
        if (round + 1 == MOST_ROUNDS || rule_variation(&best->rule) <= good_variation) {
            return HBEM_OK;
        }
        Pool pool = {0};
        const Status status =
            enrich_sample(context, &pool, attractor, &rule, round + FIRST_LATER_SEED, &sample);
        workspace_free(latest);
        *latest = (Workspace){.pool = pool};
        TRY(status);
    }
}

static Status deliver(Context *context, Pool *pool, Workspace *work, const Cloud *points,
                      Cloud *rule, Matrix *lagrange) {
    Similarity identity;
    similarity_identity(work->rule.n, &identity);
    TRY(cloud_create(context, pool, work->rule.n, work->rule.count, rule));
    cloud_place(&work->rule, &identity, 1, rule, 0);
    if (!points) {
        return HBEM_OK;
    }
    factor_free(&work->factor);
    TRY(vandermonde(context, &work->basis, rule, &work->system));
    TRY(factor_create(context, &work->system, GENERAL, &work->factor));
    TRY(vandermonde(context, &work->basis, points, lagrange));
    return factor_solve(context, &work->factor, lagrange);
}

Status cubature_rule_with_basis(Context *context, Pool *pool, const Shape *attractor,
                                const Span *span, int degree, const Cloud *points, Cloud *rule,
                                Matrix *lagrange) {
    Basis basis = {.span = span, .degree = degree};
    list_orders(&basis);
    Workspace latest = {0};
    Workspace best = {0};
    const int threads = suspend_threads();
    Status status = build_rule(context, attractor, &basis, &latest, &best);
    if (status == HBEM_OK) {
        status = deliver(context, pool, &best, points, rule, lagrange);
    }
    resume_threads(threads);
    workspace_free(&latest);
    workspace_free(&best);
    return status;
}

Status cubature_rule(Context *context, Pool *pool, const Shape *attractor, const Span *span,
                     int degree, Cloud *rule) {
    return cubature_rule_with_basis(context, pool, attractor, span, degree, NULL, rule, NULL);
}
