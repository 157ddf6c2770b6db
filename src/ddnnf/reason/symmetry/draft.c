#include "ddnnf/reason/symmetry/draft.h"

#include "ddnnf/trim.h"

enum { MOST_NODES = NO_ID / 2 };

Draft draft_new(NodeCode *code, Work *work) {
    Draft draft = {.code = code, .work = work};
    VECTOR_PUSH(draft.first_edge, 0);
    return draft;
}

bool draft_make_room(Draft *draft, size_t degree) {
    Work *work = draft->work;
    if (draft->from_start.count + degree >= MOST_NODES)
        return work_note(work, FAIL(work->error, ERROR_SIZE,
                                    "not finished: telling the objects apart needs more than %d "
                                    "nodes",
                                    MOST_NODES));
    return WORK_RESERVE(work, draft->from_start, degree) &&
           WORK_RESERVE(work, draft->to_goal, degree) && WORK_RESERVE(work, draft->edges, degree) &&
           WORK_RESERVE(work, draft->origins, degree) && WORK_RESERVE(work, draft->first_edge, 1);
}

NodeId draft_node(Draft *draft, const Word *key, uint32_t from_start, uint32_t to_goal) {
    const NodeId node = intern(&draft->keys, key, draft->code->words * sizeof *key);
    if (node == draft->from_start.count) {
        draft->from_start.items[draft->from_start.count++] = (uint16_t)from_start;
        draft->to_goal.items[draft->to_goal.count++] = (uint16_t)to_goal;
    }
    return node;
}

Circuit *draft_finish(Draft *draft, const Circuit *like, bool wanted, uint32_t **origins) {
    const uint32_t nodes = intern_count(&draft->keys), words = draft->code->words;
    Circuit *circuit = NEW(Circuit);
    *circuit =
        (Circuit){.task = like->task,
                  .horizon = like->horizon,
                  .limit = like->limit,
                  .state_count = nodes,
                  .edge_count = draft->edges.count,
                  .first_edge = draft->first_edge.items,
                  .edges = mem_resize(draft->edges.items, draft->edges.count, sizeof(Edge)),
                  .from_start = draft->from_start.items,
                  .to_goal = draft->to_goal.items,
                  .packed = wanted ? WORK_ARRAY(draft->work, Word, (size_t)nodes * words) : NULL,
                  .words = words,
                  .unpack = node_code_unpack,
                  .code = draft->code};
    *origins = mem_resize(draft->origins.items, draft->origins.count, sizeof(uint32_t));
    for (NodeId node = 0; wanted && node < nodes && work_tick(draft->work); node++)
        memcpy(circuit->packed + (size_t)node * words, intern_key(&draft->keys, node),
               words * sizeof(Word));
    intern_free(&draft->keys);
    if (!wanted || draft->work->failed) {
        circuit_free(circuit);
        return NULL;
    }
    circuit_find_windows(circuit);
    return circuit;
}
