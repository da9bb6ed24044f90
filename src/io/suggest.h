/* Names: comparing them as people type them, and finding the one that was meant. */
#ifndef HBEM_IO_SUGGEST_H
#define HBEM_IO_SUGGEST_H

#include <stdbool.h>
#include <stddef.h>

/* Equal but for the case of ASCII letters, and for '-' or ' ' in place of '_'. */
bool same_name(const char *a, const char *b);

/* The candidate that the word most resembles, or NULL if none is close. */
const char *nearest_name(const char *word, size_t count, const char *const *candidates);

#endif
