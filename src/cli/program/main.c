#include "cli/program/program.h"
#include "cli/streams/console.h"

int main(int argc, char **argv) {
    Context *context = NULL;
    if (hbem_context_create(&context) != HBEM_OK) {
        console_error("out of memory");
        return exit_status(HBEM_OUT_OF_MEMORY);
    }
    const Status status = program_run(context, argc, argv);
    if (status != HBEM_OK) {
        console_error(hbem_context_message(context));
    }
    hbem_context_free(context);
    return exit_status(status);
}
