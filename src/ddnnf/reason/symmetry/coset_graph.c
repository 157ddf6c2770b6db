#include "ddnnf/reason/symmetry/coset_graph.h"

#include "ddnnf/trim.h"

Circuit *coset_graph_finish(CosetGraph *result, const Circuit *like, bool wanted,
                            uint32_t **origins) {
    Copies *copies = &result->copies;
    copies_close(copies);
    const uint32_t words = 1 + result->code->words;
    Word *packed =
        wanted ? WORK_ARRAY(copies->work, Word, (size_t)copies_count(copies) * words) : NULL;
    Circuit *circuit = packed ? NEW(Circuit) : NULL;
    if (circuit) {
        for (NodeId node = 0; node < copies_count(copies); node++) {
            Word *key = packed + (size_t)node * words;
            key[0] = result->in_quotient.items[node];
            memcpy(key + 1, coset_of_node(result, node), (words - 1) * sizeof *key);
        }
        *circuit = (Circuit){.task = like->task,
                             .horizon = like->horizon,
                             .limit = like->limit,
                             .state_count = copies_count(copies),
                             .edge_count = copies->edges.count,
                             .first_edge = copies->first_edge.items,
                             .edges = copies->edges.items,
                             .from_start = copies->from_start.items,
                             .to_goal = copies->to_goal.items,
                             .packed = packed,
                             .words = words,
                             .unpack = coset_code_unpack,
                             .code = result->code};
        copies->first_edge.items = NULL;
        copies->edges.items = NULL;
        copies->from_start.items = copies->to_goal.items = NULL;
        circuit_finish(circuit);
    }
    *origins = mem_resize(result->origins.items, result->origins.count, sizeof(uint32_t));
    intern_free(&result->cosets);
    free(result->in_quotient.items);
    copies_free(copies);
    return circuit;
}
