/* Seeded screens, as YAML on one line. Each function appends to a text of SCREEN_TEXT_CAPACITY. */
#ifndef HBEM_BENCHMARKS_ESTIMATES_SCREENS_H
#define HBEM_BENCHMARKS_ESTIMATES_SCREENS_H

#include <stdint.h>

double draw_between(uint64_t *state, double least, double most);
/* From 0 to count - 1. */
int draw_index(uint64_t *state, int count);

void draw_cantor_set(uint64_t *state, char *text);
void draw_dust(uint64_t *state, char *text);
void draw_koch_curve(uint64_t *state, char *text);
void draw_gasket(uint64_t *state, char *text);
void draw_carpet(uint64_t *state, char *text);
void draw_tiling(uint64_t *state, char *text);
void draw_fractal_tiling(uint64_t *state, char *text);
void draw_touching_fractal(uint64_t *state, char *text);
void draw_solid(uint64_t *state, char *text);
void draw_wedge(uint64_t *state, char *text);
/* Two to five segments that run side by side, and may meet at one end. */
void draw_channels(uint64_t *state, char *text);
void draw_stack(uint64_t *state, char *text);
/* A sparse set, and at its tip a copy that is whole, one of its pieces, out of step, or a speck. */
void draw_close_parts(uint64_t *state, char *text);
/* A segment that runs along another, or along the edge of a set, in contact or all but so. */
void draw_lap(uint64_t *state, char *text);
/* A union of one part, whose tiny pieces lie in a row or at the corners of a square. */
void draw_clusters(uint64_t *state, char *text);
/* The maps' ratios are far apart, or their pieces' shares of the charge. */
void draw_shielded_pieces(uint64_t *state, char *text);
void draw_framed_square(uint64_t *state, char *text);
void draw_two_squares(uint64_t *state, char *text);
void draw_thin_tiling(uint64_t *state, char *text);
void draw_long_row(uint64_t *state, char *text);
void draw_rep_tile(uint64_t *state, char *text);
/* Its lowest resonance lies near k = 1. */
void draw_slit_box(uint64_t *state, char *text);

/* Media. A union's first part is penetrable. */
void draw_clear_medium(uint64_t *state, char *text);
void draw_absorbing_medium(uint64_t *state, char *text);
void draw_metal(uint64_t *state, char *text);
void draw_faint_medium(uint64_t *state, char *text);
void draw_resonant_medium(uint64_t *state, char *text);
void draw_fractal_medium(uint64_t *state, char *text);
void draw_framed_medium(uint64_t *state, char *text);
void draw_penetrable_cube(uint64_t *state, char *text);
void draw_two_media(uint64_t *state, char *text);
void draw_medium_and_obstacle(uint64_t *state, char *text);
void draw_cancelling_media(uint64_t *state, char *text);

#endif
