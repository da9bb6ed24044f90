#include "cli/program/help.h"

#include "cli/commands/commands.h"

#include <stdio.h>
#include <string.h>

enum { WIDTH = 80, HELP_COLUMN = 26 };

/* Prints the first line of `text`, wrapped to lie between `indent` and WIDTH. The cursor is at
 * `indent` already. Returns the start of the next line. */
static const char *print_wrapped(const char *text, int indent) {
    int column = indent;
    while (*text && *text != '\n') {
        const int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > WIDTH) {
            printf("\n%*s", indent, "");
            column = indent;
        }
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    putchar('\n');
    return text + strspn(text, "\n");
}

static void print_option(const Option *option) {
    int column =
        printf("  %s%s%s%s%s", option->alias ? option->alias : "", option->alias ? ", " : "",
               option->name, option->value ? " " : "", option->value ? option->value : "");
    if (column + 2 > HELP_COLUMN) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", HELP_COLUMN - column, "");
    char help[MESSAGE_CAPACITY];
    (void)snprintf(help, sizeof help, "%s%s", option->help,
                   option->repeatable ? " May be repeated." : "");
    print_wrapped(help, HELP_COLUMN);
}

static void print_options(const Option *options) {
    for (const Option *option = options; option && option->name; option++) {
        if (option->heading || option == options) {
            printf("\n%s:\n", option->heading ? option->heading : "Options");
        }
        print_option(option);
    }
}

void print_command_help(const Command *command) {
    printf("Usage: hbem %s", command->name);
    if (command->operand) {
        printf(" %s", command->operand);
    }
    if (command->required) {
        printf(" %s", command->required);
    }
    printf(" [OPTIONS]\n\n");
    print_wrapped(command->summary, 0);
    for (const char *text = command->description; text && *text;) {
        putchar('\n');
        text = print_wrapped(text, 0);
    }
    print_options(command->options);
    print_options(COMMON_OPTIONS);
    printf("\nExamples:\n");
    for (const char *text = command->examples; *text; text += strspn(text, "\n")) {
        const int length = (int)strcspn(text, "\n");
        printf("  %.*s\n", length, text);
        text += length;
    }
}

void print_overview(void) {
    enum { SUMMARY_COLUMN = 14 };
    printf("Usage: hbem COMMAND [OPTIONS]\n\n"
           "Acoustic scattering by fractal screens, and quadrature on self-similar sets.\n\n"
           "Commands:\n");
    for (const Command *const *command = COMMANDS; *command; command++) {
        printf("  %-*s", SUMMARY_COLUMN - 2, (*command)->name);
        print_wrapped((*command)->summary, SUMMARY_COLUMN);
    }
    printf("\nOptions:\n"
           "  --help      Show this help. After a command, show that command's.\n"
           "  --version   Show the version, and the kernels, threads and memory of a run.\n\n"
           "Exit status:\n"
           "  0           Done.\n"
           "  1           Could not finish: memory, disk, a singular system.\n"
           "  2           Wrong usage or input.\n"
           "  3           An explicit --tol was not reached; the best result is given.\n\n"
           "Examples:\n"
           "  hbem screens\n"
           "  hbem solve cantor-dust -k 20\n");
}
