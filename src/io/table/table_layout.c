#include "io/table/table_layout.h"

#include "io/table/table_columns.h"
#include "io/text/text.h"

#include <string.h>

enum { MAX_PREAMBLE = 1000 };

/* The lines above the first row, without the blank ones and with only the last comments. */
typedef struct {
    Context *context;
    TableLayout *layout;
    Line lines[MAX_PREAMBLE];
    size_t count;
    Cells row; /* the first */
    Header header;
    Line units; /* a row of them under the header */
} Preamble;

#define REFUSE_LINE(preamble, line, ...)                                                           \
    FAIL_AT((preamble)->context, (preamble)->layout->file, (line).number, __VA_ARGS__)

static size_t count_numbers(const Cells *cells) {
    size_t count = 0;
    for (size_t i = 0; i < cells->count && i < MAX_COLUMNS; i++) {
        count += is_numeric_cell(cells->cells[i]);
    }
    return count;
}

/* pandas calls its columns 0, 1, ..., and leaves the name of its index empty. */
static bool is_numbered_header(Span line) {
    static const char *const headers[] = {",0,1",   ",0,1,2",    ";0;1", ";0;1;2",
                                          "\t0\t1", "\t0\t1\t2", NULL};
    return is_one_of(line, headers);
}

/* A header further below than this belongs to something else. */
enum { MOST_TITLE_LINES = 20 };

/* A title such as "Grid, 10, 20" looks like a row, but a header follows it. */
static bool is_title_row(Span line, char delimiter, const char *rest) {
    Cells cells;
    split_cells(line, delimiter, &cells);
    Header header;
    for (int ahead = 0; ahead < MOST_TITLE_LINES && *rest && !is_numeric_cell(cells.cells[0]);
         ahead++) {
        const Span next = take_line(&rest);
        header_read(next, &header);
        if (header.named_count >= 2 && !is_comment_line(next) && !row_delimiter(next)) {
            return true;
        }
    }
    return false;
}

static bool has_header(const Preamble *preamble) {
    Header header;
    for (size_t i = 0; i < preamble->count; i++) {
        header_read(preamble->lines[i].text, &header);
        if (header.named_count >= 2 && !is_comment_line(preamble->lines[i].text)) {
            return true;
        }
    }
    return false;
}

static Status find_first_row(Preamble *preamble, const char *text) {
    TableLayout *layout = preamble->layout;
    for (size_t number = 1; *text && preamble->count < MAX_PREAMBLE; number++) {
        const Line line = {take_line(&text), number};
        if (is_blank_line(line.text)) {
            continue;
        }
        const bool is_comment = is_comment_line(line.text);
        layout->delimiter = row_delimiter(line.text);
        if (layout->delimiter && !is_comment && !is_numbered_header(line.text) &&
            (!is_title_row(line.text, layout->delimiter, text) || has_header(preamble))) {
            layout->first_row = line;
            return HBEM_OK;
        }
        const bool is_crowded = preamble->count >= MAX_PREAMBLE / 2;
        preamble->count -= is_crowded && is_comment_line(preamble->lines[preamble->count - 1].text);
        preamble->lines[preamble->count++] = line;
    }
    size_t last = preamble->count;
    while (last > 0 && is_comment_line(preamble->lines[last - 1].text)) {
        last--;
    }
    if (last == 0) {
        return FAIL(preamble->context, HBEM_INVALID_INPUT, "%s has no points", layout->file);
    }
    const Line line = preamble->lines[last - 1];
    return REFUSE_LINE(preamble, line,
                       "no points up to '%.*s'; write one a line, as %d numbers with commas, "
                       "semicolons, tabs or spaces between them",
                       shown_length(line.text), line.text.start, layout->ambient);
}

/* Tabs that only align numbers are spaces, and may come several in a row. */
static void choose_delimiter(Preamble *preamble) {
    TableLayout *layout = preamble->layout;
    Cells *row = &preamble->row;
    split_cells(layout->first_row.text, ' ', row);
    if (layout->delimiter == '\t' && row->count == (size_t)layout->ambient &&
        count_numbers(row) == row->count) {
        Header *header = &preamble->header;
        header->names.count = 0;
        for (size_t i = 0; i < preamble->count; i++) {
            header_read(preamble->lines[i].text, header);
        }
        size_t names = 0;
        for (size_t i = 0; i < header->names.count; i++) {
            names += span_length(header->names.cells[i]) > 0;
        }
        layout->delimiter = header->named_count < 2 || names <= row->count ? ' ' : '\t';
    }
    split_cells(layout->first_row.text, layout->delimiter, row);
}

/* A comment is a header if it has the row's cells: "% x y", "# columns: y, x" or "#,x,y". */
static bool is_header_comment(Preamble *preamble, Span line) {
    const Span text = comment_text(line);
    const char *colon = memchr(text.start, ':', span_length(text));
    const Span readings[] = {{colon ? colon + 1 : text.start, text.end}, text, line};
    for (size_t i = 0; i < sizeof readings / sizeof *readings; i++) {
        header_read(readings[i], &preamble->header);
        if (preamble->header.named_count >= 2 &&
            preamble->header.names.count == preamble->row.count) {
            return true;
        }
    }
    return false;
}

static bool is_header(Preamble *preamble, Span line) {
    if (is_comment_line(line)) {
        return is_header_comment(preamble, line);
    }
    Header *header = &preamble->header;
    header_read(line, header);
    if (header->delimiter == '\t' && preamble->layout->delimiter == ' ' &&
        header->names.count > preamble->row.count) {
        header_split(line, ' ', header);
    }
    const bool is_sentence = header->delimiter == ' ' &&
                             header->names.count > preamble->row.count &&
                             header->names.count > (size_t)header->named_count;
    return header->named_count >= 2 && !is_sentence;
}

/* The last line that names two axes, a comment only if no other does; or else the line above the
 * rows, if it has as many cells. */
static void find_header(Preamble *preamble) {
    TableLayout *layout = preamble->layout;
    for (int comments = 0; comments < 2; comments++) {
        for (size_t i = preamble->count; i-- > 0;) {
            const Line line = preamble->lines[i];
            if (is_comment_line(line.text) == comments && is_header(preamble, line.text)) {
                layout->header = line;
                return;
            }
        }
    }
    if (preamble->count > 0) {
        const Line line = preamble->lines[preamble->count - 1];
        const bool is_comment = is_comment_line(line.text);
        const Cells *names = &preamble->header.names;
        header_split(is_comment ? comment_text(line.text) : line.text, layout->delimiter,
                     &preamble->header);
        if (names->count == preamble->row.count &&
            (is_comment ? is_polar_name(names->cells[0]) && is_polar_name(names->cells[1])
                        : count_numbers(names) == 0 || is_numbered_header(line.text))) {
            layout->header = line;
            layout->is_by_position = true;
            return;
        }
    }
    layout->is_by_position = true;
}

static bool has_digit(Span span) {
    return span.start + strcspn(span.start, "0123456789\n") < span.end;
}

static bool is_row_of_units(const Preamble *preamble, Span line) {
    Cells cells;
    split_cells(line, preamble->layout->delimiter, &cells);
    size_t units = 0;
    for (size_t i = 0; i < cells.count && i < MAX_COLUMNS; i++) {
        units += length_unit(cells.cells[i]) && !has_digit(cells.cells[i]);
    }
    return units >= 2;
}

/* A line above the header is a title. Without a header, one that could be a damaged row is not. */
static Status skip_titles(Preamble *preamble) {
    const TableLayout *layout = preamble->layout;
    size_t count = 0;
    Line first = {0};
    for (size_t i = 0; i < preamble->count; i++) {
        const Line line = preamble->lines[i];
        if (line.number == layout->header.number || is_comment_line(line.text)) {
            continue;
        }
        const bool is_below = layout->header.number > 0 && line.number > layout->header.number;
        if (is_below && !preamble->units.number && is_row_of_units(preamble, line.text)) {
            preamble->units = line;
            continue;
        }
        Cells cells;
        split_cells(line.text, layout->delimiter, &cells);
        const bool is_like_row = is_numeric_cell(cells.cells[0]) ||
                                 (count_numbers(&cells) > 0 && cells.count >= preamble->row.count);
        const bool is_rule =
            line.text.start + strspn(line.text.start, "-=_+|:,;[]() \t") >= line.text.end;
        if ((is_below && !is_rule) || (layout->header.number == 0 && is_like_row)) {
            return REFUSE_LINE(preamble, line,
                               "'%.*s' is not a point of %d numbers; mend it, or start it with # "
                               "if it is none",
                               shown_length(line.text), line.text.start, layout->ambient);
        }
        first = count++ == 0 ? line : first;
    }
    if (count > 0) {
        add_note(preamble->context, "%s, line %zu: skipped the title '%.*s'%s", layout->file,
                 first.number, shown_length(first.text), first.text.start,
                 count > 1 ? " and the text between it and the points" : "");
    }
    return HBEM_OK;
}

Status find_table_layout(Context *context, const char *text, TableLayout *layout) {
    Preamble preamble = {.context = context, .layout = layout};
    TRY(find_first_row(&preamble, text));
    choose_delimiter(&preamble);
    if (preamble.row.count > MAX_COLUMNS) {
        return REFUSE_LINE(&preamble, layout->first_row,
                           "there are more columns than the limit of %d; write one point a line",
                           MAX_COLUMNS);
    }
    find_header(&preamble);
    TRY(skip_titles(&preamble));
    return assign_columns(context, &preamble.row, layout->header.number ? &preamble.header : NULL,
                          preamble.units, layout);
}
