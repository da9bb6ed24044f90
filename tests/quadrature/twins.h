/* Familiar sets described by unfamiliar maps, as YAML. */
#ifndef HBEM_TESTS_QUADRATURE_TWINS_H
#define HBEM_TESTS_QUADRATURE_TWINS_H

/* [0, 1]. The ratios are unrelated, so the classes at the joint never repeat. */
#define UNEVEN_INTERVAL                                                                            \
    "maps: [{ratio: 0.37, shift: [0]}, {ratio: 0.63, shift: [1], reflect: true}]"

#define SQUARE_OF_NINE                                                                             \
    "maps: [{ratio: 1/3, shift: [0, 0]}, {ratio: 1/3, shift: [1/3, 0]},"                           \
    " {ratio: 1/3, shift: [2/3, 0]}, {ratio: 1/3, shift: [0, 1/3]},"                               \
    " {ratio: 1/3, shift: [1/3, 1/3]}, {ratio: 1/3, shift: [2/3, 1/3]},"                           \
    " {ratio: 1/3, shift: [0, 2/3]}, {ratio: 1/3, shift: [1/3, 2/3]},"                             \
    " {ratio: 1/3, shift: [2/3, 2/3]}]"

#define TURNED_SQUARE                                                                              \
    "maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1, 0], rotation_deg: 90},"           \
    " {ratio: 1/2, shift: [0, 1], reflect: true}, {ratio: 1/2, shift: [1, 1], rotation_deg: 180}]"

#define SQUARE_OF_PARTS                                                                            \
    "parts: [{screen: square, scale: 0.5}, {screen: square, scale: 0.5, shift: [0.5, 0]},"         \
    " {screen: square, scale: 0.5, shift: [0, 0.5]},"                                              \
    " {screen: square, scale: 0.5, shift: [1, 1], rotation_deg: 180}]"

/* The triangle with corners (0, 0), (0.8, 0) and (0, 0.6): cut at the middles of its sides, and by
 * its altitude, along which the classes never repeat. */
#define TRIANGLE_OF_FOUR                                                                           \
    "maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [0.4, 0]},"                           \
    " {ratio: 1/2, shift: [0, 0.3]}, {ratio: 1/2, shift: [0.4, 0.3], rotation_deg: 180}]"
#define TRIANGLE_OF_TWO                                                                            \
    "maps: [{ratio: 0.8, shift: [0.288, 0.384], matrix: [[0.8, -0.6], [-0.6, -0.8]]},"             \
    " {ratio: 0.6, shift: [0.288, 0.384], matrix: [[-0.6, -0.8], [-0.8, 0.6]]}]"

#endif
