/* The result files, each made from the checkpoints of a finished run, one wavenumber at a time. */
#ifndef HBEM_CLI_SOLVE_RESULTS_RESULTS_H
#define HBEM_CLI_SOLVE_RESULTS_RESULTS_H

#include "cli/solve/run/run.h"

/* far_field.csv, near_field.csv and cross_sections.csv. */
Status write_tables(Context *context, const Run *run);
Status write_hdf5(Context *context, const Run *run);
/* Lists the other files, so it comes last. */
Status write_summary(Context *context, const Run *run);

/* Prints summary.json for --json, nothing for --quiet, and otherwise a few lines. Returns
 * HBEM_TOLERANCE_NOT_REACHED if any wavenumber missed an explicit tolerance. */
Status report_results(Context *context, const Run *run, const Arguments *arguments, double seconds);

#endif
