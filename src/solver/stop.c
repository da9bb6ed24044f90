#include "solver/stop.h"

#include <string.h>

StopReason stop_reason(Status status) {
    if (status == HBEM_OUT_OF_MEMORY) {
        return STOP_MEMORY;
    }
    return status > STOP_STATUS(STOP_NONE) ? (StopReason)(status - STOP_STATUS(STOP_NONE))
                                           : STOP_NONE;
}

Status stop_catch(const Context *context, Status status, Stop *stop) {
    stop->reason = stop_reason(status);
    if (stop->reason == STOP_NONE) {
        return status;
    }
    memcpy(stop->explanation, context->message, sizeof stop->explanation);
    return HBEM_OK;
}
