#include "io/screen/fractint_rows.h"

#include "io/text/limits.h"
#include "io/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The numbers of a row, before its probability. */
enum { PLANE_WIDTH = 6, SPACE_WIDTH = 12, MOST_NUMBERS = (SPACE_WIDTH + 1) * MAX_MAPS };
enum { QUOTED_LENGTH = 40 };

/* Probabilities are typed to two decimals, so their sum may miss 1 by this much. */
static const double probability_slack = 0.05;

typedef struct {
    Decimal decimal;
    size_t line;
} Token;

typedef struct {
    Context *context;
    TypedSystem *typed;
    size_t width; /* of a row without its probability */
    Token *tokens;
    size_t count, capacity;
} Rows;

static Status refuse_length(const Rows *rows, size_t line) {
    return FAIL_AT(rows->context, rows->typed->file, line,
                   "'%.60s' has more maps than the limit of %d", rows->typed->name, MAX_MAPS);
}

/* Commas mark decimals where there is no point, spaces alone part the numbers of a whole row, and
 * every comma is followed by a digit. */
static bool has_decimal_commas(const char *line, size_t width) {
    size_t words = 0;
    for (size_t i = 0; line[i]; i++) {
        words += !is_space(line[i]) && (i == 0 || is_space(line[i - 1]));
        if (line[i] == '.' || (line[i] == ',' && !is_digit(line[i + 1]))) {
            return false;
        }
    }
    return words == width || words == width + 1;
}

/* A number, or a quotient of two, which is exact. */
static size_t scan_number(const char *text, char mark, Decimal *decimal) {
    size_t length = decimal_scan(text, mark, decimal);
    Decimal divisor;
    if (length > 0 && text[length] == '/') {
        const size_t rest = decimal_scan(text + length + 1, mark, &divisor);
        if (rest > 0) {
            *decimal = exact_decimal(decimal->value / divisor.value);
            length += 1 + rest;
        }
    }
    return length;
}

static Status read_tokens(Rows *rows, const char *text, size_t line) {
    const bool has_commas = has_decimal_commas(text, rows->width);
    const char *separators = has_commas ? " \t" : " \t,";
    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        Token token = {.line = line};
        const size_t length = strcspn(text, separators);
        if (scan_number(text, has_commas ? ',' : '.', &token.decimal) != length ||
            !isfinite(token.decimal.value)) {
            return FAIL_AT(rows->context, rows->typed->file, line,
                           "'%.*s' in the entry '%.60s' is not a number",
                           (int)(length < QUOTED_LENGTH ? length : QUOTED_LENGTH), text,
                           rows->typed->name);
        }
        if (rows->count == MOST_NUMBERS) {
            return refuse_length(rows, line);
        }
        Token *moved =
            grow(rows->context, rows->tokens, &rows->capacity, rows->count + 1, sizeof *moved);
        if (!moved) {
            return HBEM_OUT_OF_MEMORY;
        }
        rows->tokens = moved;
        moved[rows->count++] = token;
        text += length;
    }
    return HBEM_OK;
}

/* The number of tokens from this one to the end of its line. */
static size_t line_length(const Rows *rows, size_t first) {
    size_t end = first;
    while (end < rows->count && rows->tokens[end].line == rows->tokens[first].line) {
        end++;
    }
    return end - first;
}

/* The first token of a line that is not one row, or the count. */
static size_t first_odd_line(const Rows *rows) {
    size_t first = 0;
    while (first < rows->count && (line_length(rows, first) == rows->width ||
                                   line_length(rows, first) == rows->width + 1)) {
        first += line_length(rows, first);
    }
    return first;
}

/* Fractint ignores line ends. Rows that are wrapped, or share a line, can be told apart if all have
 * a probability and no line holds the end of one and only a part of the next. */
static bool is_wrapped(const Rows *rows) {
    const size_t period = rows->width + 1;
    double sum = 0;
    for (size_t first = 0; first < rows->count; first += line_length(rows, first)) {
        const size_t length = line_length(rows, first);
        if (first % period + length > period && (first % period != 0 || length % period != 0)) {
            return false;
        }
    }
    for (size_t i = rows->width; i < rows->count; i += period) {
        sum += rows->tokens[i].decimal.value;
    }
    return rows->count % period == 0 && fabs(sum - 1) < probability_slack;
}

static Status refuse_row(const Rows *rows, size_t first) {
    const size_t length = line_length(rows, first);
    const bool lacks_mark =
        rows->typed->n == 2 && (length == SPACE_WIDTH || length == SPACE_WIDTH + 1);
    return FAIL_AT(rows->context, rows->typed->file, rows->tokens[first].line,
                   "a row of '%.60s' has %zu numbers; it needs %zu, or %zu with a probability%s",
                   rows->typed->name, length, rows->width, rows->width + 1,
                   lacks_mark ? ". For maps of space, write (3D) after the name" : "");
}

static void copy_row(const Token *tokens, int n, TypedMap *map) {
    map->line = tokens[0].line;
    for (int i = 0; i < n * n; i++) {
        map->linear[i] = tokens[i].decimal;
    }
    for (int i = 0; i < n; i++) {
        map->shift[i] = tokens[n * n + i].decimal;
    }
}

static Status read_rows(Rows *rows, char *body, size_t first_line) {
    TypedSystem *typed = rows->typed;
    size_t line = first_line;
    for (const char *text = next_line(&body); text; text = next_line(&body)) {
        TRY(read_tokens(rows, text, line++));
    }
    const size_t odd = first_odd_line(rows);
    if (odd < rows->count && !is_wrapped(rows)) {
        return refuse_row(rows, odd);
    }
    typed->maps = allocate(rows->context, rows->count / rows->width, sizeof *typed->maps);
    if (!typed->maps) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t first = 0; first < rows->count;) {
        copy_row(&rows->tokens[first], typed->n, &typed->maps[typed->count++]);
        first += odd < rows->count ? rows->width + 1 : line_length(rows, first);
    }
    if (typed->count < 2) {
        return FAIL_AT(rows->context, typed->file, first_line,
                       "'%.60s' has %s; a screen needs two or more", typed->name,
                       typed->count ? "one row" : "no rows");
    }
    return typed->count > MAX_MAPS ? refuse_length(rows, typed->maps[MAX_MAPS].line) : HBEM_OK;
}

Status read_fractint_rows(Context *context, char *body, size_t line, TypedSystem *typed) {
    Rows rows = {
        .context = context, .typed = typed, .width = typed->n == 2 ? PLANE_WIDTH : SPACE_WIDTH};
    const Status status = read_rows(&rows, body, line);
    free(rows.tokens);
    return status;
}
