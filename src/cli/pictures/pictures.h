/* The pictures of a finished run, and the gnuplot script that redraws them.
 *
 * The script reads these files of the run's folder. Each has a header line and no blank lines, and
 * its rows are ordered by wavenumber as given, then by wave.
 *   far_field.csv, near_field.csv
 *   cross_sections.csv    k,wave,scattering,extinction (empty for a point source), and for a
 *                         medium or an aperture the absorption or transmission
 *   density.csv           written by save_density
 * It also reads medium_outline.csv, which draw_pictures writes for a medium's near field. */
#ifndef HBEM_CLI_PICTURES_PICTURES_H
#define HBEM_CLI_PICTURES_PICTURES_H

#include "cli/pictures/picture_run.h"

/* Every file that the two functions below may write in the folder. Ends with NULL. */
extern const char *const PICTURE_FILES[];

/* Writes density.csv from a solution of the first wave alone. Call it for the last wavenumber,
 * after its fields are evaluated and before they count as finished. Any thread may call it with its
 * own context. */
Status save_density(Context *context, const PictureRun *run, hbem_solution *solution);

/* Writes plot.gp and the pictures. Those already there are kept, since the user may have edited and
 * redrawn them; such a script is never run. A gnuplot that is missing or fails leaves a note. */
Status draw_pictures(Context *context, const PictureRun *run);

#endif
