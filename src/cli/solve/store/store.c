#include "cli/solve/store/store.h"

#include "cli/pictures/pictures.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *const DATA_FILES[] = {SUMMARY_FILE, FAR_FIELD_FILE, NEAR_FIELD_FILE,
                                         CROSS_SECTIONS_FILE, HDF5_FILE};
enum { DATA_FILE_COUNT = sizeof DATA_FILES / sizeof DATA_FILES[0] };

const char *result_file(size_t index) {
    return index < DATA_FILE_COUNT ? DATA_FILES[index] : PICTURE_FILES[index - DATA_FILE_COUNT];
}

static bool path_exists(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0;
}

bool file_exists(const char *folder, const char *name) {
    return path_exists(path_in(folder, name).text);
}

static Path mark_of(const char *folder, const char *name) {
    char mark[NAME_MAX];
    (void)snprintf(mark, sizeof mark, STORE "/%s.own", name);
    return path_in(folder, mark);
}

bool store_owns(const char *folder, const char *name) {
    return file_exists(folder, name) && path_exists(mark_of(folder, name).text);
}

bool store_has_checkpoints(const char *folder) {
    DIR *store = opendir(path_in(folder, STORE).text);
    bool found = false;
    for (const struct dirent *entry; store && !found && (entry = readdir(store));) {
        found = fnmatch("[1-9]*.result", entry->d_name, 0) == 0;
    }
    if (store) {
        closedir(store);
    }
    return found;
}

static Status set_aside_if_foreign(Context *context, const char *folder, const char *name) {
    if (!file_exists(folder, name) || store_owns(folder, name)) {
        return HBEM_OK;
    }
    char aside[NAME_MAX];
    (void)snprintf(aside, sizeof aside, "%s.old", name);
    for (int attempt = 2; file_exists(folder, aside); attempt++) {
        (void)snprintf(aside, sizeof aside, "%s.old%d", name, attempt);
    }
    const Path path = path_in(folder, name);
    if (rename(path.text, path_in(folder, aside).text) != 0) {
        return fail_on_file(context, "rename", path.text);
    }
    add_note(context, "hbem has no record of writing %s, so it is kept as %s", path.text, aside);
    return HBEM_OK;
}

Status store_claim(Context *context, const char *folder, const char *name) {
    TRY(set_aside_if_foreign(context, folder, name));
    const Path mark = mark_of(folder, name);
    const int descriptor = open(mark.text, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0 || close(descriptor) != 0) {
        return fail_on_file(context, "write", mark.text);
    }
    return HBEM_OK;
}

Status store_set_aside_data(Context *context, const char *folder) {
    for (size_t i = 0; i < DATA_FILE_COUNT; i++) {
        TRY(set_aside_if_foreign(context, folder, DATA_FILES[i]));
    }
    return HBEM_OK;
}

void store_release_unused(const char *folder) {
    const char *name = NULL;
    for (size_t i = 0; (name = result_file(i)); i++) {
        if (!file_exists(folder, name)) {
            (void)unlink(mark_of(folder, name).text);
        }
    }
}

static Status remove_file(Context *context, const char *path) {
    return unlink(path) == 0 || errno == ENOENT ? HBEM_OK : fail_on_file(context, "remove", path);
}

static bool is_checkpoint_or_draft(const char *name) {
    return fnmatch("[1-9]*.result", name, 0) == 0 || fnmatch("[1-9]*.charges", name, 0) == 0 ||
           fnmatch(".*.part", name, 0) == 0;
}

static Status remove_checkpoints(Context *context, const char *folder) {
    const Path path = path_in(folder, STORE);
    DIR *store = opendir(path.text);
    if (!store) {
        return fail_on_file(context, "read", path.text);
    }
    Status status = HBEM_OK;
    for (const struct dirent *entry; status == HBEM_OK && (entry = readdir(store));) {
        if (is_checkpoint_or_draft(entry->d_name)) {
            status = remove_file(context, path_in(path.text, entry->d_name).text);
        }
    }
    closedir(store);
    return status;
}

Status store_clear(Context *context, const char *folder) {
    const char *name = NULL;
    for (size_t i = 0; (name = result_file(i)); i++) {
        const Path path = path_in(folder, name);
        if (store_owns(folder, name)) {
            TRY(remove_file(context, path.text));
        }
        TRY(remove_file(context, draft_of(path.text).text));
    }
    store_release_unused(folder);
    TRY(remove_checkpoints(context, folder));
    return remove_file(context, path_in(folder, INPUTS_FILE).text);
}
