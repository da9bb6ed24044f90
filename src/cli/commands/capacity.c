/* hbem capacity */
#include "cli/options/subject.h"
#include "cli/options/values.h"
#include "cli/streams/console.h"
#include "cli/streams/json.h"
#include "io/text/number.h"

#include <math.h>
#include <stdio.h>

static void print_text(int ambient, double capacity, double error_estimate) {
    char value[NUMBER_CAPACITY];
    number_format(capacity, value);
    printf("%-22s%s\n", ambient == 2 ? "logarithmic capacity" : "capacity", value);
    if (!isnan(error_estimate)) {
        printf("%-22s%.1e (relative)\n", "error estimate", error_estimate);
    }
}

static Status print_capacity(Context *context, const Arguments *arguments, Subject *subject) {
    int ambient = hbem_screen_ambient(subject->screen);
    TRY(option_integer(context, arguments, "--ambient", 2, 3, &ambient));
    TRY(note_flat_screen(context, arguments, subject->screen));
    double capacity = NAN;
    double error_estimate = NAN;
    console_stage("capacity");
    const Status status = hbem_capacity(context, subject->screen, subject->options, &capacity,
                                        &error_estimate, NULL, NULL);
    if (!has_result(status)) {
        return status;
    }
    console_clear();
    if (arguments->json) {
        TRY(print_json(context, json_pack("{so so}", "capacity", json_number(capacity),
                                          "error_estimate", json_number(error_estimate))));
    } else {
        print_text(ambient, capacity, error_estimate);
    }
    return status;
}

static Status run_capacity(Context *context, const Arguments *arguments) {
    return with_subject(context, arguments, print_capacity);
}

static const Option OPTIONS[] = {
    {.name = "--tol",
     .value = "T",
     .help = "Relative tolerance. Default: aim at 1e-4 within about half a minute."},
    {.name = "--ambient",
     .value = "2|3",
     .help = "The dimension D of the space round the screen. Default: the screen's own."},
    MAX_MEMORY_OPTION,
    VERBOSE_OPTION,
    {0},
};

const Command CAPACITY_COMMAND = {
    .name = "capacity",
    .operand = "SCREEN",
    .summary = "Compute the electrostatic capacity of a screen.",
    .description = "For D = 2 this is the logarithmic capacity, and for D = 3 the Newtonian one. "
                   "Either way, that of a ball is its radius. A set of dimension d <= D - 2 has "
                   "capacity 0.",
    .examples = "hbem capacity cantor-set --tol 1e-12\n"
                "hbem capacity square --ambient 2 --tol 1e-3",
    .options = OPTIONS,
    .run = run_capacity,
};
