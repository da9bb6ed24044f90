#include "cli/solve/results/archive.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

static hid_t checked(Archive *archive, hid_t result) {
    if (result < 0 && !archive->failed) {
        archive->failed = true;
        archive->fault = errno;
    }
    return result;
}

void archive_create_array(Archive *archive, const char *name, hid_t type, Extents shape) {
    if (archive->failed) {
        return;
    }
    int rank = 0;
    while (rank < MAX_RANK && shape.extents[rank] > 0) {
        rank++;
    }
    const hid_t space = checked(archive, H5Screate_simple(rank, shape.extents, NULL));
    const hid_t links = checked(archive, H5Pcreate(H5P_LINK_CREATE));
    checked(archive, H5Pset_create_intermediate_group(links, 1));
    const hid_t array = checked(
        archive, H5Dcreate2(archive->file, name, type, space, links, H5P_DEFAULT, H5P_DEFAULT));
    checked(archive, H5Dclose(array));
    H5Pclose(links);
    H5Sclose(space);
}

void archive_write_slice(Archive *archive, const char *name, int fixed, const size_t *indices,
                         const void *values) {
    if (archive->failed) {
        return;
    }
    const hid_t array = checked(archive, H5Dopen2(archive->file, name, H5P_DEFAULT));
    const hid_t type = checked(archive, H5Dget_type(array));
    const hid_t space = checked(archive, H5Dget_space(array));
    hsize_t start[MAX_RANK] = {0};
    hsize_t count[MAX_RANK] = {0};
    const int rank = H5Sget_simple_extent_dims(space, count, NULL);
    for (int axis = 0; axis < fixed; axis++) {
        start[axis] = indices[axis];
        count[axis] = 1;
    }
    const hid_t slice = checked(archive, H5Screate_simple(rank, count, NULL));
    checked(archive, H5Sselect_hyperslab(space, H5S_SELECT_SET, start, NULL, count, NULL));
    checked(archive, H5Dwrite(array, type, slice, space, H5P_DEFAULT, values));
    H5Sclose(slice);
    H5Sclose(space);
    H5Tclose(type);
    checked(archive, H5Dclose(array));
}

void archive_write_reals(Archive *archive, const char *name, Extents shape, const double *values) {
    if (shape.extents[0] > 0) {
        archive_create_array(archive, name, H5T_NATIVE_DOUBLE, shape);
        archive_write_slice(archive, name, 0, NULL, values);
    }
}

static void write_attribute(Archive *archive, const char *name, hid_t type, const void *value) {
    const hid_t space = checked(archive, H5Screate(H5S_SCALAR));
    const hid_t attribute =
        checked(archive, H5Acreate2(archive->file, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
    checked(archive, H5Awrite(attribute, type, value));
    checked(archive, H5Aclose(attribute));
    H5Sclose(space);
}

void archive_label(Archive *archive, const char *name, const char *text) {
    const hid_t type = checked(archive, H5Tcopy(H5T_C_S1));
    checked(archive, H5Tset_size(type, H5T_VARIABLE));
    checked(archive, H5Tset_cset(type, H5T_CSET_UTF8));
    write_attribute(archive, name, type, (const void *)&text);
    H5Tclose(type);
}

void archive_label_integer(Archive *archive, const char *name, int value) {
    write_attribute(archive, name, H5T_NATIVE_INT, &value);
}

void archive_open(const char *path, Archive *archive) {
    /* HDF5 would fail on a file system without locks, and the folder's own lock guards the draft.
     * Unlike H5Pset_file_locking, this works before 1.10.7, and where a site sets the variable. */
    (void)setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1);
    /* At exit the library would try again to close a file that it could not write, and crash. */
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    *archive = (Archive){.path = path};
    const Path draft = draft_of(path);
    (void)unlink(draft.text);
    archive->file = checked(archive, H5Fcreate(draft.text, H5F_ACC_EXCL, H5P_DEFAULT, H5P_DEFAULT));
    const hid_t type = checked(archive, H5Tcreate(H5T_COMPOUND, sizeof(hbem_complex)));
    checked(archive, H5Tinsert(type, "r", offsetof(hbem_complex, re), H5T_NATIVE_DOUBLE));
    checked(archive, H5Tinsert(type, "i", offsetof(hbem_complex, im), H5T_NATIVE_DOUBLE));
    archive->complex_type = type;
}

Status archive_close(Context *context, Archive *archive, Status status) {
    H5Tclose(archive->complex_type);
    checked(archive, H5Fclose(archive->file));
    if (status == HBEM_OK && archive->failed) {
        errno = archive->fault ? archive->fault : EIO;
        status = fail_on_file(context, "write", archive->path);
    }
    return publish_draft(context, archive->path, status);
}
