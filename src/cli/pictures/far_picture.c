#include "cli/pictures/fields.h"

/* With fewer angles than this, a polar plot has no shape. */
enum { FEWEST_POLAR_ANGLES = 12 };
/* With fewer wavenumbers than this, neither has a map over them. */
enum { FEWEST_MAPPED_WAVENUMBERS = 8 };
enum { THETA_COLUMN = 3, PHI_COLUMN = 4 };

/* One angle of the far field's rows. The backscatter's is that of the waves' origin, and runs on
 * where the table's wraps round. */
typedef struct {
    const char *symbol;
    NumberList given;
    double offset, sign; /* the angle is offset + sign given */
    size_t column;
    size_t stride; /* rows from one value to the next */
} Angle;

static double angle_at(const Angle *angle, size_t i) {
    return angle->offset + angle->sign * angle->given.values[i];
}

static double step_of(const Angle *angle) {
    return angle->sign * even_step(angle->given);
}

static double span_of(const Angle *angle) {
    return fabs(step_of(angle)) * (double)angle->given.count;
}

static bool goes_all_round(const Angle *angle) {
    return span_of(angle) > 0 && span_of(angle) >= 360 - UNSEEN_STEPS * fabs(step_of(angle));
}

static void write_samples(FILE *script, size_t count, size_t stride) {
    script_count(script, "samples", count, "in a curve");
    script_count(script, "stride", stride, "rows from one to the next");
}

static void write_angle_axis(FILE *script, const Angle *along) {
    write_samples(script, along->given.count, along->stride);
    fprintf(script, "x_label = \"%s\" . of_origin . \" (degrees)\"\n", along->symbol);
    script_number(script, "x_start", angle_at(along, 0), NULL);
    script_number(script, "x_step", step_of(along), "0 if uneven");
    if (step_of(along) != 0) {
        script_markup(script, "x_value", "(x_start + x_step * $0)");
    } else {
        fprintf(script, "x_value = \"%zu\"\n", along->column);
    }
}

static void write_wave_curves(FILE *script) {
    fputs("curves = waves_shown\n"
          "curve_row(c) = first_row(shown_wave(c), directions)\n"
          "curve_label(c) = wave_label(shown_wave(c))\n"
          "details = k_and_only_wave\n",
          script);
}

static void write_only_curve(FILE *script) {
    fputs("curves = 1\ncurve_row(c) = far_row\ncurve_label(c) = \"\"\n", script);
}

/* A curve for each of the few values of an angle. */
static void write_angle_curves(FILE *script, const Angle *angle) {
    script_count(script, "curves", angle->given.count, NULL);
    fprintf(script, "curve_row(c) = far_row + %zu * (c - 1)\n", angle->stride);
    fprintf(script, "curve_label(c) = \"%s = \" . word(\"", angle->symbol);
    for (size_t i = 0; i < angle->given.count; i++) {
        fprintf(script, " %g°", angle_at(angle, i));
    }
    fputs("\", c)\n", script);
}

static void add_to_details(FILE *script, const Angle *fixed) {
    if (fixed != NULL && fixed->given.count == 1) {
        fprintf(script, "details = details . \", %s = %g°\"\n", fixed->symbol, angle_at(fixed, 0));
    }
}

static bool suits_sweep_map(const PictureRun *run, const Angle *along) {
    return run->is_backscatter && along->given.count == run->wave_count && step_of(along) != 0 &&
           run->wavenumbers.count >= FEWEST_MAPPED_WAVENUMBERS &&
           even_step(given_wavenumbers(run)) != 0;
}

/* Against one angle. The other is NULL for D = 2. */
static void write_cuts(FILE *script, const PictureRun *run, const Angle *along,
                       const Angle *other) {
    write_angle_axis(script, along);
    if (suits_sweep_map(run, along)) {
        script_markup(script, "details", "");
        add_to_details(script, other);
        fputs(GNUPLOT_backscatter_map, script);
        return;
    }
    if (other != NULL && other->given.count > 1) {
        write_angle_curves(script, other);
    } else if (run->is_backscatter) {
        write_only_curve(script);
    } else {
        write_wave_curves(script);
    }
    add_to_details(script, other);
    if (along->given.count < FEWEST_POLAR_ANGLES || span_of(along) < 180) {
        fputs(GNUPLOT_far_line, script);
        return;
    }
    fprintf(script, "angle = \"%s\" . of_origin\n", along->symbol);
    script_count(script, "is_closed", goes_all_round(along), "join the ends");
    script_count(script, "zero_is_up", other != NULL && along->column == THETA_COLUMN, NULL);
    fputs(GNUPLOT_far_polar, script);
}

/* One row a wave: against the wavenumber, or else the wave. */
static void write_one_direction(FILE *script, const PictureRun *run) {
    if (run->wavenumbers.count > 1) {
        write_samples(script, run->wavenumbers.count, run->wave_count);
        fputs("x_value = \"k_column(abs_column)\"; x_label = k_axis_label\n"
              "curves = waves_shown\n"
              "curve_row(c) = shown_wave(c)\n"
              "curve_label(c) = wave_label(shown_wave(c))\n"
              "details = only_wave[3:]\n",
              script);
    } else {
        write_samples(script, run->wave_count, 1);
        fputs("x_value = \"2\"; x_label = \"wave\"\n"
              "far_row = 1; details = k_and_only_wave\n",
              script);
        write_only_curve(script);
    }
    if (!run->is_backscatter) {
        fprintf(script, "details = \"θ = %g°", run->theta.values[0]);
        if (run->ambient == 3) {
            fprintf(script, ", φ = %g°", run->phi.values[0]);
        }
        fputs("\" . (details eq \"\" ? \"\" : \", \") . details\n", script);
    }
    fputs(GNUPLOT_far_line, script);
}

/* A flat screen's far field is the same above and below it. */
static bool suits_hemisphere(const Angle *theta, const Angle *phi) {
    return angle_at(theta, 0) == 0 && step_of(theta) > 0 &&
           angle_at(theta, theta->given.count - 1) >= 90 && goes_all_round(phi);
}

static void write_map(FILE *script, const Angle *theta, const Angle *phi, bool is_flat) {
    const bool is_even = step_of(theta) != 0 && step_of(phi) != 0;
    script_count(script, "is_even", is_even, "evenly spaced angles");
    script_number(script, "theta_start", angle_at(theta, 0), NULL);
    script_number(script, "theta_step", step_of(theta), NULL);
    script_number(script, "phi_start", angle_at(phi, 0), NULL);
    script_number(script, "phi_step", step_of(phi), NULL);
    script_count(script, "phi_count", phi->given.count, NULL);
    script_markup(script, "angles",
                  is_even && phi->offset != 0 ? "(phi_start + phi_step * (int($0) % phi_count)):3"
                                              : "4:3");
    fputs(is_flat && suits_hemisphere(theta, phi) ? GNUPLOT_far_hemisphere : GNUPLOT_far_map,
          script);
}

/* The way round that starts nearer to 0. */
static double half_turn(NumberList angles) {
    return angles.count > 0 && fmin(angles.values[0], angles.values[angles.count - 1]) >= 0 &&
                   fmax(angles.values[0], angles.values[angles.count - 1]) > 180
               ? -180
               : 180;
}

void write_far_field_part(FILE *script, const PictureRun *run, bool is_flat) {
    const size_t azimuths = run->ambient == 3 ? run->phi.count : 1;
    const size_t directions = run->theta.count * azimuths;
    Angle theta = {"θ", run->theta, 0, 1, THETA_COLUMN, azimuths};
    Angle phi = {"φ", run->phi, 0, 1, PHI_COLUMN, 1};
    script_heading(script, run->is_backscatter ? "Backscatter" : "Far field");
    script_count(script, "directions", directions, NULL);
    script_count(script, "abs_column", (size_t)run->ambient + 4, NULL);
    if (run->is_backscatter) {
        theta.offset = run->ambient == 2 ? half_turn(run->theta) : 180;
        theta.sign = run->ambient == 2 ? 1 : -1;
        phi.offset = half_turn(run->phi);
        fputs("file = \"backscatter\"; subject = \"backscatter\"; of_origin = \" of arrival\"\n"
              "far_row = first_row(1, 1); details = k_label(k)\n",
              script);
    } else {
        fputs("file = \"far_field\"; subject = \"far field\"; of_origin = \"\"\n"
              "far_row = first_row(wave, directions); details = k_and_wave\n",
              script);
    }
    const bool is_sweep_of_few =
        run->is_backscatter && run->wavenumbers.count > 1 && directions <= MOST_CURVES;
    if (directions <= 1 || is_sweep_of_few) {
        write_one_direction(script, run);
    } else if (run->ambient == 2) {
        write_cuts(script, run, &theta, NULL);
    } else if (azimuths <= MOST_CURVES && azimuths <= run->theta.count) {
        write_cuts(script, run, &theta, &phi);
    } else if (run->theta.count <= MOST_CURVES) {
        write_cuts(script, run, &phi, &theta);
    } else {
        write_map(script, &theta, &phi, is_flat);
    }
}
