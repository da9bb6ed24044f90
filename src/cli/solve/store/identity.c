#include "cli/solve/store/identity.h"

#include "cli/solve/store/digest.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_QUAD_LEVEL = 2, NAME_LENGTH = 60 };

static json_t *describe_list(size_t count, uint64_t digest) {
    return json_pack("{sI ss}", "count", (json_int_t)count, "digest", hexadecimal(digest).text);
}

static json_t *describe_numbers(const NumberList *list) {
    return describe_list(list->count, digest_numbers(0, list->count, list->values));
}

static json_t *describe_points(const PointList *points, int ambient) {
    return describe_list(points->count,
                         digest_numbers(0, points->count * (size_t)ambient, points->coordinates));
}

static json_t *describe_waves(const Problem *problem) {
    uint64_t digest = 0;
    for (size_t i = 0; i < problem->waves.count; i++) {
        digest = digest_text(digest, problem->waves.items[i].is_source ? "source" : "direction");
        digest = digest_numbers(digest, (size_t)problem->ambient, problem->waves.items[i].vector);
    }
    return describe_list(problem->waves.count, digest);
}

/* Drops what no result depends on, from a screen and from its parts. */
static void strip_labels(json_t *screen) {
    json_object_del(screen, "name");
    json_object_del(screen, "description");
    json_object_del(screen, "parameters");
    json_object_del(screen, "weights");
    json_object_del(screen, "ambient");
    const json_t *parts = json_object_get(screen, "parts");
    for (size_t i = 0; i < json_array_size(parts); i++) {
        strip_labels(json_object_get(json_array_get(parts, i), "screen"));
    }
}

static json_t *describe_screen(const hbem_screen *screen) {
    json_t *definition = json_loads(hbem_screen_json(screen), JSON_DECODE_INT_AS_REAL, NULL);
    strip_labels(definition);
    return definition;
}

static json_t *positive_or_null(double value) {
    return value > 0 ? json_number(value) : json_null();
}

static json_t *level_or_null(int level) {
    return level >= 0 ? json_integer(level) : json_null();
}

json_t *describe_discretisation(const Discretisation *chosen) {
    if (!has_given_mesh(chosen)) {
        return json_pack("{so}", "tol", positive_or_null(chosen->tolerance));
    }
    const bool default_nodes =
        chosen->rule == HBEM_RULE_BARYCENTRE && chosen->quad_level < 0 && chosen->h_quad == 0;
    return json_pack("{so so so so ss ss ss so}", "h", positive_or_null(chosen->h), "level",
                     level_or_null(chosen->level), "h_quad", positive_or_null(chosen->h_quad),
                     "quad_level",
                     level_or_null(default_nodes ? DEFAULT_QUAD_LEVEL : chosen->quad_level), "rule",
                     RULE_NAMES[chosen->rule], "solver", SOLVER_NAMES[chosen->solver], "method",
                     chosen->collocation_map ? "collocation" : "galerkin", "collocation_map",
                     positive_or_null(chosen->collocation_map));
}

/* An input that format 1 began without is recorded only where it is used, so that other folders
 * keep their records and names. */
static json_t *describe_inputs(const Problem *problem) {
    const Scattering *scattering = &problem->scattering;
    return json_pack("{si so si ss* so* so so so so* so so so}", "format", STORED_FORMAT, "screen",
                     describe_screen(problem->screen), "ambient", problem->ambient, "index",
                     *scattering->index ? scattering->index : NULL, "aperture",
                     scattering->is_aperture ? json_true() : NULL, WAVENUMBERS_KEY,
                     describe_numbers(&problem->wavenumbers), "waves", describe_waves(problem),
                     "discretisation", describe_discretisation(&problem->discretisation),
                     "backscatter", problem->directions.is_backscatter ? json_true() : NULL,
                     "theta", describe_numbers(&problem->directions.theta), "phi",
                     describe_numbers(&problem->directions.phi), "points",
                     describe_points(&problem->points, problem->ambient));
}

/* Keeps the ASCII letters and digits of a name, with one dash for each run of anything else. */
static void plain_name(const char *name, char plain[NAME_LENGTH + 1]) {
    size_t length = 0;
    for (const char *c = name ? name : ""; *c && length < NAME_LENGTH; c++) {
        if (isalnum((unsigned char)*c) || *c == '_') {
            plain[length++] = *c;
        } else if (length > 0 && plain[length - 1] != '-') {
            plain[length++] = '-';
        }
    }
    plain[length > 0 && plain[length - 1] == '-' ? length - 1 : length] = '\0';
}

static void write_label(const Problem *problem, Identity *identity) {
    char name[NAME_LENGTH + 1];
    plain_name(hbem_screen_name(problem->screen), name);
    const NumberList *k = &problem->wavenumbers;
    (void)snprintf(identity->label, sizeof identity->label, k->count > 1 ? "%s-k%gto%g" : "%s-k%g",
                   *name ? name : "screen", k->values[0], k->values[k->count - 1]);
}

Status identity_create(Context *context, const Problem *problem, Identity *identity) {
    identity->inputs = describe_inputs(problem);
    char *text = json_dumps(identity->inputs, JSON_COMPACT | JSON_SORT_KEYS);
    if (!text) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "out of memory while recording the inputs");
    }
    identity->digest = digest_text(0, text);
    free(text);
    write_label(problem, identity);
    return HBEM_OK;
}

static void add_name(Differences *differences, const char *name) {
    const size_t length = strlen(differences->text);
    (void)snprintf(differences->text + length, sizeof differences->text - length, "%s%s",
                   length > 0 ? ", " : "", name);
}

Differences differing_inputs(const Identity *identity, json_t *stored) {
    Differences differences = {""};
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(identity->inputs, key, value) {
        if (!json_equal(value, json_object_get(stored, key))) {
            add_name(&differences, key);
        }
    }
    json_object_foreach(stored, key, value) {
        if (!json_object_get(identity->inputs, key)) {
            add_name(&differences, key);
        }
    }
    return differences;
}

size_t recorded_count(const json_t *stored, const char *list) {
    return (size_t)json_integer_value(json_object_get(json_object_get(stored, list), "count"));
}
