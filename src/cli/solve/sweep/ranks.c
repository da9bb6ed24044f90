#include "cli/solve/sweep/ranks.h"

Status ranks_join(Context *context, const Run *run, bool *leads) {
    (void)context;
    (void)run;
    *leads = true;
    return HBEM_OK;
}

Status ranks_solve(Context *context, const Run *run, const TaskList *list) {
    return sweep_solve(context, run, list, NULL);
}
