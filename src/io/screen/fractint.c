#include "io/screen/fractint.h"

#include "io/screen/fractint_rows.h"
#include "io/text/buffer.h"
#include "io/text/suggest.h"
#include "io/text/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    size_t line; /* of its opening brace */
    char *body;
    bool is_3d, is_closed;
} Entry;

typedef struct {
    Context *context;
    const char *file;
    Entry *entries;
    size_t count, capacity;
} Catalogue;

enum { MAX_ENTRIES = 1000000 };

static void blank_comments(char *text) {
    for (text = strchr(text, ';'); text; text = strchr(text, ';')) {
        const size_t length = strcspn(text, "\n");
        memset(text, ' ', length);
        text += length;
    }
}

/* Cuts "(3D)" off a name, and tells whether it was there. */
static bool cut_3d_mark(char *name) {
    for (char *mark = strchr(name, '('); mark; mark = strchr(mark + 1, '(')) {
        if (starts_with(mark, "(3d)")) {
            *mark = '\0';
            return true;
        }
    }
    return false;
}

/* The name is the last line with text between `start` and the brace. */
static Status add_entry(Catalogue *catalogue, char *start, char *brace, size_t line) {
    if (catalogue->count == MAX_ENTRIES) {
        return FAIL_AT(catalogue->context, catalogue->file, line,
                       "there are more entries than the limit of a million");
    }
    Entry *moved = grow(catalogue->context, catalogue->entries, &catalogue->capacity,
                        catalogue->count + 1, sizeof *moved);
    if (!moved) {
        return HBEM_OUT_OF_MEMORY;
    }
    catalogue->entries = moved;
    *brace = '\0';
    start = trim(start);
    char *newline = strrchr(start, '\n');
    char *name = newline ? newline + 1 : start;
    const bool is_3d = cut_3d_mark(name);
    moved[catalogue->count++] =
        (Entry){.name = trim(name), .line = line, .body = brace + 1, .is_3d = is_3d};
    return HBEM_OK;
}

static Status list_entries(Catalogue *catalogue, char *text) {
    make_signs_plain(text);
    blank_comments(text);
    size_t line = 1;
    bool is_open = false;
    for (char *start = text; *text; text++) {
        line += *text == '\n';
        if (*text == '{') {
            TRY(add_entry(catalogue, start, text, line));
            catalogue->count -= same_name(catalogue->entries[catalogue->count - 1].name, "comment");
            is_open =
                catalogue->count > 0 && catalogue->entries[catalogue->count - 1].body == text + 1;
            start = text + 1;
        } else if (*text == '}') {
            if (is_open) {
                catalogue->entries[catalogue->count - 1].is_closed = true;
            }
            is_open = false;
            *text = '\0';
            start = text + 1;
        }
    }
    return HBEM_OK;
}

static void explain_choice(const Catalogue *catalogue, const char *wanted, const char **names) {
    Context *context = catalogue->context;
    for (size_t i = 0; i < catalogue->count; i++) {
        names[i] = catalogue->entries[i].name;
    }
    if (wanted) {
        set_message(context, "%s has no entry '%.60s'", catalogue->file, wanted);
        add_suggestion(context, wanted, "entries", catalogue->count, names);
    } else {
        set_message(context, "%s has %zu entries, so name one, as in FILE.ifs:ENTRY",
                    catalogue->file, catalogue->count);
        add_choices(context, "entries", catalogue->count, names);
    }
}

static Status refuse_choice(const Catalogue *catalogue, const char *wanted) {
    const char **names = allocate(catalogue->context, catalogue->count, sizeof *names);
    if (!names) {
        return HBEM_OUT_OF_MEMORY;
    }
    explain_choice(catalogue, wanted, names);
    free(names);
    return HBEM_INVALID_INPUT;
}

/* Whether two bodies differ in nothing but white space. */
static bool same_body(const char *a, const char *b) {
    for (;; a++, b++) {
        const size_t a_gap = strspn(a, " \t\n");
        const size_t b_gap = strspn(b, " \t\n");
        a += a_gap;
        b += b_gap;
        if (!*a || *a != *b || (a_gap > 0) != (b_gap > 0)) {
            return !*a && !*b;
        }
    }
}

static Status find_entry(const Catalogue *catalogue, const char *wanted, bool is_exact,
                         const Entry **found) {
    for (size_t i = 0; i < catalogue->count; i++) {
        const Entry *entry = &catalogue->entries[i];
        if (!(is_exact ? strcmp(entry->name, wanted) == 0 : same_name(entry->name, wanted))) {
            continue;
        }
        if (*found && !same_body((*found)->body, entry->body)) {
            return FAIL_AT(catalogue->context, catalogue->file, entry->line,
                           "'%.60s' names this entry and another in line %zu; rename one", wanted,
                           (*found)->line);
        }
        *found = *found ? *found : entry;
    }
    return HBEM_OK;
}

static Status choose_entry(const Catalogue *catalogue, Pool *pool, const char *argument,
                           const Entry **entry) {
    Context *context = catalogue->context;
    if (catalogue->count == 0) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s has no entry; in Fractint's format one is written NAME { rows }",
                    catalogue->file);
    }
    if (!argument) {
        *entry = catalogue->count == 1 ? &catalogue->entries[0] : NULL;
        return *entry ? HBEM_OK : refuse_choice(catalogue, NULL);
    }
    char *wanted = pool_copy(context, pool, argument, strlen(argument));
    if (!wanted) {
        return HBEM_OUT_OF_MEMORY;
    }
    make_signs_plain(wanted);
    (void)cut_3d_mark(wanted);
    wanted = trim(wanted);
    TRY(find_entry(catalogue, wanted, true, entry));
    if (!*entry) {
        TRY(find_entry(catalogue, wanted, false, entry));
    }
    return *entry ? HBEM_OK : refuse_choice(catalogue, wanted);
}

static Status read_entry(const Catalogue *catalogue, Pool *pool, const Source *source,
                         const char **name, MapSystem *system) {
    Context *context = catalogue->context;
    const Entry *entry = NULL;
    TRY(choose_entry(catalogue, pool, source->entry, &entry));
    if (!entry->is_closed) {
        return FAIL_AT(context, catalogue->file, entry->line,
                       "the entry '%.60s' has no closing '}'", entry->name);
    }
    const char *chosen = *entry->name ? entry->name : source->name;
    *name = pool_copy(context, pool, chosen, strlen(chosen));
    if (!*name) {
        return HBEM_OUT_OF_MEMORY;
    }
    TypedSystem typed = {.file = catalogue->file,
                         .name = *name,
                         .n = entry->is_3d ? 3 : 2,
                         .is_former = source->reading == FORMER_READING};
    Status status = read_fractint_rows(context, entry->body, entry->line, &typed);
    if (status == HBEM_OK) {
        status = read_rounded_maps(context, pool, &typed, system);
    }
    free(typed.maps);
    return status;
}

Status read_fractint(Context *context, Pool *pool, const Source *source, const char **name,
                     MapSystem *system) {
    Catalogue catalogue = {.context = context, .file = source->label};
    Status status = list_entries(&catalogue, source->text);
    if (status == HBEM_OK) {
        status = read_entry(&catalogue, pool, source, name, system);
    }
    free(catalogue.entries);
    return status;
}
