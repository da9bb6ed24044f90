/* Where the surface of a solid set meets a plane, so that a picture can show the field inside. */
#ifndef HBEM_CLI_PICTURES_OUTLINE_H
#define HBEM_CLI_PICTURES_OUTLINE_H

#include "core/context.h"

/* The picture's two coordinates, and the third, which is `level` all over it. 0 is x. */
typedef struct {
    int across, up, normal;
    double level;
} PicturePlane;

/* A table of short segments, each as its start and its step. */
Status save_outline(Context *context, const hbem_screen *screen, PicturePlane plane,
                    const char *path);

#endif
