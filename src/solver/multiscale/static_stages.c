#include "solver/multiscale/static_stages.h"

#include <string.h>

#include "core/random.h"
#include "solver/equation.h"
#include "solver/multiscale/blocks.h"

/* No patch reaches farther from its piece's centre, in diameters. */
static const double patch_span = 3;

static bool kind_is_static(const Kind *kind, double wavenumber) {
    bool is = level_is_static(kind->level, wavenumber, patch_span, kind->level->threshold) &&
              level_is_static(kind->level, wavenumber, 1, kind->level->tolerances[FINE]);
    for (size_t i = 0; i < (size_t)PRECISION_COUNT * REACH_COUNT; i++) {
        is &= !kind->moments[i / REACH_COUNT][i % REACH_COUNT].points ||
              far_skeleton_is_static(kind->level->skeletons[i / REACH_COUNT][i % REACH_COUNT]);
    }
    return is;
}

Index static_stage_count(const Hierarchy *hierarchy) {
    const Problem *problem = hierarchy->problem;
    if (problem->wavenumber == 0 || problem_has_media(problem)) {
        return 0;
    }
    const double wavenumber = schedule_band(problem);
    Index count = hierarchy->stage_count;
    for (size_t i = 0; i < hierarchy->kind_count; i++) {
        const Kind *kind = hierarchy->kinds[i];
        count = kind->stage < count && !kind_is_static(kind, wavenumber) ? kind->stage : count;
    }
    for (const Block *block = hierarchy->blocks; block < hierarchy->blocks + hierarchy->block_count;
         block++) {
        if (block->stage < count &&
            (block->is_top || !block_is_static(hierarchy, block, wavenumber))) {
            count = block->stage;
        }
    }
    return count;
}

static void absorb(Digest *digest, uint64_t word) {
    uint64_t first = digest->words[0] ^ word;
    uint64_t second = digest->words[1] + word;
    digest->words[0] = random_bits(&first);
    digest->words[1] = random_bits(&second) ^ first;
}

static void absorb_doubles(Digest *digest, size_t count, const double *numbers) {
    for (size_t i = 0; i < count; i++) {
        uint64_t word = 0;
        memcpy(&word, &numbers[i], sizeof word);
        absorb(digest, word);
    }
}

static void absorb_kind(Digest *digest, const Kind *kind) {
    absorb(digest, (uint64_t)kind->type->index << 32 | kind->stage);
    absorb(digest, (uint64_t)kind->level->index << 32 | kind->level->form->index);
    absorb_doubles(digest, 1, &kind->level->size);
    for (size_t i = 0; i < (size_t)PRECISION_COUNT * REACH_COUNT; i++) {
        absorb(digest, kind->moments[i / REACH_COUNT][i % REACH_COUNT].points != NULL);
    }
}

Digest static_digest(const Hierarchy *hierarchy, Index stage_count) {
    Digest digest = {{stage_count, hierarchy->kind_count}};
    _Static_assert(sizeof(Schedule) % sizeof(double) == 0, "a schedule is all doubles");
    double schedule[sizeof(Schedule) / sizeof(double) + 1] = {schedule_band(hierarchy->problem)};
    memcpy(schedule + 1, &hierarchy->schedule, sizeof(Schedule));
    absorb_doubles(&digest, sizeof schedule / sizeof *schedule, schedule);
    for (size_t i = 0; i < hierarchy->types->classes.count; i++) {
        Placement placement;
        const Similarity *map = &placement.map;
        types_placement(hierarchy->types, (Index)i, &placement);
        absorb_doubles(&digest, 1, &map->ratio);
        absorb_doubles(&digest, (size_t)map->n, map->shift);
        absorb_doubles(&digest, (size_t)map->n * (size_t)map->n, map->matrix);
    }
    for (size_t i = 0; i < hierarchy->kind_count; i++) {
        absorb_kind(&digest, hierarchy->kinds[i]);
    }
    for (const Block *block = hierarchy->blocks; block < hierarchy->blocks + hierarchy->block_count;
         block++) {
        absorb(&digest, (uint64_t)block->first->index << 32 | block->second->index);
        absorb(&digest, (uint64_t)block->placement << 32 |
                            (block->stage * PRECISION_COUNT + block->precision));
    }
    return digest;
}

double static_offset(const Problem *problem, double frame_wavenumber) {
    const Kernel green = kernel_green(problem->ambient, frame_wavenumber);
    const Kernel laplace = kernel_green(problem->ambient, 0);
    return creal(equation_static_constant(problem->ambient, &green, &laplace, 1));
}
