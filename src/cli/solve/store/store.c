#include "cli/solve/store/store.h"

#include "cli/pictures/pictures.h"
#include "cli/solve/store/digest.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *const ENDINGS[] = {".result", ".charges"};

static const char *const DATA_FILES[] = {SUMMARY_FILE, FAR_FIELD_FILE, NEAR_FIELD_FILE,
                                         CROSS_SECTIONS_FILE, HDF5_FILE};
enum { DATA_FILE_COUNT = sizeof DATA_FILES / sizeof DATA_FILES[0] };

const char *result_file(size_t index) {
    return index < DATA_FILE_COUNT ? DATA_FILES[index] : PICTURE_FILES[index - DATA_FILE_COUNT];
}

Path stored_path(const char *folder, size_t number, StoredKind kind) {
    char name[NAME_MAX];
    (void)snprintf(name, sizeof name, STORE "/%zu%s", number, ENDINGS[kind]);
    return path_in(folder, name);
}

bool path_exists(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0;
}

bool file_exists(const char *folder, const char *name) {
    return path_exists(path_in(folder, name).text);
}

Path store_mark(const char *folder, const char *name) {
    char mark[NAME_MAX];
    (void)snprintf(mark, sizeof mark, STORE "/%s.own", name);
    return path_in(folder, mark);
}

bool store_owns(const char *folder, const char *name) {
    return file_exists(folder, name) && path_exists(store_mark(folder, name).text);
}

Status store_visit(Context *context, const char *folder, const char *pattern, StoreVisitor visit,
                   void *user) {
    const Path path = path_in(folder, STORE);
    DIR *store = opendir(path.text);
    if (!store) {
        return fail_on_file(context, "read", path.text);
    }
    Status status = HBEM_OK;
    for (const struct dirent *entry; status == HBEM_OK && (entry = readdir(store));) {
        if (fnmatch(pattern, entry->d_name, 0) == 0) {
            status = visit(context, path_in(path.text, entry->d_name).text, entry->d_name, user);
        }
    }
    closedir(store);
    return status;
}

static Status stop_at_first(Context *context, const char *path, const char *name, void *found) {
    (void)context;
    (void)path;
    (void)name;
    *(bool *)found = true;
    return HBEM_CANCELLED;
}

static bool store_has(const char *folder, const char *pattern) {
    bool found = false;
    (void)store_visit(NULL, folder, pattern, stop_at_first, &found);
    return found;
}

bool store_has_checkpoints(const char *folder) {
    return store_has(folder, RESULT_PATTERN);
}

bool store_has_parked(const char *folder) {
    return store_has(folder, PARKED_PATTERN);
}

void store_sync(const char *folder) {
    const int descriptor = open(path_in(folder, STORE).text, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        (void)fsync(descriptor);
        (void)close(descriptor);
    }
}

/* The note reads: BEFORE PATH AFTER, so it is kept as NAME.old. */
static Status set_aside(Context *context, const char *folder, const char *name, const char *before,
                        const char *after) {
    char aside[NAME_MAX];
    (void)snprintf(aside, sizeof aside, "%s.old", name);
    for (int attempt = 2; file_exists(folder, aside); attempt++) {
        (void)snprintf(aside, sizeof aside, "%s.old%d", name, attempt);
    }
    const Path path = path_in(folder, name);
    if (rename(path.text, path_in(folder, aside).text) != 0) {
        return fail_on_file(context, "rename", path.text);
    }
    add_note(context, "%s%s%s, so it is kept as %s", before, path.text, after, aside);
    return HBEM_OK;
}

static Status set_aside_if_foreign(Context *context, const char *folder, const char *name) {
    return file_exists(folder, name) && !store_owns(folder, name)
               ? set_aside(context, folder, name, "hbem has no record of writing ", "")
               : HBEM_OK;
}

static Status write_mark(Context *context, Path mark, const char *text) {
    FILE *file = fopen(mark.text, *text ? "we" : "ae");
    const bool written = file && fputs(text, file) >= 0;
    return file && fclose(file) == 0 && written ? HBEM_OK
                                                : fail_on_file(context, "write", mark.text);
}

Status store_claim(Context *context, const char *folder, const char *name) {
    TRY(set_aside_if_foreign(context, folder, name));
    return write_mark(context, store_mark(folder, name), "");
}

static Hexadecimal digest_of_file(const char *path) {
    FILE *file = fopen(path, "re");
    uint64_t digest = 0;
    for (char line[BUFSIZ]; file && fgets(line, sizeof line, file);) {
        digest = digest_text(digest, line);
    }
    if (file) {
        (void)fclose(file);
    }
    return hexadecimal(digest);
}

Status store_seal(Context *context, const char *folder, const char *name) {
    return write_mark(context, store_mark(folder, name),
                      digest_of_file(path_in(folder, name).text).text);
}

static bool is_as_sealed(const char *folder, const char *name) {
    const Hexadecimal digest = digest_of_file(path_in(folder, name).text);
    return strcmp(digest_of_file(store_mark(folder, name).text).text,
                  hexadecimal(digest_text(0, digest.text)).text) == 0;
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
            (void)unlink(store_mark(folder, name).text);
        }
    }
}

Status remove_file(Context *context, const char *path) {
    return unlink(path) == 0 || errno == ENOENT ? HBEM_OK : fail_on_file(context, "remove", path);
}

Status store_remove_own(Context *context, const char *folder, const char *name) {
    return store_owns(folder, name) ? remove_file(context, path_in(folder, name).text) : HBEM_OK;
}

Status store_mark_outdated(Context *context, const char *folder) {
    return write_mark(context, path_in(folder, OUTDATED_FILE), "");
}

Status store_retire_outdated(Context *context, const char *folder, bool rewrites_hdf5) {
    if (!file_exists(folder, OUTDATED_FILE)) {
        return HBEM_OK;
    }
    if (!rewrites_hdf5 && store_owns(folder, HDF5_FILE)) {
        TRY(set_aside(context, folder, HDF5_FILE, "without --hdf5, ",
                      " does not follow the new list of wavenumbers"));
    }
    if (store_owns(folder, SCRIPT_FILE) && !is_as_sealed(folder, SCRIPT_FILE)) {
        TRY(set_aside(context, folder, SCRIPT_FILE, "",
                      " is of the earlier wavenumbers and may have been edited"));
    }
    const char *name = NULL;
    for (size_t i = 0; (name = result_file(i)); i++) {
        TRY(strcmp(name, DENSITY_FILE) == 0 ? HBEM_OK : store_remove_own(context, folder, name));
    }
    return remove_file(context, path_in(folder, OUTDATED_FILE).text);
}

static Status remove_visited(Context *context, const char *path, const char *name, void *user) {
    (void)name;
    (void)user;
    return remove_file(context, path);
}

Status store_remove_matching(Context *context, const char *folder, const char *pattern) {
    return store_visit(context, folder, pattern, remove_visited, NULL);
}

Status store_clear(Context *context, const char *folder) {
    static const char *const patterns[] = {RESULT_PATTERN, CHARGES_PATTERN, PARKED_PATTERN,
                                           ".*.part"};
    const char *name = NULL;
    for (size_t i = 0; (name = result_file(i)); i++) {
        TRY(store_remove_own(context, folder, name));
        TRY(remove_file(context, draft_of(path_in(folder, name).text).text));
    }
    store_release_unused(folder);
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        TRY(store_remove_matching(context, folder, patterns[i]));
    }
    TRY(remove_file(context, path_in(folder, OUTDATED_FILE).text));
    return remove_file(context, path_in(folder, INPUTS_FILE).text);
}
