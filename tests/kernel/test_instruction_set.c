#include <stdlib.h>
#include <string.h>

#include "kernel/kernel.h"
#include "kernel/loops.h"
#include "support/harness.h"

START_TEST(the_default_is_the_last_set_that_the_processor_has) {
    const char *names[] = {"generic", "avx2", "avx512"};
    const char *best = NULL;
    const KernelLoops *previous = NULL;
    for (size_t i = 0; i < 3; i++) {
        Context context = {0};
        setenv("HBEM_ISA", names[i], 1);
        if (kernel_check_instruction_set(&context) == HBEM_OK) {
            ck_assert_str_eq(kernel_instruction_set(), names[i]);
            ck_assert_ptr_ne(kernel_power(1).loops, previous);
            previous = kernel_power(1).loops;
            best = names[i];
        } else {
            ck_assert_ptr_nonnull(strstr(context.message, "lacks"));
        }
    }
    unsetenv("HBEM_ISA");
    ck_assert_pstr_eq(kernel_instruction_set(), best);
    setenv("HBEM_ISA", "", 1);
    ck_assert_pstr_eq(kernel_instruction_set(), best);
}
END_TEST

START_TEST(an_unknown_name_is_refused_with_the_choices) {
    Context context = {0};
    setenv("HBEM_ISA", "sse9", 1);
    ck_assert_int_eq(kernel_check_instruction_set(&context), HBEM_INVALID_INPUT);
    ck_assert_ptr_nonnull(strstr(context.message, "'sse9'"));
    ck_assert_ptr_nonnull(strstr(context.message, "generic, avx2 or avx512"));
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF("instruction sets", the_default_is_the_last_set_that_the_processor_has,
                    an_unknown_name_is_refused_with_the_choices);
}
