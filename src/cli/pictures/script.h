/* Writing gnuplot scripts. A script is the fixed parts in gnuplot/, each after the variables that
 * fit it to the data, so text reaches gnuplot only as the value of a variable. */
#ifndef HBEM_CLI_PICTURES_SCRIPT_H
#define HBEM_CLI_PICTURES_SCRIPT_H

#include <stddef.h>
#include <stdio.h>

/* The files gnuplot/NAME.gp. */
extern const char GNUPLOT_style[], GNUPLOT_run[], GNUPLOT_far_polar[], GNUPLOT_far_line[],
    GNUPLOT_far_hemisphere[], GNUPLOT_far_map[], GNUPLOT_backscatter_map[], GNUPLOT_near_plane[],
    GNUPLOT_near_line[], GNUPLOT_sweep[], GNUPLOT_density[], GNUPLOT_mesh[], GNUPLOT_screen_line[],
    GNUPLOT_screen_plane[], GNUPLOT_screen_space[];

void script_heading(FILE *script, const char *heading);

/* Each writes NAME = VALUE, and the comment unless it is NULL. */
void script_count(FILE *script, const char *name, size_t value, const char *comment);
void script_number(FILE *script, const char *name, double value, const char *comment);
/* For our own text, which may hold gnuplot's markup but no quotes. */
void script_markup(FILE *script, const char *name, const char *markup);
/* For anybody's text: it is drawn as it stands, but cut short if it would not fit a title. */
void script_text(FILE *script, const char *name, const char *text);

/* One coordinate of a picture, which runs from low to high. */
typedef struct {
    int coordinate; /* 0 for x */
    double low, high;
} Axis;

/* Defines ROLE_axis, _label, _origin, _low and _high. A short range far from zero is measured from
 * an origin nearby, so that its tic labels differ. */
void script_axis(FILE *script, const char *role, Axis axis);

#endif
