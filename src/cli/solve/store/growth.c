#include "cli/solve/store/growth.h"

#include "cli/solve/store/digest.h"
#include "cli/solve/store/store.h"
#include "cli/streams/json.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Relative: the few roundings between two ways of writing one wavenumber. */
static const double SAME_WAVENUMBER = 8 * DBL_EPSILON;

static Path parked_path(const char *folder, double k, StoredKind kind) {
    uint64_t bits = 0;
    memcpy(&bits, &k, sizeof bits);
    char name[NAME_MAX];
    (void)snprintf(name, sizeof name, STORE "/k%s%s", hexadecimal(bits).text, ENDINGS[kind]);
    return path_in(folder, name);
}

static double k_of(const json_t *result) {
    const double k = json_number_value(json_object_get(result, "k"));
    return k > 0 ? k : NAN;
}

typedef struct {
    const char *folder;
    off_t field_bytes; /* before a result's line of JSON */
    Holdings *holdings;
} Survey;

static Status hold(Context *context, Holdings *holdings, double k, size_t number) {
    StoredWavenumber *items =
        grow(context, holdings->items, &holdings->capacity, holdings->count + 1, sizeof *items);
    if (!items) {
        return HBEM_OUT_OF_MEMORY;
    }
    holdings->items = items;
    items[holdings->count++] = (StoredWavenumber){k, number};
    holdings->known += k > 0;
    return HBEM_OK;
}

static Status hold_result(Context *context, const char *path, const char *name, void *user) {
    const Survey *survey = user;
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        return errno == ENOENT ? HBEM_OK : fail_on_file(context, "read", path);
    }
    json_t *record =
        fseeko(stream, survey->field_bytes, SEEK_SET) == 0 ? json_loadf(stream, 0, NULL) : NULL;
    (void)fclose(stream);
    const double k = k_of(json_object_get(record, "result"));
    json_decref(record);
    return hold(context, survey->holdings, k, strtoull(name, NULL, 10));
}

/* The tables still have a wavenumber whose own file is lost, and must not lose it unasked. */
static Status hold_summary(Context *context, const char *folder, Holdings *holdings) {
    json_t *summary = store_owns(folder, SUMMARY_FILE)
                          ? json_load_file(path_in(folder, SUMMARY_FILE).text, 0, NULL)
                          : NULL;
    const json_t *results = json_object_get(summary, "results");
    Status status = HBEM_OK;
    for (size_t i = 0; i < json_array_size(results) && status == HBEM_OK; i++) {
        status = hold(context, holdings, k_of(json_array_get(results, i)), 0);
    }
    json_decref(summary);
    return status;
}

/* Of doubles, or of what starts with one. NaN comes last. */
static int compare_wavenumbers(const void *left, const void *right) {
    const double a = fmin(*(const double *)left, INFINITY);
    const double b = fmin(*(const double *)right, INFINITY);
    return (a > b) - (a < b);
}

Status holdings_read(Context *context, const char *folder, const Problem *problem, size_t recorded,
                     Holdings *holdings) {
    const size_t values = problem->waves.count * values_per_wave(problem);
    Survey survey = {folder, (off_t)(values * sizeof(hbem_complex)), holdings};
    TRY(store_visit(context, folder, RESULT_PATTERN, hold_result, &survey));
    if (holdings->known < recorded) {
        TRY(hold_summary(context, folder, holdings));
    }
    if (holdings->count > 0) {
        qsort(holdings->items, holdings->count, sizeof *holdings->items, compare_wavenumbers);
    }
    return HBEM_OK;
}

static int compare_roughly(const void *left, const void *right) {
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return fabs(a - b) <= SAME_WAVENUMBER * a ? 0 : compare_wavenumbers(left, right);
}

void holdings_match(const Holdings *holdings, NumberList *wavenumbers) {
    for (size_t i = 0; i < wavenumbers->count && holdings->known > 0; i++) {
        double *k = &wavenumbers->values[i];
        const size_t size = sizeof *holdings->items;
        const StoredWavenumber *close =
            bsearch(k, holdings->items, holdings->known, size, compare_roughly);
        if (close && !bsearch(k, holdings->items, holdings->known, size, compare_wavenumbers)) {
            *k = close->k;
        }
    }
}

Status holdings_left_out(Context *context, const Holdings *holdings, const NumberList *wavenumbers,
                         double *k) {
    double *sorted = allocate(context, wavenumbers->count, sizeof *sorted);
    if (!sorted) {
        return HBEM_OUT_OF_MEMORY;
    }
    memcpy(sorted, wavenumbers->values, wavenumbers->count * sizeof *sorted);
    qsort(sorted, wavenumbers->count, sizeof *sorted, compare_wavenumbers);
    *k = NAN;
    for (size_t i = 0; i < holdings->known && isnan(*k); i++) {
        const double stored = holdings->items[i].k;
        if (!bsearch(&stored, sorted, wavenumbers->count, sizeof *sorted, compare_wavenumbers)) {
            *k = stored;
        }
    }
    free(sorted);
    return HBEM_OK;
}

static Status move_if_there(Context *context, Path from, Path to) {
    return rename(from.text, to.text) == 0 || errno == ENOENT
               ? HBEM_OK
               : fail_on_file(context, "rename", from.text);
}

/* Charges do not say their k, so without their result they cannot be placed. */
static Status drop_if_alone(Context *context, const char *path, const char *name, void *user) {
    const char *folder = ((const Survey *)user)->folder;
    const Path result = stored_path(folder, strtoull(name, NULL, 10), STORED_RESULT);
    return path_exists(result.text) ? HBEM_OK : remove_file(context, path);
}

static Status park(Context *context, const char *folder, StoredWavenumber stored) {
    const Path result = stored_path(folder, stored.number, STORED_RESULT);
    if (isnan(stored.k)) {
        add_note(context, "%s is damaged, and is dropped", result.text);
        return remove_file(context, result.text);
    }
    TRY(move_if_there(context, stored_path(folder, stored.number, STORED_CHARGES),
                      parked_path(folder, stored.k, STORED_CHARGES)));
    return move_if_there(context, result, parked_path(folder, stored.k, STORED_RESULT));
}

/* density.csv is that of the last wavenumber. */
static bool keeps_last(const Holdings *holdings, const NumberList *wavenumbers, size_t recorded) {
    for (size_t i = 0; i < holdings->known; i++) {
        if (holdings->items[i].number == recorded) {
            return holdings->items[i].k == wavenumbers->values[wavenumbers->count - 1];
        }
    }
    return false;
}

Status park_results(Context *context, const char *folder, const Holdings *holdings,
                    const NumberList *wavenumbers, size_t recorded) {
    TRY(store_mark_outdated(context, folder));
    if (!keeps_last(holdings, wavenumbers, recorded)) {
        TRY(store_remove_own(context, folder, DENSITY_FILE));
    }
    for (size_t i = 0; i < holdings->count; i++) {
        const StoredWavenumber stored = holdings->items[i];
        if (stored.number > wavenumbers->count ||
            (stored.number > 0 && wavenumbers->values[stored.number - 1] != stored.k)) {
            TRY(park(context, folder, stored));
        }
    }
    TRY(store_visit(context, folder, CHARGES_PATTERN, drop_if_alone, &(Survey){.folder = folder}));
    store_sync(folder);
    return HBEM_OK;
}

Status place_results(Context *context, const char *folder, const NumberList *wavenumbers) {
    for (size_t i = 0; i < wavenumbers->count; i++) {
        for (StoredKind kind = STORED_RESULT; kind <= STORED_CHARGES; kind++) {
            TRY(move_if_there(context, parked_path(folder, wavenumbers->values[i], kind),
                              stored_path(folder, i + 1, kind)));
        }
    }
    /* What is still parked belongs to a damaged result. */
    return store_remove_matching(context, folder, PARKED_PATTERN);
}
