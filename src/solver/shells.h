/* A small piece as a uniform shell: a circle in the plane, and a sphere in space. */
#ifndef HBEM_SOLVER_SHELLS_H
#define HBEM_SOLVER_SHELLS_H

/* The distance at which two points have the static energy of two different pieces, whose shells
 * have these radii, and this distance between their centres. With the radii themselves for the
 * pieces' own energies, the matrix is definite however the shells overlap. */
double shells_distance(int ambient, double first, double second, double distance);

#endif
