#include "mpi/job.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

Outcome run_job(int status, const char *input, const char *format, ...) {
    /* A hang ends as a wrong status, and leaves no rank behind. */
    setenv("MPIEXEC_TIMEOUT", "180", 1);
    setenv("OMPI_MCA_odls_base_sigkill_timeout", "0", 1);

    char *line = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&line, format, arguments);
    va_end(arguments);
    ck_assert_int_ge(length, 0);
    const Launch launch = {.program = SOURCE_DIR "/scripts/mpirun-here", .input = input};
    const Outcome outcome = finish_program(start_program(launch, line));
    ck_assert_msg(outcome.status == status, "mpirun %.400s: status %d, not %d: %.1500s", line,
                  outcome.status, status, outcome.err);
    ck_assert_uint_eq(count_occurrences(outcome.err, "hbem: error:"), status != 0);
    free(line);
    return outcome;
}

static Csv read_table(const char *folder, const char *name) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return read_csv(path);
}

void assert_same_table(const char *folder, const char *other_folder, const char *name) {
    const Csv table = read_table(folder, name), other = read_table(other_folder, name);
    ck_assert_str_eq(table.header, other.header);
    ck_assert_uint_eq(table.rows, other.rows);
    ck_assert_uint_gt(table.rows, 0);
    for (size_t column = 0; column < table.columns; column++) {
        double largest = 0;
        for (size_t row = 0; row < table.rows; row++) {
            largest = fmax(largest, fabs(csv_cell(&other, row, column)));
        }
        for (size_t row = 0; row < table.rows; row++) {
            const double difference = csv_cell(&table, row, column) - csv_cell(&other, row, column);
            ck_assert_double_le(fabs(difference), 1e-10 * largest);
        }
    }
}
