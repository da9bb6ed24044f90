#include "solver/equation.h"

#include <math.h>

#include "quadrature/barycentre/helmholtz.h"

/* N^2 - 1 for a part of index 1 among others, beside which it then scatters nothing, to rounding.
 */
static const double least_contrast = 1e-40;

Kernel equation_kernel(const Problem *problem, double size) {
    return kernel_green(problem->ambient, problem_frame_wavenumber(problem) * size);
}

double complex equation_static_constant(int ambient, const Kernel *parent, const Kernel *child,
                                        double ratio) {
    double complex at_zero = parent->offset;
    if (parent->wavenumber > 0) {
        const double zero = 0;
        const Kernel rest = kernel_remainder(ambient, parent->wavenumber);
        kernel_values(&rest, 1, &zero, &at_zero);
    }
    const double rescaling = ambient == 2 ? -log(ratio) / (2 * M_PI) : 0;
    return at_zero + rescaling - child->offset;
}

double complex equation_mass(const Problem *problem, const Shape *part, double size) {
    double complex index = 0;
    if (!problem_index(problem, part, &index)) {
        return 0;
    }
    size_t p = 0;
    while (problem->shape->children[p] != part) {
        p++;
    }
    const double complex contrast = index == 1 ? least_contrast : (index - 1) * (index + 1);
    const double wavenumber = problem_frame_wavenumber(problem);
    return -1 /
           (contrast * (wavenumber * wavenumber * problem->media.volumes[p] * pow(size, part->n)));
}

double equation_absorption(const Problem *problem, double loss) {
    return loss / problem->wavenumber *
           charge_scale(problem->ambient, problem->shape->to_world.ratio);
}

Status equation_self_term(Context *context, const Problem *problem, const Shape *attractor,
                          double size, double h_quad, size_t collocation_map,
                          double complex *term) {
    const double wavenumber = problem_frame_wavenumber(problem) * size;
    if (collocation_map != GALERKIN) {
        return barycentre_fixed_point_mean(context, attractor, problem->ambient, wavenumber, h_quad,
                                           collocation_map, term);
    }
    return barycentre_self_mean(context, attractor, problem->ambient, wavenumber, h_quad,
                                DEFAULT_C_OSC, term);
}

Status equation_right_side(Context *context, const Problem *problem, const Wave *wave,
                           const Similarity *map, const Cloud *cloud, double complex *values) {
    return wave_on_cloud(context, problem, wave, map, cloud, values);
}

Status equation_plane_side(Context *context, const Problem *problem, const Wave *wave,
                           const Emitters *emitters, const Matrix *side) {
    return emitters_plane_means(context, problem, emitters, wave->vector, 1, side);
}

double equation_capacity(const Problem *problem, double total_charge) {
    return problem->shape->to_world.ratio *
           (problem->ambient == 3 ? total_charge / (4 * M_PI) : exp(-2 * M_PI / total_charge));
}
