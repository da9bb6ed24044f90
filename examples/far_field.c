/* The far field of the middle-third Cantor set, and a check of the optical theorem.
 *
 *     cc far_field.c $(pkg-config --cflags --libs hbem) -lm && ./a.out
 *
 * It is valid C++ too. */
#include <hbem.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ANGLES = 8 };

static void check(const hbem_context *context, hbem_status status) {
    if (status != HBEM_OK) {
        fprintf(stderr, "far_field: %s\n", hbem_context_message(context));
        exit(EXIT_FAILURE);
    }
}

static void print_results(hbem_context *context, hbem_solution *solution) {
    double directions[ANGLES][2];
    for (int i = 0; i < ANGLES; i++) {
        const double theta = 2 * acos(-1) * i / (double)ANGLES;
        directions[i][0] = cos(theta);
        directions[i][1] = sin(theta);
    }
    hbem_complex values[ANGLES];
    double error = 0;
    check(context, hbem_far_field(context, solution, ANGLES, &directions[0][0], values, &error));
    for (int i = 0; i < ANGLES; i++) {
        printf("theta = %3d: %9.6f %+.6fi\n", 360 * i / ANGLES, values[i].re, values[i].im);
    }
    printf("error estimate: %.1e\n", error);

    double scattering = 0;
    double extinction = 0;
    check(context, hbem_cross_sections(context, solution, &scattering, &extinction));
    printf("scattering cross-section: %.6f\n", scattering);
    printf("extinction cross-section: %.6f\n", extinction);
}

int main(void) {
    const double wavenumber = 20;
    const double direction[] = {0, -1};

    hbem_context *context = NULL;
    hbem_screen *screen = NULL;
    hbem_options *options = NULL;
    hbem_waves *waves = NULL;
    hbem_solver *solver = NULL;
    hbem_solution *solution = NULL;
    if (hbem_context_create(&context) != HBEM_OK) {
        return EXIT_FAILURE;
    }
    check(context, hbem_screen_load(context, "cantor-set", NULL, &screen));
    check(context, hbem_options_create(context, &options));
    check(context, hbem_options_set_tolerance(options, 1e-8));
    check(context, hbem_waves_create(context, 2, &waves));
    check(context, hbem_waves_add_plane(context, waves, direction));
    check(context, hbem_solver_create(context, screen, options, wavenumber, &solver));
    check(context, hbem_solve(context, solver, waves, &solution));
    print_results(context, solution);

    hbem_solution_free(solution);
    hbem_solver_free(solver);
    hbem_waves_free(waves);
    hbem_options_free(options);
    hbem_screen_free(screen);
    hbem_context_free(context);
    return EXIT_SUCCESS;
}
