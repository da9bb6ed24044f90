#include "io/screen/parameters.h"

#include "core/terms.h"
#include "io/expression/formula.h"
#include "io/text/number.h"
#include "io/text/suggest.h"

#include <stdlib.h>
#include <string.h>

typedef enum { WAITING, IN_PROGRESS, EVALUATED } Progress;

typedef struct {
    const Node *node;
    const char *setting; /* replaces the node's text, unless NULL */
    Progress progress;
} Parameter;

typedef struct {
    Reader *reader;
    const char *origin; /* of the settings */
    size_t count;
    const char **names;
    Parameter *parameters;
} Scope;

static Status settings_allocate(Context *context, Pool *pool, size_t count, Settings *settings) {
    settings->count = count;
    settings->names = pool_allocate(context, pool, count, sizeof *settings->names);
    settings->values = pool_allocate(context, pool, count, sizeof *settings->values);
    return settings->names && settings->values ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

Status settings_from_strings(Context *context, Pool *pool, const char *const *strings,
                             Settings *settings) {
    size_t count = 0;
    while (strings && strings[count]) {
        count++;
    }
    settings->origin = term(context, TERM_SETTING);
    TRY(settings_allocate(context, pool, count, settings));
    for (size_t i = 0; i < count; i++) {
        char *name = pool_copy(context, pool, strings[i], strlen(strings[i]));
        if (!name) {
            return HBEM_OUT_OF_MEMORY;
        }
        char *equals = strchr(name, '=');
        if (!equals) {
            return FAIL(context, HBEM_INVALID_INPUT, "%s %.60s: write NAME=VALUE, as in %s rho=0.3",
                        settings->origin, name, settings->origin);
        }
        *equals = '\0';
        settings->names[i] = trim(name);
        settings->values[i] = trim(equals + 1);
    }
    return HBEM_OK;
}

Status settings_from_node(Reader *reader, const Node *set, Settings *settings) {
    Nodes entries = {0};
    if (set) {
        TRY(read_entries(reader, set, "'set'", true, &entries));
    }
    settings->origin = "set";
    TRY(settings_allocate(reader->context, reader->pool, entries.count / 2, settings));
    for (size_t i = 0; i < entries.count / 2; i++) {
        double value = 0;
        settings->names[i] = entries.nodes[2 * i]->text;
        TRY(read_number(reader, entries.nodes[2 * i + 1], settings->names[i], &value));
        char text[NUMBER_CAPACITY];
        const size_t length = number_format(value, text);
        settings->values[i] = pool_copy(reader->context, reader->pool, text, length);
        if (!settings->values[i]) {
            return HBEM_OUT_OF_MEMORY;
        }
    }
    return HBEM_OK;
}

Status check_settings(Context *context, const Settings *settings, const char *file, size_t count,
                      const char *const *parameters) {
    for (size_t i = 0; i < settings->count; i++) {
        if (find_name(settings->names[i], count, parameters) == count) {
            set_message(context, "%s: %s has no parameter '%.60s'", settings->origin, file,
                        settings->names[i]);
            add_suggestion(context, settings->names[i], "parameters", count, parameters);
            return HBEM_INVALID_INPUT;
        }
    }
    return HBEM_OK;
}

static Status apply_settings(Scope *scope, const Settings *settings) {
    Context *context = scope->reader->context;
    TRY(check_settings(context, settings, scope->reader->file, scope->count, scope->names));
    for (size_t i = 0; i < settings->count; i++) {
        const size_t p = find_name(settings->names[i], scope->count, scope->names);
        if (scope->parameters[p].setting) {
            return FAIL(context, HBEM_INVALID_INPUT, "%s: '%.60s' is set twice; keep one",
                        settings->origin, scope->names[p]);
        }
        scope->parameters[p].setting = settings->values[i];
    }
    return HBEM_OK;
}

/* Marks the parameters that a text mentions. Its faults show when it is evaluated. */
static Status find_uses(const Scope *scope, const char *text, bool **is_used) {
    Reader *reader = scope->reader;
    *is_used = allocate(reader->context, scope->count, sizeof **is_used);
    if (!*is_used) {
        return HBEM_OUT_OF_MEMORY;
    }
    Buffer translation = {.context = reader->context};
    const Variables variables = {scope->count, scope->names, *is_used};
    const Status status = translate_formula(text, &variables, &translation);
    free(translation.text);
    return status == HBEM_OUT_OF_MEMORY ? status : HBEM_OK;
}

static Status evaluate_alone(Scope *scope, size_t p) {
    Reader *reader = scope->reader;
    const Parameter *parameter = &scope->parameters[p];
    double value = 0;
    if (parameter->setting) {
        const Status status =
            expression_value(reader->context, reader->calculator, parameter->setting, &value);
        if (status != HBEM_OK) {
            return FAIL(reader->context, status, "%s %s: %s", scope->origin, scope->names[p],
                        reader->context->message);
        }
    } else {
        TRY(read_number(reader, parameter->node, scope->names[p], &value));
    }
    expression_set_variable(reader->calculator, p, value);
    return HBEM_OK;
}

static Status evaluate(Scope *scope, size_t p) {
    Parameter *parameter = &scope->parameters[p];
    if (parameter->progress == EVALUATED) {
        return HBEM_OK;
    }
    if (parameter->progress == IN_PROGRESS) {
        return REFUSE_NODE(scope->reader, parameter->node,
                           "the parameter '%.60s'%s depends on itself; give it a number",
                           scope->names[p], parameter->setting ? ", as it is set," : "");
    }
    parameter->progress = IN_PROGRESS;
    bool *is_used = NULL;
    Status status =
        find_uses(scope, parameter->setting ? parameter->setting : parameter->node->text, &is_used);
    for (size_t other = 0; other < scope->count && status == HBEM_OK; other++) {
        status = is_used[other] ? evaluate(scope, other) : HBEM_OK;
    }
    free(is_used);
    TRY(status);
    parameter->progress = EVALUATED;
    return evaluate_alone(scope, p);
}

Status read_parameters(Reader *reader, const Node *node, const Settings *settings) {
    Context *context = reader->context;
    Nodes entries = {0};
    if (node) {
        TRY(read_entries(reader, node, "'parameters'", true, &entries));
    }
    Scope scope = {.reader = reader, .origin = settings->origin, .count = entries.count / 2};
    scope.names = pool_allocate(context, reader->pool, scope.count, sizeof *scope.names);
    scope.parameters = pool_allocate(context, reader->pool, scope.count, sizeof *scope.parameters);
    if (!scope.names || !scope.parameters) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t p = 0; p < scope.count; p++) {
        scope.names[p] = entries.nodes[2 * p]->text;
        scope.parameters[p].node = entries.nodes[2 * p + 1];
        if (!is_identifier(scope.names[p])) {
            return REFUSE_NODE(reader, entries.nodes[2 * p],
                               "'%.60s' cannot name a parameter; write 'name: value', with a name "
                               "of letters, digits and _",
                               scope.names[p]);
        }
    }
    TRY(apply_settings(&scope, settings));
    TRY(expression_create_blank(context, scope.count, scope.names, &reader->calculator));
    for (size_t p = 0; p < scope.count; p++) {
        TRY(evaluate(&scope, p));
    }
    return HBEM_OK;
}
