#include "api/option_checks.h"

#include <float.h>
#include <math.h>

#include "api/handles.h"
#include "core/terms.h"

typedef struct {
    double least, most;
    const char *words;
} Range;

static const Range fraction = {DBL_MIN, 1 - DBL_EPSILON, "between 0 and 1"};
static const Range length = {DBL_MIN, DBL_MAX, "a positive length"};
static const Range positive = {DBL_MIN, INFINITY, "positive"};
static const Range not_negative = {0, DBL_MAX, "0 or more"};
static const Range counting = {1, DBL_MAX, "1 or more"};
static const Range dimensions = {2, 3, "2 or 3"};
static const Range rules = {0, HBEM_RULE_HIGH_ORDER, "barycentre or high-order"};
static const Range solvers = {0, HBEM_SOLVER_RECURSIVE, "auto, dense or recursive"};

/* At most one option of a group may be set. */
typedef enum { NO_GROUP, ACCURACY_GROUP, QUADRATURE_MESH_GROUP } Group;

typedef struct {
    Term name;
    Setting setting;
    const Range *range; /* NULL if it has no value to check */
    unsigned taken_by;  /* the flag of the calls that take it */
    Group group;
} Option;

enum { OPTION_COUNT = 20 };

typedef struct {
    Option items[OPTION_COUNT];
} OptionList;

static Setting set_if(bool is_set) {
    return (Setting){.is_set = is_set};
}

static OptionList list_options(const hbem_options *options) {
    const bool is_dense = options->solver.value == (double)HBEM_SOLVER_DENSE;
    const Setting samples = {options->is_chaos, (double)options->chaos_samples};
    return (OptionList){{
        {TERM_TOLERANCE, options->tolerance, &fraction, TAKES_TOLERANCE, ACCURACY_GROUP},
        {TERM_H, options->h, &length, TAKES_MESH, ACCURACY_GROUP},
        {TERM_LEVEL, options->level, &not_negative, TAKES_MESH, ACCURACY_GROUP},
        {TERM_CHAOS, set_if(options->is_chaos), NULL, TAKES_CHAOS, ACCURACY_GROUP},
        {TERM_CHAOS_SAMPLES, samples, &counting, TAKES_CHAOS, NO_GROUP},
        {TERM_WEIGHTS, set_if(options->weights.values), NULL, TAKES_WEIGHTS, NO_GROUP},
        {TERM_SECOND_WEIGHTS, set_if(options->second_weights.values), NULL, TAKES_SECOND_WEIGHTS,
         NO_GROUP},
        {TERM_AMBIENT, options->ambient, &dimensions, TAKES_AMBIENT, NO_GROUP},
        {TERM_INDEX, options->index_re, NULL, TAKES_INDEX, NO_GROUP},
        {TERM_APERTURE, set_if(options->is_aperture), NULL, TAKES_APERTURE, NO_GROUP},
        {TERM_C_OSC, options->c_osc, &positive, TAKES_C_OSC, NO_GROUP},
        {TERM_GRADIENT_BOUND, options->gradient_bound, &not_negative, TAKES_DERIVATIVE_BOUNDS,
         NO_GROUP},
        {TERM_HESSIAN_BOUND, options->hessian_bound, &not_negative, TAKES_DERIVATIVE_BOUNDS,
         NO_GROUP},
        {TERM_H_QUAD, options->h_quad, &length, TAKES_QUADRATURE, QUADRATURE_MESH_GROUP},
        {TERM_QUAD_LEVEL, options->quad_level, &not_negative, TAKES_QUADRATURE,
         QUADRATURE_MESH_GROUP},
        {TERM_RULE, options->rule, &rules, TAKES_QUADRATURE, NO_GROUP},
        {TERM_SOLVER, options->solver, &solvers, TAKES_SOLVER, NO_GROUP},
        {TERM_DENSE_SOLVER, set_if(is_dense), NULL, TAKES_DENSE_SOLVER, NO_GROUP},
        {TERM_COLLOCATION, set_if(options->collocation_map.is_set), NULL, TAKES_COLLOCATION,
         NO_GROUP},
        {TERM_COLLOCATION_MAP, options->collocation_map, &counting, TAKES_COLLOCATION, NO_GROUP},
    }};
}

static Status check_range(Context *context, const Option *option) {
    const Range *range = option->range;
    const double value = option->setting.value;
    if (option->setting.is_set && range && !(value >= range->least && value <= range->most)) {
        return FAIL(context, HBEM_INVALID_INPUT, "%s is %g; it must be %s",
                    term(context, option->name), value, range->words);
    }
    return HBEM_OK;
}

static Status check_compatible(Context *context, const Option *first, const Option *second) {
    if (first->setting.is_set && second->setting.is_set && first->group != NO_GROUP &&
        first->group == second->group) {
        return FAIL(context, HBEM_INVALID_INPUT, "%s and %s exclude each other; give one",
                    term(context, first->name), term(context, second->name));
    }
    return HBEM_OK;
}

Status options_check(Context *context, const hbem_options *options) {
    const OptionList list = list_options(options);
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        TRY(check_range(context, &list.items[i]));
        for (size_t j = 0; j < i; j++) {
            TRY(check_compatible(context, &list.items[j], &list.items[i]));
        }
    }
    return options->index_re.is_set
               ? check_index(context, options->index_re.value, options->index_im.value)
               : HBEM_OK;
}

static Status check_taken(Context *context, const hbem_options *options, const Option *option,
                          CallKind call) {
    const char *name = term(context, option->name);
    if (!(option->taken_by & (call.takes | call.takes_with_mesh))) {
        return FAIL(context, HBEM_INVALID_INPUT, "%s does not apply to %s; leave it out", name,
                    call.name);
    }
    if (!(option->taken_by & call.takes) && !options_name_mesh(options)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s applies to a given mesh; give %s or %s, or leave it out", name,
                    term(context, TERM_H), term(context, TERM_LEVEL));
    }
    if (option->group == QUADRATURE_MESH_GROUP &&
        options->rule.value == (double)HBEM_RULE_HIGH_ORDER) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s applies to the barycentre rule; the high-order rule chooses its own nodes",
                    name);
    }
    return HBEM_OK;
}

Status options_check_applicable(Context *context, const hbem_options *options, CallKind call) {
    const OptionList list = list_options(options);
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        if (list.items[i].setting.is_set) {
            TRY(check_taken(context, options, &list.items[i], call));
        }
    }
    return HBEM_OK;
}
