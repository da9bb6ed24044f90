#include "geometry/pairs/symmetry.h"

#include <math.h>
#include <stdint.h>

/* Larger groups, of polygons with over 64 sides, would cost more than they save. */
enum { MOST_SYMMETRIES = 128 };
#define NO_TURN SIZE_MAX

/* In resolutions of the shape: a candidate's error passes through a few products. */
static const double match_resolutions = 64;
/* An axis from a shorter vector would be too uncertain to match anything. */
static const double shortest_axis = 0.01;

typedef struct {
    double axes[MAX_AMBIENT][MAX_AMBIENT];
} Frame;

typedef struct {
    const Shape *shape;
    double tolerance;
    size_t centre_count;
    double (*centres)[MAX_AMBIENT]; /* of children, or of grandchildren: symmetries permute them */
    size_t anchors[MAX_AMBIENT];    /* n - 1 centres that span a hyperplane */
    Frame frame;                    /* from them */
    Symmetries *group;
} Search;

static double dot(const double *x, const double *y) {
    return x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
}

/* Sets an axis by Gram and Schmidt, and returns the length that was left of the vector. */
static double set_axis(Frame *frame, int axis, const double *vector) {
    double *own = frame->axes[axis];
    const double along = axis > 0 ? dot(frame->axes[0], vector) : 0;
    for (int a = 0; a < MAX_AMBIENT; a++) {
        own[a] = vector[a] - (axis > 0 ? along * frame->axes[0][a] : 0);
    }
    const double length = sqrt(dot(own, own));
    for (int a = 0; a < MAX_AMBIENT && length > 0; a++) {
        own[a] /= length;
    }
    return length;
}

static void set_normal(int n, double sign, Frame *frame) {
    static const double up[MAX_AMBIENT] = {0, 0, 1};
    static const double across[MAX_AMBIENT] = {0, 1, 0};
    const double *x = n == 1 ? across : frame->axes[0];
    const double *y = n == 3 ? frame->axes[1] : up;
    for (int a = 0; a < MAX_AMBIENT; a++) {
        frame->axes[n - 1][a] =
            sign * (x[(a + 1) % 3] * y[(a + 2) % 3] - x[(a + 2) % 3] * y[(a + 1) % 3]);
    }
}

static bool choose_anchors(Search *search) {
    for (int axis = 0; axis + 1 < search->shape->n; axis++) {
        double longest = 0;
        for (size_t i = 0; i < search->centre_count; i++) {
            const double length = set_axis(&search->frame, axis, search->centres[i]);
            if (length > longest) {
                longest = length;
                search->anchors[axis] = i;
            }
        }
        if (set_axis(&search->frame, axis, search->centres[search->anchors[axis]]) <
            shortest_axis) {
            return false;
        }
    }
    set_normal(search->shape->n, 1, &search->frame);
    return true;
}

static size_t find_turn(const Search *search, const double *matrix) {
    const int n = search->shape->n;
    for (size_t g = 0; g < search->group->count; g++) {
        bool same = true;
        for (int i = 0; i < n * n && same; i++) {
            same = fabs(search->group->turns[g].matrix[i] - matrix[i]) <= search->tolerance;
        }
        if (same) {
            return g;
        }
    }
    return NO_TURN;
}

static void add_candidate(const Search *search, const Frame *image) {
    const int n = search->shape->n;
    Similarity turn;
    similarity_identity(n, &turn);
    for (int i = 0; i < n * n; i++) {
        double entry = 0;
        for (int axis = 0; axis < n; axis++) {
            entry += image->axes[axis][i / n] * search->frame.axes[axis][i % n];
        }
        turn.matrix[i] = fabs(entry - round(entry)) <= search->tolerance ? round(entry) : entry;
    }
    if (search->group->count < MOST_SYMMETRIES && find_turn(search, turn.matrix) == NO_TURN) {
        search->group->turns[search->group->count++] = turn;
    }
}

/* Every way to take the anchors to centres that lie alike. */
static void list_candidates(const Search *search, int axis, const double *previous, Frame *image) {
    const int n = search->shape->n;
    if (axis == n - 1) {
        for (int sign = 1; sign >= -1; sign -= 2) {
            set_normal(n, sign, image);
            add_candidate(search, image);
        }
        return;
    }
    const double *anchor = search->centres[search->anchors[axis]];
    const double *first = search->centres[search->anchors[0]];
    for (size_t i = 0; i < search->centre_count; i++) {
        const double *centre = search->centres[i];
        if (fabs(dot(centre, centre) - dot(anchor, anchor)) <= search->tolerance &&
            (!previous || fabs(dot(centre, previous) - dot(anchor, first)) <= search->tolerance)) {
            set_axis(image, axis, centre);
            list_candidates(search, axis + 1, centre, image);
        }
    }
}

static bool find_image(const Search *search, const Similarity *turn, size_t child,
                       ChildImage *image) {
    const Shape *shape = search->shape;
    Similarity turned;
    similarity_compose(turn, &shape->maps[child], &turned);
    for (size_t m = 0; m < shape->child_count; m++) {
        const Similarity *map = &shape->maps[m];
        if (fabs(map->ratio - turned.ratio) <= search->tolerance * map->ratio &&
            vector_distance(shape->n, map->shift, turned.shift) <= search->tolerance) {
            Similarity residual;
            similarity_relative(map, &turned, &residual);
            *image = (ChildImage){m, find_turn(search, residual.matrix)};
            if (image->turn != NO_TURN) {
                return true;
            }
        }
    }
    return false;
}

/* Dropping a candidate may leave another without its h, so this goes on until none drops. */
static void keep_permuting(const Search *search) {
    Symmetries *group = search->group;
    const size_t children = search->shape->child_count;
    for (size_t g = 1; g < group->count; g++) {
        bool permutes = true;
        for (size_t j = 0; j < children && permutes; j++) {
            permutes = find_image(search, &group->turns[g], j, &group->images[g * children + j]);
        }
        if (!permutes) {
            group->turns[g] = group->turns[--group->count];
            g = 0;
        }
    }
}

/* The farthest apart that two maps take a point within this radius. */
static double map_distance(const Similarity *a, const Similarity *b, double radius) {
    const double linear =
        fabs(a->ratio - b->ratio) + b->ratio * vector_distance(a->n * a->n, a->matrix, b->matrix);
    return vector_distance(a->n, a->shift, b->shift) + radius * linear;
}

static double largest_mismatch(const Shape *shape, const Symmetries *group) {
    double largest = 0;
    for (size_t g = 1; g < group->count; g++) {
        for (size_t j = 0; j < shape->child_count; j++) {
            const ChildImage *image = &group->images[g * shape->child_count + j];
            Similarity turned;
            Similarity other;
            similarity_compose(&group->turns[g], &shape->maps[j], &turned);
            similarity_compose(&shape->maps[image->child], &group->turns[image->turn], &other);
            largest = fmax(largest, map_distance(&turned, &other, shape->radius));
        }
    }
    return largest;
}

static bool tabulate_products(const Search *search) {
    const Symmetries *group = search->group;
    for (size_t i = 0; i < group->count * group->count; i++) {
        Similarity product;
        similarity_compose(&group->turns[i / group->count], &group->turns[i % group->count],
                           &product);
        group->products[i] = find_turn(search, product.matrix);
        if (group->products[i] == NO_TURN) {
            return false;
        }
    }
    return true;
}

static Status list_centres(Context *context, Pool *pool, bool of_grandchildren, Search *search) {
    const Shape *shape = search->shape;
    const size_t count = shape->child_count;
    const double origin[MAX_DIMENSION] = {0};
    search->centre_count = of_grandchildren ? count * count : count;
    search->centres = pool_allocate(context, pool, search->centre_count, sizeof *search->centres);
    if (!search->centres) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < search->centre_count; i++) {
        similarity_apply(&shape->maps[i % count],
                         of_grandchildren ? shape->maps[i / count].shift : origin,
                         search->centres[i]);
    }
    return HBEM_OK;
}

Status symmetries_find(Context *context, Pool *pool, const Shape *shape, Symmetries *group) {
    *group = (Symmetries){.count = 1};
    group->turns = pool_allocate(context, pool, MOST_SYMMETRIES, sizeof *group->turns);
    group->images =
        pool_allocate(context, pool, MOST_SYMMETRIES * shape->child_count, sizeof *group->images);
    if (!group->turns || !group->images) {
        return HBEM_OUT_OF_MEMORY;
    }
    similarity_identity(shape->n, &group->turns[0]);
    for (size_t j = 0; j < shape->child_count; j++) {
        group->images[j].child = j;
    }
    Search search = {
        .shape = shape, .tolerance = match_resolutions * shape->resolution, .group = group};
    for (int depth = 1; depth <= 2 && !shape->is_union; depth++) {
        TRY(list_centres(context, pool, depth == 2, &search));
        if (choose_anchors(&search)) {
            Frame image = {{{0}}};
            list_candidates(&search, 0, NULL, &image);
            keep_permuting(&search);
            break;
        }
    }
    group->products = pool_allocate(context, pool, group->count * group->count, sizeof(size_t));
    if (!group->products) {
        return HBEM_OUT_OF_MEMORY;
    }
    if (!tabulate_products(&search)) { /* the list was cut short, or rounding blurs the maps */
        group->count = 1;
        group->products[0] = 0;
    }
    group->mismatch = largest_mismatch(shape, group);
    return HBEM_OK;
}
