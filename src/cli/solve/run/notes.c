#include "cli/solve/run/notes.h"

#include "cli/solve/store/store.h"
#include "cli/streams/console.h"

enum { SET_CAPACITY = 1000, MOST_SHOWN = 8 };

bool note_set_add(json_t *set, const char *note) {
    json_t *text = json_text(note);
    const char *key = json_string_value(text);
    const bool is_new = !json_object_get(set, key);
    if (is_new && json_object_size(set) < SET_CAPACITY) {
        json_object_set_new(set, key, json_null());
    }
    json_decref(text);
    return is_new;
}

json_t *note_set_list(json_t *set) {
    json_t *list = set ? json_array() : NULL;
    const char *note = NULL;
    json_t *unused = NULL;
    json_object_foreach(set, note, unused) {
        list = json_append(list, json_string(note));
    }
    return list;
}

Status notes_create(Context *context, Notes *notes) {
    *notes = (Notes){.general = json_object(), .shown = json_object()};
    if (!notes->general || !notes->shown) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "out of memory");
    }
    return HBEM_OK;
}

void notes_free(Notes *notes) {
    json_decref(notes->general);
    json_decref(notes->shown);
}

void note_general(void *user, const char *note) {
    Notes *notes = user;
    note_set_add(notes->general, note);
    if (note_set_add(notes->shown, note)) {
        console_note(NULL, note);
    }
}

void show_wavenumber_note(Notes *notes, const char *note) {
#pragma omp critical(wavenumber_notes)
    if (notes->shown_of_wavenumbers <= MOST_SHOWN && note_set_add(notes->shown, note)) {
        const bool enough = notes->shown_of_wavenumbers++ == MOST_SHOWN;
        console_note(NULL, enough ? "there are more notes; " SUMMARY_FILE " has them all" : note);
    }
}
