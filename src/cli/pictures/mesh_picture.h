#ifndef HBEM_CLI_PICTURES_MESH_PICTURE_H
#define HBEM_CLI_PICTURES_MESH_PICTURE_H

#include "core/context.h"

/* Draws the elements of the mesh that the options name. The path's ending chooses the format. */
Status draw_mesh(Context *context, const hbem_screen *screen, const hbem_options *options,
                 const char *path);

#endif
