#include "solver/support/one_value.h"

#include <string.h>

#include "api/handles.h"

static Reply field_at(const char *source, Case problem, bool is_near, const double *target) {
    hbem_screen *screen = make_screen(source, NULL);
    Run run;
    run_start(screen, &problem, &run);
    Reply reply = {0};
    hbem_complex *value = (hbem_complex *)&reply.value;
    reply.status =
        is_near
            ? hbem_near_field(run.context, run.solution, 1, target, value, NULL, &reply.estimate)
            : hbem_far_field(run.context, run.solution, 1, target, value, &reply.estimate);
    memcpy(reply.message, run.context->message, sizeof reply.message);
    ck_assert_msg(reply.status == HBEM_OK || reply.status == HBEM_TOLERANCE_NOT_REACHED, "%s",
                  reply.message);
    reply.shared = error_shared(&run.solver->systems[run.solver->count - 1]->error);
    run_end(&run);
    hbem_screen_free(screen);
    return reply;
}

Reply far_field_towards(const char *source, Case problem, const double *direction) {
    return field_at(source, problem, false, direction);
}

Reply near_field_at(const char *source, Case problem, const double *point) {
    return field_at(source, problem, true, point);
}
