/* Orthogonal matrices from what people type: angles in degrees, and entries of a few digits. All
 * are n by n and stored by rows. */
#ifndef HBEM_IO_SCREEN_ORTHOGONAL_H
#define HBEM_IO_SCREEN_ORTHOGONAL_H

#include <stdbool.h>

/* y -> -y if asked, then an anticlockwise turn of the x-y plane. For n = 1 the reflection is
 * x -> -x, and the angle must be a multiple of 180 degrees. */
void rotation_matrix(int n, double degrees, bool reflects, double *matrix);

/* The largest entry of A'A - I in modulus; NaN if an entry of A is. */
double orthogonality_defect(int n, const double *matrix);

/* The orthogonal factor of the polar decomposition, which is the nearest in the Frobenius norm.
 * False if the matrix is singular, or nearly so. */
bool nearest_orthogonal(int n, const double *matrix, double *nearest);

/* The largest entry of A - scale B in modulus. */
double matrix_distance(int n, const double *a, double scale, const double *b);

/* Replaces a matrix by the nearest orthogonal one, if no entry moves further than the tolerance,
 * and says how far one did. A matrix that is orthogonal to rounding stays as it is. */
bool make_orthogonal(int n, double tolerance, double *matrix, double *change);

#endif
