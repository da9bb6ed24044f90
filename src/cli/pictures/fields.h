/* The parts of a script that draw the fields. Each picks the kind of picture that suits the
 * directions or points at which the field is known. */
#ifndef HBEM_CLI_PICTURES_FIELDS_H
#define HBEM_CLI_PICTURES_FIELDS_H

#include "cli/pictures/outline.h"
#include "cli/pictures/picture_run.h"
#include "cli/pictures/script.h"

#include <math.h>

/* In one picture. */
enum { MOST_CURVES = 4 };

/* A flat screen lies in a plane of constant z. */
void write_far_field_part(FILE *script, const PictureRun *run, bool is_flat);
void write_near_field_part(FILE *script, const PictureRun *run);
/* False if the near field is drawn along a line. */
bool find_near_field_plane(const PictureRun *run, PicturePlane *plane);

/* As the user gave them, and as the pictures show them. */
static inline NumberList given_wavenumbers(const PictureRun *run) {
    return run->frequencies.count > 0 ? run->frequencies : run->wavenumbers;
}

/* Nobody sees a shift by this fraction of a step. */
static const double UNSEEN_STEPS = 0.01;

/* The step of a list of at least two evenly spaced values; 0 for any other. */
static inline double even_step(NumberList list) {
    if (list.count < 2) {
        return 0;
    }
    const double step = (list.values[list.count - 1] - list.values[0]) / (double)(list.count - 1);
    for (size_t i = 0; i < list.count; i++) {
        if (fabs(list.values[i] - list.values[0] - (double)i * step) > UNSEEN_STEPS * fabs(step)) {
            return 0;
        }
    }
    return step;
}

#endif
