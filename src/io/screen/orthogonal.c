#include "io/screen/orthogonal.h"

#include "geometry/similarity.h"
#include "io/expression/degrees.h"

#include <math.h>
#include <string.h>

enum { MAX_ENTRIES = MAX_DIMENSION * MAX_DIMENSION };

/* A small singular value grows by half in each step, so one of 1e-6 gets to 1 in this many. */
enum { MOST_POLAR_STEPS = 40 };

/* What rounding alone leaves of A'A - I. */
static const double rounding_defect = 1e-14;

void rotation_matrix(int n, double degrees, bool reflects, double *matrix) {
    const double c = cos_degrees(degrees);
    const double s = sin_degrees(degrees);
    if (n == 1) {
        matrix[0] = reflects ? -c : c;
        return;
    }
    for (int i = 0; i < n * n; i++) {
        matrix[i] = i % (n + 1) == 0;
    }
    matrix[0] = c;
    matrix[1] = reflects ? s : 0 - s;
    matrix[n] = s;
    matrix[n + 1] = reflects ? 0 - c : c;
}

/* Fills excess = A'A - I, and returns its largest entry in modulus. */
static double gram_excess(int n, const double *a, double *excess) {
    double largest = 0;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            long double sum = -(i == j);
            for (int k = 0; k < n; k++) {
                sum += (long double)a[k * n + i] * a[k * n + j];
            }
            excess[i * n + j] = (double)sum;
            largest = isnan(sum) || fabsl(sum) > largest ? (double)fabsl(sum) : largest;
        }
    }
    return largest;
}

double orthogonality_defect(int n, const double *matrix) {
    double excess[MAX_ENTRIES];
    return gram_excess(n, matrix, excess);
}

/* Newton-Schulz: X <- X - X (X'X - I) / 2 takes every singular value in (0, 1] to 1. */
bool nearest_orthogonal(int n, const double *matrix, double *nearest) {
    const double norm = vector_norm(n * n, matrix);
    for (int i = 0; i < n * n; i++) {
        nearest[i] = matrix[i] / norm;
    }
    for (int step = 0; step < MOST_POLAR_STEPS; step++) {
        double excess[MAX_ENTRIES];
        const double defect = gram_excess(n, nearest, excess);
        for (int i = 0; i < n; i++) {
            double correction[MAX_DIMENSION] = {0};
            for (int j = 0; j < n * n; j++) {
                correction[j % n] += nearest[i * n + j / n] * excess[j] / 2;
            }
            for (int j = 0; j < n; j++) {
                nearest[i * n + j] -= correction[j];
            }
        }
        if (defect <= rounding_defect) {
            return true;
        }
    }
    return false;
}

double matrix_distance(int n, const double *a, double scale, const double *b) {
    double largest = 0;
    for (int i = 0; i < n * n; i++) {
        largest = fmax(largest, fabs(a[i] - scale * b[i]));
    }
    return largest;
}

bool make_orthogonal(int n, double tolerance, double *matrix, double *change) {
    *change = 0;
    if (orthogonality_defect(n, matrix) <= rounding_defect) {
        return true;
    }
    double nearest[MAX_ENTRIES] = {0};
    if (!nearest_orthogonal(n, matrix, nearest)) {
        return false;
    }
    *change = matrix_distance(n, matrix, 1, nearest);
    if (*change > tolerance) {
        return false;
    }
    memcpy(matrix, nearest, (size_t)n * (size_t)n * sizeof *matrix);
    return true;
}
