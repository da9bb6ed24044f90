/* Parsing a YAML or JSON document into a tree of nodes, within limits on its size. */
#ifndef HBEM_IO_SCREEN_DOCUMENT_H
#define HBEM_IO_SCREEN_DOCUMENT_H

#include "core/memory.h"
#include "io/screen/node.h"

enum { MAX_NESTING = 32, MAX_NODES = 1000000, MAX_EXPANDED_MEGABYTES = 64 };

/* The text is decoded already. The tree belongs to the pool. */
Status document_parse(Context *context, Pool *pool, const char *file, const char *text,
                      Tally *tally, const Node **root);

Status tally_add(Context *context, Tally *tally, Tally more);

#endif
