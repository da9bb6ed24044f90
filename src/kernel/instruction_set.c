#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "kernel/kernel.h"
#include "kernel/loops.h"

typedef struct {
    const char *name;
    const KernelLoops *loops; /* null if the processor cannot run them */
} InstructionSet;

enum { INSTRUCTION_SETS = 3 };

/* From the slowest, which runs everywhere, to the fastest. */
static InstructionSet instruction_set(int index) {
    InstructionSet sets[INSTRUCTION_SETS] = {
        {"generic", &GENERIC_LOOPS}, {"avx2", NULL}, {"avx512", NULL}};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        sets[1].loops = &AVX2_LOOPS;
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
            sets[2].loops = &AVX512_LOOPS;
        }
    }
#endif
    return sets[index];
}

static const char *requested_name(void) {
    const char *name = getenv("HBEM_ISA");
    return name == NULL ? "" : name;
}

static InstructionSet chosen_set(void) {
    const char *requested = requested_name();
    InstructionSet chosen = instruction_set(0);
    for (int index = 1; index < INSTRUCTION_SETS && strcmp(chosen.name, requested) != 0; index++) {
        if (instruction_set(index).loops != NULL) {
            chosen = instruction_set(index);
        }
    }
    return chosen;
}

const KernelLoops *chosen_loops(void) {
    return chosen_set().loops;
}

const char *kernel_instruction_set(void) {
    return chosen_set().name;
}

Status kernel_check_instruction_set(Context *context) {
    const char *requested = requested_name();
    const char *chosen = kernel_instruction_set();
    if (requested[0] == '\0' || strcmp(requested, chosen) == 0) {
        return HBEM_OK;
    }
    for (int index = 0; index < INSTRUCTION_SETS; index++) {
        if (strcmp(requested, instruction_set(index).name) == 0) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "HBEM_ISA is %s, which this processor lacks; unset it to use %s", requested,
                        chosen);
        }
    }
    return FAIL(context, HBEM_INVALID_INPUT,
                "HBEM_ISA is '%.40s'; set it to generic, avx2 or avx512, or unset it", requested);
}
