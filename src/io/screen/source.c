#include "io/screen/source.h"

#include "io/screen/bundled_table.h"
#include "io/text/buffer.h"
#include "io/text/limits.h"
#include "io/text/number.h"
#include "io/text/suggest.h"
#include "io/text/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const BundledScreen *find_bundled(const char *name, bool is_exact) {
    for (size_t i = 0; i < bundled_screen_count; i++) {
        const char *other = bundled_screens[i].name;
        if (is_exact ? strcmp(name, other) == 0 : same_name(name, other)) {
            return &bundled_screens[i];
        }
    }
    return NULL;
}

/* Fractint files start with a comment, or with a name and a brace, where YAML has a key. */
static bool looks_like_fractint(const char *text) {
    text += strspn(text, " \t\n");
    const size_t name_length = strcspn(text, ":;{");
    const bool starts_as_yaml = strchr("#%-[{&!/", *text) != NULL;
    return !starts_as_yaml && text[name_length] != ':' && strchr(text + name_length, '{');
}

static bool has_key(const char *text, const char *key) {
    for (; *text; text++) {
        if (starts_with(text, key)) {
            const char *end = text + strlen(key);
            if (end[strspn(end, " \t\"'")] == ':') {
                return true;
            }
        }
    }
    return false;
}

/* As in C and Mathematica, where Fractint's has numbers after its brace. */
static bool has_braced_rows(const char *text) {
    const char *brace = strchr(text, '{');
    return brace && brace[1 + strspn(brace + 1, " \t\n")] == '{';
}

static bool has_row_of_numbers(const char *text) {
    enum { FEWEST_IN_ROW = 4 }; /* so that a table whose rows are too short is told so */
    size_t numbers = 0;
    for (const char *c = text; *c && numbers < FEWEST_IN_ROW; c++) {
        numbers = *c == '\n' ? 0 : numbers + (is_digit(*c) && !is_digit(c[1]) && c[1] != '.');
    }
    return numbers == FEWEST_IN_ROW;
}

/* The extension, which may be "", decides where the text leaves a doubt. */
static FileKind kind_of(const char *text, const char *extension) {
    const bool says_yaml = same_name(extension, ".yaml") || same_name(extension, ".yml") ||
                           same_name(extension, ".json");
    const bool says_fractint = same_name(extension, ".ifs");
    const bool has_entries = says_fractint ? strchr(text, '{') != NULL : looks_like_fractint(text);
    if (!says_yaml && has_entries && !has_braced_rows(text)) {
        return FRACTINT_FILE;
    }
    const bool has_keys = has_key(text, "shift") || has_key(text, "parts") ||
                          has_key(text, "matrix") || strstr(text, ": &") ||
                          (has_key(text, "maps") && (says_yaml || has_key(text, "ratio")));
    if (!has_keys && has_row_of_numbers(text)) {
        return TABLE_FILE;
    }
    return says_fractint ? FRACTINT_FILE : YAML_FILE;
}

static Status open_bundled(Context *context, const BundledScreen *screen, Source *source) {
    source->label = source->name = screen->name;
    return text_decode(context, screen->name, screen->text, screen->size, &source->text);
}

static bool exists(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 || (errno != ENOENT && errno != ENOTDIR);
}

static bool is_folder(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 && S_ISDIR(file.st_mode);
}

/* Cuts the entry off FILE:ENTRY, at the first colon that follows "-", ".ifs" or a file's name. */
static const char *cut_entry(char *path) {
    for (char *colon = strchr(path, ':'); colon; colon = strchr(colon + 1, ':')) {
        *colon = '\0';
        if (strcmp(path, "-") == 0 || (colon - path >= 4 && starts_with(colon - 4, ".ifs")) ||
            (exists(path) && !is_folder(path))) {
            return colon[1] ? colon + 1 : NULL;
        }
        *colon = ':';
    }
    return NULL;
}

static Status refuse_unknown(Context *context, Pool *pool, const char *argument, const char *path) {
    const char **names = pool_allocate(context, pool, bundled_screen_count, sizeof *names);
    if (!names) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < bundled_screen_count; i++) {
        names[i] = bundled_screens[i].name;
    }
    const char *nearest = nearest_name(argument, bundled_screen_count, names);
    if (strpbrk(argument, "/.")) {
        set_message(context, "cannot read %s: there is no such file", path);
    } else {
        set_message(context, "'%.200s' is neither a bundled screen nor a file", argument);
    }
    if (nearest || !strpbrk(argument, "/.")) {
        add_suggestion(context, argument, "bundled screens", bundled_screen_count, names);
    }
    return HBEM_INVALID_INPUT;
}

/* The name, as UTF-8 whatever the path's bytes are. */
static Status read_file_name(Context *context, Pool *pool, const char *base, Source *source) {
    const char *dot = strrchr(base, '.');
    char *name = NULL;
    TRY(text_decode(context, base, base, dot && dot > base ? (size_t)(dot - base) : strlen(base),
                    &name));
    source->name = pool_copy(context, pool, name, strlen(name));
    free(name);
    return source->name ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

static Status open_file(Context *context, Pool *pool, const char *path, Source *source) {
    source->label = file_label(path);
    struct stat file;
    const bool is_named = source->label == path && stat(path, &file) == 0;
    if (source->reading == FORMER_READING && !(is_named && S_ISREG(file.st_mode))) {
        return FAIL(context, HBEM_INVALID_INPUT, "%s cannot be read twice", source->label);
    }
    TRY(text_read(context, path, MAX_SCREEN_MEGABYTES, &source->text));
    const char *extension = strrchr(path, '.');
    source->kind = kind_of(source->text, extension ? extension : "");
    if (is_named) {
        const char *slash = strrchr(path, '/');
        const char *base = slash ? slash + 1 : path;
        source->device = file.st_dev;
        source->inode = file.st_ino;
        source->folder = pool_copy(context, pool, path, (size_t)(base - path));
        TRY(source->folder ? read_file_name(context, pool, base, source) : HBEM_OUT_OF_MEMORY);
    }
    if (source->entry && source->kind != FRACTINT_FILE) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s is no Fractint file, so it has no entry '%.60s'", source->label,
                    source->entry);
    }
    return HBEM_OK;
}

/* A part's path starts from its union's folder, so "-" there is a file like any other. */
static Status join_path(Context *context, Pool *pool, const char *folder, const char *argument,
                        char **path) {
    Buffer buffer = {.context = context};
    if (folder && *argument != '/') {
        buffer_add(&buffer, *folder || *argument != '-' ? folder : "./");
    }
    buffer_add(&buffer, argument);
    return buffer_to_pool(&buffer, pool, path);
}

Status source_open(Context *context, Pool *pool, const char *folder, const char *argument,
                   Reading reading, Source *source) {
    *source = (Source){.name = "screen", .folder = "", .reading = reading};
    const BundledScreen *bundled = find_bundled(argument, true);
    if (bundled) {
        return open_bundled(context, bundled, source);
    }
    char *path = NULL;
    TRY(join_path(context, pool, folder, argument, &path));
    if (!exists(path)) {
        source->entry = cut_entry(path);
    }
    if (strcmp(path, "-") == 0 || (*argument && exists(path))) {
        return open_file(context, pool, path, source);
    }
    bundled = find_bundled(argument, false);
    return bundled ? open_bundled(context, bundled, source)
                   : refuse_unknown(context, pool, argument, path);
}

Status source_from_bytes(Context *context, const char *bytes, size_t size, Source *source) {
    *source = (Source){.label = "the screen's text", .name = "screen", .folder = ""};
    if (size > (size_t)MAX_SCREEN_MEGABYTES << 20) {
        return FAIL(context, HBEM_INVALID_INPUT, "%s is larger than the limit of %d MB",
                    source->label, MAX_SCREEN_MEGABYTES);
    }
    TRY(text_decode(context, source->label, bytes, size, &source->text));
    source->kind = kind_of(source->text, "");
    return HBEM_OK;
}
