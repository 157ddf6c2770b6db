#include "analysis/heuristics/landmark_graph.h"

/* Bounds the labels' memory. The candidates nearest to the goal are kept. */
enum { MOST_LABEL_BITS = 1 << 28 };

static Word *label_of(const LandmarkGraph *graph, uint32_t atom) {
    return graph->labels + atom * graph->words;
}

/* Takes in that the atom can be reached with only these landmarks before it. */
static void narrow_label(LandmarkGraph *graph, uint32_t atom, const Word *before) {
    Word *label = label_of(graph, atom);
    const uint32_t own = graph->index_of[atom];
    const bool is_first = !bitset_has(graph->is_reached, atom);
    bool changed = is_first;
    for (size_t i = 0; i < graph->words; i++) {
        const Word itself = own / WORD_BITS == i ? (Word)1 << own % WORD_BITS : 0;
        const Word narrowed = (is_first ? before[i] : label[i] & before[i]) | itself;
        changed |= narrowed != label[i];
        label[i] = narrowed;
    }
    bitset_add(graph->is_reached, atom);
    if (changed && !bitset_has(graph->is_pending, atom)) {
        bitset_add(graph->is_pending, atom);
        VECTOR_PUSH(graph->pending, atom);
    }
}

void landmark_graph_begin(LandmarkGraph *graph, const Ff *ff) {
    const RelaxedTask *relaxed = ff->relaxed;
    graph->index_of = ids_new_unset(relaxed->atom_count);
    VECTOR_EACH (atom, ff->needed)
        if (*atom < relaxed->task->fact_count &&
            graph->facts.count < MOST_LABEL_BITS / relaxed->atom_count) {
            graph->index_of[*atom] = (uint32_t)graph->facts.count;
            VECTOR_PUSH(graph->facts, *atom);
        }
    graph->words = bitset_words(graph->facts.count);
    graph->labels = NEW_ARRAY(Word, relaxed->atom_count * graph->words);
    graph->is_reached = bitset_new(relaxed->atom_count);
    graph->is_pending = bitset_new(relaxed->atom_count);
    Word *none = NEW_ARRAY(Word, graph->words);
    VECTOR_EACH (atom, ff->start)
        narrow_label(graph, *atom, none);
    free(none);
}

/* The landmarks before a relaxed operator. False if it is not reached. */
static bool operator_label(const LandmarkGraph *graph, const RelaxedOperator *op, Word *label) {
    VECTOR_EACH (atom, op->needs)
        if (!bitset_has(graph->is_reached, *atom))
            return false;
    memset(label, 0, graph->words * sizeof *label);
    VECTOR_EACH (atom, op->needs)
        bitset_unite(label, label_of(graph, *atom), graph->words);
    return true;
}

/* The facts that all operators need which can be the first to reach the atom. */
static void find_shared_needs(const LandmarkGraph *graph, const RelaxedTask *relaxed, uint32_t atom,
                              Word *scratch, IdVector *shared) {
    const uint32_t own = graph->index_of[atom];
    bool is_first = true;
    shared->count = 0;
    VECTOR_EACH (id, relaxed->added_by[atom]) {
        const RelaxedOperator *op = &relaxed->operators.items[*id];
        if (!operator_label(graph, op, scratch) || (own != NO_ID && bitset_has(scratch, own)))
            continue;
        for (uint32_t i = 0; is_first && i < op->needs.count; i++)
            VECTOR_PUSH(*shared, op->needs.items[i]);
        for (size_t i = is_first ? 0 : shared->count; i-- > 0;)
            if (ids_find(op->needs.items, op->needs.count, shared->items[i]) == SIZE_MAX)
                VECTOR_REMOVE(*shared, i);
        is_first = false;
    }
}

static void free_labels(LandmarkGraph *graph) {
    free(graph->labels);
    free(graph->is_reached);
    free(graph->is_pending);
    free(graph->index_of);
    VECTOR_FREE(graph->pending);
}

/* Keeps the candidates in the goal's label, and orders them. */
static void read_off(LandmarkGraph *graph, const RelaxedTask *relaxed, Word *scratch) {
    LandmarkGraph result = {0};
    uint32_t *index_of = ids_new_unset(relaxed->atom_count);
    BITSET_EACH (candidate, label_of(graph, relaxed->goal), graph->words) {
        index_of[graph->facts.items[candidate]] = (uint32_t)result.facts.count;
        VECTOR_PUSH(result.facts, graph->facts.items[candidate]);
    }
    result.words = bitset_words(result.facts.count);
    result.goals = bitset_new(result.facts.count);
    result.enables = NEW_ARRAY(Word, result.facts.count * result.words);
    IdVector shared = {0};
    find_shared_needs(graph, relaxed, relaxed->goal, scratch, &shared);
    VECTOR_EACH (atom, shared)
        if (index_of[*atom] != NO_ID)
            bitset_add(result.goals, index_of[*atom]);
    for (size_t later = 0; later < result.facts.count; later++) {
        find_shared_needs(graph, relaxed, result.facts.items[later], scratch, &shared);
        VECTOR_EACH (atom, shared)
            if (index_of[*atom] != NO_ID)
                bitset_add(result.enables + index_of[*atom] * result.words, later);
    }
    VECTOR_FREE(shared);
    free(index_of);
    landmark_graph_free(graph);
    *graph = result;
}

bool landmark_graph_finish(LandmarkGraph *graph, const RelaxedTask *relaxed, Budget *budget,
                           Error *error) {
    if (!graph->labels)
        return true;
    Word *label = NEW_ARRAY(Word, graph->words);
    while (graph->next < graph->pending.count && budget_poll(budget, error)) {
        const uint32_t atom = graph->pending.items[graph->next++];
        bitset_remove(graph->is_pending, atom);
        VECTOR_EACH (id, relaxed->needed_by[atom])
            if (operator_label(graph, &relaxed->operators.items[*id], label))
                VECTOR_EACH (added, relaxed->operators.items[*id].adds)
                    narrow_label(graph, *added, label);
    }
    const bool finished = graph->next == graph->pending.count;
    if (finished)
        read_off(graph, relaxed, label);
    free(label);
    return finished;
}

void landmark_graph_free(LandmarkGraph *graph) {
    free_labels(graph);
    VECTOR_FREE(graph->facts);
    free(graph->goals);
    free(graph->enables);
    *graph = (LandmarkGraph){0};
}

void landmarks_reach(const LandmarkGraph *graph, const Word *state, Word *reached) {
    for (size_t i = 0; i < graph->facts.count; i++)
        reached[i / WORD_BITS] |= (Word)bitset_has(state, graph->facts.items[i]) << i % WORD_BITS;
}

uint32_t landmarks_left(const LandmarkGraph *graph, const Word *state, const Word *reached) {
    uint32_t left = 0;
    for (size_t i = 0; i < graph->facts.count; i++) {
        if (bitset_has(state, graph->facts.items[i]))
            continue;
        bool is_due = !bitset_has(reached, i) || bitset_has(graph->goals, i);
        for (size_t word = 0; !is_due && word < graph->words; word++)
            is_due = graph->enables[i * graph->words + word] & ~reached[word];
        left += is_due;
    }
    return left;
}
