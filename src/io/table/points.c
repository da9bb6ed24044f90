#include "io/table/points.h"

#include "core/memory.h"
#include "core/terms.h"
#include "io/table/quoted_lines.h"
#include "io/table/table_layout.h"
#include "io/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_POINT_FILE_MEGABYTES = 1024 };

/* The first cells with one kind of decimal mark: where it can be nothing else, and where it could
 * set off thousands, as in 1,250. */
typedef struct {
    Line certain, doubtful;
} MarkUse;

typedef struct {
    Context *context;
    TableLayout layout;
    MarkUse point, comma;
    Line row;
    double first_index;
    PointList *points;
} TableReader;

#define REFUSE_ROW(reader, ...)                                                                    \
    FAIL_AT((reader)->context, (reader)->layout.file, (reader)->row.number, __VA_ARGS__)

/* Files that were joined repeat their header. */
static bool is_row(const TableLayout *layout, Span line) {
    const Span header = layout->header.text;
    const bool is_header = layout->header.number > 0 && span_length(line) == span_length(header) &&
                           memcmp(line.start, header.start, span_length(line)) == 0;
    return !is_header && !is_blank_line(line) && !is_comment_line(line);
}

static size_t count_rows(const TableLayout *layout) {
    size_t count = 0;
    for (const char *text = layout->first_row.text.start; *text && count <= MAX_POINTS;) {
        count += is_row(layout, take_line(&text));
    }
    return count;
}

static void record_mark(TableReader *reader, Span cell) {
    const char *mark = decimal_mark(cell);
    if (mark) {
        MarkUse *use = *mark == ',' ? &reader->comma : &reader->point;
        Line *first = could_be_grouped(cell.start, *mark) ? &use->doubtful : &use->certain;
        *first = first->number ? *first : (Line){cell, reader->row.number};
    }
}

/* 1.250 has decimals unless the file has decimal commas. 1,250 has them only if the file has other
 * decimal commas, or the semicolons that go with them, and no points. */
static Status check_marks(const TableReader *reader) {
    const MarkUse *comma = &reader->comma;
    const MarkUse *point = &reader->point;
    const bool has_points = point->certain.number || point->doubtful.number;
    const bool expects_commas = comma->certain.number || reader->layout.delimiter == ';';
    Line doubt = comma->certain.number ? point->doubtful : (Line){0};
    if (comma->doubtful.number && (has_points || !expects_commas)) {
        doubt = comma->doubtful;
    }
    if (doubt.number) {
        return FAIL_AT(reader->context, reader->layout.file, doubt.number,
                       "in '%.*s' the mark may set off decimals or thousands; write decimal points "
                       "throughout, and no marks for thousands",
                       shown_length(doubt.text), doubt.text.start);
    }
    return HBEM_OK;
}

static Status read_coordinate(TableReader *reader, const Cells *cells, int axis, double *value) {
    const size_t column = reader->layout.columns[axis];
    if (column >= cells->count || span_length(cells->cells[column]) == 0) {
        return REFUSE_ROW(reader, "'%.*s' has no %c; fill it in, or start the line with #",
                          shown_length(reader->row.text), reader->row.text.start, "xyz"[axis]);
    }
    const Span cell = cells->cells[column];
    Decimal decimal;
    if (!cell_number(cell, &decimal) || !isfinite(decimal.value)) {
        return REFUSE_ROW(reader,
                          "%c is '%.*s', which is not a finite number; write it like -1250.5, or "
                          "start the line with #",
                          "xyz"[axis], shown_length(cell), cell.start);
    }
    record_mark(reader, cell);
    *value = decimal.value;
    return HBEM_OK;
}

/* A row may stop short only after its coordinates, if nothing comes before them to shift them. */
static Status check_cell_count(TableReader *reader, const Cells *cells) {
    const TableLayout *layout = &reader->layout;
    bool starts_with_point = true;
    for (int axis = 0; axis < layout->ambient; axis++) {
        starts_with_point &= layout->columns[axis] < (size_t)layout->ambient;
    }
    const bool is_long = cells->count > layout->column_count;
    if (is_long || (cells->padded < layout->column_count && !starts_with_point)) {
        const bool has_header = layout->header.number > 0 && !layout->has_unnamed_index;
        return REFUSE_ROW(reader, "'%.*s' has %s cells than the %zu of line %zu%s",
                          shown_length(reader->row.text), reader->row.text.start,
                          is_long ? "more" : "fewer", layout->column_count,
                          has_header ? layout->header.number : layout->first_row.number,
                          is_long && layout->delimiter == ','
                              ? ", perhaps from a decimal comma; write decimal points"
                              : "; mend it, or start the line with #");
    }
    return HBEM_OK;
}

/* A column that was left out on the evidence of the first row must go on as it began, and no label
 * may be that of a spreadsheet's total. */
static Status check_other_cells(TableReader *reader, const Cells *cells) {
    const TableLayout *layout = &reader->layout;
    static const char *const summaries[] = {"total", "totals",  "grand total", "sum",
                                            "mean",  "average", NULL};
    Decimal decimal;
    for (size_t i = 0; i < cells->count; i++) {
        if (is_one_of(cells->cells[i], summaries)) {
            return REFUSE_ROW(reader,
                              "'%.*s' looks like a summary of the rows; remove it, or give it "
                              "another label if it is a point",
                              shown_length(reader->row.text), reader->row.text.start);
        }
        if (layout->is_label[i] && cell_number(cells->cells[i], &decimal)) {
            return REFUSE_ROW(reader,
                              "column %zu has a number here but none in line %zu; mend that, or "
                              "add a header that names the coordinates",
                              i + 1, layout->first_row.number);
        }
    }
    if (layout->has_unnamed_index && !cells->starts_quoted &&
        cell_number(cells->cells[0], &decimal)) {
        const size_t count = reader->points->count;
        reader->first_index = count == 0 ? decimal.value == 1 : reader->first_index;
        if (!decimal.is_integer || decimal.value != reader->first_index + (double)count) {
            return REFUSE_ROW(reader,
                              "the row has one cell more than the header in line %zu; give every "
                              "column a name",
                              layout->header.number);
        }
    }
    return HBEM_OK;
}

static Status read_row(TableReader *reader) {
    const TableLayout *layout = &reader->layout;
    Cells cells;
    split_cells(reader->row.text, layout->delimiter, &cells);
    TRY(check_cell_count(reader, &cells));
    double *point = reader->points->coordinates + reader->points->count * (size_t)layout->ambient;
    for (int axis = 0; axis < layout->ambient; axis++) {
        TRY(read_coordinate(reader, &cells, axis, &point[axis]));
    }
    double z = 0;
    if (layout->ambient == 2 && layout->columns[2] != NO_COLUMN) {
        TRY(read_coordinate(reader, &cells, 2, &z));
    }
    if (z != 0) {
        return REFUSE_ROW(reader,
                          "z is %g, but this problem is in the plane; give x and y alone, or solve "
                          "in space with %s",
                          z, term(reader->context, TERM_AMBIENT_3));
    }
    TRY(check_other_cells(reader, &cells));
    reader->points->count++;
    return HBEM_OK;
}

/* A label such as #7 makes a row look like a comment. */
static void note_commented_rows(const TableReader *reader, const char *text) {
    size_t count = 0;
    size_t first = 0;
    for (size_t number = 1; *text; number++) {
        const Span line = take_line(&text);
        if (is_comment_line(line) && row_delimiter(line) == reader->layout.delimiter) {
            first = count++ == 0 ? number : first;
        }
    }
    if (count > 0) {
        add_note(reader->context, "%s, line %zu: skipped a comment that looks like a row%s",
                 reader->layout.file, first, count > 1 ? ", and more below it" : "");
    }
}

static void note_numbered_first_row(const TableReader *reader) {
    static const char *const headers[] = {"0,1", "0,1,2", NULL};
    const TableLayout *layout = &reader->layout;
    if (!layout->header.number && reader->point.certain.number &&
        is_one_of(layout->first_row.text, headers)) {
        add_note(reader->context,
                 "%s, line %zu: read as a point; if these are the column numbers of pandas, name "
                 "the columns or save with header=False",
                 layout->file, layout->first_row.number);
    }
}

static Status read_table(TableReader *reader, const char *whole) {
    const TableLayout *layout = &reader->layout;
    TRY(find_table_layout(reader->context, whole, &reader->layout));
    const size_t count = count_rows(layout);
    if (count > MAX_POINTS) {
        return FAIL(reader->context, HBEM_INVALID_INPUT,
                    "%s has more points than the limit of ten million", layout->file);
    }
    reader->points->coordinates =
        allocate(reader->context, count, (size_t)layout->ambient * sizeof(double));
    if (!reader->points->coordinates) {
        return HBEM_OUT_OF_MEMORY;
    }
    const char *text = layout->first_row.text.start;
    for (size_t number = layout->first_row.number; *text; number++) {
        reader->row = (Line){take_line(&text), number};
        TRY(is_row(layout, reader->row.text) ? read_row(reader) : HBEM_OK);
    }
    TRY(check_marks(reader));
    note_commented_rows(reader, whole);
    note_numbered_first_row(reader);
    return HBEM_OK;
}

/* Takes over the text. */
static Status read_text_points(Context *context, const char *name, char *text, int ambient,
                               PointList *points) {
    TableReader reader = {
        .context = context, .layout = {.file = name, .ambient = ambient}, .points = points};
    make_signs_plain(text);
    Status status =
        ambient == 2 || ambient == 3
            ? join_quoted_lines(context, &text)
            : FAIL(context, HBEM_INVALID_INPUT, "points have 2 or 3 coordinates, not %d", ambient);
    if (status == HBEM_OK) {
        status = read_table(&reader, text);
    }
    free(text);
    if (status != HBEM_OK) {
        free(points->coordinates);
        *points = (PointList){0};
    }
    return status;
}

Status read_points(Context *context, const char *path, int ambient, PointList *points) {
    *points = (PointList){0};
    char *text = NULL;
    TRY(text_read(context, path, MAX_POINT_FILE_MEGABYTES, &text));
    return read_text_points(context, file_label(path), text, ambient, points);
}

Status parse_points(Context *context, const char *name, const char *bytes, size_t size, int ambient,
                    PointList *points) {
    *points = (PointList){0};
    char *text = NULL;
    TRY(text_decode(context, name, bytes, size, &text));
    return read_text_points(context, name, text, ambient, points);
}
