#include "io/screen/familiar.h"

#include "io/screen/orthogonal.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The ratios that people choose include 1/2 to 1/12, and the multiples of 1/20. */
enum { MOST_EQUAL_PARTS = 12, RATIO_STEPS = 20 };

/* Relative: the few roundings in computing a candidate. */
static const double arithmetic_slack = 4 * DBL_EPSILON;

static bool explains(Rounded typed, double value) {
    return fabs(typed.value - value) <= typed.slack + arithmetic_slack * fabs(value);
}

bool explains_entries(int n, const Rounded *entries, double ratio, const double *matrix) {
    for (int i = 0; i < n * n; i++) {
        if (!explains(entries[i], ratio * matrix[i])) {
            return false;
        }
    }
    return true;
}

static bool find_ratio(const Rounded *entries, const double *matrix, Similarity *map) {
    const double golden = (sqrt(5) - 1) / 2;
    const double parts = round(1 / map->ratio);
    const double ratios[] = {parts <= (double)MOST_EQUAL_PARTS ? 1 / parts : 0,
                             round((double)RATIO_STEPS * map->ratio) / (double)RATIO_STEPS,
                             2.0 / 3,
                             sqrt(1.0 / 2),
                             sqrt(1.0 / 3),
                             sqrt(1.0 / 5),
                             sqrt(1.0 / 7),
                             sqrt(1.0 / 8),
                             golden,
                             1 - golden,
                             sqrt(2) - 1};
    for (size_t i = 0; i < sizeof ratios / sizeof *ratios; i++) {
        if (ratios[i] > 0 && ratios[i] < 1 &&
            explains_entries(map->n, entries, ratios[i], matrix)) {
            map->ratio = ratios[i];
            memcpy(map->matrix, matrix, (size_t)(map->n * map->n) * sizeof *matrix);
            return true;
        }
    }
    return false;
}

static bool keep_ratio(const Rounded *entries, const double *matrix, Similarity *map) {
    if (!explains_entries(map->n, entries, map->ratio, matrix)) {
        return false;
    }
    memcpy(map->matrix, matrix, (size_t)(map->n * map->n) * sizeof *matrix);
    return true;
}

/* Takes the matrix for the map, if it suits. */
typedef bool (*Adopter)(const Rounded *entries, const double *matrix, Similarity *map);

static bool find_plane_turn(const Rounded *entries, Adopter adopt, Similarity *map) {
    const double gosper = atan2(sqrt(3), 5) * 180 / M_PI;
    const double pinwheel = atan2(1, 2) * 180 / M_PI;
    const struct {
        double offset, step;
    } families[] = {{0, 15}, {0, 18}, {gosper, 30}, {-gosper, 30}, {pinwheel, 90}, {-pinwheel, 90}};
    const double *a = map->matrix;
    const double degrees = atan2(a[2], a[0]) * 180 / M_PI;
    const bool reflects = a[0] * a[3] < a[1] * a[2];
    for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
        const double steps = round((degrees - families[i].offset) / families[i].step);
        double matrix[4];
        rotation_matrix(2, families[i].offset + steps * families[i].step, reflects, matrix);
        if (adopt(entries, matrix, map)) {
            return true;
        }
    }
    return false;
}

bool find_familiar_angle(const Rounded *entries, Similarity *map) {
    return find_plane_turn(entries, keep_ratio, map);
}

bool find_familiar_turn(const Rounded *entries, Similarity *map) {
    if (map->n == 2) {
        return find_plane_turn(entries, find_ratio, map);
    }
    double matrix[MAX_AMBIENT * MAX_AMBIENT]; /* in space, only those that permute the axes */
    for (int i = 0; i < MAX_AMBIENT * MAX_AMBIENT; i++) {
        matrix[i] = round(map->matrix[i]) + 0;
    }
    return orthogonality_defect(MAX_AMBIENT, matrix) == 0 && find_ratio(entries, matrix, map);
}

bool find_familiar_length(Rounded length, double *value) {
    static const double denominators[] = {1, 2, 3, 4, 5, 6, 8, 9, 10, 12};
    static const double squares[] = {1, 3, 2, 6};
    /* Long shifts leave room for chance: they must be as simple as 20/3 or 5 sqrt(3)/2. */
    const double largest_numerator[] = {100, 12, 6, 2};
    for (size_t i = 0; i < sizeof denominators / sizeof *denominators; i++) {
        for (size_t j = 0; j < sizeof squares / sizeof *squares; j++) {
            const double root = sqrt(squares[j]);
            const double numerator = round(length.value * denominators[i] / root);
            const double candidate = numerator * root / denominators[i];
            if (fabs(numerator) <= largest_numerator[j] && explains(length, candidate)) {
                *value = candidate + 0;
                return true;
            }
        }
    }
    return false;
}
