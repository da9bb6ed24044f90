/* Arithmetic expressions such as sqrt(3)/2. Messages quote the text and say what is wrong with it;
 * the caller puts the option, or the file and line, in front. */
#ifndef HBEM_IO_EXPRESSION_EXPRESSION_H
#define HBEM_IO_EXPRESSION_EXPRESSION_H

#include "core/context.h"

#include <stdbool.h>

/* A finite number, from a decimal or an expression without variables. */
Status parse_number(Context *context, const char *text, double *value);

/* An expression of named variables. Only one thread at a time may use it: create one a thread. */
typedef struct Expression Expression;

/* The names are copied. An unknown one is pointed at, and the nearest suggested. */
Status expression_create(Context *context, const char *text, size_t variable_count,
                         const char *const *names, Expression **expression);
void expression_free(Expression *expression);

/* Whether the text mentions this variable. The others need not be filled in. */
bool expression_uses(const Expression *expression, size_t variable);

/* Variable v of point i is variables[i variable_count + v]. Values may be NaN or infinite. */
void expression_evaluate(Expression *expression, size_t count, const double *variables,
                         double *values);

/* For many texts in the same variables: an Expression that has no text yet. */
Status expression_create_blank(Context *context, size_t variable_count, const char *const *names,
                               Expression **expression);
void expression_set_variable(Expression *expression, size_t variable, double value);

/* The finite value of another text. */
Status expression_value(Context *context, Expression *expression, const char *text, double *value);

#endif
