#include "screens.h"

#include <complex.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/random.h"
#include "trial.h"

double draw_between(uint64_t *state, double least, double most) {
    return least + (most - least) * (1 + random_signed(state)) / 2;
}

int draw_index(uint64_t *state, int count) {
    return (int)(random_bits(state) % (uint64_t)count);
}

__attribute__((format(printf, 2, 3))) static void append(char *text, const char *format, ...) {
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text + used, SCREEN_TEXT_CAPACITY - used, format, arguments);
    va_end(arguments);
}

/* z -> factor z + shift, or the same of z's conjugate. */
typedef struct {
    double complex factor, shift;
    bool reflects;
} PlaneMap;

static void append_maps(char *text, size_t count, const PlaneMap *maps) {
    append(text, "{maps: [");
    for (size_t m = 0; m < count; m++) {
        append(text, "%s{ratio: %.17g, rotation_deg: %.17g, reflect: %s, shift: [%.17g, %.17g]}",
               m > 0 ? ", " : "", cabs(maps[m].factor), carg(maps[m].factor) * 180 / M_PI,
               maps[m].reflects ? "true" : "false", creal(maps[m].shift), cimag(maps[m].shift));
    }
    append(text, "]}");
}

void draw_cantor_set(uint64_t *state, char *text) {
    const double first = draw_between(state, 0.1, 0.6);
    const double second = draw_between(state, 0.1, 0.95 - first);
    append(text, "{maps: [{ratio: %.4f, shift: [0]}, {ratio: %.4f, shift: [1], reflect: true}]}",
           first, second);
}

/* A row of equal pieces, which touch or not. */
void draw_long_row(uint64_t *state, char *text) {
    const int count = 5 + draw_index(state, 60);
    append(text, "{parameters: {m: %d, r: %s / m}, maps: [", count,
           draw_index(state, 3) > 0 ? "1" : "0.9");
    for (int m = 0; m < count; m++) {
        append(text, "%s{ratio: r, shift: [%d / m]}", m > 0 ? ", " : "", m);
    }
    append(text, "]}");
}

/* Each map takes the unit disc into itself, with room between the images. */
void draw_dust(uint64_t *state, char *text) {
    const double ratios[2] = {draw_between(state, 0.27, 0.36), draw_between(state, 0.27, 0.36)};
    PlaneMap maps[4];
    for (size_t m = 0; m < 4; m++) {
        maps[m].factor = ratios[m % 2] * cexp(I * draw_between(state, -M_PI, M_PI));
        maps[m].shift = (1 - ratios[m % 2]) * cexp(I * M_PI_2 * (double)m);
        maps[m].reflects = draw_index(state, 2);
    }
    append_maps(text, 4, maps);
}

void draw_koch_curve(uint64_t *state, char *text) {
    const double complex turn = cexp(I * draw_between(state, 0.3, 1.25));
    const double ratio = 1 / (2 + 2 * creal(turn));
    const PlaneMap maps[] = {{ratio, 0, false},
                             {ratio * turn, ratio, false},
                             {ratio * conj(turn), ratio * (1 + turn), false},
                             {ratio, 1 - ratio, false}};
    append_maps(text, 4, maps);
}

/* A triangle's three corner pieces, and with `count` 4 the middle one too. */
static void append_triangle(uint64_t *state, size_t count, char *text) {
    const double along = draw_between(state, 0.1, 0.9);
    const double complex apex = along + I * draw_between(state, 0.6, 1);
    const PlaneMap maps[] = {
        {0.5, 0, false}, {0.5, 0.5, false}, {0.5, apex / 2, false}, {-0.5, (1 + apex) / 2, false}};
    append_maps(text, count, maps);
}

void draw_gasket(uint64_t *state, char *text) {
    append_triangle(state, 3, text);
}

/* Five to eight of a square's nine cells. */
void draw_carpet(uint64_t *state, char *text) {
    PlaneMap maps[9];
    size_t count = 0;
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            maps[count++] = (PlaneMap){1.0 / 3, column / 3.0 + I * (row / 3.0), false};
        }
    }
    for (int holes = 1 + draw_index(state, 4); holes > 0; holes--) {
        const int hole = draw_index(state, (int)count);
        maps[hole] = maps[--count];
    }
    append_maps(text, count, maps);
}

/* A triangle, a parallelogram, or a square whose quarters turn and reflect. */
void draw_tiling(uint64_t *state, char *text) {
    const int kind = draw_index(state, 3);
    if (kind == 0) {
        append_triangle(state, 4, text);
        return;
    }
    const double lean = draw_between(state, -0.5, 0.5);
    const double complex side = kind == 1 ? lean + I * draw_between(state, 0.6, 1) : I;
    const double complex centres[] = {1 + side, 1 - side, side - 1, -1 - side};
    const double complex turns[] = {1, -1, I, -I};
    PlaneMap maps[4];
    for (size_t m = 0; m < 4; m++) {
        maps[m].factor = turns[draw_index(state, kind == 1 ? 2 : 4)] / 2;
        maps[m].shift = centres[m] / 4;
        maps[m].reflects = kind == 2 && draw_index(state, 2);
    }
    append_maps(text, 4, maps);
}

/* The snowflake, Heighway's dragon, Gosper's island or the twin dragon. */
void draw_fractal_tiling(uint64_t *state, char *text) {
    const int kind = draw_index(state, 4);
    if (kind < 2) {
        append(text, "%s", kind == 0 ? "koch-snowflake" : "heighway-dragon");
        return;
    }
    const size_t count = kind == 2 ? 7 : 2;
    const double complex base = kind == 2 ? 2.5 + I * sqrt(0.75) : 1 + I;
    PlaneMap maps[7];
    for (size_t m = 0; m < count; m++) {
        maps[m] = (PlaneMap){1 / base, m > 0 ? cexp(I * M_PI * (double)m / 3) : 0, false};
    }
    append_maps(text, count, maps);
}

void draw_touching_fractal(uint64_t *state, char *text) {
    const char *const names[] = {
        "heighway-dragon",     "terdragon",      "twindragon",       "fudgeflake",
        "gosper-island",       "koch-snowflake", "square-snowflake", "sierpinski-carpet",
        "sierpinski-triangle", "vicsek"};
    const char *name = names[draw_index(state, sizeof names / sizeof *names)];
    if (draw_index(state, 3) > 0) {
        append(text, "%s", name);
    } else { /* A second part has a rate of its own, and may shorten the sequence of meshes. */
        append(text, "{parts: [%s, {screen: %s, scale: %.3f, shift: [3, 0.5]}]}", name,
               draw_index(state, 2) ? "square" : "cantor-dust",
               pow(10, draw_between(state, -2, 0)));
    }
}

void draw_solid(uint64_t *state, char *text) {
    append(text, "%s", draw_index(state, 2) ? "cube" : "sierpinski-tetrahedron");
}

void draw_wedge(uint64_t *state, char *text) {
    const double scale = draw_between(state, 0.4, 1);
    append(text, "{parts: [interval, {screen: interval, scale: %.3f, rotation_deg: %.1f}]}", scale,
           draw_between(state, 8, 170));
}

void draw_channels(uint64_t *state, char *text) {
    const double gap = pow(10, draw_between(state, -1.3, -0.5));
    const bool is_fan = draw_index(state, 2);
    append(text, "{parts: [interval");
    for (int i = 1 + draw_index(state, 4); i > 0; i--) {
        append(text, ", {screen: interval, rotation_deg: %.2f, shift: [0, %.3f]}",
               is_fan ? i * gap * 180 / M_PI : 0, is_fan ? 0 : i * gap);
    }
    append(text, "]}");
}

/* Copies of one set, all but in one place. */
void draw_stack(uint64_t *state, char *text) {
    const char *const parts[] = {"interval", "cantor-set", "cantor-set, set: {rho: 0.15}"};
    const char *part = parts[draw_index(state, sizeof parts / sizeof *parts)];
    const double lean = draw_index(state, 2) ? 0 : draw_between(state, 0, 2);
    const double gap = pow(10, draw_between(state, -9, -3));
    append(text, "{parts: [{screen: %s}", part);
    for (int i = 1 + draw_index(state, 7); i > 0; i--) {
        append(text, ", {screen: %s, shift: [%.3e, %.3e]}", part, i * gap * lean, i * gap);
    }
    append(text, "]}");
}

void draw_close_parts(uint64_t *state, char *text) {
    const double ratio = pow(10, draw_between(state, -1.5, -0.7));
    const double gap = pow(10, draw_between(state, -6, -2));
    const double scales[] = {1, ratio, draw_between(state, 0.4, 0.9), gap / 3};
    const double scale = scales[draw_index(state, sizeof scales / sizeof *scales)];
    append(text,
           "{parts: [{screen: cantor-set, set: {rho: %.4g}},"
           " {screen: cantor-set, set: {rho: %.4g}, scale: %.4g, shift: [%.3e, %.3e]}]}",
           ratio, ratio, scale, gap * draw_between(state, -2, 1), gap);
}

void draw_lap(uint64_t *state, char *text) {
    const char *const parts[] = {"interval", "square", "sierpinski-triangle"};
    const int part = draw_index(state, sizeof parts / sizeof *parts);
    /* Segments in contact overlap, and a broad set has few types only if the two are in step. */
    const double gap = part > 0 && draw_index(state, 2) ? 0 : pow(10, draw_between(state, -13, -4));
    const double shift = part > 0 ? draw_index(state, 3) / 4.0 : draw_between(state, 0.05, 0.95);
    append(text, "{parts: [%s, {screen: interval, shift: [%.4f, %.3e]}]}", parts[part], shift,
           -gap);
}

void draw_clusters(uint64_t *state, char *text) {
    enum { MOST_CLUSTERS = 32 };
    const bool is_row = draw_index(state, 2);
    const size_t count = is_row ? 2 + (size_t)draw_index(state, MOST_CLUSTERS - 1) : 4;
    const double ratio = pow(10, draw_between(state, -3, -0.5)) / (double)count;
    PlaneMap maps[MOST_CLUSTERS];
    for (size_t m = 0; m < count; m++) {
        maps[m] = (PlaneMap){ratio, is_row ? (double)m : cexp(I * M_PI_2 * (double)m), false};
    }
    append(text, "{parts: [{screen: ");
    append_maps(text, count, maps);
    append(text, "}]}");
}

/* A ring of specks round a large piece or a crowd of specks, or a spiral of them. */
void draw_shielded_pieces(uint64_t *state, char *text) {
    enum { MOST_SPECKS = 14 };
    PlaneMap maps[2 * MOST_SPECKS];
    const double speck = pow(10, draw_between(state, -2.5, -1.1));
    const int kind = draw_index(state, 3);
    if (kind == 0) {
        const double ratio = draw_between(state, 0.8, 0.95);
        maps[0] = (PlaneMap){ratio * cexp(I * draw_between(state, 0.5, 1.2)), 0, false};
        maps[1] = (PlaneMap){-speck * (1 - ratio) * 3, 1, false};
        append_maps(text, 2, maps);
        return;
    }
    const size_t outer = 3 + (size_t)draw_index(state, MOST_SPECKS - 2);
    const size_t inner = kind == 1 ? 1 : MOST_SPECKS;
    for (size_t m = 0; m < outer; m++) {
        maps[m] = (PlaneMap){speck / (kind == 1 ? 1 : 5),
                             cexp(2 * M_PI * I * (double)m / (double)outer), false};
    }
    for (size_t m = 0; m < inner; m++) {
        maps[outer + m] = kind == 1 ? (PlaneMap){draw_between(state, 0.15, 0.75), 0, false}
                                    : (PlaneMap){speck / 5, speck * ((double)m - 6) / 2, false};
    }
    append_maps(text, outer + inner, maps);
}

/* A square: one large piece in a frame of small ones. */
void draw_framed_square(uint64_t *state, char *text) {
    const int count = 4 + draw_index(state, 3);
    append(text, "{parameters: {r: 1/%d}, maps: [{ratio: %d * r, shift: [r, r]}", count, count - 2);
    for (int cell = 0; cell < count * count; cell++) {
        const int row = cell / count;
        const int column = cell % count;
        if (row == 0 || column == 0 || row == count - 1 || column == count - 1) {
            append(text, ", {ratio: r, shift: [%d * r, %d * r]}", column, row);
        }
    }
    append(text, "]}");
}

/* Side by side: in contact, or across a narrow gap. */
void draw_two_squares(uint64_t *state, char *text) {
    const double gap = draw_index(state, 2) ? 0 : pow(10, draw_between(state, -2, -0.5));
    const double scale = draw_index(state, 2) ? 1 : 0.5;
    append(text, "{parts: [square, {screen: square, scale: %g, shift: [%.3f, %g]}]}", scale,
           1 + gap, draw_index(state, 4) / 4.0);
}

/* A rectangle or a right triangle, 2 to 12 times as long as it is wide. */
void draw_thin_tiling(uint64_t *state, char *text) {
    const bool is_triangle = draw_index(state, 3) == 0;
    const double complex side = I * pow(is_triangle ? 5 : 12, -draw_between(state, 0.3, 1));
    const PlaneMap maps[] = {{0.5, 0, false},
                             {0.5, 0.5, false},
                             {0.5, side / 2, false},
                             {is_triangle ? -0.5 : 0.5, (1 + side) / 2, false}};
    append_maps(text, 4, maps);
}

/* The sphinx, the L or the half hexagon. Their pieces meet the outline with ever other sides. */
void draw_rep_tile(uint64_t *state, char *text) {
    const double complex sixth = cexp(I * M_PI / 3);
    const PlaneMap tiles[][4] = {
        {{0.5, 0.5 + sixth, true},
         {-sixth / 2, 2 * sixth, false},
         {-0.5, 3, true},
         {-0.5, 1.5, true}},
        {{0.5, 0, false}, {0.5, (1 + I) / 4, false}, {I / 2, 1, false}, {-I / 2, I, false}},
        {{0.5, 0.5, false},
         {-sixth / 2, sixth, false},
         {-conj(sixth) / 2, 2, false},
         {-0.5, 1 + sixth, false}}};
    append_maps(text, 4, tiles[draw_index(state, 3)]);
}

/* A slit of width w lowers the unit box's k = pi sqrt(2) by about 0.85 w^2. */
void draw_slit_box(uint64_t *state, char *text) {
    const double slit = draw_between(state, 0.05, 0.25);
    const double side = M_PI * M_SQRT2 - draw_between(state, 0.7, 1) * slit * slit;
    append(text,
           "{parameters: {s: %.8f, t: %.8f}, parts: [{screen: interval, scale: s},"
           " {screen: interval, scale: s, rotation_deg: 90},"
           " {screen: interval, scale: s, rotation_deg: 90, shift: [s, 0]},"
           " {screen: interval, scale: t, shift: [0, s]},"
           " {screen: interval, scale: t, shift: [s - t, s]}",
           side, side * (1 - slit) / 2);
    /* Two walls all but in one place have modes that are smaller still, and do not radiate. */
    append(text, "%s]}",
           draw_index(state, 2) ? ""
                                : ", {screen: interval, scale: s, shift: [2 * s, 0]},"
                                  " {screen: interval, scale: s, shift: [2 * s, 1e-9]}");
}

static void append_medium(uint64_t *state, void (*draw_screen)(uint64_t *state, char *text),
                          double complex index, char *text) {
    append(text, "{parts: [{index: %.12g+%.3gi, screen: ", creal(index), cimag(index));
    draw_screen(state, text);
    append(text, "}]}");
}

static void draw_trap(uint64_t *state, char *text) {
    if (draw_index(state, 3) > 0) {
        draw_tiling(state, text);
    } else {
        append(text, "koch-snowflake");
    }
}

/* Denser or thinner than its surroundings. */
static double draw_real_index(uint64_t *state) {
    return exp2(draw_between(state, -1, 1));
}

static double complex draw_lossy_index(uint64_t *state) {
    const double real = draw_real_index(state);
    return real + I * pow(10, draw_between(state, -3, 0.7));
}

static double complex draw_any_index(uint64_t *state) {
    return draw_index(state, 2) ? draw_real_index(state) : draw_lossy_index(state);
}

void draw_clear_medium(uint64_t *state, char *text) {
    append_medium(state, draw_tiling, draw_real_index(state), text);
}

void draw_absorbing_medium(uint64_t *state, char *text) {
    append_medium(state, draw_tiling, draw_lossy_index(state), text);
}

/* Up to 200 skin depths across. */
void draw_metal(uint64_t *state, char *text) {
    const double real = pow(10, draw_between(state, -2, 0.5));
    append_medium(state, draw_tiling, real + I * draw_between(state, 4, 12), text);
}

void draw_faint_medium(uint64_t *state, char *text) {
    append_medium(state, draw_tiling, 1 + pow(10, draw_between(state, -9, -2)), text);
}

/* It traps waves by total reflection. */
void draw_resonant_medium(uint64_t *state, char *text) {
    const double index = draw_index(state, 3) > 0 ? 3 : draw_between(state, 3, 6);
    append_medium(state, draw_trap, index, text);
}

void draw_fractal_medium(uint64_t *state, char *text) {
    append_medium(state, draw_fractal_tiling, draw_any_index(state), text);
}

void draw_framed_medium(uint64_t *state, char *text) {
    append_medium(state, draw_framed_square, draw_any_index(state), text);
}

void draw_penetrable_cube(uint64_t *state, char *text) {
    const double complex index = draw_any_index(state);
    append(text, "{parts: [{index: %.4f+%.3gi, screen: cube}]}", creal(index), cimag(index));
}

/* A penetrable square, and a part with these further keys in contact or across a narrow gap. */
static void append_pair(uint64_t *state, const char *second, char *text) {
    const double complex index = draw_any_index(state);
    const double gap = draw_index(state, 2) ? 0 : pow(10, draw_between(state, -2, -0.5));
    append(text, "{parts: [{screen: square, index: %.4f+%.3gi}, {%s, shift: [%.3f, %g]}]}",
           creal(index), cimag(index), second, 1 + gap, draw_index(state, 4) / 4.0);
}

void draw_two_media(uint64_t *state, char *text) {
    append_pair(state,
                draw_index(state, 2) ? "screen: square, index: 1.5"
                                     : "screen: square, scale: 0.5, index: 3",
                text);
}

void draw_medium_and_obstacle(uint64_t *state, char *text) {
    append_pair(state, draw_index(state, 2) ? "screen: square" : "screen: interval", text);
}

/* Two squares, whose contrasts N^2 - 1 times their areas add up to zero. */
void draw_cancelling_media(uint64_t *state, char *text) {
    const double contrast = pow(10, draw_between(state, -4, -1));
    const double scale = draw_index(state, 2) ? 1 : 0.5;
    append(text,
           "{parts: [{screen: square, index: %.17g},"
           " {screen: square, scale: %g, shift: [1, 0], index: %.17g}]}",
           sqrt(1 + contrast), scale, sqrt(1 - contrast / (scale * scale)));
}
