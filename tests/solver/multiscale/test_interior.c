/* Which elements lie within a solid, against counts on paper. */
#include "geometry/pairs/interior.h"
#include "solver/multiscale/top_mesh.h"
#include "solver/multiscale/tuning.h"
#include "solver/support/scatter.h"
#include "solver/support/solid_sets.h"

static const struct {
    const char *screen;
    double size;
    int ambient, elements, interior;
} cases[] = {
    {"square", 0.07, 2, 256, 14 * 14},
    {"cube", 0.3, 3, 64, 2 * 2 * 2},
    {"sierpinski-carpet", 0.05, 2, 512, 0},
    /* Those that touch the outline, if only at a point, take three of its eight rows. */
    {EQUILATERAL_TRIANGLE, 0.13, 2, 64, 5 * 5},
    /* The slit is a millionth of their side. */
    {"parts: [{screen: square}, {screen: square, shift: [1.000001, 0]}]", 0.08, 2, 128, 2 * 6 * 6},
};

START_TEST(no_interior_element_touches_the_outline) {
    hbem_screen *screen = make_screen(cases[_i].screen, NULL);
    Run run;
    run_start(screen, &(Case){.k = 1, .ambient = cases[_i].ambient}, &run);
    Context *context = run.context;
    TypeTable types;
    TopMesh mesh = {0};
    ASSERT_OK(context,
              types_create(context, run.solver->problem.shape, NULL, neighbour_gap, &types));
    ASSERT_OK(context, types_mark_interior(context, &types));
    ASSERT_OK(context, top_mesh_start(context, &types, &mesh));
    ASSERT_OK(context, top_mesh_refine(context, &types, cases[_i].size, SIZE_MAX, &mesh));
    int interior = 0;
    for (const TopNode *node = mesh.nodes; node < mesh.nodes + mesh.count; node++) {
        interior += node->first_child == 0 && node->type->is_interior;
    }
    ck_assert_int_eq((int)mesh.element_count, cases[_i].elements);
    ck_assert_int_eq(interior, cases[_i].interior);
    top_mesh_free(&mesh);
    types_free(&types);
    run_end(&run);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("interior");
    add_loop_test(suite, no_interior_element_touches_the_outline, COUNT_OF(cases));
    return suite;
}
