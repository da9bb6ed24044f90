/* hbem info */
#include "cli/options/subject.h"
#include "cli/streams/console.h"
#include "cli/streams/json.h"

#include <math.h>
#include <stdio.h>

static const char *const SEPARATION_NAMES[] = {
    [HBEM_HULL_DISJOINT] = "hull-disjoint",
    [HBEM_DISJOINT] = "disjoint",
    [HBEM_TOUCHING] = "touching",
    [HBEM_OVERLAPPING] = "overlapping",
};

/* NaN stands for what the screen does not have. The arrays have one item a map. */
typedef struct {
    const hbem_screen *screen;
    size_t n, map_count;
    hbem_separation separation;
    double volume, gap, hull_gap, energy_threshold;
    double *fixed_points, *potential_thresholds;
    bool has_mesh;
    double elements, mesh_hull_gap;
    double *fixed_point_gaps;
} Facts;

static Status allocate_unknowns(Context *context, Pool *pool, size_t count, double **values) {
    *values = pool_allocate(context, pool, count + 1, sizeof **values);
    if (*values == NULL) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        (*values)[i] = NAN;
    }
    return HBEM_OK;
}

/* An overlapping screen lacks some quantities. The others are still worth printing. */
static Status unless_undefined(Context *context, const Facts *facts, Status status) {
    if (status == HBEM_INVALID_INPUT && facts->separation == HBEM_OVERLAPPING) {
        add_note(context, "%s", context->message);
        return HBEM_OK;
    }
    return status;
}

static Status find_map_facts(Context *context, Subject *subject, Facts *facts) {
    const size_t maps = facts->map_count;
    TRY(allocate_unknowns(context, &subject->pool, maps * facts->n, &facts->fixed_points));
    TRY(allocate_unknowns(context, &subject->pool, maps, &facts->potential_thresholds));
    TRY(allocate_unknowns(context, &subject->pool, maps, &facts->fixed_point_gaps));
    return hbem_screen_fixed_points(context, facts->screen, facts->fixed_points);
}

static Status find_volume(Context *context, Facts *facts) {
    double volume = NAN;
    TRY(hbem_screen_volume(context, facts->screen, &volume, NULL));
    facts->volume = volume;
    return HBEM_OK;
}

static Status find_facts(Context *context, Subject *subject, Facts *facts) {
    const hbem_screen *screen = subject->screen;
    if (facts->has_mesh) {
        TRY(hbem_mesh_count(context, screen, subject->options, &facts->elements));
    }
    TRY(find_map_facts(context, subject, facts));
    TRY(hbem_screen_separation(context, screen, &facts->separation, &facts->gap, &facts->hull_gap));
    TRY(unless_undefined(context, facts, find_volume(context, facts)));
    TRY(unless_undefined(context, facts,
                         hbem_screen_thresholds(context, screen, subject->options,
                                                facts->potential_thresholds,
                                                &facts->energy_threshold)));
    if (facts->separation == HBEM_OVERLAPPING) {
        add_note(context, "the pieces overlap, so the dimension and thresholds are upper bounds");
    }
    if (!facts->has_mesh) {
        return HBEM_OK;
    }
    return unless_undefined(context, facts,
                            hbem_screen_mesh_gaps(context, screen, subject->options,
                                                  &facts->mesh_hull_gap, facts->fixed_point_gaps));
}

static json_t *json_fixed_points(const Facts *facts) {
    json_t *points = json_array();
    for (size_t m = 0; m < facts->map_count; m++) {
        json_t *point = json_numbers(facts->n, facts->fixed_points + m * facts->n);
        if (json_array_append_new(points, point) != 0) {
            json_decref(points);
            return NULL;
        }
    }
    return points;
}

static json_t *json_facts(const Facts *facts) {
    const hbem_screen *screen = facts->screen;
    const bool has_mesh = facts->has_mesh;
    /* clang-format off */
    return json_pack("{ss? si so so so so sb ss so so so so so so* so* so*}",
        "name", hbem_screen_name(screen),
        "n", hbem_screen_n(screen),
        "dimension", json_number(hbem_screen_dimension(screen)),
        "diameter", json_number(hbem_screen_diameter(screen)),
        "volume", json_number(facts->volume),
        "barycentre", json_numbers(facts->n, hbem_screen_barycentre(screen)),
        "homogeneous", hbem_screen_is_homogeneous(screen),
        "separation", SEPARATION_NAMES[facts->separation],
        "gap", json_number(facts->gap),
        "hull_gap", json_number(facts->hull_gap),
        "fixed_points", json_fixed_points(facts),
        "potential_thresholds", json_numbers(facts->map_count, facts->potential_thresholds),
        "energy_threshold", json_number(facts->energy_threshold),
        "elements", has_mesh ? json_number(facts->elements) : NULL,
        "mesh_hull_gap", has_mesh ? json_number(facts->mesh_hull_gap) : NULL,
        "fixed_point_gaps", has_mesh ? json_numbers(facts->map_count, facts->fixed_point_gaps) : NULL);
    /* clang-format on */
}

static void print_number(const char *label, double value) {
    if (!isnan(value)) {
        printf("%-18s%.12g\n", label, value);
    }
}

static void print_point(size_t n, const double *point) {
    for (size_t i = 0; i < n; i++) {
        printf("%s%.12g", i == 0 ? "(" : ", ", point[i] + 0.0);
    }
    printf(")\n");
}

static void print_cell(double value) {
    if (isnan(value)) {
        printf("%-21s", "-");
    } else {
        printf("%-21.12g", value);
    }
}

static void print_maps(const Facts *facts) {
    printf("\n%-5s%-21s%s%s\n", "map", "potential threshold",
           facts->has_mesh ? "fixed point's gap    " : "", "fixed point");
    for (size_t m = 0; m < facts->map_count; m++) {
        printf("%-5zu", m + 1);
        print_cell(facts->potential_thresholds[m]);
        if (facts->has_mesh) {
            print_cell(facts->fixed_point_gaps[m]);
        }
        print_point(facts->n, facts->fixed_points + m * facts->n);
    }
}

static void print_text(const Facts *facts) {
    const hbem_screen *screen = facts->screen;
    const char *description = hbem_screen_description(screen);
    const bool is_described = description != NULL && description[0] != '\0';
    printf("%s%s%s\n\n", hbem_screen_name(screen), is_described ? ": " : "",
           is_described ? description : "");
    printf("%-18s%zu\n", "n", facts->n);
    print_number("dimension", hbem_screen_dimension(screen));
    print_number("diameter", hbem_screen_diameter(screen));
    print_number("volume", facts->volume);
    printf("%-18s", "barycentre");
    print_point(facts->n, hbem_screen_barycentre(screen));
    printf("%-18s%s\n", "homogeneous", hbem_screen_is_homogeneous(screen) ? "yes" : "no");
    printf("%-18s%s\n", "separation", SEPARATION_NAMES[facts->separation]);
    print_number("gap", facts->gap);
    print_number("hull gap", facts->hull_gap);
    print_number("energy threshold", facts->energy_threshold);
    print_number("elements", facts->elements);
    print_number("mesh hull gap", facts->mesh_hull_gap);
    if (facts->map_count > 0) {
        print_maps(facts);
    }
}

static Status print_info(Context *context, const Arguments *arguments, Subject *subject) {
    Facts facts = {
        .screen = subject->screen,
        .n = (size_t)hbem_screen_n(subject->screen),
        .map_count = hbem_screen_map_count(subject->screen),
        .has_mesh = option_given(arguments, "--h") || option_given(arguments, "--level"),
        .volume = NAN,
        .energy_threshold = NAN,
        .elements = NAN,
        .mesh_hull_gap = NAN,
    };
    TRY(note_flat_screen(context, arguments, subject->screen));
    console_stage("gaps and thresholds");
    TRY(find_facts(context, subject, &facts));
    console_clear();
    if (arguments->json) {
        return print_json(context, json_facts(&facts));
    }
    print_text(&facts);
    return HBEM_OK;
}

static Status run_info(Context *context, const Arguments *arguments) {
    return with_subject(context, arguments, print_info);
}

static const Option OPTIONS[] = {
    {.name = "--h", .value = "H", .help = "Also give the gaps of the mesh of this width."},
    {.name = "--level", .value = "L", .help = "The same for h = diameter * (largest ratio)^L."},
    {.name = "--weights",
     .value = "LIST",
     .help = "The invariant measure for the thresholds, in place of the screen's own."},
    {0},
};

const Command INFO_COMMAND = {
    .name = "info",
    .operand = "SCREEN",
    .summary = "Describe a screen: dimension, size, separation, thresholds.",
    .description = "The volume is the length, area or volume in the screen's n coordinates, and 0 "
                   "unless its dimension is n. The gap is the least distance between two "
                   "first-level pieces, and the hull gap "
                   "that between their convex hulls. The integral of |x - y|^-t diverges once t "
                   "reaches a threshold: the potential's with y at a map's fixed point, the "
                   "energy's over both x and y.",
    .examples = "hbem info twisted-dust\n"
                "hbem info cantor-dust --set rho=0.4 --h 0.05 --json",
    .options = OPTIONS,
    .run = run_info,
};
