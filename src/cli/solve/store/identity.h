/* What makes two runs the same run: the record of their inputs, and the folder named after it. */
#ifndef HBEM_CLI_SOLVE_STORE_IDENTITY_H
#define HBEM_CLI_SOLVE_STORE_IDENTITY_H

#include "cli/solve/problem/problem.h"
#include "cli/streams/json.h"

/* Of summary.json and of all that a run stores. Every earlier format must stay readable. */
enum { STORED_FORMAT = 1 };

typedef struct {
    json_t *inputs; /* lists appear as their length and digest */
    uint64_t digest;
    char label[128]; /* such as cantor-dust-k20: safe in a path */
} Identity;

/* Release `inputs` with json_decref, even after a failure. */
Status identity_create(Context *context, const Problem *problem, Identity *identity);

#define WAVENUMBERS_KEY "wavenumbers"

/* The names of the inputs that differ in a stored record, with commas between. */
typedef struct {
    char text[128];
} Differences;

Differences differing_inputs(const Identity *identity, json_t *stored);

/* The length of one of a stored record's lists. */
size_t recorded_count(const json_t *stored, const char *list);

/* The members that say which discretisation was asked for, with defaults filled in. */
json_t *describe_discretisation(const Discretisation *chosen);

#endif
