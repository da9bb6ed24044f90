/* Running the built program as a user would, in a scratch folder, and reading what it wrote. What
 * these return lives until the test ends. Anything unexpected fails the test. */
#ifndef HBEM_TESTS_CLI_SUPPORT_USER_H
#define HBEM_TESTS_CLI_SUPPORT_USER_H

#include "support/harness.h"

#include <jansson.h>
#include <stdbool.h>
#include <sys/types.h>

/* Moves into a new, empty folder, which is removed if the test passes. */
void enter_scratch_folder(void);

typedef struct {
    int status; /* the exit status, or minus the signal that ended the program */
    const char *out, *err;
} Outcome;

typedef struct {
    const char *program; /* NULL for hbem */
    const char *input;   /* files for standard input and output, or NULL */
    const char *output;
    size_t file_size_limit; /* in bytes; 0 for none */
} Launch;

typedef struct {
    pid_t pid;
    int out, err;
} Child;

/* The line is split at spaces outside single quotes. No shell is involved. */
Child start_program(Launch launch, const char *line);
Outcome finish_program(Child child);
/* Runs hbem, and requires this exit status. */
__attribute__((format(printf, 2, 3))) Outcome run_hbem(int status, const char *format, ...);

void assert_contains(const char *text, const char *part);
size_t count_occurrences(const char *text, const char *part);

bool path_is_there(const char *path);
/* How many paths match a shell pattern. */
size_t count_paths(const char *pattern);
void write_text_file(const char *path, const char *text);
const char *read_text_file(const char *path);
void assert_same_text(const char *path, const char *other_path);
json_t *read_json_text(const char *text);

/* A CSV file of numbers under a header. An empty cell is NaN. */
typedef struct {
    const char *header;
    size_t rows, columns;
    const double *cells;
} Csv;

Csv read_csv(const char *path);
double csv_cell(const Csv *csv, size_t row, size_t column);
/* From this column and the next. */
double complex csv_complex(const Csv *csv, size_t row, size_t column);

#endif
