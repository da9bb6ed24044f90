/* What the pictures need to know of a run. */
#ifndef HBEM_CLI_PICTURES_PICTURE_RUN_H
#define HBEM_CLI_PICTURES_PICTURE_RUN_H

#include "io/table/list.h"

#include <stdbool.h>

typedef struct {
    bool is_source;
    double vector[3]; /* the source's position, or the direction of travel */
} PictureWave;

typedef struct {
    const char *folder;
    const hbem_screen *screen;
    int ambient;
    bool is_aperture, is_medium;
    const char *index; /* for titles: the option's if every part has it, or empty */
    NumberList wavenumbers;
    NumberList frequencies; /* empty unless they gave the wavenumbers */
    size_t wave_count;
    const PictureWave *waves;
    NumberList theta, phi; /* the far field's, in degrees; phi is unused for D = 2 */
    bool is_backscatter;  /* then the angles are those that the waves travel at, if all have them */
    const Grid *grid;     /* NULL unless the near field is on a grid */
    size_t point_count;   /* of the near field, on a grid or not; 0 for none */
    const double *points; /* unused with a grid */
} PictureRun;

#endif
