/* Notes and progress on standard error: one changing line on a terminal, sparse lines in a log.
 * Any thread may call these. */
#ifndef HBEM_CLI_STREAMS_CONSOLE_H
#define HBEM_CLI_STREAMS_CONSOLE_H

#include <stdbool.h>

/* Errors and notes are printed even if `quiet`: they bear on the result. So is a trace, which has
 * to be asked for. */
void console_open(bool quiet);
/* Prints nothing at all from now on: for a process that another speaks for. */
void console_mute(void);
/* Ends the task, and erases its line. Call it before writing to standard output. */
void console_clear(void);

void console_error(const char *message);
/* A line of progress that stays. */
__attribute__((format(printf, 1, 2))) void console_say(const char *format, ...);
/* Have the types of the library's callbacks; `user` is ignored. */
void console_note(void *user, const char *note);
void console_trace(void *user, const char *line);
int console_progress(void *user, const char *stage, double fraction);

/* Such as "0.25 s" or "3 min 20 s". */
typedef struct {
    char text[32];
} Duration;

Duration duration(double seconds);

/* Each is shown until the next, or until console_clear. The time left may be NaN. */
void console_task(const char *task, double seconds_left);
/* For work that reports no fractions. The first call starts a thread that keeps the line moving. */
void console_stage(const char *stage);

#endif
