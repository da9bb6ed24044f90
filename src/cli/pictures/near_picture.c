#include "cli/pictures/fields.h"

/* gnuplot takes 64 bytes a pixel, and far longer for a dot. Beyond these it gets a sample. */
enum { MOST_PIXELS = 4000000, MOST_POINTS_DRAWN = 100000 };

/* With fewer samples a wavelength than this, the real part shows only false fringes. */
static const double FEWEST_SAMPLES = 2.5;

/* The rows of one wave that are drawn, and where they lie. */
typedef struct {
    size_t first, stride, count;
    bool is_even; /* an evenly spaced grid */
    double step;  /* the longest of such a grid */
    Axis box[3];
} Slice;

static Axis range_of(int coordinate, const double *values, size_t count, size_t stride) {
    Axis range = {coordinate, values[0], values[0]};
    for (size_t i = 1; i < count; i++) {
        range.low = fmin(range.low, values[i * stride]);
        range.high = fmax(range.high, values[i * stride]);
    }
    return range;
}

/* Of a solid grid, the middle plane of constant x or z: those have evenly spaced rows. */
static Slice slice_of_grid(const Grid *grid) {
    NumberList axes[3] = {grid->axes[0], grid->axes[1], grid->axes[2]};
    Slice slice = {.stride = 1, .count = grid->point_count, .is_even = true};
    if (grid->axis_count == 3 && axes[0].count > 1 && axes[1].count > 1 && axes[2].count > 1) {
        const bool cuts_z = axes[2].count <= axes[0].count;
        NumberList *cut = &axes[cuts_z ? 2 : 0];
        const size_t middle = cut->count / 2;
        slice.count /= cut->count;
        slice.first = cuts_z ? middle : middle * slice.count;
        slice.stride = cuts_z ? cut->count : 1;
        *cut = (NumberList){1, cut->values + middle};
    }
    for (int axis = 0; axis < 3 && axis < grid->axis_count; axis++) {
        slice.box[axis] = range_of(axis, axes[axis].values, axes[axis].count, 1);
        slice.is_even = slice.is_even && (axes[axis].count == 1 || even_step(axes[axis]) != 0);
        slice.step = fmax(slice.step, fabs(even_step(axes[axis])));
    }
    return slice;
}

static Slice slice_of_points(const PictureRun *run) {
    Slice slice = {.stride = 1, .count = run->point_count};
    for (int axis = 0; axis < run->ambient; axis++) {
        slice.box[axis] =
            range_of(axis, run->points + axis, run->point_count, (size_t)run->ambient);
    }
    return slice;
}

static void thin_out(Slice *slice) {
    if (slice->count > (slice->is_even ? MOST_PIXELS : MOST_POINTS_DRAWN)) {
        const size_t factor = (slice->count / MOST_POINTS_DRAWN + 1) | 1;
        slice->stride *= factor;
        slice->count = (slice->count + factor - 1) / factor;
        slice->is_even = false;
    }
}

static double span(Axis axis) {
    return axis.high - axis.low;
}

/* Names the coordinates that the picture leaves out. */
static void write_place(FILE *script, const Slice *slice, int ambient, int across, int up) {
    fputs("place = \"", script);
    for (int axis = 0; axis < ambient; axis++) {
        if (axis == across || axis == up) {
            continue;
        }
        if (span(slice->box[axis]) > 0) {
            fprintf(script, ", seen along {/:Italic %c}", "xyz"[axis]);
        } else {
            fprintf(script, ", {/:Italic %c} = %.10g", "xyz"[axis], slice -> box[axis].low + 0.0);
        }
    }
    fputs("\"\n", script);
}

static void write_line(FILE *script, const Slice *slice, int ambient, int along) {
    script_axis(script, "x", slice->box[along]);
    write_place(script, slice, ambient, along, along);
    fputs(GNUPLOT_near_line, script);
}

/* Looks along the coordinate that varies least. */
static PicturePlane plane_of(const Slice *slice, int ambient) {
    int normal = 2;
    for (int axis = 1; ambient == 3 && axis >= 0; axis--) {
        normal = span(slice->box[axis]) < span(slice->box[normal]) ? axis : normal;
    }
    return (PicturePlane){.across = normal == 0 ? 1 : 0,
                          .up = normal == 2 ? 1 : 2,
                          .normal = normal,
                          .level = (slice->box[normal].low + slice->box[normal].high) / 2};
}

static void write_plane(FILE *script, const Slice *slice, int ambient) {
    const PicturePlane plane = plane_of(slice, ambient);
    script_axis(script, "x", slice->box[plane.across]);
    script_axis(script, "y", slice->box[plane.up]);
    script_count(script, "normal_axis", (size_t)plane.normal + 1, NULL);
    script_number(script, "level", plane.level, "of the plane, on that axis");
    script_count(script, "is_even", slice->is_even, "an evenly spaced grid");
    write_place(script, slice, ambient, plane.across, plane.up);
    fputs(GNUPLOT_near_plane, script);
}

static Slice slice_of(const PictureRun *run) {
    return run->grid != NULL ? slice_of_grid(run->grid) : slice_of_points(run);
}

/* The number of coordinates that vary, and the last of them. */
static int count_varying(const Slice *slice, int ambient, int *last) {
    int varying = 0;
    for (int axis = 0; axis < ambient; axis++) {
        if (span(slice->box[axis]) > 0) {
            varying++;
            *last = axis;
        }
    }
    return varying;
}

bool find_near_field_plane(const PictureRun *run, PicturePlane *plane) {
    const Slice slice = slice_of(run);
    int along = 0;
    *plane = plane_of(&slice, run->ambient);
    return count_varying(&slice, run->ambient, &along) >= 2;
}

void write_near_field_part(FILE *script, const PictureRun *run) {
    Slice slice = slice_of(run);
    thin_out(&slice);
    script_heading(script, "Near field");
    script_count(script, "points", run->point_count, NULL);
    script_count(script, "first", slice.first, "the first that is drawn, from 0");
    script_count(script, "stride", slice.stride, NULL);
    script_count(script, "samples", slice.count, NULL);
    script_count(script, "scattered", (size_t)run->ambient + 3, "columns of real parts");
    script_count(script, "total", (size_t)run->ambient + 5, NULL);
    const double wavelength = 2 * M_PI / run->wavenumbers.values[run->wavenumbers.count - 1];
    script_count(script, "shows_phase", FEWEST_SAMPLES * slice.step <= wavelength,
                 "0 draws |u| for Re u, which this grid may not resolve");
    int along = 0;
    if (count_varying(&slice, run->ambient, &along) < 2) {
        write_line(script, &slice, run->ambient, along);
    } else {
        write_plane(script, &slice, run->ambient);
    }
}
