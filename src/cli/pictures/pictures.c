#include "cli/pictures/pictures.h"

#include "cli/pictures/fields.h"
#include "cli/pictures/gnuplot.h"
#include "cli/pictures/sketch.h"
#include "cli/streams/whole_file.h"

#include <unistd.h>

enum {
    FAR_FIELD,
    BACKSCATTER,
    NEAR_FIELD,
    SWEEP,
    SCREEN,
    PICTURE_COUNT,
    SCRIPT = PICTURE_COUNT,
    DENSITY,
    OUTLINE
};

/* The script names any further waves by number. */
enum { MOST_DESCRIBED_WAVES = 12 };
/* Enough to find the box round the screen. */
enum { OUTLINE_DOTS = 5000 };

const char *const PICTURE_FILES[] = {
    "far_field.png", "backscatter.png", "near_field.png",     "sweep.png", "screen.png",
    "plot.gp",       "density.csv",     "medium_outline.csv", NULL,
};

static const char INTRODUCTION[] =
    "# Redraws the pictures from the data files. Edit it freely, then run it in this folder:\n"
    "#     gnuplot plot.gp\n"
    "#     gnuplot -e \"format = 'pdf'\" plot.gp\n";

static void write_wave_label(FILE *script, const PictureRun *run, size_t w) {
    const PictureWave *wave = &run->waves[w];
    fprintf(script, "wave_labels[%zu] = \"%s (", w + 1,
            wave->is_source ? "source at" : "direction");
    for (int axis = 0; axis < run->ambient; axis++) {
        const double value = wave->vector[axis];
        fprintf(script, wave->is_source ? "%s%s%.6g" : "%s%s%.3g", axis == 0 ? "" : ", ",
                value < 0 ? "−" : "", fabs(value));
    }
    fputs(")\"\n", script);
}

/* Of many waves, only those that run.gp's shown_wave picks at first. */
static void write_wave_labels(FILE *script, const PictureRun *run) {
    const size_t count = run->wave_count <= MOST_DESCRIBED_WAVES ? run->wave_count : MOST_CURVES;
    fprintf(script, "array wave_labels[%zu]\n", run->wave_count);
    for (size_t c = 0; c < count; c++) {
        write_wave_label(script, run, c * run->wave_count / count);
    }
}

/* As in octaves or decades: on even axes, half of the sweep would be squeezed into one end. */
static bool suits_logarithmic_axis(NumberList wavenumbers) {
    const double least_range = 30, end = 0.15;
    double least = INFINITY, greatest = 0;
    for (size_t i = 0; i < wavenumbers.count; i++) {
        least = fmin(least, wavenumbers.values[i]);
        greatest = fmax(greatest, wavenumbers.values[i]);
    }
    size_t squeezed = 0;
    for (size_t i = 0; i < wavenumbers.count; i++) {
        squeezed += wavenumbers.values[i] < end * greatest;
    }
    return greatest > least_range * least && 2 * squeezed >= wavenumbers.count;
}

static void write_preamble(FILE *script, const PictureRun *run) {
    fputs(INTRODUCTION, script);
    script_heading(script, "What to show");
    script_text(script, "name", hbem_screen_name(run->screen));
    script_count(script, "k_index", run->wavenumbers.count, "which wavenumber, from 1");
    script_count(script, "wave", 1, "which wave, where a picture has room for only one");
    script_count(script, "waves_shown",
                 run->wave_count < MOST_CURVES ? run->wave_count : MOST_CURVES,
                 "where it has room for several");
    script_count(script, "is_logarithmic", suits_logarithmic_axis(run->wavenumbers),
                 "the axis of a sweep");
    script_heading(script, "Style");
    fputs(GNUPLOT_style, script);
    script_heading(script, "The run");
    script_count(script, "wavenumbers", run->wavenumbers.count, NULL);
    script_count(script, "waves", run->wave_count, NULL);
    script_count(script, "in_hertz", run->frequencies.count > 0,
                 "the tables end with the frequency");
    script_count(script, "ambient", (size_t)run->ambient, NULL);
    script_count(script, "is_aperture", run->is_aperture, NULL);
    script_count(script, "is_medium", run->is_medium, NULL);
    script_text(script, "medium_index", run->index);
    write_wave_labels(script, run);
    fputs(GNUPLOT_run, script);
}

static bool has_picture(const PictureRun *run, int picture) {
    return picture != (run->is_backscatter ? FAR_FIELD : BACKSCATTER) &&
           (picture != NEAR_FIELD || run->point_count > 0) &&
           (picture != SWEEP || run->wavenumbers.count > 1);
}

static void write_picture(FILE *script, const PictureRun *run, const Sketch *screen, int picture) {
    if (picture == FAR_FIELD || picture == BACKSCATTER) {
        write_far_field_part(script, run, screen->dimension < 3);
    } else if (picture == NEAR_FIELD) {
        write_near_field_part(script, run);
    } else if (picture == SWEEP) {
        script_heading(script, "Cross-section against the wavenumber");
        fputs(GNUPLOT_sweep, script);
    } else {
        script_heading(script, "The screen, coloured by the density");
        script_number(script, "density_k",
                      given_wavenumbers(run).values[run->wavenumbers.count - 1],
                      "density.csv holds this wavenumber or frequency, and the first wave");
        script_count(script, "is_union", hbem_screen_map_count(run->screen) == 0, NULL);
        write_screen_part(script, screen, GNUPLOT_density);
    }
}

static Path path_of(const PictureRun *run, int file) {
    return path_in(run->folder, PICTURE_FILES[file]);
}

static bool is_missing(const PictureRun *run, int file) {
    return access(path_of(run, file).text, F_OK) != 0;
}

static Status save_script(Context *context, const PictureRun *run, const Sketch *screen) {
    WholeFile file;
    TRY(whole_file_open(context, path_of(run, SCRIPT).text, &file));
    write_preamble(file.stream, run);
    for (int picture = 0; picture < PICTURE_COUNT; picture++) {
        if (has_picture(run, picture)) {
            write_picture(file.stream, run, screen, picture);
        }
    }
    return whole_file_close(context, &file, HBEM_OK);
}

/* Each picture gets a gnuplot of its own, so that they are drawn side by side. */
static Status start_drawings(Context *context, const PictureRun *run, const Sketch *screen,
                             Drawing *drawings) {
    for (int picture = 0; picture < PICTURE_COUNT; picture++) {
        if (has_picture(run, picture) && is_missing(run, picture)) {
            Drawing *drawing = &drawings[picture];
            TRY(drawing_open(context, "png", drawing));
            write_preamble(drawing->script, run);
            write_picture(drawing->script, run, screen, picture);
            TRY(drawing_start(context, run->folder, drawing));
        }
    }
    return HBEM_OK;
}

static Status draw_missing(Context *context, const PictureRun *run, Sketch *screen,
                           Drawing *drawings) {
    TRY(sketch_screen(context, run->screen, OUTLINE_DOTS, screen));
    if (is_missing(run, SCRIPT)) {
        TRY(save_script(context, run, screen));
    }
    PicturePlane plane;
    if (run->is_medium && has_picture(run, NEAR_FIELD) && is_missing(run, OUTLINE) &&
        find_near_field_plane(run, &plane)) {
        TRY(save_outline(context, run->screen, plane, path_of(run, OUTLINE).text));
    }
    if (start_drawings(context, run, screen, drawings) != HBEM_OK) {
        add_note(context, "no pictures: %s; 'gnuplot plot.gp' in the folder draws them later",
                 context->message);
        return HBEM_OK;
    }
    for (int picture = 0; picture < PICTURE_COUNT; picture++) {
        if (drawings[picture].process == 0) {
            continue;
        }
        if (drawing_wait(context, &drawings[picture]) == HBEM_OK) {
            TRY(drawing_save(context, &drawings[picture], path_of(run, picture).text));
        } else {
            add_note(context, "no %s: %s", PICTURE_FILES[picture], context->message);
        }
    }
    return HBEM_OK;
}

Status draw_pictures(Context *context, const PictureRun *run) {
    Sketch screen = {0};
    Drawing drawings[PICTURE_COUNT] = {0};
    const Status status = draw_missing(context, run, &screen, drawings);
    for (int picture = 0; picture < PICTURE_COUNT; picture++) {
        drawing_close(&drawings[picture]);
    }
    sketch_free(&screen);
    return status;
}
