#include "cli/pictures/coarse_mesh.h"

#include <math.h>

/* h = diameter 2^-depth, and the count grows with the depth. Going down in short steps never
 * counts a mesh much finer than the one wanted. */
static const double LEAST_DEPTH = 1e-6;
static const double MOST_DEPTH = 40;
static const double DEPTH_STEP = 0.5;
enum { BISECTIONS = 8 };

static Status count_at(Context *context, const hbem_screen *screen, double depth,
                       hbem_options *mesh, double *count) {
    TRY(hbem_options_set_h(mesh, hbem_screen_diameter(screen) * exp2(-depth)));
    return hbem_mesh_count(context, screen, mesh, count);
}

Status choose_coarse_mesh(Context *context, const hbem_screen *screen, double most,
                          hbem_options *mesh, double *count) {
    double depth = LEAST_DEPTH;
    double step = DEPTH_STEP;
    for (int halvings = 0; halvings < BISECTIONS && depth < MOST_DEPTH;) {
        TRY(count_at(context, screen, depth + step, mesh, count));
        if (*count <= most) {
            depth += step;
        } else {
            step /= 2;
            halvings++;
        }
    }
    return count_at(context, screen, depth, mesh, count);
}
