#include "cli/solve/problem/discretisation.h"

#include "cli/options/values.h"

#include <limits.h>

const char *const RULE_NAMES[] = {"barycentre", "high-order", NULL};
const char *const SOLVER_NAMES[] = {"auto", "dense", "recursive", NULL};

bool has_given_mesh(const Discretisation *discretisation) {
    return discretisation->h > 0 || discretisation->level >= 0;
}

Status require_mesh(Context *context, const Arguments *arguments, const char *name) {
    const Argument *argument = find_argument(arguments, name);
    if (!argument || option_given(arguments, "--h") || option_given(arguments, "--level")) {
        return HBEM_OK;
    }
    return FAIL(context, HBEM_INVALID_INPUT, "%s%s%s needs a given mesh; %s --level L or --h H",
                name, *argument->value ? " " : "", argument->value,
                option_given(arguments, "--tol") ? "replace --tol by" : "add");
}

static Status read_accuracy(Context *context, const Arguments *arguments, Discretisation *chosen,
                            hbem_options *options) {
    TRY(option_accuracy(context, arguments, options));
    TRY(option_number(context, arguments, "--tol", &chosen->tolerance));
    TRY(option_number(context, arguments, "--h", &chosen->h));
    return option_integer(context, arguments, "--level", 0, INT_MAX, &chosen->level);
}

static Status read_quadrature(Context *context, const Arguments *arguments, Discretisation *chosen,
                              hbem_options *options) {
    TRY(options_exclusive(context, arguments, (const char *[]){"--h-quad", "--quad-level", NULL}));
    TRY(option_positive(context, arguments, "--h-quad", &chosen->h_quad));
    TRY(option_integer(context, arguments, "--quad-level", 0, INT_MAX, &chosen->quad_level));
    int rule = HBEM_RULE_BARYCENTRE;
    TRY(option_choice(context, arguments, "--rule", RULE_NAMES, &rule));
    chosen->rule = (hbem_rule)rule;
    TRY(require_mesh(context, arguments, "--h-quad"));
    TRY(require_mesh(context, arguments, "--quad-level"));
    TRY(require_mesh(context, arguments, "--rule"));
    if (chosen->h_quad > 0) {
        TRY(hbem_options_set_h_quad(options, chosen->h_quad));
    }
    if (chosen->quad_level >= 0) {
        TRY(hbem_options_set_quad_level(options, chosen->quad_level));
    }
    if (option_given(arguments, "--rule")) {
        TRY(hbem_options_set_rule(options, chosen->rule));
    }
    return HBEM_OK;
}

static Status read_method(Context *context, const Arguments *arguments, Discretisation *chosen,
                          hbem_options *options) {
    int collocation = 0;
    TRY(option_choice(context, arguments, "--method",
                      (const char *[]){"galerkin", "collocation", NULL}, &collocation));
    if (!collocation) {
        return option_given(arguments, "--collocation-map")
                   ? FAIL(context, HBEM_INVALID_INPUT,
                          "--collocation-map needs --method collocation")
                   : HBEM_OK;
    }
    TRY(require_mesh(context, arguments, "--method"));
    chosen->collocation_map = 1;
    TRY(option_integer(context, arguments, "--collocation-map", 1, INT_MAX,
                       &chosen->collocation_map));
    return hbem_options_set_collocation(options, chosen->collocation_map);
}

static Status read_solver(Context *context, const Arguments *arguments, Discretisation *chosen,
                          hbem_options *options) {
    int solver = HBEM_SOLVER_AUTO;
    TRY(option_choice(context, arguments, "--solver", SOLVER_NAMES, &solver));
    chosen->solver = (hbem_solver_kind)solver;
    if (chosen->solver == HBEM_SOLVER_DENSE) {
        TRY(require_mesh(context, arguments, "--solver"));
    }
    if (chosen->solver == HBEM_SOLVER_AUTO) {
        return HBEM_OK;
    }
    if (!has_given_mesh(chosen)) {
        add_note(context, "--solver applies to a given mesh; without one, hbem chooses the method");
        return HBEM_OK;
    }
    return hbem_options_set_solver(options, chosen->solver);
}

Status discretisation_read(Context *context, const Arguments *arguments,
                           Discretisation *discretisation, hbem_options *options) {
    *discretisation = (Discretisation){.level = -1, .quad_level = -1};
    TRY(read_accuracy(context, arguments, discretisation, options));
    TRY(read_quadrature(context, arguments, discretisation, options));
    TRY(read_method(context, arguments, discretisation, options));
    return read_solver(context, arguments, discretisation, options);
}
