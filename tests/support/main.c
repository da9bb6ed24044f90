#include <stdio.h>
#include <stdlib.h>

#include "core/context.h"
#include "support/harness.h"

int main(void) {
    /* The time limit is there to end a hang. Check's own 4 s would fail tests on a busy machine. */
    setenv("CK_DEFAULT_TIMEOUT", "240", 0);

    /* As the program does. Otherwise a processor that OpenBLAS does not know would add a note. */
    (void)hbem_choose_blas_kernels(&(Context){0});

    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    const int run = srunner_ntests_run(runner);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    printf("%d passed, %d failed\n", run - failed, failed);
    return run > 0 && failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
