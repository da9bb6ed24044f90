/* The dense solver: assemble the whole matrix, and factor it once. */
#ifndef HBEM_SOLVER_DENSE_DENSE_H
#define HBEM_SOLVER_DENSE_DENSE_H

#include "solver/dense/dense_backend.h"
#include "solver/system.h"
#include "solver/work.h"

/* The caller has checked that the system fits in memory. */
Status dense_create(Context *context, const Problem *problem, const Discretisation *discretisation,
                    const DenseBackend *backend, Work *work, System **system);

double dense_operations(const Problem *problem, const Discretisation *discretisation, double order);

#endif
