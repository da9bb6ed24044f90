/* hbem mesh */
#include "cli/options/subject.h"
#include "cli/options/values.h"
#include "cli/pictures/mesh_picture.h"
#include "cli/streams/console.h"
#include "cli/streams/json.h"
#include "io/text/number.h"

#include <stdio.h>
#include <sys/stat.h>

enum { BATCH = 4096 };

/* About a terabyte of text. */
static const double MAX_LISTED = 1e10;

/* The text round the numbers of one element. */
typedef struct {
    const char *between, *before_barycentre, *before_diameter, *before_weight, *after;
} RowFormat;

static const RowFormat CSV_ROW = {"", "", ",", ",", "\n"};
static const RowFormat JSON_ROW = {",", "\n{\"barycentre\":[",
                                   "],\"diameter\":", ",\"weight\":", "}"};

static void print_after(const char *prefix, double value) {
    char text[NUMBER_CAPACITY];
    number_format(value, text);
    printf("%s%s", prefix, text);
}

static void print_row(const RowFormat *format, size_t n, const double *barycentre, double diameter,
                      double weight) {
    for (size_t axis = 0; axis < n; axis++) {
        print_after(axis == 0 ? format->before_barycentre : ",", barycentre[axis]);
    }
    print_after(format->before_diameter, diameter);
    print_after(format->before_weight, weight);
    printf("%s", format->after);
}

static void print_header(bool json, size_t n, size_t count) {
    if (json) {
        printf("{\"elements\":%zu,\"mesh\":[", count);
        return;
    }
    for (size_t axis = 0; axis < n; axis++) {
        if (n <= 3) {
            printf("%c,", "xyz"[axis]);
        } else {
            printf("x%zu,", axis + 1);
        }
    }
    printf("diameter,weight\n");
}

/* Stops early when standard output fails, which main reports. */
/* Rows that go anywhere else may be on the terminal, where progress would mix with them. */
static bool lists_to_file(void) {
    struct stat output;
    return fstat(fileno(stdout), &output) == 0 && S_ISREG(output.st_mode);
}

static Status list_elements(Context *context, Subject *subject, bool json, size_t count) {
    const RowFormat *format = json ? &JSON_ROW : &CSV_ROW;
    const size_t n = (size_t)hbem_screen_n(subject->screen);
    double *diameters = pool_allocate(context, &subject->pool, BATCH * (n + 2), sizeof(double));
    if (diameters == NULL) {
        return HBEM_OUT_OF_MEMORY;
    }
    double *weights = diameters + BATCH;
    double *barycentres = weights + BATCH;
    for (size_t first = 0; first < count && !ferror(stdout); first += BATCH) {
        const size_t size = count - first < BATCH ? count - first : BATCH;
        TRY(lists_to_file() ? report_progress(context, "listing", (double)first / (double)count)
                            : HBEM_OK);
        TRY(hbem_mesh_elements(context, subject->screen, subject->options, first, size, barycentres,
                               diameters, weights));
        if (first == 0) {
            print_header(json, n, count);
        }
        for (size_t i = 0; i < size; i++) {
            printf("%s", first + i == 0 ? "" : format->between);
            print_row(format, n, barycentres + i * n, diameters[i], weights[i]);
        }
    }
    printf("%s", json ? "\n]}\n" : "");
    return HBEM_OK;
}

static Status print_count(Context *context, bool json, double count) {
    if (json) {
        return print_json(context, json_pack("{so}", "elements", json_number(count)));
    }
    /* Up to 2^53 every digit is exact. */
    printf(count <= 0x1p53 ? "%.0f\n" : "%.17g\n", count);
    return HBEM_OK;
}

static Status print_mesh(Context *context, const Arguments *arguments, Subject *subject) {
    double count = 0;
    console_stage("counting");
    TRY(hbem_mesh_count(context, subject->screen, subject->options, &count));
    const Argument *plot = find_argument(arguments, "--plot");
    if (plot != NULL) {
        console_stage("drawing the picture");
        TRY(blame_argument(context, plot,
                           draw_mesh(context, subject->screen, subject->options, plot->value)));
    }
    console_clear();
    if (option_given(arguments, "--count") || (plot != NULL && arguments->json)) {
        return print_count(context, arguments->json, count);
    }
    if (plot != NULL) {
        return HBEM_OK;
    }
    if (count > MAX_LISTED) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the mesh has %.3g elements, and a listing is limited to %.0e; use a larger "
                    "--h or a lower --level, or --count for their number alone",
                    count, MAX_LISTED);
    }
    return list_elements(context, subject, arguments->json, (size_t)count);
}

static Status run_mesh(Context *context, const Arguments *arguments) {
    if (!option_given(arguments, "--h") && !option_given(arguments, "--level")) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "no mesh is named; give --h H or --level L, such as --level 3");
    }
    return with_subject(context, arguments, print_mesh);
}

static const Option OPTIONS[] = {
    {.name = "--h", .value = "H", .help = "The mesh width."},
    {.name = "--level", .value = "L", .help = "In place of --h: diameter * (largest ratio)^L."},
    {.name = "--weights",
     .value = "LIST",
     .help = "The invariant measure, one weight a map, in place of the screen's own."},
    {.name = "--count", .help = "Print only the number of elements, without building them."},
    {.name = "--plot",
     .value = "FILE",
     .help = "Draw the elements in a .png, .pdf or .svg file, in place of listing them."},
    {0},
};

const Command MESH_COMMAND = {
    .name = "mesh",
    .operand = "SCREEN",
    .required = "--h H",
    .summary = "List, count or draw the elements of a mesh.",
    .description = "The elements of the mesh L_h are the largest pieces of the screen whose "
                   "diameter is at most h. The listing is CSV: each element's barycentre, diameter "
                   "and weight. The weights sum to 1.",
    .examples = "hbem mesh cantor-set --level 3\n"
                "hbem mesh sierpinski-carpet --h 1e-9 --count\n"
                "hbem mesh koch-snowflake --h 0.3 --plot snowflake.png",
    .options = OPTIONS,
    .run = run_mesh,
};
