#include "support/harness.h"

Suite *suite_of(const char *name, const TTest *const *tests) {
    Suite *suite = suite_create(name);
    TCase *test_case = tcase_create(name);
    for (; *tests != NULL; tests++) {
        tcase_add_test(test_case, *tests);
    }
    suite_add_tcase(suite, test_case);
    return suite;
}

void assert_close(double complex actual, double complex expected, double tolerance,
                  const char *expression, const char *file, int line) {
    const double error = cabs(actual - expected);
    ck_assert_msg(error <= tolerance * cabs(expected),
                  "%s:%d: %s is %.17g%+.17gi, not %.17g%+.17gi: relative error %.3g above %.3g",
                  file, line, expression, creal(actual), cimag(actual), creal(expected),
                  cimag(expected), error / cabs(expected), tolerance);
}
