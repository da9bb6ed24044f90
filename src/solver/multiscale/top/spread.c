#include "solver/multiscale/top/spread.h"

#include <stdio.h>

#include "core/terms.h"
#include "solver/dense/block_cyclic.h"

/* A smaller matrix takes under 16 MB and a tenth of a second, which messages would not shorten. */
static const double least_spread_order = 1000;
/* Every entry of a triangle goes to every rank, in the time of so many operations. */
static const double sending_operations = 400;

size_t spread_ranks(const Context *context) {
    return context->dense_backend ? context->dense_backend->ranks : 0;
}

bool is_spread(size_t ranks, double order) {
    return ranks > 1 && order >= least_spread_order;
}

/* The ranks use LU, which is twice the work of the symmetric factorisation. */
Cost whole_top_cost(size_t ranks, double order) {
    const double operations = symmetric_factor_operations(order);
    return is_spread(ranks, order)
               ? (Cost){2 * operations / (double)ranks + sending_operations * order * order / 2,
                        block_cyclic_banded_bytes(ranks, order)}
               : (Cost){operations, sizeof(double complex) * order * order};
}

/* As many elements as a band holds, and at least one. */
static size_t band_elements(const Multiscale *top, size_t first) {
    const TopElement *elements = top->elements + first;
    size_t count = 1;
    while (first + count < top->mesh.element_count &&
           elements[count + 1].first_unknown - elements->first_unknown <= BAND_ROWS) {
        count++;
    }
    return count;
}

static Status send_bands(Context *context, const Multiscale *top, FillBand fill, const void *user,
                         const Spread *spread) {
    for (size_t first = 0; first < top->mesh.element_count;) {
        const size_t count = band_elements(top, first);
        const size_t begin = top->elements[first].first_unknown;
        const size_t end = top->elements[first + count].first_unknown;
        const double done = (double)begin / (double)top->system.coefficient_count;
        TRY(report_progress(context, "spreading the matrix", done * done));
        Matrix band;
        TRY(matrix_create(context, COMPLEX, end - begin, end, &band));
        Status status = fill(context, user, first, count, &band);
        if (status == HBEM_OK) {
            status = spread->backend->take_band(context, spread->state, &band);
        }
        matrix_free(&band);
        TRY(status);
        first += count;
    }
    return report_progress(context, "factorisation", 0);
}

Status spread_factor(Context *context, const Multiscale *top, FillBand fill, const void *user,
                     Spread *spread) {
    const DenseBackend *backend = context->dense_backend;
    const size_t order = top->system.coefficient_count;
    *spread = (Spread){.backend = backend};
    char what[PHRASE_CAPACITY];
    char advice[PHRASE_CAPACITY];
    (void)snprintf(what, sizeof what, "the top system of %zu unknowns", order);
    (void)snprintf(advice, sizeof advice, "use a larger %s", term(context, TERM_TOLERANCE));
    TRY(backend->check(context, backend, (double)order, what, advice));
    AssemblyTarget unused;
    TRY(backend->create(context, backend, order, true, &spread->state, &unused));
    TRY(backend->factor(context, spread->state, send_bands(context, top, fill, user, spread)));
    add_trace(context, "k = %.10g: %s is factored on %zu ranks", top->system.problem.wavenumber,
              what, backend->ranks);
    return HBEM_OK;
}

void spread_free(Spread *spread) {
    if (spread->backend) {
        spread->backend->destroy(spread->state);
    }
    *spread = (Spread){0};
}

Status spread_solve(Context *context, const Spread *spread, const Matrix *sides) {
    return spread->backend->solve(context, spread->state, sides);
}
