/* hbem solve: check all the input, take a folder, solve what it lacks, and write the files. */
#include "cli/solve/results/results.h"
#include "cli/solve/sweep/ranks.h"
#include "cli/streams/console.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static const Option OPTIONS[] = {
    {.heading = "Waves",
     .name = "--wavenumber",
     .alias = "-k",
     .value = "LIST",
     .help = "The wavenumbers, in radians per unit of the screen's length."},
    {.name = "--frequency", .value = "LIST", .help = "In place of -k: k = 2 pi f / C."},
    {.name = "--speed", .value = "C", .help = "The speed of sound. Default: 343."},
    {.name = "--direction",
     .value = "X,Y[,Z]",
     .help = "A plane wave that travels this way. Default: down the last axis.",
     .repeatable = true},
    {.name = "--direction-theta",
     .value = "LIST",
     .help = "Many plane waves, by the angles that they travel at, in degrees as for --theta."},
    {.name = "--direction-phi", .value = "LIST", .help = "Their azimuths, in space. Default: 0."},
    {.name = "--source", .value = "X,Y[,Z]", .help = "A point source.", .repeatable = true},
    {.name = "--sources",
     .value = "FILE",
     .help = "Many point sources, one a row; - is standard input.",
     .repeatable = true},
    {.name = "--ambient",
     .value = "2|3",
     .help = "The dimension of the space that the waves live in. Default: one more than the "
             "screen's coordinates, and at most 3."},

    {.heading = "In place of a sound-soft screen",
     .name = "--index",
     .value = "N",
     .help = "The solid set is a penetrable medium of this refractive index: 1.5, or 1.31+0.05i if "
             "it absorbs. The waves then live in the set's own space."},
    {.name = "--aperture",
     .help = "The flat screen is an opening in a rigid plane. The scattered and far fields are "
             "then the diffracted part."},

    {.heading = "Accuracy",
     .name = "--tol",
     .value = "T",
     .help = "Solve for the fractal itself, h -> 0, to this relative error."},
    {.name = "--h", .value = "H", .help = "Solve on the mesh whose elements are at most H across."},
    {.name = "--level", .value = "L", .help = "The same, with H = diameter (largest ratio)^L."},
    VERBOSE_OPTION,

    {.heading = "On a given mesh",
     .name = "--rule",
     .value = "barycentre|high-order",
     .help = "The quadrature. High-order gives the exact Galerkin entries. Default: barycentre."},
    {.name = "--h-quad", .value = "H", .help = "The width of the barycentre rule's mesh."},
    {.name = "--quad-level", .value = "Q", .help = "The same, as h (largest ratio)^Q. Default: 2."},
    {.name = "--solver",
     .value = "auto|dense|recursive",
     .help = "Each gives the same answer. Default: auto, the cheaper."},
    {.name = "--method", .value = "galerkin|collocation", .help = "Default: galerkin."},
    {.name = "--collocation-map",
     .value = "M",
     .help = "Collocate at each element's image of the fixed point of map M. Default: 1."},

    {.heading = "Fields",
     .name = "--theta",
     .value = "LIST",
     .help = "Far-field angles in degrees: from the x axis in the plane, from the z axis in "
             "space. Default: all round, fine enough for k."},
    {.name = "--phi", .value = "LIST", .help = "Far-field azimuths in degrees, in space."},
    {.name = "--backscatter",
     .help = "In place of those: each plane wave's far field in the direction that it came from."},
    {.name = "--points",
     .value = "FILE",
     .help = "Evaluate the near field at these points, one a row; - is standard input."},
    {.name = "--grid",
     .value = "SPEC",
     .help = "Evaluate it on a grid: one LIST an axis, joined by x."},

    {.heading = "Results",
     .name = "--output",
     .alias = "-o",
     .value = "DIR",
     .help = "The folder. Default: one under output/, named after the inputs."},
    {.name = "--force", .help = "Start afresh, removing what hbem wrote in the folder."},
    {.name = "--no-plot", .help = "Draw no pictures."},
    {.name = "--hdf5", .help = "Write the fields, a mesh and its charges to results.h5 too."},
    {.name = "--save-matrix", .help = "As --hdf5, with the matrix of the given mesh."},
    MAX_MEMORY_OPTION,
    {.name = NULL},
};

/* Nothing needs saving: each finished wavenumber is on disk, and the rest is under hidden names. */
static void stop_at_once(int signal_number) {
    static const char message[] =
        "\nhbem: stopped; the same command, without --force, goes on from what is finished\n";
    const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    (void)signal(signal_number, SIG_DFL);
    (void)raise(signal_number);
}

static void explain_interruptions(void) {
    if (signal(SIGINT, stop_at_once) == SIG_IGN) {
        (void)signal(SIGINT, SIG_IGN);
    }
}

static Status solve_what_is_missing(Context *context, const Run *run) {
    TaskList list;
    Status status = sweep_list_tasks(context, run, &list);
    if (status == HBEM_OK) {
        status = ranks_solve(context, run, &list);
    }
    free(list.tasks);
    return status;
}

static Status write_pictures(Context *context, const Run *run) {
    const PictureRun pictures = run_for_pictures(run);
    for (const char *const *name = PICTURE_FILES; *name; name++) {
        TRY(store_claim(context, pictures.folder, *name));
    }
    const bool had_script = file_exists(pictures.folder, SCRIPT_FILE);
    console_stage("drawing the pictures");
    TRY(draw_pictures(context, &pictures));
    return had_script ? HBEM_OK : store_seal(context, pictures.folder, SCRIPT_FILE);
}

static Status fill_folder(Context *context, const Run *run) {
    TRY(solve_what_is_missing(context, run));
    TRY(store_retire_outdated(context, run->folder.path.text, run->hdf5));
    TRY(write_tables(context, run));
    if (run->hdf5) {
        TRY(write_hdf5(context, run));
    }
    if (run->pictures) {
        TRY(write_pictures(context, run));
    }
    return write_summary(context, run);
}

static Status carry_out(Context *context, const Arguments *arguments, Run *run) {
    const double began = wall_seconds();
    TRY(run_prepare(context, arguments, run));
    bool leads = false;
    TRY(ranks_join(context, run, &leads));
    if (!leads) {
        return ranks_solve(context, run, &(TaskList){0});
    }
    TRY(folder_open(context, option_text(arguments, "--output"), option_given(arguments, "--force"),
                    &run->problem, &run->identity, &run->folder));
    explain_interruptions();
    const Status status = fill_folder(context, run);
    if (status != HBEM_OK && store_has_checkpoints(run->folder.path.text)) {
        set_message(
            context, "%s. The finished wavenumbers are safe: the same command%s goes on from them",
            context->message, option_given(arguments, "--force") ? ", without --force," : "");
    }
    TRY(status);
    return report_results(context, run, arguments, wall_seconds() - began);
}

static Status run_solve(Context *context, const Arguments *arguments) {
    Notes notes;
    Run run = {.notes = &notes};
    Status status = notes_create(context, &notes);
    if (status == HBEM_OK) {
        (void)hbem_context_set_notes(context, note_general, &notes);
        status = carry_out(context, arguments, &run);
        (void)hbem_context_set_notes(context, console_note, NULL);
    }
    run_free(&run);
    notes_free(&notes);
    return status;
}

const Command SOLVE_COMMAND = {
    .name = "solve",
    .operand = "SCREEN",
    .required = "-k LIST",
    .summary = "Scatter waves from a screen: far field, near field and cross-sections.",
    .description =
        "SCREEN is a name from 'hbem screens', a YAML or JSON file, FILE.ifs[:ENTRY], a table of "
        "maps, or - for "
        "standard input. A LIST is A,B,C or START:STOP:STEP, and any number may be an expression "
        "such as 2*pi.\n"
        "With neither --tol nor a mesh, it aims at an error of 1e-4 within about half a minute on "
        "two cores, and says what it reached.\n"
        "Each wavenumber is saved as it is finished, so the same command goes on where it stopped, "
        "and a longer LIST into the same folder solves only what is new. "
        "The results of other inputs are never replaced without --force.",
    .examples = "hbem solve cantor-dust -k 20\n"
                "hbem solve cantor-set -k 30 --direction 1,-2 --grid -1:2:0.01x-1.5:1.5:0.01\n"
                "hbem solve cantor-set --set rho=0.4 -k 1:50:0.5 --tol 1e-8 -o sweep\n"
                "hbem solve koch-curve --ambient 2 -k 20 --direction-theta 0:359:1 --backscatter\n"
                "hbem solve koch-snowflake -k 10 --index 1.31+0.05i --tol 1e-6\n"
                "hbem solve cantor-dust -k 20 --level 4 --source 0.5,0.5,1 --save-matrix",
    .options = OPTIONS,
    .run = run_solve,
};
