#include "io/screen/maps.h"

#include "geometry/shape.h"
#include "io/screen/near_similarity.h"
#include "io/screen/orthogonal.h"
#include "io/screen/rounded_maps.h"
#include "io/text/limits.h"
#include "io/text/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A smaller repair is the arithmetic's own rounding, and needs no note. */
static const double negligible_repair = 1e-13;

static Status read_matrix_entries(Reader *reader, const Node *node, size_t n, Nodes *entries) {
    Nodes rows;
    TRY(read_items(reader, node, "matrix", n, &rows));
    if (rows.count == n * n && rows.nodes[0]->kind == SCALAR && n > 1) {
        *entries = rows;
        return HBEM_OK;
    }
    for (size_t i = 0; i < rows.count && rows.count == n; i++) {
        Nodes row;
        TRY(read_items(reader, rows.nodes[i], "matrix", n, &row));
        for (size_t j = 0; j < n && row.count == n; j++) {
            entries->nodes[entries->count++] = row.nodes[j];
        }
    }
    if (entries->count != n * n) {
        return REFUSE_NODE(reader, node, "'matrix' must have %zu rows of %zu numbers here", n, n);
    }
    return HBEM_OK;
}

/* The matrix may be as far off as it could be alone, or as its product with the ratio could be in a
 * table. */
static double typing_tolerance(int n, const double *matrix, double ratio) {
    const double exact_places = pow(10, DBL_DIG - 1);
    double product[MAX_DIMENSION * MAX_DIMENSION];
    for (int i = 0; i < n * n; i++) {
        product[i] = round(ratio * matrix[i] * exact_places) / exact_places;
    }
    return fmax(similarity_allowance(n, matrix, 1), rounding_allowance(n, product, ratio) / ratio);
}

/* Returns how far the entries moved, or NaN if that is too far. */
static double take_own_scale(const double *entries, Similarity *map) {
    const double change = nearest_similarity(entries, map);
    return change <= similarity_allowance(map->n, entries, map->ratio) ? change : NAN;
}

static Status refuse_scale(Reader *reader, const Node *node, double change, double ratio) {
    if (isnan(change)) {
        return REFUSE_NODE(reader, node,
                           "'matrix' stretches unequally, so it is no similarity; only "
                           "self-similar sets can be screens");
    }
    return REFUSE_NODE(reader, node,
                       "the map has no 'ratio', and its matrix scales by %g; a ratio lies between "
                       "0 and 1",
                       ratio);
}

/* A map whose ratio is 0 takes the matrix's own scale. */
static Status read_matrix(Reader *reader, const Node *node, Repairs *repairs, Similarity *map) {
    const int n = map->n;
    const Node *nodes[MAX_DIMENSION * MAX_DIMENSION];
    Nodes entries = {0, nodes};
    double typed[MAX_DIMENSION * MAX_DIMENSION] = {0};
    TRY(read_matrix_entries(reader, node, (size_t)n, &entries));
    TRY(read_numbers(reader, &entries, "matrix", typed));
    memcpy(map->matrix, typed, sizeof typed);
    double change = 0;
    if (map->ratio == 0) {
        change = take_own_scale(typed, map);
        if (isnan(change) || map->ratio >= 1 - negligible_repair) {
            return refuse_scale(reader, node, change, map->ratio);
        }
    } else if (!make_orthogonal(n, typing_tolerance(n, typed, map->ratio), map->matrix, &change)) {
        return REFUSE_NODE(reader, node,
                           "'matrix' is not orthogonal: A'A differs from I by %.2g, more than "
                           "rounding explains. It may only turn and reflect, so leave the ratio "
                           "out of it, or give more digits",
                           orthogonality_defect(n, typed));
    }
    if (change > negligible_repair) {
        repairs->first_line = repairs->count++ == 0 ? node->line : repairs->first_line;
        repairs->largest_change = fmax(repairs->largest_change, change);
    }
    return HBEM_OK;
}

void note_repairs(const Reader *reader, const Repairs *repairs) {
    if (repairs->count == 1) {
        add_note(reader->context,
                 "%s, line %zu: the matrix was read as the nearest orthogonal one; no entry moved "
                 "by more than %.1g",
                 reader->file, repairs->first_line, repairs->largest_change);
    } else if (repairs->count > 1) {
        add_note(reader->context,
                 "%s, line %zu and below: each of %zu matrices was read as the nearest orthogonal "
                 "one; no entry moved by more than %.1g",
                 reader->file, repairs->first_line, repairs->count, repairs->largest_change);
    }
}

static Status read_turn(Reader *reader, const TurnFields *turn, Repairs *repairs, Similarity *map) {
    const int n = map->n;
    double degrees = 0;
    bool reflects = false;
    if (turn->rotation_deg) {
        TRY(read_degrees(reader, turn->rotation_deg, "rotation_deg", &degrees));
        if (n == 1 && fmod(degrees, 180) != 0) {
            return REFUSE_NODE(reader, turn->rotation_deg,
                               "a map of the line cannot turn by %g degrees; give every shift two "
                               "coordinates, or write 'reflect: true' for x -> -x",
                               degrees);
        }
    }
    if (turn->reflect) {
        TRY(read_flag(reader, turn->reflect, "reflect", &reflects));
    }
    if (!turn->matrix) {
        rotation_matrix(n, degrees, reflects, map->matrix);
        return HBEM_OK;
    }
    if (degrees != 0 || reflects) {
        return REFUSE_NODE(reader, turn->matrix,
                           "'matrix' and '%s' exclude each other; put both turns in the matrix",
                           reflects ? "reflect" : "rotation_deg");
    }
    return read_matrix(reader, turn->matrix, repairs, map);
}

/* Whether two of the coordinates could be one number with a decimal comma, as in [0,75]. */
static bool could_be_split_by_comma(const Nodes *items) {
    for (size_t i = 1; i < items->count; i++) {
        Decimal before;
        Decimal after;
        if (are_adjacent(items->nodes[i - 1], items->nodes[i]) &&
            decimal_parse(items->nodes[i - 1]->text, '.', &before) && before.is_integer &&
            is_digit(*items->nodes[i]->text) && decimal_parse(items->nodes[i]->text, '.', &after) &&
            !strchr(items->nodes[i]->text, '.')) {
            return true;
        }
    }
    return false;
}

/* Whether a space follows some comma. Then one without, as in [0,75, 0], is suspect. */
static bool has_spaced_comma(const Nodes *items) {
    for (size_t i = 1; i < items->count; i++) {
        if (!are_adjacent(items->nodes[i - 1], items->nodes[i])) {
            return true;
        }
    }
    return false;
}

typedef struct {
    const Node *shift;
    TurnFields turn;
    Nodes coordinates;
} MapFields;

static Status read_ratio(Reader *reader, const Node *node, double *ratio) {
    TRY(read_number(reader, node, "ratio", ratio));
    Decimal decimal;
    if (*ratio > 0 && *ratio < 1) {
        return HBEM_OK;
    }
    const bool is_plain = decimal_parse(node->text, '.', &decimal);
    return REFUSE_NODE(reader, node, "the ratio %.60s%sis %g, but a ratio lies between 0 and 1%s",
                       is_plain ? "" : node->text, is_plain ? "" : " ", *ratio,
                       *ratio < 0 ? "; to flip a piece, use 'reflect' or 'rotation_deg'" : "");
}

static Status read_ratio_and_shift(Reader *reader, const Node *node, size_t expected,
                                   MapFields *fields, Similarity *map) {
    enum { RATIO, SHIFT, ROTATION, REFLECT, MATRIX, KEY_COUNT };
    static const char *const keys[] = {"ratio", "shift", "rotation_deg", "reflect", "matrix"};
    const Node *values[KEY_COUNT];
    TRY(read_fields(reader, node, "a map", KEY_COUNT, keys, values));
    const bool has_scale = values[RATIO] || values[MATRIX];
    if (!has_scale || !values[SHIFT]) {
        return REFUSE_NODE(reader, node, "the map has no '%s'; write {ratio: 1/3, shift: [0, 0]}",
                           keys[has_scale ? SHIFT : RATIO]);
    }
    TRY(values[RATIO] ? read_ratio(reader, values[RATIO], &map->ratio) : HBEM_OK);
    Nodes items;
    TRY(read_items(reader, values[SHIFT], "shift", expected, &items));
    if (items.count == 0 || items.count > MAX_DIMENSION) {
        return REFUSE_NODE(reader, values[SHIFT],
                           "the shift has %zu coordinates; it needs from 1 to the limit of %d",
                           items.count, MAX_DIMENSION);
    }
    map->n = (int)items.count;
    *fields =
        (MapFields){values[SHIFT], {values[ROTATION], values[REFLECT], values[MATRIX]}, items};
    return read_numbers(reader, &items, "shift", map->shift);
}

/* Blames the first map that differs from most, or of two equal camps the one with more. */
static Status check_coordinate_counts(Reader *reader, const MapSystem *system,
                                      const MapFields *fields) {
    size_t votes[MAX_DIMENSION + 1] = {0};
    int n = 0;
    for (size_t m = 0; m < system->map_count; m++) {
        votes[system->maps[m].n]++;
    }
    for (int count = 1; count <= MAX_DIMENSION; count++) {
        n = votes[count] > votes[n] ? count : n;
    }
    static const char *const words[] = {"no",   "one", "two",   "three", "four",
                                        "five", "six", "seven", "eight"};
    for (size_t m = 0; m < system->map_count; m++) {
        const int own = system->maps[m].n;
        if (own != n) {
            return REFUSE_NODE(
                reader, fields[m].shift, "the shift has %s coordinate%s where the others have %s%s",
                words[own], own == 1 ? "" : "s", words[n],
                own > n ? ", perhaps from a decimal comma; write 0.75, not 0,75"
                        : "; give every shift the same number, and write decimal points");
        }
    }
    return HBEM_OK;
}

static bool has_doubtful_comma(const Reader *reader, const Nodes *items) {
    return could_be_split_by_comma(items) && (reader->has_decimal_comma || has_spaced_comma(items));
}

static Status refuse_commas(Reader *reader, const Node *shift) {
    return REFUSE_NODE(reader, shift,
                       "a comma in the shift may be a decimal comma; write decimal points, with a "
                       "space after each comma between coordinates");
}

/* Beside "ratio: 0,25", the shifts [0,0] and [0,75] could have one coordinate or two. */
static Status check_commas(Reader *reader, const MapSystem *system, const MapFields *fields) {
    for (size_t m = 0; m < system->map_count; m++) {
        if (!has_doubtful_comma(reader, &fields[m].coordinates)) {
            return HBEM_OK;
        }
    }
    return refuse_commas(reader, fields[0].shift);
}

static Decimal as_typed(const Node *node, double value) {
    Decimal decimal;
    const bool is_plain =
        decimal_parse(node->text, '.', &decimal) || decimal_parse(node->text, ',', &decimal);
    return is_plain ? decimal : exact_decimal(value);
}

static Status read_typed_map(Reader *reader, const MapFields *fields, const Similarity *map,
                             TypedMap *typed) {
    const Node *nodes[MAX_AMBIENT * MAX_AMBIENT];
    Nodes entries = {0, nodes};
    double values[MAX_AMBIENT * MAX_AMBIENT];
    TRY(read_matrix_entries(reader, fields->turn.matrix, (size_t)map->n, &entries));
    TRY(read_numbers(reader, &entries, "matrix", values));
    typed->line = fields->turn.matrix->line;
    for (size_t i = 0; i < entries.count; i++) {
        typed->linear[i] = as_typed(entries.nodes[i], values[i]);
    }
    for (int i = 0; i < map->n; i++) {
        typed->shift[i] = as_typed(fields->coordinates.nodes[i], map->shift[i]);
    }
    return HBEM_OK;
}

/* Maps that are all a matrix and a shift are a table in other words, and as likely to be rounded.
 */
static Status read_as_table(Reader *reader, const MapFields *fields, Pool *pool,
                            MapSystem *system) {
    TypedSystem typed = {
        .file = reader->file, .name = "maps", .n = system->maps[0].n, .count = system->map_count};
    typed.maps = pool_allocate(reader->context, reader->pool, typed.count, sizeof *typed.maps);
    if (!typed.maps) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < typed.count; m++) {
        TRY(read_typed_map(reader, &fields[m], &system->maps[m], &typed.maps[m]));
    }
    return read_rounded_maps(reader->context, pool, &typed, system);
}

Status read_maps(Reader *reader, const Node *maps, Pool *pool, MapSystem *system) {
    if (maps->kind != SEQUENCE || maps->count < 2) {
        return REFUSE_NODE(reader, maps,
                           "'maps' must list two maps or more, each starting with '- '");
    }
    if (maps->count > MAX_MAPS) {
        return REFUSE_NODE(reader, maps, "there are %zu maps, more than the limit of %d",
                           maps->count, MAX_MAPS);
    }
    system->map_count = maps->count;
    system->maps = pool_allocate(reader->context, pool, maps->count, sizeof *system->maps);
    MapFields *fields = pool_allocate(reader->context, reader->pool, maps->count, sizeof *fields);
    if (!system->maps || !fields) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < maps->count; m++) {
        TRY(read_ratio_and_shift(reader, maps->children[m], (size_t)system->maps[0].n, &fields[m],
                                 &system->maps[m]));
    }
    TRY(check_coordinate_counts(reader, system, fields));
    TRY(check_commas(reader, system, fields));
    Repairs repairs = {0};
    bool is_table = system->maps[0].n > 1 && system->maps[0].n <= MAX_AMBIENT;
    for (size_t m = 0; m < maps->count; m++) {
        is_table = is_table && system->maps[m].ratio == 0;
        TRY(read_turn(reader, &fields[m].turn, &repairs, &system->maps[m]));
    }
    if (is_table) {
        return read_as_table(reader, fields, pool, system);
    }
    note_repairs(reader, &repairs);
    return HBEM_OK;
}

Status read_weights(Reader *reader, const Node *node, size_t count, Pool *pool, double **weights) {
    Nodes items;
    TRY(read_items(reader, node, "weights", count, &items));
    *weights = pool_allocate(reader->context, pool, items.count, sizeof **weights);
    if (!*weights) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(read_numbers(reader, &items, "weights", *weights));
    TRY_AT(reader, node, check_weights(reader->context, count, items.count, *weights));
    return HBEM_OK;
}

static Status read_part_shift(Reader *reader, const Node *node, double *shift) {
    Nodes items;
    TRY(read_items(reader, node, "shift", 0, &items));
    if (items.count > MAX_AMBIENT) {
        return REFUSE_NODE(reader, node,
                           "the shift has %zu coordinates, perhaps from a decimal comma; a part's "
                           "has at most 3",
                           items.count);
    }
    if (has_doubtful_comma(reader, &items)) {
        return refuse_commas(reader, node);
    }
    return read_numbers(reader, &items, "shift", shift);
}

Status read_placement(Reader *reader, const Node *scale, const Node *shift, const TurnFields *turn,
                      Repairs *repairs, Similarity *placement) {
    Nodes rows = {0};
    if (turn->matrix) {
        TRY(read_items(reader, turn->matrix, "matrix", MAX_AMBIENT, &rows));
    }
    Similarity turned;
    similarity_identity(rows.count == 2 || rows.count == 4 ? 2 : MAX_AMBIENT, &turned);
    TRY(read_turn(reader, turn, repairs, &turned));
    similarity_lift(&turned, MAX_AMBIENT, placement);
    if (scale) {
        TRY(read_number(reader, scale, "scale", &placement->ratio));
        if (!(placement->ratio > 0)) {
            return REFUSE_NODE(reader, scale, "the scale is %g; it must be positive",
                               placement->ratio);
        }
    }
    return shift ? read_part_shift(reader, shift, placement->shift) : HBEM_OK;
}
