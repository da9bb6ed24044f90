/* Files of points, as spreadsheets, MATLAB and pandas save them. */
#ifndef HBEM_IO_TABLE_POINTS_H
#define HBEM_IO_TABLE_POINTS_H

#include "core/context.h"

enum { MAX_POINTS = 10000000 };

typedef struct {
    size_t count;        /* at least 1 */
    double *coordinates; /* point after point; release with free() */
} PointList;

/* Points with `ambient` coordinates, 2 or 3, from a file, or from standard input for "-". Messages
 * name the file and line. What is skipped or assumed is said in a note. */
Status read_points(Context *context, const char *path, int ambient, PointList *points);

/* The same for the bytes of a file of this name. */
Status parse_points(Context *context, const char *name, const char *bytes, size_t size, int ambient,
                    PointList *points);

#endif
