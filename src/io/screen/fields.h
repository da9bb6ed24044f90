/* The values in a screen file: keys, numbers, flags, vectors and matrices. Every message names the
 * file and line. */
#ifndef HBEM_IO_SCREEN_FIELDS_H
#define HBEM_IO_SCREEN_FIELDS_H

#include "io/expression/expression.h"
#include "io/screen/document.h"
#include "io/text/text.h"

enum { MAX_KEYS = 1024 };

typedef struct {
    Context *context;
    Pool *pool; /* lasts while the file is read */
    const char *file;
    Expression *calculator; /* knows the parameters */
    bool has_decimal_comma; /* some number so far was written with one */
} Reader;

#define REFUSE_NODE(reader, node, ...)                                                             \
    FAIL_AT((reader)->context, (reader)->file, (node)->line, __VA_ARGS__)

/* Names the node's line in the message of a call that has failed. */
#define TRY_AT(reader, node, call)                                                                 \
    do {                                                                                           \
        const Status located = (call);                                                             \
        if (located != HBEM_OK) {                                                                  \
            (void)locate((reader)->context, located, (reader)->file, (node)->line);                \
            return located;                                                                        \
        }                                                                                          \
    } while (0)

typedef struct {
    size_t count;
    const Node **nodes;
} Nodes;

/* A mapping's keys and values in turn, with those that it merges by "<<". No key comes twice. */
Status read_entries(Reader *reader, const Node *mapping, const char *what, bool keeps_case,
                    Nodes *entries);

/* The value of each key, or NULL where there is none. Other keys are refused. */
Status read_fields(Reader *reader, const Node *mapping, const char *what, size_t count,
                   const char *const *keys, const Node **values);

Status read_text(Reader *reader, const Node *node, const char *key, const char **text);
Status read_number(Reader *reader, const Node *node, const char *key, double *value);
Status read_complex(Reader *reader, const Node *node, const char *key, double *re, double *im);
Status read_flag(Reader *reader, const Node *node, const char *key, bool *flag);
/* A number that may end in a degree sign. A simple fraction of pi gets a note. */
Status read_degrees(Reader *reader, const Node *node, const char *key, double *degrees);

/* The items of [a, b], (a, b), [a; b], [a b] or a block list. A lone value is a list of one.
 * `expected` is their likely number, or 0; it settles whether 0,5 is one item or two. */
Status read_items(Reader *reader, const Node *node, const char *key, size_t expected, Nodes *items);

Status read_numbers(Reader *reader, const Nodes *items, const char *key, double *values);

#endif
