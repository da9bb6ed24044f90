/* A hash table from three indices to one. */
#ifndef HBEM_CORE_INDEX_TABLE_H
#define HBEM_CORE_INDEX_TABLE_H

#include <stdbool.h>
#include <stdint.h>

#include "core/context.h"

typedef uint32_t Index;
#define NO_INDEX UINT32_MAX

typedef struct {
    Index of[3];
} IndexKey;

/* A zeroed IndexTable is empty. */
typedef struct {
    struct IndexSlot *slots;
    size_t count, slot_count;
} IndexTable;

/* NO_INDEX if the key is absent. */
Index index_table_find(const IndexTable *table, IndexKey key);
/* For a key that is absent. */
Status index_table_add(Context *context, IndexTable *table, IndexKey key, size_t value);
void index_table_free(IndexTable *table);

#endif
