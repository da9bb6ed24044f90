/* Moving a folder's results to their places in another list of wavenumbers.
 *
 * A result that must move is first parked under a name that holds its k, then the record of the
 * inputs is replaced, and then the result takes its new number. Its charges leave before it and
 * arrive after it. So wherever a run is killed, every file can be told by its name or its content,
 * and the next run carries on. */
#ifndef HBEM_CLI_SOLVE_STORE_GROWTH_H
#define HBEM_CLI_SOLVE_STORE_GROWTH_H

#include "cli/solve/problem/problem.h"

typedef struct {
    double k;      /* NaN if the file is damaged */
    size_t number; /* of its N.result; 0 if it is parked, or known only from summary.json */
} StoredWavenumber;

typedef struct {
    size_t count, capacity;
    StoredWavenumber *items; /* by increasing k, with the damaged last */
    size_t known;            /* those that are not damaged */
} Holdings;

/* What a folder holds, whose record differs from the problem's in the wavenumbers at most, and has
 * `recorded` of those. The holdings start zeroed; free their items even after a failure. */
Status holdings_read(Context *context, const char *folder, const Problem *problem, size_t recorded,
                     Holdings *holdings);

/* Replaces each value that differs from a stored one by rounding alone, as 3 pi may from the end of
 * pi:3*pi:pi. */
void holdings_match(const Holdings *holdings, NumberList *wavenumbers);

/* A stored wavenumber that is not in the list, or NaN. */
Status holdings_left_out(Context *context, const Holdings *holdings, const NumberList *wavenumbers,
                         double *k);

/* The steps before and after the record is replaced. */
Status park_results(Context *context, const char *folder, const Holdings *holdings,
                    const NumberList *wavenumbers, size_t recorded);
Status place_results(Context *context, const char *folder, const NumberList *wavenumbers);

#endif
