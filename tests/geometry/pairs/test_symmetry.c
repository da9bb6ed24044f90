#include "api/handles.h"
#include "geometry/pairs/symmetry.h"
#include "solver/support/scatter.h"
#include "solver/support/solid_sets.h"

static const struct {
    const char *screen;
    size_t order;
} groups[] = {{"square", 8},
              {MIRRORED_SQUARE, 8},
              {"koch-snowflake", 12},
              {"cube", 48},
              {GOSPER_ISLAND, 6},
              {"heighway-dragon", 1},
              {"interval", 2},
              {"uneven-cantor", 1},
              {"koch-curve", 2},
              {EQUILATERAL_TRIANGLE, 6},
              {L_TILE, 2},
              {UNEVEN_SQUARE, 2},
              {"sierpinski-tetrahedron", 24},
              {"maps: [{ratio: 1/3, shift: [0, 0]}, {ratio: 1/3, shift: [1, 0]},"
               " {ratio: 1/3, shift: [0, 1]}, {ratio: 1/3, shift: [1 + 1e-7, 1]}]",
               1}};

/* Whether a b and c d move a point of no symmetry alike. */
static void assert_same_product(int n, const Similarity *a, const Similarity *b,
                                const Similarity *c, const Similarity *d) {
    const double point[MAX_DIMENSION] = {0.31, -0.17, 0.43};
    double inner[MAX_DIMENSION];
    double left[MAX_DIMENSION];
    double right[MAX_DIMENSION];
    similarity_apply(b, point, inner);
    similarity_apply(a, inner, left);
    similarity_apply(d, point, inner);
    similarity_apply(c, inner, right);
    for (int axis = 0; axis < n; axis++) {
        ck_assert_double_eq_tol(left[axis], right[axis], 1e-12);
    }
}

START_TEST(the_group_has_its_order_and_permutes_the_children) {
    hbem_screen *screen = make_screen(groups[_i].screen, NULL);
    const Shape *shape = screen->shape;
    Context context = {0};
    Pool pool = {0};
    Symmetries group;
    ASSERT_OK(&context, symmetries_find(&context, &pool, shape, &group));
    ck_assert_uint_eq(group.count, groups[_i].order);
    const Similarity *turns = group.turns;
    for (size_t g = 0; g < group.count; g++) {
        for (size_t h = 0; h < group.count; h++) {
            assert_same_product(shape->n, &turns[g], &turns[h], &turns[0],
                                &turns[group.products[g * group.count + h]]);
        }
        for (size_t j = 0; j < shape->child_count; j++) {
            const ChildImage image = group.images[g * shape->child_count + j];
            assert_same_product(shape->n, &turns[g], &shape->maps[j], &shape->maps[image.child],
                                &turns[image.turn]);
        }
    }
    pool_free(&pool);
    hbem_screen_free(screen);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("symmetry");
    add_loop_test(suite, the_group_has_its_order_and_permutes_the_children, COUNT_OF(groups));
    return suite;
}
