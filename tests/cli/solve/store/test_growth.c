/* A folder takes any list that holds its wavenumbers, and solves only the rest. */
/* link: -Wl,--wrap=rename,--wrap=unlink */
#include "cli/support/user.h"

#include "cli/options/arguments.h"
#include "cli/streams/console.h"

#include <omp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define SOLVE "solve cantor-set --level 4 --threads 1"
#define SMALL SOLVE " --theta 0,50 --no-plot --hdf5"

extern const Command SOLVE_COMMAND;

static int changes_before_kill = -1;

static void count_change(void) {
    if (changes_before_kill >= 0 && changes_before_kill-- == 0) {
        (void)raise(SIGKILL);
    }
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
int __real_rename(const char *from, const char *to);
int __real_unlink(const char *path);
int __wrap_rename(const char *from, const char *to);
int __wrap_unlink(const char *path);

int __wrap_rename(const char *from, const char *to) {
    if (path_is_there(from)) {
        count_change();
    }
    return __real_rename(from, to);
}

int __wrap_unlink(const char *path) {
    if (path_is_there(path)) {
        count_change();
    }
    return __real_unlink(path);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* Returns false if the run needed fewer changes of names than that. */
static bool run_until_killed(char *line, int changes) {
    const pid_t child = fork();
    if (child == 0) {
        char *words[32];
        size_t count = 0;
        while ((words[count] = strsep(&line, " "))) {
            count++;
        }
        Context context = {0};
        Arguments arguments;
        console_mute();
        omp_set_num_threads(1);
        changes_before_kill = changes;
        _exit(arguments_parse(&context, &SOLVE_COMMAND, count - 1, words + 1, &arguments) ||
              SOLVE_COMMAND.run(&context, &arguments));
    }
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
    return status != 0;
}

/* It holds the times, so it is equal only if the result was not computed again. */
static const json_t *result_at(const char *summary, size_t index) {
    return json_array_get(json_object_get(read_json_text(summary), "results"), index);
}

static void assert_same_bytes(const char *path, const char *other) {
    char line[128];
    (void)snprintf(line, sizeof line, "%s %s", path, other);
    ck_assert_msg(finish_program(start_program((Launch){.program = "cmp"}, line)).status == 0, "%s",
                  line);
}

static void assert_like_whole(int count) {
    assert_same_text("out/far_field.csv", "whole/far_field.csv");
    assert_same_text("out/cross_sections.csv", "whole/cross_sections.csv");
    assert_same_text("out/.hbem/inputs.json", "whole/.hbem/inputs.json");
    for (int number = 1; number <= count; number++) {
        char paths[2][32];
        (void)snprintf(paths[0], sizeof paths[0], "out/.hbem/%d.charges", number);
        (void)snprintf(paths[1], sizeof paths[1], "whole/.hbem/%d.charges", number);
        assert_same_bytes(paths[0], paths[1]);
    }
    ck_assert_uint_eq(count_paths("out/.hbem/*"), count_paths("whole/.hbem/*"));
}

START_TEST(only_the_new_wavenumbers_are_solved) {
    enter_scratch_folder();
    run_hbem(0, SMALL " -k 1:5:1 -o whole");
    const char *before = run_hbem(0, SMALL " -k 1:3:1 -o out --json").out;
    const Outcome grown = run_hbem(0, SMALL " -k 1:5:1 -o out --json");
    ck_assert_str_eq(grown.err, "hbem: out already holds 3 of 5 wavenumbers\n");
    for (size_t i = 0; i < 3; i++) {
        ck_assert(json_equal(result_at(grown.out, i), result_at(before, i)));
    }
    assert_like_whole(5);
}
END_TEST

START_TEST(a_list_that_lacks_a_stored_wavenumber_is_refused) {
    enter_scratch_folder();
    run_hbem(0, SMALL " -k 1:3:1 -o whole");
    run_hbem(0, SMALL " -k 1:3:1 -o out");
    assert_contains(run_hbem(2, SMALL " -k 1,3,4 -o out").err, "lacks the stored k = 2");
    assert_contains(run_hbem(2, SMALL " -k 1:4:1 --source 0,1 -o out").err, "waves");
    assert_like_whole(3);
    ck_assert_int_eq(truncate("out/.hbem/2.result", 10), 0);
    assert_contains(run_hbem(2, SMALL " -k 1,3,4 -o out").err, "lacks the stored k = 2");
    assert_contains(run_hbem(0, SMALL " -k 4,3,2,1 -o out").err, "holds 2 of 4");
}
END_TEST

START_TEST(a_kill_at_any_step_loses_nothing) {
    enter_scratch_folder();
    run_hbem(0, SMALL " -k 3,0.5,2,1 -o whole");
    int changes = 0;
    for (bool was_killed = true; was_killed; changes++) {
        const char *before = run_hbem(0, SMALL " -k 1,2,3 -o out --force --json").out;
        char line[] = SMALL " -k 3,0.5,2,1 -o out -q";
        was_killed = run_until_killed(line, changes);
        if (changes % 2 == 1 && changes < 13) { /* the user may change course in between */
            run_hbem(0, SMALL " -k 1,2,3 -o out");
        }
        const Outcome grown = run_hbem(0, SMALL " -k 3,0.5,2,1 -o out --json");
        ck_assert_ptr_null(strstr(grown.err, "again"));
        ck_assert(json_equal(result_at(grown.out, 0), result_at(before, 2)));
        ck_assert(json_equal(result_at(grown.out, 2), result_at(before, 1)));
        ck_assert(json_equal(result_at(grown.out, 3), result_at(before, 0)));
        assert_like_whole(4);
    }
    ck_assert_int_gt(changes, 13);
}
END_TEST

/* The end of a range is its STOP, which the same step of a longer range may miss by a bit. */
START_TEST(rounding_makes_no_other_wavenumber) {
    enter_scratch_folder();
    run_hbem(0, SMALL " -k 1/3:2:1/3 -o out");
    const char *longer = SMALL " -k 1/3:3:1/3 -o out";
    ck_assert(1.0 / 3 + 5 * (1.0 / 3) != 2);
    assert_contains(run_hbem(0, "%s", longer).err, "holds 6 of 9");
    assert_contains(run_hbem(0, "%s", longer).err, "holds 9 of 9");
}
END_TEST

START_TEST(the_default_angles_stay_the_folders) {
    enter_scratch_folder();
    run_hbem(0, SOLVE " --no-plot -k 1 -o out");
    ck_assert_ptr_null(strstr(run_hbem(0, SOLVE " --no-plot -k 1,200 -o out").err, "angles"));
    for (int again = 0; again < 2; again++) {
        assert_contains(run_hbem(0, SOLVE " --no-plot -k 1,200,400 -o out").err,
                        "keeps its folder's angles");
        ck_assert_uint_eq(read_csv("out/far_field.csv").rows, 1080);
    }
    run_hbem(0, SOLVE " --no-plot -k 400 -o out --force");
    ck_assert_uint_gt(read_csv("out/far_field.csv").rows, 400);

    run_hbem(0, "solve cantor-dust --level 1 --no-plot --theta 30 -k 1 -o space");
    run_hbem(0, "solve cantor-dust --level 1 --no-plot --theta 30 -k 1,30 -o space");
    ck_assert_uint_eq(read_csv("space/far_field.csv").rows, 144);
    run_hbem(2, "solve cantor-dust --level 1 --no-plot -k 1,30,31 -o space");
}
END_TEST

START_TEST(no_file_stays_behind_and_no_edit_is_lost) {
    enter_scratch_folder();
    run_hbem(0, SOLVE " -k 1,2,3 -o whole");
    run_hbem(0, SOLVE " -k 1 --hdf5 -o out");
    assert_contains(run_hbem(0, SOLVE " -k 1,2 -o out").err, "results.h5.old");
    ck_assert(path_is_there("out/sweep.png") && !path_is_there("out/results.h5"));
    ck_assert(!path_is_there("out/plot.gp.old"));
    write_text_file("out/plot.gp", "# mine\n");
    run_hbem(0, SOLVE " -k 1,2,3 -o out");
    ck_assert_str_eq(read_text_file("out/plot.gp.old"), "# mine\n");
    assert_same_text("out/plot.gp", "whole/plot.gp");
    assert_same_text("out/density.csv", "whole/density.csv");
    assert_same_bytes("out/sweep.png", "whole/sweep.png");
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("solve: growth", only_the_new_wavenumbers_are_solved,
                    a_list_that_lacks_a_stored_wavenumber_is_refused,
                    a_kill_at_any_step_loses_nothing, rounding_makes_no_other_wavenumber,
                    the_default_angles_stay_the_folders, no_file_stays_behind_and_no_edit_is_lost);
}
