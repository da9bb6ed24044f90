#include "cli/options/subject.h"

#include "cli/options/values.h"
#include "cli/streams/console.h"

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

static Status load_subject(Context *context, const Arguments *arguments, Subject *subject) {
    TRY(hbem_options_create(context, &subject->options));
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
