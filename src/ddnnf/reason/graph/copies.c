#include "ddnnf/reason/graph/copies.h"

/* A copy takes at most five slots, with the tables that were outgrown, and slots have 32 bits. */
enum { MOST_COPIES = NO_ID / 8 };

Copies copies_new(NodeId base_nodes, size_t most_nodes, Work *work) {
    Copies copies = {work, most_nodes ? most_nodes : MOST_COPIES,
                     .tables = WORK_ARRAY(work, CopyTable, base_nodes)};
    /* The table of all nodes without a copy, which stays empty. */
    for (unsigned i = 0; i < 1U << copy_table_bits(0); i++)
        VECTOR_PUSH(copies.slots, (CopySlot){0});
    VECTOR_PUSH(copies.first_edge, 0);
    return copies;
}

void copies_close(Copies *copies) {
    free(copies->tables);
    copies->tables = NULL;
    VECTOR_FREE(copies->slots);
}

void copies_free(Copies *copies) {
    copies_close(copies);
    free(copies->bases.items);
    free(copies->tags.items);
    free(copies->from_start.items);
    free(copies->to_goal.items);
    free(copies->first_edge.items);
    free(copies->edges.items);
}

bool copies_make_room(Copies *copies, size_t degree) {
    Work *work = copies->work;
    if (!work->failed && copies_count(copies) > copies->most_nodes)
        return work_note(work, FAIL(work->error, ERROR_SIZE,
                                    "not finished: the graph would need more than %zu nodes",
                                    copies->most_nodes));
    return WORK_RESERVE(work, copies->bases, degree) && WORK_RESERVE(work, copies->tags, degree) &&
           WORK_RESERVE(work, copies->from_start, degree) &&
           WORK_RESERVE(work, copies->to_goal, degree) &&
           WORK_RESERVE(work, copies->edges, degree) && WORK_RESERVE(work, copies->first_edge, 1);
}

static void enter_copy(Copies *copies, NodeId base, uint32_t tag, NodeId node) {
    const CopyTable old = copies->tables[base];
    const size_t old_size = old.count ? 1U << copy_table_bits(old.count) : 0;
    const size_t size = 1U << copy_table_bits(old.count + 1);
    if (!WORK_RESERVE(copies->work, copies->slots, size > old_size ? size : 0))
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

NodeId copies_add(Copies *copies, NodeId base, uint32_t tag, uint32_t from_start,
                  uint32_t to_goal) {
    const NodeId node = copies_count(copies);
    ticks_add(TICKS_PER_CACHE_MISS);
    enter_copy(copies, base, tag, node);
    copies->bases.items[copies->bases.count++] = base;
    copies->tags.items[copies->tags.count++] = tag;
    copies->from_start.items[copies->from_start.count++] = (uint16_t)from_start;
    copies->to_goal.items[copies->to_goal.count++] = (uint16_t)to_goal;
    return node;
}
