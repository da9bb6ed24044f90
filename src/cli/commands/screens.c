/* hbem screens */
#include "cli/options/arguments.h"
#include "cli/streams/json.h"

#include <stdio.h>

/* Appends the screen to `list`, or prints its line if that is NULL. */
static Status list_screen(Context *context, const char *name, json_t *list) {
    hbem_screen *screen = NULL;
    TRY(hbem_screen_load(context, name, NULL, &screen));
    const int n = hbem_screen_n(screen);
    const double dimension = hbem_screen_dimension(screen);
    const char *description = hbem_screen_description(screen);
    Status status = HBEM_OK;
    if (list == NULL) {
        printf("%-23s n = %d  d = %.3f  %s\n", name, n, dimension, description);
    } else if (json_array_append_new(list, json_pack("{ss si so ss}", "name", name, "n", n,
                                                     "dimension", json_number(dimension),
                                                     "description", description)) != 0) {
        status = FAIL(context, HBEM_OUT_OF_MEMORY, "out of memory");
    }
    hbem_screen_free(screen);
    return status;
}

static Status list_screens(Context *context, json_t *list) {
    for (size_t i = 0; hbem_bundled_screen(i) != NULL; i++) {
        TRY(list_screen(context, hbem_bundled_screen(i), list));
    }
    return HBEM_OK;
}

static Status run_screens(Context *context, const Arguments *arguments) {
    if (!arguments->json) {
        return list_screens(context, NULL);
    }
    json_t *list = json_array();
    if (list == NULL) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "out of memory");
    }
    const Status status = list_screens(context, list);
    if (status != HBEM_OK) {
        json_decref(list);
        return status;
    }
    return print_json(context, json_pack("{so}", "screens", list));
}

const Command SCREENS_COMMAND = {
    .name = "screens",
    .summary = "List the bundled screens.",
    .description = "Each line gives a name, the number n of coordinates, the Hausdorff dimension d "
                   "at the default parameters, and a description. 'hbem convert NAME' prints a "
                   "screen's maps, as a start for a file of your own.",
    .examples = "hbem screens",
    .run = run_screens,
};
