#include "cli/pictures/fields.h"

/* With fewer angles than this, a polar plot has no shape. */
enum { FEWEST_POLAR_ANGLES = 12 };
enum { K_COLUMN = 1, WAVE_COLUMN = 2, THETA_COLUMN = 3, PHI_COLUMN = 4 };

static const char K_LABEL[] = "wavenumber {/:Italic k}";

/* One angle of the far field's rows. */
typedef struct {
    const char *symbol;
    NumberList values;
    size_t column;
    size_t stride; /* rows from one value to the next */
} Angle;

static bool goes_all_round(NumberList angles) {
    const double step = fabs(even_step(angles));
    return step * (double)angles.count >= 360 - UNSEEN_STEPS * step;
}

static void write_samples(FILE *script, size_t column, const char *label, size_t count,
                          size_t stride) {
    script_count(script, "x_column", column, NULL);
    script_markup(script, "x_label", label);
    script_count(script, "samples", count, "in a curve");
    script_count(script, "stride", stride, "rows from one to the next");
}

static void write_wave_curves(FILE *script) {
    fputs("curves = waves_shown\n"
          "curve_row(c) = first_row(shown_wave(c), directions)\n"
          "curve_label(c) = wave_label(shown_wave(c))\n",
          script);
}

/* A curve for each of the few values of an angle. */
static void write_angle_curves(FILE *script, const Angle *angle) {
    script_count(script, "curves", angle->values.count, NULL);
    fprintf(script, "curve_row(c) = first_row(wave, directions) + %zu * (c - 1)\n", angle->stride);
    fprintf(script, "curve_label(c) = \"%s = \" . word(\"", angle->symbol);
    for (size_t i = 0; i < angle->values.count; i++) {
        fprintf(script, " %g°", angle->values.values[i]);
    }
    fputs("\", c)\n", script);
}

/* Against one angle. The other is NULL for D = 2. */
static void write_cuts(FILE *script, const Angle *along, const Angle *other) {
    char text[64];
    snprintf(text, sizeof text, "%s (degrees)", along->symbol);
    write_samples(script, along->column, text, along->values.count, along->stride);
    const bool has_angle_curves = other != NULL && other->values.count > 1;
    if (has_angle_curves) {
        write_angle_curves(script, other);
    } else {
        write_wave_curves(script);
    }
    fprintf(script, "details = %s", has_angle_curves ? "k_and_wave" : "k_and_only_wave");
    if (other != NULL && !has_angle_curves) {
        fprintf(script, " . \", %s = %g°\"", other->symbol, other->values.values[0]);
    }
    fputc('\n', script);
    const double span = fabs(even_step(along->values)) * (double)along->values.count;
    if (along->values.count < FEWEST_POLAR_ANGLES || span < 180) {
        fputs(GNUPLOT_far_line, script);
        return;
    }
    script_markup(script, "angle", along->symbol);
    script_count(script, "is_closed", goes_all_round(along->values), "join the ends");
    script_count(script, "zero_is_up", other != NULL && along->column == THETA_COLUMN, NULL);
    fputs(GNUPLOT_far_polar, script);
}

/* Against the wavenumber, or else the wave. */
static void write_one_direction(FILE *script, const PictureRun *run) {
    const bool is_sweep = run->wavenumbers.count > 1;
    if (is_sweep) {
        write_samples(script, K_COLUMN, K_LABEL, run->wavenumbers.count, run->wave_count);
        fputs("curves = waves_shown\n"
              "curve_row(c) = shown_wave(c)\n"
              "curve_label(c) = wave_label(shown_wave(c))\n",
              script);
    } else {
        write_samples(script, WAVE_COLUMN, "wave", run->wave_count, 1);
        fputs("curves = 1\ncurve_row(c) = 1\ncurve_label(c) = \"\"\n", script);
    }
    fprintf(script, "details = \"θ = %g°", run->theta.values[0]);
    if (run->ambient == 3) {
        fprintf(script, ", φ = %g°", run->phi.values[0]);
    }
    fprintf(script, "\" . %s\n%s", is_sweep ? "only_wave" : "\", \" . k_and_only_wave",
            GNUPLOT_far_line);
}

/* A flat screen's far field is the same above and below it. */
static bool suits_hemisphere(const PictureRun *run) {
    const NumberList theta = run->theta;
    return theta.values[0] == 0 && even_step(theta) > 0 && theta.values[theta.count - 1] >= 90 &&
           goes_all_round(run->phi);
}

static void write_map(FILE *script, const PictureRun *run, bool is_flat) {
    const double theta_step = even_step(run->theta);
    const double phi_step = even_step(run->phi);
    const bool is_even = theta_step != 0 && phi_step != 0;
    script_count(script, "is_even", is_even, "evenly spaced angles");
    script_number(script, "theta_start", run->theta.values[0], NULL);
    script_number(script, "theta_step", theta_step, NULL);
    script_number(script, "phi_start", run->phi.values[0], NULL);
    script_number(script, "phi_step", phi_step, NULL);
    script_count(script, "phi_count", run->phi.count, NULL);
    fputs(is_flat && suits_hemisphere(run) ? GNUPLOT_far_hemisphere : GNUPLOT_far_map, script);
}

void write_far_field_part(FILE *script, const PictureRun *run, bool is_flat) {
    const size_t azimuths = run->ambient == 3 ? run->phi.count : 1;
    const Angle theta = {"θ", run->theta, THETA_COLUMN, azimuths};
    const Angle phi = {"φ", run->phi, PHI_COLUMN, 1};
    script_heading(script, "Far field");
    script_count(script, "directions", run->theta.count * azimuths, NULL);
    script_count(script, "abs_column", (size_t)run->ambient + 4, NULL);
    if (run->theta.count * azimuths == 1) {
        write_one_direction(script, run);
    } else if (run->ambient == 2) {
        write_cuts(script, &theta, NULL);
    } else if (azimuths <= MOST_CURVES && azimuths <= run->theta.count) {
        write_cuts(script, &theta, &phi);
    } else if (run->theta.count <= MOST_CURVES) {
        write_cuts(script, &phi, &theta);
    } else {
        write_map(script, run, is_flat);
    }
}
