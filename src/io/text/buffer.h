/* A string that grows. A failure to allocate is remembered, so check once, at the end. */
#ifndef HBEM_IO_TEXT_BUFFER_H
#define HBEM_IO_TEXT_BUFFER_H

#include "core/memory.h"

#include <stdbool.h>

/* Start from {.context = context}, and free `text` whatever the status. */
typedef struct {
    Context *context;
    char *text;
    size_t length, capacity;
    bool has_failed;
} Buffer;

void buffer_append(Buffer *buffer, const char *text, size_t length);
void buffer_add(Buffer *buffer, const char *text);
void buffer_add_number(Buffer *buffer, double value);

/* After HBEM_OK, `text` is a string, even if nothing was added. */
Status buffer_finish(Buffer *buffer);

/* Moves the string to the pool and releases the buffer. */
Status buffer_to_pool(Buffer *buffer, Pool *pool, char **text);

/* A string of these bytes, or NULL for lack of memory. */
char *pool_copy(Context *context, Pool *pool, const char *text, size_t length);

#endif
