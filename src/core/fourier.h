/* Discrete Fourier transforms on grids of up to three axes, in double precision. */
#ifndef HBEM_CORE_FOURIER_H
#define HBEM_CORE_FOURIER_H

#include "core/matrix.h"

enum { GRID_AXES = 3 };

/* A zeroed FourierGrid is empty and may be freed. */
typedef struct {
    int n;
    size_t sizes[GRID_AXES]; /* 1 beyond n */
    Matrix values;           /* a column for each line along the first axis */
} FourierGrid;

/* Some indices of each axis. Beyond n, it is the first alone. */
typedef struct {
    size_t first[GRID_AXES], count[GRID_AXES];
} GridBox;

/* The least size that an axis may have from this one up: a multiple of 4 with no prime above 3. */
double fourier_size(double least);

/* Of a grid with so many nodes, while it is transformed. The operations are those of a large
 * factorisation that take as long. */
double fourier_bytes(int n, double node_count);
double fourier_operations(double node_count);

/* Zeroed. */
Status grid_create(Context *context, int n, const size_t *sizes, FourierGrid *grid);
void grid_free(FourierGrid *grid);
GridBox grid_whole(const FourierGrid *grid);

static inline double complex *grid_line(const FourierGrid *grid, size_t j, size_t l) {
    return complex_entry(&grid->values, 0, j + l * grid->sizes[1]);
}

/* Multiplies the values in a box by factors[0][i] factors[1][j] factors[2][l], counted from its
 * corner. */
void grid_scale(const FourierGrid *grid, const GridBox *box, double complex *const *factors);

/* FORWARD sums with e^(-2 pi i j m / size), and needs zeros outside the box. BACKWARD has the other
 * sign, and is right only within the box. Neither divides by the size. */
typedef enum { FORWARD, BACKWARD } Sense;
Status fourier_transform(Context *context, const FourierGrid *grid, Sense sense,
                         const GridBox *box);

#endif
