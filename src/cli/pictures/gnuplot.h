/* Running gnuplot, without a shell. It reads a script on its standard input and draws on its
 * standard output, so it never sees a path. Several drawings can be under way at once. */
#ifndef HBEM_CLI_PICTURES_GNUPLOT_H
#define HBEM_CLI_PICTURES_GNUPLOT_H

#include "core/context.h"

#include <stdio.h>
#include <sys/types.h>

/* A zeroed Drawing may be closed. */
typedef struct {
    FILE *script, *picture, *messages; /* in memory */
    pid_t process;                     /* 0 unless it is running */
} Drawing;

/* The format is "png", "pdf" or "svg". The caller goes on to write the script. */
Status drawing_open(Context *context, const char *format, Drawing *drawing);
/* gnuplot looks for data files in the folder. */
Status drawing_start(Context *context, const char *folder, Drawing *drawing);
/* Fails with gnuplot's last words if it drew nothing. */
Status drawing_wait(Context *context, Drawing *drawing);
Status drawing_save(Context *context, const Drawing *drawing, const char *path);
void drawing_close(Drawing *drawing);

#endif
