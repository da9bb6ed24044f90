#include "solver/scatterer.h"

#include <math.h>
#include <stdlib.h>

#include "core/terms.h"
#include "geometry/construction/shape_builder.h"

/* Relative: the dimension comes from a root search. */
static const double dimension_rounding = 1e-13;

struct Scatterers {
    const ScreenDefinition *definition;
    Pool pools[2];
    Scatterer by_ambient[2];
};

SharedWork *scatterer_find_work(const Scatterer *scatterer, void (*destroy)(SharedWork *work)) {
    SharedWork *work = scatterer->shared;
    while (work && work->destroy != destroy) {
        work = work->next;
    }
    return work;
}

static Status find_or_make(Context *context, Scatterer *scatterer, const WorkRecipe *recipe,
                           const SharedWork **work) {
    *work = scatterer_find_work(scatterer, recipe->destroy);
    if (*work) {
        return HBEM_OK;
    }
    SharedWork *made = allocate(context, 1, recipe->bytes);
    const Status status = made ? recipe->fill(context, scatterer, made) : HBEM_OUT_OF_MEMORY;
    if (status != HBEM_OK) {
        free(made);
        return status;
    }
    *made = (SharedWork){scatterer->shared, recipe->destroy};
    *work = scatterer->shared = made;
    return HBEM_OK;
}

Status scatterer_share(Context *context, Scatterer *scatterer, const WorkRecipe *recipe,
                       const SharedWork **work) {
    Context silent = without_callbacks(context);
    pthread_mutex_lock(&scatterer->lock);
    const Status status = find_or_make(&silent, scatterer, recipe, work);
    pthread_mutex_unlock(&scatterer->lock);
    return adopt_status(context, &silent, status);
}

Status scatterers_create(Context *context, const ScreenDefinition *definition,
                         struct Scatterers **scatterers) {
    struct Scatterers *made = allocate(context, 1, sizeof *made);
    if (!made) {
        return HBEM_OUT_OF_MEMORY;
    }
    made->definition = definition;
    for (int i = 0; i < 2; i++) {
        made->by_ambient[i] = (Scatterer){.ambient = i + 2, .lock = PTHREAD_MUTEX_INITIALIZER};
    }
    *scatterers = made;
    return HBEM_OK;
}

void scatterers_free(struct Scatterers *scatterers) {
    for (int i = 0; scatterers && i < 2; i++) {
        for (SharedWork *work = scatterers->by_ambient[i].shared, *next; work; work = next) {
            next = work->next;
            work->destroy(work);
        }
        pool_free(&scatterers->pools[i]);
    }
    free(scatterers);
}

double part_potential_exponent(const Problem *problem, size_t part) {
    return problem->charge_exponents
               ? fmin(problem->charge_exponents[part].first, 1) / 2
               : potential_exponent(problem->shape->children[part], problem->ambient);
}

double far_field_peak(int ambient, double narrowing) {
    return pow(fmax(1, narrowing), (ambient - 1) / 2.0);
}

/* It is least for the largest capacity, which is about a disc's. */
static double kernel_at_capacity(double phase) {
    const double disc_capacity = 0.5;
    const Kernel kernel = kernel_green(2, phase);
    double complex value = 0;
    kernel_values(&kernel, 1, &disc_capacity, &value);
    return cabs(value);
}

double long_wave_damping(const Problem *problem) {
    const double phase = problem_frame_wavenumber(problem);
    return problem->ambient == 2 && phase > 0 && phase < 1 && !problem_has_media(problem)
               ? kernel_at_capacity(1) / kernel_at_capacity(phase)
               : 1;
}

bool attractor_scatters(const Shape *attractor, int ambient) {
    return attractor->dimension > (ambient - 2) * (1 + dimension_rounding);
}

static Status keep_scattering_parts(Context *context, Pool *pool,
                                    const ScreenDefinition *definition, const Shape *whole,
                                    Scatterer *scatterer) {
    if (!whole->is_union) {
        scatterer->shape = attractor_scatters(whole, scatterer->ambient) ? whole : NULL;
        return HBEM_OK;
    }
    ScreenDefinition kept = {.is_union = true};
    kept.parts = pool_allocate(context, pool, definition->part_count, sizeof *kept.parts);
    if (!kept.parts) {
        return HBEM_OUT_OF_MEMORY;
    }
    double measure = 0;
    for (size_t p = 0; p < definition->part_count; p++) {
        if (attractor_scatters(whole->children[p], scatterer->ambient)) {
            kept.parts[kept.part_count++] = definition->parts[p];
            measure += definition->parts[p].share;
        }
    }
    if (kept.part_count == 0 || kept.part_count == definition->part_count) {
        scatterer->shape = kept.part_count > 0 ? whole : NULL;
        return HBEM_OK;
    }
    for (size_t p = 0; p < kept.part_count; p++) {
        kept.parts[p].share /= measure;
    }
    return shape_create(context, pool, &kept, HAUSDORFF_MEASURE, &scatterer->shape);
}

static Status set_up(Context *context, Pool *pool, const ScreenDefinition *definition,
                     Scatterer *scatterer) {
    const Shape *whole = NULL;
    TRY(shape_create(context, pool, definition, HAUSDORFF_MEASURE, &whole));
    if (whole->n > scatterer->ambient) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the screen has n = %d coordinates, and does not fit in the waves' space of "
                    "%d; %s must be at least n",
                    whole->n, scatterer->ambient, term(context, TERM_AMBIENT));
    }
    TRY(keep_scattering_parts(context, pool, definition, whole, scatterer));
    scatterer->whole = whole;
    return HBEM_OK;
}

Status scatterers_get(Context *context, struct Scatterers *scatterers, int ambient,
                      Scatterer **scatterer) {
    Scatterer *wanted = &scatterers->by_ambient[ambient - 2];
    Context silent = without_callbacks(context);
    Status status = HBEM_OK;
    pthread_mutex_lock(&wanted->lock);
    if (!wanted->whole) {
        status = set_up(&silent, &scatterers->pools[ambient - 2], scatterers->definition, wanted);
    }
    pthread_mutex_unlock(&wanted->lock);
    *scatterer = wanted;
    return adopt_status(context, &silent, status);
}
