#include "cli/streams/console.h"

#include "core/context.h"

#include <math.h>
#include <pthread.h>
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

/* Seconds without a change, after which a task shows how long it has taken. */
static const double SILENCE = 1;
/* A rate is not believed until it has been seen for this many seconds, and this much of a stage. */
static const double LEAST_SECONDS = 0.2;
static const double LEAST_FRACTION = 0.001;
enum { TICKER_STACK_BYTES = 256 << 10, MOST_SLOW_STAGES = 16 };

/* A stage that has taken long enough to be noticed, and how many times. */
typedef struct {
    char name[LINE_CAPACITY];
    int passes;
} SlowStage;

/* Guarded by the lock of stderr. */
static struct {
    bool quiet, muted, terminal;
    bool line_shown;
    double opened, last_update;
    bool has_ticker;
    char task[LINE_CAPACITY];   /* empty for none */
    double reported, task_ends; /* NaN if the end cannot be told */
    char stage[LINE_CAPACITY];
    double stage_began, first_fraction, stage_fraction;
    SlowStage slow[MOST_SLOW_STAGES];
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

static void erase_line(void) {
    if (console.line_shown) {
        (void)fputs("\r\033[K", stderr);
        console.line_shown = false;
    }
}

void console_clear(void) {
    flockfile(stderr);
    erase_line();
    console.task[0] = '\0';
    funlockfile(stderr);
}

static void print_line(const char *label, const char *text) {
    if (console.muted) {
        return;
    }
    flockfile(stderr);
    erase_line();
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

static void show_task(void) {
    if (!*console.task || !update_is_due()) {
        return;
    }
    const double now = wall_seconds();
    char line[2 * LINE_CAPACITY];
    if (console.task_ends > now) {
        (void)snprintf(line, sizeof line, "%s, about %s left", console.task,
                       duration(console.task_ends - now).text);
    } else {
        (void)snprintf(line, sizeof line, now - console.reported < SILENCE ? "%s" : "%s, for %s",
                       console.task, duration(now - console.reported).text);
    }
    if (console.terminal) {
        (void)fprintf(stderr, "\r%.*s\033[K", terminal_columns() - 1, line);
        console.line_shown = true;
    } else {
        print_line("", line);
    }
}

void console_task(const char *task, double seconds_left) {
    flockfile(stderr);
    if (strcmp(task, console.task) != 0) {
        (void)snprintf(console.task, sizeof console.task, "%s", task);
        console.reported = wall_seconds();
    }
    console.task_ends = wall_seconds() + seconds_left;
    show_task();
    funlockfile(stderr);
}

/* Keeps the line alive through work that cannot report, such as LAPACK's or gnuplot's. */
static void *tick(void *unused) {
    for (;;) {
        usleep((useconds_t)(1e6 * TERMINAL_INTERVAL));
        flockfile(stderr);
        show_task();
        funlockfile(stderr);
    }
    return unused;
}

/* Without a ticker, progress is only shown less often. */
static void start_ticker(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) == 0) {
        (void)pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
        (void)pthread_attr_setstacksize(&attributes, TICKER_STACK_BYTES);
        console.has_ticker = pthread_create(&thread, &attributes, tick, NULL) == 0;
        (void)pthread_attr_destroy(&attributes);
    }
}

void console_stage(const char *stage) {
    flockfile(stderr);
    if (!console.has_ticker && !console.quiet) {
        start_ticker();
    }
    console.stage[0] = '\0';
    console_task(stage, NAN);
    funlockfile(stderr);
}

/* Its entry, or else an empty one, or else the last. */
static SlowStage *find_slow(const char *stage) {
    SlowStage *slow = console.slow;
    while (slow < &console.slow[MOST_SLOW_STAGES - 1] && *slow->name &&
           strcmp(slow->name, stage) != 0) {
        slow++;
    }
    return slow;
}

static void end_stage(double now) {
    SlowStage *slow = find_slow(console.stage);
    if (*console.stage && now - console.stage_began > SILENCE &&
        slow < &console.slow[MOST_SLOW_STAGES - 1]) {
        memcpy(slow->name, console.stage, sizeof slow->name);
        slow->passes++;
    }
}

/* Refining repeats stages, and the time left is that of one pass. So repeats are numbered. */
int console_progress(void *user, const char *stage, double fraction) {
    (void)user;
    flockfile(stderr);
    const double now = wall_seconds();
    if (strcmp(stage, console.stage) != 0 || fraction < console.stage_fraction) {
        end_stage(now);
        (void)snprintf(console.stage, sizeof console.stage, "%s", stage);
        console.stage_began = now;
        console.first_fraction = fraction;
    }
    console.stage_fraction = fraction;
    const double seconds = now - console.stage_began;
    const double done = fraction - console.first_fraction;
    const int passes = find_slow(stage)->passes;
    char name[LINE_CAPACITY / 2];
    char task[LINE_CAPACITY];
    (void)snprintf(name, sizeof name, passes > 0 ? "%.60s (pass %d)" : "%.60s", stage, passes + 1);
    (void)snprintf(task, sizeof task, fraction > 0 ? "%s %.0f%%" : "%s", name,
                   floor(100 * fraction));
    console_task(task, seconds > LEAST_SECONDS && done > LEAST_FRACTION
                           ? seconds * (1 - fraction) / done
                           : NAN);
    funlockfile(stderr);
    return 0;
}
