#include "cli/streams/whole_file.h"

#include "cli/streams/system_failure.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

static Path unless_truncated(Path *path, int length) {
    if (length < 0 || length >= PATH_MAX) {
        path->text[0] = '\0';
    }
    return *path;
}

Path path_in(const char *folder, const char *name) {
    Path path;
    return unless_truncated(&path, snprintf(path.text, PATH_MAX, "%s/%s", folder, name));
}

Path draft_of(const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    Path draft;
    return unless_truncated(
        &draft, snprintf(draft.text, PATH_MAX, "%.*s.%s.part", (int)(name - path), path, name));
}

Status fail_on_file(Context *context, const char *verb, const char *path) {
    return FAIL(context, SYSTEM_FAILURE, "cannot %s %s: %s", verb, path, strerror(errno));
}

Status whole_file_open(Context *context, const char *path, WholeFile *file) {
    unless_truncated(&file->path, snprintf(file->path.text, PATH_MAX, "%s", path));
    const Path draft = draft_of(path);
    (void)unlink(draft.text);
    file->stream = fopen(draft.text, "wbxe");
    return file->stream ? HBEM_OK : fail_on_file(context, "write", path);
}

Status whole_file_close(Context *context, WholeFile *file, Status status) {
    const bool written = !ferror(file->stream);
    if ((fclose(file->stream) != 0 || !written) && status == HBEM_OK) {
        status = fail_on_file(context, "write", file->path.text);
    }
    file->stream = NULL;
    return publish_draft(context, file->path.text, status);
}

/* Without this, a power cut could leave the new name on an empty file. */
static bool sync_file(const char *path) {
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return false;
    }
    const bool synced = fdatasync(descriptor) == 0 || errno == EINVAL;
    return close(descriptor) == 0 && synced;
}

Status publish_draft(Context *context, const char *path, Status status) {
    const Path draft = draft_of(path);
    if (status == HBEM_OK && !(sync_file(draft.text) && rename(draft.text, path) == 0)) {
        status = fail_on_file(context, "write", path);
    }
    if (status != HBEM_OK) {
        (void)unlink(draft.text);
    }
    return status;
}
