#include "io/screen/near_similarity.h"

#include "io/screen/orthogonal.h"

#include <float.h>
#include <math.h>

/* How far rounding moves an entry, in units of its last place: half a unit, but less with two
 * decimals, since 0.5 and 0.49 are not the same ratio. */
static const double fine_rounding = 0.51;
static const double coarse_rounding = 0.45;
/* Numbers may have passed through single precision, however many digits they show. */
static const double single_precision = 1e-7;
/* A map is affine if it is further than its ratio over this from a similarity, however roughly its
 * numbers are rounded. */
static const double ratio_per_distortion = 20;
/* In ratios, whatever the digits: with two decimals or fewer, and with more. Neither lets 0.99 or
 * 0.999 pass for 1. */
static const double coarse_tolerance = 7.5e-3;
static const double fine_tolerance = 9e-4;

int needed_decimals(double value) {
    int decimals = 0;
    double scale = 1;
    for (; decimals < DBL_DIG && round(value * scale) / scale != value; decimals++) {
        scale *= 10;
    }
    return decimals;
}

double rounding_unit(int count, const double *entries) {
    int fewest = 0;
    for (int i = 0; i < count; i++) {
        const int decimals = needed_decimals(entries[i]);
        if (decimals >= FEWEST_ROUNDED_DECIMALS && (fewest == 0 || decimals < fewest)) {
            fewest = decimals;
        }
    }
    return pow(10, fewest > 0 ? -fewest : 1 - FEWEST_ROUNDED_DECIMALS);
}

static bool is_coarse(double unit) {
    return unit >= pow(10, 1 - FEWEST_ROUNDED_DECIMALS);
}

double rounding_allowance(int n, const double *entries, double ratio) {
    const double unit = rounding_unit(n * n, entries);
    const double units = is_coarse(unit) ? coarse_rounding : fine_rounding;
    return fmin(fmax(units * unit, single_precision) * (n - 1), ratio / ratio_per_distortion);
}

double similarity_allowance(int n, const double *entries, double ratio) {
    const bool has_two_decimals = is_coarse(rounding_unit(n * n, entries));
    return fmax(rounding_allowance(n, entries, ratio),
                ratio * (has_two_decimals ? coarse_tolerance : fine_tolerance));
}

double nearest_similarity(const double *entries, Similarity *map) {
    const int n = map->n;
    if (!nearest_orthogonal(n, entries, map->matrix)) {
        map->ratio = 0;
        return INFINITY;
    }
    long double trace = 0;
    for (int i = 0; i < n * n; i++) {
        trace += (long double)map->matrix[i] * entries[i];
    }
    map->ratio = (double)(trace / n);
    return matrix_distance(n, entries, map->ratio, map->matrix);
}
