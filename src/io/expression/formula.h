/* From an expression as people type it to one that muParser reads in the same sense. muParser
 * alone takes 0,5 for 5 and x=1 for an assignment, and knows only ASCII names. */
#ifndef HBEM_IO_EXPRESSION_FORMULA_H
#define HBEM_IO_EXPRESSION_FORMULA_H

#include "io/text/buffer.h"

enum { MAX_EXPRESSION_LENGTH = 4096 };

typedef struct {
    size_t count;
    const char *const *names;
    bool *is_used; /* translation marks the variables that it meets */
} Variables;

/* Variable i becomes vi, and semicolons part arguments: muParser refuses commas once a host program
 * has made them its decimal mark. Every name and character is checked, but not the grammar. */
Status translate_formula(const char *text, const Variables *variables, Buffer *translation);

/* Whether the text can name a variable. */
bool is_identifier(const char *text);

/* The name that equals the word, or else the only one that does in another case; or `count`. */
size_t find_name(const char *word, size_t count, const char *const *names);

/* Whether the text has a comma with a digit on each side. */
bool has_comma_between_digits(const char *text);

#endif
