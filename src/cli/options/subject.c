#include "cli/options/subject.h"

#include "cli/options/values.h"
#include "cli/streams/console.h"
#include "io/screen/screen_reader.h"
#include "io/screen/span.h"

#include <string.h>

typedef hbem_status (*WeightSetter)(hbem_options *options, size_t count, const double *weights);

static Status read_weights(Context *context, const Arguments *arguments, const char *name,
                           WeightSetter set, Subject *subject) {
    if (!option_given(arguments, name)) {
        return HBEM_OK;
    }
    NumberList weights = {0};
    TRY(option_list(context, arguments, name, &subject->pool, &weights));
    const Status status = set(subject->options, weights.count, weights.values);
    return status == HBEM_OK ? HBEM_OK : FAIL(context, status, "%s: out of memory", name);
}

static Status read_ambient(Context *context, const Arguments *arguments, hbem_options *options) {
    int ambient = 0;
    TRY(option_integer(context, arguments, "--ambient", 2, 3, &ambient));
    return ambient == 0 ? HBEM_OK : hbem_options_set_ambient(options, ambient);
}

Status load_screen(Context *context, const char *source, const char *const *settings,
                   hbem_screen **screen) {
    /* Progress would overwrite a screen that is being typed in. */
    console_stage(*source == '-' ? "" : "geometry");
    const Status status = hbem_screen_load(context, source, settings, screen);
    console_clear();
    return status;
}

static void note_span(Context *context, int n, int span) {
    if (span == 1 && n == 2) {
        add_note(context, "the screen lies on a line, but has two coordinates, so the waves live "
                          "in space; --ambient 2 gives the screen in its plane");
    } else if (span == 1 && n == 3) {
        add_note(context, "the screen lies on a line, but has three coordinates, so the waves live "
                          "in space; for --ambient 2, the screen in its plane, write it with one "
                          "or two");
    } else if (span == 2 && n == 3) {
        add_note(context, "the screen lies in a plane, so it is a flat screen in space, as with "
                          "--ambient 3; for an obstacle in that plane, write it with two "
                          "coordinates and add --ambient 2");
    }
}

Status note_flat_screen(Context *context, const Arguments *arguments, const hbem_screen *screen) {
    if (option_given(arguments, "--ambient") || hbem_screen_ambient(screen) != 3) {
        return HBEM_OK;
    }
    const char *json = hbem_screen_json(screen);
    Context silent = without_callbacks(context);
    ScreenDefinition definition = {0};
    const char *label = NULL;
    const Status status = parse_screen(&silent, json, strlen(json), NULL, &definition, &label);
    if (status == HBEM_OK) {
        const int span = screen_span(&definition);
        /* A union's parts are placed in space on purpose. */
        if (!definition.is_union || span == 1) {
            note_span(context, hbem_screen_n(screen), span);
        }
    }
    pool_free(&definition.pool);
    /* A screen whose JSON is too long to read back goes without. */
    return adopt_status(context, &silent, status == HBEM_INVALID_INPUT ? HBEM_OK : status);
}

static Status load_subject(Context *context, const Arguments *arguments, Subject *subject) {
    TRY(hbem_options_create(context, &subject->options));
    TRY(option_max_memory(context, arguments));
    TRY(option_accuracy(context, arguments, subject->options));
    TRY(read_ambient(context, arguments, subject->options));
    TRY(read_weights(context, arguments, "--weights", hbem_options_set_weights, subject));
    TRY(read_weights(context, arguments, "--with-weights", hbem_options_set_second_weights,
                     subject));
    return load_screen(context, arguments->operand, arguments->settings, &subject->screen);
}

Status with_subject(Context *context, const Arguments *arguments, SubjectTask task) {
    Subject subject = {0};
    Status status = load_subject(context, arguments, &subject);
    if (status == HBEM_OK) {
        status = task(context, arguments, &subject);
    }
    pool_free(&subject.pool);
    hbem_options_free(subject.options);
    hbem_screen_free(subject.screen);
    return status;
}
