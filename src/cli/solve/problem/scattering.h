/* What the set does to waves: it is sound-soft, a penetrable medium, or an opening in a rigid
 * plane. */
#ifndef HBEM_CLI_SOLVE_PROBLEM_SCATTERING_H
#define HBEM_CLI_SOLVE_PROBLEM_SCATTERING_H

#include "cli/options/arguments.h"
#include "io/expression/complex_text.h"

/* The cross-section that a medium or an aperture has, beside scattering and extinction. */
typedef struct {
    const char *column, *key; /* in cross_sections.csv; in summary.json and results.h5 */
    Status (*evaluate)(Context *context, hbem_solution *solution, double *sections);
} ExtraSection;

typedef struct {
    bool is_aperture;
    bool is_medium;               /* in any part, by the option or by the screen's own index */
    char index[COMPLEX_CAPACITY]; /* the option's, in its shortest form; or empty */
    const ExtraSection *extra;    /* NULL for a sound-soft screen */
    const char *conventions;      /* in words */
} Scattering;

/* Reads it from the command line, and sets the same in `options`. */
Status scattering_read(Context *context, const Arguments *arguments, const hbem_screen *screen,
                       Scattering *scattering, hbem_options *options);

#endif
