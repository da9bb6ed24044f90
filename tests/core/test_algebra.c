#include <math.h>

#include "core/factor.h"
#include "core/interpolative.h"
#include "core/random.h"
#include "support/harness.h"

static Context context;

static Matrix random_matrix(Scalar scalar, size_t rows, size_t columns, uint64_t seed) {
    Matrix matrix;
    ck_assert_int_eq(matrix_create(&context, scalar, rows, columns, &matrix), HBEM_OK);
    for (size_t i = 0; i < rows * columns * (size_t)scalar; i++) {
        matrix.data[i] = random_signed(&seed);
    }
    return matrix;
}

static double largest_entry(const Matrix *matrix) {
    double largest = 0;
    for (size_t i = 0; i < matrix->rows * matrix->columns * (size_t)matrix->scalar; i++) {
        largest = fmax(largest, fabs(matrix->data[i]));
    }
    return largest;
}

static void check_solve(Scalar scalar, Symmetry symmetry) {
    enum { ORDER = 83 };
    Matrix a = random_matrix(scalar, ORDER, ORDER, 1);
    for (size_t j = 0; symmetry == SYMMETRIC && j < ORDER; j++) {
        for (size_t i = 0; i < j; i++) {
            *complex_entry(&a, i, j) = *complex_entry(&a, j, i);
        }
    }
    Matrix copy;
    Factor factor;
    Matrix sides = random_matrix(scalar, ORDER, 3, 2);
    Matrix solutions = random_matrix(scalar, ORDER, 3, 2);
    ck_assert_int_eq(matrix_clone(&context, &a, AS_IS, scalar, &copy), HBEM_OK);
    ck_assert_int_eq(factor_create(&context, &copy, symmetry, &factor), HBEM_OK);
    ck_assert_int_eq(factor_solve(&context, &factor, &solutions), HBEM_OK);
    matrix_multiply(-1, &a, AS_IS, &solutions, AS_IS, 1, &sides);
    ck_assert_double_lt(largest_entry(&sides), 1e-12);
    factor_free(&factor);
    matrix_free(&a);
    matrix_free(&sides);
    matrix_free(&solutions);
}

START_TEST(factors_solve_their_systems) {
    check_solve(REAL, GENERAL);
    check_solve(COMPLEX, GENERAL);
    check_solve(COMPLEX, SYMMETRIC);
}

START_TEST(singular_systems_are_errors) {
    for (Symmetry symmetry = GENERAL; symmetry <= SYMMETRIC; symmetry++) {
        for (int poisoned = 0; poisoned < 2; poisoned++) {
            Matrix a;
            Factor factor;
            ck_assert_int_eq(matrix_create(&context, COMPLEX, 2, 2, &a), HBEM_OK);
            a.data[0] = a.data[2] = a.data[4] = 1;
            a.data[6] = poisoned ? NAN : 1;
            ck_assert_int_eq(factor_create(&context, &a, symmetry, &factor), HBEM_SINGULAR);
        }
    }
}

/* Singular values fall by 0.8 a column, so a threshold of 1e-8 is met from about rank 100. */
START_TEST(interpolation_meets_its_threshold_at_a_low_rank) {
    enum { ROWS = 230, COLUMNS = 301, INNER = 200 };
    Matrix left = random_matrix(REAL, ROWS, INNER, 3);
    Matrix right = random_matrix(REAL, INNER, COLUMNS, 4);
    Matrix a = random_matrix(REAL, ROWS, COLUMNS, 5);
    Matrix kept = random_matrix(REAL, ROWS, COLUMNS, 5);
    for (size_t j = 0; j < INNER; j++) {
        const Matrix column = matrix_block(&left, 0, j, ROWS, 1);
        matrix_scale(&column, pow(0.8, (double)j));
    }
    matrix_multiply(1, &left, AS_IS, &right, AS_IS, 0, &a);
    matrix_copy(&a, AS_IS, &kept);
    Interpolation interpolation;
    Matrix p;
    ck_assert_int_eq(interpolation_create(&context, &kept, 1e-8, &interpolation), HBEM_OK);
    ck_assert_int_eq(interpolation_matrix(&context, &interpolation, REAL, &p), HBEM_OK);
    ck_assert_uint_gt(interpolation.rank, 88);
    ck_assert_uint_lt(interpolation.rank, 112);
    ck_assert_double_lt(largest_entry(&p), 4);
    kept.columns = interpolation.rank;
    for (size_t j = 0; j < kept.columns; j++) {
        const Matrix from = matrix_block(&a, 0, interpolation.order[j], ROWS, 1);
        const Matrix to = matrix_block(&kept, 0, j, ROWS, 1);
        matrix_copy(&from, AS_IS, &to);
    }
    matrix_multiply(-1, &kept, AS_IS, &p, AS_IS, 1, &a);
    ck_assert_double_lt(largest_entry(&a), 1e-8);
    interpolation_free(&interpolation);
    Matrix *all[] = {&left, &right, &a, &kept, &p};
    for (size_t i = 0; i < 5; i++) {
        matrix_free(all[i]);
    }
}

Suite *test_suite(void) {
    return SUITE_OF("algebra", factors_solve_their_systems, singular_systems_are_errors,
                    interpolation_meets_its_threshold_at_a_low_rank);
}
