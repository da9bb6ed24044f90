#include "cli/streams/console.h"

#include "core/context.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { LINE_CAPACITY = 200, USUAL_COLUMNS = 80 };

/* Seconds between updates. In a log they grow with the time so far, to keep it short. */
static const double TERMINAL_INTERVAL = 0.2;
static const double LOG_INTERVAL = 5;
static const double LOG_GROWTH = 0.1;

/* Guarded by the lock of stderr. */
static struct {
    bool quiet, muted, terminal;
    bool line_shown;
    double opened, last_update;
    char stage[LINE_CAPACITY];
    double stage_began, stage_fraction;
} console;

void console_open(bool quiet) {
    const char *kind = getenv("TERM");
    console.quiet = quiet || console.muted;
    console.terminal = isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
    console.opened = console.last_update = wall_seconds();
}

void console_mute(void) {
    console.muted = console.quiet = true;
}

void console_clear(void) {
    flockfile(stderr);
    if (console.line_shown) {
        (void)fputs("\r\033[K", stderr);
        console.line_shown = false;
    }
    funlockfile(stderr);
}

static void print_line(const char *label, const char *text) {
    if (console.muted) {
        return;
    }
    flockfile(stderr);
    console_clear();
    (void)fprintf(stderr, "hbem: %s%s\n", label, text);
    funlockfile(stderr);
}

void console_error(const char *message) {
    print_line("error: ", message);
}

void console_note(void *user, const char *note) {
    (void)user;
    print_line("note: ", note);
}

void console_trace(void *user, const char *line) {
    (void)user;
    print_line("", line);
}

void console_say(const char *format, ...) {
    char text[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!console.quiet) {
        print_line("", text);
    }
}

Duration duration(double seconds) {
    Duration result;
    const double whole = round(seconds);
    if (whole < 60) {
        const int decimals = seconds < 1 ? 2 : seconds < 10;
        (void)snprintf(result.text, sizeof result.text, "%.*f s", decimals, seconds);
    } else if (whole < 3600) {
        (void)snprintf(result.text, sizeof result.text, "%.0f min %.0f s", floor(whole / 60),
                       fmod(whole, 60));
    } else {
        (void)snprintf(result.text, sizeof result.text, "%.0f h %.0f min", floor(whole / 3600),
                       floor(fmod(whole, 3600) / 60));
    }
    return result;
}

static bool update_is_due(void) {
    const double now = wall_seconds();
    const double interval = console.terminal
                                ? TERMINAL_INTERVAL
                                : fmax(LOG_INTERVAL, LOG_GROWTH * (now - console.opened));
    if (console.quiet || now - console.last_update < interval) {
        return false;
    }
    console.last_update = now;
    return true;
}

/* A line that wrapped could not be overwritten. */
static int terminal_columns(void) {
    struct winsize size = {0};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col
                                                                           : USUAL_COLUMNS;
}

void console_task(const char *task, double fraction, double seconds) {
    flockfile(stderr);
    if (update_is_due()) {
        const bool predictable = fraction > 0 && fraction < 1 && seconds > TERMINAL_INTERVAL;
        const Duration left = duration(predictable ? seconds * (1 - fraction) / fraction : 0);
        char line[LINE_CAPACITY];
        (void)snprintf(line, sizeof line, predictable ? "%s, about %s left" : "%s", task,
                       left.text);
        if (console.terminal) {
            (void)fprintf(stderr, "\r%.*s\033[K", terminal_columns() - 1, line);
            console.line_shown = true;
        } else {
            print_line("", line);
        }
    }
    funlockfile(stderr);
}

int console_progress(void *user, const char *stage, double fraction) {
    (void)user;
    flockfile(stderr);
    if (strcmp(stage, console.stage) != 0 || fraction < console.stage_fraction) {
        (void)snprintf(console.stage, sizeof console.stage, "%s", stage);
        console.stage_began = wall_seconds();
    }
    console.stage_fraction = fraction;
    char task[LINE_CAPACITY];
    (void)snprintf(task, sizeof task, "%s %.0f%%", stage, floor(100 * fraction));
    console_task(task, fraction, wall_seconds() - console.stage_began);
    funlockfile(stderr);
    return 0;
}
