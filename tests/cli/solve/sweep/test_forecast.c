#include "support/harness.h"

#include "cli/solve/sweep/forecast.h"
#include "core/random.h"

#include <math.h>
#include <stdbool.h>

enum { COUNT = 100, WARM_UP = 2 };

/* Against the truth, for times of 1 + (k / 20)^power, give or take a fifth, after a slow start. */
static double forecast_ratio(double power, bool falls, size_t finished) {
    Timing timings[COUNT];
    uint64_t state = 7;
    double total = 0;
    for (size_t i = 0; i < COUNT; i++) {
        const double k = (double)(falls ? COUNT - i : i + 1);
        const double seconds =
            (1 + pow(k / 20, power)) * (1 + 0.2 * random_signed(&state)) + (i < WARM_UP ? 10 : 0);
        timings[i] = (Timing){k, i < finished ? seconds : 0};
        total += seconds;
    }
    return forecast_seconds(COUNT, timings, WARM_UP) / total;
}

START_TEST(a_third_of_a_sweep_tells_the_whole) {
    for (int power = 0; power <= 2; power++) {
        ck_assert_double_lt(fabs(log(forecast_ratio(power, false, COUNT / 3))), log(1.6));
        ck_assert_double_lt(fabs(log(forecast_ratio(power, true, COUNT / 3))), log(1.2));
        ck_assert_double_eq_tol(forecast_ratio(power, false, COUNT), 1, 1e-12);
    }
}
END_TEST

START_TEST(the_first_few_tell_nothing) {
    for (size_t finished = 0; finished < 6; finished++) {
        ck_assert(isnan(forecast_ratio(2, false, finished)));
    }
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("forecast", a_third_of_a_sweep_tells_the_whole, the_first_few_tell_nothing);
}
