#include "io/text/split.h"

#include "io/text/text.h"

#include <string.h>

static int bracket_step(char c) {
    return (c == '(' || c == '[') - (c == ')' || c == ']');
}

int open_brackets(const char *text) {
    int depth = 0;
    for (; *text; text++) {
        depth += bracket_step(*text);
    }
    return depth;
}

char *unbracket(char *text) {
    text = trim(text);
    int depth = bracket_step(*text);
    char *end = text;
    while (depth > 0 && *++end) {
        depth += bracket_step(*end);
    }
    if (end == text || !*end || end[1]) {
        return text;
    }
    *end = '\0';
    return trim(text + 1);
}

/* Whether the space at this place, which is not the first, ends one operand before another. */
static bool parts_operands(const char *space) {
    static const char operators[] = "+-*/^<>=?:&|,";
    if (!is_space(*space) || is_space(space[-1]) || strchr(operators, space[-1])) {
        return false;
    }
    const char *next = space + strspn(space, " \t\n");
    if (*next == '+' || *next == '-') {
        return !is_space(next[1]);
    }
    return *next != '(' && !strchr(operators, *next);
}

static bool is_separator(const char *text, size_t i, char separator) {
    if (separator == ' ') {
        return i > 0 && parts_operands(text + i);
    }
    if (separator == 'x' && i > 0 &&
        (starts_with(text + i - 1, "exp") || starts_with(text + i - 1, "ax"))) {
        return false;
    }
    return lower_case(text[i]) == separator;
}

static size_t item_length(const char *text, char separator) {
    size_t length = 0;
    for (int depth = 0; text[length] && (depth > 0 || !is_separator(text, length, separator));) {
        depth += bracket_step(text[length++]);
    }
    return length;
}

size_t count_items(const char *text, char separator) {
    size_t count = 1;
    for (text += item_length(text, separator); *text;
         text += 1 + item_length(text + 1, separator)) {
        count++;
    }
    return count;
}

char *next_item(char **text, char separator) {
    char *item = *text;
    char *end = item + item_length(item, separator);
    *text = *end ? end + 1 : NULL;
    *end = '\0';
    return trim(item);
}

char vector_separator(const char *text) {
    if (count_items(text, ';') > 1) {
        return ';';
    }
    return count_items(text, ',') > 1 ? ',' : ' ';
}
