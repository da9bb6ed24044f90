/* Builds the tree from libyaml's events, so that limits apply before anything large exists. */
#include "io/screen/document.h"

#include "io/screen/yaml_habits.h"
#include "io/text/text.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

typedef struct {
    const char *name;
    const Node *node; /* NULL until its end */
} Anchor;

typedef struct {
    Node *node;
    Anchor *anchor;
    size_t first_child;
    Tally before;
} OpenNode;

typedef struct {
    Context *context;
    Pool *pool;
    Tally *tally;
    void *anchors; /* a search tree */
    OpenNode open[MAX_NESTING + 1];
    int depth;
    const Node **finished; /* the children so far of all open nodes */
    size_t finished_count, capacity;
} Builder;

Status tally_add(Context *context, Tally *tally, Tally more) {
    tally->nodes += more.nodes;
    tally->bytes += more.bytes;
    if (tally->nodes > MAX_NODES) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "with aliases and parts expanded, the screen passes the limit of a million "
                    "nodes");
    }
    if (tally->bytes >> 20 >= MAX_EXPANDED_MEGABYTES) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "with aliases and parts expanded, the screen passes the limit of %d MB",
                    MAX_EXPANDED_MEGABYTES);
    }
    return HBEM_OK;
}

static int compare_anchors(const void *a, const void *b) {
    return strcmp(((const Anchor *)a)->name, ((const Anchor *)b)->name);
}

static void leave_to_pool(void *anchor) {
    (void)anchor;
}

static Status refuse_for_memory(Context *context) {
    return FAIL(context, HBEM_OUT_OF_MEMORY, "out of memory while reading YAML");
}

static Status declare_anchor(Builder *builder, const char *name, Anchor **anchor) {
    Anchor *made = pool_allocate(builder->context, builder->pool, 1, sizeof *made);
    const char *copy = pool_copy(builder->context, builder->pool, name, strlen(name));
    if (!made || !copy) {
        return HBEM_OUT_OF_MEMORY;
    }
    made->name = copy;
    Anchor **found = tsearch(made, &builder->anchors, compare_anchors);
    if (!found) {
        return refuse_for_memory(builder->context);
    }
    *anchor = *found;
    (*anchor)->node = NULL;
    return HBEM_OK;
}

static Status check_depth(const Builder *builder, int height) {
    if (builder->depth + height > MAX_NESTING) {
        return FAIL(builder->context, HBEM_INVALID_INPUT, "nesting passes the limit of %d levels",
                    MAX_NESTING);
    }
    return HBEM_OK;
}

static Status add_child(Builder *builder, const Node *node) {
    if (builder->depth == 0 && builder->finished_count > 0) {
        return node->is_plain && !*node->text
                   ? HBEM_OK
                   : FAIL(builder->context, HBEM_INVALID_INPUT,
                          "a second document ends here; a file holds one screen");
    }
    const Node **moved = grow(builder->context, builder->finished, &builder->capacity,
                              builder->finished_count + 1, sizeof(const Node *));
    if (!moved) {
        return HBEM_OUT_OF_MEMORY;
    }
    builder->finished = moved;
    moved[builder->finished_count++] = node;
    return HBEM_OK;
}

static Status open_node(Builder *builder, const yaml_event_t *event, NodeKind kind,
                        const yaml_char_t *anchor, bool is_flow) {
    TRY(check_depth(builder, kind != SCALAR));
    Node *node = pool_allocate(builder->context, builder->pool, 1, sizeof *node);
    if (!node) {
        return HBEM_OUT_OF_MEMORY;
    }
    *node = (Node){.kind = kind,
                   .line = event->start_mark.line + 1,
                   .text = "",
                   .is_flow = is_flow,
                   .start = event->start_mark.index,
                   .end = event->end_mark.index,
                   .height = kind != SCALAR};
    OpenNode *open = &builder->open[builder->depth++];
    *open = (OpenNode){node, NULL, builder->finished_count, *builder->tally};
    TRY(tally_add(builder->context, builder->tally, (Tally){.nodes = 1}));
    return anchor ? declare_anchor(builder, (const char *)anchor, &open->anchor) : HBEM_OK;
}

static Status adopt_children(Builder *builder, Node *node, size_t first) {
    node->count = builder->finished_count - first;
    node->children =
        pool_allocate(builder->context, builder->pool, node->count, sizeof(const Node *));
    if (!node->children) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < node->count; i++) {
        const Node *child = builder->finished[first + i];
        node->children[i] = child;
        node->height = child->height >= node->height ? child->height + 1 : node->height;
    }
    builder->finished_count = first;
    const bool is_flow_mapping = node->kind == MAPPING && node->is_flow;
    return is_flow_mapping ? rejoin_values(builder->context, builder->pool, node) : HBEM_OK;
}

static Status close_node(Builder *builder) {
    const OpenNode *open = &builder->open[--builder->depth];
    Node *node = open->node;
    if (node->kind != SCALAR) {
        TRY(adopt_children(builder, node, open->first_child));
    }
    node->size = (Tally){builder->tally->nodes - open->before.nodes,
                         builder->tally->bytes - open->before.bytes};
    if (open->anchor) {
        open->anchor->node = node;
    }
    return add_child(builder, node);
}

static Status add_scalar(Builder *builder, const yaml_event_t *event) {
    const char *text = (const char *)event->data.scalar.value;
    const size_t length = event->data.scalar.length;
    if (strlen(text) != length) {
        return FAIL(builder->context, HBEM_INVALID_INPUT, "a text holds the character \\0");
    }
    TRY(open_node(builder, event, SCALAR, event->data.scalar.anchor, false));
    TRY(tally_add(builder->context, builder->tally, (Tally){.bytes = length}));
    Node *node = builder->open[builder->depth - 1].node;
    node->is_plain = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    node->text = node->is_plain ? copy_unquoted(builder->context, builder->pool, text, length)
                                : pool_copy(builder->context, builder->pool, text, length);
    return node->text ? close_node(builder) : HBEM_OUT_OF_MEMORY;
}

static Status add_alias(Builder *builder, const char *name) {
    const Anchor wanted = {.name = name};
    Anchor *const *found = tfind(&wanted, &builder->anchors, compare_anchors);
    if (!found || !(*found)->node) {
        return FAIL(builder->context, HBEM_INVALID_INPUT, "the alias *%.60s %s", name,
                    found ? "lies inside its own anchor" : "has no anchor above it");
    }
    const Node *node = (*found)->node;
    TRY(check_depth(builder, node->height));
    TRY(tally_add(builder->context, builder->tally, node->size));
    return add_child(builder, node);
}

static Status take_event(Builder *builder, const yaml_event_t *event) {
    switch (event->type) {
    case YAML_SCALAR_EVENT:
        return add_scalar(builder, event);
    case YAML_ALIAS_EVENT:
        return add_alias(builder, (const char *)event->data.alias.anchor);
    case YAML_SEQUENCE_START_EVENT:
        return open_node(builder, event, SEQUENCE, event->data.sequence_start.anchor,
                         event->data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE);
    case YAML_MAPPING_START_EVENT:
        return open_node(builder, event, MAPPING, event->data.mapping_start.anchor,
                         event->data.mapping_start.style == YAML_FLOW_MAPPING_STYLE);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        return builder->depth > 0 ? close_node(builder) : HBEM_OK;
    default:
        return HBEM_OK;
    }
}

static Status refuse_syntax(Context *context, const char *file, const yaml_parser_t *parser) {
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem) {
        return refuse_for_memory(context);
    }
    set_message(context, "not valid YAML or JSON: %s at column %zu", parser->problem,
                parser->problem_mark.column + 1);
    if (parser->context) {
        set_message(context, "%s, %s from line %zu", context->message, parser->context,
                    parser->context_mark.line + 1);
    }
    return FAIL_AT(context, file, parser->problem_mark.line + 1,
                   "%s; check the brackets and indentation, and put text that has a colon in "
                   "quotes",
                   context->message);
}

static Status take_events(Builder *builder, const char *file, yaml_parser_t *parser) {
    for (bool is_last = false; !is_last;) {
        yaml_event_t event;
        if (!yaml_parser_parse(parser, &event) || event.type == YAML_NO_EVENT) {
            return refuse_syntax(builder->context, file, parser);
        }
        const size_t line = event.start_mark.line + 1;
        const Status status = take_event(builder, &event);
        is_last = event.type == YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
        TRY(locate(builder->context, status, file, line));
    }
    if (builder->finished_count == 0) {
        return FAIL(builder->context, HBEM_INVALID_INPUT,
                    "%s is empty; a screen needs 'maps' or 'parts'", file);
    }
    return HBEM_OK;
}

static Status build(Builder *builder, const char *file, const Buffer *text, const Node **root) {
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser)) {
        return refuse_for_memory(builder->context);
    }
    yaml_parser_set_input_string(&parser, (const unsigned char *)text->text, text->length);
    const Status status = take_events(builder, file, &parser);
    if (status == HBEM_OK) {
        *root = builder->finished[0];
    }
    yaml_parser_delete(&parser);
    tdestroy(builder->anchors, leave_to_pool);
    free(builder->finished);
    return status;
}

Status document_parse(Context *context, Pool *pool, const char *file, const char *text,
                      Tally *tally, const Node **root) {
    Builder builder = {.context = context, .pool = pool, .tally = tally};
    Buffer tidy = {.context = context};
    Status status = tidy_yaml(text, &tidy);
    if (status == HBEM_OK) {
        status = build(&builder, file, &tidy, root);
    }
    free(tidy.text);
    return status;
}
