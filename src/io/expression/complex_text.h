/* Complex numbers as people type them: 1.5, 1.31+0.05i, (1.31+0.05j), sqrt(2) + i*0.1. */
#ifndef HBEM_IO_EXPRESSION_COMPLEX_TEXT_H
#define HBEM_IO_EXPRESSION_COMPLEX_TEXT_H

#include "core/memory.h"
#include "io/text/number.h"

/* The expressions of the real and imaginary parts. Only the last term can be imaginary. */
Status split_complex(Context *context, Pool *pool, const char *text, const char **re,
                     const char **im);

/* A finite number, whose parts have no variables. */
Status parse_complex(Context *context, const char *text, double *re, double *im);

enum { COMPLEX_CAPACITY = 2 * NUMBER_CAPACITY };

/* The shortest text that reads back as the value: 1.5 or 1.31+0.05i. */
void complex_format(double re, double im, char text[COMPLEX_CAPACITY]);

#endif
