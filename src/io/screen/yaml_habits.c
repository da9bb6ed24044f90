#include "io/screen/yaml_habits.h"

#include "io/text/number.h"
#include "io/text/split.h"
#include "io/text/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TAB_WIDTH = 2, BULLET = 0x2022, LONGEST_REJOINED = 256 };

static bool is_list_mark(uint32_t code) {
    const char *plain = plain_sign(code);
    return code == '-' || code == BULLET || (plain && *plain == '-');
}

static const char *tidy_indentation(const char *text, Buffer *tidy) {
    for (size_t column = 0;;) {
        uint32_t code = 0;
        const size_t length = utf8_decode(text, &code);
        const bool is_mark = is_list_mark(code) && is_space(text[length]);
        if (starts_with(text, "// ")) {
            buffer_add(tidy, "#");
            return text + 1;
        }
        if (!is_mark && code != ' ' && code != '\t') {
            return text;
        }
        const size_t width = code == '\t' ? TAB_WIDTH - column % TAB_WIDTH : 1;
        buffer_append(tidy, is_mark ? "-" : "  ", width);
        column += width;
        text += length;
    }
}

/* The value of \uXXXX, or 0. */
static unsigned long escaped_unit(const char *text) {
    char digits[5] = "";
    if (text[0] != '\\' || text[1] != 'u' || strnlen(text, 6) < 6) {
        return 0;
    }
    memcpy(digits, text + 2, 4);
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtoul(digits, NULL, 16) : 0;
}

static const char *tidy_escape(const char *text, Buffer *tidy) {
    const unsigned long high = escaped_unit(text);
    if (high >> 10 == 0x36 && escaped_unit(text + 6) >> 10 == 0x37) {
        char escape[NUMBER_CAPACITY];
        (void)snprintf(escape, sizeof escape, "\\U%08lX",
                       0x10000 + ((high & 0x3FF) << 10 | (escaped_unit(text + 6) & 0x3FF)));
        buffer_add(tidy, escape);
        return text + 12;
    }
    const size_t length = text[1] == '\\' ? 2 : 1;
    buffer_append(tidy, text, length);
    return text + length;
}

Status tidy_yaml(const char *text, Buffer *tidy) {
    for (text = tidy_indentation(text, tidy); *text;) {
        const size_t length = strcspn(text, "\\\n");
        buffer_append(tidy, text, length + (text[length] == '\n'));
        text += length;
        if (*text) {
            text = *text == '\n' ? tidy_indentation(text + 1, tidy) : tidy_escape(text, tidy);
        }
    }
    return buffer_finish(tidy);
}

static bool is_curly_quote(const char *text) {
    uint32_t code = 0;
    return utf8_decode(text, &code) == 3 && code >= 0x2018 && code <= 0x201F;
}

char *copy_unquoted(Context *context, Pool *pool, const char *text, size_t length) {
    const size_t quote = 3; /* bytes */
    if (length >= 2 * quote && is_curly_quote(text) && is_curly_quote(text + length - quote)) {
        return pool_copy(context, pool, text + quote, length - 2 * quote);
    }
    return pool_copy(context, pool, text, length);
}

static bool continues(const Node *value, const Node *key, const Node *next_value) {
    if (!value->is_plain || !*value->text || !key->is_plain || !next_value->is_plain ||
        *next_value->text || strnlen(value->text, LONGEST_REJOINED) == LONGEST_REJOINED) {
        return false;
    }
    const bool ends_in_digit = is_digit(value->text[strlen(value->text) - 1]);
    return open_brackets(value->text) > 0 ||
           (are_adjacent(value, key) && ends_in_digit && is_digit(*key->text));
}

static Status join(Context *context, Pool *pool, const Node **value, const Node *rest) {
    Buffer buffer = {.context = context};
    buffer_add(&buffer, (*value)->text);
    buffer_add(&buffer, are_adjacent(*value, rest) ? "," : ", ");
    buffer_add(&buffer, rest->text);
    char *text = NULL;
    TRY(buffer_to_pool(&buffer, pool, &text));
    Node *joined = pool_allocate(context, pool, 1, sizeof *joined);
    if (!joined) {
        return HBEM_OUT_OF_MEMORY;
    }
    *joined = **value;
    joined->text = text;
    joined->end = rest->end;
    *value = joined;
    return HBEM_OK;
}

Status rejoin_values(Context *context, Pool *pool, Node *mapping) {
    const Node **children = mapping->children;
    size_t kept = 0;
    for (size_t i = 0; i + 1 < mapping->count; i += 2) {
        if (kept > 0 && continues(children[kept - 1], children[i], children[i + 1])) {
            TRY(join(context, pool, &children[kept - 1], children[i]));
        } else {
            children[kept++] = children[i];
            children[kept++] = children[i + 1];
        }
    }
    mapping->count = kept;
    return HBEM_OK;
}
