/* The integrand that --f and --f-imag describe, as a callback for the library. */
#ifndef HBEM_CLI_COMMANDS_INTEGRAND_H
#define HBEM_CLI_COMMANDS_INTEGRAND_H

#include "cli/options/arguments.h"

typedef struct Integrand Integrand;

/* x and y have these numbers of coordinates; y has none in a single integral. Free the result even
 * after a failure. */
Status integrand_create(Context *context, const Arguments *arguments, int x_size, int y_size,
                        Integrand **integrand);
void integrand_free(Integrand *integrand);

/* An hbem_integrand, whose `user` is an Integrand. */
int integrand_evaluate(void *user, size_t count, const double *x, const double *y,
                       hbem_complex *values);

#endif
