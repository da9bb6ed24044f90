#include <math.h>

#include "cli/solve/sweep/balance.h"
#include "support/harness.h"

enum { ITEMS = 40, WORKERS = 3 };

/* Costs grow as in a sweep. */
START_TEST(loads_are_even_when_costs_are_not) {
    double costs[ITEMS], loads[WORKERS] = {0}, total = 0;
    int owners[ITEMS];
    for (int i = 0; i < ITEMS; i++) {
        costs[i] = pow(i + 1, 3);
        total += costs[i];
    }
    Context context = {0};
    ck_assert_int_eq(balance(&context, ITEMS, costs, WORKERS, owners), HBEM_OK);
    for (int i = 0; i < ITEMS; i++) {
        loads[owners[i]] += costs[i];
    }
    for (int worker = 0; worker < WORKERS; worker++) {
        ASSERT_CLOSE(loads[worker], total / (double)WORKERS, 1e-3);
    }
}
END_TEST

START_TEST(spare_workers_get_nothing) {
    int owners[2];
    Context context = {0};
    ck_assert_int_eq(balance(&context, 2, (const double[]){1, 5}, 4, owners), HBEM_OK);
    ck_assert_int_eq(owners[0], 1);
    ck_assert_int_eq(owners[1], 0);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("balance", loads_are_even_when_costs_are_not, spare_workers_get_nothing);
}
