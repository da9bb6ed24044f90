#include "io/screen/screen_reader.h"

#include "io/screen/fractint.h"
#include "io/screen/map_table.h"
#include "io/screen/maps.h"
#include "io/screen/parameters.h"
#include "io/screen/source.h"
#include "io/text/buffer.h"
#include "io/text/limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A unit in the second decimal: the roughest that a ratio is taken to be rounded. */
static const double largest_rounding = 0.01;

typedef struct {
    Context *context;
    ScreenDefinition *definition;
    Tally tally;
} Loader;

typedef struct {
    bool is_set;
    bool is_inherited; /* from the union above, so the screen's own comes first */
    double re, im;
} Index;

/* One screen being read: the whole, or a part of a union that is itself being read. */
typedef struct Level {
    const struct Level *parent;
    int depth;
    const Source *source;
    Settings settings;
    Similarity placement; /* within the whole */
    double share;
    Index index;
    /* What reading finds. */
    const char *name, *description;
    int ambient;
} Level;

enum {
    NAME,
    DESCRIPTION,
    PARAMETERS,
    MAPS,
    WEIGHTS,
    PARTS,
    AMBIENT,
    ROUNDING,
    INDEX,
    SCREEN_KEY_COUNT
};
enum { SCREEN, SET, SCALE, SHIFT, ROTATION, REFLECT, MATRIX, PART_INDEX, PART_KEY_COUNT };

static Status read_node(Loader *loader, Pool *pool, Level *level, const Node *node);
static Status read_source(Loader *loader, Level *level);

int default_ambient(int n) {
    if (n > MAX_AMBIENT) {
        return 0;
    }
    return n < MAX_AMBIENT ? n + 1 : MAX_AMBIENT;
}

static Status keep_text(Loader *loader, const char *text, const char **kept) {
    *kept = pool_copy(loader->context, &loader->definition->pool, text, strlen(text));
    return *kept ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

static Status add_part(Loader *loader, Level *level, const MapSystem *system) {
    ScreenDefinition *definition = loader->definition;
    const int n = system->maps[0].n;
    if (definition->part_count == MAX_PARTS) {
        return FAIL(loader->context, HBEM_INVALID_INPUT,
                    "the union has more parts than the limit of %d", MAX_PARTS);
    }
    if (level->parent && n > MAX_AMBIENT) {
        return FAIL(loader->context, HBEM_INVALID_INPUT,
                    "the part has %d coordinates; a union's parts have at most 3", n);
    }
    if (!definition->parts) {
        definition->is_union = level->parent != NULL;
        definition->parts = pool_allocate(loader->context, &definition->pool,
                                          level->parent ? MAX_PARTS : 1, sizeof(PartDefinition));
        if (!definition->parts) {
            return HBEM_OUT_OF_MEMORY;
        }
    }
    definition->parts[definition->part_count++] =
        (PartDefinition){level->name,         *system,         level->placement, level->share,
                         level->index.is_set, level->index.re, level->index.im};
    level->ambient = default_ambient(n);
    return HBEM_OK;
}

/* An index beside a part's 'screen' replaces that screen's own. */
static Status read_index(Reader *reader, const Node *node, Level *level) {
    if (!node) {
        return HBEM_OK;
    }
    Index index = {.is_set = true};
    TRY(read_complex(reader, node, "index", &index.re, &index.im));
    TRY_AT(reader, node, check_index(reader->context, index.re, index.im));
    if (!level->index.is_set || level->index.is_inherited) {
        level->index = index;
    }
    return HBEM_OK;
}

static Status read_attractor(Loader *loader, Reader *reader, Level *level,
                             const Node *const *values) {
    Pool *pool = &loader->definition->pool;
    MapSystem system = {0};
    TRY(read_maps(reader, values[MAPS], pool, &system));
    if (values[WEIGHTS]) {
        TRY(read_weights(reader, values[WEIGHTS], system.map_count, pool, &system.weights));
    }
    if (values[ROUNDING]) {
        TRY(read_number(reader, values[ROUNDING], "rounding", &system.rounding));
        if (system.rounding < 0 || system.rounding > largest_rounding) {
            return REFUSE_NODE(reader, values[ROUNDING], "'rounding' lies between 0 and %g",
                               largest_rounding);
        }
    }
    return add_part(loader, level, &system);
}

static Status check_no_cycle(Context *context, const Level *level) {
    const Source *source = level->source;
    for (const Level *above = level->parent; above && source->inode; above = above->parent) {
        if (above->source->inode == source->inode && above->source->device == source->device) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "%s is a part of itself; unions may have no cycles", source->label);
        }
    }
    return HBEM_OK;
}

static Status read_named_part(Loader *loader, Reader *reader, Level *part, const char *name) {
    Source source;
    const Source *above = part->source;
    Status status =
        source_open(loader->context, reader->pool, above->folder, name, above->reading, &source);
    part->source = &source;
    if (status == HBEM_OK) {
        status = check_no_cycle(loader->context, part);
    }
    if (status == HBEM_OK) {
        status = read_source(loader, part);
    }
    part->source = above;
    free(source.text);
    return status;
}

static Status place_part(Reader *reader, const Node *node, const Node *const *values,
                         Repairs *repairs, Level *part) {
    const TurnFields turn = {values[ROTATION], values[REFLECT], values[MATRIX]};
    Similarity placement;
    TRY(read_placement(reader, values[SCALE], values[SHIFT], &turn, repairs, &placement));
    similarity_compose(&part->parent->placement, &placement, &part->placement);
    if (!isnormal(part->placement.ratio) || !isnormal(part->share) ||
        !isfinite(vector_norm(MAX_AMBIENT, part->placement.shift))) {
        return REFUSE_NODE(reader, node,
                           "the part's scale, shift or weight is beyond the range of numbers");
    }
    return HBEM_OK;
}

static Status read_part(Loader *loader, Reader *reader, const Node *node, Repairs *repairs,
                        Level *part) {
    static const char *const keys[] = {"screen",       "set",     "scale",  "shift",
                                       "rotation_deg", "reflect", "matrix", "index"};
    const Node *values[PART_KEY_COUNT] = {node};
    if (node->kind != SCALAR) {
        TRY(read_fields(reader, node, "a part", PART_KEY_COUNT, keys, values));
    }
    const Node *screen = values[SCREEN];
    if (!screen || (screen->kind != MAPPING && !*screen->text)) {
        return REFUSE_NODE(reader, node,
                           "the part needs a 'screen': a bundled name, a file, or a mapping with "
                           "'maps'");
    }
    TRY(settings_from_node(reader, values[SET], &part->settings));
    TRY(read_index(reader, values[PART_INDEX], part));
    TRY(place_part(reader, node, values, repairs, part));
    if (screen->kind == MAPPING) {
        return read_node(loader, reader->pool, part, screen);
    }
    TRY_AT(reader, screen, read_named_part(loader, reader, part, screen->text));
    return HBEM_OK;
}

static Status read_union(Loader *loader, Reader *reader, Level *level, const Node *const *values) {
    const Node *parts = values[PARTS];
    if (parts->kind != SEQUENCE || parts->count == 0) {
        return REFUSE_NODE(reader, parts, "'parts' must list screens, as '- {screen: square}'");
    }
    if (parts->count > MAX_PARTS) {
        return REFUSE_NODE(reader, parts, "there are %zu parts, more than the limit of %d",
                           parts->count, MAX_PARTS);
    }
    if (level->depth == MAX_UNION_DEPTH) {
        return REFUSE_NODE(reader, parts, "unions are nested deeper than the limit of %d",
                           MAX_UNION_DEPTH);
    }
    if (values[ROUNDING]) {
        return REFUSE_NODE(reader, values[ROUNDING], "'rounding' belongs beside a part's 'maps'");
    }
    double *weights = NULL;
    if (values[WEIGHTS]) {
        TRY(read_weights(reader, values[WEIGHTS], parts->count, reader->pool, &weights));
    }
    Repairs repairs = {0};
    for (size_t p = 0; p < parts->count; p++) {
        Level part = {.parent = level, .depth = level->depth + 1, .source = level->source};
        part.index = level->index;
        part.index.is_inherited = true;
        part.share = weights ? level->share * weights[p] : level->share / (double)parts->count;
        TRY(read_part(loader, reader, parts->children[p], &repairs, &part));
        level->ambient = part.ambient > level->ambient ? part.ambient : level->ambient;
    }
    note_repairs(reader, &repairs);
    return HBEM_OK;
}

/* The screen's parts are those from `first` on. */
static Status read_ambient(const Loader *loader, Reader *reader, const Node *node, size_t first,
                           int *ambient) {
    double value = 0;
    TRY(read_number(reader, node, "ambient", &value));
    if (value != 2 && value != 3) {
        return REFUSE_NODE(reader, node, "'ambient' is %g; it must be 2 or 3", value);
    }
    *ambient = (int)value;
    for (size_t p = first; p < loader->definition->part_count; p++) {
        const int n = loader->definition->parts[p].system.maps[0].n;
        if (n > *ambient) {
            return REFUSE_NODE(reader, node,
                               "'ambient' is %d, but the screen has %d coordinates; leave it out",
                               *ambient, n);
        }
    }
    return HBEM_OK;
}

/* A medium fills part of the space that the waves live in. */
static int medium_ambient(const ScreenDefinition *definition) {
    for (size_t p = 0; p < definition->part_count; p++) {
        if (definition->parts[p].system.maps[0].n == MAX_AMBIENT) {
            return MAX_AMBIENT;
        }
    }
    return 2;
}

static Status read_screen_fields(Loader *loader, Reader *reader, Level *level, const Node *node) {
    static const char *const keys[] = {"name",  "description", "parameters", "maps", "weights",
                                       "parts", "ambient",     "rounding",   "index"};
    const Node *values[SCREEN_KEY_COUNT];
    if (node->kind != MAPPING) {
        return REFUSE_NODE(reader, node,
                           "a screen must be written as 'key: value' pairs, with a space after "
                           "each colon, or as a table with a row of numbers for each map");
    }
    TRY(read_fields(reader, node, "a screen", SCREEN_KEY_COUNT, keys, values));
    if (!values[MAPS] == !values[PARTS]) {
        return REFUSE_NODE(reader, values[PARTS] ? values[PARTS] : node,
                           "a screen needs either 'maps' or 'parts'%s",
                           values[PARTS] ? ", not both" : "");
    }
    const char *name = "";
    const char *description = "";
    if (values[NAME]) {
        TRY(read_text(reader, values[NAME], "name", &name));
    }
    if (values[DESCRIPTION]) {
        TRY(read_text(reader, values[DESCRIPTION], "description", &description));
    }
    TRY(keep_text(loader, *name ? name : level->source->name, &level->name));
    TRY(keep_text(loader, description, &level->description));
    TRY(read_parameters(reader, values[PARAMETERS], &level->settings));
    TRY(read_index(reader, values[INDEX], level));
    const size_t first = loader->definition->part_count;
    TRY(values[MAPS] ? read_attractor(loader, reader, level, values)
                     : read_union(loader, reader, level, values));
    if (values[AMBIENT]) {
        return read_ambient(loader, reader, values[AMBIENT], first, &level->ambient);
    }
    if (!level->parent && level->ambient > 0 && definition_has_index(loader->definition)) {
        level->ambient = medium_ambient(loader->definition);
    }
    return HBEM_OK;
}

static Status read_node(Loader *loader, Pool *pool, Level *level, const Node *node) {
    Reader reader = {.context = loader->context, .pool = pool, .file = level->source->label};
    const Status status = read_screen_fields(loader, &reader, level, node);
    expression_free(reader.calculator);
    return status;
}

static Status read_rows_source(Loader *loader, Level *level) {
    const Source *source = level->source;
    MapSystem system = {0};
    TRY(check_settings(loader->context, &level->settings, source->label, 0, NULL));
    Pool *pool = &loader->definition->pool;
    if (source->kind == FRACTINT_FILE) {
        TRY(read_fractint(loader->context, pool, source, &level->name, &system));
    } else {
        TRY(keep_text(loader, source->name, &level->name));
        TRY(read_map_table(loader->context, pool, source, &system));
    }
    const size_t nodes_per_map = 8; /* about what a map takes in YAML */
    TRY(tally_add(loader->context, &loader->tally, (Tally){nodes_per_map * system.map_count, 0}));
    level->description = "";
    return add_part(loader, level, &system);
}

static Status read_source(Loader *loader, Level *level) {
    const Source *source = level->source;
    TRY(tally_add(loader->context, &loader->tally, (Tally){0, strlen(source->text)}));
    if (source->kind != YAML_FILE) {
        return read_rows_source(loader, level);
    }
    Pool pool = {0};
    const Node *root = NULL;
    Status status =
        document_parse(loader->context, &pool, source->label, source->text, &loader->tally, &root);
    if (status == HBEM_OK) {
        status = read_node(loader, &pool, level, root);
    }
    pool_free(&pool);
    return status;
}

static Status read_whole(Context *context, const Source *source, const char *const *settings,
                         ScreenDefinition *definition, const char **label) {
    Loader loader = {.context = context, .definition = definition};
    Level whole = {.source = source, .share = 1};
    similarity_identity(MAX_AMBIENT, &whole.placement);
    TRY(settings_from_strings(context, &definition->pool, settings, &whole.settings));
    TRY(read_source(&loader, &whole));
    definition->name = whole.name;
    definition->description = whole.description;
    definition->ambient = whole.ambient;
    *label = source->label;
    return HBEM_OK;
}

static Status open_and_read(Context *context, const char *source, const char *const *settings,
                            Reading reading, ScreenDefinition *definition, const char **label) {
    Source opened;
    Status status = source_open(context, &definition->pool, NULL, source, reading, &opened);
    if (status == HBEM_OK) {
        status = read_whole(context, &opened, settings, definition, label);
    }
    free(opened.text);
    return status;
}

Status read_screen(Context *context, const char *source, const char *const *settings,
                   ScreenDefinition *definition, const char **label) {
    return open_and_read(context, source, settings, PRESENT_READING, definition, label);
}

Status read_former_screen(Context *context, const char *source, const char *const *settings,
                          ScreenDefinition *definition) {
    const char *label = NULL;
    return open_and_read(context, source, settings, FORMER_READING, definition, &label);
}

Status parse_screen(Context *context, const char *bytes, size_t size, const char *const *settings,
                    ScreenDefinition *definition, const char **label) {
    Source source;
    Status status = source_from_bytes(context, bytes, size, &source);
    if (status == HBEM_OK) {
        status = read_whole(context, &source, settings, definition, label);
    }
    free(source.text);
    return status;
}
