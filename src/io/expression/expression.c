#include "io/expression/expression.h"

#include "io/expression/degrees.h"
#include "io/expression/formula.h"
#include "io/text/number.h"

#include <errno.h>
#include <math.h>
#include <muParserDLL.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* From muParser's EErrorCodes, which only its C++ header declares. */
enum {
    UNEXPECTED_END = 2,
    UNEXPECTED_VALUE = 5,
    UNEXPECTED_VARIABLE = 6,
    UNEXPECTED_BRACKET = 7,
    MISSING_BRACKET = 11,
    UNEXPECTED_FUNCTION = 12,
    TOO_MANY_ARGUMENTS = 14,
    TOO_FEW_ARGUMENTS = 15,
    EMPTY_EXPRESSION = 25,
    TOO_LONG = 37,
    INTERNAL_ERROR = 39
};

struct Expression {
    Pool pool;
    muParserHandle_t parser; /* made on first need: most texts are plain numbers */
    Variables variables;
    double *values;
};

/* Replaces muParser's own reader, which follows a process-wide locale. */
static int read_literal(const char *text, int *position, double *value) {
    Decimal decimal;
    const size_t length = is_digit(*text) ? decimal_scan(text, '.', &decimal) : 0;
    if (length > 0) {
        *position += (int)length;
        *value = decimal.value;
    }
    return length > 0;
}

static double floored_remainder(double x, double y) {
    const double rest = fmod(x, y);
    return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest;
}

/* muParser's own && and || round constants to integers, so that 0.5 is false unless it comes from a
 * variable. These take their places, as & and |, with the same precedence. */
static double both(double x, double y) {
    return x != 0 && y != 0;
}

static double either(double x, double y) {
    return x != 0 || y != 0;
}

enum { OR_PRECEDENCE = 1, AND_PRECEDENCE = 2 };

/* Those that muParser lacks, or computes with cancellation. */
static void define_functions(muParserHandle_t parser) {
    static const struct {
        const char *name;
        muFun1_t function;
    } functions[] = {{"cbrt", cbrt},   {"expm1", expm1},      {"log1p", log1p},
                     {"log", log},     {"log2", log2},        {"asinh", asinh},
                     {"acosh", acosh}, {"erf", erf},          {"atanh", atanh},
                     {"floor", floor}, {"ceil", ceil},        {"round", round},
                     {"abs", fabs},    {"sind", sin_degrees}, {"cosd", cos_degrees}};
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
        mupDefineFun1(parser, functions[i].name, functions[i].function, true);
    }
    mupDefineFun2(parser, "hypot", hypot, true);
    mupDefineFun2(parser, "pow", pow, true);
    mupDefineFun2(parser, "mod", floored_remainder, true);
    mupDefineOprt(parser, "&", both, AND_PRECEDENCE, muOPRT_ASCT_LEFT, true);
    mupDefineOprt(parser, "|", either, OR_PRECEDENCE, muOPRT_ASCT_LEFT, true);
    mupDefineConst(parser, "pi", M_PI);
    mupDefineConst(parser, "e", M_E);
}

static Status refuse_for_memory(Context *context) {
    return FAIL(context, HBEM_OUT_OF_MEMORY, "out of memory while reading an expression");
}

/* More than a new parser takes. */
enum { PARSER_BYTES = 64 << 10 };

static Status create_parser(Context *context, Expression *expression) {
    /* mupCreate makes many small allocations, and lets a C++ exception escape if one fails. The
     * other calls catch theirs. So make sure of the room first. */
    void *room = allocate(context, PARSER_BYTES, 1);
    if (!room) {
        return HBEM_OUT_OF_MEMORY;
    }
    free(room);
    muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
    mupAddValIdent(parser, read_literal);
    mupSetArgSep(parser, ';');
    define_functions(parser);
    for (size_t i = 0; i < expression->variables.count; i++) {
        char name[NUMBER_CAPACITY];
        (void)snprintf(name, sizeof name, "v%zu", i);
        mupDefineVar(parser, name, &expression->values[i]);
    }
    if (mupError(parser)) {
        mupRelease(parser);
        return refuse_for_memory(context);
    }
    expression->parser = parser;
    return HBEM_OK;
}

/* mupGetErrorMsg would use a buffer that all threads share. */
static const char *explanation(int error) {
    switch (error) {
    case UNEXPECTED_END:
        return "it ends too soon";
    case UNEXPECTED_VALUE:
    case UNEXPECTED_VARIABLE:
    case UNEXPECTED_FUNCTION:
        return "an operator is missing; write products with *, as in 2*pi";
    case UNEXPECTED_BRACKET:
        return "a bracket is out of place, or needs a * before it";
    case MISSING_BRACKET:
        return "a bracket is not closed";
    case TOO_MANY_ARGUMENTS:
    case TOO_FEW_ARGUMENTS:
        return "a function has the wrong number of arguments";
    case EMPTY_EXPRESSION:
        return "a number is needed";
    case TOO_LONG:
        return "it has too many terms";
    default:
        return "an operator is out of place";
    }
}

/* muParser compiles a text when it first evaluates it. */
static Status compile(Context *context, Expression *expression, const char *text, double *value) {
    Buffer translation = {.context = context};
    Status status = translate_formula(text, &expression->variables, &translation);
    if (status == HBEM_OK && !expression->parser) {
        status = create_parser(context, expression);
    }
    if (status == HBEM_OK) {
        mupSetExpr(expression->parser, translation.text);
    }
    free(translation.text);
    TRY(status);
    if (!mupError(expression->parser)) {
        *value = mupEval(expression->parser);
        if (!mupError(expression->parser)) {
            return HBEM_OK;
        }
    }
    const int error = mupGetErrorCode(expression->parser);
    if (error == INTERNAL_ERROR && errno == ENOMEM) {
        return refuse_for_memory(context);
    }
    return FAIL(context, HBEM_INVALID_INPUT, "'%.200s' is not understood: %s", text,
                explanation(error));
}

static Status copy_variables(Context *context, Expression *expression, size_t count,
                             const char *const *names) {
    Pool *pool = &expression->pool;
    const char **copies = pool_allocate(context, pool, count, sizeof *copies);
    bool *is_used = pool_allocate(context, pool, count, sizeof *is_used);
    expression->values = pool_allocate(context, pool, count, sizeof *expression->values);
    if (!copies || !is_used || !expression->values) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        copies[i] = pool_copy(context, pool, names[i], strlen(names[i]));
        if (!copies[i]) {
            return HBEM_OUT_OF_MEMORY;
        }
    }
    expression->variables = (Variables){count, copies, is_used};
    return HBEM_OK;
}

Status expression_create_blank(Context *context, size_t variable_count, const char *const *names,
                               Expression **expression) {
    *expression = allocate(context, 1, sizeof **expression);
    if (!*expression || copy_variables(context, *expression, variable_count, names) != HBEM_OK) {
        expression_free(*expression);
        *expression = NULL;
        return HBEM_OUT_OF_MEMORY;
    }
    return HBEM_OK;
}

Status expression_create(Context *context, const char *text, size_t variable_count,
                         const char *const *names, Expression **expression) {
    TRY(expression_create_blank(context, variable_count, names, expression));
    double value = 0;
    const Status status = compile(context, *expression, text, &value);
    if (status != HBEM_OK) {
        expression_free(*expression);
        *expression = NULL;
    }
    return status;
}

void expression_free(Expression *expression) {
    if (!expression) {
        return;
    }
    if (expression->parser) {
        mupRelease(expression->parser);
    }
    pool_free(&expression->pool);
    free(expression);
}

bool expression_uses(const Expression *expression, size_t variable) {
    return expression->variables.is_used[variable];
}

void expression_set_variable(Expression *expression, size_t variable, double value) {
    expression->values[variable] = value;
}

void expression_evaluate(Expression *expression, size_t count, const double *variables,
                         double *values) {
    const size_t width = expression->variables.count;
    for (size_t i = 0; i < count; i++) {
        for (size_t v = 0; v < width; v++) {
            expression->values[v] = variables[i * width + v];
        }
        values[i] = mupEval(expression->parser);
    }
}

static bool is_plain_number(const char *text, double *value) {
    Decimal decimal = {0};
    const bool is_plain = strnlen(text, MAX_EXPRESSION_LENGTH + 1) <= MAX_EXPRESSION_LENGTH &&
                          decimal_parse(text, '.', &decimal) && isfinite(decimal.value);
    *value = decimal.value;
    return is_plain;
}

Status expression_value(Context *context, Expression *expression, const char *text, double *value) {
    if (is_plain_number(text, value)) {
        return HBEM_OK;
    }
    TRY(compile(context, expression, text, value));
    if (!isfinite(*value)) {
        return FAIL(context, HBEM_INVALID_INPUT, "'%.200s' is %s; a finite number is needed", text,
                    isnan(*value) ? "not a real number" : "infinite");
    }
    return HBEM_OK;
}

Status parse_number(Context *context, const char *text, double *value) {
    if (is_plain_number(text, value)) {
        return HBEM_OK;
    }
    Expression *expression = NULL;
    TRY(expression_create_blank(context, 0, NULL, &expression));
    const Status status = expression_value(context, expression, text, value);
    expression_free(expression);
    return status;
}
