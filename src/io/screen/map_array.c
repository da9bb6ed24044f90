#include "io/screen/map_array.h"

#include "io/text/number.h"
#include "io/text/split.h"
#include "io/text/text.h"

#include <stdlib.h>
#include <string.h>

enum { DEEPEST_BRACKET = 32, FEWEST_CELLS = 4 };

/* Stands for a line end that MATLAB's ... or Python's backslash has cancelled. */
static const char CONTINUED = '\r';

static bool is_name_character(char c) {
    return is_digit(c) || c == '_' || (lower_case(c) >= 'a' && lower_case(c) <= 'z');
}

static char *blank_to(char *start, const char *end) {
    for (; start < end; start++) {
        *start = *start == '\n' ? '\n' : ' ';
    }
    return start;
}

/* Comments go, and so do the np. of np.sqrt and the names of calls such as array([. */
static void blank_what_is_no_number(char *text) {
    static const char *const modules[] = {"np.", "numpy.", "math."};
    for (char *c = text; *c; c++) {
        const bool continues = starts_with(c, "...") || starts_with(c, "\\\n");
        if (*c == '#' || *c == '%' || starts_with(c, "//") || continues) {
            c = blank_to(c, strchrnul(c, '\n'));
            *c = (char)(continues && *c ? CONTINUED : *c);
            c--;
        } else if (starts_with(c, "/*")) {
            const char *end = strstr(c, "*/");
            c = blank_to(c, end ? end + 2 : strchr(c, '\0')) - 1;
        } else if (starts_with(c, "array([")) {
            blank_to(c, c + strlen("array"));
        }
        for (size_t i = 0; i < sizeof modules / sizeof *modules; i++) {
            if (starts_with(c, modules[i])) {
                blank_to(c, c + strlen(modules[i]));
            }
        }
    }
}

/* Makes square brackets of all that enclose lists, and leaves the parentheses of expressions. */
static void square_the_lists(char *text) {
    struct {
        char *opening;
        bool is_list;
    } open[DEEPEST_BRACKET];
    int depth = 0;
    for (char *c = text; *c; c++) {
        if (strchr("([{", *c) && depth < DEEPEST_BRACKET) {
            if (depth > 0 && *c != '(') {
                open[depth - 1].is_list = true;
            }
            open[depth].opening = c;
            open[depth++].is_list = *c != '(';
        } else if (*c == ',' && depth > 0) {
            open[depth - 1].is_list = true;
        } else if (strchr(")]}", *c) && depth > 0) {
            char *opening = open[--depth].opening;
            const bool is_call =
                *opening == '(' && opening > text && is_name_character(opening[-1]);
            if (open[depth].is_list && !is_call) {
                *opening = '[';
                *c = ']';
            }
        }
    }
}

static char *skip_space(char *text) {
    return text + strspn(text, " \t\n\r");
}

/* Of the list that opens here, or the end of the text. */
static char *closing_of(char *list) {
    for (int depth = 0; *list; list++) {
        depth += (*list == '[') - (*list == ']');
        if (depth == 0) {
            break;
        }
    }
    return list;
}

static size_t count_numbers(const char *start, const char *end) {
    size_t count = 0;
    for (const char *c = start; c < end; c++) {
        count += is_digit(*c) && !is_digit(c[1]) && c[1] != '.';
    }
    return count;
}

/* The end of the first row in a list's content. A row is a list, or else ends with a line or at a
 * semicolon. */
static char *end_of_row(char *row, const char *closing) {
    char *end = *row == '[' ? closing_of(row) : row + strcspn(row, ";\n");
    return end < closing ? end + (*row == '[') : row + (closing - row);
}

static char *next_row(char *end) {
    return end + strspn(end, " \t\n\r,;");
}

static bool has_several_rows(char *list, const char *closing) {
    char *first = skip_space(list + 1);
    char *end = end_of_row(first, closing);
    return first < closing && count_numbers(first, end) >= FEWEST_CELLS &&
           count_numbers(end, closing) >= FEWEST_CELLS;
}

/* The first list of several rows, within any that only wrap it. */
static char *find_array(char *text) {
    for (char *list = strchr(text, '['); list;) {
        char *closing = closing_of(list);
        char *after = closing;
        for (int depth = 0; depth < DEEPEST_BRACKET && *list == '['; depth++) {
            if (has_several_rows(list, closing)) {
                return list;
            }
            list = skip_space(list + 1);
            closing = *list == '[' ? closing_of(list) : closing;
        }
        list = strchr(after, '[');
    }
    return NULL;
}

static void add_cells(Buffer *table, char *row) {
    for (char *c = row; *c; c++) {
        *c = (char)(strchr("[]\t\n\r", *c) ? ' ' : *c == ';' ? ',' : *c);
    }
    for (const char *separator = ""; row;) {
        char *item = next_item(&row, ',');
        if (!*item && row && row[strspn(row, " ,")] != '\0') {
            buffer_add(table, "\t");
        }
        for (item = *item ? item : NULL; item; separator = "\t") {
            buffer_add(table, separator);
            buffer_add(table, next_item(&item, ' '));
        }
    }
    buffer_add(table, "\n");
}

static size_t count_lines(const char *start, const char *end) {
    size_t count = 0;
    for (; start < end; start++) {
        count += *start == '\n' || *start == CONTINUED;
    }
    return count;
}

static Status add_rows(Context *context, char *list, Buffer *table, ArrayRows *rows) {
    const char *closing = closing_of(list);
    size_t line = rows->first_line;
    char *row = next_row(list + 1);
    line += count_lines(list, row);
    while (row < closing) {
        size_t *lines = grow(context, rows->lines, &rows->capacity, rows->count + 1, sizeof *lines);
        if (!lines) {
            return HBEM_OUT_OF_MEMORY;
        }
        rows->lines = lines;
        lines[rows->count++] = line;
        char *end = end_of_row(row, closing);
        char *next = next_row(end);
        line += count_lines(row, next);
        const char kept = *end;
        *end = '\0';
        add_cells(table, row);
        *end = kept;
        row = next;
    }
    return buffer_finish(table);
}

static Status refuse_operation(Context *context, const char *file, size_t line) {
    return FAIL_AT(context, file, line,
                   "the array is scaled or transposed; give the maps' own numbers, a row each");
}

static Status rewrite(Context *context, const char *file, char *text, Buffer *table,
                      ArrayRows *rows) {
    blank_what_is_no_number(text);
    square_the_lists(text);
    char *list = find_array(text);
    if (!list) {
        return HBEM_OK;
    }
    rows->first_line = 1 + count_lines(text, list);
    char *closing = closing_of(list);
    if (!*closing) {
        return FAIL_AT(context, file, rows->first_line, "the array has no closing bracket");
    }
    const char *rest = closing + strspn(closing, "]) \t");
    if ((*rest && strchr("*/'^", *rest)) || starts_with(rest, ".t") || starts_with(rest, ".*") ||
        starts_with(rest, "./") || starts_with(rest, ".'")) {
        return refuse_operation(context, file, 1 + count_lines(text, rest));
    }
    const char *before = list;
    while (before > text && strchr("[( ", before[-1])) {
        before--;
    }
    if (before > text && strchr("*/", before[-1])) {
        return refuse_operation(context, file, rows->first_line);
    }
    const char *other = find_array(closing);
    if (other) {
        return FAIL_AT(context, file, 1 + count_lines(text, other),
                       "there is another array in line %zu; keep only the one with the maps",
                       rows->first_line);
    }
    return add_rows(context, list, table, rows);
}

Status rewrite_array(Context *context, const char *file, const char *text, Buffer *table,
                     ArrayRows *rows) {
    Pool pool = {0};
    char *copy = pool_copy(context, &pool, text, strlen(text));
    const Status status = copy ? rewrite(context, file, copy, table, rows) : HBEM_OUT_OF_MEMORY;
    pool_free(&pool);
    return status;
}
