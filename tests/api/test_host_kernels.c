/* The choice of kernels, against mocks of the processor, of OpenBLAS's choice and of the variable
 * that it reads. The real environment and the real kernels stay as they are. */
/* link: -Wl,--wrap=getenv,--wrap=setenv,--wrap=unsetenv,--wrap=processor_vectors */
/* link: -Wl,--wrap=gotoblas_dynamic_init,--wrap=gotoblas_dynamic_quit */
/* link: -Wl,--wrap=openblas_get_corename,--wrap=cblas_dgemm */
#include <cblas.h>
#include <string.h>

#include "cli/support/user.h"
#include "core/context.h"
#include "core/machine/blas_kernels.h"

static struct {
    const char *variable;
    const char *detected, *in_use;
    const char *missing; /* asking for these gives Prescott */
    const char *wrong;
    int switches;
} mock = {.detected = "SapphireRapids", .in_use = "SapphireRapids"};

static bool same(const char *name, const char *other) {
    return name && other && strcmp(name, other) == 0;
}

char *__real_getenv(const char *name);
const char *__wrap_getenv(const char *name);
const char *__wrap_getenv(const char *name) {
    return same(name, BLAS_KERNELS_VARIABLE) ? mock.variable : __real_getenv(name);
}

int __real_setenv(const char *name, const char *value, int replace);
int __wrap_setenv(const char *name, const char *value, int replace);
int __wrap_setenv(const char *name, const char *value, int replace) {
    if (!same(name, BLAS_KERNELS_VARIABLE)) {
        return __real_setenv(name, value, replace);
    }
    mock.variable = value;
    return 0;
}

int __real_unsetenv(const char *name);
int __wrap_unsetenv(const char *name);
int __wrap_unsetenv(const char *name) {
    return same(name, BLAS_KERNELS_VARIABLE) ? __wrap_setenv(name, NULL, 1) : __real_unsetenv(name);
}

Vectors __wrap_processor_vectors(void);
Vectors __wrap_processor_vectors(void) {
    return VECTORS_AVX512;
}

void __wrap_gotoblas_dynamic_quit(void);
void __wrap_gotoblas_dynamic_quit(void) {
    mock.in_use = NULL;
}

void __wrap_gotoblas_dynamic_init(void);
void __wrap_gotoblas_dynamic_init(void) {
    if (!mock.in_use) {
        const char *named = same(mock.variable, mock.missing) ? "Prescott" : mock.variable;
        mock.in_use = named ? named : mock.detected;
        mock.switches++;
    }
}

const char *__wrap_openblas_get_corename(void);
const char *__wrap_openblas_get_corename(void) {
    return mock.in_use;
}

/* As in 0.3.20, only large products of more than 192 rows are wrong. The linker wraps GSL's calls
 * too, so the wrapper must be visible. */
__typeof__(cblas_dgemm) __real_cblas_dgemm;
__attribute__((visibility("default"))) __typeof__(cblas_dgemm) __wrap_cblas_dgemm;
void __wrap_cblas_dgemm(enum CBLAS_ORDER order, enum CBLAS_TRANSPOSE a_form,
                        enum CBLAS_TRANSPOSE b_form, int m, int n, int k, double alpha,
                        const double *a, int a_stride, const double *b, int b_stride, double beta,
                        double *c, int c_stride) {
    __real_cblas_dgemm(order, a_form, b_form, m, n, k, alpha, a, a_stride, b, b_stride, beta, c,
                       c_stride);
    if (same(mock.in_use, mock.wrong) && m > 192 && (double)m * n * k > 1e6) {
        c[m - 1] += 1e-3;
    }
}

static char notes[4 * MESSAGE_CAPACITY];

static void keep_note(void *user, const char *note) {
    (void)user;
    strncat(notes, note, sizeof notes - strlen(notes) - 1);
}

static Context context = {.note = keep_note};

static Status compute(void) {
    hbem_screen *screen = NULL;
    hbem_integral energy;
    TRY(hbem_screen_load(&context, "cantor-set", NULL, &screen));
    const Status status = hbem_integrate_energy(&context, screen, NULL, 0.3, &energy);
    hbem_screen_free(screen);
    return status;
}

START_TEST(slow_kernels_give_one_note_and_are_left_alone) {
    mock.in_use = mock.detected = "Prescott";
    ck_assert_int_eq(compute(), HBEM_OK);
    ck_assert_int_eq(compute(), HBEM_OK);
    ck_assert_uint_eq(count_occurrences(notes, "OPENBLAS_CORETYPE=SkylakeX"), 1);
    ck_assert_int_eq(mock.switches, 0);
}
END_TEST

START_TEST(slow_kernels_are_replaced_on_request) {
    mock.in_use = mock.detected = "Barcelona";
    for (int call = 0; call < 2; call++) {
        ck_assert_int_eq(hbem_choose_blas_kernels(&context), HBEM_OK);
        ck_assert_str_eq(hbem_blas_kernels(), "SkylakeX");
        ck_assert_int_eq(mock.switches, 1);
        ck_assert_ptr_null(mock.variable);
    }
    ck_assert_int_eq(compute(), HBEM_OK);
    ck_assert_str_eq(notes, "");
    ck_assert_int_eq(hbem_choose_blas_kernels(NULL), HBEM_INVALID_INPUT);
}
END_TEST

START_TEST(a_replacement_that_is_missing_or_wrong_is_passed_over) {
    mock.in_use = mock.detected = "Prescott";
    mock.missing = "SkylakeX";
    mock.wrong = "Haswell";
    ck_assert_int_eq(hbem_choose_blas_kernels(&context), HBEM_OK);
    ck_assert_str_eq(hbem_blas_kernels(), "Sandybridge");
}
END_TEST

START_TEST(without_a_better_replacement_the_first_kernels_return) {
    mock.in_use = mock.detected = "Zen";
    mock.missing = "SkylakeX";
    ck_assert_int_eq(hbem_choose_blas_kernels(&context), HBEM_OK);
    ck_assert_str_eq(hbem_blas_kernels(), "Zen");
}
END_TEST

START_TEST(wrong_kernels_are_an_error_until_they_are_replaced) {
    mock.in_use = mock.detected = mock.wrong = "Cooperlake";
    ck_assert_int_eq(compute(), HBEM_SINGULAR);
    assert_contains(context.message, "multiplies wrongly with its Cooperlake kernels");
    ck_assert_int_eq(mock.switches, 0);
    ck_assert_int_eq(hbem_choose_blas_kernels(&context), HBEM_OK);
    ck_assert_str_eq(hbem_blas_kernels(), "SkylakeX");
    ck_assert_int_eq(compute(), HBEM_OK);
}
END_TEST

START_TEST(the_users_kernels_always_stay) {
    mock.in_use = mock.variable = "Prescott";
    ck_assert_int_eq(hbem_choose_blas_kernels(&context), HBEM_OK);
    ck_assert_int_eq(compute(), HBEM_OK);
    ck_assert_str_eq(notes, "");
    mock.in_use = mock.variable = mock.wrong = "Cooperlake";
    ck_assert_int_eq(hbem_choose_blas_kernels(&context), HBEM_SINGULAR);
    ck_assert_str_eq(mock.variable, "Cooperlake");
    ck_assert_int_eq(mock.switches, 0);
}
END_TEST

START_TEST(a_misspelt_name_that_gives_slow_kernels_gets_the_note) {
    mock.variable = "Skylake-X";
    mock.in_use = "Prescott";
    ck_assert_int_eq(hbem_choose_blas_kernels(&context), HBEM_OK);
    ck_assert_int_eq(compute(), HBEM_OK);
    assert_contains(notes, "Prescott");
    ck_assert_int_eq(mock.switches, 0);
}
END_TEST

Suite *test_suite(void) {
    return SUITE_OF(
        "the host's kernels", slow_kernels_give_one_note_and_are_left_alone,
        slow_kernels_are_replaced_on_request, a_replacement_that_is_missing_or_wrong_is_passed_over,
        without_a_better_replacement_the_first_kernels_return,
        wrong_kernels_are_an_error_until_they_are_replaced, the_users_kernels_always_stay,
        a_misspelt_name_that_gives_slow_kernels_gets_the_note);
}
