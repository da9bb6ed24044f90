/* One run of `hbem solve`: its problem, the files wanted of it, and its folder. */
#ifndef HBEM_CLI_SOLVE_RUN_RUN_H
#define HBEM_CLI_SOLVE_RUN_RUN_H

#include "cli/pictures/pictures.h"
#include "cli/solve/run/notes.h"
#include "cli/solve/store/folder.h"

/* What hbem_solver_plan predicts. */
typedef struct {
    double least_operations, greatest_operations; /* at the least and the greatest wavenumber */
    double bytes;                                 /* for one wavenumber, its fields included */
} Cost;

typedef struct {
    Problem problem;
    Identity identity;
    Cost cost;
    bool pictures, hdf5, save_matrix;
    hbem_options *charge_mesh; /* the mesh of results.h5; NULL without one */
    size_t charge_count;
    size_t batch_size; /* waves solved at once */
    Folder folder;
    Notes *notes;
    double held_bytes; /* beside the solver: the points, and a batch's far fields and charges */
} Run;

/* Reads and checks all of the input, and changes no file. The run starts zeroed but for its notes.
 * Free it even after a failure. */
Status run_prepare(Context *context, const Arguments *arguments, Run *run);
void run_free(Run *run);

/* How far through all wavenumbers and waves this place is, for progress. */
double fraction_of_run(const Run *run, size_t index, double wave);

PictureRun run_for_pictures(const Run *run);

#endif
