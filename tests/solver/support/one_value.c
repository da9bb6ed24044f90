#include "solver/support/one_value.h"

#include <string.h>

#include "api/handles.h"

static void take_message(const hbem_context *context, Reply *reply) {
    memcpy(reply->message, context->message, sizeof reply->message);
    ck_assert_msg(reply->status == HBEM_OK || reply->status == HBEM_TOLERANCE_NOT_REACHED, "%s",
                  reply->message);
}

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
    take_message(run.context, &reply);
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

Reply capacity_reply(const char *source, Case problem) {
    hbem_screen *screen = make_screen(source, NULL);
    hbem_context *context = NULL;
    ck_assert_int_eq(hbem_context_create(&context), HBEM_OK);
    hbem_options *options = case_options(context, &problem);
    Reply reply = {0};
    double capacity = 0;
    reply.status = hbem_capacity(context, screen, options, &capacity, &reply.estimate, NULL, NULL);
    reply.value = capacity;
    take_message(context, &reply);
    hbem_options_free(options);
    hbem_context_free(context);
    hbem_screen_free(screen);
    return reply;
}
