#include "solver/equilibrium.h"

#include <math.h>
#include <stdlib.h>

#include "core/budget.h"
#include "core/factor.h"
#include "solver/shells.h"

/* These give the shares to a few per cent, in about a millisecond. */
enum { MOST_ELEMENTS = 125, SHELL_STEPS = 4 };
/* The shell of a segment in the plane, in diameters. */
static const double first_shell = 0.25;
/* So close to a solid, single shells have charges of either sign, and only their sums count. */
static const double crowded_codimension = 0.5;
/* Tau is a whole number of such parts of its largest value, so that rounding leaves no trace. */
enum { EXPONENT_PARTS = 32 };

typedef struct {
    Similarity map;
    double centre[MAX_AMBIENT];
    size_t depth, word[2]; /* its first two maps, as far as it has them */
} Element;

typedef struct {
    const Shape *shape;
    int ambient;
    size_t count;
    Element *elements;
    Matrix charges; /* of sum 1 */
    double shell;   /* the radius of the shell with the whole's energy */
} Conductor;

static void split(Conductor *conductor, size_t index) {
    const Shape *shape = conductor->shape;
    const Element parent = conductor->elements[index];
    const double charge = conductor->charges.data[index];
    for (size_t m = 0; m < shape->child_count; m++) {
        const size_t own = m == 0 ? index : conductor->count++;
        Element *element = &conductor->elements[own];
        *element = parent;
        if (element->depth++ < 2) {
            element->word[parent.depth] = m;
        }
        similarity_compose(&parent.map, &shape->maps[m], &element->map);
        similarity_apply(&element->map, shape->barycentre, element->centre);
        conductor->charges.data[own] = charge * shape->weights[m];
    }
}

/* All of them or none, which keeps the attractor's symmetries. */
static bool split_largest(Conductor *conductor) {
    const size_t count = conductor->count;
    const Element *elements = conductor->elements;
    const double tie = 1e-6;
    double size = 0;
    for (size_t e = 0; e < count; e++) {
        size = fmax(size, (1 - tie) * elements[e].map.ratio);
    }
    size_t next_count = count;
    for (size_t e = 0; e < count; e++) {
        next_count += elements[e].map.ratio > size ? conductor->shape->child_count - 1 : 0;
    }
    if (count > 1 && next_count > MOST_ELEMENTS) {
        return false;
    }
    for (size_t e = 0; e < count; e++) {
        if (elements[e].map.ratio > size) {
            split(conductor, e);
        }
    }
    return true;
}

static double potential(int ambient, double distance) {
    return ambient == 2 ? -log(distance) : 1 / distance;
}

static double mutual_energy(const Conductor *conductor, size_t i, size_t j) {
    const Element *a = &conductor->elements[i];
    const Element *b = &conductor->elements[j];
    const double radius = conductor->shell * a->map.ratio;
    return potential(
        conductor->ambient,
        i == j ? radius
               : shells_distance(conductor->ambient, radius, conductor->shell * b->map.ratio,
                                 vector_distance(conductor->shape->n, a->centre, b->centre)));
}

/* The whole's energy E is a share c of itself, within the elements, and a rest: E = rest / (1 - c).
 */
static void update_shell(Conductor *conductor) {
    const int ambient = conductor->ambient;
    const double *charges = conductor->charges.data;
    double own_share = 0;
    double rest = 0;
    for (size_t i = 0; i < conductor->count; i++) {
        const double size = conductor->elements[i].map.ratio;
        own_share += charges[i] * charges[i] / charge_scale(ambient, size);
        rest += ambient == 2 ? charges[i] * charges[i] * potential(ambient, size) : 0;
        for (size_t j = 0; j < i; j++) {
            rest += 2 * charges[i] * charges[j] * mutual_energy(conductor, i, j);
        }
    }
    if (own_share < 1 && rest > 0) {
        const double energy = rest / (1 - own_share);
        conductor->shell = ambient == 2 ? exp(-energy) : 1 / energy;
    }
}

static Status level_potential(Context *context, Conductor *conductor) {
    const size_t count = conductor->count;
    const Matrix charges = matrix_block(&conductor->charges, 0, 0, count, 1);
    Matrix energies;
    TRY(matrix_create(context, REAL, count, count, &energies));
    for (size_t j = 0; j < count; j++) {
        charges.data[j] = 1;
        for (size_t i = j; i < count; i++) {
            *real_entry(&energies, i, j) = *real_entry(&energies, j, i) =
                mutual_energy(conductor, i, j);
        }
    }
    Factor factor = {0};
    Status status = factor_create(context, &energies, GENERAL, &factor);
    if (status == HBEM_OK) {
        status = factor_solve(context, &factor, &charges);
    }
    factor_free(&factor);
    double total = 0;
    for (size_t e = 0; e < count; e++) {
        total += charges.data[e];
    }
    matrix_scale(&charges, 1 / total);
    return status;
}

static double scaled_energy(const Conductor *conductor, const double *shares, double exponent) {
    double sum = 0;
    for (size_t m = 0; m < conductor->shape->child_count; m++) {
        sum += shares[m] * shares[m] *
               pow(conductor->shape->maps[m].ratio, 2 - conductor->ambient - exponent);
    }
    return sum;
}

/* The scaled energy of the children's children, over their own; 0 if the mesh does not show it. */
static double second_step(const Conductor *conductor, const double *shares, double exponent) {
    const Shape *shape = conductor->shape;
    if (shape->child_count > MOST_ELEMENTS) {
        return 0;
    }
    const size_t least_depth = shape->dimension < conductor->ambient - crowded_codimension ? 2 : 3;
    double fine = 0;
    double coarse = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        double within[MOST_ELEMENTS] = {0};
        bool is_split = true;
        for (size_t e = 0; e < conductor->count; e++) {
            const Element *element = &conductor->elements[e];
            if (element->word[0] == m) {
                within[element->word[1]] += conductor->charges.data[e];
                is_split &= element->depth >= least_depth;
            }
        }
        if (is_split) {
            const double scale = pow(shape->maps[m].ratio, 2 - conductor->ambient - exponent);
            fine += scale * scaled_energy(conductor, within, exponent);
            coarse += scale * shares[m] * shares[m];
        }
    }
    return coarse > 0 ? fine / coarse : 0;
}

/* The largest exponent at which a step does not raise the scaled energy. */
static double balance(const Conductor *conductor, const double *shares,
                      double (*step)(const Conductor *, const double *, double)) {
    const double part = (conductor->shape->dimension + 2 - conductor->ambient) / EXPONENT_PARTS;
    int parts = EXPONENT_PARTS;
    while (parts > 1 && step(conductor, shares, (parts - 0.5) * part) > 1) {
        parts--;
    }
    return parts * part;
}

static double sharpest_power(const Conductor *conductor, const double *shares) {
    double power = 1;
    for (size_t m = 0; m < conductor->shape->child_count; m++) {
        const double ratio = conductor->shape->maps[m].ratio;
        const double potential = fabs(shares[m]) / charge_scale(conductor->ambient, ratio);
        power = fmin(power, log(fmin(potential, 1)) / log(ratio));
    }
    return power;
}

static Status find_exponent(Context *context, Conductor *conductor, ChargeExponent *exponent) {
    const Shape *shape = conductor->shape;
    conductor->count = 1;
    conductor->charges.data[0] = 1;
    similarity_identity(shape->n, &conductor->elements->map);
    while (split_largest(conductor)) {
    }
    for (int step = 0; step < SHELL_STEPS; step++) {
        update_shell(conductor);
        TRY(level_potential(context, conductor));
    }
    double *shares = real_entry(&conductor->charges, 0, 1);
    for (size_t e = 0; e < conductor->count; e++) {
        shares[conductor->elements[e].word[0]] += conductor->charges.data[e];
    }
    exponent->first = balance(conductor, shares, scaled_energy);
    exponent->least = fmin(exponent->first, balance(conductor, shares, second_step));
    exponent->sharpest = sharpest_power(conductor, shares);
    return HBEM_OK;
}

Status charge_exponent(Context *context, const Shape *attractor, int ambient,
                       ChargeExponent *exponent) {
    const size_t most =
        attractor->child_count > MOST_ELEMENTS ? attractor->child_count : MOST_ELEMENTS;
    if (!memory_is_negligible(context, matrix_bytes(REAL, most, most))) {
        TRY(memory_require(context, matrix_bytes(REAL, most, most), "the coarsest mesh",
                           "use fewer maps"));
    }
    Conductor conductor = {.shape = attractor,
                           .ambient = ambient,
                           .elements = allocate(context, most, sizeof(Element)),
                           .shell = first_shell};
    Status status = conductor.elements ? matrix_create(context, REAL, most, 2, &conductor.charges)
                                       : HBEM_OUT_OF_MEMORY;
    if (status == HBEM_OK) {
        status = find_exponent(context, &conductor, exponent);
    }
    matrix_free(&conductor.charges);
    free(conductor.elements);
    return status;
}

typedef struct {
    SharedWork shared;
    ChargeExponent by_part[];
} Exponents;

static void destroy_exponents(SharedWork *work) {
    free(work);
}

static Status find_exponents(Context *context, const Scatterer *scatterer, SharedWork *work) {
    const Shape *whole = scatterer->shape;
    ChargeExponent *by_part = ((Exponents *)work)->by_part;
    for (size_t p = 0; p < part_count(whole); p++) {
        const size_t same = first_equal_part(whole, p);
        by_part[p] = by_part[same];
        if (same == p) {
            TRY(charge_exponent(context, whole->children[p], scatterer->ambient, &by_part[p]));
        }
    }
    return HBEM_OK;
}

Status equilibrium_attach(Context *context, Scatterer *scatterer, Problem *problem) {
    const WorkRecipe recipe = {sizeof(Exponents) +
                                   part_count(scatterer->shape) * sizeof(ChargeExponent),
                               find_exponents, destroy_exponents};
    const SharedWork *work = NULL;
    TRY(scatterer_share(context, scatterer, &recipe, &work));
    problem->charge_exponents = ((const Exponents *)work)->by_part;
    return HBEM_OK;
}
