#include "ddnnf/circuit.h"

#include "analysis/finite_domain/layout.h"

void circuit_state(const Circuit *circuit, StateId id, Word *state) {
    layout_facts(circuit->layout, circuit->packed + (size_t)id * circuit->layout->words, state);
}

void circuit_free(Circuit *circuit) {
    if (!circuit)
        return;
    layout_free(circuit->layout);
    free(circuit->first_edge);
    free(circuit->edges);
    free(circuit->from_start);
    free(circuit->to_goal);
    free(circuit->packed);
    free(circuit);
}
