#include "solver/media.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/terms.h"
#include "quadrature/singular/volume.h"

/* The mass term divides by the square of this, and by far smaller volumes. */
static const double least_frame_wavenumber = 1e-30;

typedef struct {
    SharedWork shared;
    double error;
    double volumes[]; /* by part */
} Volumes;

static void destroy_volumes(SharedWork *shared) {
    free(shared);
}

static Status measure_volumes(Context *context, const Scatterer *scatterer, SharedWork *work) {
    const Shape *whole = scatterer->shape;
    Volumes *made = (Volumes *)work;
    for (size_t p = 0; p < part_count(whole); p++) {
        const size_t same = first_equal_part(whole, p);
        double error = 0;
        made->volumes[p] = made->volumes[same];
        if (same == p) {
            TRY(attractor_volume(context, whole->children[p], &made->volumes[p], &error));
        }
        made->error = fmax(made->error, error);
    }
    return HBEM_OK;
}

static Status check_part(Context *context, const Shape *whole, size_t p, int ambient) {
    const Shape *part = whole->children[p];
    char name[32] = "the screen";
    if (whole->is_union) {
        (void)snprintf(name, sizeof name, "part %zu", p + 1);
    }
    if (part->dimension < whole->n || whole->n == 1) {
        return FAIL(
            context, HBEM_INVALID_INPUT,
            "a refractive index needs a set with area or volume, but %s has dimension %.6g in a "
            "space of %d",
            name, part->dimension, whole->n > 1 ? whole->n : ambient);
    }
    if (whole->n < ambient) {
        return FAIL(
            context, HBEM_INVALID_INPUT,
            "a refractive index needs a set with volume, but %s is flat in %d dimensions; make "
            "%s %d for a medium in its own plane",
            name, ambient, term(context, TERM_AMBIENT), whole->n);
    }
    return HBEM_OK;
}

Status media_attach(Context *context, Scatterer *scatterer, bool has_default, double complex index,
                    Problem *problem) {
    const Shape *whole = scatterer->whole;
    bool has_media = false;
    for (size_t p = 0; p < part_count(whole); p++) {
        if (has_default || whole->children[p]->has_index) {
            TRY(check_part(context, whole, p, scatterer->ambient));
            has_media = true;
        }
    }
    if (!has_media) {
        return HBEM_OK;
    }
    if (problem_frame_wavenumber(problem) < least_frame_wavenumber) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "k times the diameter is %g; for a medium it must be at least 1e-30",
                    problem_frame_wavenumber(problem));
    }
    const WorkRecipe recipe = {sizeof(Volumes) + part_count(scatterer->shape) * sizeof(double),
                               measure_volumes, destroy_volumes};
    const SharedWork *work = NULL;
    TRY(scatterer_share(context, scatterer, &recipe, &work));
    const Volumes *volumes = (const Volumes *)work;
    problem->media = (Media){has_default, index, volumes->volumes, volumes->error};
    return HBEM_OK;
}

bool media_are_transparent(const Problem *problem) {
    for (size_t p = 0; p < part_count(problem->shape); p++) {
        double complex index = 0;
        if (!problem_index(problem, problem->shape->children[p], &index) || index != 1) {
            return false;
        }
    }
    return true;
}
