#include "io/screen/map_table.h"

#include "io/expression/expression.h"
#include "io/screen/map_array.h"
#include "io/screen/map_columns.h"
#include "io/table/quoted_lines.h"
#include "io/text/limits.h"
#include "io/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A line with fewer numbers is text. One with more, but too few for a map, is a damaged row. */
enum { FEWEST_IN_ROW = 4, MOST_TITLE_LINES = 1000, LONGEST_EXPRESSION = 128 };

static const char DELIMITERS[] = "\t;|, ";

typedef struct {
    Context *context;
    Pool pool;
    Expression *calculator;
    char *text;
    Buffer array;
    ArrayRows array_rows;
    MapTable table;
    char delimiter;
    Cells cells;
    /* The first cells with each decimal mark, and the first in which it may set off thousands. */
    Line marks[2], doubts[2];
} TableReader;

#define REFUSE_LINE(reader, line, ...)                                                             \
    FAIL_AT((reader)->context, (reader)->table.file, (line).number, __VA_ARGS__)

static bool has_digit(Span cell) {
    for (const char *c = cell.start; c < cell.end; c++) {
        if (is_digit(*c)) {
            return true;
        }
    }
    return false;
}

/* A decimal, or an expression such as sqrt(3)/4. NaN for anything else. */
static Decimal number_in(const TableReader *reader, Span cell) {
    Decimal decimal;
    if (cell_number(cell, &decimal) && isfinite(decimal.value)) {
        return decimal;
    }
    char text[LONGEST_EXPRESSION] = "";
    if (span_length(cell) < sizeof text) {
        memcpy(text, cell.start, span_length(cell));
    }
    Context unheard = {0};
    double value = 0;
    /* Not a lone number in brackets, which a spreadsheet may mean as negative. */
    const bool has_operation = strpbrk(text, *text == '(' ? "/*^" : "/*^(") != NULL;
    const bool is_formula = has_digit(cell) && has_operation && !strchr(text, ';') &&
                            expression_value(&unheard, reader->calculator, text, &value) == HBEM_OK;
    return exact_decimal(is_formula ? value : NAN);
}

/* Leaves the line's cells in the reader. */
static size_t count_numbers(TableReader *reader, Span line, char delimiter) {
    split_cells(line, delimiter, &reader->cells);
    size_t count = 0;
    for (size_t i = 0; i < reader->cells.count && i < MAX_COLUMNS; i++) {
        count += isnan(number_in(reader, reader->cells.cells[i]).value) ? 0 : 1;
    }
    return count;
}

/* Whether the line is like a row, with the delimiter that shows most numbers. Tabs that only align
 * numbers are spaces. */
static bool find_delimiter(TableReader *reader, Span line) {
    size_t most = 0;
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        const size_t count = count_numbers(reader, line, *delimiter);
        const bool is_aligned = *delimiter == ' ' && reader->delimiter == '\t' && count == most &&
                                count == reader->cells.count && reader->table.header.number == 0;
        if (count > most || is_aligned) {
            most = count;
            reader->delimiter = *delimiter;
        }
    }
    return most >= FEWEST_IN_ROW;
}

static bool is_rule(Span line) {
    return line.start + strspn(line.start, "-=_+|:,;\"[]() \t") >= line.end;
}

static bool has_comment_header(const MapTable *table) {
    return table->header.number > 0 && is_comment_line(table->header.text);
}

/* A comment may name the columns too: "% a b c d e f", or "# columns: a, b, c, d, e, f". */
static bool take_header(TableReader *reader, Line line) {
    Span text = line.text;
    if (is_comment_line(text)) {
        text = comment_text(text);
        const char *colon = memchr(text.start, ':', span_length(text));
        text.start = colon ? colon + 1 : text.start;
        while (text.start < text.end && strchr(" [(", *text.start)) {
            text.start++;
        }
    }
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        split_cells(text, *delimiter, &reader->cells);
        if (reader->cells.count <= MAX_COLUMNS && names_map_columns(&reader->cells)) {
            reader->table.header = line;
            reader->table.names = reader->cells;
            return true;
        }
    }
    return false;
}

/* Finds the last header that names the columns, above this line or else above the first row. */
static void find_header(TableReader *reader, size_t before) {
    const char *text = reader->text;
    for (size_t number = 1; *text && number < before; number++) {
        const Line line = {take_line(&text), number};
        const bool is_comment = is_comment_line(line.text);
        if (!is_comment && reader->table.header.number > 0 && find_delimiter(reader, line.text)) {
            return;
        }
        if (!is_comment || reader->table.header.number == 0 || has_comment_header(&reader->table)) {
            take_header(reader, line);
        }
    }
}

static void record_mark(TableReader *reader, Line cell) {
    const char *mark = decimal_mark(cell.text);
    if (mark) {
        Line *first = could_be_grouped(cell.text.start, *mark) ? reader->doubts : reader->marks;
        first[*mark == ','] = first[*mark == ','].number ? first[*mark == ','] : cell;
    }
}

/* Ratios are below 1, so they show which mark sets off decimals. */
static Status check_marks(const TableReader *reader) {
    for (int comma = 0; comma < 2; comma++) {
        const Line doubt = reader->doubts[comma];
        const bool has_only_own = reader->marks[comma].number && !reader->marks[!comma].number;
        if (doubt.number && !has_only_own && (comma || reader->marks[1].number)) {
            return REFUSE_LINE(
                reader, doubt,
                "in '%.*s' the mark may set off decimals or thousands; write decimal "
                "points throughout, and no marks for thousands",
                shown_length(doubt.text), doubt.text.start);
        }
    }
    return HBEM_OK;
}

static Status check_width(TableReader *reader, Line line) {
    MapTable *table = &reader->table;
    const Cells *cells = &reader->cells;
    const size_t names = table->names.count;
    if (table->count == 0) {
        /* R and pandas print an index under no name. Beside commas, that may be a decimal one. */
        const bool has_index = cells->count == names + 1 && !has_comment_header(table) &&
                               (reader->delimiter != ',' || cells->starts_quoted);
        const bool is_fixed = table->header.number > 0 && !has_index;
        table->width = is_fixed ? names : cells->count;
    }
    const bool is_long = cells->count > table->width || cells->count > MAX_COLUMNS;
    if (!is_long && cells->padded >= table->width) {
        return HBEM_OK;
    }
    return REFUSE_LINE(reader, line, "'%.*s' has %s cells than the %zu of line %zu; %s",
                       shown_length(line.text), line.text.start, is_long ? "more" : "fewer",
                       table->width < MAX_COLUMNS ? table->width : MAX_COLUMNS,
                       table->count > 0 || !table->header.number
                           ? (table->count > 0 ? table->rows[0].line.number : line.number)
                           : table->header.number,
                       is_long && reader->delimiter == ',' ? "write decimal points, not commas"
                                                           : "mend it, or start the line with #");
}

static Status add_row(TableReader *reader, Line line) {
    MapTable *table = &reader->table;
    if (table->count == MAX_MAPS) {
        return REFUSE_LINE(reader, line, "there are more maps than the limit of %d", MAX_MAPS);
    }
    split_cells(line.text, reader->delimiter, &reader->cells);
    TRY(check_width(reader, line));
    Decimal *numbers = pool_allocate(reader->context, &reader->pool, table->width, sizeof *numbers);
    if (!numbers) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < table->width; i++) {
        numbers[i] = number_in(reader, reader->cells.cells[i]);
        if (numbers[i].digits > 0) {
            record_mark(reader, (Line){reader->cells.cells[i], line.number});
        }
    }
    table->rows[table->count++] = (MapRow){line, numbers};
    return HBEM_OK;
}

static Status read_array_rows(TableReader *reader) {
    find_header(reader, reader->array_rows.lines[0]);
    reader->delimiter = '\t';
    const char *text = reader->array.text;
    for (size_t r = 0; r < reader->array_rows.count; r++) {
        TRY(add_row(reader, (Line){take_line(&text), reader->array_rows.lines[r]}));
    }
    return HBEM_OK;
}

static bool repeats(Span line, Line header) {
    return header.number > 0 && span_length(line) == span_length(header.text) &&
           memcmp(line.start, header.text.start, span_length(line)) == 0;
}

/* pandas calls its columns 0, 1, ... */
static bool numbers_the_columns(TableReader *reader, Span line) {
    split_cells(line, reader->delimiter, &reader->cells);
    double next = 0;
    for (size_t i = 0; i < reader->cells.count && i < MAX_COLUMNS; i++) {
        const Span cell = reader->cells.cells[i];
        if (span_length(cell) > 0 && number_in(reader, cell).value != next++) {
            return false;
        }
    }
    return true;
}

/* The line above the rows is a header if it has as many cells, whatever its names. */
static void skip_titles(TableReader *reader, Line first, Line last) {
    MapTable *table = &reader->table;
    if (last.number > 0 && table->header.number == 0) {
        split_cells(last.text, reader->delimiter, &table->names);
        table->header = table->names.count == table->width ? last : table->header;
    }
    if (first.number > 0 && first.number != table->header.number) {
        add_note(reader->context, "%s, line %zu: skipped the title '%.*s'", table->file,
                 first.number, shown_length(first.text), first.text.start);
    }
}

static Status read_plain_rows(TableReader *reader) {
    const MapTable *table = &reader->table;
    find_header(reader, MOST_TITLE_LINES);
    Line first_title = {0};
    Line last_title = {0};
    const char *text = reader->text;
    for (size_t number = 1; *text && (table->count > 0 || number < MOST_TITLE_LINES); number++) {
        const Line line = {take_line(&text), number};
        if (is_rule(line.text) || is_comment_line(line.text) || repeats(line.text, table->header)) {
            continue;
        }
        const bool is_above = number < table->header.number;
        const bool is_below = table->header.number > 0 && !is_above && !has_comment_header(table);
        if (table->count > 0 || (!is_above && find_delimiter(reader, line.text))) {
            const bool is_header = table->count == 0 && numbers_the_columns(reader, line.text);
            TRY(is_header ? HBEM_OK : add_row(reader, line));
        } else if (is_below) {
            return REFUSE_LINE(reader, line, "'%.*s' is not a map; mend it, or start it with #",
                               shown_length(line.text), line.text.start);
        } else {
            first_title = first_title.number ? first_title : line;
            last_title = line;
        }
    }
    skip_titles(reader, first_title, last_title);
    return HBEM_OK;
}

static Status read_table(TableReader *reader, const Source *source, Pool *pool, MapSystem *system) {
    Context *context = reader->context;
    MapTable *table = &reader->table;
    make_signs_plain(reader->text);
    TRY(join_quoted_lines(context, &reader->text));
    TRY(expression_create_blank(context, 0, NULL, &reader->calculator));
    TRY(rewrite_array(context, table->file, reader->text, &reader->array, &reader->array_rows));
    table->rows = pool_allocate(context, &reader->pool, MAX_MAPS, sizeof *table->rows);
    if (!table->rows) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(reader->array_rows.count > 0 ? read_array_rows(reader) : read_plain_rows(reader));
    if (table->count < 2) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s has %s of numbers; write two maps or more, each as a row a b c d e f, or "
                    "a screen file with 'maps:'",
                    table->file, table->count > 0 ? "one row" : "no row");
    }
    TRY(check_marks(reader));
    TypedSystem typed = {.file = table->file, .name = source->name};
    typed.maps = pool_allocate(context, &reader->pool, table->count, sizeof *typed.maps);
    TRY(typed.maps ? take_map_columns(context, table, &typed) : HBEM_OUT_OF_MEMORY);
    return read_rounded_maps(context, pool, &typed, system);
}

Status read_map_table(Context *context, Pool *pool, const Source *source, MapSystem *system) {
    const size_t size = strlen(source->text) + 1;
    TableReader reader = {.context = context,
                          .text = allocate(context, size, 1),
                          .array = {.context = context},
                          .table = {.file = source->label}};
    Status status = HBEM_OUT_OF_MEMORY;
    if (reader.text) {
        memcpy(reader.text, source->text, size);
        status = read_table(&reader, source, pool, system);
    }
    free(reader.text);
    free(reader.array.text);
    free(reader.array_rows.lines);
    expression_free(reader.calculator);
    pool_free(&reader.pool);
    return status;
}
