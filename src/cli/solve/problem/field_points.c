#include "cli/solve/problem/field_points.h"

#include "cli/options/values.h"
#include "core/budget.h"

static Status read_grid(Context *context, const Argument *argument, Pool *pool, int ambient,
                        Grid *grid, PointList *points) {
    TRY(blame_argument(context, argument,
                       parse_grid(context, pool, argument->value, ambient, grid)));
    const size_t bytes_each = (size_t)ambient * sizeof(double);
    TRY(memory_require(context, (double)(grid->point_count * bytes_each), "the grid",
                       "give --grid longer steps"));
    points->coordinates = allocate(context, grid->point_count, bytes_each);
    if (!points->coordinates) {
        return HBEM_OUT_OF_MEMORY;
    }
    points->count = grid->point_count;
    grid_points(grid, points->coordinates);
    return HBEM_OK;
}

Status field_points_read(Context *context, const Arguments *arguments, Pool *pool, int ambient,
                         Grid *grid, PointList *points) {
    TRY(options_exclusive(context, arguments, (const char *[]){"--points", "--grid", NULL}));
    const Argument *spec = find_argument(arguments, "--grid");
    if (spec) {
        return read_grid(context, spec, pool, ambient, grid, points);
    }
    const char *path = option_text(arguments, "--points");
    return path ? read_points(context, path, ambient, points) : HBEM_OK;
}
