/* Screens from bundled names, YAML, JSON, Fractint files and tables. */
#ifndef HBEM_IO_SCREEN_SCREEN_READER_H
#define HBEM_IO_SCREEN_SCREEN_READER_H

#include "geometry/definition.h"

/* The definition starts zeroed, and the caller frees its pool whatever the status. `label` receives
 * the name by which messages call the source. Arguments are as for hbem_screen_load. */
Status read_screen(Context *context, const char *source, const char *const *settings,
                   ScreenDefinition *definition, const char **label);

/* The same for the bytes of a file. */
Status parse_screen(Context *context, const char *bytes, size_t size, const char *const *settings,
                    ScreenDefinition *definition, const char **label);

/* With the maps that version 1.0 made of the same source (see source.h). */
Status read_former_screen(Context *context, const char *source, const char *const *settings,
                          ScreenDefinition *definition);

/* The ambient dimension of a screen in R^n that names none. */
int default_ambient(int n);

#endif
