#include "api/applicable.h"

Status check_applicable(Context *context, const hbem_options *options, unsigned taken,
                        const char *what) {
    const struct {
        bool is_set;
        unsigned flag;
        const char *name;
    } all[] = {{options->tolerance.is_set, TAKES_TOLERANCE, "--tol"},
               {options->h.is_set, TAKES_MESH, "--h"},
               {options->level.is_set, TAKES_MESH, "--level"},
               {options->is_chaos, TAKES_CHAOS, "--chaos"},
               {options->weights.values != NULL, TAKES_WEIGHTS, "--weights"},
               {options->second_weights.values != NULL, TAKES_SECOND_WEIGHTS, "--with-weights"},
               {options->ambient.is_set, TAKES_AMBIENT, "--ambient"},
               {options->c_osc.is_set, TAKES_C_OSC, "--c-osc"},
               {options->gradient_bound.is_set, TAKES_DERIVATIVE_BOUNDS, "a bound on the gradient"},
               {options->hessian_bound.is_set, TAKES_DERIVATIVE_BOUNDS, "a bound on the Hessian"},
               {options->h_quad.is_set, 0, "--h-quad"},
               {options->quad_level.is_set, 0, "--quad-level"},
               {options->rule.is_set, 0, "--rule"},
               {options->solver.is_set, 0, "--solver"},
               {options->collocation_map.is_set, 0, "collocation"}};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        if (all[i].is_set && !(taken & all[i].flag)) {
            return FAIL(context, HBEM_INVALID_INPUT, "%s does not apply to %s; leave it out",
                        all[i].name, what);
        }
    }
    return HBEM_OK;
}
