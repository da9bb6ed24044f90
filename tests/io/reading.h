/* What the tests of the readers share: a context that keeps its notes, and scratch files. */
#ifndef HBEM_TESTS_IO_READING_H
#define HBEM_TESTS_IO_READING_H

#include "api/handles.h"
#include "io/text/buffer.h"
#include "support/harness.h"

#define INPUTS SOURCE_DIR "/tests/io/inputs/"

/* The one context, cleared of its message and notes. */
Context *fresh_context(void);
const char *last_message(void);
/* All notes since then, a line each. */
const char *last_notes(void);

/* Asserts bad input, and that the message holds the phrase. */
void assert_refused(Status status, const char *phrase);
void assert_noted(const char *phrase);

void assert_same_numbers(size_t count, const double *actual, const double *expected);

/* These assert success. */
hbem_screen *must_load(const char *source);
hbem_screen *must_parse(const char *text);

void assert_load_refused(const char *source, const char *phrase);
void assert_parse_refused(const char *text, const char *phrase);

/* Asserts that two screens have the same maps, to the tolerance, and frees the first. */
void assert_same_maps(hbem_screen *actual, const hbem_screen *expected, double tolerance);

/* Makes an empty folder under the build's tests the working directory. */
void enter_scratch(const char *name);
void write_bytes(const char *path, const char *bytes, size_t size);
void write_file(const char *path, const char *text);

/* head, then `item` this many times, then tail. The caller frees it. */
char *repeated(const char *head, const char *item, size_t count, const char *tail);

/* The screen as a Fractint entry, cut to this many decimals unless `cut` is NULL. The caller frees
 * it. */
char *fractint_text(const hbem_screen *screen, int decimals, double (*cut)(double));

#endif
