/* Lists of numbers in options. Every number may be an expression. Messages quote the text; the
 * caller puts the option in front. */
#ifndef HBEM_IO_TABLE_LIST_H
#define HBEM_IO_TABLE_LIST_H

#include "core/memory.h"
#include "io/table/points.h"

enum { MAX_LIST_LENGTH = 1000000 };

typedef struct {
    size_t count;
    double *values;
} NumberList;

/* A,B,C or START:STOP:STEP, or several of those joined by commas. It has at least one value. */
Status parse_list(Context *context, Pool *pool, const char *text, NumberList *list);

/* X,Y,... with exactly `count` components. */
Status parse_vector(Context *context, const char *text, size_t count, double *components);

typedef struct {
    int axis_count;
    NumberList axes[3];
    size_t point_count; /* at most MAX_POINTS */
} Grid;

/* One LIST for each of the `ambient` axes, joined by x. */
Status parse_grid(Context *context, Pool *pool, const char *text, int ambient, Grid *grid);

/* Fills point_count points. The last axis varies fastest. */
void grid_points(const Grid *grid, double *points);

#endif
