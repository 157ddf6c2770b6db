#include "ddnnf/circuit.h"

#include "analysis/finite_domain/layout.h"

#include <assert.h>

void circuit_state(const Circuit *circuit, NodeId node, Word *state) {
    const Word *packed = circuit->packed + (size_t)node * circuit->words;
    if (circuit->layout)
        layout_facts(circuit->layout, packed, state);
    else
        memcpy(state, packed, circuit->words * sizeof *state);
}

Plan circuit_shortest(const Circuit *circuit) {
    assert(circuit->state_count);
    Plan plan = {0};
    for (NodeId node = 0; !circuit_is_goal(circuit, node);) {
        const Edge *edge = circuit->edges + circuit->first_edge[node];
        while (circuit->to_goal[edge->target] >= circuit->to_goal[node])
            edge++;
        VECTOR_PUSH(plan, edge->label);
        node = edge->target;
    }
    return plan;
}

void circuit_free(Circuit *circuit) {
    if (!circuit)
        return;
    layout_free(circuit->layout);
    free(circuit->first_edge);
    free(circuit->edges);
    free(circuit->from_start);
    free(circuit->to_goal);
    free(circuit->windows);
    free(circuit->packed);
    free(circuit);
}
