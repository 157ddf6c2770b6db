#include "explain/why/chain.h"

#include "explain/model/shapes.h"
#include "explain/why/needs.h"

enum { FUEL = 1000000 };

/* What would follow if one node were true. Entries count only if they bear the current stamp. */
typedef struct {
    const NeedGraph *graph;
    uint32_t stamp;
    uint32_t *node_stamps, *way_stamps, *gap_stamps;
    uint32_t *gaps_closed, *first_link; /* of each way */
    uint32_t *came_by;                  /* the link by which each node followed, or NO_ID */
    IdVector followed;
    bool came_back; /* the node would follow from itself */
} Supposition;

static void follow(Supposition *supposition, uint32_t node, uint32_t link) {
    if (supposition->node_stamps[node] == supposition->stamp)
        return;
    supposition->node_stamps[node] = supposition->stamp;
    supposition->came_by[node] = link;
    VECTOR_PUSH(supposition->followed, node);
}

static void close_gap(Supposition *supposition, uint32_t id, uint32_t supposed) {
    const NeedLink *link = &supposition->graph->links.items[id];
    const Way *way = &supposition->graph->ways.items[link->way];
    if (supposition->gap_stamps[link->gap] == supposition->stamp)
        return;
    supposition->gap_stamps[link->gap] = supposition->stamp;
    if (supposition->way_stamps[link->way] != supposition->stamp) {
        supposition->way_stamps[link->way] = supposition->stamp;
        supposition->gaps_closed[link->way] = 0;
        supposition->first_link[link->way] = id;
    }
    if (++supposition->gaps_closed[link->way] == way->gap_count) {
        supposition->came_back = supposition->came_back || way->node == supposed;
        follow(supposition, way->node, supposition->first_link[link->way]);
    }
}

/* Whether a fact that meets the first need also meets the second. */
static bool implies(const Model *model, const Need *need, const Need *other) {
    bool fits = need->predicate != NO_ID && need->predicate == other->predicate &&
                need->wanted == other->wanted;
    for (size_t i = 0; fits && i < need->slots.count; i++) {
        const Slot slot = need->slots.items[i], wider = other->slots.items[i];
        fits = slot.object == NO_ID ? wider.object == NO_ID && wider.type == slot.type
                                    : slot_admits(model, wider, slot.object);
    }
    return fits;
}

static void suppose(Supposition *supposition, uint32_t supposed) {
    const NeedGraph *graph = supposition->graph;
    supposition->stamp++;
    supposition->followed.count = 0;
    supposition->came_back = false;
    follow(supposition, supposed, NO_ID);
    for (uint32_t id = 0; id < graph->nodes.count; id++)
        if (implies(graph->index->model, &graph->nodes.items[supposed].need,
                    &graph->nodes.items[id].need))
            follow(supposition, id, NO_ID);
    for (size_t i = 0; i < supposition->followed.count; i++)
        VECTOR_EACH (link, graph->nodes.items[supposition->followed.items[i]].links)
            close_gap(supposition, *link, supposed);
}

static Supposition supposition_new(const NeedGraph *graph, Arena *arena) {
    return (Supposition){.graph = graph,
                         .node_stamps = ARENA_NEW(arena, uint32_t, graph->nodes.count),
                         .came_by = ARENA_NEW(arena, uint32_t, graph->nodes.count),
                         .way_stamps = ARENA_NEW(arena, uint32_t, graph->ways.count),
                         .gaps_closed = ARENA_NEW(arena, uint32_t, graph->ways.count),
                         .first_link = ARENA_NEW(arena, uint32_t, graph->ways.count),
                         .gap_stamps = ARENA_NEW(arena, uint32_t, graph->gap_count)};
}

/* A node as the end of the chain. */
typedef struct {
    uint32_t node;
    EndingKind kind;
    bool mends;      /* the root would follow from it */
    bool hinted;     /* the repair is about it */
    size_t followed; /* the nodes that would */
} Suspect;

static bool is_about(const Model *model, const Edit *edit, const Need *need) {
    const LiftedAtom *atom = edit && edit->part != EDIT_GOAL ? edit_literal(edit)->atom : NULL;
    bool about = atom && atom->predicate == need->predicate;
    for (size_t i = 0; about && edit->part == EDIT_INIT && i < need->slots.count; i++)
        about = slot_admits(model, need->slots.items[i], atom->arguments.items[i].index);
    return about;
}

static Suspect examine(Supposition *supposition, uint32_t id, const Edit *hint) {
    const NeedNode *node = &supposition->graph->nodes.items[id];
    suppose(supposition, id);
    const FactIndex *index = supposition->graph->index;
    const bool opens_root = supposition->node_stamps[ROOT_NODE] == supposition->stamp;
    const bool hinted = node->need.predicate != NO_ID && is_about(index->model, hint, &node->need);
    const EndingKind kind = node->ending.verdict.text ? node->ending.kind
                            : supposition->came_back  ? ending_kind_of_circle(index, &node->need)
                            : hinted                  ? ENDING_UNLIKELY
                                                      : ENDING_UNTRACED;
    return (Suspect){id, kind, kind != ENDING_UNTRACED && opens_root, hinted,
                     supposition->followed.count};
}

static int rank(EndingKind kind) {
    return kind >= ENDING_UNLIKELY ? (int)kind : kind != ENDING_ONE_WAY;
}

/* Positive if the first is the likelier. The deepest cause is that from which most would follow. */
static int compare_suspects(Suspect a, Suspect b) {
    if (a.hinted != b.hinted)
        return a.hinted ? 1 : -1;
    if (a.mends != b.mends)
        return a.mends ? 1 : -1;
    if (rank(a.kind) != rank(b.kind))
        return rank(b.kind) - rank(a.kind);
    return (a.followed > b.followed) - (a.followed < b.followed);
}

static void add_link(Chain *chain, const NeedLink *link) {
    if (link->remark.text)
        remarks_add(&chain->links, link->remark.place, "%s", link->remark.text);
}

static void add_links_to(const NeedGraph *graph, uint32_t node, Chain *chain) {
    if (node == ROOT_NODE)
        return;
    const NeedLink *link = &graph->links.items[graph->nodes.items[node].found];
    add_links_to(graph, graph->ways.items[link->way].node, chain);
    add_link(chain, link);
}

/* Takes the ways that the suspect would open, where it opens the root's. Returns the last node. */
static uint32_t add_links(Supposition *supposition, Suspect suspect, Chain *chain) {
    const NeedGraph *graph = supposition->graph;
    if (!suspect.mends) {
        add_links_to(graph, suspect.node, chain);
        return suspect.node;
    }
    suppose(supposition, suspect.node);
    uint32_t node = ROOT_NODE;
    while (supposition->came_by[node] != NO_ID) {
        const NeedLink *link = &graph->links.items[supposition->came_by[node]];
        add_link(chain, link);
        node = link->target;
    }
    return node;
}

/* What the suspect is called as a cause. The caller frees it. */
static char *name_cause(NeedGraph *graph, Suspect suspect) {
    NeedNode *node = &graph->nodes.items[suspect.node];
    if (suspect.kind != ENDING_CIRCLE && suspect.kind != ENDING_EMPTY_CIRCLE)
        return mem_strdup(node->text);
    need_widen(graph->index, &node->need);
    return need_text(graph->index->model, &node->need);
}

static void end_chain(NeedGraph *graph, Suspect suspect, uint32_t last, Chain *chain) {
    NeedNode *node = &graph->nodes.items[suspect.node];
    VECTOR_PUSH(chain->causes, name_cause(graph, suspect));
    if (!node->ending.verdict.text)
        node->ending = ending_provided(graph->index, &node->need, suspect.kind);
    if (last != suspect.node)
        remarks_add(&chain->links, (Place){0}, "%s would be met by %s",
                    graph->nodes.items[last].text, node->text);
    remarks_add(&chain->links, node->ending.verdict.place, "%s", node->ending.verdict.text);
    chain->advice = node->ending.advice;
    node->ending.advice = NULL;
    chain->kind = suspect.kind;
}

/* Frees the graph. */
static Chain likeliest_chain(NeedGraph graph, const Edit *hint) {
    Chain chain = {.kind = ENDING_UNTRACED};
    Arena arena = {0};
    Supposition supposition = supposition_new(&graph, &arena);
    Suspect *suspects = ARENA_NEW(&arena, Suspect, graph.nodes.count);
    const Suspect *best = NULL;
    for (uint32_t id = ROOT_NODE + 1; id < graph.nodes.count; id++) {
        suspects[id] = examine(&supposition, id, hint);
        const int order = best ? compare_suspects(suspects[id], *best) : 1;
        if (order > 0 || (order == 0 && suspects[id].kind < best->kind))
            best = &suspects[id];
    }
    if (best) {
        end_chain(&graph, *best, add_links(&supposition, *best, &chain), &chain);
    } else {
        remarks_add(&chain.links, (Place){0}, "the cause was not traced");
    }
    VECTOR_FREE(supposition.followed);
    arena_free(&arena);
    needs_free(&graph);
    return chain;
}

Chain chain_of_action(const FactIndex *index, uint32_t action, const uint32_t *arguments,
                      const Edit *hint) {
    Chain chain = likeliest_chain(needs_of_action(index, action, arguments), hint);
    const Action *schema = &index->model->actions.items[action];
    size_t fuel = FUEL;
    Frame frame = frame_new(index, &schema->scope, &fuel);
    frame_bind_parameters(&frame, arguments);
    VECTOR_EACH (conjunct, schema->precondition.children)
        chain.is_static = chain.is_static || (expression_is_static(index->model, conjunct) &&
                                              !frame_allows(&frame, conjunct, true));
    frame_free(&frame);
    return chain;
}

Chain chain_of_fact(const FactIndex *index, uint32_t predicate, const uint32_t *arguments,
                    const Edit *hint) {
    return likeliest_chain(needs_of_fact(index, predicate, arguments), hint);
}

Chain chain_of_goal(const FactIndex *index, uint32_t part, const Edit *hint) {
    return likeliest_chain(needs_of_goal(index, part), hint);
}

void chain_free(Chain *chain) {
    remarks_free(&chain->links);
    strings_free(&chain->causes);
    free(chain->advice);
    *chain = (Chain){0};
}

struct Lacks {
    NeedGraph graph;
    IdVector *by_predicate; /* nodes */
    Word *sufficient;       /* the nodes from which the root would follow */
};

Lacks *lacks_of_goal(const FactIndex *index, uint32_t part) {
    Lacks *lacks = NEW(Lacks);
    lacks->graph = needs_of_goal(index, part);
    lacks->by_predicate = NEW_ARRAY(IdVector, index->model->predicates.count);
    lacks->sufficient = bitset_new(lacks->graph.nodes.count);
    Arena arena = {0};
    Supposition supposition = supposition_new(&lacks->graph, &arena);
    for (uint32_t id = ROOT_NODE + 1; id < lacks->graph.nodes.count; id++) {
        const uint32_t predicate = lacks->graph.nodes.items[id].need.predicate;
        if (predicate == NO_ID)
            continue;
        VECTOR_PUSH(lacks->by_predicate[predicate], id);
        suppose(&supposition, id);
        if (supposition.node_stamps[ROOT_NODE] == supposition.stamp)
            bitset_add(lacks->sufficient, id);
    }
    VECTOR_FREE(supposition.followed);
    arena_free(&arena);
    return lacks;
}

void lacks_free(Lacks *lacks) {
    if (!lacks)
        return;
    id_vectors_free(lacks->by_predicate, lacks->graph.index->model->predicates.count);
    needs_free(&lacks->graph);
    free(lacks->sufficient);
    free(lacks);
}

Bearing lacks_bearing(const Lacks *lacks, const Edit *edit) {
    const uint32_t predicate = literal_predicate(edit_literal(edit));
    if (predicate == NO_ID || edit->part == EDIT_GOAL)
        return BEARING_FULL;
    Bearing bearing = BEARING_NONE;
    VECTOR_EACH (node, lacks->by_predicate[predicate]) {
        if (!is_about(lacks->graph.index->model, edit, &lacks->graph.nodes.items[*node].need))
            continue;
        /* An edit to an action may supply many facts at once. */
        if (edit->part != EDIT_INIT || bitset_has(lacks->sufficient, *node))
            return BEARING_FULL;
        bearing = BEARING_SOME;
    }
    return bearing;
}
