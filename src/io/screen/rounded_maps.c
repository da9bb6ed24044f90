/* Each map becomes the nearest similarity. That alone leaves pieces that should touch a little
 * apart or across each other, and equal ratios unequal. So where every matrix is, within its
 * digits, a familiar one, those are taken, and then the shifts in the same way. Last, the maps
 * move so that corners which meet within their digits meet exactly. */
#include "io/screen/rounded_maps.h"

#include "core/terms.h"
#include "io/screen/contact_fit.h"
#include "io/screen/contacts.h"
#include "io/screen/familiar.h"
#include "io/screen/near_similarity.h"
#include "io/screen/orthogonal.h"
#include "io/text/text.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ENTRIES = MAX_AMBIENT * MAX_AMBIENT };

/* A change this small is the arithmetic's own rounding. */
static const double negligible = 1e-13;
/* Just under a unit in the last place, since people cut digits off as often as they round. */
static const double slack_in_units = 0.99;
/* An entry that is wrong by e leaves a matrix at least e / 3 from the nearest similarity. */
static const double error_per_distance = 3;
/* Two decimals, each off by 0.005, move a ratio in the plane by about this much. */
static const double largest_ratio_error = 0.007;

typedef struct {
    Context *context;
    const TypedSystem *typed;
    int linear_decimals, shift_decimals; /* the most that any such number has */
    double distortion; /* the error in entries that are further off than rounding explains */
    MapSystem *system;
    Similarity *trial;
} Fit;

static int most_decimals(int count, const Decimal *numbers, int most) {
    for (int i = 0; i < count; i++) {
        most =
            numbers[i].value != 0 && -numbers[i].last_place > most ? -numbers[i].last_place : most;
    }
    return most;
}

/* Beside 0.289, the number 0.5 stands for 0.500. */
static Rounded rounded(const Decimal *number, int decimals) {
    const int own = -number->last_place;
    const int places = own >= FEWEST_ROUNDED_DECIMALS ? own : decimals;
    return (Rounded){number->value,
                     places >= FEWEST_ROUNDED_DECIMALS ? slack_in_units * pow(10, -places) : 0};
}

static void rounded_entries(const Fit *fit, size_t m, Rounded *entries) {
    for (int i = 0; i < fit->typed->n * fit->typed->n; i++) {
        entries[i] = rounded(&fit->typed->maps[m].linear[i], fit->linear_decimals);
        entries[i].slack = fmax(entries[i].slack, fit->distortion);
    }
}

static Status refuse_affine(const Fit *fit, size_t m, const double *linear) {
    const TypedSystem *typed = fit->typed;
    set_message(fit->context, "row %zu of '%.60s'", m + 1, typed->name);
    if (typed->n == 2) {
        const double turning = hypot(linear[0] + linear[3], linear[2] - linear[1]) / 2;
        const double reflecting = hypot(linear[0] - linear[3], linear[2] + linear[1]) / 2;
        set_message(fit->context, "%s stretches unequally (%.6g and %.6g)", fit->context->message,
                    turning + reflecting, fabs(turning - reflecting));
    } else {
        set_message(fit->context, "%s stretches unequally", fit->context->message);
    }
    return FAIL_AT(fit->context, typed->file, typed->maps[m].line,
                   "%s, so it is no similarity; only self-similar sets can be screens",
                   fit->context->message);
}

/* Returns the distance from the typed entries, which it puts in `linear`. */
static double take_nearest(int n, const TypedMap *typed, double *linear, Similarity *map) {
    *map = (Similarity){.n = n};
    for (int i = 0; i < n * n; i++) {
        linear[i] = typed->linear[i].value;
        map->shift[i % n] = typed->shift[i % n].value;
    }
    return nearest_similarity(linear, map);
}

bool is_contracting_similarity(int n, const TypedMap *map) {
    double linear[MOST_ENTRIES] = {0};
    Similarity nearest;
    const double distance = take_nearest(n, map, linear, &nearest);
    return distance <= similarity_allowance(n, linear, nearest.ratio) && nearest.ratio < 1;
}

/* Gives the error that rounding may have left in the ratio. */
static Status fit_nearest(Fit *fit, size_t m, double *ratio_error) {
    const TypedSystem *typed = fit->typed;
    const int n = typed->n;
    Similarity *map = &fit->system->maps[m];
    double linear[MOST_ENTRIES] = {0};
    const double distance = take_nearest(n, &typed->maps[m], linear, map);
    if (vector_norm(n * n, linear) > 0 && distance > similarity_allowance(n, linear, map->ratio)) {
        return refuse_affine(fit, m, linear);
    }
    if (!(map->ratio > 0 && map->ratio < 1)) {
        return FAIL_AT(fit->context, typed->file, typed->maps[m].line,
                       "row %zu of '%.60s' has the ratio %g, but a ratio lies between 0 and 1",
                       m + 1, typed->name, map->ratio);
    }
    if (distance > rounding_allowance(n, linear, map->ratio)) {
        fit->distortion = fmax(fit->distortion, error_per_distance * distance);
    }
    *ratio_error = fmin(rounding_unit(n * n, linear) * sqrt(n), largest_ratio_error);
    return HBEM_OK;
}

static void adopt_trial(const Fit *fit) {
    memcpy(fit->system->maps, fit->trial, fit->system->map_count * sizeof *fit->trial);
}

static bool take_familiar_turns(const Fit *fit) {
    for (size_t m = 0; m < fit->system->map_count; m++) {
        Rounded entries[MOST_ENTRIES];
        rounded_entries(fit, m, entries);
        fit->trial[m] = fit->system->maps[m];
        if (!find_familiar_turn(entries, &fit->trial[m])) {
            return false;
        }
    }
    adopt_trial(fit);
    return true;
}

static void take_familiar_shifts(const Fit *fit) {
    for (size_t m = 0; m < fit->system->map_count; m++) {
        for (int i = 0; i < fit->typed->n; i++) {
            const Decimal *typed = &fit->typed->maps[m].shift[i];
            const Rounded length = rounded(typed, fit->shift_decimals);
            const bool is_short = needed_decimals(typed->value) < FEWEST_ROUNDED_DECIMALS;
            if (!find_familiar_length(length, &fit->trial[m].shift[i]) && !is_short) {
                return;
            }
        }
    }
    adopt_trial(fit);
}

/* A unit in the last place of the roughest shift. Whole numbers are exact. */
static double shift_slack(const Fit *fit) {
    double slack = fit->shift_decimals > 0 ? pow(10, -fit->shift_decimals) : 0;
    for (size_t m = 0; m < fit->system->map_count; m++) {
        for (int i = 0; i < fit->typed->n; i++) {
            const Decimal *typed = &fit->typed->maps[m].shift[i];
            slack = fmax(slack, typed->value != 0 ? rounded(typed, fit->shift_decimals).slack : 0);
        }
    }
    return slack;
}

static bool keeps_axes(const Similarity *map) {
    int nonzero = 0;
    for (int i = 0; i < map->n * map->n; i++) {
        nonzero += map->matrix[i] != 0;
    }
    return nonzero == map->n;
}

/* A map that keeps the axes has its ratio as typed. A turned one takes that of such a map, or else
 * of an earlier one, if its digits allow. */
static void equalise_ratios(const Fit *fit) {
    const size_t count = fit->system->map_count;
    Similarity *maps = fit->system->maps;
    for (size_t m = 0; m < count; m++) {
        Rounded entries[MOST_ENTRIES];
        rounded_entries(fit, m, entries);
        const size_t tries = keeps_axes(&maps[m]) ? 0 : count + m;
        for (size_t i = 0; i < tries; i++) {
            const Similarity *other = &maps[i % count];
            if (explains_entries(other->n, entries, other->ratio, maps[m].matrix) &&
                (i >= count || keeps_axes(other))) {
                maps[m].ratio = other->ratio;
                break;
            }
        }
    }
}

static Leeway leeway_of(const Fit *fit, size_t m) {
    const int n = fit->typed->n;
    Leeway leeway = {0};
    rounded_entries(fit, m, leeway.entries);
    for (int i = 0; i < n; i++) {
        leeway.shift[i] = rounded(&fit->typed->maps[m].shift[i], fit->shift_decimals);
    }
    return leeway;
}

static Status close_contacts(const Fit *fit, bool *has_closed) {
    if (fit->typed->is_former || fit->typed->count > MOST_CONTACT_MAPS) {
        return HBEM_OK;
    }
    Leeway leeways[MOST_CONTACT_MAPS];
    for (size_t m = 0; m < fit->typed->count; m++) {
        leeways[m] = leeway_of(fit, m);
    }
    return fit_contacts(fit->context, leeways, fit->system, has_closed);
}

static double largest_change(const Fit *fit) {
    const int n = fit->typed->n;
    double change = 0;
    for (size_t m = 0; m < fit->system->map_count; m++) {
        const Similarity *map = &fit->system->maps[m];
        const TypedMap *typed = &fit->typed->maps[m];
        for (int i = 0; i < n * n; i++) {
            change = fmax(change, fabs(typed->linear[i].value - map->ratio * map->matrix[i]));
            change = fmax(change, fabs(typed->shift[i % n].value - map->shift[i % n]));
        }
    }
    return change;
}

static void note_changes(const Fit *fit, const char *how, double ratio_error) {
    const TypedSystem *typed = fit->typed;
    const double change = largest_change(fit);
    if (change > negligible) {
        add_note(fit->context,
                 "%s: the rounded numbers of '%.60s' were read as the nearest similarities%s; none "
                 "moved by more than %.1g, and %s prints them as read",
                 typed->file, typed->name, how, change, term(fit->context, TERM_CONVERSION));
    }
    double volume = 0;
    double least_volume = 0;
    for (size_t m = 0; m < typed->count; m++) {
        volume += pow(fit->system->maps[m].ratio, typed->n);
        least_volume += pow(fmax(fit->system->maps[m].ratio - ratio_error, 0), typed->n);
    }
    if (volume > 1 + negligible && least_volume <= 1) {
        fit->system->rounding = ratio_error;
        add_note(fit->context,
                 "%s: rounding puts the dimension of '%.60s' above %d, so its ratios were reduced "
                 "by %.1g of their size",
                 typed->file, typed->name, typed->n, 1 - pow(volume, -1.0 / typed->n));
    }
}

static Status fit_maps(Fit *fit) {
    const TypedSystem *typed = fit->typed;
    double largest_error = 0;
    for (size_t m = 0; m < typed->count; m++) {
        const TypedMap *map = &typed->maps[m];
        fit->linear_decimals =
            most_decimals(typed->n * typed->n, map->linear, fit->linear_decimals);
        fit->shift_decimals = most_decimals(typed->n, map->shift, fit->shift_decimals);
        double ratio_error = 0;
        TRY(fit_nearest(fit, m, &ratio_error));
        largest_error = fmax(largest_error, ratio_error);
    }
    if (take_familiar_turns(fit)) {
        take_familiar_shifts(fit);
        TRY(restore_contacts(fit->context, shift_slack(fit), fit->system));
        note_changes(fit, " with exact values, such as 1/3 for 0.333", 0);
        return HBEM_OK;
    }
    equalise_ratios(fit);
    bool has_closed = false;
    TRY(close_contacts(fit, &has_closed));
    note_changes(fit, has_closed ? " that close the contacts between pieces" : "", largest_error);
    return HBEM_OK;
}

static Decimal *typed_number(const TypedSystem *typed, size_t index) {
    const size_t entries = (size_t)typed->n * (size_t)typed->n;
    const size_t column = index % (entries + (size_t)typed->n);
    TypedMap *map = &typed->maps[index / (entries + (size_t)typed->n)];
    return column < entries ? &map->linear[column] : &map->shift[column - entries];
}

/* Zeros that every number ends with are no digits. Zero itself and exact values have no say. */
static void strip_padding(const TypedSystem *typed) {
    const size_t count = typed->count * (size_t)typed->n * (size_t)(typed->n + 1);
    int padding = INT_MAX;
    for (size_t i = 0; i < count; i++) {
        const Decimal *number = typed_number(typed, i);
        const int needed = needed_decimals(number->value);
        const int zeros = needed < DBL_DIG ? -number->last_place - needed : 0;
        padding = number->digits > 0 && zeros < padding ? zeros : padding;
    }
    for (size_t i = 0; i < count && padding > 0 && padding < INT_MAX; i++) {
        Decimal *number = typed_number(typed, i);
        number->last_place += number->digits > 0 || number->value == 0 ? padding : 0;
    }
}

Status read_rounded_maps(Context *context, Pool *pool, const TypedSystem *typed,
                         MapSystem *system) {
    Fit fit = {.context = context, .typed = typed, .system = system};
    if (!typed->is_former) {
        strip_padding(typed);
    }
    system->map_count = typed->count;
    system->maps = pool_allocate(context, pool, typed->count, sizeof *system->maps);
    fit.trial = allocate(context, typed->count, sizeof *fit.trial);
    const Status status = system->maps && fit.trial ? fit_maps(&fit) : HBEM_OUT_OF_MEMORY;
    free(fit.trial);
    return status;
}
