/* The files of screens/, in the order of their names. scripts/embed-screens writes the table. */
#ifndef HBEM_IO_SCREEN_BUNDLED_TABLE_H
#define HBEM_IO_SCREEN_BUNDLED_TABLE_H

#include <stddef.h>

typedef struct {
    const char *name; /* the file's, without ".yaml" */
    const char *text; /* followed by a null byte */
    size_t size;
} BundledScreen;

extern const BundledScreen bundled_screens[];
extern const size_t bundled_screen_count;

#endif
