#include "core/machine/blas_check.h"

#include <cblas.h>
#include <complex.h>
#include <omp.h>
#include <stddef.h>

#include "core/machine/blas_gate.h"

/* C = A B, with A of rows by inner. */
typedef struct {
    int width; /* doubles in an entry: 1 if real, 2 if complex */
    int rows, columns, inner;
} Product;

/* OpenBLAS has other code for real products of under 10^6 multiplications. Above that, the fault of
 * 0.3.20 needs more rows than one packed panel holds. Odd sizes reach the kernels' edge cases. */
enum { ROWS = 401, COLUMNS = 47, INNER = 55 };
static const Product PRODUCTS[] = {{1, 23, 19, 17}, {1, ROWS, COLUMNS, INNER}, {2, 37, 29, 23}};

/* A small integer without a short period, so that every sum below is exact. */
static double entry_at(unsigned index) {
    return (double)((index * index * 2654435761U) >> 27) - 15.0;
}

/* y += M x, for a matrix of `width` doubles an entry and a complex x. */
static void add_product(int width, int rows, int columns, const double *matrix,
                        const double complex *x, double complex *y) {
    for (int j = 0; j < columns; j++) {
        for (int i = 0; i < rows; i++, matrix += width) {
            y[i] += matrix[0] * x[j];
            if (width == 2) {
                y[i] += matrix[1] * I * x[j];
            }
        }
    }
}

static void multiply(Product p, const double *a, const double *b, double *c) {
    static const double one[2] = {1, 0}, zero[2] = {0, 0};
    if (p.width == 1) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, p.rows, p.columns, p.inner, 1, a,
                    p.rows, b, p.inner, 0, c, p.rows);
    } else {
        cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, p.rows, p.columns, p.inner, one, a,
                    p.rows, b, p.inner, zero, c, p.rows);
    }
}

/* Freivalds's test: C x = A (B x), at a small part of the cost of forming A B. */
static bool is_right(Product p) {
    static double a[ROWS * INNER + INNER * COLUMNS + ROWS * COLUMNS];
    double *b = a + (ptrdiff_t)p.width * p.rows * p.inner;
    double *c = b + (ptrdiff_t)p.width * p.inner * p.columns;
    for (unsigned i = 0; a + i < c; i++) {
        a[i] = entry_at(i);
    }
    multiply(p, a, b, c);
    double complex x[COLUMNS] = {0}, middle[INNER] = {0}, difference[ROWS] = {0};
    for (int j = 0; j < p.columns; j++) {
        x[j] = j + 1;
    }
    add_product(p.width, p.inner, p.columns, b, x, middle);
    add_product(p.width, p.rows, p.inner, a, middle, difference);
    for (int j = 0; j < p.columns; j++) {
        x[j] = -x[j];
    }
    add_product(p.width, p.rows, p.columns, c, x, difference);
    for (int i = 0; i < p.rows; i++) {
        if (difference[i] != 0) {
            return false;
        }
    }
    return true;
}

bool blas_multiplies_rightly(void) {
    const int threads = omp_get_max_threads();
    omp_set_num_threads(1);
    blas_enter();
    bool are_right = true;
    for (size_t i = 0; i < sizeof PRODUCTS / sizeof *PRODUCTS && are_right; i++) {
        are_right = is_right(PRODUCTS[i]);
    }
    blas_leave();
    omp_set_num_threads(threads);
    return are_right;
}
