#include "api/handles.h"
#include "geometry/construction/shape_builder.h"
#include "geometry/separation/overlap.h"
#include "io/screen/bundled_table.h"
#include "io/screen/orthogonal.h"
#include "io/screen/screen_reader.h"
#include "io/screen/screen_writer.h"
#include "io/text/buffer.h"
#include "io/text/limits.h"
#include "solver/scatterer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *hbem_bundled_screen(size_t index) {
    return index < bundled_screen_count ? bundled_screens[index].name : NULL;
}

static Status name_source(Context *context, Status status, const char *label) {
    if (status == HBEM_INVALID_INPUT && label) {
        set_message(context, "%s: %s", label, context->message);
    }
    return status;
}

static Status find_overlap(Context *context, hbem_screen *screen, const char *label) {
    Pool pool = {0};
    const Shape *shape = screen->shape;
    Status status = HBEM_OK;
    if (!shape->is_hausdorff) {
        status = shape_create(context, &pool, &screen->definition, HAUSDORFF_MEASURE, &shape);
    }
    if (status == HBEM_OK) {
        status = name_source(context, check_no_overlap(context, shape), label);
    }
    pool_free(&pool);
    if (status != HBEM_INVALID_INPUT) {
        return status;
    }
    screen->overlap =
        pool_copy(context, &screen->definition.pool, context->message, strlen(context->message));
    return screen->overlap ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

static bool same_map(const Similarity *a, const Similarity *b) {
    return a->ratio == b->ratio && vector_distance(a->n, a->shift, b->shift) == 0 &&
           matrix_distance(a->n, a->matrix, 1, b->matrix) == 0;
}

/* Maps that give a single point, or too high a dimension, often do so because one is repeated. */
static void blame_repeated_map(Context *context, const MapSystem *system) {
    for (size_t b = 1; b < system->map_count; b++) {
        for (size_t a = 0; a < b; a++) {
            if (same_map(&system->maps[a], &system->maps[b])) {
                set_message(context,
                            "maps %zu and %zu overlap: they are the same map, so change or remove "
                            "one of them",
                            a + 1, b + 1);
                return;
            }
        }
    }
}

static Status make_shape(Context *context, hbem_screen *screen) {
    ScreenDefinition *definition = &screen->definition;
    const Status status =
        shape_create(context, &definition->pool, definition, DEFINED_MEASURE, &screen->shape);
    if (status == HBEM_INVALID_INPUT && !definition->is_union) {
        blame_repeated_map(context, &definition->parts[0].system);
    }
    return status;
}

/* Everything that follows from the definition. */
static Status derive(Context *context, hbem_screen *screen, const char *label) {
    ScreenDefinition *definition = &screen->definition;
    Pool *pool = &definition->pool;
    TRY(name_source(context, make_shape(context, screen), label));
    similarity_apply(&screen->shape->to_world, screen->shape->barycentre, screen->barycentre);
    TRY(find_overlap(context, screen, label));
    TRY(write_screen(context, pool, definition, JSON_FORM, &screen->json));
    TRY(write_screen(context, pool, definition, YAML_FORM, &screen->yaml));
    return scatterers_create(context, definition, &screen->scatterers);
}

static Status start(Context *context, bool has_input, hbem_screen **screen) {
    if (screen) {
        *screen = NULL;
    }
    if (!context || !has_input || !screen) {
        return FAIL(context, HBEM_INVALID_INPUT, "an argument for making a screen is NULL");
    }
    *screen = allocate(context, 1, sizeof **screen);
    return *screen ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

static Status finish(Context *context, Status status, const char *label, hbem_screen **screen) {
    if (status == HBEM_OK) {
        status = derive(context, *screen, label);
    }
    if (status != HBEM_OK) {
        hbem_screen_free(*screen);
        *screen = NULL;
    }
    return status;
}

hbem_status hbem_screen_load(hbem_context *context, const char *source, const char *const *settings,
                             hbem_screen **screen) {
    TRY(start(context, source != NULL, screen));
    const char *label = NULL;
    const Status status = read_screen(context, source, settings, &(*screen)->definition, &label);
    return finish(context, status, label, screen);
}

hbem_status hbem_screen_parse(hbem_context *context, const char *text, const char *const *settings,
                              hbem_screen **screen) {
    TRY(start(context, text != NULL, screen));
    const char *label = NULL;
    const Status status =
        parse_screen(context, text, strlen(text), settings, &(*screen)->definition, &label);
    return finish(context, status, label, screen);
}

static Status check_map(Context *context, size_t m, Similarity *map) {
    const double single_precision = 1e-6;
    if (!(map->ratio > 0 && map->ratio < 1)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the ratio of map %zu is %g, but a ratio lies between 0 and 1", m + 1,
                    map->ratio);
    }
    for (int i = 0; i < map->n; i++) {
        if (!isfinite(map->shift[i])) {
            return FAIL(context, HBEM_INVALID_INPUT, "the shift of map %zu is not finite", m + 1);
        }
    }
    double change = 0;
    if (!make_orthogonal(map->n, single_precision, map->matrix, &change)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the matrix of map %zu is not orthogonal: A'A differs from I by %.2g", m + 1,
                    orthogonality_defect(map->n, map->matrix));
    }
    return HBEM_OK;
}

static Status define(Context *context, int n, size_t map_count, const double *ratios,
                     const double *matrices, const double *shifts, ScreenDefinition *definition) {
    if (n < 1 || n > MAX_DIMENSION) {
        return FAIL(context, HBEM_INVALID_INPUT, "n is %d; it must be from 1 to the limit of %d", n,
                    MAX_DIMENSION);
    }
    if (map_count < 2 || map_count > MAX_MAPS) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "there are %zu maps; a screen has from 2 to the limit of %d", map_count,
                    MAX_MAPS);
    }
    PartDefinition *part = pool_allocate(context, &definition->pool, 1, sizeof *part);
    Similarity *maps = pool_allocate(context, &definition->pool, map_count, sizeof *maps);
    if (!part || !maps) {
        return HBEM_OUT_OF_MEMORY;
    }
    const size_t size = (size_t)n;
    for (size_t m = 0; m < map_count; m++) {
        similarity_identity(n, &maps[m]);
        maps[m].ratio = ratios[m];
        memcpy(maps[m].shift, shifts + m * size, size * sizeof *shifts);
        if (matrices) {
            memcpy(maps[m].matrix, matrices + m * size * size, size * size * sizeof *matrices);
        }
        TRY(check_map(context, m, &maps[m]));
    }
    *part = (PartDefinition){.name = "screen", .system = {map_count, maps, NULL, 0}, .share = 1};
    similarity_identity(MAX_AMBIENT, &part->placement);
    *definition = (ScreenDefinition){.pool = definition->pool,
                                     .name = part->name,
                                     .description = "",
                                     .ambient = default_ambient(n),
                                     .part_count = 1,
                                     .parts = part};
    return HBEM_OK;
}

hbem_status hbem_screen_create(hbem_context *context, int n, size_t map_count, const double *ratios,
                               const double *matrices, const double *shifts, hbem_screen **screen) {
    TRY(start(context, ratios && shifts, screen));
    const Status status =
        define(context, n, map_count, ratios, matrices, shifts, &(*screen)->definition);
    return finish(context, status, NULL, screen);
}

void hbem_screen_free(hbem_screen *screen) {
    if (screen) {
        scatterers_free(screen->scatterers);
        pool_free(&screen->definition.pool);
        free(screen);
    }
}

const char *hbem_screen_name(const hbem_screen *screen) {
    return screen ? screen->definition.name : NULL;
}

const char *hbem_screen_description(const hbem_screen *screen) {
    return screen ? screen->definition.description : NULL;
}

const char *hbem_screen_json(const hbem_screen *screen) {
    return screen ? screen->json : NULL;
}

const char *hbem_screen_yaml(const hbem_screen *screen) {
    return screen ? screen->yaml : NULL;
}

int hbem_screen_n(const hbem_screen *screen) {
    return screen ? screen->shape->n : 0;
}

int hbem_screen_ambient(const hbem_screen *screen) {
    return screen ? screen->definition.ambient : 0;
}

int hbem_screen_has_index(const hbem_screen *screen) {
    return screen && definition_has_index(&screen->definition);
}

size_t hbem_screen_map_count(const hbem_screen *screen) {
    return screen && !screen->shape->is_union ? screen->shape->child_count : 0;
}

int hbem_screen_is_homogeneous(const hbem_screen *screen) {
    const double rounding = 1e-14; /* between two expressions for one ratio */
    const size_t count = hbem_screen_map_count(screen);
    for (size_t m = 0; m < count; m++) {
        if (screen->shape->maps[m].ratio < screen->shape->largest_ratio * (1 - rounding)) {
            return 0;
        }
    }
    return count > 0;
}

double hbem_screen_dimension(const hbem_screen *screen) {
    return screen ? screen->shape->dimension : NAN;
}

double hbem_screen_diameter(const hbem_screen *screen) {
    return screen ? screen->shape->to_world.ratio : NAN;
}

const double *hbem_screen_barycentre(const hbem_screen *screen) {
    return screen ? screen->barycentre : NULL;
}
