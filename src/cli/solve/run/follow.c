#include "cli/solve/run/follow.h"

#include "cli/solve/store/folder.h"
#include "cli/solve/store/growth.h"

#include <stdlib.h>
#include <string.h>

static Status compare(Context *context, const Problem *problem, json_t *record,
                      Differences *differences) {
    Identity identity = {0};
    const Status status = identity_create(context, problem, &identity);
    *differences = differing_inputs(&identity, record);
    json_decref(identity.inputs);
    return status;
}

static Status follow_wavenumbers(Context *context, const char *folder, json_t *record,
                                 Problem *problem) {
    Differences differences;
    TRY(compare(context, problem, record, &differences));
    if (strcmp(differences.text, WAVENUMBERS_KEY) != 0) {
        return HBEM_OK;
    }
    Holdings holdings = {0};
    const Status status =
        holdings_read(context, folder, problem, recorded_count(record, WAVENUMBERS_KEY), &holdings);
    if (status == HBEM_OK) {
        holdings_match(&holdings, &problem->wavenumbers);
    }
    free(holdings.items);
    return status;
}

static Status follow_record(Context *context, const char *folder, json_t *record,
                            Problem *problem) {
    TRY(directions_keep(context, &problem->pool, problem->ambient, recorded_count(record, "theta"),
                        recorded_count(record, "phi"), &problem->directions));
    return follow_wavenumbers(context, folder, record, problem);
}

Status follow_folder(Context *context, const Arguments *arguments, Problem *problem) {
    const char *folder = option_text(arguments, "--output");
    if (option_given(arguments, "--force") || !folder || !store_has_checkpoints(folder)) {
        return HBEM_OK;
    }
    json_t *record = folder_record(folder);
    const Status status = record ? follow_record(context, folder, record, problem) : HBEM_OK;
    json_decref(record);
    return status;
}
