/* What a finished run prints. */
#include "cli/solve/results/results.h"

#include "cli/solve/run/checkpoint.h"
#include "cli/streams/console.h"

#include <math.h>

typedef struct {
    double least, greatest;
} Extremes;

/* Over all wavenumbers and waves. NaN stands for what is not known. */
typedef struct {
    double elements, error_estimate;
    Extremes scattering, extra;
    size_t missed;
    char why_missed[MESSAGE_CAPACITY]; /* for the first that did */
} Totals;

static void widen(Extremes *extremes, double value) {
    *extremes = (Extremes){fmin(extremes->least, value), fmax(extremes->greatest, value)};
}

static Status add_to_totals(Context *context, const Run *run, const Checkpoint *checkpoint,
                            void *user) {
    (void)context;
    Totals *totals = user;
    const json_t *result = json_object_get(checkpoint->record, "result");
    totals->elements = stored_number(result, "elements");
    totals->error_estimate = fmax(totals->error_estimate, stored_number(result, "error_estimate"));
    for (size_t wave = 0; wave < run->problem.waves.count; wave++) {
        const CrossSections sections = checkpoint_cross_sections(&run->problem, checkpoint, wave);
        widen(&totals->scattering, sections.scattering);
        widen(&totals->extra, sections.extra);
    }
    const char *missed = json_string_value(json_object_get(checkpoint->record, "missed"));
    if (missed && totals->missed++ == 0) {
        (void)snprintf(totals->why_missed, sizeof totals->why_missed, "%s", missed);
    }
    return HBEM_OK;
}

static void print_heading(const Problem *problem) {
    printf("%s, ", hbem_screen_name(problem->screen));
    const NumberList *frequencies = &problem->frequencies;
    if (problem->wavenumbers.count == 1) {
        printf(frequencies->count > 0 ? "%s (k = %g)" : "%s", problem_pitch(problem, 0).text,
               problem->least_k);
    } else if (frequencies->count > 0) {
        const double hertz = frequencies->values[0] / problem->wavenumbers.values[0];
        printf("%zu frequencies from %g to %g Hz", frequencies->count, hertz * problem->least_k,
               hertz * problem->greatest_k);
    } else {
        printf("%zu wavenumbers from %g to %g", problem->wavenumbers.count, problem->least_k,
               problem->greatest_k);
    }
    printf(", %zu wave%s\n", problem->waves.count, problem->waves.count > 1 ? "s" : "");
}

static void print_extremes(const char *label, Extremes extremes) {
    if (extremes.greatest > extremes.least) {
        printf("  %-16sbetween %.10g and %.10g\n", label, extremes.least, extremes.greatest);
    } else {
        printf("  %-16s%.10g\n", label, extremes.least);
    }
}

static void print_totals(const Run *run, const Totals *totals, double seconds) {
    const Problem *problem = &run->problem;
    print_heading(problem);
    if (has_given_mesh(&problem->discretisation)) {
        printf("  elements        %.15g\n", totals->elements);
        printf("  error estimate  none on a given mesh; --tol gives one\n");
    } else {
        printf("  error estimate  %s%.1e\n", problem->wavenumbers.count > 1 ? "at most " : "",
               totals->error_estimate);
    }
    print_extremes("cross-section", totals->scattering);
    if (problem->scattering.extra) {
        print_extremes(problem->scattering.extra->column, totals->extra);
    }
    printf("  time            %s\n", duration(seconds).text);
    const char *label = "files";
    const char *name = NULL;
    for (size_t i = 0; (name = result_file(i)); i++) {
        if (store_owns(run->folder.path.text, name)) {
            printf("  %-16s%s\n", label, path_in(run->folder.path.text, name).text);
            label = "";
        }
    }
}

static Status print_file(Context *context, const char *path) {
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return fail_on_file(context, "read", path);
    }
    char buffer[BUFSIZ];
    for (size_t length; (length = fread(buffer, 1, sizeof buffer, file)) > 0;) {
        (void)fwrite(buffer, 1, length, stdout);
    }
    const Status status = ferror(file) ? fail_on_file(context, "read", path) : HBEM_OK;
    (void)fclose(file);
    return status;
}

Status report_results(Context *context, const Run *run, const Arguments *arguments,
                      double seconds) {
    Totals totals = {.error_estimate = NAN, .scattering = {NAN, NAN}, .extra = {NAN, NAN}};
    TRY(for_each_checkpoint(context, run, STORED_RESULT, add_to_totals, &totals));
    console_clear();
    if (arguments->json) {
        TRY(print_file(context, path_in(run->folder.path.text, SUMMARY_FILE).text));
    } else if (!arguments->quiet) {
        print_totals(run, &totals, seconds);
    }
    if (totals.missed == 0) {
        return HBEM_OK;
    }
    return FAIL(context, HBEM_TOLERANCE_NOT_REACHED,
                "--tol %g was not reached at %zu of %zu %s: %s. The best results are in "
                "%s; --force computes them again",
                run->problem.discretisation.tolerance, totals.missed,
                run->problem.wavenumbers.count, problem_pitches(&run->problem), totals.why_missed,
                run->folder.path.text);
}
