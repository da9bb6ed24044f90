#ifndef HBEM_SOLVER_ROLE_H
#define HBEM_SOLVER_ROLE_H

/* Trial functions carry the charges. Test functions take the mean of a field for Galerkin's method,
 * and its value at one point for collocation. */
typedef enum { TRIAL, TEST } Role;

#endif
