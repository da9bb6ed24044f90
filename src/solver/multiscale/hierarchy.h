/* The bases and Galerkin blocks of one solve.
 *
 * A kind is a type of piece at one size. It has a basis, in terms of its children's. A block joins
 * the bases of two kinds in one pair class. All are first planned, from the top, as a graph of what
 * needs what, and then computed from the bottom.
 *
 * They hold the real part of the kernel alone. The imaginary part is smooth: to a patch it is one
 * more load, and the top adds it directly. Charges and blocks are in the whole screen's frame. */
#ifndef HBEM_SOLVER_MULTISCALE_HIERARCHY_H
#define HBEM_SOLVER_MULTISCALE_HIERARCHY_H

#include "geometry/pairs/pairing.h"
#include "solver/multiscale/schedule.h"
#include "solver/scatterer.h"
#include "solver/skeleton/far_skeleton.h"
#include "solver/work.h"

/* Pieces that are farther apart need fewer points. The last reach is that of plane waves. */
enum { REACH_COUNT = 7, PLANE_WAVES = REACH_COUNT - 1 };
extern const double SKELETON_REACHES[REACH_COUNT];
/* The farthest of them that is within this reach; REACH_COUNT if none is. */
unsigned char reach_index(double reach);

/* The pieces of one shape and size. */
typedef struct {
    const Form *form;
    Index index;
    double size;
    bool is_leaf;
    bool is_linear; /* its bases are linear functions, and need no patches */
    /* m / |m| for a medium, whose bases are orthonormal in |m| L^2, so that its mass matrix is this
     * times the identity. 0 if it is sound-soft. */
    double complex mass;
    double threshold, tolerances[PRECISION_COUNT];
    FarSkeleton *skeletons[PRECISION_COUNT][REACH_COUNT]; /* those that are needed */
    IndexTable blocks; /* those whose first piece is of this level */
    /* The radius of the uniform shell that has the piece's self-term, in its own frame. */
    double shell;
} Level;

/* A basis as charges at the points of a skeleton, a column a function. */
typedef struct {
    const Cloud *points; /* in the frame of the kind's type; NULL if they are not needed */
    Matrix charges;
    Matrix transposed; /* OpenBLAS has no quick way to multiply by a small transpose */
} Moments;

typedef struct Kind {
    PieceType *type;
    Level *level;
    Index index;
    Index stage;           /* it needs only what has an earlier one */
    bool is_covered;       /* it lies wholly on another part, and its one function has no charge */
    struct Kind **members; /* of its patch, its children first; NULL for a leaf, or if covered */
    Index *patch_blocks;   /* by the pairs of its patch; NULL if it needs none */
    size_t width;          /* the number of its functions */
    double *weights;       /* their singular values */
    double *totals;        /* their charges */
    Matrix transposed;     /* of the basis */
    Matrix basis;          /* a row for each function of each child */
    Moments moments[PRECISION_COUNT][REACH_COUNT];
} Kind;

typedef struct {
    Kind *first, *second;
    const Pairing *split; /* NULL if it comes from the moments */
    Index *parts;         /* by the pairs of the split */
    Index placement;
    Index stage;
    Precision precision;
    bool is_top;
    unsigned char reaches[2];
    /* By columns, while they are needed. At the top, the imaginary parts may follow. */
    double *values;
} Block;

/* Zero all but the first five fields. It may then be freed. */
typedef struct {
    const Problem *problem;
    Scatterer *scatterer;
    TypeTable *types;
    Schedule schedule;
    Work *work;

    double static_offset; /* what the real part of the kernel has beyond the static one, at r = 0 */
    bool has_complex_top; /* whether the top's blocks get their imaginary parts */

    Level **levels; /* by falling size */
    size_t level_count, level_capacity;
    FarSkeleton **skeletons;
    size_t skeleton_count, skeleton_capacity;
    Kind **kinds;
    size_t kind_count, kind_capacity;
    IndexTable kind_table;
    Block *blocks;
    size_t block_count, block_capacity;
    Index stage_count;
    double pair_count;           /* entries of all patches and splits */
    double bytes;                /* of what has been computed and is kept */
    double top_block_bytes;      /* of their values, which go with the plan */
    double afforded_plan_bytes;  /* when the plan was last held against the limits */
    struct StaticStages *shared; /* owns what the first stages have computed; may be NULL */
    Pool pool, plan_pool;
} Hierarchy;

/* What its blocks leave off the diagonal. That keeps a covered kind's coefficient at 0. */
static inline double complex kind_mass(const Kind *kind) {
    return kind->is_covered ? 1 : kind->level->mass;
}

/* What has been computed of it. */
void kind_free(Kind *kind);
/* Gives it what has been computed of an equal kind, without copying any matrix. */
void kind_borrow(Kind *kind, const Kind *from);

/* The memory of the plan itself. */
double hierarchy_plan_bytes(const Hierarchy *hierarchy);
/* Gives up unless the limits allow this beside the plan and what is kept, and counts the
 * operations. */
Status hierarchy_afford(Context *context, const Hierarchy *hierarchy, double operations,
                        double bytes);
/* Gives up if the plan so far passes the limits. Cheap enough to call for each element. */
Status hierarchy_afford_plan(Context *context, Hierarchy *hierarchy);

/* Drops the blocks, and keeps the bases. */
void hierarchy_free_blocks(Hierarchy *hierarchy);
/* All but what is shared. */
void hierarchy_free(Hierarchy *hierarchy, Index shared_stages);

/* The pieces of a split block's columns. */
static inline Kind *const *block_columns(const Block *block) {
    return block->split->columns.items == block->second->type->children.items
               ? block->second->members
               : &block->second;
}

#endif
