/* Progress on a terminal and in a log. The clock is a mock. */
/* link: -Wl,--wrap=wall_seconds */
#include "cli/support/user.h"

#include "cli/streams/console.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

static double now;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's name */
double __wrap_wall_seconds(void);
double __wrap_wall_seconds(void) {
    return now;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void send_errors_to(const char *path) {
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_NOCTTY, 0600);
    ck_assert_int_ge(descriptor, 0);
    ck_assert_int_eq(dup2(descriptor, STDERR_FILENO), STDERR_FILENO);
}

/* A stage that reports every second. */
static void run_stage(int seconds) {
    for (int i = 0; i <= seconds; i++) {
        now = i;
        console_progress(NULL, "assembly", now / seconds);
    }
}

START_TEST(a_log_gets_sparse_plain_lines) {
    enter_scratch_folder();
    send_errors_to("log");
    console_open(false);
    run_stage(3600);
    const char *log = read_text_file("log");
    assert_contains(log, "hbem: assembly 0%, about 59 min 55 s left\n");
    ck_assert_uint_gt(count_occurrences(log, "\n"), 30);
    ck_assert_uint_lt(count_occurrences(log, "\n"), 60);
    ck_assert_uint_eq(count_occurrences(log, "\r") + count_occurrences(log, "\033"), 0);
}
END_TEST

START_TEST(quiet_leaves_only_notes) {
    enter_scratch_folder();
    send_errors_to("log");
    console_open(true);
    run_stage(100);
    console_say("going on");
    console_note(NULL, "too coarse");
    ck_assert_str_eq(read_text_file("log"), "hbem: note: too coarse\n");
}
END_TEST

START_TEST(a_terminal_gets_one_changing_line) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    send_errors_to(ptsname(terminal));
    setenv("TERM", "xterm", 1);
    console_open(false);
    run_stage(2);
    console_note(NULL, "end");
    char shown[512] = "";
    for (size_t length = 0; count_occurrences(shown, "\n") == 0;) {
        const ssize_t got = read(terminal, shown + length, sizeof shown - 1 - length);
        ck_assert_int_gt(got, 0);
        length += (size_t)got;
    }
    ck_assert_str_eq(shown, "\rassembly 50%, about 1.0 s left\033[K\rassembly 100%\033[K"
                            "\r\033[Khbem: note: end\r\n");
}
END_TEST

START_TEST(the_rate_is_that_since_the_first_report) {
    enter_scratch_folder();
    send_errors_to("log");
    console_open(false);
    console_progress(NULL, "table", 0.5);
    now = 10;
    console_progress(NULL, "table", 0.75);
    ck_assert_str_eq(read_text_file("log"), "hbem: table 75%, about 10 s left\n");
    console_progress(NULL, "table", 0);
    now = 20;
    console_progress(NULL, "table", 0.25);
    assert_contains(read_text_file("log"), "hbem: table (pass 2) 25%, about 30 s left\n");
}
END_TEST

START_TEST(silent_work_shows_how_long_it_has_taken) {
    enter_scratch_folder();
    send_errors_to("log");
    console_open(false);
    console_stage("geometry");
    flockfile(stderr);
    now = 7;
    funlockfile(stderr);
    while (!*read_text_file("log")) {
        usleep(10000);
    }
    ck_assert_str_eq(read_text_file("log"), "hbem: geometry, for 7.0 s\n");
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("console", a_log_gets_sparse_plain_lines, quiet_leaves_only_notes,
                    a_terminal_gets_one_changing_line, the_rate_is_that_since_the_first_report,
                    silent_work_shows_how_long_it_has_taken);
}
