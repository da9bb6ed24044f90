#include "io/fuzz_checks.h"

#include "io/screen/fractint.h"
#include "io/screen/orthogonal.h"
#include "io/screen/screen_reader.h"
#include "io/screen/screen_writer.h"
#include "io/table/list.h"
#include "io/text/buffer.h"
#include "io/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool same_similarity(const Similarity *a, const Similarity *b) {
    return a->n == b->n && a->ratio == b->ratio && vector_distance(a->n, a->shift, b->shift) == 0 &&
           matrix_distance(a->n, a->matrix, 1, b->matrix) == 0;
}

static bool same_system(const MapSystem *a, const MapSystem *b) {
    bool same =
        a->map_count == b->map_count && a->rounding == b->rounding && !a->weights == !b->weights;
    for (size_t m = 0; same && m < a->map_count; m++) {
        same = same_similarity(&a->maps[m], &b->maps[m]) &&
               (!a->weights || a->weights[m] == b->weights[m]);
    }
    return same;
}

bool same_definition(const ScreenDefinition *a, const ScreenDefinition *b) {
    bool same = strcmp(a->name, b->name) == 0 && strcmp(a->description, b->description) == 0 &&
                a->ambient == b->ambient && a->is_union == b->is_union &&
                a->part_count == b->part_count;
    for (size_t p = 0; same && p < a->part_count; p++) {
        same = strcmp(a->parts[p].name, b->parts[p].name) == 0 &&
               a->parts[p].share == b->parts[p].share &&
               same_similarity(&a->parts[p].placement, &b->parts[p].placement) &&
               same_system(&a->parts[p].system, &b->parts[p].system);
    }
    return same;
}

static const char *check_refusal(const Context *context, Status status) {
    return status == HBEM_INVALID_INPUT && *context->message ? NULL : "a refusal has no cause";
}

static const char *check_finite(size_t count, const double *values) {
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            return "a value is not finite";
        }
    }
    return count > 0 ? NULL : "nothing was read";
}

static const char *check_maps(const MapSystem *system) {
    for (size_t m = 0; m < system->map_count; m++) {
        const Similarity *map = &system->maps[m];
        if (map->n != system->maps[0].n || !(map->ratio > 0 && map->ratio < 1) ||
            !(orthogonality_defect(map->n, map->matrix) < 1e-13) ||
            check_finite((size_t)map->n, map->shift)) {
            return "a map is no contracting similarity";
        }
    }
    return system->map_count >= 2 ? NULL : "there are fewer than two maps";
}

static const char *check_definition(ScreenDefinition *definition) {
    const char *fault = NULL;
    for (size_t p = 0; p < definition->part_count && !fault; p++) {
        fault = check_maps(&definition->parts[p].system);
    }
    for (ScreenForm form = YAML_FORM; form <= JSON_FORM && !fault; form++) {
        Context context = {0};
        ScreenDefinition again = {0};
        const char *text = NULL;
        const char *label = NULL;
        if (write_screen(&context, &definition->pool, definition, form, &text) != HBEM_OK ||
            parse_screen(&context, text, strlen(text), NULL, &again, &label) != HBEM_OK ||
            !same_definition(definition, &again)) {
            fault = "the screen does not read back";
        }
        pool_free(&again.pool);
    }
    return fault;
}

const char *check_screen_bytes(const char *bytes, size_t size) {
    Context context = {0};
    ScreenDefinition definition = {0};
    const char *label = NULL;
    const Status status = parse_screen(&context, bytes, size, NULL, &definition, &label);
    const char *fault =
        status == HBEM_OK ? check_definition(&definition) : check_refusal(&context, status);
    pool_free(&definition.pool);
    return fault;
}

const char *check_ifs_bytes(const char *bytes, size_t size) {
    Context context = {0};
    PartDefinition part = {.share = 1};
    ScreenDefinition definition = {.description = "", .part_count = 1, .parts = &part};
    Source source = {.label = "file.ifs", .name = "file"};
    char *text = NULL;
    Status status = text_decode(&context, source.label, bytes, size, &text);
    if (status == HBEM_OK) {
        source.text = text;
        source.entry = *text == ':' ? next_line(&source.text) + 1 : NULL;
        status = read_fractint(&context, &definition.pool, &source, &part.name, &part.system);
    }
    if (status == HBEM_OK) {
        similarity_identity(MAX_AMBIENT, &part.placement);
        definition.name = part.name;
        definition.ambient = MAX_AMBIENT;
    }
    const char *fault =
        status == HBEM_OK ? check_definition(&definition) : check_refusal(&context, status);
    free(text);
    pool_free(&definition.pool);
    return fault;
}

const char *check_points_bytes(const char *bytes, size_t size) {
    const char *fault = NULL;
    for (int ambient = 2; ambient <= 3 && !fault; ambient++) {
        Context context = {0};
        PointList points;
        const Status status = parse_points(&context, "file.csv", bytes, size, ambient, &points);
        fault = status == HBEM_OK ? check_finite(points.count * (size_t)ambient, points.coordinates)
                                  : check_refusal(&context, status);
        free(points.coordinates);
    }
    return fault;
}

static const char *check_list_text(Context *context, Pool *pool, const char *text) {
    NumberList list;
    Status status = parse_list(context, pool, text, &list);
    const char *fault =
        status == HBEM_OK ? check_finite(list.count, list.values) : check_refusal(context, status);
    if (!fault) {
        double vector[3];
        status = parse_vector(context, text, 3, vector);
        fault = status == HBEM_OK ? check_finite(3, vector) : check_refusal(context, status);
    }
    if (!fault) {
        Grid grid;
        status = parse_grid(context, pool, text, 2, &grid);
        fault = status == HBEM_OK ? check_finite(grid.axes[1].count, grid.axes[1].values)
                                  : check_refusal(context, status);
    }
    return fault;
}

const char *check_list_bytes(const char *bytes, size_t size) {
    Context context = {0};
    Pool pool = {0};
    const char *text = pool_copy(&context, &pool, bytes, size);
    const char *fault = text ? check_list_text(&context, &pool, text) : "out of memory";
    pool_free(&pool);
    return fault;
}
