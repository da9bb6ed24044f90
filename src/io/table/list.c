#include "io/table/list.h"

#include "io/expression/expression.h"
#include "io/text/buffer.h"
#include "io/text/number.h"
#include "io/text/split.h"
#include "io/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Context *context;
    Pool pool;
    Expression *calculator;
    char *text; /* a copy to cut up */
    double *values;
    size_t count, capacity;
} ListReader;

static Status reader_start(ListReader *reader, const char *text) {
    reader->text = pool_copy(reader->context, &reader->pool, text, strlen(text));
    if (!reader->text) {
        return HBEM_OUT_OF_MEMORY;
    }
    return expression_create_blank(reader->context, 0, NULL, &reader->calculator);
}

static void reader_free(ListReader *reader) {
    expression_free(reader->calculator);
    pool_free(&reader->pool);
    free(reader->values);
}

static Status reserve(ListReader *reader, double count) {
    if (!(count + (double)reader->count <= (double)MAX_LIST_LENGTH)) {
        return FAIL(reader->context, HBEM_INVALID_INPUT,
                    "the list has more than the limit of a million values; take a larger step");
    }
    double *moved = grow(reader->context, reader->values, &reader->capacity,
                         reader->count + (size_t)count, sizeof *moved);
    if (!moved) {
        return HBEM_OUT_OF_MEMORY;
    }
    reader->values = moved;
    return HBEM_OK;
}

static Status add_value(ListReader *reader, const char *text) {
    TRY(reserve(reader, 1));
    return expression_value(reader->context, reader->calculator, text,
                            &reader->values[reader->count++]);
}

/* Doubles hold powers of ten up to 10^22 exactly, and whole numbers up to 9e15. */
enum { MOST_EXACT_PLACES = 22 };
static const double largest_exact_sum = 1e15;
/* In steps. A range that falls this little short of its stop, by rounding, has reached it. */
static const double landing = 1e-9;

/* A power of ten that makes whole numbers of a start and step that are short decimals, or 0. Whole
 * numbers add exactly, so 0:1:0.1 has 0.3 and not 0.30000000000000004. */
static double decimal_scale(double start, double stop, double step) {
    double scale = 1;
    for (int places = 0; places <= MOST_EXACT_PLACES; places++) {
        if ((fabs(start) + fabs(stop) + fabs(step)) * scale > largest_exact_sum) {
            break;
        }
        if (round(start * scale) / scale == start && round(step * scale) / scale == step) {
            return scale;
        }
        scale *= 10;
    }
    return 0;
}

static Status add_steps(ListReader *reader, double start, double stop, double step) {
    const double scale = decimal_scale(start, stop, step);
    const double first = scale > 0 ? round(start * scale) : start;
    const double stride = scale > 0 ? round(step * scale) : step;
    const double unit = scale > 0 ? scale : 1;
    const double end = round(stop * unit) / unit == stop ? round(stop * unit) : stop * unit;
    const double steps = (end - first) / stride;
    const double last = floor(steps + landing);
    if (last < 0) {
        return FAIL(reader->context, HBEM_INVALID_INPUT,
                    "a step of %g never gets from %g to %g; the order is START:STOP:STEP, and a "
                    "list that runs downwards has a negative step",
                    step, start, stop);
    }
    TRY(reserve(reader, last + 1));
    for (size_t i = 0; i <= (size_t)last; i++) {
        reader->values[reader->count++] = (first + (double)i * stride) / unit;
    }
    if (last > 0 && steps - last <= landing) {
        reader->values[reader->count - 1] = stop;
    }
    return HBEM_OK;
}

static Status add_range(ListReader *reader, char *text) {
    if (count_items(text, ':') != 3) {
        return FAIL(reader->context, HBEM_INVALID_INPUT,
                    "'%.200s' is not a range; write START:STOP:STEP, with decimal points", text);
    }
    double range[3] = {0};
    for (int i = 0; i < 3; i++) {
        TRY(expression_value(reader->context, reader->calculator, next_item(&text, ':'),
                             &range[i]));
    }
    if (range[2] == 0) {
        return FAIL(reader->context, HBEM_INVALID_INPUT,
                    "the step is zero; write START:STOP:STEP with a step that is not");
    }
    if (range[0] != range[1] && fabs(range[2]) > fabs(range[1] - range[0]) * (1 + landing)) {
        add_note(reader->context, "%g:%g:%g has only one value, since the order is START:STOP:STEP",
                 range[0], range[1], range[2]);
    }
    return add_steps(reader, range[0], range[1], range[2]);
}

/* In 0:1:0,5 or 0,5:2:1 the comma could be a decimal mark or could add a value. */
static bool has_doubtful_comma(const char *text) {
    if (!strchr(text, ':') || strchr(text, '.')) {
        return false;
    }
    size_t colons = 0;
    bool has_comma = false;
    for (size_t i = 0; text[i]; i++) {
        colons += text[i] == ':';
        has_comma = has_comma ||
                    (i > 0 && text[i] == ',' && is_digit(text[i - 1]) && is_digit(text[i + 1]));
    }
    return has_comma && colons == 2 && count_items(text, ',') == 2;
}

static Status add_items(ListReader *reader, char *text) {
    make_signs_plain(text);
    text = unbracket(text);
    const char separator = vector_separator(text);
    if (separator == ',' && has_doubtful_comma(text)) {
        return FAIL(reader->context, HBEM_INVALID_INPUT,
                    "the comma in '%.200s' may be a decimal mark; write a decimal point, or put a "
                    "semicolon between the items",
                    text);
    }
    if (count_items(text, separator) > MAX_LIST_LENGTH) {
        return reserve(reader, INFINITY);
    }
    while (text) {
        char *item = next_item(&text, separator);
        if (!*item) {
            return FAIL(reader->context, HBEM_INVALID_INPUT,
                        "a value is missing; write A,B,C or START:STOP:STEP");
        }
        TRY(count_items(item, ':') > 1 ? add_range(reader, item) : add_value(reader, item));
    }
    return HBEM_OK;
}

static Status read_list(ListReader *reader, Pool *pool, char *text, NumberList *list) {
    reader->count = 0;
    TRY(add_items(reader, text));
    list->values = pool_allocate(reader->context, pool, reader->count, sizeof *list->values);
    if (!list->values) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (list->count = 0; list->count < reader->count; list->count++) {
        list->values[list->count] = reader->values[list->count];
    }
    return HBEM_OK;
}

Status parse_list(Context *context, Pool *pool, const char *text, NumberList *list) {
    ListReader reader = {.context = context};
    Status status = reader_start(&reader, text);
    if (status == HBEM_OK) {
        status = read_list(&reader, pool, reader.text, list);
    }
    reader_free(&reader);
    return status;
}

static Status read_vector(ListReader *reader, const char *original, size_t count,
                          double *components) {
    TRY(reader_start(reader, original));
    make_signs_plain(reader->text);
    char *text = unbracket(reader->text);
    const char separator = vector_separator(text);
    const size_t found = count_items(text, separator);
    if (found != count) {
        return FAIL(reader->context, HBEM_INVALID_INPUT,
                    "'%.200s' has %zu component%s, but %zu are needed, with commas between them",
                    original, found, found == 1 ? "" : "s", count);
    }
    for (size_t i = 0; i < count; i++) {
        TRY(expression_value(reader->context, reader->calculator, next_item(&text, separator),
                             &components[i]));
    }
    return HBEM_OK;
}

Status parse_vector(Context *context, const char *text, size_t count, double *components) {
    ListReader reader = {.context = context};
    const Status status = read_vector(&reader, text, count, components);
    reader_free(&reader);
    return status;
}

static Status read_grid(ListReader *reader, Pool *pool, const char *original, Grid *grid) {
    TRY(reader_start(reader, original));
    char *text = reader->text;
    for (char *times = strstr(text, "\xC3\x97"); times; times = strstr(times, "\xC3\x97")) {
        times[0] = 'x'; /* the multiplication sign */
        times[1] = ' ';
    }
    const size_t found = count_items(text, 'x');
    if (found != (size_t)grid->axis_count) {
        return FAIL(reader->context, HBEM_INVALID_INPUT,
                    "'%.200s' has %zu ax%cs, but %d are needed, one for each dimension that the "
                    "waves live in; join one LIST an axis with x, as "
                    "in -1:2:0.01x%s-1:1:0.01",
                    original, found, found == 1 ? 'i' : 'e', grid->axis_count,
                    grid->axis_count == 3 ? "0.5x" : "");
    }
    double count = 1;
    for (int axis = 0; axis < grid->axis_count; axis++) {
        TRY(read_list(reader, pool, next_item(&text, 'x'), &grid->axes[axis]));
        count *= (double)grid->axes[axis].count;
    }
    if (count > (double)MAX_POINTS) {
        return FAIL(reader->context, HBEM_INVALID_INPUT,
                    "the grid has %.0f points, more than the limit of ten million; take larger "
                    "steps",
                    count);
    }
    grid->point_count = (size_t)count;
    return HBEM_OK;
}

Status parse_grid(Context *context, Pool *pool, const char *text, int ambient, Grid *grid) {
    if (ambient < 1 || ambient > 3) {
        return FAIL(context, HBEM_INVALID_INPUT, "a grid has 1 to 3 axes, not %d", ambient);
    }
    *grid = (Grid){.axis_count = ambient};
    ListReader reader = {.context = context};
    const Status status = read_grid(&reader, pool, text, grid);
    reader_free(&reader);
    return status;
}

void grid_points(const Grid *grid, double *points) {
    for (size_t i = 0; i < grid->point_count; i++, points += grid->axis_count) {
        size_t rest = i;
        for (int axis = grid->axis_count - 1; axis >= 0; axis--) {
            points[axis] = grid->axes[axis].values[rest % grid->axes[axis].count];
            rest /= grid->axes[axis].count;
        }
    }
}
