#include "command/report/diagram.h"

#include "base/containers/bitset.h"
#include "base/containers/intern.h"

const DiagramStyle MARK_STYLES[LANDMARK_MARK_COUNT] = {
    {"at any length", BLUE, PALE_BLUE, "rx=\"8\" stroke-width=\"2.5\"", "filled,rounded,bold"},
    {"only within these bounds", GREEN, PAPER,
     "rx=\"8\" stroke-width=\"1.5\" stroke-dasharray=\"7 4\"", "filled,rounded,dashed"},
    {"by the route", AMBER, PALE_AMBER, "", "filled"},
    {"undecided beyond these bounds", MUTED, PAPER,
     "rx=\"8\" stroke-width=\"1.5\" stroke-dasharray=\"1.5 3\"", "filled,rounded,dotted"},
};

const DiagramStyle ARROW_STYLES[ARROW_KIND_COUNT] = {
    {"true just before in these plans (greedy-necessary)", INK, "none", "stroke-width=\"1.6\"",
     "solid"},
    {"earlier in these plans (natural)", MUTED, "none",
     "stroke-width=\"1.4\" stroke-dasharray=\"5 3\"", "dashed"},
};

static DiagramNode node_of(const json_t *row) {
    const size_t earliest = number_at(row, "earliest"), latest = number_at(row, "latest");
    DiagramNode node = {.name = string_at(row, "atom"), .mark = landmark_mark(row)};
    node.steps = phrase(earliest == latest ? "step %zu" : "steps %zu–%zu", earliest, latest);
    if (node.mark == LANDMARK_WITHIN_BOUNDS)
        node.price = avoidance_phrase(row);
    return node;
}

/* A greedy-necessary ordering is a natural one too, and is drawn only as the stronger. */
static void add_arrows(Diagram *graph, const Interner *names, const json_t *row, uint32_t to) {
    static const char *const KEYS[ARROW_KIND_COUNT] = {"needs", "after"};
    const size_t first = graph->arrows.count;
    for (ArrowKind kind = 0; kind < ARROW_KIND_COUNT; kind++)
        for (size_t i = 0; i < length_at(row, KEYS[kind]); i++) {
            const uint32_t from =
                intern_find_string(names, string_in(array_at(row, KEYS[kind]), i));
            bool is_new = from < to;
            for (size_t other = first; is_new && other < graph->arrows.count; other++)
                is_new = graph->arrows.items[other].from != from;
            if (is_new)
                VECTOR_PUSH(graph->arrows, (DiagramArrow){from, to, kind});
        }
}

Diagram diagram_new(const json_t *ordered) {
    Diagram graph = {0};
    Interner names = {0};
    for (uint32_t i = 0; i < length_at(ordered, "rows"); i++) {
        const json_t *row = json_array_get(array_at(ordered, "rows"), i);
        VECTOR_PUSH(graph.nodes, node_of(row));
        add_arrows(&graph, &names, row, i);
        intern_string(&names, string_at(row, "atom"));
    }
    intern_free(&names);
    return graph;
}

Diagram diagram_without_order(const json_t *landmarks, const json_t *any_length) {
    Diagram graph = {0};
    Interner proved = {0};
    for (size_t i = 0; i < length_at(any_length, "atoms"); i++)
        intern_string(&proved, string_in(array_at(any_length, "atoms"), i));
    for (size_t i = 0; i < length_at(landmarks, "atoms"); i++) {
        const char *name = string_in(array_at(landmarks, "atoms"), i);
        const bool is_proved = intern_find_string(&proved, name) != NO_ID;
        VECTOR_PUSH(graph.nodes, (DiagramNode){name, .mark = is_proved ? LANDMARK_AT_ANY_LENGTH
                                                                       : LANDMARK_UNDECIDED});
    }
    intern_free(&proved);
    return graph;
}

size_t diagram_thin(Diagram *graph) {
    const size_t words = bitset_words(graph->nodes.count), all = graph->arrows.count;
    /* For each node, those from which one or more such arrows lead to it, and two or more. */
    Word *near = NEW_ARRAY(Word, graph->nodes.count * words);
    Word *far = NEW_ARRAY(Word, graph->nodes.count * words);
    VECTOR_EACH (arrow, graph->arrows)
        if (arrow->kind == ARROW_NEEDS) {
            bitset_unite(far + arrow->to * words, near + arrow->from * words, words);
            bitset_unite(near + arrow->to * words, near + arrow->from * words, words);
            bitset_add(near + arrow->to * words, arrow->from);
        }
    size_t kept = 0;
    VECTOR_EACH (arrow, graph->arrows)
        if (!bitset_has(far + arrow->to * words, arrow->from))
            graph->arrows.items[kept++] = *arrow;
    graph->arrows.count = kept;
    free(near);
    free(far);
    return all - kept;
}

void diagram_free(Diagram *graph) {
    VECTOR_FREE(graph->nodes);
    VECTOR_FREE(graph->arrows);
}
