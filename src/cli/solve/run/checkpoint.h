/* The stored results of one wavenumber, from which every result file is made.
 *
 * .hbem/N.result holds, for each wave in turn, the far, scattered and total fields, as pairs of
 * little-endian doubles. One line of JSON follows, with these members:
 *   result    the entry of summary.json
 *   notes     an array of strings
 *   missed    why an explicit tolerance was not reached, or null
 *   digest    of the fields
 * .hbem/N.charges holds the charges of each wave in the same way, with a digest alone. */
#ifndef HBEM_CLI_SOLVE_RUN_CHECKPOINT_H
#define HBEM_CLI_SOLVE_RUN_CHECKPOINT_H

#include "cli/solve/run/run.h"

/* Wavenumbers are indexed from 0 here. */
bool checkpoint_exists(const Run *run, size_t index, StoredKind kind);
/* Reads the whole file, to compare it with its digest. */
bool checkpoint_is_whole(const Run *run, size_t index, StoredKind kind);

/* A zeroed writer that is never begun ignores all that it is given. */
typedef struct {
    WholeFile file;
    size_t count; /* of its values */
} CheckpointWriter;

Status checkpoint_begin(Context *context, const Run *run, size_t index, StoredKind kind,
                        CheckpointWriter *writer);
/* Values `first` onwards. Each must be written once, in any order. */
Status checkpoint_write(Context *context, CheckpointWriter *writer, size_t first, size_t count,
                        const hbem_complex *values);
/* Puts the file in place if `status` is HBEM_OK. Releases `record`, an object. */
Status checkpoint_end(Context *context, CheckpointWriter *writer, json_t *record, Status status);

typedef struct {
    size_t index;
    json_t *record;
    FILE *stream;
    Path path;
} Checkpoint;

/* Values `first` onwards, counted from the start of the file. */
Status checkpoint_read(Context *context, const Checkpoint *checkpoint, size_t first, size_t count,
                       hbem_complex *values);

/* A number of the record, or NaN where that holds null. */
double stored_number(const json_t *object, const char *key);

typedef struct {
    double scattering, extinction;
    double extra; /* absorption or transmission, or else NaN */
} CrossSections;

CrossSections checkpoint_cross_sections(const Problem *problem, const Checkpoint *checkpoint,
                                        size_t wave);

typedef Status (*CheckpointVisitor)(Context *context, const Run *run, const Checkpoint *checkpoint,
                                    void *user);

/* Visits every wavenumber in order, with one open at a time. */
Status for_each_checkpoint(Context *context, const Run *run, StoredKind kind,
                           CheckpointVisitor visit, void *user);

#endif
