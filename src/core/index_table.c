#include "core/index_table.h"

#include <stdlib.h>

#include "core/memory.h"

enum { FIRST_SLOT_COUNT = 256 };

struct IndexSlot {
    IndexKey key;
    Index successor; /* of the value; 0 for an empty slot */
};

static struct IndexSlot *find_slot(const IndexTable *table, IndexKey key) {
    uint64_t hash = (((uint64_t)key.of[0] << 32 | key.of[1]) + 1) * 0x9e3779b97f4a7c15U;
    hash = (hash ^ hash >> 32 ^ key.of[2]) * 0xbf58476d1ce4e5b9U;
    for (size_t i = hash >> 32;; i++) {
        struct IndexSlot *slot = &table->slots[i & (table->slot_count - 1)];
        if (slot->successor == 0 || (slot->key.of[0] == key.of[0] && slot->key.of[1] == key.of[1] &&
                                     slot->key.of[2] == key.of[2])) {
            return slot;
        }
    }
}

Index index_table_find(const IndexTable *table, IndexKey key) {
    return table->count > 0 ? find_slot(table, key)->successor - 1 : NO_INDEX;
}

static Status enlarge(Context *context, IndexTable *table) {
    IndexTable larger = *table;
    larger.slot_count = table->slot_count > 0 ? 2 * table->slot_count : FIRST_SLOT_COUNT;
    larger.slots = allocate(context, larger.slot_count, sizeof *larger.slots);
    if (!larger.slots) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < table->slot_count; i++) {
        if (table->slots[i].successor != 0) {
            *find_slot(&larger, table->slots[i].key) = table->slots[i];
        }
    }
    free(table->slots);
    *table = larger;
    return HBEM_OK;
}

Status index_table_add(Context *context, IndexTable *table, IndexKey key, size_t value) {
    if (value >= NO_INDEX) {
        return FAIL(context, HBEM_OUT_OF_MEMORY, "a table has too many entries");
    }
    if (2 * (table->count + 1) > table->slot_count) {
        TRY(enlarge(context, table));
    }
    *find_slot(table, key) = (struct IndexSlot){key, (Index)value + 1};
    table->count++;
    return HBEM_OK;
}

void index_table_free(IndexTable *table) {
    free(table->slots);
    *table = (IndexTable){0};
}
