/* What the public handles for screens and options hold. */
#ifndef HBEM_API_HANDLES_H
#define HBEM_API_HANDLES_H

#include "geometry/mesh.h"

struct hbem_screen {
    ScreenDefinition definition; /* its pool owns the rest too */
    const Shape *shape;          /* with the measure of the definition */
    const char *json, *yaml;
    const char *overlap; /* why solvers and integrals refuse it, or NULL */
    double barycentre[MAX_DIMENSION];
    struct Scatterers *scatterers; /* what solvers of this screen share */
};

typedef struct {
    bool is_set;
    double value;
} Setting;

typedef struct {
    size_t count;
    double *values; /* NULL if not set */
} WeightList;

struct hbem_options {
    Setting tolerance, h, level;
    Setting ambient, h_quad, quad_level, rule, solver, collocation_map;
    Setting index_re, index_im;
    Setting c_osc, gradient_bound, hessian_bound;
    WeightList weights, second_weights;
    /* No public call sets these. */
    const struct Method *method;
    const struct TopSolver *top;
    bool is_chaos, is_aperture;
    uint64_t chaos_samples, chaos_seed;
};

/* The options, or the defaults for NULL. */
const hbem_options *options_or_defaults(const hbem_options *options);

static inline bool options_name_mesh(const hbem_options *options) {
    return options->h.is_set || options->level.is_set;
}

/* The mesh that checked options name, in the shape's frame, with h_quad = h unless they set it. */
Status options_mesh_widths(Context *context, const hbem_options *options, const Shape *shape,
                           MeshWidths *widths);

/* The elements of that mesh, with no quadrature mesh below them. */
Status options_element_mesh(Context *context, const hbem_options *options, const Shape *shape,
                            Mesh *mesh);

/* The screen's shape under these weights, or under its own if they are not set. */
Status screen_shape(Context *context, Pool *pool, const hbem_screen *screen,
                    const WeightList *weights, const Shape **shape);

/* The first checks of a public call: a context, a screen, valid options and instruction set. */
Status check_call(Context *context, const hbem_screen *screen, const hbem_options *options);
Status refuse_overlap(Context *context, const hbem_screen *screen);

#endif
