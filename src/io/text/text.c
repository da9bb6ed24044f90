#include "io/text/text.h"

#include <string.h>

const char *file_label(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

Status locate(Context *context, Status status, const char *file, size_t line) {
    if (status == HBEM_INVALID_INPUT) {
        set_message(context, "%s, line %zu: %s", file, line, context->message);
    }
    return status;
}

size_t utf8_decode(const char *text, uint32_t *code) {
    static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) {
        return 0;
    }
    const size_t length = bytes[0] < 0xE0 ? 2 : (bytes[0] < 0xF0 ? 3 : 4);
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < least_code[length] || value > 0x10FFFF || (value >= 0xD800 && value < 0xE000)) {
        return 0;
    }
    *code = value;
    return length;
}

const char *plain_sign(uint32_t code) {
    static const struct {
        uint32_t first, last;
        const char *plain;
    } signs[] = {
        {0x00A0, 0x00A0, " "},  {0x00B2, 0x00B2, "^2"}, {0x00B3, 0x00B3, "^3"},
        {0x00B7, 0x00B7, "*"},  {0x00D7, 0x00D7, "*"},  {0x00F7, 0x00F7, "/"},
        {0x03C0, 0x03C0, "pi"}, {0x2000, 0x200A, " "},  {0x2010, 0x2015, "-"},
        {0x2018, 0x201B, "'"},  {0x201C, 0x201F, "\""}, {0x202F, 0x202F, " "},
        {0x2044, 0x2044, "/"},  {0x2212, 0x2212, "-"},  {0x2215, 0x2215, "/"},
        {0x2217, 0x2217, "*"},  {0x22C5, 0x22C5, "*"},  {0xFE63, 0xFE63, "-"},
        {0xFF0D, 0xFF0D, "-"},
    };
    for (size_t i = 0; i < sizeof signs / sizeof *signs && code >= signs[i].first; i++) {
        if (code <= signs[i].last) {
            return signs[i].plain;
        }
    }
    return NULL;
}

void make_signs_plain(char *text) {
    char *end = text;
    while (*text) {
        uint32_t code = 0;
        const size_t length = (unsigned char)*text < 0x80 ? 0 : utf8_decode(text, &code);
        const char *plain = length ? plain_sign(code) : NULL;
        if (plain) {
            end = mempcpy(end, plain, strlen(plain));
            text += length;
        } else {
            *end++ = *text++;
        }
    }
    *end = '\0';
}

char *trim(char *text) {
    while (is_space(*text)) {
        text++;
    }
    size_t length = strlen(text);
    while (length > 0 && is_space(text[length - 1])) {
        text[--length] = '\0';
    }
    return text;
}

char *next_line(char **text) {
    char *line = *text;
    if (!*line) {
        return NULL;
    }
    char *end = strchrnul(line, '\n');
    *text = end + (*end != '\0');
    *end = '\0';
    return line;
}

bool starts_with(const char *text, const char *prefix) {
    while (*prefix && lower_case(*text) == *prefix) {
        text++;
        prefix++;
    }
    return !*prefix;
}
