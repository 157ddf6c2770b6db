#include "ddnnf/circuit.h"

#include "analysis/finite_domain/layout.h"
#include "analysis/symmetry/group.h"

void circuit_state(const Circuit *circuit, NodeId node, Word *state) {
    const Word *packed = circuit->packed + (size_t)node * circuit->words;
    if (circuit->unpack)
        circuit->unpack(circuit->code, packed, state);
    else if (circuit->layout)
        layout_facts(circuit->layout, packed, state);
    else
        memcpy(state, packed, circuit->words * sizeof *state);
}

void circuit_free(Circuit *circuit) {
    if (!circuit)
        return;
    layout_free(circuit->layout);
    group_free(circuit->symmetry);
    free(circuit->first_edge);
    free(circuit->edges);
    free(circuit->from_start);
    free(circuit->to_goal);
    free(circuit->windows);
    free(circuit->packed);
    free(circuit);
}
