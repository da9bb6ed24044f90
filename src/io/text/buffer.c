#include "io/text/buffer.h"

#include "io/text/number.h"

#include <stdlib.h>
#include <string.h>

void buffer_append(Buffer *buffer, const char *text, size_t length) {
    if (buffer->has_failed) {
        return;
    }
    const size_t needed = buffer->length + length + 1;
    char *moved = grow(buffer->context, buffer->text, &buffer->capacity, needed, 1);
    if (!moved) {
        buffer->has_failed = true;
        return;
    }
    buffer->text = moved;
    memcpy(moved + buffer->length, text, length);
    buffer->length += length;
    moved[buffer->length] = '\0';
}

void buffer_add(Buffer *buffer, const char *text) {
    buffer_append(buffer, text, strlen(text));
}

void buffer_add_number(Buffer *buffer, double value) {
    char text[NUMBER_CAPACITY];
    buffer_append(buffer, text, number_format(value, text));
}

Status buffer_finish(Buffer *buffer) {
    buffer_add(buffer, "");
    return buffer->has_failed ? HBEM_OUT_OF_MEMORY : HBEM_OK;
}

Status buffer_to_pool(Buffer *buffer, Pool *pool, char **text) {
    const bool is_whole = buffer_finish(buffer) == HBEM_OK;
    *text = is_whole ? pool_copy(buffer->context, pool, buffer->text, buffer->length) : NULL;
    free(buffer->text);
    *buffer = (Buffer){.context = buffer->context};
    return *text ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

char *pool_copy(Context *context, Pool *pool, const char *text, size_t length) {
    char *copy = pool_allocate(context, pool, length + 1, 1);
    return copy ? memcpy(copy, text, length) : NULL;
}
