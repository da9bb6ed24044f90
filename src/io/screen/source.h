/* Finding the text that a SCREEN argument stands for. */
#ifndef HBEM_IO_SCREEN_SOURCE_H
#define HBEM_IO_SCREEN_SOURCE_H

#include "core/memory.h"

#include <stdbool.h>
#include <sys/types.h>

typedef enum { YAML_FILE, FRACTINT_FILE, TABLE_FILE } FileKind;

/* Folders hold maps that version 1.0 made of rounded numbers. To recognise them, a file is read a
 * second time as that version did, if it is a regular file. */
typedef enum { PRESENT_READING, FORMER_READING } Reading;

typedef struct {
    const char *label;  /* for messages */
    const char *name;   /* for a screen that gives none */
    const char *folder; /* that paths in it start from: empty, or ending in '/' */
    const char *entry;  /* of a Fractint file; NULL if none is named */
    FileKind kind;
    Reading reading;
    dev_t device;
    ino_t inode; /* 0 unless it is a file */
    char *text;  /* decoded; the caller frees it, whatever the status */
} Source;

/* A bundled name, FILE, FILE.ifs:ENTRY, "-" or "-:ENTRY". A bundled name wins over a file's.
 * `folder` is that of the union that names it, or NULL. The strings belong to the pool. */
Status source_open(Context *context, Pool *pool, const char *folder, const char *argument,
                   Reading reading, Source *source);

/* For text held in memory. */
Status source_from_bytes(Context *context, const char *bytes, size_t size, Source *source);

#endif
