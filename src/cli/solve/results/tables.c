/* The CSV files. */
#include "cli/solve/results/results.h"

#include "cli/solve/run/checkpoint.h"
#include "io/text/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Rows are formatted a block at a time, on all threads: writing a number costs about as much as
 * computing it. */
enum { MOST_COLUMNS = 10, BLOCK_ROWS = 4096, THREADED_ROWS = 1024 };

typedef struct {
    size_t length;
    char text[MOST_COLUMNS * NUMBER_CAPACITY];
} Row;

typedef struct Table Table;

typedef struct {
    const char *name;
    const char *headers[2]; /* for D = 2 and 3 */
    /* Reads the values that rows first to first + count - 1 of one wave need. */
    Status (*read)(Context *context, Table *table, size_t first, size_t count);
    /* Adds the columns after k and wave. The row is number i of the block, first + i in all. */
    void (*fill)(const Table *table, size_t first, size_t i, Row *row);
} Layout;

struct Table {
    const Layout *layout;
    const Problem *problem;
    size_t rows_per_wave;
    WholeFile file;
    const Checkpoint *checkpoint;
    size_t wave;
    hbem_complex values[2][BLOCK_ROWS];
    Row rows[BLOCK_ROWS];
};

/* What is not finite is left empty, and -0 is written as 0. */
static void add_cell(Row *row, double value) {
    if (isfinite(value)) {
        row->length += number_format(value + 0.0, row->text + row->length);
    }
    row->text[row->length++] = ',';
}

static void add_complex(Row *row, hbem_complex value) {
    const bool finite = isfinite(value.re) && isfinite(value.im);
    add_cell(row, finite ? value.re : NAN);
    add_cell(row, finite ? value.im : NAN);
}

static Status read_far_field(Context *context, Table *table, size_t first, size_t count) {
    const size_t start = table->wave * values_per_wave(table->problem);
    return checkpoint_read(context, table->checkpoint, start + first, count, table->values[0]);
}

static void fill_far_field(const Table *table, size_t first, size_t i, Row *row) {
    const Problem *problem = table->problem;
    const FarFieldDirections *directions = &problem->directions;
    const size_t azimuths = problem->ambient == 3 ? directions->phi.count : 1;
    const Angles *origin = directions->is_backscatter ? &problem->waves.origins[table->wave] : NULL;
    add_cell(row, origin ? origin->theta : directions->theta.values[(first + i) / azimuths]);
    if (problem->ambient == 3) {
        add_cell(row, origin ? origin->phi : directions->phi.values[(first + i) % azimuths]);
    }
    const hbem_complex value = table->values[0][i];
    add_complex(row, value);
    add_cell(row, hypot(value.re, value.im));
}

static Status read_near_field(Context *context, Table *table, size_t first, size_t count) {
    const Problem *problem = table->problem;
    const size_t start =
        table->wave * values_per_wave(table->problem) + problem->directions.count + first;
    TRY(checkpoint_read(context, table->checkpoint, start, count, table->values[0]));
    return checkpoint_read(context, table->checkpoint, start + problem->points.count, count,
                           table->values[1]);
}

static void fill_near_field(const Table *table, size_t first, size_t i, Row *row) {
    const size_t ambient = (size_t)table->problem->ambient;
    const double *point = table->problem->points.coordinates + (first + i) * ambient;
    for (size_t axis = 0; axis < ambient; axis++) {
        add_cell(row, point[axis]);
    }
    add_complex(row, table->values[0][i]);
    add_complex(row, table->values[1][i]);
}

static void fill_cross_sections(const Table *table, size_t first, size_t i, Row *row) {
    (void)first;
    (void)i;
    const CrossSections sections =
        checkpoint_cross_sections(table->problem, table->checkpoint, table->wave);
    add_cell(row, sections.scattering);
    add_cell(row, sections.extinction);
    if (table->problem->scattering.extra) {
        add_cell(row, sections.extra);
    }
}

static const Layout FAR_FIELD = {
    FAR_FIELD_FILE,
    {"k,wave,theta_deg,re,im,abs", "k,wave,theta_deg,phi_deg,re,im,abs"},
    read_far_field,
    fill_far_field,
};
static const Layout NEAR_FIELD = {
    NEAR_FIELD_FILE,
    {"k,wave,x,y,scattered_re,scattered_im,total_re,total_im",
     "k,wave,x,y,z,scattered_re,scattered_im,total_re,total_im"},
    read_near_field,
    fill_near_field,
};
static const Layout CROSS_SECTIONS = {
    CROSS_SECTIONS_FILE,
    {"k,wave,scattering,extinction", "k,wave,scattering,extinction"},
    NULL,
    fill_cross_sections,
};

static void add_cells(Row *row, const Row *cells) {
    memcpy(row->text + row->length, cells->text, cells->length);
    row->length += cells->length;
}

/* Each row begins and ends with the same cells. */
static Status write_block(Context *context, Table *table, const Row *start, const Row *end,
                          size_t first, size_t count) {
    if (table->layout->read) {
        TRY(table->layout->read(context, table, first, count));
    }
#pragma omp parallel for if (count >= THREADED_ROWS)
    for (size_t i = 0; i < count; i++) {
        Row *row = &table->rows[i];
        row->length = 0;
        add_cells(row, start);
        table->layout->fill(table, first, i, row);
        add_cells(row, end);
        row->text[row->length - 1] = '\n';
    }
    for (size_t i = 0; i < count; i++) {
        const Row *row = &table->rows[i];
        if (fwrite_unlocked(row->text, 1, row->length, table->file.stream) != row->length) {
            return fail_on_file(context, "write", table->file.path.text);
        }
    }
    return HBEM_OK;
}

static Status write_wavenumber(Context *context, const Run *run, const Checkpoint *checkpoint,
                               void *user) {
    Table *table = user;
    const NumberList *wavenumbers = &run->problem.wavenumbers;
    Row end = {0};
    if (run->problem.frequencies.count > 0) {
        add_cell(&end, run->problem.frequencies.values[checkpoint->index]);
    }
    char stage[64];
    (void)snprintf(stage, sizeof stage, "writing %s", table->layout->name);
    table->checkpoint = checkpoint;
    for (table->wave = 0; table->wave < run->problem.waves.count; table->wave++) {
        Row start = {0};
        add_cell(&start, wavenumbers->values[checkpoint->index]);
        add_cell(&start, (double)table->wave + 1);
        for (size_t first = 0; first < table->rows_per_wave; first += BLOCK_ROWS) {
            const size_t left = table->rows_per_wave - first;
            const double wave = (double)table->wave + (double)first / (double)table->rows_per_wave;
            TRY(report_progress(context, stage, fraction_of_run(run, checkpoint->index, wave)));
            TRY(write_block(context, table, &start, &end, first,
                            left < BLOCK_ROWS ? left : BLOCK_ROWS));
        }
    }
    return HBEM_OK;
}

static Status write_table(Context *context, const Run *run, const Layout *layout,
                          size_t rows_per_wave, Table *table) {
    const char *folder = run->folder.path.text;
    table->layout = layout;
    table->problem = &run->problem;
    table->rows_per_wave = rows_per_wave;
    TRY(store_claim(context, folder, layout->name));
    TRY(whole_file_open(context, path_in(folder, layout->name).text, &table->file));
    const ExtraSection *extra = layout == &CROSS_SECTIONS ? run->problem.scattering.extra : NULL;
    (void)fprintf(table->file.stream, "%s%s%s%s\n", layout->headers[run->problem.ambient - 2],
                  extra ? "," : "", extra ? extra->column : "",
                  run->problem.frequencies.count > 0 ? ",frequency" : "");
    return whole_file_close(
        context, &table->file,
        for_each_checkpoint(context, run, STORED_RESULT, write_wavenumber, table));
}

Status write_tables(Context *context, const Run *run) {
    const Problem *problem = &run->problem;
    Table *table = allocate(context, 1, sizeof *table);
    if (!table) {
        return HBEM_OUT_OF_MEMORY;
    }
    Status status = write_table(context, run, &FAR_FIELD, problem->directions.count, table);
    if (status == HBEM_OK && problem->points.count > 0) {
        status = write_table(context, run, &NEAR_FIELD, problem->points.count, table);
    }
    if (status == HBEM_OK) {
        status = write_table(context, run, &CROSS_SECTIONS, 1, table);
    }
    free(table);
    return status;
}
