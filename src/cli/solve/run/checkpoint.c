#include "cli/solve/run/checkpoint.h"

#include "cli/solve/store/digest.h"
#include "cli/streams/system_failure.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "values are stored as memory holds them");

enum { CHUNK = 4096 };

static Path checkpoint_path(const Run *run, size_t index, StoredKind kind) {
    return stored_path(run->folder.path.text, index + 1, kind);
}

static size_t value_count(const Run *run, StoredKind kind) {
    const Problem *problem = &run->problem;
    return problem->waves.count *
           (kind == STORED_RESULT ? values_per_wave(problem) : run->charge_count);
}

static bool seek_value(FILE *stream, size_t position) {
    return fseeko(stream, (off_t)(position * sizeof(hbem_complex)), SEEK_SET) == 0;
}

static bool read_values(FILE *stream, size_t first, size_t count, hbem_complex *values) {
    return seek_value(stream, first) && fread(values, sizeof *values, count, stream) == count;
}

static bool digest_values(FILE *stream, size_t count, uint64_t *digest) {
    *digest = 0;
    for (size_t first = 0; first < count; first += CHUNK) {
        hbem_complex values[CHUNK];
        const size_t length = count - first < CHUNK ? count - first : CHUNK;
        if (!read_values(stream, first, length, values)) {
            return false;
        }
        for (size_t i = 0; i < length; i++) {
            *digest = digest_numbers(*digest, 2, (const double[]){values[i].re, values[i].im});
        }
    }
    return true;
}

Status checkpoint_begin(Context *context, const Run *run, size_t index, StoredKind kind,
                        CheckpointWriter *writer) {
    writer->count = value_count(run, kind);
    return whole_file_open(context, checkpoint_path(run, index, kind).text, &writer->file);
}

Status checkpoint_write(Context *context, CheckpointWriter *writer, size_t first, size_t count,
                        const hbem_complex *values) {
    if (!writer->file.stream) {
        return HBEM_OK;
    }
    if (!seek_value(writer->file.stream, first) ||
        fwrite(values, sizeof *values, count, writer->file.stream) != count) {
        return fail_on_file(context, "write", writer->file.path.text);
    }
    return HBEM_OK;
}

/* Leaves the writer after its last value. */
static Status digest_draft(Context *context, const CheckpointWriter *writer, uint64_t *digest) {
    const WholeFile *file = &writer->file;
    if (!seek_value(file->stream, writer->count) || fflush(file->stream) != 0) {
        return fail_on_file(context, "write", file->path.text);
    }
    FILE *draft = fopen(draft_of(file->path.text).text, "rbe");
    const Status status = draft && digest_values(draft, writer->count, digest)
                              ? HBEM_OK
                              : fail_on_file(context, "read", file->path.text);
    if (draft) {
        (void)fclose(draft);
    }
    return status;
}

Status checkpoint_end(Context *context, CheckpointWriter *writer, json_t *record, Status status) {
    FILE *stream = writer->file.stream;
    uint64_t digest = 0;
    if (stream && status == HBEM_OK) {
        status = digest_draft(context, writer, &digest);
    }
    if (stream && status == HBEM_OK) {
        const bool signed_off =
            json_object_set_new(record, "digest", json_string(hexadecimal(digest).text)) == 0;
        status = write_json(context, stream, signed_off ? record : NULL, JSON_COMPACT);
        (void)fputc('\n', stream);
    }
    json_decref(record);
    return stream ? whole_file_close(context, &writer->file, status) : status;
}

static bool describes_wavenumber(const Problem *problem, size_t index, const json_t *record) {
    const json_t *result = json_object_get(record, "result");
    return stored_number(result, "k") == problem->wavenumbers.values[index] &&
           json_array_size(json_object_get(result, "waves")) == problem->waves.count;
}

/* Close it even if this fails. */
static bool open_checkpoint(const Run *run, size_t index, StoredKind kind, Checkpoint *checkpoint) {
    *checkpoint = (Checkpoint){.index = index, .path = checkpoint_path(run, index, kind)};
    checkpoint->stream = fopen(checkpoint->path.text, "rbe");
    if (!checkpoint->stream || !seek_value(checkpoint->stream, value_count(run, kind))) {
        return false;
    }
    checkpoint->record = json_loadf(checkpoint->stream, 0, NULL);
    return json_is_string(json_object_get(checkpoint->record, "digest")) &&
           (kind == STORED_CHARGES ||
            describes_wavenumber(&run->problem, index, checkpoint->record));
}

static void close_checkpoint(Checkpoint *checkpoint) {
    json_decref(checkpoint->record);
    if (checkpoint->stream) {
        (void)fclose(checkpoint->stream);
    }
}

static bool matches_digest(const Checkpoint *checkpoint, size_t count) {
    uint64_t digest = 0;
    return digest_values(checkpoint->stream, count, &digest) &&
           strcmp(hexadecimal(digest).text,
                  json_string_value(json_object_get(checkpoint->record, "digest"))) == 0;
}

bool checkpoint_exists(const Run *run, size_t index, StoredKind kind) {
    return access(checkpoint_path(run, index, kind).text, F_OK) == 0;
}

bool checkpoint_is_whole(const Run *run, size_t index, StoredKind kind) {
    Checkpoint checkpoint;
    const bool whole = open_checkpoint(run, index, kind, &checkpoint) &&
                       matches_digest(&checkpoint, value_count(run, kind));
    close_checkpoint(&checkpoint);
    return whole;
}

static Status fail_to_read(Context *context, const Checkpoint *checkpoint) {
    return FAIL(context, SYSTEM_FAILURE, "cannot read %s back; the same command computes it again",
                checkpoint->path.text);
}

Status checkpoint_read(Context *context, const Checkpoint *checkpoint, size_t first, size_t count,
                       hbem_complex *values) {
    return read_values(checkpoint->stream, first, count, values)
               ? HBEM_OK
               : fail_to_read(context, checkpoint);
}

double stored_number(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

CrossSections checkpoint_cross_sections(const Problem *problem, const Checkpoint *checkpoint,
                                        size_t wave) {
    const json_t *result = json_object_get(checkpoint->record, "result");
    const json_t *entry = json_array_get(json_object_get(result, "waves"), wave);
    const ExtraSection *extra = problem->scattering.extra;
    return (CrossSections){stored_number(entry, "scattering_cross_section"),
                           stored_number(entry, "extinction_cross_section"),
                           extra ? stored_number(entry, extra->key) : NAN};
}

Status for_each_checkpoint(Context *context, const Run *run, StoredKind kind,
                           CheckpointVisitor visit, void *user) {
    for (size_t index = 0; index < run->problem.wavenumbers.count; index++) {
        Checkpoint checkpoint;
        const Status status = open_checkpoint(run, index, kind, &checkpoint)
                                  ? visit(context, run, &checkpoint, user)
                                  : fail_to_read(context, &checkpoint);
        close_checkpoint(&checkpoint);
        TRY(status);
    }
    return HBEM_OK;
}
