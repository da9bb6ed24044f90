#ifndef HBEM_SOLVER_DENSE_RIGHT_SIDE_H
#define HBEM_SOLVER_DENSE_RIGHT_SIDE_H

#include "solver/elements.h"

/* The test functions of all elements. */
typedef struct {
    Elements *elements;
    Emitters emitters;  /* for plane waves */
    const Cloud *nodes; /* for other fields, by piece; NULL until one comes */
} Tests;

/* sides[element, wave] = the test function's mean of the wave. */
Status right_sides(Context *context, Tests *tests, const Waves *waves, const Matrix *sides);

#endif
