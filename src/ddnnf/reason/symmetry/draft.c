#include "ddnnf/reason/symmetry/draft.h"

#include "ddnnf/trim.h"

Draft draft_new(NodeCode *code, NodeId base_nodes, Work *work) {
    Draft draft = {.code = code, .work = work, .copies = copies_new(base_nodes, work)};
    VECTOR_PUSH(draft.first_edge, 0);
    return draft;
}

bool draft_make_room(Draft *draft, size_t degree) {
    Work *work = draft->work;
    return copies_allow(draft_node_count(draft) + degree, work) &&
           WORK_RESERVE(work, draft->placement_of, degree) &&
           WORK_RESERVE(work, draft->keys, degree * draft->code->words) &&
           WORK_RESERVE(work, draft->from_start, degree) &&
           WORK_RESERVE(work, draft->to_goal, degree) && WORK_RESERVE(work, draft->edges, degree) &&
           WORK_RESERVE(work, draft->origins, degree) && WORK_RESERVE(work, draft->first_edge, 1);
}

uint32_t draft_placement(Draft *draft, const Word *key) {
    return intern(&draft->placements, key + 1, (draft->code->words - 1) * sizeof *key);
}

NodeId draft_add_node(Draft *draft, NodeHeader header, uint32_t placement, uint32_t from_start,
                      uint32_t to_goal) {
    const NodeId node = draft_node_count(draft);
    copies_add(&draft->copies, header.base, placement, node, draft->work);
    const Word *rest = intern_key(&draft->placements, placement);
    draft->keys.items[draft->keys.count++] = node_header_word(header);
    for (uint32_t i = 1; i < draft->code->words; i++)
        draft->keys.items[draft->keys.count++] = rest[i - 1];
    draft->placement_of.items[draft->placement_of.count++] = placement;
    draft->from_start.items[draft->from_start.count++] = (uint16_t)from_start;
    draft->to_goal.items[draft->to_goal.count++] = (uint16_t)to_goal;
    return node;
}

Circuit *draft_finish(Draft *draft, const Circuit *like, bool wanted, uint32_t **origins) {
    Circuit *circuit = NEW(Circuit);
    *circuit = (Circuit){.task = like->task,
                         .horizon = like->horizon,
                         .limit = like->limit,
                         .state_count = draft_node_count(draft),
                         .edge_count = draft->edges.count,
                         .first_edge = draft->first_edge.items,
                         .edges = draft->edges.items,
                         .from_start = draft->from_start.items,
                         .to_goal = draft->to_goal.items,
                         .packed = draft->keys.items,
                         .words = draft->code->words,
                         .unpack = node_code_unpack,
                         .code = draft->code};
    *origins = mem_resize(draft->origins.items, draft->origins.count, sizeof(uint32_t));
    intern_free(&draft->placements);
    copies_free(&draft->copies);
    free(draft->placement_of.items);
    if (!wanted || draft->work->failed) {
        circuit_free(circuit);
        return NULL;
    }
    circuit_finish(circuit);
    return circuit;
}
