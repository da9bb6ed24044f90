#include "io/screen/fields.h"

#include "io/expression/complex_text.h"
#include "io/expression/formula.h"
#include "io/text/buffer.h"
#include "io/text/limits.h"
#include "io/text/number.h"
#include "io/text/split.h"
#include "io/text/suggest.h"

#include <math.h>
#include <string.h>

static bool is_merge_key(const Node *key) {
    return key->is_plain && strcmp(key->text, "<<") == 0;
}

static size_t find_key(const Nodes *entries, const char *key, bool keeps_case) {
    size_t i = 0;
    while (i < entries->count && !(keeps_case ? strcmp(entries->nodes[i]->text, key) == 0
                                              : same_name(entries->nodes[i]->text, key))) {
        i += 2;
    }
    return i;
}

static Status add_own_entries(Reader *reader, const Node *mapping, bool keeps_case,
                              Nodes *entries) {
    const size_t first_own = entries->count;
    for (size_t i = 0; i < mapping->count; i += 2) {
        const Node *key = mapping->children[i];
        if (key->kind != SCALAR) {
            return REFUSE_NODE(reader, key, "a key must be a word; is a bracket doubled?");
        }
        const size_t earlier = find_key(entries, key->text, keeps_case);
        if (earlier >= first_own && earlier < entries->count) {
            return REFUSE_NODE(reader, key, "'%.60s' is given twice; keep one%s", key->text,
                               mapping->is_flow ? "" : ", or start a new item with '- '");
        }
        if (earlier < first_own || is_merge_key(key)) {
            continue;
        }
        if (entries->count == 2 * (size_t)MAX_KEYS) {
            return REFUSE_NODE(reader, key, "there are more keys than the limit of %d", MAX_KEYS);
        }
        entries->nodes[entries->count++] = key;
        entries->nodes[entries->count++] = mapping->children[i + 1];
    }
    return HBEM_OK;
}

/* A mapping's own keys come before those that it merges, and win. */
static Status add_entries(Reader *reader, const Node *mapping, const char *what, bool keeps_case,
                          Nodes *entries) {
    if (mapping->kind != MAPPING) {
        return REFUSE_NODE(reader, mapping,
                           "%s must be written as 'key: value' pairs, with a space after each "
                           "colon",
                           what);
    }
    TRY(add_own_entries(reader, mapping, keeps_case, entries));
    for (size_t i = 0; i < mapping->count; i += 2) {
        const Node *value = mapping->children[i + 1];
        const bool is_list = value->kind == SEQUENCE;
        const size_t count = is_list ? value->count : 1;
        for (size_t j = 0; j < count && is_merge_key(mapping->children[i]); j++) {
            TRY(add_entries(reader, is_list ? value->children[j] : value, "what '<<' merges",
                            keeps_case, entries));
        }
    }
    return HBEM_OK;
}

Status read_entries(Reader *reader, const Node *mapping, const char *what, bool keeps_case,
                    Nodes *entries) {
    const size_t most = 2 * (size_t)MAX_KEYS;
    const size_t room = mapping->size.nodes < most ? mapping->size.nodes : most;
    *entries = (Nodes){0, pool_allocate(reader->context, reader->pool, room, sizeof(const Node *))};
    if (!entries->nodes) {
        return HBEM_OUT_OF_MEMORY;
    }
    const bool is_empty = mapping->is_plain && !*mapping->text;
    return is_empty ? HBEM_OK : add_entries(reader, mapping, what, keeps_case, entries);
}

static Status refuse_key(Reader *reader, const Node *key, const char *what, size_t count,
                         const char *const *keys) {
    Decimal decimal;
    set_message(reader->context, "unknown key '%.60s' in %s", key->text, what);
    if (strchr(key->text, ':') || strchr(key->text, '=')) {
        return REFUSE_NODE(reader, key, "%s; write 'key: value', with a space after the colon",
                           reader->context->message);
    }
    if (decimal_parse(key->text, '.', &decimal)) {
        return REFUSE_NODE(reader, key, "%s; write decimal points, and put a list in [ ]",
                           reader->context->message);
    }
    add_suggestion(reader->context, key->text, "keys", count, keys);
    return REFUSE_NODE(reader, key, "%s", reader->context->message);
}

Status read_fields(Reader *reader, const Node *mapping, const char *what, size_t count,
                   const char *const *keys, const Node **values) {
    Nodes entries;
    TRY(read_entries(reader, mapping, what, false, &entries));
    for (size_t k = 0; k < count; k++) {
        values[k] = NULL;
    }
    for (size_t i = 0; i < entries.count; i += 2) {
        const size_t k = find_name(entries.nodes[i]->text, count, keys);
        if (k >= count) {
            return refuse_key(reader, entries.nodes[i], what, count, keys);
        }
        const Node *value = entries.nodes[i + 1];
        const bool is_null =
            value->is_plain && (same_name(value->text, "null") || same_name(value->text, "~"));
        values[k] = is_null ? NULL : value;
    }
    return HBEM_OK;
}

Status read_text(Reader *reader, const Node *node, const char *key, const char **text) {
    if (node->kind != SCALAR) {
        return REFUSE_NODE(reader, node, "'%.60s' takes one value, not a list or mapping", key);
    }
    *text = node->text;
    return HBEM_OK;
}

static Status evaluate(Reader *reader, const Node *node, const char *key, const char *text,
                       double *value) {
    const Status status = expression_value(reader->context, reader->calculator, text, value);
    if (status == HBEM_INVALID_INPUT) {
        return REFUSE_NODE(reader, node, "%.60s: %s", key, reader->context->message);
    }
    reader->has_decimal_comma |= has_comma_between_digits(text) && !strchr(text, '(');
    return status;
}

Status read_number(Reader *reader, const Node *node, const char *key, double *value) {
    const char *text = NULL;
    TRY(read_text(reader, node, key, &text));
    return evaluate(reader, node, key, text, value);
}

Status read_complex(Reader *reader, const Node *node, const char *key, double *re, double *im) {
    const char *text = NULL;
    const char *parts[2];
    TRY(read_text(reader, node, key, &text));
    TRY(split_complex(reader->context, reader->pool, text, &parts[0], &parts[1]));
    TRY(evaluate(reader, node, key, parts[0], re));
    return evaluate(reader, node, key, parts[1], im);
}

Status read_flag(Reader *reader, const Node *node, const char *key, bool *flag) {
    static const char *const words[] = {"false", "true", "no", "yes", "n",
                                        "y",     "off",  "on", "0",   "1"};
    const size_t count = sizeof words / sizeof *words;
    const size_t word = find_name(node->text, count, words);
    if (word == count) {
        return REFUSE_NODE(reader, node, "'%s' must be true or false", key);
    }
    *flag = word % 2 == 1;
    return HBEM_OK;
}

/* A multiple of pi / 60, which all common angles are, from pi / 30 to a little over a full turn. */
static bool looks_like_radians(double angle) {
    const double least = 0.1, most = 7, rounding = 1e-9;
    const double sixtieths = angle / M_PI * 60;
    return fabs(angle) > least && fabs(angle) < most &&
           fabs(sixtieths - round(sixtieths)) < rounding;
}

Status read_degrees(Reader *reader, const Node *node, const char *key, double *degrees) {
    static const char *const units[] = {"\xC2\xB0", "\xC2\xBA", "\xCB\x9A", " deg", " degrees"};
    const char *text = NULL;
    TRY(read_text(reader, node, key, &text));
    const size_t length = strlen(text);
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        const size_t unit = strlen(units[i]);
        if (length > unit && starts_with(text + length - unit, units[i])) {
            text = pool_copy(reader->context, reader->pool, text, length - unit);
            break;
        }
    }
    TRY(text ? evaluate(reader, node, key, text, degrees) : HBEM_OUT_OF_MEMORY);
    if (looks_like_radians(*degrees)) {
        add_note(reader->context,
                 "%s, line %zu: '%.60s' is read as %.3g degrees; for radians, multiply by 180/pi",
                 reader->file, node->line, text, *degrees);
    }
    return HBEM_OK;
}

/* Whether a flow list has semicolons, spaces or brackets of which YAML knows nothing. */
static bool needs_splitting(const Node *list) {
    bool needs = list->count == 1;
    for (size_t i = 0; i < list->count; i++) {
        const Node *item = list->children[i];
        if (item->kind != SCALAR) {
            return false;
        }
        needs = needs || strchr(item->text, ';') || open_brackets(item->text) != 0;
    }
    return needs && list->is_flow && (list->count > 1 || list->children[0]->is_plain);
}

/* The node as it was typed. */
static Status typed_text(Reader *reader, const Node *node, char **text) {
    Buffer buffer = {.context = reader->context};
    buffer_add(&buffer, node->kind == SCALAR ? node->text : "[");
    for (size_t i = 0; i < node->count; i++) {
        if (i > 0) {
            buffer_add(&buffer,
                       are_adjacent(node->children[i - 1], node->children[i]) ? "," : ", ");
        }
        buffer_add(&buffer, node->children[i]->text);
    }
    buffer_add(&buffer, node->kind == SCALAR ? "" : "]");
    TRY(buffer_to_pool(&buffer, reader->pool, text));
    make_signs_plain(*text);
    return HBEM_OK;
}

static Status split_items(Reader *reader, const Node *node, char *text, char separator,
                          Nodes *items) {
    const size_t count = count_items(text, separator);
    if (count > MAX_MAPS) {
        return REFUSE_NODE(reader, node, "the list is longer than the limit of %d", MAX_MAPS);
    }
    Node *nodes = pool_allocate(reader->context, reader->pool, count, sizeof *nodes);
    items->nodes = pool_allocate(reader->context, reader->pool, count, sizeof(const Node *));
    if (!nodes || !items->nodes) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        nodes[i] = (Node){.kind = SCALAR, .line = node->line, .text = next_item(&text, separator)};
        items->nodes[i] = &nodes[i];
    }
    items->count = count;
    return HBEM_OK;
}

Status read_items(Reader *reader, const Node *node, const char *key, size_t expected,
                  Nodes *items) {
    if (node->kind == MAPPING) {
        return REFUSE_NODE(reader, node, "'%s' must be a list, such as [0, 1/2]", key);
    }
    if (node->kind == SEQUENCE && !needs_splitting(node)) {
        *items = (Nodes){node->count, node->children};
        return HBEM_OK;
    }
    char *typed = NULL;
    TRY(typed_text(reader, node, &typed));
    typed = trim(typed);
    char *text = unbracket(typed);
    char separator = vector_separator(text);
    const bool is_doubtful = text == typed && separator == ',' && count_items(text, ',') == 2 &&
                             has_comma_between_digits(text) && !strchr(text, '.');
    if (is_doubtful && expected == 0) {
        return REFUSE_NODE(reader, node,
                           "%s: '%.60s' may be one number with a decimal comma, or two; write a "
                           "decimal point, or put the two in [ ]",
                           key, text);
    }
    if (expected == 1 && (is_doubtful || separator == ' ')) {
        separator = ';';
    }
    return split_items(reader, node, text, separator, items);
}

Status read_numbers(Reader *reader, const Nodes *items, const char *key, double *values) {
    for (size_t i = 0; i < items->count; i++) {
        TRY(read_number(reader, items->nodes[i], key, &values[i]));
    }
    return HBEM_OK;
}
