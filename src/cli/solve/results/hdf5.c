/* results.h5. Arrays are indexed by wavenumber first, then by wave. */
#include "cli/solve/results/results.h"

#include "cli/solve/results/archive.h"
#include "cli/solve/run/checkpoint.h"

typedef struct {
    Archive archive;
    Pool pool;
    hbem_complex *values; /* room for one wave's fields or charges */
} Output;

static void write_labels(Archive *archive, const Problem *problem) {
    archive_label_integer(archive, "format", STORED_FORMAT);
    archive_label(archive, "version", hbem_version());
    archive_label(archive, "screen", hbem_screen_json(problem->screen));
    archive_label_integer(archive, "ambient", problem->ambient);
    archive_label(archive, "conventions", problem->scattering.conventions);
    if (*problem->scattering.index) {
        archive_label(archive, "index", problem->scattering.index);
    }
    if (problem->scattering.is_aperture) {
        archive_label_integer(archive, "aperture", 1);
    }
}

static void write_list(Archive *archive, const char *name, const NumberList *list) {
    archive_write_reals(archive, name, (Extents){{list->count}}, list->values);
}

static void write_origins(Archive *archive, const Problem *problem) {
    const Extents each = {{problem->waves.count}};
    archive_label_integer(archive, "backscatter", 1);
    archive_create_array(archive, "theta_deg", H5T_NATIVE_DOUBLE, each);
    if (problem->ambient == 3) {
        archive_create_array(archive, "phi_deg", H5T_NATIVE_DOUBLE, each);
    }
    for (size_t wave = 0; wave < problem->waves.count; wave++) {
        archive_write_slice(archive, "theta_deg", 1, &wave, &problem->waves.origins[wave].theta);
        if (problem->ambient == 3) {
            archive_write_slice(archive, "phi_deg", 1, &wave, &problem->waves.origins[wave].phi);
        }
    }
}

static void write_inputs(Archive *archive, const Problem *problem) {
    const hsize_t ambient = (hsize_t)problem->ambient;
    write_list(archive, "k", &problem->wavenumbers);
    write_list(archive, "frequency", &problem->frequencies);
    if (problem->directions.is_backscatter) {
        write_origins(archive, problem);
    }
    write_list(archive, "near_field/x", &problem->grid.axes[0]);
    write_list(archive, "near_field/y", &problem->grid.axes[1]);
    write_list(archive, "near_field/z", &problem->grid.axes[2]);
    write_list(archive, "theta_deg", &problem->directions.theta);
    write_list(archive, "phi_deg", &problem->directions.phi);
    archive_write_reals(archive, "near_field/points", (Extents){{problem->points.count, ambient}},
                        problem->points.coordinates);
    archive_create_array(archive, "waves/vector", H5T_NATIVE_DOUBLE,
                         (Extents){{problem->waves.count, ambient}});
    archive_create_array(archive, "waves/is_source", H5T_NATIVE_INT,
                         (Extents){{problem->waves.count}});
    for (size_t wave = 0; wave < problem->waves.count; wave++) {
        const int is_source = problem->waves.items[wave].is_source;
        archive_write_slice(archive, "waves/vector", 1, &wave, problem->waves.items[wave].vector);
        archive_write_slice(archive, "waves/is_source", 1, &wave, &is_source);
    }
}

static Status write_mesh(Context *context, const Run *run, Output *output) {
    const size_t count = run->charge_count;
    const size_t n = (size_t)hbem_screen_n(run->problem.screen);
    double *barycentres = pool_allocate(context, &output->pool, count * (n + 2), sizeof(double));
    if (!barycentres) {
        return HBEM_OUT_OF_MEMORY;
    }
    double *diameters = barycentres + count * n;
    double *weights = diameters + count;
    TRY(hbem_mesh_elements(context, run->problem.screen, run->charge_mesh, 0, count, barycentres,
                           diameters, weights));
    archive_write_reals(&output->archive, "mesh/barycentres", (Extents){{count, n}}, barycentres);
    archive_write_reals(&output->archive, "mesh/diameters", (Extents){{count}}, diameters);
    archive_write_reals(&output->archive, "mesh/weights", (Extents){{count}}, weights);
    return HBEM_OK;
}

static void create_results(Archive *archive, const Run *run) {
    const Problem *problem = &run->problem;
    const hsize_t k = run->problem.wavenumbers.count;
    const hsize_t waves = run->problem.waves.count;
    const hid_t complex = archive->complex_type;
    archive_create_array(
        archive, "far_field", complex,
        (Extents){{k, waves, problem->directions.theta.count, problem->directions.phi.count}});
    if (problem->points.count > 0) {
        const Extents near = {{k, waves, problem->points.count}};
        archive_create_array(archive, "near_field/scattered", complex, near);
        archive_create_array(archive, "near_field/total", complex, near);
    }
    archive_create_array(archive, "charges", complex, (Extents){{k, waves, run->charge_count}});
    archive_create_array(archive, "error_estimate", H5T_NATIVE_DOUBLE, (Extents){{k}});
    const Extents each = {{k, waves}};
    archive_create_array(archive, "scattering_cross_section", H5T_NATIVE_DOUBLE, each);
    archive_create_array(archive, "extinction_cross_section", H5T_NATIVE_DOUBLE, each);
    if (problem->scattering.extra) {
        archive_create_array(archive, problem->scattering.extra->key, H5T_NATIVE_DOUBLE, each);
    }
}

static Status write_fields(Context *context, const Run *run, const Checkpoint *checkpoint,
                           void *user) {
    Output *output = user;
    Archive *archive = &output->archive;
    const Problem *problem = &run->problem;
    const size_t count = values_per_wave(&run->problem);
    for (size_t wave = 0; wave < run->problem.waves.count; wave++) {
        const size_t at[] = {checkpoint->index, wave};
        TRY(report_progress(context, "writing " HDF5_FILE,
                            fraction_of_run(run, at[0], (double)wave)));
        TRY(checkpoint_read(context, checkpoint, wave * count, count, output->values));
        archive_write_slice(archive, "far_field", 2, at, output->values);
        if (problem->points.count > 0) {
            const hbem_complex *near = output->values + problem->directions.count;
            archive_write_slice(archive, "near_field/scattered", 2, at, near);
            archive_write_slice(archive, "near_field/total", 2, at, near + problem->points.count);
        }
        const CrossSections sections = checkpoint_cross_sections(problem, checkpoint, wave);
        archive_write_slice(archive, "scattering_cross_section", 2, at, &sections.scattering);
        archive_write_slice(archive, "extinction_cross_section", 2, at, &sections.extinction);
        if (problem->scattering.extra) {
            archive_write_slice(archive, problem->scattering.extra->key, 2, at, &sections.extra);
        }
    }
    const double estimate =
        stored_number(json_object_get(checkpoint->record, "result"), "error_estimate");
    archive_write_slice(archive, "error_estimate", 1, &checkpoint->index, &estimate);
    return HBEM_OK;
}

static Status write_charges(Context *context, const Run *run, const Checkpoint *checkpoint,
                            void *user) {
    Output *output = user;
    for (size_t wave = 0; wave < run->problem.waves.count; wave++) {
        const size_t at[] = {checkpoint->index, wave};
        TRY(report_progress(context, "writing charges to " HDF5_FILE,
                            fraction_of_run(run, at[0], (double)wave)));
        TRY(checkpoint_read(context, checkpoint, wave * run->charge_count, run->charge_count,
                            output->values));
        archive_write_slice(&output->archive, "charges", 2, at, output->values);
    }
    return HBEM_OK;
}

static void transpose(size_t size, hbem_complex *matrix) {
    for (size_t row = 0; row < size; row++) {
        for (size_t column = 0; column < row; column++) {
            const hbem_complex entry = matrix[row * size + column];
            matrix[row * size + column] = matrix[column * size + row];
            matrix[column * size + row] = entry;
        }
    }
}

/* The solver overwrites its matrix, so each is assembled again. The library gives it by columns and
 * HDF5 holds it by rows, which matters only for collocation: Galerkin's is symmetric. */
static Status write_matrices(Context *context, const Run *run, Output *output) {
    const Problem *problem = &run->problem;
    const size_t size = run->charge_count;
    hbem_complex *matrix = pool_allocate(context, &output->pool, size * size, sizeof *matrix);
    if (!matrix) {
        return HBEM_OUT_OF_MEMORY;
    }
    Archive *archive = &output->archive;
    for (size_t index = 0; index < problem->wavenumbers.count && !archive->failed; index++) {
        const Status status = hbem_assemble(context, problem->screen, problem->options,
                                            problem->wavenumbers.values[index], matrix);
        if (index == 0 && status == HBEM_INVALID_INPUT) {
            /* A screen that scatters nothing has results, but no matrix. */
            add_note(context, HDF5_FILE " has no matrix: %s", context->message);
            return HBEM_OK;
        }
        TRY(status);
        TRY(report_progress(context, "writing matrices to " HDF5_FILE,
                            fraction_of_run(run, index, 0)));
        if (index == 0) {
            archive_create_array(archive, "matrix", archive->complex_type,
                                 (Extents){{problem->wavenumbers.count, size, size}});
        }
        if (problem->discretisation.collocation_map) {
            transpose(size, matrix);
        }
        archive_write_slice(archive, "matrix", 1, &index, matrix);
    }
    return HBEM_OK;
}

static Status write_contents(Context *context, const Run *run, Output *output) {
    output->values =
        pool_allocate(context, &output->pool, values_per_wave(&run->problem) + run->charge_count,
                      sizeof(hbem_complex));
    if (!output->values) {
        return HBEM_OUT_OF_MEMORY;
    }
    write_labels(&output->archive, &run->problem);
    write_inputs(&output->archive, &run->problem);
    TRY(write_mesh(context, run, output));
    create_results(&output->archive, run);
    TRY(for_each_checkpoint(context, run, STORED_RESULT, write_fields, output));
    TRY(for_each_checkpoint(context, run, STORED_CHARGES, write_charges, output));
    return run->save_matrix ? write_matrices(context, run, output) : HBEM_OK;
}

Status write_hdf5(Context *context, const Run *run) {
    TRY(store_claim(context, run->folder.path.text, HDF5_FILE));
    const Path path = path_in(run->folder.path.text, HDF5_FILE);
    Output output = {0};
    archive_open(path.text, &output.archive);
    const Status status = write_contents(context, run, &output);
    pool_free(&output.pool);
    return archive_close(context, &output.archive, status);
}
