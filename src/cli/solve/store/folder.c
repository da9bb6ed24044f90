#include "cli/solve/store/folder.h"

#include "cli/solve/store/digest.h"
#include "cli/solve/store/growth.h"
#include "cli/solve/store/replaced.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum { NO_RECORD, SAME_INPUTS, OTHER_WAVENUMBERS, OTHER_INPUTS, LATER_FORMAT } Record;

typedef struct {
    Record record;
    Differences differences;
    size_t wavenumber_count; /* in the record */
    const char *result;      /* the name of something that a run could replace, or NULL */
} Contents;

static const char *first_result(const char *folder) {
    const char *name = NULL;
    for (size_t i = 0; (name = result_file(i)); i++) {
        if (file_exists(folder, name)) {
            return name;
        }
    }
    return store_has_checkpoints(folder) ? STORE : NULL;
}

json_t *folder_record(const char *folder) {
    return json_load_file(path_in(folder, INPUTS_FILE).text, 0, NULL);
}

static Contents inspect(const char *folder, const Identity *identity) {
    Contents contents = {.record = NO_RECORD, .result = first_result(folder)};
    json_t *stored = folder_record(folder);
    const json_int_t format = json_integer_value(json_object_get(stored, "format"));
    if (format > STORED_FORMAT) {
        contents.record = LATER_FORMAT;
    } else if (format > 0) {
        contents.differences = differing_inputs(identity, stored);
        contents.wavenumber_count = recorded_count(stored, WAVENUMBERS_KEY);
        const char *names = contents.differences.text;
        contents.record = strcmp(names, WAVENUMBERS_KEY) == 0 ? OTHER_WAVENUMBERS : OTHER_INPUTS;
        contents.record = *names ? contents.record : SAME_INPUTS;
    }
    json_decref(stored);
    return contents;
}

static Status refuse_folder(Context *context) {
    return FAIL(context, HBEM_INVALID_INPUT,
                "%s; name another folder with -o, or add --force to start afresh there",
                context->message);
}

/* Other wavenumbers are for check_growth to judge. */
static Status check_harmless(Context *context, const char *folder, const Contents *contents) {
    if (contents->record == LATER_FORMAT) {
        set_message(context, "%s was written by a later version of hbem", folder);
    } else if (contents->record == SAME_INPUTS || contents->record == OTHER_WAVENUMBERS ||
               !contents->result) {
        return HBEM_OK;
    } else if (contents->record == OTHER_INPUTS) {
        set_message(context, "%s holds the results of other inputs (they differ in: %s)", folder,
                    contents->differences.text);
    } else {
        set_message(context, "%s holds %s, but no readable record of its inputs", folder,
                    contents->result);
    }
    return refuse_folder(context);
}

static Status check_growth(Context *context, const char *folder, const Problem *problem,
                           const Holdings *holdings) {
    double k = NAN;
    TRY(holdings_left_out(context, holdings, &problem->wavenumbers, &k));
    if (isnan(k) && holdings->known > 0) {
        return HBEM_OK;
    }
    set_message(context,
                "%s holds the results of other inputs (they differ in: " WAVENUMBERS_KEY ")",
                folder);
    if (!isnan(k)) {
        set_message(context, "%s. A sweep can grow, but this list lacks the stored k = %.15g",
                    context->message, k);
    }
    if (!isnan(k) && problem->frequencies.count > 0) {
        set_message(context, "%s (%.10g Hz)", context->message,
                    k * problem->frequencies.values[0] / problem->wavenumbers.values[0]);
    }
    return refuse_folder(context);
}

enum { SHORT_DIGEST = 4, WHOLE_DIGEST = 16 }; /* hexadecimal digits */

/* A few digits of the digest, or more if those name a folder that has other inputs, or has grown.
 */
Path default_folder(const Identity *identity) {
    Path path;
    for (int digits = SHORT_DIGEST; digits <= WHOLE_DIGEST; digits *= 2) {
        (void)snprintf(path.text, PATH_MAX, "output/%s-%.*s", identity->label, digits,
                       hexadecimal(identity->digest).text);
        const Record record = inspect(path.text, identity).record;
        if (record != OTHER_INPUTS && record != OTHER_WAVENUMBERS) {
            break;
        }
    }
    return path;
}

static Status name_folder(Context *context, const char *requested, const Identity *identity,
                          Path *path) {
    if (!requested) {
        *path = default_folder(identity);
        return HBEM_OK;
    }
    size_t length = strlen(requested);
    if (length >= PATH_MAX - NAME_MAX) {
        return FAIL(context, HBEM_INVALID_INPUT, "the path of -o is too long; give a shorter one");
    }
    while (length > 1 && requested[length - 1] == '/') {
        length--;
    }
    (void)snprintf(path->text, PATH_MAX, "%.*s", (int)length, requested);
    return HBEM_OK;
}

/* A full disk is no fault of the command line's. */
static Status refuse_unwritable(Context *context, const char *folder) {
    const bool disk_fault = errno == ENOSPC || errno == EDQUOT || errno == EIO;
    const Status failure = fail_on_file(context, "write to the folder", folder);
    return FAIL(context, disk_fault ? failure : HBEM_INVALID_INPUT, "%s; name another with -o",
                context->message);
}

/* As mkdir -p does. */
static bool make_folders(Path path) {
    for (char *slash = path.text; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (access(path.text, F_OK) != 0 && mkdir(path.text, 0777) != 0 && errno != EEXIST) {
            return false;
        }
        *slash = '/';
    }
    return mkdir(path.text, 0777) == 0 || errno == EEXIST;
}

/* The system drops the lock when its process ends, however that happens. */
static Status lock_folder(Context *context, Folder *folder) {
    const char *path = folder->path.text;
    folder->created = access(path, F_OK) != 0;
    if (!make_folders(path_in(path, STORE)) || access(path, W_OK) != 0) {
        return refuse_unwritable(context, path);
    }
    FILE *lock = fopen(path_in(path, LOCK_FILE).text, "ae");
    if (!lock) {
        return refuse_unwritable(context, path);
    }
    const int fault = flock(fileno(lock), LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
    struct stat status;
    const bool removed_meanwhile = fstat(fileno(lock), &status) != 0 || status.st_nlink == 0;
    if (fault == EWOULDBLOCK || removed_meanwhile) {
        (void)fclose(lock);
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s is in use by another run of hbem; wait for it to end, or name another "
                    "folder with -o",
                    path);
    }
    if (fault) {
        add_note(context, "%s cannot be locked (%s); start no other run there until this one ends",
                 path, strerror(fault));
    }
    folder->lock = lock;
    return HBEM_OK;
}

static Status record_inputs(Context *context, const char *folder, const Identity *identity) {
    WholeFile file;
    TRY(whole_file_open(context, path_in(folder, INPUTS_FILE).text, &file));
    const Status status = write_json(context, file.stream, identity->inputs, JSON_INDENT(1));
    (void)fputc('\n', file.stream);
    return whole_file_close(context, &file, status);
}

static Status renumber(Context *context, const char *folder, const Problem *problem,
                       const Identity *identity, size_t recorded, Holdings *holdings) {
    TRY(holdings_read(context, folder, problem, recorded, holdings));
    TRY(check_growth(context, folder, problem, holdings));
    TRY(park_results(context, folder, holdings, &problem->wavenumbers, recorded));
    TRY(record_inputs(context, folder, identity));
    store_sync(folder);
    return place_results(context, folder, &problem->wavenumbers);
}

Status folder_open(Context *context, const char *requested, bool force, const Problem *problem,
                   const Identity *identity, Folder *folder) {
    TRY(name_folder(context, requested, identity, &folder->path));
    const char *path = folder->path.text;
    /* Once so that a refusal makes no file, and again when no other run can interfere. */
    Contents contents = inspect(path, identity);
    TRY(force ? HBEM_OK : check_harmless(context, path, &contents));
    TRY(lock_folder(context, folder));
    contents = inspect(path, identity);
    TRY(force ? HBEM_OK : check_harmless(context, path, &contents));
    if (!force && contents.result &&
        (contents.record == OTHER_WAVENUMBERS || store_has_parked(path))) {
        Holdings holdings = {0};
        const Status status =
            renumber(context, path, problem, identity, contents.wavenumber_count, &holdings);
        free(holdings.items);
        folder->is_recorded = status == HBEM_OK;
        return status;
    }
    if (!force && contents.record == SAME_INPUTS) {
        folder->is_recorded = true;
        return HBEM_OK;
    }
    TRY(contents.result ? replaced_keep(context, path) : HBEM_OK);
    TRY(store_clear(context, path));
    folder->is_recorded = true;
    if (contents.record == NO_RECORD) {
        TRY(store_set_aside_data(context, path));
    }
    return record_inputs(context, path, identity);
}

static bool has_own_result(const char *folder) {
    const char *name = NULL;
    for (size_t i = 0; (name = result_file(i)); i++) {
        if (store_owns(folder, name) && strcmp(name, DENSITY_FILE) != 0) {
            return true;
        }
    }
    return store_has_checkpoints(folder);
}

void folder_close(Folder *folder) {
    if (!folder->lock) {
        return;
    }
    const char *path = folder->path.text;
    store_release_unused(path);
    Context unheard = {0};
    if (folder->is_recorded && store_has_checkpoints(path)) {
        replaced_discard(path);
    }
    if (folder->is_recorded && !has_own_result(path) && store_clear(&unheard, path) == HBEM_OK &&
        replaced_restore(&unheard, path) == HBEM_OK && !first_result(path)) {
        (void)unlink(path_in(path, LOCK_FILE).text);
        (void)rmdir(path_in(path, STORE).text);
        if (folder->created) {
            (void)rmdir(path);
        }
    }
    (void)fclose(folder->lock);
    folder->lock = NULL;
}
