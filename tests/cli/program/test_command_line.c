/* The parser, the help and the exit statuses that all commands share. */
#include "cli/support/user.h"

#include "cli/commands/commands.h"
#include "cli/options/values.h"

#include <string.h>

static const Option OPTIONS[] = {
    {.name = "--wavenumber", .alias = "-k", .value = "LIST", .help = ""},
    {.name = "--h", .value = "H", .help = ""},
    {.name = "--h-quad", .value = "H", .help = ""},
    {.name = "--size", .value = "SIZE", .help = ""},
    {.name = "--force", .help = ""},
    {.name = NULL},
};
static const Command COMMAND = {
    .name = "test", .operand = "SCREEN", .examples = "hbem test a", .options = OPTIONS};

static Context context;

static Status parse(Arguments *arguments, char *const *words) {
    size_t count = 0;
    while (words[count]) {
        count++;
    }
    return arguments_parse(&context, &COMMAND, count, words, arguments);
}

START_TEST(values_may_be_negative_or_joined) {
    Arguments arguments;
    ck_assert_int_eq(parse(&arguments, (char *[]){"--h", "-pi", "--set", "a=1", "-", "-k20",
                                                  "--h-quad=-1,2", "--set=b=2", "-q", NULL}),
                     HBEM_OK);
    ck_assert_str_eq(arguments.operand, "-");
    ck_assert_str_eq(option_text(&arguments, "--h"), "-pi");
    ck_assert_str_eq(option_text(&arguments, "--wavenumber"), "20");
    ck_assert_str_eq(option_text(&arguments, "--h-quad"), "-1,2");
    ck_assert_str_eq(arguments.settings[0], "a=1");
    ck_assert_str_eq(arguments.settings[1], "b=2");
    ck_assert_ptr_null(arguments.settings[2]);
    ck_assert(arguments.quiet && !arguments.json && !option_given(&arguments, "--force"));
    arguments_free(&arguments);

    ck_assert_int_eq(parse(&arguments, (char *[]){"--", "--force", NULL}), HBEM_OK);
    ck_assert_str_eq(arguments.operand, "--force");
    arguments_free(&arguments);
}
END_TEST

START_TEST(mistakes_are_named) {
    const struct {
        char *words[6];
        const char *message;
    } cases[] = {
        {{"a", "--froce"}, "did you mean --force?"},
        {{"a", "--k=2"}, "did you mean -k?"},
        {{"a", "-h", "0.1"}, "did you mean --h?"},
        {{"a", "--zzzzzz"}, "'hbem test --help'"},
        {{"a", "-k", "1", "--wavenumber", "2"}, "given twice"},
        {{"a", "-k"}, "-k needs a value"},
        {{"a", "--h", "--force"}, "--h needs a value"},
        {{"a", "--h", "-k", "1"}, "--h needs a value"},
        {{"a", "--h="}, "--h needs a value"},
        {{"a", "--force=no"}, "takes no value"},
        {{"a", "-k", "1", "2"}, "unexpected argument '2'"},
        {{"--force"}, "SCREEN is missing"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Arguments arguments;
        ck_assert_int_eq(parse(&arguments, cases[i].words), HBEM_INVALID_INPUT);
        assert_contains(context.message, cases[i].message);
        arguments_free(&arguments);
    }
}
END_TEST

START_TEST(sizes_have_units) {
    const struct {
        char *text;
        double bytes; /* 0 for a refusal */
    } cases[] = {{"2e9", 2e9}, {"500MB", 5e8}, {"1.5 gb", 1.5e9}, {"2G", 0x1p31}, {"1MiB", 0x1p20},
                 {"1,5GB", 0}, {"GB", 0},      {"-1G", 0},        {"0", 0},       {"4GX", 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Arguments arguments;
        ck_assert_int_eq(parse(&arguments, (char *[]){"a", "--size", cases[i].text, NULL}),
                         HBEM_OK);
        double bytes = 0;
        ck_assert_int_eq(option_size(&context, &arguments, "--size", &bytes),
                         cases[i].bytes > 0 ? HBEM_OK : HBEM_INVALID_INPUT);
        ck_assert_double_eq(bytes, cases[i].bytes);
        arguments_free(&arguments);
    }
}
END_TEST

START_TEST(help_lists_every_option_and_an_example) {
    enter_scratch_folder();
    const char *overview = run_hbem(0, "--help").out;
    for (const Command *const *command = COMMANDS; *command; command++) {
        assert_contains(overview, (*command)->name);
        const char *help = run_hbem(0, "%s --help", (*command)->name).out;
        assert_contains(help, "Examples:\n  hbem ");
        assert_contains(help, "--threads N");
        for (const Option *option = (*command)->options; option && option->name; option++) {
            assert_contains(help, option->name);
        }
    }
}
END_TEST

START_TEST(version_names_the_instruction_set_and_the_blas) {
    enter_scratch_folder();
    const char *text = run_hbem(0, "--version").out;
    assert_contains(text, "hbem " HBEM_VERSION "\n");
    assert_contains(text, hbem_instruction_set());
    assert_contains(text, "BLAS");
    const json_t *json = read_json_text(run_hbem(0, "--version --json").out);
    ck_assert_str_eq(json_string_value(json_object_get(json, "version")), HBEM_VERSION);
}
END_TEST

START_TEST(wrong_commands_are_refused) {
    enter_scratch_folder();
    assert_contains(run_hbem(2, " ").err, "no command");
    assert_contains(run_hbem(2, "slove cantor-set").err, "did you mean 'solve'?");
    assert_contains(run_hbem(2, "--json screens").err, "must come before");
}
END_TEST

START_TEST(a_full_standard_output_is_a_failure) {
    enter_scratch_folder();
    const Outcome outcome =
        finish_program(start_program((Launch){.output = "/dev/full"}, "--help"));
    ck_assert_int_eq(outcome.status, 1);
    assert_contains(outcome.err, "cannot write to standard output");
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("command line", values_may_be_negative_or_joined, mistakes_are_named,
                    sizes_have_units, help_lists_every_option_and_an_example,
                    version_names_the_instruction_set_and_the_blas, wrong_commands_are_refused,
                    a_full_standard_output_is_a_failure);
}
