/* hbem convert */
#include "cli/options/subject.h"

#include <stdio.h>
#include <string.h>

static Status print_definition(Context *context, const Arguments *arguments, Subject *subject) {
    (void)context;
    const char *text =
        arguments->json ? hbem_screen_json(subject->screen) : hbem_screen_yaml(subject->screen);
    const size_t length = strlen(text);
    printf("%s%s", text, length > 0 && text[length - 1] == '\n' ? "" : "\n");
    return HBEM_OK;
}

static Status run_convert(Context *context, const Arguments *arguments) {
    return with_subject(context, arguments, print_definition);
}

const Command CONVERT_COMMAND = {
    .name = "convert",
    .operand = "SCREEN",
    .summary = "Print a screen as YAML, such as a table or a Fractint .ifs entry.",
    .description = "SCREEN is FILE.ifs[:ENTRY], or any other screen. Every number is evaluated, "
                   "and reads back exactly. With --json the form is JSON.",
    .examples = "hbem convert fractint.ifs:dragon > dragon.yaml\n"
                "hbem convert cantor-dust --set rho=0.3",
    .run = run_convert,
};
