/* How the problem is discretised: to a tolerance, or on a given mesh. */
#ifndef HBEM_CLI_SOLVE_PROBLEM_DISCRETISATION_H
#define HBEM_CLI_SOLVE_PROBLEM_DISCRETISATION_H

#include "cli/options/arguments.h"

/* Indexed by hbem_rule and hbem_solver_kind. Both end with NULL. */
extern const char *const RULE_NAMES[];
extern const char *const SOLVER_NAMES[];

/* What was not given is 0, or -1 for a level. */
typedef struct {
    double tolerance, h, h_quad;
    int level, quad_level;
    hbem_rule rule;
    hbem_solver_kind solver;
    int collocation_map; /* 0 for Galerkin */
} Discretisation;

/* Reads it from the command line, and sets the same in `options`. */
Status discretisation_read(Context *context, const Arguments *arguments,
                           Discretisation *discretisation, hbem_options *options);

bool has_given_mesh(const Discretisation *discretisation);

/* Refuses the option if it was given but a mesh was not. */
Status require_mesh(Context *context, const Arguments *arguments, const char *name);

#endif
