/* Usage: capacity SCREEN AMBIENT TOLERANCE extrapolation|multiscale
 * Prints, as JSON, a capacity by a method that the program would not choose for itself. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/handles.h"
#include "solver/limit/mesh_sequence.h"
#include "solver/multiscale/top/multiscale_method.h"

static Status print_capacity(Context *context, char **words, hbem_screen **screen,
                             hbem_options **options) {
    TRY(hbem_choose_blas_kernels(context));
    TRY(hbem_screen_load(context, words[0], NULL, screen));
    TRY(hbem_options_create(context, options));
    TRY(hbem_options_set_ambient(*options, (int)strtol(words[1], NULL, 10)));
    TRY(hbem_options_set_tolerance(*options, strtod(words[2], NULL)));
    (*options)->method =
        strcmp(words[3], MULTISCALE_METHOD.name) == 0 ? &MULTISCALE_METHOD : &MESH_SEQUENCE_METHOD;
    double capacity = 0;
    const Status status = hbem_capacity(context, *screen, *options, &capacity, NULL, NULL, NULL);
    printf("{\"capacity\": %.17g}\n", capacity);
    return status == HBEM_TOLERANCE_NOT_REACHED ? HBEM_OK : status;
}

int main(int argc, char **argv) {
    Context context = {0};
    hbem_screen *screen = NULL;
    hbem_options *options = NULL;
    const Status status =
        argc == 5 ? print_capacity(&context, argv + 1, &screen, &options)
                  : FAIL(&context, HBEM_INVALID_INPUT,
                         "usage: capacity SCREEN AMBIENT TOLERANCE extrapolation|multiscale");
    hbem_options_free(options);
    hbem_screen_free(screen);
    if (status != HBEM_OK) {
        (void)fprintf(stderr, "%s\n", context.message);
    }
    return status == HBEM_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
