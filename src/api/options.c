#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "api/handles.h"

hbem_status hbem_options_create(hbem_context *context, hbem_options **options) {
    if (!context || !options) {
        return FAIL(context, HBEM_INVALID_INPUT, "there is nowhere to put the options");
    }
    *options = allocate(context, 1, sizeof **options);
    return *options ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

void hbem_options_free(hbem_options *options) {
    if (options) {
        free(options->weights.values);
        free(options->second_weights.values);
        free(options);
    }
}

static Status set(Setting *setting, double value) {
    *setting = (Setting){true, value};
    return HBEM_OK;
}

hbem_status hbem_options_set_tolerance(hbem_options *options, double tolerance) {
    return options ? set(&options->tolerance, tolerance) : HBEM_INVALID_INPUT;
}

hbem_status hbem_options_set_h(hbem_options *options, double h) {
    return options ? set(&options->h, h) : HBEM_INVALID_INPUT;
}

hbem_status hbem_options_set_level(hbem_options *options, int level) {
    return options ? set(&options->level, level) : HBEM_INVALID_INPUT;
}

hbem_status hbem_options_set_ambient(hbem_options *options, int ambient) {
    return options ? set(&options->ambient, ambient) : HBEM_INVALID_INPUT;
}

hbem_status hbem_options_set_h_quad(hbem_options *options, double h_quad) {
    return options ? set(&options->h_quad, h_quad) : HBEM_INVALID_INPUT;
}

hbem_status hbem_options_set_quad_level(hbem_options *options, int quad_level) {
    return options ? set(&options->quad_level, quad_level) : HBEM_INVALID_INPUT;
}

hbem_status hbem_options_set_rule(hbem_options *options, hbem_rule rule) {
    return options ? set(&options->rule, rule) : HBEM_INVALID_INPUT;
}

hbem_status hbem_options_set_solver(hbem_options *options, hbem_solver_kind solver) {
    return options ? set(&options->solver, solver) : HBEM_INVALID_INPUT;
}

hbem_status hbem_options_set_collocation(hbem_options *options, int map) {
    return options ? set(&options->collocation_map, map) : HBEM_INVALID_INPUT;
}

hbem_status hbem_options_set_c_osc(hbem_options *options, double c_osc) {
    return options ? set(&options->c_osc, c_osc) : HBEM_INVALID_INPUT;
}

hbem_status hbem_options_set_index(hbem_options *options, double re, double im) {
    if (!options) {
        return HBEM_INVALID_INPUT;
    }
    set(&options->index_im, im);
    return set(&options->index_re, re);
}

hbem_status hbem_options_set_aperture(hbem_options *options, int is_aperture) {
    if (!options) {
        return HBEM_INVALID_INPUT;
    }
    options->is_aperture = is_aperture != 0;
    return HBEM_OK;
}

static Status set_list(WeightList *list, size_t count, const double *values) {
    if (count == 0 || !values) {
        return HBEM_INVALID_INPUT;
    }
    double *copy = allocate(NULL, count, sizeof *copy);
    if (!copy) {
        return HBEM_OUT_OF_MEMORY;
    }
    memcpy(copy, values, count * sizeof *copy);
    free(list->values);
    *list = (WeightList){count, copy};
    return HBEM_OK;
}

hbem_status hbem_options_set_weights(hbem_options *options, size_t count, const double *weights) {
    return options ? set_list(&options->weights, count, weights) : HBEM_INVALID_INPUT;
}

hbem_status hbem_options_set_second_weights(hbem_options *options, size_t count,
                                            const double *weights) {
    return options ? set_list(&options->second_weights, count, weights) : HBEM_INVALID_INPUT;
}

hbem_status hbem_options_set_chaos(hbem_options *options, uint64_t samples, uint64_t seed) {
    if (!options) {
        return HBEM_INVALID_INPUT;
    }
    options->is_chaos = true;
    options->chaos_samples = samples;
    options->chaos_seed = seed;
    return HBEM_OK;
}

hbem_status hbem_options_set_derivative_bounds(hbem_options *options, double gradient,
                                               double hessian) {
    if (!options) {
        return HBEM_INVALID_INPUT;
    }
    options->gradient_bound = (Setting){!isnan(gradient), gradient};
    options->hessian_bound = (Setting){!isnan(hessian), hessian};
    return HBEM_OK;
}
