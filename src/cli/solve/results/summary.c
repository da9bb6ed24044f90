/* summary.json. It is written piece by piece, so that memory does not grow with the sweep. */
#include "cli/solve/results/results.h"

#include "cli/solve/run/checkpoint.h"

#include <string.h>

typedef struct {
    FILE *stream;
    size_t count;  /* items so far in the array being written */
    json_t *notes; /* the set of those written */
} Summary;

/* Both release the value. */
static Status write_member(Context *context, FILE *stream, const char *key, json_t *value) {
    (void)fprintf(stream, "  \"%s\": ", key);
    const Status status = write_json(context, stream, value, JSON_ENCODE_ANY);
    (void)fputs(",\n", stream);
    json_decref(value);
    return status;
}

static Status write_item(Context *context, Summary *summary, json_t *value) {
    (void)fputs(summary->count++ > 0 ? ",\n    " : "\n    ", summary->stream);
    const Status status = write_json(context, summary->stream, value, JSON_ENCODE_ANY);
    json_decref(value);
    return status;
}

static Status write_new_note(Context *context, Summary *summary, const char *note) {
    return note_set_add(summary->notes, note) ? write_item(context, summary, json_text(note))
                                              : HBEM_OK;
}

/* Shows them too, in case they come from before the run was resumed. */
static Status write_stored_notes(Context *context, const Run *run, const Checkpoint *checkpoint,
                                 void *user) {
    const json_t *notes = json_object_get(checkpoint->record, "notes");
    for (size_t i = 0; i < json_array_size(notes); i++) {
        const char *note = json_string_value(json_array_get(notes, i));
        if (note) {
            show_wavenumber_note(run->notes, note);
            TRY(write_new_note(context, user, note));
        }
    }
    const char *missed = json_string_value(json_object_get(checkpoint->record, "missed"));
    return missed ? write_new_note(context, user, missed) : HBEM_OK;
}

static Status write_notes(Context *context, const Run *run, Summary *summary) {
    (void)fputs("  \"notes\": [", summary->stream);
    const char *note = NULL;
    json_t *unused = NULL;
    json_object_foreach(run->notes->general, note, unused) {
        TRY(write_new_note(context, summary, note));
    }
    TRY(for_each_checkpoint(context, run, STORED_RESULT, write_stored_notes, summary));
    (void)fputs(summary->count > 0 ? "\n  ],\n" : "],\n", summary->stream);
    return HBEM_OK;
}

static Status write_result(Context *context, const Run *run, const Checkpoint *checkpoint,
                           void *user) {
    TRY(report_progress(context, "writing " SUMMARY_FILE,
                        fraction_of_run(run, checkpoint->index, 0)));
    json_t *result = json_object_get(checkpoint->record, "result");
    const NumberList *frequencies = &run->problem.frequencies;
    if (frequencies->count > 0 &&
        json_object_set_new(result, "frequency",
                            json_number(frequencies->values[checkpoint->index])) != 0) {
        result = NULL;
    }
    return write_item(context, user, json_incref(result));
}

static json_t *list_files(const char *folder) {
    json_t *files = json_array();
    const char *name = NULL;
    for (size_t i = 0; (name = result_file(i)); i++) {
        if (strcmp(name, SUMMARY_FILE) == 0 || store_owns(folder, name)) {
            files = json_append(files, json_string(name));
        }
    }
    return files;
}

static Status write_members(Context *context, const Run *run, Summary *summary) {
    const Problem *problem = &run->problem;
    FILE *stream = summary->stream;
    (void)fputs("{\n", stream);
    TRY(write_member(context, stream, "format", json_integer(STORED_FORMAT)));
    TRY(write_member(context, stream, "version", json_string(hbem_version())));
    (void)fprintf(stream, "  \"screen\": %s,\n", hbem_screen_json(problem->screen));
    TRY(write_member(context, stream, "ambient", json_integer(problem->ambient)));
    TRY(write_member(context, stream, "discretisation",
                     describe_discretisation(&problem->discretisation)));
    if (*problem->scattering.index) {
        TRY(write_member(context, stream, "index", json_string(problem->scattering.index)));
    }
    if (problem->scattering.is_aperture) {
        TRY(write_member(context, stream, "aperture", json_true()));
    }
    if (problem->directions.is_backscatter) {
        TRY(write_member(context, stream, "backscatter", json_true()));
    }
    TRY(write_member(context, stream, "conventions", json_string(problem->scattering.conventions)));
    TRY(write_member(context, stream, "folder", json_text(run->folder.path.text)));
    TRY(write_member(context, stream, "files", list_files(run->folder.path.text)));
    TRY(write_notes(context, run, summary));
    (void)fputs("  \"results\": [", stream);
    summary->count = 0;
    TRY(for_each_checkpoint(context, run, STORED_RESULT, write_result, summary));
    (void)fputs("\n  ]\n}\n", stream);
    return HBEM_OK;
}

Status write_summary(Context *context, const Run *run) {
    const char *folder = run->folder.path.text;
    TRY(store_claim(context, folder, SUMMARY_FILE));
    WholeFile file;
    TRY(whole_file_open(context, path_in(folder, SUMMARY_FILE).text, &file));
    Summary summary = {.stream = file.stream, .notes = json_object()};
    const Status status = write_members(context, run, &summary);
    json_decref(summary.notes);
    return whole_file_close(context, &file, status);
}
