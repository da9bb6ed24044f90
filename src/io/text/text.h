/* Text as editors save it, turned into UTF-8 with LF line ends. Every reader starts here. */
#ifndef HBEM_IO_TEXT_TEXT_H
#define HBEM_IO_TEXT_TEXT_H

#include "core/context.h"

#include <stdbool.h>
#include <stdint.h>

/* Decodes UTF-8, UTF-16, UTF-32 or Windows-1252. Marks and zero-width characters go, odd spaces
 * become plain ones, and control characters become '?'. Release the string with free(). */
Status text_decode(Context *context, const char *name, const char *bytes, size_t size, char **text);

/* The same for a file, or standard input for "-", of at most this many MB. */
Status text_read(Context *context, const char *path, size_t megabytes, char **text);

/* How messages name the file. */
const char *file_label(const char *path);

/* Puts the file and line in front of the message of bad input, and returns the status. */
Status locate(Context *context, Status status, const char *file, size_t line);

/* Bad input in a line of a file. */
#define FAIL_AT(context, file, line, ...)                                                          \
    (set_message(context, __VA_ARGS__), (void)locate(context, HBEM_INVALID_INPUT, file, line),     \
     HBEM_INVALID_INPUT)

/* The length of the character at the start of a string, or 0 if it is not UTF-8. */
size_t utf8_decode(const char *text, uint32_t *code);

/* The ASCII for a word processor's dash, quote or arithmetic sign, or NULL. It is no longer than
 * the character's UTF-8. */
const char *plain_sign(uint32_t code);

/* Replaces all those in a string. */
void make_signs_plain(char *text);

/* The string without the white space at its ends, which is cut off in place. */
char *trim(char *text);

/* Cuts the next line off the text, or gives NULL at its end. */
char *next_line(char **text);

/* These ignore the locale, unlike those of ctype.h. */
static inline char lower_case(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool is_space(char c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

/* Whether the text starts with this lower-case prefix, in any case. */
bool starts_with(const char *text, const char *prefix);

#endif
