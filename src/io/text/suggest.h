/* Names: comparing them as people type them, and finding the one that was meant. */
#ifndef HBEM_IO_TEXT_SUGGEST_H
#define HBEM_IO_TEXT_SUGGEST_H

#include "core/context.h"

#include <stdbool.h>
#include <stddef.h>

/* Equal but for the case of ASCII letters, and for '-' or ' ' in place of '_'. */
bool same_name(const char *a, const char *b);

/* The candidate that the word most resembles, or NULL if none is close. */
const char *nearest_name(const char *word, size_t count, const char *const *candidates);

/* Ends the context's message with a list of the names; `kind` is their plural. */
void add_choices(Context *context, const char *kind, size_t count, const char *const *names);

/* Ends it with the nearest candidate, or with the list if none is close. */
void add_suggestion(Context *context, const char *word, const char *kind, size_t count,
                    const char *const *candidates);

#endif
