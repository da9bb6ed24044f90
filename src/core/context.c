#include "core/context.h"

#include <locale.h>
#include <omp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

__attribute__((format(printf, 2, 0))) static void format_text(char *text, const char *format,
                                                              va_list arguments) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t previous = uselocale(plain);
    (void)vsnprintf(text, MESSAGE_CAPACITY, format, arguments);
    uselocale(previous);
    if (plain) {
        freelocale(plain);
    }
}

void set_message(Context *context, const char *format, ...) {
    if (!context) {
        return;
    }
    char text[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    format_text(text, format, arguments);
    va_end(arguments);
    memcpy(context->message, text, strlen(text) + 1);
}

__attribute__((format(printf, 3, 0))) static void tell(hbem_note_callback callback, void *user,
                                                       const char *format, va_list arguments) {
    if (callback) {
        char text[MESSAGE_CAPACITY];
        format_text(text, format, arguments);
        callback(user, text);
    }
}

void add_note(Context *context, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tell(context->note, context->note_user, format, arguments);
    va_end(arguments);
}

void add_trace(Context *context, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tell(context->trace, context->trace_user, format, arguments);
    va_end(arguments);
}

Context without_callbacks(const Context *context) {
    Context copy = *context;
    copy.progress = NULL;
    copy.note = copy.trace = NULL;
    return copy;
}

Status adopt_status(Context *context, const Context *copy, Status status) {
    return status == HBEM_OK ? HBEM_OK : FAIL(context, status, "%s", copy->message);
}

Status report_progress(Context *context, const char *stage, double fraction) {
    if (context->progress && context->progress(context->progress_user, stage, fraction)) {
        return FAIL(context, HBEM_CANCELLED, "cancelled during %s", stage);
    }
    return HBEM_OK;
}

double wall_seconds(void) {
    return omp_get_wtime();
}
