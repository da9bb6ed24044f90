/* hbem integrate */
#include "cli/commands/integrand.h"
#include "cli/options/subject.h"
#include "cli/options/values.h"
#include "cli/streams/console.h"
#include "cli/streams/json.h"
#include "io/text/number.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An option that means something only beside one of at most two others. */
static const struct {
    const char *option, *needs, *or_needs;
} DEPENDENCIES[] = {
    {"--f-imag", "--f", NULL},          {"--with", "--f", NULL},
    {"--with-set", "--with", NULL},     {"--with-weights", "--with", "--energy"},
    {"--potential", "--map", NULL},     {"--map", "--potential", NULL},
    {"--c-osc", "--helmholtz", NULL},   {"--c-osc", "--h", "--level"},
    {"--ambient", "--helmholtz", NULL}, {"--seed", "--chaos", NULL},
    {"--gradient-bound", "--f", NULL},  {"--gradient-bound", "--h", "--level"},
    {"--hessian-bound", "--f", NULL},   {"--hessian-bound", "--h", "--level"},
};

static Status check_combination(Context *context, const Arguments *arguments) {
    static const char *const KINDS[] = {"--f", "--potential", "--energy", "--helmholtz", NULL};
    static const char *const RULES[] = {"--tol", "--h", "--level", "--chaos", NULL};
    TRY(options_exclusive(context, arguments, KINDS));
    TRY(options_exclusive(context, arguments, RULES));
    for (size_t i = 0; i < sizeof DEPENDENCIES / sizeof *DEPENDENCIES; i++) {
        const char *other = DEPENDENCIES[i].or_needs;
        if (option_given(arguments, DEPENDENCIES[i].option) &&
            !option_given(arguments, DEPENDENCIES[i].needs) &&
            (other == NULL || !option_given(arguments, other))) {
            return FAIL(context, HBEM_INVALID_INPUT, "%s needs %s%s%s as well",
                        DEPENDENCIES[i].option, DEPENDENCIES[i].needs, other ? " or " : "",
                        other ? other : "");
        }
    }
    for (size_t i = 0; KINDS[i] != NULL; i++) {
        if (option_given(arguments, KINDS[i])) {
            return HBEM_OK;
        }
    }
    return FAIL(context, HBEM_INVALID_INPUT,
                "nothing to integrate; give --f EXPR, --potential T, --energy T or --helmholtz K");
}

/* Read as an integer, since a double would merge seeds above 2^53. */
static Status read_seed(Context *context, const Arguments *arguments, uint64_t *seed) {
    const char *text = option_text(arguments, "--seed");
    if (text == NULL) {
        return HBEM_OK;
    }
    errno = 0;
    *seed = strtoull(text, NULL, 10);
    if (text[0] == '\0' || text[strspn(text, "0123456789")] != '\0' || errno != 0) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "--seed %s: must be a whole number from 0 to 2^64 - 1, in digits", text);
    }
    return HBEM_OK;
}

static Status read_chaos(Context *context, const Arguments *arguments, hbem_options *options) {
    if (!option_given(arguments, "--chaos")) {
        return HBEM_OK;
    }
    double samples = 0;
    uint64_t seed = 1;
    TRY(option_positive(context, arguments, "--chaos", &samples));
    if (samples != floor(samples) || samples > 0x1p53) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "--chaos %s: must be a whole number of samples, at most 2^53",
                    option_text(arguments, "--chaos"));
    }
    TRY(read_seed(context, arguments, &seed));
    return hbem_options_set_chaos(options, (uint64_t)samples, seed);
}

static Status read_rule(Context *context, const Arguments *arguments, hbem_options *options) {
    double c_osc = NAN;
    double gradient = NAN;
    double hessian = NAN;
    TRY(option_positive(context, arguments, "--c-osc", &c_osc));
    TRY(option_number(context, arguments, "--gradient-bound", &gradient));
    TRY(option_number(context, arguments, "--hessian-bound", &hessian));
    if (!isnan(c_osc)) {
        TRY(hbem_options_set_c_osc(options, c_osc));
    }
    if (!isnan(gradient) || !isnan(hessian)) {
        TRY(hbem_options_set_derivative_bounds(options, gradient, hessian));
    }
    return read_chaos(context, arguments, options);
}

static Status load_second_screen(Context *context, const Arguments *arguments, Pool *pool,
                                 hbem_screen **screen) {
    const char **settings = pool_allocate(context, pool, arguments->count + 1, sizeof(char *));
    if (settings == NULL) {
        return HBEM_OUT_OF_MEMORY;
    }
    size_t count = 0;
    for (size_t i = 0; i < arguments->count; i++) {
        if (strcmp(arguments->given[i].option->name, "--with-set") == 0) {
            settings[count++] = arguments->given[i].value;
        }
    }
    if (count == 0 && option_given(arguments, "--set")) {
        add_note(context, "--set changes only the first screen; --with-set changes the second");
    }
    return load_screen(context, option_text(arguments, "--with"), settings, screen);
}

/* A double integral if there is a second screen. */
static Status integrate_over(Context *context, const Arguments *arguments, const Subject *subject,
                             const hbem_screen *second, hbem_integral *integral) {
    Integrand *f = NULL;
    Status status = integrand_create(context, arguments, hbem_screen_n(subject->screen),
                                     hbem_screen_n(second), &f);
    if (status == HBEM_OK && second == NULL) {
        status = hbem_integrate(context, subject->screen, subject->options, integrand_evaluate, f,
                                integral);
    } else if (status == HBEM_OK) {
        status = hbem_integrate_double(context, subject->screen, second, subject->options,
                                       integrand_evaluate, f, integral);
    }
    integrand_free(f);
    return status;
}

static Status integrate_expression(Context *context, const Arguments *arguments, Subject *subject,
                                   hbem_integral *integral) {
    hbem_screen *second = NULL;
    if (option_given(arguments, "--with")) {
        TRY(load_second_screen(context, arguments, &subject->pool, &second));
    }
    const Status status = integrate_over(context, arguments, subject, second, integral);
    hbem_screen_free(second);
    return status;
}

static Status integrate_kernel(Context *context, const Arguments *arguments, const Subject *subject,
                               hbem_integral *integral) {
    const hbem_screen *screen = subject->screen;
    double value = 0;
    if (option_given(arguments, "--potential")) {
        int map = 0;
        TRY(option_number(context, arguments, "--potential", &value));
        const size_t maps = hbem_screen_map_count(screen);
        TRY(option_integer(context, arguments, "--map", 1, maps > 0 ? (int)maps : INT_MAX, &map));
        return hbem_integrate_potential(context, screen, subject->options, value, map, integral);
    }
    if (option_given(arguments, "--energy")) {
        TRY(option_number(context, arguments, "--energy", &value));
        return hbem_integrate_energy(context, screen, subject->options, value, integral);
    }
    TRY(option_positive(context, arguments, "--helmholtz", &value));
    return hbem_integrate_helmholtz(context, screen, subject->options, value, integral);
}

static void print_text(const hbem_integral *integral, bool is_chaos) {
    char part[NUMBER_CAPACITY];
    number_format(integral->value.re, part);
    printf("%-16s%s", "integral", part);
    if (integral->value.im != 0) {
        number_format(fabs(integral->value.im), part);
        printf(" %c %si", integral->value.im < 0 ? '-' : '+', part);
    }
    printf("\n");
    if (!isnan(integral->nodes)) {
        printf("%-16s%.15g\n", "nodes", integral->nodes);
    }
    if (!isnan(integral->error_estimate)) {
        printf("%-16s%.2e\n", is_chaos ? "standard error" : "error estimate",
               integral->error_estimate);
    }
    if (!isnan(integral->error_bound)) {
        printf("%-16s%.2e\n", "error bound", integral->error_bound);
    } else if (integral->no_bound_reason != NULL) {
        printf("%-16snone: %s\n", "error bound", integral->no_bound_reason);
    }
}

static json_t *json_integral(const hbem_integral *integral) {
    return json_pack("{so so so so so}", "re", json_number(integral->value.re), "im",
                     json_number(integral->value.im), "nodes", json_number(integral->nodes),
                     "error_bound", json_number(integral->error_bound), "error_estimate",
                     json_number(integral->error_estimate));
}

static Status print_integral(Context *context, const Arguments *arguments, Subject *subject) {
    TRY(read_rule(context, arguments, subject->options));
    if (option_given(arguments, "--helmholtz")) {
        TRY(note_flat_screen(context, arguments, subject->screen));
    }
    hbem_integral integral = {0};
    console_stage("integral");
    const Status status = option_given(arguments, "--f")
                              ? integrate_expression(context, arguments, subject, &integral)
                              : integrate_kernel(context, arguments, subject, &integral);
    if (!has_result(status)) {
        return status;
    }
    console_clear();
    if (arguments->json) {
        TRY(print_json(context, json_integral(&integral)));
    } else {
        print_text(&integral, option_given(arguments, "--chaos"));
    }
    return status;
}

static Status run_integrate(Context *context, const Arguments *arguments) {
    TRY(check_combination(context, arguments));
    return with_subject(context, arguments, print_integral);
}

static const Option OPTIONS[] = {
    {.heading = "What to integrate",
     .name = "--f",
     .value = "EXPR",
     .help = "A function of x1 to xn (or x, y, z) and r = |x|."},
    {.name = "--f-imag", .value = "EXPR", .help = "Its imaginary part."},
    {.name = "--with",
     .value = "SCREEN2",
     .help = "Integrate over y in SCREEN2 too. The variables are then x1 to xn, y1 to yn and "
             "r = |x - y|."},
    {.name = "--with-set",
     .value = "NAME=VALUE",
     .help = "Like --set, for SCREEN2.",
     .repeatable = true},
    {.name = "--potential",
     .value = "T",
     .help = "|x - y|^-T, or log|x - y| for T = 0, with y the fixed point of map M."},
    {.name = "--map", .value = "M", .help = "That map, counted from 1."},
    {.name = "--energy", .value = "T", .help = "The same kernel, over both x and y."},
    {.name = "--helmholtz",
     .value = "K",
     .help = "The Green's function of wavenumber K, over both x and y."},
    {.name = "--ambient", .value = "2|3", .help = "The dimension of that Green's function."},
    {.heading = "Measure",
     .name = "--weights",
     .value = "LIST",
     .help = "One weight a map, summing to 1. Default: the file's, or the Hausdorff measure."},
    {.name = "--with-weights", .value = "LIST", .help = "The same for y."},
    {.heading = "Rule",
     .name = "--tol",
     .value = "T",
     .help = "High-order rules, to T times the integral of the modulus. The default, at 1e-10."},
    {.name = "--h", .value = "H", .help = "The barycentre rule on the mesh of this width."},
    {.name = "--level", .value = "L", .help = "The same for h = diameter * (largest ratio)^L."},
    {.name = "--gradient-bound",
     .value = "G",
     .help = "A bound on |grad f| over the convex hull, for an a-priori error bound of order h."},
    {.name = "--hessian-bound",
     .value = "B",
     .help = "A bound on the 2-norm of f's Hessian there, for one of order h^2."},
    {.name = "--c-osc",
     .value = "C",
     .help = "The largest K * diameter at which the singularity is subtracted in one piece. "
             "Default 2*pi."},
    {.name = "--chaos", .value = "N", .help = "The chaos game, with N samples."},
    {.name = "--seed", .value = "S", .help = "Its seed. Default 1."},
    MAX_MEMORY_OPTION,
    {0},
};

const Command INTEGRATE_COMMAND = {
    .name = "integrate",
    .operand = "SCREEN",
    .summary = "Integrate a function or a singular kernel over a screen.",
    .description = "Measures have total mass 1. The errors that are printed are absolute: a bound "
                   "is proved, and an estimate is computed.",
    .examples = "hbem integrate cantor-set --f 'cos(x)' --level 8 --hessian-bound 1\n"
                "hbem integrate sierpinski-triangle --energy 1\n"
                "hbem integrate cantor-dust --helmholtz 5 --level 4 --json",
    .options = OPTIONS,
    .run = run_integrate,
};
