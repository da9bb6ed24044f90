/* OpenMP and OpenBLAS read their settings as they are loaded, before main, and offer no way to
 * change some of them later. So the program executes itself once more, before they start, with
 * those settings in its environment. */
#ifndef HBEM_CLI_PROGRAM_RESTART_H
#define HBEM_CLI_PROGRAM_RESTART_H

/* Gives the user's OMP_NUM_THREADS back, if the restart hid it. Call it first in main. */
void finish_restart(void);

#endif
