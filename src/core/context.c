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

void add_note(Context *context, const char *format, ...) {
    if (!context->note) {
        return;
    }
    char text[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    format_text(text, format, arguments);
    va_end(arguments);
    context->note(context->note_user, text);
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
