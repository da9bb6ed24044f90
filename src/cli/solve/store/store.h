/* The files of a result folder, and which of them hbem wrote.
 *
 *   .hbem/inputs.json    the record of the inputs
 *   .hbem/lock           locked while a run uses the folder
 *   .hbem/N.result       all results of wavenumber N, counted from 1 (checkpoint.h)
 *   .hbem/N.charges      its charges, for --hdf5
 *   .hbem/kBITS.*        the same two, on the way to another number (growth.h)
 *   .hbem/outdated       empty; says that the folder's files are of an earlier list of wavenumbers
 *   .hbem/replaced/      the results that --force is replacing (replaced.h)
 *   .hbem/NAME.own       says that NAME in the folder is hbem's; it may hold NAME's digest */
#ifndef HBEM_CLI_SOLVE_STORE_STORE_H
#define HBEM_CLI_SOLVE_STORE_STORE_H

#include "cli/streams/whole_file.h"

#include <stdbool.h>

#define STORE ".hbem"
#define INPUTS_FILE STORE "/inputs.json"
#define LOCK_FILE STORE "/lock"
#define OUTDATED_FILE STORE "/outdated"
#define FAR_FIELD_FILE "far_field.csv"
#define NEAR_FIELD_FILE "near_field.csv"
#define CROSS_SECTIONS_FILE "cross_sections.csv"
#define DENSITY_FILE "density.csv"
#define SUMMARY_FILE "summary.json"
#define HDF5_FILE "results.h5"
#define SCRIPT_FILE "plot.gp"
#define RESULT_PATTERN "[1-9k]*.result"
#define CHARGES_PATTERN "[1-9]*.charges"
#define PARKED_PATTERN "k????????????????.*"

typedef enum { STORED_RESULT, STORED_CHARGES } StoredKind;
extern const char *const ENDINGS[];

Path stored_path(const char *folder, size_t number, StoredKind kind);

/* The name of each file that a run may write beside the store; NULL past the last. */
const char *result_file(size_t index);

bool path_exists(const char *path);
/* A file that is not there is no failure. */
Status remove_file(Context *context, const char *path);

bool file_exists(const char *folder, const char *name);
/* The path of NAME.own. */
Path store_mark(const char *folder, const char *name);
/* Whether the file is there, and hbem wrote it. */
bool store_owns(const char *folder, const char *name);
bool store_has_checkpoints(const char *folder);
bool store_has_parked(const char *folder);

/* Visits the files of the store whose names match a shell pattern. */
typedef Status (*StoreVisitor)(Context *context, const char *path, const char *name, void *user);
Status store_visit(Context *context, const char *folder, const char *pattern, StoreVisitor visit,
                   void *user);
Status store_remove_matching(Context *context, const char *folder, const char *pattern);
/* Makes the changes of names so far outlast a power cut, where the file system can. */
void store_sync(const char *folder);

/* Call this before writing a result file. Someone else's file of that name is renamed NAME.old. */
Status store_claim(Context *context, const char *folder, const char *name);
/* Renames someone else's data files in the same way, lest they be taken for this run's. */
Status store_set_aside_data(Context *context, const char *folder);
/* Gives up the names that were claimed but not written. */
void store_release_unused(const char *folder);

/* Records a claimed file's digest, by which an edit will show. */
Status store_seal(Context *context, const char *folder, const char *name);
Status store_remove_own(Context *context, const char *folder, const char *name);

/* The files of an earlier list stay usable while the new wavenumbers are solved, and are retired
 * just before their successors are written. What would then be lost is renamed NAME.old. */
Status store_mark_outdated(Context *context, const char *folder);
Status store_retire_outdated(Context *context, const char *folder, bool rewrites_hdf5);

/* Removes all that hbem wrote but the lock. The record of the inputs goes last, so results are
 * never left without it. */
Status store_clear(Context *context, const char *folder);

#endif
