/* Cutting a text into items, where an item may be an expression with brackets of its own. */
#ifndef HBEM_IO_TEXT_SPLIT_H
#define HBEM_IO_TEXT_SPLIT_H

#include <stdbool.h>
#include <stddef.h>

/* The number of brackets that the text opens, less those that it closes. */
int open_brackets(const char *text);

/* The trimmed text, without the brackets that enclose all of it, if any do. */
char *unbracket(char *text);

/* The number of items between the separators that are outside brackets. The separator ' ' stands
 * for a space between two operands, as in "1 -2" but not "1 - 2", and 'x' for an x that is not in a
 * name. */
size_t count_items(const char *text, char separator);

/* Cuts off the next item and trims it. After the last, *text is NULL. */
char *next_item(char **text, char separator);

/* What parts a vector's components: semicolons if it has any, else commas, else spaces. */
char vector_separator(const char *text);

#endif
