/* The pictures of a finished run, and the gnuplot script that redraws them.
 *
 * The script reads these files of the run's folder. Each has a header line and no blank lines, and
 * its rows are ordered by wavenumber as given, then by wave.
 *   far_field.csv, near_field.csv
 *   cross_sections.csv    k,wave,scattering,extinction (empty for a point source)
 *   density.csv           written by save_density */
#ifndef HBEM_CLI_PICTURES_PICTURES_H
#define HBEM_CLI_PICTURES_PICTURES_H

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
    NumberList wavenumbers;
    size_t wave_count;
    const PictureWave *waves;
    NumberList theta, phi; /* the far field's, in degrees; phi is unused for D = 2 */
    const Grid *grid;      /* NULL unless the near field is on a grid */
    size_t point_count;    /* of the near field, on a grid or not; 0 for none */
    const double *points;  /* unused with a grid */
} PictureRun;

/* Every file that the two functions below may write in the folder. Ends with NULL. */
extern const char *const PICTURE_FILES[];

/* Writes density.csv for the first wave. Call it for the last wavenumber, after its fields are
 * evaluated and before they count as finished.
 * Any thread may call it with its own context. */
Status save_density(Context *context, const PictureRun *run, hbem_solution *solution);

/* Writes plot.gp and the pictures. Those already there are kept, since the user may have edited and
 * redrawn them; such a script is never run. A gnuplot that is missing or fails leaves a note. */
Status draw_pictures(Context *context, const PictureRun *run);

#endif
