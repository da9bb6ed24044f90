#include "cli/pictures/gnuplot.h"

#include "cli/streams/system_failure.h"
#include "cli/streams/whole_file.h"

#include <errno.h>
#include <spawn.h>
#include <stdbool.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LINE_CAPACITY = 256 };

static Status open_in_memory(Context *context, FILE **stream) {
    const int descriptor = memfd_create("hbem", MFD_CLOEXEC);
    *stream = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    if (*stream != NULL) {
        return HBEM_OK;
    }
    const Status status = fail_on_file(context, "open", "a temporary file");
    if (descriptor >= 0) {
        close(descriptor);
    }
    return status;
}

Status drawing_open(Context *context, const char *format, Drawing *drawing) {
    TRY(open_in_memory(context, &drawing->script));
    TRY(open_in_memory(context, &drawing->picture));
    TRY(open_in_memory(context, &drawing->messages));
    fprintf(drawing->script, "format = \"%s\"; to_standard_output = 1\n", format);
    return HBEM_OK;
}

/* Returns an errno value. */
static int spawn(const char *folder, posix_spawn_file_actions_t *actions, Drawing *drawing) {
    FILE *const streams[] = {drawing->script, drawing->picture, drawing->messages};
    int error = posix_spawn_file_actions_addchdir_np(actions, folder);
    for (int target = 0; target < 3 && error == 0; target++) {
        error = posix_spawn_file_actions_adddup2(actions, fileno(streams[target]), target);
    }
    /* Unless it is named as a file, gnuplot reads its input a byte at a time. */
    char *const words[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    return error != 0 ? error
                      : posix_spawnp(&drawing->process, words[0], actions, NULL, words, environ);
}

Status drawing_start(Context *context, const char *folder, Drawing *drawing) {
    if (fflush(drawing->script) != 0 || ferror(drawing->script) ||
        lseek(fileno(drawing->script), 0, SEEK_SET) != 0) {
        return fail_on_file(context, "write", "a script for gnuplot");
    }
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error == 0) {
        error = spawn(folder, &actions, drawing);
        posix_spawn_file_actions_destroy(&actions);
    }
    if (error == 0) {
        return HBEM_OK;
    }
    drawing->process = 0;
    if (error == ENOENT) {
        return FAIL(context, SYSTEM_FAILURE, "gnuplot is not installed (Debian: gnuplot-nox)");
    }
    return FAIL(context, SYSTEM_FAILURE, "cannot start gnuplot: %s", strerror(error));
}

static bool exits_cleanly(Drawing *drawing) {
    int status = 0;
    pid_t ended = 0;
    do {
        ended = waitpid(drawing->process, &status, 0);
    } while (ended < 0 && errno == EINTR);
    drawing->process = 0;
    return ended > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

Status drawing_wait(Context *context, Drawing *drawing) {
    if (exits_cleanly(drawing) && lseek(fileno(drawing->picture), 0, SEEK_END) > 0) {
        return HBEM_OK;
    }
    set_message(context, "gnuplot failed");
    rewind(drawing->messages);
    char line[LINE_CAPACITY];
    while (fgets(line, sizeof line, drawing->messages) != NULL) {
        line[strcspn(line, "\n")] = '\0';
        const char *words = line + strspn(line, " \t");
        if (*words != '\0') {
            set_message(context, "gnuplot failed: %s", words);
        }
    }
    return SYSTEM_FAILURE;
}

Status drawing_save(Context *context, const Drawing *drawing, const char *path) {
    WholeFile file;
    TRY(whole_file_open(context, path, &file));
    rewind(drawing->picture);
    char block[BUFSIZ];
    size_t size = 0;
    while ((size = fread(block, 1, sizeof block, drawing->picture)) > 0) {
        fwrite(block, 1, size, file.stream);
    }
    return whole_file_close(context, &file, HBEM_OK);
}

void drawing_close(Drawing *drawing) {
    if (drawing->process != 0) {
        exits_cleanly(drawing);
    }
    FILE *const streams[] = {drawing->script, drawing->picture, drawing->messages};
    for (size_t i = 0; i < 3; i++) {
        if (streams[i] != NULL) {
            fclose(streams[i]);
        }
    }
    *drawing = (Drawing){0};
}
