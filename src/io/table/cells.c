#include "io/table/cells.h"

#include "io/text/text.h"

#include <stdint.h>
#include <string.h>

static const char *const missing_values[] = {
    "nan",  "-nan",    "inf",     "-inf",  "+inf",   "infinity", "-infinity", "na", "n/a",
    "#n/a", "#value!", "#div/0!", "#ref!", "#name?", "#num!",    "#null!",    NULL};

bool is_one_of(Span span, const char *const *words) {
    for (; *words; words++) {
        if (strlen(*words) == span_length(span) && starts_with(span.start, *words)) {
            return true;
        }
    }
    return false;
}

static Span trimmed(Span span) {
    while (span.start < span.end && is_space(*span.start)) {
        span.start++;
    }
    while (span.start < span.end && is_space(span.end[-1])) {
        span.end--;
    }
    return span;
}

Span take_line(const char **text) {
    Span line = {*text, strchrnul(*text, '\n')};
    *text = line.end + (*line.end != '\0');
    while (line.start < line.end && line.end[-1] == ' ') {
        line.end--;
    }
    return line;
}

bool is_blank_line(Span line) {
    return line.start + strspn(line.start, " \t,;|\"[]") >= line.end;
}

bool is_comment_line(Span line) {
    const char *start = trimmed(line).start;
    if (*start == '#') {
        return !is_one_of((Span){start, start + strcspn(start, " \t,;|\n")}, missing_values);
    }
    return *start == '%' || *start == '!' || (*start == '/' && start[1] == '/');
}

Span comment_text(Span line) {
    line = trimmed(line);
    while (line.start < line.end && strchr("#%!/ ", *line.start)) {
        line.start++;
    }
    return line;
}

static Span without_comment(Span line) {
    bool follows_number = false;
    for (const char *c = line.start; c < line.end; c++) {
        if (follows_number && is_space(c[-1]) && (*c == '#' || *c == '%') && !is_digit(c[1])) {
            return (Span){line.start, trimmed((Span){line.start, c}).end};
        }
        follows_number = is_digit(*c) || (follows_number && is_space(*c));
    }
    return line;
}

/* As in "[0.5, 2]," or MATLAB's "0.5 2;". */
static Span without_brackets(Span line, char delimiter) {
    Span inner = trimmed(line);
    while (inner.start < inner.end && strchr("([", *inner.start)) {
        inner.start++;
    }
    while (inner.start < inner.end && strchr(")],;", inner.end[-1])) {
        inner.end--;
    }
    const bool is_opened = inner.start != trimmed(line).start;
    const bool is_ended = inner.end < line.end && *inner.end != delimiter;
    const bool ends_in_number = inner.start < inner.end && is_digit(inner.end[-1]);
    if (ends_in_number && (is_opened || is_ended)) {
        return (Span){is_opened ? inner.start : line.start, inner.end};
    }
    return line;
}

static bool is_delimiter(char c, char delimiter) {
    return c == delimiter || (delimiter == ' ' && c == '\t');
}

/* Two quotes in a row stand for one. NULL if the cell is not closed. */
static const char *closing_quote(const char *opening, const char *end) {
    for (const char *c = opening + 1; c < end; c++) {
        if (*c == *opening) {
            if (c + 1 == end || c[1] != *opening) {
                return c;
            }
            c++;
        }
    }
    return NULL;
}

/* Takes a cell off the line, and leaves the delimiter after it. */
static Span take_cell(Span *line, char delimiter, bool *is_quoted) {
    const char *start = line->start;
    while (start < line->end && is_space(*start) && (*start != delimiter || delimiter == ' ')) {
        start++;
    }
    const bool has_quote = start < line->end && (*start == '"' || *start == '\'');
    const char *closing = has_quote ? closing_quote(start, line->end) : NULL;
    const char *end = closing ? closing : start;
    while (end < line->end && !is_delimiter(*end, delimiter)) {
        end++;
    }
    line->start = end;
    const Span cell = trimmed((Span){start, end});
    *is_quoted = closing && closing + 1 == cell.end;
    return *is_quoted ? trimmed((Span){start + 1, closing}) : cell;
}

void split_cells(Span line, char delimiter, Cells *cells) {
    line = without_brackets(without_comment(line), delimiter);
    cells->count = 0;
    for (cells->padded = 1;; cells->padded++, line.start++) {
        bool is_quoted = false;
        const Span cell = take_cell(&line, delimiter, &is_quoted);
        cells->starts_quoted = cells->padded == 1 ? is_quoted : cells->starts_quoted;
        if (cells->padded <= MAX_COLUMNS) {
            cells->cells[cells->padded - 1] = cell;
        } else if (span_length(cell) > 0) {
            cells->count = MAX_COLUMNS + 1;
            return;
        }
        cells->count = span_length(cell) > 0 ? cells->padded : cells->count;
        if (line.start == line.end) {
            return;
        }
    }
}

const char *decimal_mark(Span cell) {
    for (const char *c = cell.end; c > cell.start; c--) {
        if (c[-1] == '.' || c[-1] == ',') {
            return c - 1;
        }
    }
    return NULL;
}

/* 1,234.5 or 1.234,5: with both marks there is no doubt which is which. */
static bool grouped_number(Span cell, const char *mark, Decimal *decimal) {
    const char separator = *mark == '.' ? ',' : '.';
    char plain[2 * NUMBER_CAPACITY];
    if (span_length(cell) >= sizeof plain || !could_be_grouped(cell.start, separator)) {
        return false;
    }
    size_t length = 0;
    for (const char *c = cell.start; c < cell.end; c++) {
        if (*c != separator || c > mark || (mark - c) % 4 != 0) {
            plain[length++] = *c;
        }
    }
    plain[length] = '\0';
    return decimal_parse(plain, *mark, decimal);
}

bool cell_number(Span cell, Decimal *decimal) {
    const size_t length = span_length(cell);
    const char *mark = decimal_mark(cell);
    if (length == 0 || cell.end[-1] == ',') {
        return false;
    }
    /* The digits in a cell without a mark must not run on across a comma that ends it. */
    return decimal_scan(cell.start, mark && *mark == ',' ? ',' : '.', decimal) == length ||
           (mark && grouped_number(cell, mark, decimal));
}

bool is_numeric_cell(Span cell) {
    Decimal decimal;
    return cell_number(cell, &decimal) || is_one_of(cell, missing_values);
}

char row_delimiter(Span line) {
    char best = 0;
    size_t fewest_words = SIZE_MAX;
    for (const char *delimiter = "\t;|, "; *delimiter; delimiter++) {
        Cells cells;
        split_cells(line, *delimiter, &cells);
        size_t numbers = 0;
        size_t words = 0;
        for (size_t i = 0; i < cells.count && i < MAX_COLUMNS; i++) {
            const bool is_numeric = is_numeric_cell(cells.cells[i]);
            numbers += is_numeric;
            words += !is_numeric && span_length(cells.cells[i]) > 0;
        }
        if (numbers >= 2 && words < fewest_words) {
            best = *delimiter;
            fewest_words = words;
        }
    }
    return best;
}
