#include "solver/dense/block_cyclic.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>

#include "core/budget.h"

enum { MOST_RANKS = 1 << 20 };

GridPlace grid_place(size_t ranks, size_t rank) {
    size_t rows = (size_t)sqrt((double)ranks);
    while (ranks % rows != 0) {
        rows--;
    }
    const size_t columns = ranks / rows;
    return (GridPlace){{CYCLIC_BLOCK, rows, rank / columns},
                       {CYCLIC_BLOCK, columns, rank % columns}};
}

double slice_count(const CyclicSlice *slice, double total) {
    const double block = (double)slice->block;
    const double round = block * (double)slice->processes;
    const double in_last_round = fmod(total, round) - block * (double)slice->process;
    return floor(total / round) * block + fmin(fmax(in_last_round, 0), block);
}

size_t slice_global_index(const CyclicSlice *slice, size_t local) {
    const size_t block = local / slice->block * slice->processes + slice->process;
    return block * slice->block + local % slice->block;
}

static double local_entries(size_t ranks, double order) {
    const GridPlace first = grid_place(ranks, 0);
    return slice_count(&first.rows, order) * slice_count(&first.columns, order);
}

static double factor_bytes(size_t ranks, double order) {
    const GridPlace first = grid_place(ranks, 0);
    const double sides = slice_count(&first.rows, order) + slice_count(&first.columns, order);
    const double matrix = sizeof(double complex) * local_entries(ranks, order);
    const double panels = sizeof(double complex) * 2 * CYCLIC_BLOCK * sides;
    return matrix + panels;
}

double block_cyclic_bytes(size_t ranks, double order) {
    return factor_bytes(ranks, order) +
           assembly_overhead_bytes(sizeof(double complex) * local_entries(ranks, order));
}

double block_cyclic_banded_bytes(size_t ranks, double order) {
    return factor_bytes(ranks, order) + sizeof(double complex) * BAND_ROWS * order;
}

typedef double (*Footprint)(size_t ranks, double order);

/* The fewest ranks whose local parts keep within both limits; 0 if no number does. */
static size_t ranks_that_would_do(Footprint footprint, double order, double bytes) {
    const double most_entries = fmin(INT_MAX, bytes / sizeof(double complex));
    const double fewest = fmax(order * order / most_entries, 1);
    if (!(fewest < (double)MOST_RANKS) || footprint(MOST_RANKS, order) > bytes) {
        return 0;
    }
    size_t ranks = (size_t)fewest;
    while (local_entries(ranks, order) > INT_MAX || footprint(ranks, order) > bytes) {
        ranks++;
    }
    return ranks;
}

static Status check(Context *context, Footprint footprint, size_t ranks, double order,
                    const char *what, const char *advice) {
    const bool overflows = !(local_entries(ranks, order) <= INT_MAX);
    const size_t enough =
        ranks_that_would_do(footprint, order, overflows ? INFINITY : memory_available(context));
    char remedy[MESSAGE_CAPACITY / 2], subject[MESSAGE_CAPACITY / 2];
    if (enough == 0) {
        snprintf(remedy, sizeof remedy, "%s", advice);
    } else {
        snprintf(remedy, sizeof remedy, "%zu ranks%s would do; or %s", enough,
                 overflows ? "" : " with as much each", advice);
    }
    snprintf(subject, sizeof subject, "on each of %zu rank%s, %s", ranks, ranks == 1 ? "" : "s",
             what);
    if (overflows) {
        return FAIL(context, HBEM_OUT_OF_MEMORY,
                    "%s has %.3g entries, too many for ScaLAPACK's 32-bit integers; %s", subject,
                    local_entries(ranks, order), remedy);
    }
    return memory_require(context, footprint(ranks, order), subject, remedy);
}

Status block_cyclic_check(Context *context, size_t ranks, double order, const char *what,
                          const char *advice) {
    return check(context, block_cyclic_bytes, ranks, order, what, advice);
}

Status block_cyclic_banded_check(Context *context, size_t ranks, double order, const char *what,
                                 const char *advice) {
    return check(context, block_cyclic_banded_bytes, ranks, order, what, advice);
}
