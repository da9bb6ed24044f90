/* A mesh small enough to draw or to store. */
#ifndef HBEM_CLI_PICTURES_COARSE_MESH_H
#define HBEM_CLI_PICTURES_COARSE_MESH_H

#include "core/context.h"

/* Sets the width h in `mesh` to give as many elements as it can, up to `most`, and counts them. A
 * screen with more pieces than that gets its first split. */
Status choose_coarse_mesh(Context *context, const hbem_screen *screen, double most,
                          hbem_options *mesh, double *count);

#endif
