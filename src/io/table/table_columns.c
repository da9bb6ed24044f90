#include "io/table/table_columns.h"

#include "io/text/text.h"

#include <string.h>

static const char axis_names[] = "xyz";

static const char *header_example(const TableLayout *layout) {
    return layout->ambient == 2 ? "id,x,y" : "id,x,y,z";
}

static Status assign_by_name(Context *context, const Cells *row, const Header *header,
                             TableLayout *layout) {
    if (header->repeated_axis >= 0) {
        return FAIL_AT(context, layout->file, layout->header.number,
                       "two columns are named %c; rename the one that is not the coordinate",
                       axis_names[header->repeated_axis]);
    }
    /* R and pandas print row names under no name. Beside commas, that could be a decimal one. */
    layout->has_unnamed_index =
        row->count == header->names.count + 1 && (row->starts_quoted || layout->delimiter != ',');
    layout->column_count = header->names.count + layout->has_unnamed_index;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        const size_t column = header->columns[axis];
        if (column == NO_COLUMN && axis < layout->ambient) {
            return FAIL_AT(context, layout->file, layout->header.number,
                           "no column is named %c; points in this problem need %s",
                           axis_names[axis], layout->ambient == 2 ? "x and y" : "x, y and z");
        }
        layout->columns[axis] = column + (column != NO_COLUMN && layout->has_unnamed_index);
    }
    return HBEM_OK;
}

/* Names that are not those of axes must not contradict the order of the columns. */
static Status check_names(Context *context, const Header *header, const TableLayout *layout) {
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        const size_t column = layout->columns[axis];
        const bool is_polar = column != NO_COLUMN && is_polar_name(header->names.cells[column]);
        if (is_polar || (header->columns[axis] != NO_COLUMN && header->columns[axis] != column)) {
            return FAIL_AT(context, layout->file, layout->header.number,
                           "the columns '%.*s' are not Cartesian coordinates in order; give those, "
                           "under a header such as %s",
                           shown_length(layout->header.text), layout->header.text.start,
                           header_example(layout));
        }
    }
    add_note(context, "%s, line %zu: '%.*s' does not name the axes, so they are taken in order",
             layout->file, layout->header.number, shown_length(layout->header.text),
             layout->header.text.start);
    return HBEM_OK;
}

static Status assign_by_position(Context *context, const Cells *row, const Header *header,
                                 TableLayout *layout) {
    int found = 0;
    layout->column_count = row->count;
    layout->columns[AXIS_COUNT - 1] = NO_COLUMN;
    for (size_t i = 0; i < row->count; i++) {
        if (header && is_index_name(header->names.cells[i])) {
            continue;
        }
        layout->is_label[i] = !is_numeric_cell(row->cells[i]);
        if (!layout->is_label[i] && found++ < layout->ambient) {
            layout->columns[found - 1] = i;
        }
    }
    if (found != layout->ambient) {
        const char *advice = found > layout->ambient
                                 ? "write one point a line with decimal points, and tell other "
                                   "columns apart by a header such as"
                                 : "give them all, as under the header";
        return FAIL_AT(context, layout->file, layout->first_row.number,
                       "the row has %d number%s, but points in this problem have %d coordinates; "
                       "%s %s",
                       found, found == 1 ? "" : "s", layout->ambient, advice,
                       header_example(layout) + (found > layout->ambient ? 0 : 3));
    }
    return header ? check_names(context, header, layout) : HBEM_OK;
}

/* A screen has no unit, so none can be converted. */
static Status check_units(Context *context, const Cells *names, size_t line,
                          const TableLayout *layout) {
    const char *unit = NULL;
    for (int axis = 0; axis < layout->ambient; axis++) {
        const size_t column = layout->columns[axis] - layout->has_unnamed_index;
        const char *own = column < names->count ? length_unit(names->cells[column]) : NULL;
        if (unit && own && strcmp(unit, own) != 0) {
            return FAIL_AT(context, layout->file, line,
                           "the coordinates are in different units, %s and %s; give all in the "
                           "unit of the screen",
                           unit, own);
        }
        unit = own ? own : unit;
    }
    if (unit) {
        add_note(context,
                 "%s, line %zu: coordinates in %s are not converted; the screen and the wavelength "
                 "must be in %s too",
                 layout->file, line, unit, unit);
    }
    return HBEM_OK;
}

Status assign_columns(Context *context, const Cells *row, const Header *header, Line units,
                      TableLayout *layout) {
    TRY(header && !layout->is_by_position ? assign_by_name(context, row, header, layout)
                                          : assign_by_position(context, row, header, layout));
    if (header) {
        TRY(check_units(context, &header->names, layout->header.number, layout));
    }
    if (units.number == 0) {
        return HBEM_OK;
    }
    Cells cells;
    split_cells(units.text, layout->delimiter, &cells);
    return check_units(context, &cells, units.number, layout);
}
