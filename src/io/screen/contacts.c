/* Pieces mostly meet at corners s_a(p_j), where p_j is the fixed point of map j. With s_a(x) =
 * B_a x + t_a, such a corner is t_a + B_a (I - B_j)^-1 t_j, which is linear in the shifts. So each
 * contact is a set of linear equations, and the shifts are projected on to their solutions. */
#include "io/screen/contacts.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_MAPS = MOST_CONTACT_MAPS, MOST_UNKNOWNS = MOST_MAPS * MAX_AMBIENT };

typedef long double Row[MOST_UNKNOWNS];

typedef struct {
    size_t piece, fixed;                     /* a and j */
    double gain[MAX_AMBIENT][MAX_DIMENSION]; /* the columns of B_a (I - B_j)^-1 */
    double position[MAX_DIMENSION];
} Corner;

typedef struct {
    size_t n, unknown_count;
    double slack;
    Corner corners[MOST_MAPS * MOST_MAPS];
    Row basis[MOST_UNKNOWNS]; /* of the equations so far, orthonormal */
    size_t rank;
} Contacts;

static void locate_corner(const MapSystem *system, size_t piece, size_t fixed, Corner *corner) {
    *corner = (Corner){.piece = piece, .fixed = fixed};
    Similarity outer = system->maps[piece];
    Similarity inner = system->maps[fixed];
    double point[MAX_DIMENSION];
    similarity_fixed_point(&inner, point);
    similarity_apply(&outer, point, corner->position);
    for (int column = 0; column < inner.n; column++) {
        for (int i = 0; i < inner.n; i++) {
            inner.shift[i] = i == column;
            outer.shift[i] = 0;
        }
        similarity_fixed_point(&inner, point);
        similarity_apply(&outer, point, corner->gain[column]);
    }
}

static long double dot(const Contacts *contacts, const Row a, const Row b) {
    long double sum = 0;
    for (size_t i = 0; i < contacts->unknown_count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

static void remove_basis(const Contacts *contacts, Row row) {
    for (size_t r = 0; r < contacts->rank; r++) {
        const long double share = dot(contacts, contacts->basis[r], row);
        for (size_t i = 0; i < contacts->unknown_count; i++) {
            row[i] -= share * contacts->basis[r][i];
        }
    }
}

static void add_coordinate(size_t n, const Corner *corner, size_t axis, int sign, Row row) {
    row[corner->piece * n + axis] += sign;
    for (size_t column = 0; column < n; column++) {
        row[corner->fixed * n + column] += sign * corner->gain[column][axis];
    }
}

static void add_contact(Contacts *contacts, const Corner *a, const Corner *b) {
    const long double independent = 1e-8L;
    for (size_t axis = 0; axis < contacts->n; axis++) {
        Row row = {0};
        add_coordinate(contacts->n, a, axis, 1, row);
        add_coordinate(contacts->n, b, axis, -1, row);
        remove_basis(contacts, row);
        const long double norm = sqrtl(dot(contacts, row, row));
        if (norm > independent && contacts->rank < contacts->unknown_count) {
            for (size_t i = 0; i < contacts->unknown_count; i++) {
                contacts->basis[contacts->rank][i] = row[i] / norm;
            }
            contacts->rank++;
        }
    }
}

/* How far rounding can have moved the corner along an axis. */
static double reach(const Contacts *contacts, const Corner *corner, size_t axis) {
    double gain = 1;
    for (size_t column = 0; column < contacts->n; column++) {
        gain += fabs(corner->gain[column][axis]);
    }
    return gain * contacts->slack;
}

static bool could_coincide(const Contacts *contacts, const Corner *a, const Corner *b) {
    for (size_t axis = 0; axis < contacts->n; axis++) {
        if (!(fabs(a->position[axis] - b->position[axis]) <=
              reach(contacts, a, axis) + reach(contacts, b, axis))) {
            return false;
        }
    }
    return true;
}

static void find_contacts(Contacts *contacts, const MapSystem *system) {
    const size_t count = system->map_count * system->map_count;
    Corner *corners = contacts->corners;
    double size = 0;
    for (size_t c = 0; c < count; c++) {
        locate_corner(system, c / system->map_count, c % system->map_count, &corners[c]);
        size =
            fmax(size, vector_distance((int)contacts->n, corners[0].position, corners[c].position));
    }
    for (size_t b = 0; b < count && size > least_contact_size * contacts->slack; b++) {
        for (size_t a = 0; corners[a].piece < corners[b].piece; a++) {
            if (could_coincide(contacts, &corners[a], &corners[b])) {
                add_contact(contacts, &corners[a], &corners[b]);
                break; /* that one is tied to the rest that coincide with it */
            }
        }
    }
}

static void project_shifts(const Contacts *contacts, MapSystem *system) {
    const size_t n = contacts->n;
    Row shifts = {0};
    for (size_t i = 0; i < contacts->unknown_count; i++) {
        shifts[i] = system->maps[i / n].shift[i % n];
    }
    const long double noise = 1e-15L * sqrtl(dot(contacts, shifts, shifts));
    remove_basis(contacts, shifts);
    long double move = 0;
    for (size_t i = 0; i < contacts->unknown_count; i++) {
        move = hypotl(move, shifts[i] - system->maps[i / n].shift[i % n]);
    }
    if (move > noise && move <= contacts->slack * sqrt((double)contacts->unknown_count)) {
        for (size_t i = 0; i < contacts->unknown_count; i++) {
            system->maps[i / n].shift[i % n] = (double)shifts[i];
        }
    }
}

Status restore_contacts(Context *context, double slack, MapSystem *system) {
    if (system->map_count > MOST_MAPS) {
        return HBEM_OK;
    }
    Contacts *contacts = allocate(context, 1, sizeof *contacts);
    if (!contacts) {
        return HBEM_OUT_OF_MEMORY;
    }
    contacts->n = (size_t)system->maps[0].n;
    contacts->unknown_count = contacts->n * system->map_count;
    contacts->slack = slack;
    find_contacts(contacts, system);
    project_shifts(contacts, system);
    free(contacts);
    return HBEM_OK;
}
