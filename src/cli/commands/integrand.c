#include "cli/commands/integrand.h"

#include "cli/options/values.h"
#include "core/memory.h"
#include "io/expression/expression.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

enum { MAX_COORDINATES = 8, MAX_VARIABLES = 2 * MAX_COORDINATES + 3, BATCH = 128 };

static const char *const X_NAMES[MAX_COORDINATES] = {"x1", "x2", "x3", "x4",
                                                     "x5", "x6", "x7", "x8"};
static const char *const Y_NAMES[MAX_COORDINATES] = {"y1", "y2", "y3", "y4",
                                                     "y5", "y6", "y7", "y8"};
static const char *const AXIS_NAMES[] = {"x", "y", "z"};

typedef enum { FROM_X, FROM_Y, FROM_DISTANCE } Origin;

typedef struct {
    const char *name;
    Origin origin;
    size_t axis;
} Variable;

/* A parser keeps its variables' values, so each thread needs its own. */
typedef struct {
    Expression *re, *im; /* NULL for a part that is zero */
} Parsers;

struct Integrand {
    size_t x_size, y_size;
    size_t variable_count;
    Variable variables[MAX_VARIABLES];
    int thread_count;
    Parsers *parsers;
};

static void add_variables(Integrand *integrand, const char *const *names, size_t count,
                          Origin origin) {
    for (size_t axis = 0; axis < count; axis++) {
        integrand->variables[integrand->variable_count++] = (Variable){names[axis], origin, axis};
    }
}

static void name_variables(Integrand *integrand) {
    const size_t x_size = integrand->x_size;
    const size_t y_size = integrand->y_size;
    add_variables(integrand, X_NAMES, x_size, FROM_X);
    add_variables(integrand, Y_NAMES, y_size, FROM_Y);
    if (y_size == 0) {
        add_variables(integrand, AXIS_NAMES, x_size < 3 ? x_size : 3, FROM_X);
    } else if (x_size == 1 && y_size == 1) {
        add_variables(integrand, &AXIS_NAMES[0], 1, FROM_X);
        add_variables(integrand, &AXIS_NAMES[1], 1, FROM_Y);
    }
    add_variables(integrand, (const char *const[]){"r"}, 1, FROM_DISTANCE);
}

static Status create_parser(Context *context, const Integrand *integrand, const Argument *argument,
                            Expression **parser) {
    if (argument == NULL) {
        return HBEM_OK;
    }
    const char *names[MAX_VARIABLES] = {0};
    for (size_t v = 0; v < integrand->variable_count; v++) {
        names[v] = integrand->variables[v].name;
    }
    return blame_argument(
        context, argument,
        expression_create(context, argument->value, integrand->variable_count, names, parser));
}

Status integrand_create(Context *context, const Arguments *arguments, int x_size, int y_size,
                        Integrand **integrand) {
    Integrand *made = *integrand = allocate(context, 1, sizeof *made);
    if (made == NULL) {
        return HBEM_OUT_OF_MEMORY;
    }
    made->x_size = (size_t)x_size;
    made->y_size = (size_t)y_size;
    name_variables(made);
    made->parsers = allocate(context, (size_t)omp_get_max_threads(), sizeof *made->parsers);
    if (made->parsers == NULL) {
        return HBEM_OUT_OF_MEMORY;
    }
    made->thread_count = omp_get_max_threads();
    for (int t = 0; t < made->thread_count; t++) {
        Parsers *parsers = &made->parsers[t];
        TRY(create_parser(context, made, find_argument(arguments, "--f"), &parsers->re));
        TRY(create_parser(context, made, find_argument(arguments, "--f-imag"), &parsers->im));
    }
    return HBEM_OK;
}

void integrand_free(Integrand *integrand) {
    if (integrand == NULL) {
        return;
    }
    for (int t = 0; t < integrand->thread_count; t++) {
        expression_free(integrand->parsers[t].re);
        expression_free(integrand->parsers[t].im);
    }
    free(integrand->parsers);
    free(integrand);
}

/* Coordinates past a point's last are zero, so that r is |x| when there is no y. */
static double coordinate(const double *points, size_t size, size_t point, size_t axis) {
    return axis < size ? points[point * size + axis] : 0;
}

static double distance(const Integrand *integrand, const double *x, const double *y, size_t point) {
    double square = 0;
    for (size_t axis = 0; axis < integrand->x_size || axis < integrand->y_size; axis++) {
        const double difference = coordinate(x, integrand->x_size, point, axis) -
                                  coordinate(y, integrand->y_size, point, axis);
        square += difference * difference;
    }
    return sqrt(square);
}

static double variable_value(const Integrand *integrand, const Variable *variable, const double *x,
                             const double *y, size_t point) {
    switch (variable->origin) {
    case FROM_X:
        return coordinate(x, integrand->x_size, point, variable->axis);
    case FROM_Y:
        return coordinate(y, integrand->y_size, point, variable->axis);
    default:
        return distance(integrand, x, y, point);
    }
}

/* One part of the integrand at the points first to first + count - 1. */
static void evaluate_part(const Integrand *integrand, Expression *parser, const double *x,
                          const double *y, size_t first, size_t count, double *values) {
    if (parser == NULL) {
        return;
    }
    double table[BATCH * MAX_VARIABLES];
    const size_t width = integrand->variable_count;
    for (size_t v = 0; v < width; v++) {
        if (!expression_uses(parser, v)) {
            continue;
        }
        for (size_t i = 0; i < count; i++) {
            table[i * width + v] =
                variable_value(integrand, &integrand->variables[v], x, y, first + i);
        }
    }
    expression_evaluate(parser, count, table, values);
}

int integrand_evaluate(void *user, size_t count, const double *x, const double *y,
                       hbem_complex *values) {
    const Integrand *integrand = user;
    const Parsers *parsers = &integrand->parsers[omp_get_thread_num()];
    double re[BATCH] = {0};
    double im[BATCH] = {0};
    for (size_t first = 0; first < count; first += BATCH) {
        const size_t size = count - first < BATCH ? count - first : BATCH;
        evaluate_part(integrand, parsers->re, x, y, first, size, re);
        evaluate_part(integrand, parsers->im, x, y, first, size, im);
        for (size_t i = 0; i < size; i++) {
            values[first + i] = (hbem_complex){re[i], im[i]};
        }
    }
    return 0;
}
