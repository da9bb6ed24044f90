#include <stdlib.h>
#include <string.h>

#include "solver/dense/block_cyclic.h"
#include "support/harness.h"

static size_t ranks_advised(const Context *context) {
    const char *advice = strstr(context->message, "; ");
    ck_assert_ptr_nonnull(advice);
    ck_assert_ptr_nonnull(strstr(advice, "would do"));
    return strtoul(advice + 2, NULL, 10);
}

static void check_dealt_once(size_t ranks, size_t order) {
    unsigned char *holders = calloc(order, order);
    for (size_t rank = 0; rank < ranks; rank++) {
        const GridPlace place = grid_place(ranks, rank);
        const size_t rows = (size_t)slice_count(&place.rows, (double)order);
        const size_t columns = (size_t)slice_count(&place.columns, (double)order);
        for (size_t entry = 0; entry < rows * columns; entry++) {
            holders[slice_global_index(&place.rows, entry % rows) +
                    order * slice_global_index(&place.columns, entry / rows)]++;
        }
    }
    size_t held_once = 0;
    for (size_t entry = 0; entry < order * order; entry++) {
        held_once += holders[entry] == 1;
    }
    free(holders);
    ck_assert_uint_eq(held_once, order * order);
}

START_TEST(every_entry_has_one_holder) {
    const size_t orders[] = {1, 63, 64, 65, 243, 512};
    for (size_t ranks = 1; ranks <= 9; ranks++) {
        for (size_t i = 0; i < sizeof orders / sizeof *orders; i++) {
            check_dealt_once(ranks, orders[i]);
        }
    }
}
END_TEST

START_TEST(grids_are_as_square_as_the_ranks_allow) {
    ck_assert_uint_eq(grid_place(7, 0).rows.processes, 1);
    ck_assert_uint_eq(grid_place(12, 0).rows.processes, 3);
    ck_assert_uint_eq(grid_place(64, 0).rows.processes, 8);
}
END_TEST

START_TEST(a_rank_needs_little_more_than_its_share) {
    for (size_t ranks = 1; ranks <= 256; ranks += ranks < 64 ? 1 : 16) {
        const double slice = 16 * 1e5 * 1e5 / (double)ranks;
        ck_assert_double_gt(block_cyclic_bytes(ranks, 1e5), slice);
        ck_assert_double_lt(block_cyclic_bytes(ranks, 1e5), 1.3 * slice);
    }
}
END_TEST

/* 10^10 entries are 4.66 times INT_MAX. */
START_TEST(an_overflow_is_refused_with_the_ranks_that_would_do) {
    Context context = {0};
    ck_assert_int_eq(block_cyclic_check(&context, 4, 1e5, "it", "give up"), HBEM_OUT_OF_MEMORY);
    ck_assert_ptr_nonnull(strstr(context.message, "32-bit"));
    ck_assert_uint_eq(ranks_advised(&context), 5);
}
END_TEST

START_TEST(the_ranks_advised_for_memory_are_the_fewest_that_fit) {
    Context context = {.max_memory = 1e8};
    ck_assert_int_eq(block_cyclic_check(&context, 2, 6000, "it", "give up"), HBEM_OUT_OF_MEMORY);
    const size_t ranks = ranks_advised(&context);
    ck_assert_int_eq(block_cyclic_check(&context, ranks, 6000, "it", "give up"), HBEM_OK);
    ck_assert_int_eq(block_cyclic_check(&context, ranks - 1, 6000, "it", "give up"),
                     HBEM_OUT_OF_MEMORY);
}
END_TEST

START_TEST(no_ranks_are_advised_for_a_hopeless_size) {
    Context context = {0};
    ck_assert_int_eq(block_cyclic_check(&context, 2, 1e200, "it", "give up"), HBEM_OUT_OF_MEMORY);
    ck_assert_ptr_null(strstr(context.message, "would do"));
    ck_assert_ptr_nonnull(strstr(context.message, "give up"));
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("block-cyclic layout", every_entry_has_one_holder,
                    grids_are_as_square_as_the_ranks_allow, a_rank_needs_little_more_than_its_share,
                    an_overflow_is_refused_with_the_ranks_that_would_do,
                    the_ranks_advised_for_memory_are_the_fewest_that_fit,
                    no_ranks_are_advised_for_a_hopeless_size);
}
