#include "cli/support/user.h"

#include "core/memory.h"

#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static char scratch[] = "/tmp/hbem-test-XXXXXX";
static Pool kept;
static json_t *kept_json;

static void *keep(size_t count, size_t size) {
    void *memory = pool_allocate(NULL, &kept, count, size);
    ck_assert_ptr_nonnull(memory);
    return memory;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void leave_scratch_folder(void) {
    nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    json_decref(kept_json);
    pool_free(&kept);
}

void enter_scratch_folder(void) {
    ck_assert_ptr_nonnull(mkdtemp(scratch));
    ck_assert_int_eq(chdir(scratch), 0);
    kept_json = json_array();
    ck_assert_int_eq(atexit(leave_scratch_folder), 0);
}

static char **split_words(const char *program, const char *line) {
    const size_t length = strlen(line);
    char **words = keep(length + 3, sizeof(char *));
    char *text = keep(length + strlen(program) + 2, 1);
    size_t count = 0;
    words[count++] = text;
    text = stpcpy(text, program) + 1;
    for (const char *c = line + strspn(line, " "); *c; c += strspn(c, " ")) {
        words[count++] = text;
        for (bool quoted = false; *c && (quoted || *c != ' '); c++) {
            if (*c == '\'') {
                quoted = !quoted;
            } else {
                *text++ = *c;
            }
        }
        text++;
    }
    return words;
}

static void become_program(Launch launch, Child child, char **words) {
    const int input = open(launch.input ? launch.input : "/dev/null", O_RDONLY);
    const int output = launch.output ? open(launch.output, O_WRONLY | O_CREAT, 0600) : child.out;
    const struct rlimit limit = {launch.file_size_limit, launch.file_size_limit};
    if (input >= 0 && output >= 0 && dup2(input, 0) == 0 && dup2(output, 1) == 1 &&
        dup2(child.err, 2) == 2 && signal(SIGINT, SIG_DFL) != SIG_ERR &&
        (!launch.file_size_limit || setrlimit(RLIMIT_FSIZE, &limit) == 0)) {
        setenv("OMP_WAIT_POLICY", "passive", 1);
        execvp(words[0], words);
    }
    _exit(127);
}

Child start_program(Launch launch, const char *line) {
    char **words = split_words(launch.program ? launch.program : HBEM_PROGRAM, line);
    Child child = {.out = memfd_create("out", MFD_CLOEXEC),
                   .err = memfd_create("err", MFD_CLOEXEC)};
    ck_assert(child.out >= 0 && child.err >= 0);
    child.pid = fork();
    if (child.pid == 0) {
        become_program(launch, child, words);
    }
    ck_assert_int_gt(child.pid, 0);
    return child;
}

static const char *read_and_close(int descriptor) {
    const off_t size = lseek(descriptor, 0, SEEK_END);
    ck_assert_int_ge(size, 0);
    char *text = keep((size_t)size + 1, 1);
    ck_assert_int_eq(pread(descriptor, text, (size_t)size, 0), size);
    close(descriptor);
    return text;
}

Outcome finish_program(Child child) {
    int status = 0;
    ck_assert_int_eq(waitpid(child.pid, &status, 0), child.pid);
    return (Outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
                     read_and_close(child.out), read_and_close(child.err)};
}

Outcome run_hbem(int status, const char *format, ...) {
    char *line = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&line, format, arguments);
    va_end(arguments);
    ck_assert_int_ge(length, 0);
    const Outcome outcome = finish_program(start_program((Launch){0}, line));
    ck_assert_msg(outcome.status == status, "hbem %.300s: status %d, not %d: %.1500s", line,
                  outcome.status, status, outcome.err);
    free(line);
    return outcome;
}

void assert_contains(const char *text, const char *part) {
    ck_assert_msg(strstr(text, part), "'%s' is not in: %.1500s", part, text);
}

size_t count_occurrences(const char *text, const char *part) {
    size_t count = 0;
    for (; (text = strstr(text, part)); text++) {
        count++;
    }
    return count;
}

bool path_is_there(const char *path) {
    return access(path, F_OK) == 0;
}

size_t count_paths(const char *pattern) {
    glob_t found = {0};
    const size_t count = glob(pattern, GLOB_NOSORT, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

void write_text_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    ck_assert_msg(file, "cannot write %s", path);
    ck_assert_int_ge(fputs(text, file), 0);
    ck_assert_int_eq(fclose(file), 0);
}

const char *read_text_file(const char *path) {
    const int descriptor = open(path, O_RDONLY);
    ck_assert_msg(descriptor >= 0, "cannot read %s", path);
    return read_and_close(descriptor);
}

void assert_same_text(const char *path, const char *other_path) {
    ck_assert_msg(strcmp(read_text_file(path), read_text_file(other_path)) == 0, "%s and %s differ",
                  path, other_path);
}

json_t *read_json_text(const char *text) {
    json_error_t error;
    json_t *value = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    ck_assert_msg(value, "line %d: %s", error.line, error.text);
    json_array_append_new(kept_json, value);
    return value;
}

Csv read_csv(const char *path) {
    const char *text = read_text_file(path);
    const size_t header_length = strcspn(text, "\n");
    const char *header = memcpy(keep(header_length + 1, 1), text, header_length);
    Csv csv = {header, count_occurrences(text, "\n") - 1, count_occurrences(header, ",") + 1, NULL};
    double *cells = keep(csv.rows * csv.columns, sizeof(double));
    const char *cell = text + header_length + 1;
    for (size_t i = 0; i < csv.rows * csv.columns; i++) {
        char *end = NULL;
        const bool empty = *cell == ',' || *cell == '\n';
        cells[i] = empty ? NAN : strtod(cell, &end);
        cell = empty ? cell : end;
        if (*cell++ != ((i + 1) % csv.columns ? ',' : '\n') || !(empty || isfinite(cells[i]))) {
            ck_abort_msg("%s: row %zu is malformed", path, i / csv.columns + 1);
        }
    }
    csv.cells = cells;
    return csv;
}

double csv_cell(const Csv *csv, size_t row, size_t column) {
    if (row >= csv->rows || column >= csv->columns) {
        ck_abort_msg("no row %zu, column %zu under %s", row, column, csv->header);
    }
    return csv->cells[row * csv->columns + column];
}

double complex csv_complex(const Csv *csv, size_t row, size_t column) {
    return csv_cell(csv, row, column) + I * csv_cell(csv, row, column + 1);
}
