/* What the commands that examine one screen all start from. */
#ifndef HBEM_CLI_OPTIONS_SUBJECT_H
#define HBEM_CLI_OPTIONS_SUBJECT_H

#include "cli/options/arguments.h"
#include "core/memory.h"

typedef struct {
    hbem_screen *screen;
    hbem_options *options; /* with --tol, --h, --level, --ambient and the weights, if given */
    Pool pool;             /* for the task's own use */
} Subject;

typedef Status (*SubjectTask)(Context *context, const Arguments *arguments, Subject *subject);

/* Loads the operand, runs the task on it, and releases everything. */
Status with_subject(Context *context, const Arguments *arguments, SubjectTask task);

/* Whether a call with this status has filled its outputs. */
static inline bool has_result(Status status) {
    return status == HBEM_OK || status == HBEM_TOLERANCE_NOT_REACHED;
}

/* hbem_screen_load, with progress. */
Status load_screen(Context *context, const char *source, const char *const *settings,
                   hbem_screen **screen);

/* A note if the screen lies in a line or plane of its coordinates, and --ambient is not given. */
Status note_flat_screen(Context *context, const Arguments *arguments, const hbem_screen *screen);

#endif
