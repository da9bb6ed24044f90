#include "io/reading.h"

#include "io/screen/orthogonal.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static Context shared;
static char notes[4 * MESSAGE_CAPACITY];

static void keep_note(void *user, const char *note) {
    (void)user;
    const size_t length = strlen(notes);
    (void)snprintf(notes + length, sizeof notes - length, "%s\n", note);
}

Context *fresh_context(void) {
    shared = (Context){.note = keep_note};
    notes[0] = '\0';
    return &shared;
}

const char *last_message(void) {
    return shared.message;
}

const char *last_notes(void) {
    return notes;
}

void assert_refused(Status status, const char *phrase) {
    ck_assert_msg(status == HBEM_INVALID_INPUT && strstr(shared.message, phrase),
                  "wanted a refusal with \"%s\", got status %d: %.500s", phrase, status,
                  shared.message);
}

void assert_noted(const char *phrase) {
    ck_assert_msg(strstr(notes, phrase), "wanted a note with \"%s\", got: %.500s", phrase, notes);
}

void assert_same_numbers(size_t count, const double *actual, const double *expected) {
    for (size_t i = 0; i < count; i++) {
        ck_assert_double_eq(actual[i], expected[i]);
    }
}

hbem_screen *must_load(const char *source) {
    hbem_screen *screen = NULL;
    const Status status = hbem_screen_load(fresh_context(), source, NULL, &screen);
    ck_assert_msg(status == HBEM_OK, "%s", shared.message);
    return screen;
}

hbem_screen *must_parse(const char *text) {
    hbem_screen *screen = NULL;
    const Status status = hbem_screen_parse(fresh_context(), text, NULL, &screen);
    ck_assert_msg(status == HBEM_OK, "%.500s: %s", text, shared.message);
    return screen;
}

void assert_load_refused(const char *source, const char *phrase) {
    hbem_screen *screen = NULL;
    assert_refused(hbem_screen_load(fresh_context(), source, NULL, &screen), phrase);
    ck_assert_ptr_null(screen);
}

void assert_parse_refused(const char *text, const char *phrase) {
    hbem_screen *screen = NULL;
    assert_refused(hbem_screen_parse(fresh_context(), text, NULL, &screen), phrase);
    ck_assert_ptr_null(screen);
}

void assert_same_maps(hbem_screen *actual, const hbem_screen *expected, double tolerance) {
    const MapSystem *a = &actual->definition.parts[0].system;
    const MapSystem *b = &expected->definition.parts[0].system;
    bool same = a->map_count == b->map_count && !a->weights == !b->weights;
    for (size_t m = 0; same && m < a->map_count; m++) {
        const Similarity *s = &a->maps[m];
        const Similarity *t = &b->maps[m];
        same = s->n == t->n && matrix_distance(1, &s->ratio, 1, &t->ratio) <= tolerance &&
               vector_distance(s->n, s->shift, t->shift) <= tolerance &&
               matrix_distance(s->n, s->matrix, 1, t->matrix) <= tolerance;
    }
    ck_assert_msg(same, "read\n%.1500s\nin place of\n%.1500s", actual->yaml, expected->yaml);
    hbem_screen_free(actual);
}

static int remove_entry(const char *path, const struct stat *file, int kind, struct FTW *walk) {
    (void)file;
    (void)kind;
    (void)walk;
    return remove(path);
}

void enter_scratch(const char *name) {
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/tests/io/scratch-%s", BUILD_DIR, name);
    (void)mkdir(BUILD_DIR "/tests/io", 0777);
    (void)nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    ck_assert_int_eq(mkdir(path, 0777), 0);
    ck_assert_int_eq(chdir(path), 0);
}

void write_bytes(const char *path, const char *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
}

void write_file(const char *path, const char *text) {
    write_bytes(path, text, strlen(text));
}

char *repeated(const char *head, const char *item, size_t count, const char *tail) {
    Buffer buffer = {.context = &shared};
    buffer_add(&buffer, head);
    for (size_t i = 0; i < count; i++) {
        buffer_add(&buffer, item);
    }
    buffer_add(&buffer, tail);
    ck_assert_int_eq(buffer_finish(&buffer), HBEM_OK);
    return buffer.text;
}

char *fractint_text(const hbem_screen *screen, int decimals, double (*cut)(double)) {
    const MapSystem *system = &screen->definition.parts[0].system;
    const int n = system->maps[0].n;
    const double scale = pow(10, decimals);
    Buffer text = {.context = fresh_context()};
    buffer_add(&text, n == 3 ? "typed (3D) {\n" : "typed {\n");
    for (size_t m = 0; m < system->map_count; m++) {
        const Similarity *map = &system->maps[m];
        for (int i = 0; i < n * n + n; i++) {
            const double value = i < n * n ? map->ratio * map->matrix[i] : map->shift[i - n * n];
            buffer_add_number(&text, cut ? cut(value * scale * (1 + 1e-14)) / scale : value);
            buffer_add(&text, " ");
        }
        buffer_add(&text, "\n");
    }
    buffer_add(&text, "}\n");
    return text.text;
}
