/* Tilings that are not bundled, and other descriptions of those that are. */
#ifndef HBEM_TESTS_SOLVER_SOLID_SETS_H
#define HBEM_TESTS_SOLVER_SOLID_SETS_H

#define EQUILATERAL_TRIANGLE                                                                       \
    "maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1/2, 0]},"                           \
    " {ratio: 1/2, shift: [1/4, sqrt(3)/4]},"                                                      \
    " {ratio: 1/2, shift: [3/4, sqrt(3)/4], rotation_deg: 180}]"

/* Corners (0, 0), (1, 0) and (0, 1), cut along its height. */
#define RIGHT_TRIANGLE                                                                             \
    "maps: [{ratio: sqrt(1/2), shift: [1/2, 1/2], rotation_deg: 135},"                             \
    " {ratio: sqrt(1/2), shift: [1/2, 1/2], rotation_deg: 225}]"

/* The unit square less its upper right quarter. */
#define L_TILE                                                                                     \
    "maps: [{ratio: 1/2, shift: [0, 0]}, {ratio: 1/2, shift: [1/4, 1/4]},"                         \
    " {ratio: 1/2, shift: [1, 0], rotation_deg: 90},"                                              \
    " {ratio: 1/2, shift: [0, 1], rotation_deg: -90}]"

#define GOSPER_ISLAND                                                                              \
    "parameters: {r: 1/sqrt(7), a: atan(sqrt(3)/5)*180/pi, s: sqrt(3)/2}\n"                        \
    "maps: [{ratio: r, rotation_deg: a, shift: [0, 0]},"                                           \
    " {ratio: r, rotation_deg: a, shift: [1, 0]}, {ratio: r, rotation_deg: a, shift: [-1, 0]},"    \
    " {ratio: r, rotation_deg: a, shift: [1/2, s]}, {ratio: r, rotation_deg: a, shift: [1/2, "     \
    "-s]},"                                                                                        \
    " {ratio: r, rotation_deg: a, shift: [-1/2, s]}, {ratio: r, rotation_deg: a, shift: [-1/2, "   \
    "-s]}]"

#define MIRRORED_SQUARE                                                                            \
    "maps: [{ratio: 1/2, shift: [0, 1/2], reflect: true},"                                         \
    " {ratio: 1/2, shift: [1, 0], rotation_deg: 90},"                                              \
    " {ratio: 1/2, shift: [0, 1/2], rotation_deg: 90, reflect: true},"                             \
    " {ratio: 1/2, shift: [1, 1], rotation_deg: 180}]"

#define SQUARE_OF_NINE                                                                             \
    "parameters: {r: 1/3}\n"                                                                       \
    "maps: [{ratio: r, shift: [0, 0]}, {ratio: r, shift: [r, 0]}, {ratio: r, shift: [2*r, 0]},"    \
    " {ratio: r, shift: [0, r]}, {ratio: r, shift: [r, r]}, {ratio: r, shift: [2*r, r]},"          \
    " {ratio: r, shift: [0, 2*r]}, {ratio: r, shift: [r, 2*r]}, {ratio: r, shift: [2*r, 2*r]}]"

/* Its ratios are unrelated, so its types of piece multiply. */
#define UNEVEN_SQUARE                                                                              \
    "parameters: {r: 1/3}\n"                                                                       \
    "maps: [{ratio: 2*r, shift: [0, 0]}, {ratio: r, shift: [2*r, 0]}, {ratio: r, shift: [2*r, "    \
    "r]},"                                                                                         \
    " {ratio: r, shift: [0, 2*r]}, {ratio: r, shift: [r, 2*r]}, {ratio: r, shift: [2*r, 2*r]}]"

#define FOUR_QUARTERS                                                                              \
    "parts: [{screen: square, scale: 1/2}, {screen: square, scale: 1/2, shift: [1/2, 0]},"         \
    " {screen: square, scale: 1/2, shift: [1/2, 1/2], rotation_deg: 90},"                          \
    " {screen: square, scale: 1/2, shift: [1/2, 1], reflect: true}]"

/* From outside, an obstacle is its outline. */
#define SQUARE_OUTLINE                                                                             \
    "parts: [{screen: interval}, {screen: interval, shift: [0, 1]},"                               \
    " {screen: interval, rotation_deg: 90}, {screen: interval, rotation_deg: 90, shift: [1, 0]}]"

#define SNOWFLAKE_OUTLINE                                                                          \
    "parameters: {s: sqrt(3)}\n"                                                                   \
    "parts: [{screen: koch-curve, scale: s, shift: [0, 1], rotation_deg: -60},"                    \
    " {screen: koch-curve, scale: s, shift: [s/2, -1/2], rotation_deg: 180},"                      \
    " {screen: koch-curve, scale: s, shift: [-s/2, -1/2], rotation_deg: 60}]"

#endif
