/* Writing arrays to an HDF5 file that appears whole or not at all. The first failure is remembered
 * and reported by archive_close, so the calls between need no checks. */
#ifndef HBEM_CLI_SOLVE_RESULTS_ARCHIVE_H
#define HBEM_CLI_SOLVE_RESULTS_ARCHIVE_H

#include "cli/streams/whole_file.h"

#include <hdf5.h>
#include <stdbool.h>

typedef struct {
    const char *path;
    hid_t file;
    hid_t complex_type; /* the compound {r, i} that h5py and Julia read */
    bool failed;
    int fault; /* errno at the failure */
} Archive;

enum { MAX_RANK = 4 };

/* From the slowest axis to the fastest. An extent of 0 ends the list. */
typedef struct {
    hsize_t extents[MAX_RANK];
} Extents;

void archive_open(const char *path, Archive *archive);
/* As whole_file_close. */
Status archive_close(Context *context, Archive *archive, Status status);

/* Attributes of the file. */
void archive_label(Archive *archive, const char *name, const char *text);
void archive_label_integer(Archive *archive, const char *name, int value);

/* A name may hold groups, as in mesh/weights. */
void archive_create_array(Archive *archive, const char *name, hid_t type, Extents shape);
/* Fills the part of an array whose first `fixed` indices are those given. */
void archive_write_slice(Archive *archive, const char *name, int fixed, const size_t *indices,
                         const void *values);
/* Creates an array and fills it, unless it is empty. */
void archive_write_reals(Archive *archive, const char *name, Extents shape, const double *values);

#endif
