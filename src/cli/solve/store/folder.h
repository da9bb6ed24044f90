/* Choosing a run's folder, and taking it without harm to the results of other inputs. */
#ifndef HBEM_CLI_SOLVE_STORE_FOLDER_H
#define HBEM_CLI_SOLVE_STORE_FOLDER_H

#include "cli/solve/store/identity.h"
#include "cli/solve/store/store.h"

typedef struct {
    Path path;
    FILE *lock;       /* NULL until the folder is this run's */
    bool created;     /* by this run */
    bool is_recorded; /* the store is for this run's inputs */
} Folder;

/* A folder's inputs.json, or NULL. */
json_t *folder_record(const char *folder);
/* Where a run goes without -o. */
Path default_folder(const Identity *identity);

/* `requested` is -o, or NULL for the default. A folder whose wavenumbers are all among the
 * problem's grows to hold those. A refusal changes nothing on disk. The folder starts zeroed; close
 * it even after a failure. */
Status folder_open(Context *context, const char *requested, bool force, const Problem *problem,
                   const Identity *identity, Folder *folder);

/* Unlocks it. If no result was saved, it removes what the run made, and puts back what it replaced.
 */
void folder_close(Folder *folder);

#endif
