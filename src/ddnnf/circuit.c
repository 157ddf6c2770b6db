#include "ddnnf/circuit.h"

#include "analysis/finite_domain/layout.h"
#include "analysis/symmetry/group.h"

void circuit_state(const Circuit *circuit, NodeId node, Word *state) {
    const Word *packed = circuit->packed + (size_t)node * circuit->words;
    ticks_add(10 + 2 * bitset_words(circuit->task->fact_count));
    if (circuit->unpack)
        circuit->unpack(circuit->code, packed, state);
    else if (circuit->layout)
        layout_facts(circuit->layout, packed, state);
    else
        memcpy(state, packed, circuit->words * sizeof *state);
}

Word bits_at_most(const uint16_t *values, size_t count, uint16_t most) {
    uint8_t flags[WORD_BITS] = {0};
    if (count >= WORD_BITS) /* a constant length lets the compiler use vectors */
        for (size_t i = 0; i < WORD_BITS; i++)
            flags[i] = values[i] <= most;
    else
        for (size_t i = 0; i < count; i++)
            flags[i] = values[i] <= most;
    Word bits = 0;
#pragma GCC unroll 8
    for (size_t first = 0; first < WORD_BITS; first += sizeof(Word)) {
        Word eight;
        memcpy(&eight, flags + first, sizeof eight);
        /* The product has the lowest bit of each byte in its highest byte. */
        bits |= eight * (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 0x0102040810204080U
                                                                   : 0x8040201008040201U) >>
                56 << first;
    }
    return bits;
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
