#include "cli/solve/run/follow.h"

#include "cli/solve/store/folder.h"
#include "cli/solve/store/growth.h"
#include "io/screen/screen_reader.h"
#include "io/screen/screen_writer.h"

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

/* NULL unless version 1.0 made other maps of the same source. */
static Status load_former_screen(Context *context, const Arguments *arguments,
                                 const Problem *problem, hbem_screen **former) {
    Context silent = without_callbacks(context);
    const char *json = NULL;
    ScreenDefinition definition = {0};
    Status status =
        read_former_screen(&silent, arguments->operand, arguments->settings, &definition);
    if (status == HBEM_OK) {
        status = write_screen(&silent, &definition.pool, &definition, JSON_FORM, &json);
    }
    if (status == HBEM_OK && strcmp(json, hbem_screen_json(problem->screen)) != 0) {
        status = hbem_screen_parse(&silent, json, NULL, former);
    }
    pool_free(&definition.pool);
    return adopt_status(context, &silent, status == HBEM_INVALID_INPUT ? HBEM_OK : status);
}

/* Whether the folder that this problem would go to holds results for its screen. */
static Status finds_own_screen(Context *context, const char *requested, const Problem *problem,
                               bool *finds) {
    Identity identity = {0};
    const Status status = identity_create(context, problem, &identity);
    if (status == HBEM_OK) {
        const Path named = requested ? (Path){""} : default_folder(&identity);
        const char *folder = requested ? requested : named.text;
        json_t *record = folder_record(folder);
        *finds =
            store_has_checkpoints(folder) && json_equal(json_object_get(record, "screen"),
                                                        json_object_get(identity.inputs, "screen"));
        json_decref(record);
    }
    json_decref(identity.inputs);
    return status;
}

static Status follow_screen(Context *context, const Arguments *arguments, Problem *problem) {
    const char *requested = option_text(arguments, "--output");
    bool finds = false;
    TRY(finds_own_screen(context, requested, problem, &finds));
    Problem former = *problem;
    former.screen = NULL;
    TRY(finds ? HBEM_OK : load_former_screen(context, arguments, problem, &former.screen));
    if (!former.screen) {
        return HBEM_OK;
    }
    const Status status = finds_own_screen(context, requested, &former, &finds);
    hbem_screen_free(finds ? problem->screen : former.screen);
    if (finds) {
        problem->screen = former.screen;
        add_note(context, "the folder was begun when hbem read the rounded numbers of this screen "
                          "otherwise, and goes on with the maps in its " INPUTS_FILE
                          "; --force starts afresh with the present ones");
    }
    return status;
}

static Status follow_record(Context *context, const char *folder, json_t *record,
                            Problem *problem) {
    TRY(directions_keep(context, &problem->pool, problem->ambient, recorded_count(record, "theta"),
                        recorded_count(record, "phi"), &problem->directions));
    return follow_wavenumbers(context, folder, record, problem);
}

Status follow_folder(Context *context, const Arguments *arguments, Problem *problem) {
    if (option_given(arguments, "--force")) {
        return HBEM_OK;
    }
    TRY(follow_screen(context, arguments, problem));
    const char *folder = option_text(arguments, "--output");
    json_t *record = folder && store_has_checkpoints(folder) ? folder_record(folder) : NULL;
    const Status status = record ? follow_record(context, folder, record, problem) : HBEM_OK;
    json_decref(record);
    return status;
}
