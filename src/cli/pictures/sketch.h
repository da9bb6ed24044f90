/* A screen as it is drawn: small pieces, each a dot. */
#ifndef HBEM_CLI_PICTURES_SKETCH_H
#define HBEM_CLI_PICTURES_SKETCH_H

#include "cli/pictures/script.h"
#include "core/memory.h"

/* More take longer to draw and look no better. */
enum { MOST_DOTS = 40000 };

typedef struct {
    double centre[3]; /* the first three coordinates, padded with zeros */
    double diameter, weight;
    double value[2];
} Dot;

/* A zeroed Sketch may be freed. */
typedef struct {
    Pool pool;
    hbem_options *mesh; /* of sketch_screen */
    size_t count;
    Dot *dots;
    Axis box[3];   /* holds every dot */
    int dimension; /* 1, 2 or 3: the later coordinates are the same all over the screen */
} Sketch;

/* Pieces of a few pixels, or larger ones if there would be more than `most`. */
Status sketch_screen(Context *context, const hbem_screen *screen, double most, Sketch *sketch);
/* The elements of the mesh that the options name. */
Status sketch_mesh(Context *context, const hbem_screen *screen, const hbem_options *mesh,
                   Sketch *sketch);
void sketch_free(Sketch *sketch);

/* Orders the dots from back to front, as screen_space.gp sees them. */
void sketch_sort_by_depth(Sketch *sketch);

/* Writes x,y,z,diameter and then the values, as a line of CSV. */
void write_dot(FILE *stream, const Dot *dot, size_t value_count);

/* Writes the part of a script that draws the dots, after one that says how to colour them. */
void write_screen_part(FILE *script, const Sketch *sketch, const char *colouring);

#endif
