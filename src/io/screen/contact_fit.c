/* The gaps between corners s_a(p_j) that should meet (see contacts.c) are not linear in the ratios
 * and angles. Levenberg-Marquardt steps drive them to zero, with each unknown in units of its slack
 * so that all move about equally little. The damping falls with the gaps, which copes with the many
 * redundant equations. No BLAS is used: a stored folder needs the same bits on every machine. */
#include "io/screen/contact_fit.h"

#include "io/screen/contacts.h"
#include "io/screen/near_similarity.h"
#include "io/screen/orthogonal.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { RATIO = MAX_AMBIENT, ANGLE, SLOT_COUNT }; /* of a map; its shift's come first */
enum {
    MOST_MAPS = MOST_CONTACT_MAPS,
    MOST_UNKNOWNS = MOST_MAPS * SLOT_COUNT,
    MOST_CORNERS = MOST_MAPS * MOST_MAPS,
    MOST_GAPS = MOST_CORNERS * MAX_AMBIENT,
    MOST_STEPS = 30,
    FIXED = -1
};

/* In roundings of the largest coordinate: gaps this small are closed. */
static const double closed_gap = 4;
/* In slacks. The least move overall may take one number a little beyond its own. */
static const double longest_move = 1.5;
/* Relative to the normal matrix, whose entries are about 1: keeps it definite despite rounding. */
static const double least_damping = 1e-12;
/* The step of the differences that stand for derivatives, for numbers of size 1. */
static const double difference_step = 1e-7;

/* Which numbers may move, in the order tried: the fewer, the likelier it is what was meant. */
typedef enum { ONLY_LONG_NUMBERS, SHORT_SHIFTS_TOO, FAMILIAR_ANGLES_TOO, FREEDOM_COUNT } Freedom;

typedef struct {
    int unknown;
    double scale; /* the number moves by this times the unknown */
} Slot;

typedef struct {
    size_t n, map_count;
    const Leeway *leeways;
    double slack, size, farthest; /* of the corners: their error, spread and largest coordinate */
    size_t pair_count, pairs[MOST_CORNERS][2];
    Similarity start[MOST_MAPS], maps[MOST_MAPS];
    Slot slots[MOST_MAPS][SLOT_COUNT];
    int unknown_count;
    double unknowns[MOST_UNKNOWNS], steps[MOST_UNKNOWNS];
    double corners[MOST_CORNERS][MAX_DIMENSION];
    double gaps[MOST_GAPS], normal[MOST_UNKNOWNS][MOST_UNKNOWNS + 1];
    double *slopes; /* of the gaps, a row for each unknown */
} Closing;

static double entry_slack(const Closing *closing, size_t m) {
    double slack = 0;
    for (size_t i = 0; i < closing->n * closing->n; i++) {
        slack = fmax(slack, closing->leeways[m].entries[i].slack);
    }
    return slack;
}

static void locate_corners(Closing *closing, const Similarity *maps) {
    for (size_t j = 0; j < closing->map_count; j++) {
        double fixed[MAX_DIMENSION];
        similarity_fixed_point(&maps[j], fixed);
        for (size_t a = 0; a < closing->map_count; a++) {
            similarity_apply(&maps[a], fixed, closing->corners[a * closing->map_count + j]);
        }
    }
}

/* A map that moves each point by e moves its fixed point, and so a corner, by e / (1 - ratio). */
static void measure_corners(Closing *closing, const Similarity *maps) {
    const int n = (int)closing->n;
    locate_corners(closing, maps);
    for (size_t c = 0; c < closing->map_count * closing->map_count; c++) {
        closing->size =
            fmax(closing->size, vector_distance(n, closing->corners[0], closing->corners[c]));
        closing->farthest = fmax(closing->farthest, vector_norm(n, closing->corners[c]));
    }
    for (size_t m = 0; m < closing->map_count; m++) {
        for (int i = 0; i < n; i++) {
            const double error =
                closing->leeways[m].shift[i].slack + entry_slack(closing, m) * closing->farthest;
            closing->slack = fmax(closing->slack, error / (1 - maps[m].ratio));
        }
    }
}

static void pair_corners(Closing *closing) {
    const size_t count = closing->map_count;
    for (size_t b = count; count > 0 && b < count * count; b++) {
        for (size_t a = 0; a < b - b % count; a++) {
            if (vector_distance((int)closing->n, closing->corners[a], closing->corners[b]) <=
                2 * closing->slack) {
                closing->pairs[closing->pair_count][0] = a;
                closing->pairs[closing->pair_count++][1] = b;
                break;
            }
        }
    }
}

static double degrees_of(const Similarity *map) {
    return atan2(map->matrix[2], map->matrix[0]) * 180 / M_PI;
}

static void turn_to(double degrees, Similarity *map) {
    const double *a = map->matrix;
    rotation_matrix(2, degrees, a[0] * a[3] < a[1] * a[2], map->matrix);
}

/* `size` is that of the numbers that it moves, for the step of a difference. */
static Slot new_unknown(Closing *closing, double slack, double size) {
    if (slack < DBL_EPSILON * size) {
        return (Slot){FIXED, 0};
    }
    closing->steps[closing->unknown_count] = difference_step * size / slack;
    closing->unknowns[closing->unknown_count] = 0;
    return (Slot){closing->unknown_count++, slack};
}

static Slot ratio_slot(Closing *closing, size_t m) {
    for (size_t other = 0; other < m; other++) {
        if (closing->start[other].ratio == closing->start[m].ratio) {
            return closing->slots[other][RATIO];
        }
    }
    return new_unknown(closing, entry_slack(closing, m), 1);
}

/* Angles that agree but for their signs and right angles become one unknown. */
static Slot angle_slot(Closing *closing, size_t m, Freedom freedom) {
    Similarity *map = &closing->start[m];
    if (closing->n != 2 || map->matrix[0] * map->matrix[1] == 0 ||
        (freedom < FAMILIAR_ANGLES_TOO && find_familiar_angle(closing->leeways[m].entries, map))) {
        return (Slot){FIXED, 0};
    }
    const double slack = entry_slack(closing, m) / map->ratio * 180 / M_PI;
    for (size_t other = 0; other < m; other++) {
        const Slot shared = closing->slots[other][ANGLE];
        for (int sign = -1; sign <= 1 && shared.unknown != FIXED; sign += 2) {
            const double excess =
                remainder(degrees_of(map) - sign * degrees_of(&closing->start[other]), 90);
            if (fabs(excess) <= slack) {
                turn_to(degrees_of(map) - excess, map);
                return (Slot){shared.unknown, sign * shared.scale};
            }
        }
    }
    return new_unknown(closing, slack, 180 / M_PI);
}

static void choose_unknowns(Closing *closing, const Similarity *maps, Freedom freedom) {
    memcpy(closing->start, maps, closing->map_count * sizeof *maps);
    closing->unknown_count = 0;
    for (size_t m = 0; m < closing->map_count; m++) {
        for (size_t i = 0; i < closing->n; i++) {
            const Rounded shift = closing->leeways[m].shift[i];
            const bool stays = freedom == ONLY_LONG_NUMBERS &&
                               needed_decimals(shift.value) < FEWEST_ROUNDED_DECIMALS;
            closing->slots[m][i] = new_unknown(closing, stays ? 0 : shift.slack, closing->farthest);
        }
        closing->slots[m][RATIO] = ratio_slot(closing, m);
        closing->slots[m][ANGLE] = angle_slot(closing, m, freedom);
    }
}

static double move_of(const Closing *closing, Slot slot) {
    return slot.unknown == FIXED ? 0 : slot.scale * closing->unknowns[slot.unknown];
}

/* Makes the maps of the present unknowns. Returns the widest gap; gaps are in slacks. */
static double find_gaps(Closing *closing, double *gaps) {
    for (size_t m = 0; m < closing->map_count; m++) {
        Similarity *map = &closing->maps[m];
        *map = closing->start[m];
        for (size_t i = 0; i < closing->n; i++) {
            map->shift[i] += move_of(closing, closing->slots[m][i]);
        }
        map->ratio += move_of(closing, closing->slots[m][RATIO]);
        if (closing->slots[m][ANGLE].unknown != FIXED) {
            turn_to(degrees_of(map) + move_of(closing, closing->slots[m][ANGLE]), map);
        }
    }
    locate_corners(closing, closing->maps);
    double widest = 0;
    for (size_t g = 0; g < closing->pair_count * closing->n; g++) {
        const size_t *pair = closing->pairs[g / closing->n];
        const size_t axis = g % closing->n;
        gaps[g] =
            (closing->corners[pair[0]][axis] - closing->corners[pair[1]][axis]) / closing->slack;
        widest = fmax(widest, fabs(gaps[g]));
    }
    return widest;
}

static double dot(size_t count, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

/* J J' + damping, with J gaps as its last column, for the slopes J. */
static void form_normal_equations(Closing *closing, double damping) {
    const size_t gap_count = closing->pair_count * closing->n;
    for (int u = 0; u < closing->unknown_count; u++) {
        double *slopes = closing->slopes + (size_t)u * gap_count;
        const double present = closing->unknowns[u];
        closing->unknowns[u] += closing->steps[u];
        find_gaps(closing, slopes);
        closing->unknowns[u] = present;
        for (size_t g = 0; g < gap_count; g++) {
            slopes[g] = (slopes[g] - closing->gaps[g]) / closing->steps[u];
        }
        for (int v = 0; v <= u; v++) {
            closing->normal[v][u] = dot(gap_count, slopes, closing->slopes + (size_t)v * gap_count);
        }
        closing->normal[u][u] += damping;
        closing->normal[u][closing->unknown_count] = dot(gap_count, slopes, closing->gaps);
    }
}

/* Elimination in the upper triangle. The matrix is definite, so it needs no pivots. */
static void take_step(Closing *closing) {
    const int count = closing->unknown_count;
    double(*normal)[MOST_UNKNOWNS + 1] = closing->normal;
    for (int pivot = 0; pivot < count; pivot++) {
        for (int row = pivot + 1; row < count; row++) {
            const double factor = normal[pivot][row] / normal[pivot][pivot];
            for (int column = row; column <= count; column++) {
                normal[row][column] -= factor * normal[pivot][column];
            }
        }
    }
    for (int row = count - 1; row >= 0; row--) {
        for (int column = row + 1; column < count; column++) {
            normal[row][count] -= normal[row][column] * normal[column][count];
        }
        normal[row][count] /= normal[row][row];
        closing->unknowns[row] -= normal[row][count];
    }
}

static bool is_within_digits(const Closing *closing) {
    bool is_within = true;
    for (int u = 0; u < closing->unknown_count; u++) {
        is_within = is_within && fabs(closing->unknowns[u]) <= longest_move;
    }
    for (size_t m = 0; m < closing->map_count; m++) {
        is_within = is_within && closing->maps[m].ratio > 0 && closing->maps[m].ratio < 1;
    }
    return is_within;
}

static bool closes(Closing *closing) {
    const double closed = closed_gap * DBL_EPSILON * closing->farthest / closing->slack;
    for (int step = 0; step < MOST_STEPS; step++) {
        const double widest = find_gaps(closing, closing->gaps);
        if (!is_within_digits(closing)) {
            return false;
        }
        if (widest <= closed) {
            return true;
        }
        form_normal_equations(closing, fmax(widest * widest, least_damping));
        take_step(closing);
    }
    return false;
}

static Status close_pairs(Context *context, Closing *closing, MapSystem *system, bool *has_closed) {
    closing->slopes = allocate(context, closing->map_count * SLOT_COUNT,
                               closing->pair_count * closing->n * sizeof(double));
    if (!closing->slopes) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (Freedom freedom = 0; freedom < FREEDOM_COUNT && !*has_closed; freedom++) {
        choose_unknowns(closing, system->maps, freedom);
        *has_closed = closes(closing);
    }
    if (*has_closed) {
        memcpy(system->maps, closing->maps, system->map_count * sizeof *system->maps);
    }
    free(closing->slopes);
    return HBEM_OK;
}

Status fit_contacts(Context *context, const Leeway *leeways, MapSystem *system, bool *has_closed) {
    *has_closed = false;
    Closing *closing = allocate(context, 1, sizeof *closing);
    if (!closing) {
        return HBEM_OUT_OF_MEMORY;
    }
    closing->n = (size_t)system->maps[0].n;
    closing->map_count = system->map_count;
    closing->leeways = leeways;
    measure_corners(closing, system->maps);
    /* This slack is a bound, and several times that of one number. */
    if (closing->slack > 0 && closing->size > least_contact_size / 4 * closing->slack) {
        pair_corners(closing);
    }
    const Status status =
        closing->pair_count > 0 ? close_pairs(context, closing, system, has_closed) : HBEM_OK;
    free(closing);
    return status;
}
