#include "cli/solve/store/replaced.h"

#include "cli/solve/store/store.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static Path waiting_room(const char *folder) {
    return path_in(folder, STORE "/replaced");
}

static Status make_folder(Context *context, const char *path) {
    return mkdir(path, 0777) == 0 || errno == EEXIST ? HBEM_OK
                                                     : fail_on_file(context, "write", path);
}

static Status move(Context *context, const char *path, const char *to) {
    return rename(path, to) == 0 || errno == ENOENT ? HBEM_OK
                                                    : fail_on_file(context, "rename", path);
}

static Status move_named(Context *context, const char *from, const char *to, const char *name) {
    return move(context, path_in(from, name).text, path_in(to, name).text);
}

static Status move_visited(Context *context, const char *path, const char *name, void *store) {
    return move(context, path, path_in(store, name).text);
}

/* All that hbem wrote, but the lock and the record of the inputs. */
static Status move_results(Context *context, const char *from, const char *to) {
    static const char *const patterns[] = {RESULT_PATTERN, CHARGES_PATTERN, PARKED_PATTERN};
    const char *name = NULL;
    for (size_t i = 0; (name = result_file(i)); i++) {
        if (store_owns(from, name)) {
            TRY(store_claim(context, to, name));
            TRY(move_named(context, from, to, name));
            TRY(move(context, store_mark(from, name).text, store_mark(to, name).text));
        }
    }
    Path store = path_in(to, STORE);
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        TRY(store_visit(context, from, patterns[i], move_visited, store.text));
    }
    return move_named(context, from, to, OUTDATED_FILE);
}

/* The record leaves last and returns first, so the folder's results are never without it. */
Status replaced_keep(Context *context, const char *folder) {
    const Path room = waiting_room(folder);
    replaced_discard(folder);
    TRY(make_folder(context, room.text));
    TRY(make_folder(context, path_in(room.text, STORE).text));
    TRY(move_results(context, folder, room.text));
    return move_named(context, folder, room.text, INPUTS_FILE);
}

Status replaced_restore(Context *context, const char *folder) {
    const Path room = waiting_room(folder);
    if (!file_exists(room.text, STORE)) {
        return HBEM_OK;
    }
    TRY(move_named(context, room.text, folder, INPUTS_FILE));
    TRY(move_results(context, room.text, folder));
    replaced_discard(folder);
    return HBEM_OK;
}

void replaced_discard(const char *folder) {
    const Path room = waiting_room(folder);
    Context unheard = {0};
    if (path_exists(room.text)) {
        (void)store_clear(&unheard, room.text);
        (void)rmdir(path_in(room.text, STORE).text);
        (void)rmdir(room.text);
    }
}
