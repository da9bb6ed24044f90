/* A YAML or JSON document as a tree with line numbers. An alias shares its anchor's node. */
#ifndef HBEM_IO_SCREEN_NODE_H
#define HBEM_IO_SCREEN_NODE_H

#include <stdbool.h>
#include <stddef.h>

/* How much has been read, with aliases expanded. The files of a union share one tally. */
typedef struct {
    size_t nodes, bytes;
} Tally;

typedef enum { SCALAR, SEQUENCE, MAPPING } NodeKind;

typedef struct Node {
    NodeKind kind;
    size_t line;
    const char *text;  /* of a scalar; otherwise empty */
    bool is_plain;     /* a scalar without quotes */
    bool is_flow;      /* a collection in brackets */
    size_t start, end; /* in characters */
    size_t count;
    const struct Node **children; /* a mapping's keys and values alternate */
    Tally size;
    int height;
} Node;

/* Whether nothing but a comma stands between two plain scalars. */
static inline bool are_adjacent(const Node *first, const Node *second) {
    return first->is_plain && second->is_plain && second->start == first->end + 1;
}

#endif
