/* What people type that YAML does not allow, or reads otherwise than they mean it. */
#ifndef HBEM_IO_SCREEN_YAML_HABITS_H
#define HBEM_IO_SCREEN_YAML_HABITS_H

#include "core/memory.h"
#include "io/screen/node.h"
#include "io/text/buffer.h"

/* Expands tabs in indentation, turns a word processor's dashes and bullets there into '-' and
 * "// " into a comment, and joins JSON's surrogate pairs. Lines keep their numbers. */
Status tidy_yaml(const char *text, Buffer *tidy);

/* A copy of a plain scalar, without curly quotes round it. NULL for lack of memory. */
char *copy_unquoted(Context *context, Pool *pool, const char *text, size_t length);

/* In {ratio: 0,25} or {shift: (0, 1)} YAML ends the value at the comma, and takes the rest for a
 * key without a value. Puts such values together again. */
Status rejoin_values(Context *context, Pool *pool, Node *mapping);

#endif
