/* Dense symmetric systems that rank 0 asks for, and all ranks hold and factor.
 *
 * A solve to a tolerance decides by its results and by the free memory, in which ranks may differ.
 * So only rank 0 runs it, and the others sleep between its requests. A request that fails on any
 * rank is a failed call on rank 0, which may go on, as it would after a refusal of its own. */
#ifndef HBEM_SOLVER_DENSE_SERVICE_MPI_H
#define HBEM_SOLVER_DENSE_SERVICE_MPI_H

#include "core/team_mpi.h"

/* Its context's dense backend takes bands, and must be called from the main thread. */
typedef Status (*Lead)(Context *context, const void *user);

/* Every rank calls this. Rank 0 runs `lead` and returns its status; the others serve until then.
 * Adds the number of systems that they factored to *factored. */
Status service_run(Context *context, Team *team, Lead lead, const void *user, size_t *factored);

#endif
