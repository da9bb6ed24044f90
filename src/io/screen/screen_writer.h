/* A definition as text that reads back exactly, with every number evaluated. */
#ifndef HBEM_IO_SCREEN_SCREEN_WRITER_H
#define HBEM_IO_SCREEN_SCREEN_WRITER_H

#include "geometry/definition.h"

typedef enum { YAML_FORM, JSON_FORM } ScreenForm;

/* YAML has a line for each map and ends in a newline; JSON is one line without. The text belongs
 * to the pool. */
Status write_screen(Context *context, Pool *pool, const ScreenDefinition *definition,
                    ScreenForm form, const char **text);

#endif
