#include "cli/pictures/mesh_picture.h"

#include "cli/pictures/gnuplot.h"
#include "cli/pictures/sketch.h"

#include <stdbool.h>
#include <string.h>
#include <strings.h>

/* More barycentres than this would hide the elements. */
enum { MOST_MARKED = 1500 };

typedef struct {
    const hbem_screen *screen;
    double element_count;
    Sketch elements; /* empty if they are too many to tell apart */
    Sketch dots;
    Drawing drawing;
} MeshPicture;

static const char *format_of(const char *path) {
    static const char *const FORMATS[] = {"png", "pdf", "svg"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot != NULL && i < sizeof FORMATS / sizeof *FORMATS; i++) {
        if (strcasecmp(dot + 1, FORMATS[i]) == 0) {
            return FORMATS[i];
        }
    }
    return NULL;
}

/* Both meshes are in the order of their words, so each dot lies in the element that covers the same
 * stretch of the cumulative weight. */
static void number_dots(const Sketch *elements, Sketch *dots) {
    size_t element = 0;
    double element_end = elements->dots[0].weight;
    double start = 0;
    for (size_t i = 0; i < dots->count; i++) {
        Dot *dot = &dots->dots[i];
        while (start + dot->weight / 2 > element_end && element + 1 < elements->count) {
            element_end += elements->dots[++element].weight;
        }
        dot->value[0] = (double)element;
        start += dot->weight;
    }
}

static Status sketch_elements(Context *context, const hbem_options *options, MeshPicture *picture) {
    TRY(hbem_mesh_count(context, picture->screen, options, &picture->element_count));
    TRY(sketch_screen(context, picture->screen, MOST_DOTS, &picture->dots));
    if (picture->element_count > (double)MOST_DOTS) {
        add_note(context, "the elements are too small to tell apart, so all have one colour");
    } else {
        TRY(sketch_mesh(context, picture->screen, options, &picture->elements));
        if (picture->elements.count > picture->dots.count) {
            TRY(sketch_mesh(context, picture->screen, options, &picture->dots));
        }
        number_dots(&picture->elements, &picture->dots);
    }
    if (hbem_screen_n(picture->screen) > 3) {
        add_note(context, "the picture shows the first three coordinates");
    }
    sketch_sort_by_depth(&picture->dots);
    return HBEM_OK;
}

static void write_block(FILE *script, const char *name, const Dot *dots, size_t count) {
    fprintf(script, "$%s << END\nx,y,z,diameter,element\n", name);
    for (size_t i = 0; i < count; i++) {
        write_dot(script, &dots[i], 1);
    }
    fputs("END\n", script);
}

static void write_script(FILE *script, const MeshPicture *picture) {
    const bool is_marked = picture->elements.count > 0 && picture->elements.count <= MOST_MARKED &&
                           picture->dots.dimension < 3;
    script_text(script, "name", hbem_screen_name(picture->screen));
    script_number(script, "elements", picture->element_count, NULL);
    script_count(script, "is_marked", is_marked, NULL);
    fputs(GNUPLOT_style, script);
    write_block(script, "dots", picture->dots.dots, picture->dots.count);
    write_block(script, "barycentres", picture->elements.dots,
                is_marked ? picture->elements.count : 0);
    write_screen_part(script, &picture->dots, GNUPLOT_mesh);
}

static Status draw(Context *context, const hbem_options *options, const char *path,
                   MeshPicture *picture) {
    const char *format = format_of(path);
    if (format == NULL) {
        return FAIL(context, HBEM_INVALID_INPUT, "the name must end in .png, .pdf or .svg");
    }
    TRY(sketch_elements(context, options, picture));
    TRY(drawing_open(context, format, &picture->drawing));
    write_script(picture->drawing.script, picture);
    TRY(drawing_start(context, ".", &picture->drawing));
    TRY(drawing_wait(context, &picture->drawing));
    return drawing_save(context, &picture->drawing, path);
}

Status draw_mesh(Context *context, const hbem_screen *screen, const hbem_options *options,
                 const char *path) {
    MeshPicture picture = {.screen = screen};
    const Status status = draw(context, options, path, &picture);
    drawing_close(&picture.drawing);
    sketch_free(&picture.dots);
    sketch_free(&picture.elements);
    return status;
}
