/* Files that appear whole or not at all: written under a hidden name, synced, then renamed. */
#ifndef HBEM_CLI_STREAMS_WHOLE_FILE_H
#define HBEM_CLI_STREAMS_WHOLE_FILE_H

#include "core/context.h"

#include <limits.h>
#include <stdio.h>

typedef struct {
    char text[PATH_MAX];
} Path;

/* FOLDER/NAME; empty, which no file is called, if that is too long. */
Path path_in(const char *folder, const char *name);
/* The hidden name under which a file is written: FOLDER/.NAME.part. */
Path draft_of(const char *path);

typedef struct {
    FILE *stream;
    Path path;
} WholeFile;

/* Writes to the stream need no checks: whole_file_close finds any that failed. */
Status whole_file_open(Context *context, const char *path, WholeFile *file);
/* Puts the file in place if `status` is HBEM_OK, and discards it otherwise. Returns the first
 * failure. */
Status whole_file_close(Context *context, WholeFile *file, Status status);

/* The same for a draft that another library or program has written and closed. */
Status publish_draft(Context *context, const char *path, Status status);

/* Fails with "cannot VERB PATH: " and the reason in errno. */
Status fail_on_file(Context *context, const char *verb, const char *path);

#endif
