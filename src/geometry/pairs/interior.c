/* Every piece of a solid has a descendant deep within its interior, and all descendants of that lie
 * there too. So a type is interior if it descends from each of its own descendants. No distance is
 * measured, and so no slit is too narrow to be seen. */
#include "geometry/pairs/interior.h"

#include <stdlib.h>

static void mark_descendants(const PieceType *type, bool *marks) {
    for (size_t m = 0; m < type->children.count; m++) {
        const PieceType *child = type->children.items[m].type;
        if (!marks[child->index]) {
            marks[child->index] = true;
            mark_descendants(child, marks);
        }
    }
}

static bool has_interior_children(const PieceType *type) {
    bool has = true;
    for (size_t m = 0; m < type->children.count; m++) {
        has &= type->children.items[m].type->is_interior;
    }
    return has;
}

Status types_mark_interior(Context *context, TypeTable *table) {
    for (size_t t = 0; t < table->count; t++) {
        TRY(type_children(context, table, table->types[t]));
    }
    const size_t count = table->count;
    bool *descends = allocate(context, count, count * sizeof *descends); /* from t, at row t */
    if (!descends) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t t = 0; t < count; t++) {
        mark_descendants(table->types[t], descends + t * count);
    }
    for (size_t t = 0; t < count; t++) {
        PieceType *type = table->types[t];
        const Shape *shape = type->form->shape;
        type->is_interior = !shape->is_union && shape->dimension == shape->n;
        for (size_t s = 0; s < count; s++) {
            type->is_interior &= !descends[t * count + s] || descends[s * count + t];
        }
    }
    for (size_t t = count; t-- > 0;) {
        table->types[t]->is_interior |= has_interior_children(table->types[t]);
    }
    free(descends);
    return HBEM_OK;
}
