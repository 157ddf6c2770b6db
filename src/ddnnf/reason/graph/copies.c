#include "ddnnf/reason/graph/copies.h"

Copies copies_new(NodeId base_nodes, Work *work) {
    Copies copies = {.tables = WORK_ARRAY(work, CopyTable, base_nodes)};
    /* The table of all nodes without a copy, which stays empty. */
    for (unsigned i = 0; i < 1U << copy_table_bits(0); i++)
        VECTOR_PUSH(copies.slots, (CopySlot){0});
    return copies;
}

void copies_free(Copies *copies) {
    free(copies->tables);
    free(copies->slots.items);
    *copies = (Copies){0};
}

void copies_add(Copies *copies, NodeId base, uint32_t tag, NodeId node, Work *work) {
    const CopyTable old = copies->tables[base];
    const size_t old_size = old.count ? 1U << copy_table_bits(old.count) : 0;
    const size_t size = 1U << copy_table_bits(old.count + 1);
    if (!WORK_RESERVE(work, copies->slots, size > old_size ? size : 0))
        return;
    CopyTable table = {old.first_slot, old.count + 1};
    if (size > old_size) {
        table.first_slot = (uint32_t)copies->slots.count;
        for (size_t i = 0; i < size; i++)
            copies->slots.items[copies->slots.count++] = (CopySlot){0};
        for (size_t i = old.first_slot; i < old.first_slot + old_size; i++)
            if (copies->slots.items[i].node_plus_one)
                *copy_table_slot(copies, table, copies->slots.items[i].tag) =
                    copies->slots.items[i];
    }
    copies->tables[base] = table;
    *copy_table_slot(copies, table, tag) = (CopySlot){tag, node + 1};
}
