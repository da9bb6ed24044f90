#include "geometry/similarity.h"

#include <math.h>

/* Between these, a sum of squares has lost nothing to underflow or overflow. */
static const double least_safe_square = 1e-280;
static const double largest_safe_square = 1e280;

void similarity_identity(int n, Similarity *s) {
    s->n = n;
    s->ratio = 1;
    for (int i = 0; i < n; i++) {
        s->shift[i] = 0;
        for (int j = 0; j < n; j++) {
            s->matrix[i * n + j] = i == j;
        }
    }
}

void similarity_apply(const Similarity *s, const double *x, double *image) {
    const int n = s->n;
    for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int j = 0; j < n; j++) {
            sum += s->matrix[i * n + j] * x[j];
        }
        image[i] = s->ratio * sum + s->shift[i];
    }
}

void similarity_apply_inverse(const Similarity *s, const double *x, double *preimage) {
    const int n = s->n;
    for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int j = 0; j < n; j++) {
            sum += s->matrix[j * n + i] * (x[j] - s->shift[j]);
        }
        preimage[i] = sum / s->ratio;
    }
}

/* product = a b, with entry (i, l) of a at i row_step + l column_step. */
static void multiply(int n, const double *a, int row_step, int column_step, const double *b,
                     double *product) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int l = 0; l < n; l++) {
                sum += a[i * row_step + l * column_step] * b[l * n + j];
            }
            product[i * n + j] = sum;
        }
    }
}

void similarity_compose(const Similarity *outer, const Similarity *inner, Similarity *result) {
    result->n = outer->n;
    result->ratio = outer->ratio * inner->ratio;
    similarity_apply(outer, inner->shift, result->shift);
    multiply(outer->n, outer->matrix, outer->n, 1, inner->matrix, result->matrix);
}

void similarity_relative(const Similarity *frame, const Similarity *s, Similarity *result) {
    result->n = frame->n;
    result->ratio = s->ratio / frame->ratio;
    similarity_apply_inverse(frame, s->shift, result->shift);
    multiply(frame->n, frame->matrix, 1, frame->n, s->matrix, result->matrix);
}

void similarity_lift(const Similarity *s, int n, Similarity *lifted) {
    similarity_identity(n, lifted);
    lifted->ratio = s->ratio;
    for (int i = 0; i < s->n; i++) {
        lifted->shift[i] = s->shift[i];
        for (int j = 0; j < s->n; j++) {
            lifted->matrix[i * n + j] = s->matrix[i * s->n + j];
        }
    }
}

/* I - B has a positive definite symmetric part, so elimination needs no pivoting. */
void affine_fixed_point(int n, const double *linear, const double *shift, double *point) {
    long double rows[MAX_DIMENSION][MAX_DIMENSION + 1];
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            rows[i][j] = (i == j) - (long double)linear[i * n + j];
        }
        rows[i][n] = shift[i];
    }
    for (int pivot = 0; pivot < n; pivot++) {
        for (int i = 0; i < n; i++) {
            const long double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
            for (int j = pivot; j <= n; j++) {
                rows[i][j] -= factor * rows[pivot][j];
            }
        }
    }
    for (int i = 0; i < n; i++) {
        point[i] = (double)(rows[i][n] / rows[i][i]);
    }
}

void similarity_fixed_point(const Similarity *s, double *point) {
    double linear[MAX_DIMENSION * MAX_DIMENSION] = {0};
    for (int i = 0; i < s->n * s->n; i++) {
        linear[i] = s->ratio * s->matrix[i];
    }
    affine_fixed_point(s->n, linear, s->shift, point);
}

/* Equal steps in the angle, or a Fibonacci spiral. */
void spread_direction(int n, size_t i, size_t count, double *direction) {
    const double step = ((double)i + 0.5) / (double)count;
    const double z = n == 3 ? 2 * step - 1 : 0;
    const double angle = n == 3 ? (double)i * M_PI * (3 - sqrt(5)) : 2 * M_PI * step;
    direction[0] = sqrt(1 - z * z) * cos(angle);
    direction[1] = sqrt(1 - z * z) * sin(angle);
    if (n == 3) {
        direction[2] = z;
    }
}

double vector_norm(int n, const double *x) {
    double squares = 0;
    for (int i = 0; i < n; i++) {
        squares += x[i] * x[i];
    }
    if (squares > least_safe_square && squares < largest_safe_square) {
        return sqrt(squares);
    }
    double norm = 0;
    for (int i = 0; i < n; i++) {
        norm = x[i] == 0 ? norm : hypot(norm, x[i]);
    }
    return norm;
}

double vector_distance(int n, const double *x, const double *y) {
    double distance = 0;
    for (int i = 0; i < n; i++) {
        distance = hypot(distance, x[i] - y[i]);
    }
    return distance;
}
