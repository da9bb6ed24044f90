/* density.csv: the solution on a sketch of the screen. */
#include "cli/pictures/pictures.h"
#include "cli/pictures/sketch.h"
#include "cli/streams/whole_file.h"

#include <math.h>

/* A screen's own weights are for integrals. The solver uses the Hausdorff measure. */
static double hausdorff_weight(const hbem_screen *screen, const Dot *dot) {
    if (hbem_screen_map_count(screen) == 0) {
        return dot->weight;
    }
    return pow(dot->diameter / hbem_screen_diameter(screen), hbem_screen_dimension(screen));
}

static Status find_density(Context *context, const PictureRun *run, hbem_solution *solution,
                           Sketch *sketch) {
    TRY(sketch_screen(context, run->screen, MOST_DOTS, sketch));
    hbem_complex *charges = pool_allocate(context, &sketch->pool, sketch->count, sizeof *charges);
    if (charges == NULL) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(hbem_charges(context, solution, sketch->mesh, charges));
    for (size_t i = 0; i < sketch->count; i++) {
        Dot *dot = &sketch->dots[i];
        const double weight = hausdorff_weight(run->screen, dot);
        dot->value[0] = charges[i].re / weight;
        dot->value[1] = charges[i].im / weight;
    }
    sketch_sort_by_depth(sketch);
    return HBEM_OK;
}

static Status write_density(Context *context, const char *folder, const Sketch *sketch) {
    WholeFile file;
    TRY(whole_file_open(context, path_in(folder, "density.csv").text, &file));
    fputs("x,y,z,diameter,re,im\n", file.stream);
    for (size_t i = 0; i < sketch->count; i++) {
        write_dot(file.stream, &sketch->dots[i], 2);
    }
    return whole_file_close(context, &file, HBEM_OK);
}

Status save_density(Context *context, const PictureRun *run, hbem_solution *solution) {
    Sketch sketch = {0};
    Status status = find_density(context, run, solution, &sketch);
    if (status == HBEM_OK) {
        status = write_density(context, run->folder, &sketch);
    }
    sketch_free(&sketch);
    return status;
}
