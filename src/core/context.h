/* What every call carries: where its message, notes and progress go, and its memory limit.
 * Only the calling thread may use a context, so allocate before a parallel region. */
#ifndef HBEM_CORE_CONTEXT_H
#define HBEM_CORE_CONTEXT_H

#include "hbem.h"

enum { MESSAGE_CAPACITY = 2048 };

typedef hbem_status Status;

typedef struct hbem_context {
    char message[MESSAGE_CAPACITY];
    hbem_progress_callback progress;
    void *progress_user;
    hbem_note_callback note;
    void *note_user;
    hbem_note_callback trace;
    void *trace_user;
    const char *const *terms;                 /* by Term; NULL for plain words */
    double max_memory;                        /* 0 for no limit of the caller's */
    const char *memory_source;                /* what set that limit, if the caller did not */
    struct Meter *meter;                      /* bounds the integrals' work; may be NULL */
    const struct DenseBackend *dense_backend; /* NULL for LAPACK on this machine */
    int sharers;      /* processes that share this machine's memory; 0 for one */
    int core_sharers; /* those of them that may run on this one's cores */
} Context;

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const Status tried = (call);                                                               \
        if (tried != HBEM_OK) {                                                                    \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

/* Leaves the message and has the value `status`. A macro, so that static analysis sees that. */
#define FAIL(context, status, ...) (set_message(context, __VA_ARGS__), (Status)(status))

/* These format numbers in the C locale. The message may quote the one that it replaces. */
__attribute__((format(printf, 2, 3))) void set_message(Context *context, const char *format, ...);
__attribute__((format(printf, 2, 3))) void add_note(Context *context, const char *format, ...);
__attribute__((format(printf, 2, 3))) void add_trace(Context *context, const char *format, ...);

/* A copy that calls no callback, for work under a lock or on another thread. Hand the status of
 * that work to adopt_status, which brings its message along. */
Context without_callbacks(const Context *context);
Status adopt_status(Context *context, const Context *copy, Status status);

/* HBEM_CANCELLED if the caller asks to stop. */
Status report_progress(Context *context, const char *stage, double fraction);

double wall_seconds(void);

#endif
