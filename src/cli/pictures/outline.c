/* The sketch's dots are painted on a grid, too large so that they leave no holes, and the painted
 * region is then shrunk by a cell. */
#include "cli/pictures/outline.h"

#include "cli/pictures/sketch.h"
#include "cli/streams/whole_file.h"
#include "io/text/number.h"

#include <math.h>

static const double most_cells_across = 1000, cells_a_dot = 4;
enum { MARGIN_CELLS = 4 };
/* In diameters. With the cell that is added, it exceeds the distance of any point of a piece from
 * its barycentre in common tiles. */
static const double PAINTED_RADIUS = 0.4;

typedef struct {
    size_t counts[2];
    double origin[2], cell;
    bool *is_painted;
    bool *holds_centre; /* so that shrinking does not remove a thin part */
} Canvas;

static Status canvas_create(Context *context, Sketch *sketch, PicturePlane plane, Canvas *canvas) {
    const Axis box[2] = {sketch->box[plane.across], sketch->box[plane.up]};
    canvas->cell = fmax(box[0].high - box[0].low, box[1].high - box[1].low) / most_cells_across;
    for (size_t i = 0; i < sketch->count; i++) {
        canvas->cell = fmax(canvas->cell, sketch->dots[i].diameter / cells_a_dot);
    }
    for (int a = 0; a < 2; a++) {
        canvas->origin[a] = box[a].low - (double)MARGIN_CELLS * canvas->cell;
        canvas->counts[a] =
            (size_t)((box[a].high - canvas->origin[a]) / canvas->cell) + MARGIN_CELLS + 1;
    }
    canvas->is_painted =
        pool_allocate(context, &sketch->pool, canvas->counts[0] * canvas->counts[1], sizeof(bool));
    canvas->holds_centre =
        pool_allocate(context, &sketch->pool, canvas->counts[0] * canvas->counts[1], sizeof(bool));
    return canvas->is_painted && canvas->holds_centre ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

static void paint(const Canvas *canvas, PicturePlane plane, const Dot *dot) {
    const double radius = PAINTED_RADIUS * dot->diameter / canvas->cell + 1;
    const double x = (dot->centre[plane.across] - canvas->origin[0]) / canvas->cell;
    const double y = (dot->centre[plane.up] - canvas->origin[1]) / canvas->cell;
    const double z = (dot->centre[plane.normal] - plane.level) / canvas->cell;
    canvas->holds_centre[(size_t)round(x) * canvas->counts[1] + (size_t)round(y)] |= fabs(z) <= 1;
    for (size_t i = (size_t)fmax(x - radius, 0); (double)i <= x + radius && i < canvas->counts[0];
         i++) {
        for (size_t j = (size_t)fmax(y - radius, 0);
             (double)j <= y + radius && j < canvas->counts[1]; j++) {
            canvas->is_painted[i * canvas->counts[1] + j] |=
                hypot(hypot((double)i - x, (double)j - y), z) <= radius;
        }
    }
}

static bool is_inside(const Canvas *canvas, size_t i, size_t j) {
    const size_t row = canvas->counts[1];
    const size_t at = i * row + j;
    const bool *painted = canvas->is_painted;
    return canvas->holds_centre[at] || (painted[at] && painted[at - 1] && painted[at + 1] &&
                                        painted[at - row] && painted[at + row]);
}

/* The side that cell (i, j) shares with the next along an axis. */
static void write_side(FILE *stream, const Canvas *canvas, size_t i, size_t j, int axis) {
    const double cell = canvas->cell;
    const double numbers[] = {canvas->origin[0] + ((double)i + 0.5) * cell,
                              canvas->origin[1] + ((double)j + 0.5) * cell, axis == 1 ? -cell : 0,
                              axis == 0 ? -cell : 0};
    for (int c = 0; c < 4; c++) {
        char text[NUMBER_CAPACITY];
        number_format(numbers[c], text);
        fprintf(stream, "%s%c", text, c < 3 ? ',' : '\n');
    }
}

static Status trace(Context *context, Sketch *sketch, PicturePlane plane, const char *path) {
    Canvas canvas;
    TRY(canvas_create(context, sketch, plane, &canvas));
    for (size_t i = 0; i < sketch->count; i++) {
        paint(&canvas, plane, &sketch->dots[i]);
    }
    WholeFile file;
    TRY(whole_file_open(context, path, &file));
    fputs("across,up,step_across,step_up\n", file.stream);
    for (size_t i = 1; i + 2 < canvas.counts[0]; i++) {
        for (size_t j = 1; j + 2 < canvas.counts[1]; j++) {
            for (int axis = 0; axis < 2; axis++) {
                if (is_inside(&canvas, i, j) !=
                    is_inside(&canvas, i + (axis == 0), j + (axis == 1))) {
                    write_side(file.stream, &canvas, i, j, axis);
                }
            }
        }
    }
    return whole_file_close(context, &file, HBEM_OK);
}

Status save_outline(Context *context, const hbem_screen *screen, PicturePlane plane,
                    const char *path) {
    Sketch sketch = {0};
    Status status = sketch_screen(context, screen, MOST_DOTS, &sketch);
    if (status == HBEM_OK) {
        status = trace(context, &sketch, plane, path);
    }
    sketch_free(&sketch);
    return status;
}
