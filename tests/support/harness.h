/* What every test program includes. It defines test_suite(); main.c runs that suite. */
#ifndef HBEM_TESTS_SUPPORT_HARNESS_H
#define HBEM_TESTS_SUPPORT_HARNESS_H

#include <check.h>
#include <complex.h>

/* The Makefile defines SOURCE_DIR and BUILD_DIR as absolute paths. */
#define HBEM_PROGRAM BUILD_DIR "/hbem"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Runs in the parent of the forked tests, so it must start no OpenMP threads. */
Suite *test_suite(void);

/* A suite of one case that holds the given tests: return SUITE_OF("mesh", first, second); */
#define SUITE_OF(name, ...) suite_of(name, (const TTest *const[]){__VA_ARGS__, NULL})
Suite *suite_of(const char *name, const TTest *const *tests);

/* |actual - expected| <= tolerance |expected|, for real or complex values. NaN fails. */
#define ASSERT_CLOSE(actual, expected, tolerance)                                                  \
    assert_close(actual, expected, tolerance, #actual, __FILE__, __LINE__)
void assert_close(double complex actual, double complex expected, double tolerance,
                  const char *expression, const char *file, int line);

#endif
