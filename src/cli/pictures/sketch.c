#include "cli/pictures/sketch.h"

#include "cli/pictures/coarse_mesh.h"
#include "io/text/number.h"

#include <math.h>
#include <stdlib.h>

/* A dot is then a few pixels wide, and smaller ones would show no more. */
static const double DOTS_ACROSS = 240;
/* A screen this much thinner along an axis than overall is flat, but for rounding. */
static const double FLATNESS = 1e-9;

static void find_box(Sketch *sketch) {
    double spread[3];
    for (int axis = 0; axis < 3; axis++) {
        Axis box = {axis, INFINITY, -INFINITY};
        spread[axis] = 0;
        for (size_t i = 0; i < sketch->count; i++) {
            const Dot *dot = &sketch->dots[i];
            box.low = fmin(box.low, dot->centre[axis] - dot->diameter / 2);
            box.high = fmax(box.high, dot->centre[axis] + dot->diameter / 2);
            spread[axis] = fmax(spread[axis], fabs(dot->centre[axis] - sketch->dots->centre[axis]));
        }
        sketch->box[axis] = box;
    }
    const double negligible = FLATNESS * (spread[0] + spread[1] + spread[2]);
    sketch->dimension = 3;
    while (sketch->dimension > 1 && spread[sketch->dimension - 1] <= negligible) {
        sketch->dimension--;
    }
}

Status sketch_mesh(Context *context, const hbem_screen *screen, const hbem_options *mesh,
                   Sketch *sketch) {
    double elements = 0;
    TRY(hbem_mesh_count(context, screen, mesh, &elements));
    const size_t count = sketch->count = (size_t)elements;
    const size_t n = (size_t)hbem_screen_n(screen);
    double *diameters = pool_allocate(context, &sketch->pool, count, (n + 2) * sizeof(double));
    sketch->dots = pool_allocate(context, &sketch->pool, count, sizeof(Dot));
    if (diameters == NULL || sketch->dots == NULL) {
        return HBEM_OUT_OF_MEMORY;
    }
    double *weights = diameters + count;
    double *barycentres = weights + count;
    TRY(hbem_mesh_elements(context, screen, mesh, 0, count, barycentres, diameters, weights));
    for (size_t i = 0; i < count; i++) {
        sketch->dots[i] = (Dot){.diameter = diameters[i], .weight = weights[i]};
        for (size_t axis = 0; axis < n && axis < 3; axis++) {
            sketch->dots[i].centre[axis] = barycentres[i * n + axis];
        }
    }
    find_box(sketch);
    return HBEM_OK;
}

Status sketch_screen(Context *context, const hbem_screen *screen, double most, Sketch *sketch) {
    double count = 0;
    TRY(hbem_options_create(context, &sketch->mesh));
    TRY(choose_coarse_mesh(context, screen, most, sketch->mesh, &count));
    TRY(sketch_mesh(context, screen, sketch->mesh, sketch));
    const double smallest = hbem_screen_diameter(screen) / DOTS_ACROSS;
    for (size_t i = 0; i < sketch->count; i++) {
        if (sketch->dots[i].diameter > smallest) {
            return HBEM_OK;
        }
    }
    TRY(hbem_options_set_h(sketch->mesh, smallest));
    return sketch_mesh(context, screen, sketch->mesh, sketch);
}

void sketch_free(Sketch *sketch) {
    hbem_options_free(sketch->mesh);
    pool_free(&sketch->pool);
    *sketch = (Sketch){0};
}

/* Towards the eye under gnuplot's `set view 60, 30`. */
static double height_in_view(const Dot *dot) {
    return sqrt(3) / 4 * dot->centre[0] - 0.75 * dot->centre[1] + 0.5 * dot->centre[2];
}

static int compare_depth(const void *left, const void *right) {
    const double difference = height_in_view(left) - height_in_view(right);
    return (difference > 0) - (difference < 0);
}

void sketch_sort_by_depth(Sketch *sketch) {
    if (sketch->dimension == 3) {
        qsort(sketch->dots, sketch->count, sizeof(Dot), compare_depth);
    }
}

void write_dot(FILE *stream, const Dot *dot, size_t value_count) {
    const double cells[] = {dot->centre[0], dot->centre[1], dot->centre[2],
                            dot->diameter,  dot->value[0],  dot->value[1]};
    for (size_t i = 0; i < 4 + value_count; i++) {
        char text[NUMBER_CAPACITY];
        number_format(cells[i] + 0.0, text);
        fputs(text, stream);
        fputc(i + 1 < 4 + value_count ? ',' : '\n', stream);
    }
}

void write_screen_part(FILE *script, const Sketch *sketch, const char *colouring) {
    static const char *const ROLES[] = {"x", "y", "z"};
    const char *const parts[] = {GNUPLOT_screen_line, GNUPLOT_screen_plane, GNUPLOT_screen_space};
    for (int axis = 0; axis < 3; axis++) {
        script_axis(script, ROLES[axis], sketch->box[axis]);
    }
    fprintf(script, "%s%s", colouring, parts[sketch->dimension - 1]);
}
