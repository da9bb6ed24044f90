/* The exact values that the numbers of well-known fractals are rounded from. */
#ifndef HBEM_IO_SCREEN_FAMILIAR_H
#define HBEM_IO_SCREEN_FAMILIAR_H

#include "geometry/similarity.h"

/* A typed number, and how far the value that it stands for may lie from it. */
typedef struct {
    double value, slack;
} Rounded;

/* Whether ratio times matrix lies within the slack of every entry. */
bool explains_entries(int n, const Rounded *entries, double ratio, const double *matrix);

/* Moves the map's ratio and matrix, which are the nearest to the entries, to familiar ones that
 * explain them: 1/3, 1/sqrt(2) or the golden section; a multiple of 15 or 18 degrees, or an angle
 * of the Gosper or pinwheel tilings. False if there are none. */
bool find_familiar_turn(const Rounded *entries, Similarity *map);

/* Moves only the matrix of a map of the plane, to a familiar one that explains the entries with the
 * map's own ratio. False if there is none. */
bool find_familiar_angle(const Rounded *entries, Similarity *map);

/* The simplest p/q, or p/q times the root of 3, 2 or 6, within the slack. False if none is. */
bool find_familiar_length(Rounded length, double *value);

#endif
