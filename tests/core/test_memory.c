#include <stdint.h>
#include <string.h>

#include "core/budget.h"
#include "core/heap.h"
#include "core/memory.h"
#include "core/random.h"
#include "support/harness.h"

START_TEST(sizes_that_overflow_are_refused) {
    Context context = {0};
    Pool pool = {0};
    size_t capacity = 0;
    ck_assert_ptr_null(allocate(&context, SIZE_MAX / 8 + 2, 8));
    ck_assert_ptr_null(pool_allocate(&context, &pool, SIZE_MAX / 8 + 2, 8));
    ck_assert_ptr_null(grow(&context, NULL, &capacity, SIZE_MAX / 8 + 2, 8));
    ck_assert_ptr_nonnull(strstr(context.message, "out of memory"));
}

START_TEST(a_refusal_gives_both_figures_and_advice) {
    Context context = {.max_memory = 5e7};
    ck_assert_int_eq(memory_require(&context, 4e7, "this", "do less"), HBEM_OK);
    ck_assert_int_eq(memory_require(&context, 6e7, "this", "do less"), HBEM_OUT_OF_MEMORY);
    ck_assert_ptr_nonnull(strstr(context.message, "; do less, or raise the caller's limit"));
    ck_assert_int_eq(memory_require(&context, 2e15, "this", "do less"), HBEM_OUT_OF_MEMORY);
    ck_assert_str_eq(
        context.message,
        "this needs 2e+06 GB of memory, but 50 MB is available (the caller's limit); do less");
}

START_TEST(an_amount_just_below_a_gigabyte_has_no_exponent) {
    ck_assert_str_eq(memory_amount(999.4e6).text, "999 MB");
    ck_assert_str_eq(memory_amount(999.9e6).text, "1 GB");
}

START_TEST(a_figure_that_is_only_a_bound_reads_as_one) {
    Context context = {.max_memory = 4e6};
    ck_assert_int_eq(memory_require(&context, 4.001e6, "this", "do less"), HBEM_OUT_OF_MEMORY);
    ck_assert_ptr_nonnull(strstr(context.message, "needs more than 4 MB of memory, but 4 MB"));
    ck_assert_int_eq(memory_require_so_far(&context, 3e6, "this", "do less"), HBEM_OK);
    ck_assert_int_eq(memory_require_so_far(&context, 5e6, "this", "do less"), HBEM_OUT_OF_MEMORY);
    ck_assert_ptr_nonnull(strstr(context.message, "more than 5 MB of memory, perhaps much more"));
}

START_TEST(refinement_has_half_unless_a_limit_is_given) {
    const Context unlimited = {0};
    const double all = memory_available(&unlimited);
    Context spared = sparing_memory(&unlimited, 0);
    /* Other processes change what is free. */
    ck_assert_double_eq_tol(memory_available(&spared) / all, 0.5, 0.2);
    ck_assert_int_eq(memory_require(&spared, 0.8 * all, "this", "do less"), HBEM_OUT_OF_MEMORY);
    ck_assert_ptr_nonnull(strstr(spared.message, "(half of the free memory)"));
    spared = sparing_memory(&(Context){.max_memory = 5e7}, 1e7);
    ck_assert_double_eq(memory_available(&spared), 5e7);
}

START_TEST(the_heap_sorts_and_breaks_ties_by_index) {
    Context context = {0};
    Heap heap = {0};
    uint64_t seed = 7;
    for (size_t i = 0; i < 500; i++) {
        ck_assert_int_eq(heap_push(&context, &heap, (double)(random_bits(&seed) % 40), i), HBEM_OK);
    }
    HeapItem last = heap_pop(&heap);
    for (size_t i = 1; i < 500; i++) {
        const HeapItem next = heap_pop(&heap);
        ck_assert(next.priority < last.priority ||
                  (next.priority == last.priority && next.index > last.index));
        last = next;
    }
    ck_assert_uint_eq(heap.count, 0);
    heap_free(&heap);
}

Suite *test_suite(void) {
    return SUITE_OF(
        "memory", sizes_that_overflow_are_refused, a_refusal_gives_both_figures_and_advice,
        an_amount_just_below_a_gigabyte_has_no_exponent, a_figure_that_is_only_a_bound_reads_as_one,
        refinement_has_half_unless_a_limit_is_given, the_heap_sorts_and_breaks_ties_by_index);
}
