#include "io/screen/screen_writer.h"

#include "io/expression/complex_text.h"
#include "io/screen/orthogonal.h"
#include "io/screen/screen_reader.h"
#include "io/text/buffer.h"
#include "io/text/number.h"
#include "io/text/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* JSON is YAML with every collection in brackets and every key in quotes. */
typedef struct {
    Buffer buffer;
    bool is_json;
} Writer;

/* A mapping or list being written. In block style, its items start lines at this indentation. */
typedef struct {
    bool is_block, is_empty;
    size_t indentation;
    const char *closer;
} Collection;

static Collection open_collection(Writer *writer, const char *brackets, bool is_block,
                                  size_t indentation) {
    is_block = is_block && !writer->is_json;
    buffer_append(&writer->buffer, brackets, !is_block);
    return (Collection){is_block, true, indentation, is_block ? "" : brackets + 1};
}

static void start_line(Writer *writer, size_t indentation) {
    Buffer *buffer = &writer->buffer;
    if (buffer->length > 0 && buffer->text[buffer->length - 1] == ' ') {
        buffer->length--;
    }
    buffer_append(buffer, "\n            ", buffer->length > 0 ? 1 + indentation : 0);
}

static void write_item(Writer *writer, Collection *list) {
    if (list->is_block) {
        start_line(writer, list->indentation);
    }
    buffer_add(&writer->buffer, list->is_block ? "- " : (list->is_empty ? "" : ", "));
    list->is_empty = false;
}

static void write_key(Writer *writer, Collection *mapping, const char *key) {
    Buffer *buffer = &writer->buffer;
    const bool follows_dash = buffer->length > 1 && buffer->text[buffer->length - 2] == '-';
    if (mapping->is_block && !(mapping->is_empty && follows_dash)) {
        start_line(writer, mapping->indentation);
    }
    buffer_add(buffer, mapping->is_block || mapping->is_empty ? "" : ", ");
    buffer_add(buffer, writer->is_json ? "\"" : "");
    buffer_add(buffer, key);
    buffer_add(buffer, writer->is_json ? "\": " : ": ");
    mapping->is_empty = false;
}

/* Those that are invisible, or that decoding would change. */
static bool needs_escape(uint32_t code) {
    return code < ' ' || (code >= 0x7F && code <= 0xA0) || (code >= 0x2000 && code <= 0x200F) ||
           (code >= 0x2028 && code <= 0x202F) || code == 0x205F || code == 0x2060 ||
           code == 0x3000 || code == 0xFEFF || code >> 1 == 0x7FFF;
}

static void write_text(Writer *writer, Collection *mapping, const char *key, const char *text) {
    write_key(writer, mapping, key);
    buffer_add(&writer->buffer, "\"");
    while (*text) {
        uint32_t code = 0;
        const size_t length = utf8_decode(text, &code);
        if (length == 0 || needs_escape(code)) {
            char escape[NUMBER_CAPACITY];
            (void)snprintf(escape, sizeof escape, "\\u%04X", code);
            buffer_add(&writer->buffer, escape);
        } else {
            buffer_add(&writer->buffer, code == '"' || code == '\\' ? "\\" : "");
            buffer_append(&writer->buffer, text, length);
        }
        text += length > 0 ? length : 1;
    }
    buffer_add(&writer->buffer, "\"");
}

/* Adding 0 turns -0, which JSON libraries read in different ways, into 0. */
static void write_number(Writer *writer, Collection *mapping, const char *key, double value) {
    write_key(writer, mapping, key);
    buffer_add_number(&writer->buffer, value + 0);
}

static void write_numbers(Writer *writer, size_t count, const double *values) {
    Collection list = open_collection(writer, "[]", false, 0);
    for (size_t i = 0; i < count; i++) {
        write_item(writer, &list);
        buffer_add_number(&writer->buffer, values[i] + 0);
    }
    buffer_add(&writer->buffer, list.closer);
}

/* An angle counts as short with up to six decimals. */
static const double steps_per_degree = 1e6;

/* Finds a short angle that gives this very matrix, if there is one. */
static bool is_typed_turn(const Similarity *s, double *degrees, bool *reflects) {
    const double *a = s->matrix;
    const int n = s->n;
    *reflects = (n == 1 ? a[0] : a[0] * a[n + 1] - a[1] * a[n]) < 0;
    *degrees =
        n == 1 ? 0 : round(atan2(a[n], a[0]) * 180 / M_PI * steps_per_degree) / steps_per_degree;
    double rebuilt[MAX_DIMENSION * MAX_DIMENSION];
    rotation_matrix(n, *degrees, *reflects, rebuilt);
    return matrix_distance(n, a, 1, rebuilt) == 0;
}

static void write_shift_and_turn(Writer *writer, Collection *mapping, const Similarity *s) {
    const size_t n = (size_t)s->n;
    write_key(writer, mapping, "shift");
    write_numbers(writer, n, s->shift);
    double degrees = 0;
    bool reflects = false;
    if (!is_typed_turn(s, &degrees, &reflects)) {
        write_key(writer, mapping, "matrix");
        Collection rows = open_collection(writer, "[]", false, 0);
        for (size_t i = 0; i < n; i++) {
            write_item(writer, &rows);
            write_numbers(writer, n, s->matrix + i * n);
        }
        buffer_add(&writer->buffer, rows.closer);
        return;
    }
    if (reflects) {
        write_key(writer, mapping, "reflect");
        buffer_add(&writer->buffer, "true");
    }
    if (degrees != 0) {
        write_number(writer, mapping, "rotation_deg", degrees);
    }
}

static void write_system(Writer *writer, Collection *screen, const MapSystem *system) {
    write_key(writer, screen, "maps");
    Collection maps = open_collection(writer, "[]", true, screen->indentation + 2);
    for (size_t m = 0; m < system->map_count; m++) {
        write_item(writer, &maps);
        Collection map = open_collection(writer, "{}", false, 0);
        write_number(writer, &map, "ratio", system->maps[m].ratio);
        write_shift_and_turn(writer, &map, &system->maps[m]);
        buffer_add(&writer->buffer, map.closer);
    }
    buffer_add(&writer->buffer, maps.closer);
    if (system->weights) {
        write_key(writer, screen, "weights");
        write_numbers(writer, system->map_count, system->weights);
    }
    if (system->rounding > 0) {
        write_number(writer, screen, "rounding", system->rounding);
    }
}

static void write_index(Writer *writer, Collection *mapping, const PartDefinition *part) {
    if (part->has_index && part->index_im == 0) {
        write_number(writer, mapping, "index", part->index_re);
    } else if (part->has_index) {
        char text[COMPLEX_CAPACITY];
        complex_format(part->index_re, part->index_im, text);
        write_text(writer, mapping, "index", text);
    }
}

static void write_part(Writer *writer, const PartDefinition *part) {
    Collection fields = open_collection(writer, "{}", true, 4);
    write_number(writer, &fields, "scale", part->placement.ratio);
    write_shift_and_turn(writer, &fields, &part->placement);
    write_index(writer, &fields, part);
    write_key(writer, &fields, "screen");
    Collection screen = open_collection(writer, "{}", true, 6);
    write_text(writer, &screen, "name", part->name);
    write_system(writer, &screen, &part->system);
    buffer_add(&writer->buffer, screen.closer);
    buffer_add(&writer->buffer, fields.closer);
}

static void write_union(Writer *writer, Collection *screen, const ScreenDefinition *definition) {
    bool has_equal_shares = true;
    write_key(writer, screen, "parts");
    Collection parts = open_collection(writer, "[]", true, 2);
    for (size_t p = 0; p < definition->part_count; p++) {
        write_item(writer, &parts);
        write_part(writer, &definition->parts[p]);
        has_equal_shares &= definition->parts[p].share == 1 / (double)definition->part_count;
    }
    buffer_add(&writer->buffer, parts.closer);
    if (has_equal_shares) {
        return;
    }
    write_key(writer, screen, "weights");
    Collection shares = open_collection(writer, "[]", false, 0);
    for (size_t p = 0; p < definition->part_count; p++) {
        write_item(writer, &shares);
        buffer_add_number(&writer->buffer, definition->parts[p].share);
    }
    buffer_add(&writer->buffer, shares.closer);
}

Status write_screen(Context *context, Pool *pool, const ScreenDefinition *definition,
                    ScreenForm form, const char **text) {
    Writer writer = {.buffer = {.context = context}, .is_json = form == JSON_FORM};
    const MapSystem *first = &definition->parts[0].system;
    Collection screen = open_collection(&writer, "{}", true, 0);
    write_text(&writer, &screen, "name", definition->name);
    if (*definition->description) {
        write_text(&writer, &screen, "description", definition->description);
    }
    if (definition->is_union || definition->ambient != default_ambient(first->maps[0].n) ||
        (definition->ambient > 0 && definition_has_index(definition))) {
        write_number(&writer, &screen, "ambient", definition->ambient);
    }
    if (definition->is_union) {
        write_union(&writer, &screen, definition);
    } else {
        write_index(&writer, &screen, &definition->parts[0]);
        write_system(&writer, &screen, first);
    }
    buffer_add(&writer.buffer, writer.is_json ? screen.closer : "\n");
    char *written = NULL;
    TRY(buffer_to_pool(&writer.buffer, pool, &written));
    *text = written;
    return HBEM_OK;
}
