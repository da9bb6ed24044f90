/* The files of a result folder, and which of them hbem wrote.
 *
 *   .hbem/inputs.json    the record of the inputs
 *   .hbem/lock           locked while a run uses the folder
 *   .hbem/N.result       all results of wavenumber N, counted from 1 (checkpoint.h)
 *   .hbem/N.charges      its charges, for --hdf5
 *   .hbem/NAME.own       empty; says that NAME in the folder is hbem's */
#ifndef HBEM_CLI_SOLVE_STORE_STORE_H
#define HBEM_CLI_SOLVE_STORE_STORE_H

#include "cli/streams/whole_file.h"

#include <stdbool.h>

#define STORE ".hbem"
#define INPUTS_FILE STORE "/inputs.json"
#define LOCK_FILE STORE "/lock"
#define FAR_FIELD_FILE "far_field.csv"
#define NEAR_FIELD_FILE "near_field.csv"
#define CROSS_SECTIONS_FILE "cross_sections.csv"
#define DENSITY_FILE "density.csv"
#define SUMMARY_FILE "summary.json"
#define HDF5_FILE "results.h5"

/* The name of each file that a run may write beside the store; NULL past the last. */
const char *result_file(size_t index);

bool file_exists(const char *folder, const char *name);
/* Whether the file is there, and hbem wrote it. */
bool store_owns(const char *folder, const char *name);
bool store_has_checkpoints(const char *folder);

/* Call this before writing a result file. Someone else's file of that name is renamed NAME.old. */
Status store_claim(Context *context, const char *folder, const char *name);
/* Renames someone else's data files in the same way, lest they be taken for this run's. */
Status store_set_aside_data(Context *context, const char *folder);
/* Gives up the names that were claimed but not written. */
void store_release_unused(const char *folder);

/* Removes all that hbem wrote but the lock. The record of the inputs goes last, so results are
 * never left without it. */
Status store_clear(Context *context, const char *folder);

#endif
