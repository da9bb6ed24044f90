/* A screen file's parameters, and the settings that replace their values. */
#ifndef HBEM_IO_SCREEN_PARAMETERS_H
#define HBEM_IO_SCREEN_PARAMETERS_H

#include "io/screen/fields.h"

typedef struct {
    const char *origin; /* how messages name them */
    size_t count;
    const char **names, **values;
} Settings;

/* From "NAME=VALUE" strings that end with NULL, or from NULL. */
Status settings_from_strings(Context *context, Pool *pool, const char *const *strings,
                             Settings *settings);

/* From a part's `set`, or NULL, evaluated with the union's own parameters. */
Status settings_from_node(Reader *reader, const Node *set, Settings *settings);

/* Refuses a setting that names none of these parameters of the file. */
Status check_settings(Context *context, const Settings *settings, const char *file, size_t count,
                      const char *const *parameters);

/* Gives the reader its calculator, which the caller frees whatever the status. Parameters may
 * depend on each other in any order. The node may be NULL. */
Status read_parameters(Reader *reader, const Node *node, const Settings *settings);

#endif
