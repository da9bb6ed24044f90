/* The notes of a run, each shown and kept once however often it is made. */
#ifndef HBEM_CLI_SOLVE_RUN_NOTES_H
#define HBEM_CLI_SOLVE_RUN_NOTES_H

#include "cli/streams/json.h"

#include <stdbool.h>

/* Sets of notes are JSON objects with a key for each, which keep their order. A set takes only so
 * many, to bound its memory. Returns false if the note was there already. */
bool note_set_add(json_t *set, const char *note);
json_t *note_set_list(json_t *set);

typedef struct {
    json_t *general; /* about the run as a whole */
    json_t *shown;
    size_t shown_of_wavenumbers;
} Notes;

Status notes_create(Context *context, Notes *notes);
void notes_free(Notes *notes);

/* The library's note callback, with the Notes as `user`. */
void note_general(void *user, const char *note);
/* Shows a note about one wavenumber, unless a sweep has shown many. Any thread may call it. */
void show_wavenumber_note(Notes *notes, const char *note);

#endif
