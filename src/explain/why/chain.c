#include "explain/why/chain.h"

#include "explain/model/shapes.h"
#include "explain/why/needs.h"

enum { FUEL = 1000000 };

/* What would follow if one node were true. Entries count only if they bear the current stamp. */
typedef struct {
    const NeedGraph *graph;
    uint32_t stamp;
    uint32_t *node_stamps, *and_stamps, *subgoal_stamps;
    uint32_t *subgoals_met, *first_link; /* of each AND node */
    uint32_t *came_by;                   /* the link by which each node followed, or NO_ID */
    IdVector followed;
    bool came_back; /* the node would follow from itself */
} NeedPropagation;

static void follow(NeedPropagation *propagation, uint32_t node, uint32_t link) {
    if (propagation->node_stamps[node] == propagation->stamp)
        return;
    propagation->node_stamps[node] = propagation->stamp;
    propagation->came_by[node] = link;
    VECTOR_PUSH(propagation->followed, node);
}

static void meet_subgoal(NeedPropagation *propagation, uint32_t id, uint32_t supposed) {
    const NeedLink *link = &propagation->graph->links.items[id];
    const AndNode *and_node = &propagation->graph->and_nodes.items[link->and_node];
    if (propagation->subgoal_stamps[link->subgoal] == propagation->stamp)
        return;
    propagation->subgoal_stamps[link->subgoal] = propagation->stamp;
    if (propagation->and_stamps[link->and_node] != propagation->stamp) {
        propagation->and_stamps[link->and_node] = propagation->stamp;
        propagation->subgoals_met[link->and_node] = 0;
        propagation->first_link[link->and_node] = id;
    }
    if (++propagation->subgoals_met[link->and_node] == and_node->subgoal_count) {
        propagation->came_back = propagation->came_back || and_node->node == supposed;
        follow(propagation, and_node->node, propagation->first_link[link->and_node]);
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

static void suppose(NeedPropagation *propagation, uint32_t supposed) {
    const NeedGraph *graph = propagation->graph;
    propagation->stamp++;
    propagation->followed.count = 0;
    propagation->came_back = false;
    follow(propagation, supposed, NO_ID);
    for (uint32_t id = 0; id < graph->nodes.count; id++)
        if (implies(graph->index->model, &graph->nodes.items[supposed].need,
                    &graph->nodes.items[id].need))
            follow(propagation, id, NO_ID);
    for (size_t i = 0; i < propagation->followed.count; i++)
        VECTOR_EACH (link, graph->nodes.items[propagation->followed.items[i]].links)
            meet_subgoal(propagation, *link, supposed);
}

static NeedPropagation propagation_new(const NeedGraph *graph, Arena *arena) {
    return (NeedPropagation){.graph = graph,
                             .node_stamps = ARENA_NEW(arena, uint32_t, graph->nodes.count),
                             .came_by = ARENA_NEW(arena, uint32_t, graph->nodes.count),
                             .and_stamps = ARENA_NEW(arena, uint32_t, graph->and_nodes.count),
                             .subgoals_met = ARENA_NEW(arena, uint32_t, graph->and_nodes.count),
                             .first_link = ARENA_NEW(arena, uint32_t, graph->and_nodes.count),
                             .subgoal_stamps = ARENA_NEW(arena, uint32_t, graph->subgoal_count)};
}

/* A node as the end of the chain. */
typedef struct {
    uint32_t node;
    RootCauseKind kind;
    bool mends;      /* the root would follow from it */
    bool hinted;     /* the repair is about it */
    size_t followed; /* the nodes that would */
} ChainEnd;

static bool is_about(const Model *model, const Edit *edit, const Need *need) {
    const LiftedAtom *atom =
        edit && edit->part != EDIT_GOAL && !edit->move ? edit_literal(edit)->atom : NULL;
    bool about = atom && atom->predicate == need->predicate;
    for (size_t i = 0; about && edit->part == EDIT_INIT && i < need->slots.count; i++)
        about = slot_admits(model, need->slots.items[i], atom->arguments.items[i].index);
    return about;
}

/* For a node that is no fact: a condition that its own start defeats, or a missing value. */
static bool removes_cause(const Edit *edit, const NeedNode *node) {
    const Expression *moved = edit->move ? edit->removed.conjunct : NULL;
    return moved
               ? moved->place.offset == node->cause.verdict.place.offset
               : edit->number && !edit->number->old_value && node->cause.kind == CAUSE_NOT_GIVEN &&
                     strstr(node->text, edit->number->name);
}

static ChainEnd examine(NeedPropagation *propagation, uint32_t id, const Edit *hint) {
    const NeedNode *node = &propagation->graph->nodes.items[id];
    suppose(propagation, id);
    const FactIndex *index = propagation->graph->index;
    const bool opens_root = propagation->node_stamps[ROOT_NODE] == propagation->stamp;
    const bool hinted = node->need.predicate != NO_ID ? is_about(index->model, hint, &node->need)
                                                      : hint && removes_cause(hint, node);
    const RootCauseKind kind = node->cause.verdict.text ? node->cause.kind
                               : propagation->came_back ? cause_kind_of_circle(index, &node->need)
                               : hinted                 ? CAUSE_UNLIKELY
                                                        : CAUSE_UNTRACED;
    return (ChainEnd){id, kind, kind != CAUSE_UNTRACED && opens_root, hinted,
                      propagation->followed.count};
}

static int rank(RootCauseKind kind) {
    return kind >= CAUSE_UNLIKELY ? (int)kind : kind != CAUSE_ONE_WAY;
}

/* Positive if the first is the likelier. The deepest cause is that from which most would follow. */
static int compare_ends(ChainEnd a, ChainEnd b) {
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
    add_links_to(graph, graph->and_nodes.items[link->and_node].node, chain);
    add_link(chain, link);
}

/* If the root would follow from the end, takes the links by which it would. Returns the last
 * node. */
static uint32_t add_links(NeedPropagation *propagation, ChainEnd end, Chain *chain) {
    const NeedGraph *graph = propagation->graph;
    if (!end.mends) {
        add_links_to(graph, end.node, chain);
        return end.node;
    }
    suppose(propagation, end.node);
    uint32_t node = ROOT_NODE;
    while (propagation->came_by[node] != NO_ID) {
        const NeedLink *link = &graph->links.items[propagation->came_by[node]];
        add_link(chain, link);
        node = link->target;
    }
    return node;
}

/* What the end is called as a cause. The caller frees it. */
static char *name_cause(NeedGraph *graph, ChainEnd end) {
    NeedNode *node = &graph->nodes.items[end.node];
    if (end.kind != CAUSE_CIRCLE && end.kind != CAUSE_EMPTY_CIRCLE)
        return mem_strdup(node->text);
    need_widen(graph->index, &node->need);
    return need_text(graph->index->model, &node->need);
}

static void end_chain(NeedGraph *graph, ChainEnd end, uint32_t last, Chain *chain) {
    NeedNode *node = &graph->nodes.items[end.node];
    VECTOR_PUSH(chain->causes, name_cause(graph, end));
    if (!node->cause.verdict.text)
        node->cause = cause_provided(graph->index, &node->need, end.kind);
    if (last != end.node)
        remarks_add(&chain->links, (Place){0}, "%s would be met by %s",
                    graph->nodes.items[last].text, node->text);
    remarks_add(&chain->links, node->cause.verdict.place, "%s", node->cause.verdict.text);
    chain->advice = node->cause.advice;
    node->cause.advice = NULL;
    chain->kind = end.kind;
}

/* Frees the graph. */
static Chain likeliest_chain(NeedGraph graph, const Edit *hint) {
    Chain chain = {.kind = CAUSE_UNTRACED};
    Arena arena = {0};
    NeedPropagation propagation = propagation_new(&graph, &arena);
    ChainEnd *ends = ARENA_NEW(&arena, ChainEnd, graph.nodes.count);
    const ChainEnd *best = NULL;
    for (uint32_t id = ROOT_NODE + 1; id < graph.nodes.count; id++) {
        ends[id] = examine(&propagation, id, hint);
        const int order = best ? compare_ends(ends[id], *best) : 1;
        if (order > 0 || (order == 0 && ends[id].kind < best->kind))
            best = &ends[id];
    }
    if (best) {
        end_chain(&graph, *best, add_links(&propagation, *best, &chain), &chain);
    } else {
        remarks_add(&chain.links, (Place){0}, "the cause was not traced");
    }
    VECTOR_FREE(propagation.followed);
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

struct GoalRegression {
    NeedGraph graph;
    IdVector *by_predicate; /* nodes */
    Word *sufficient;       /* the nodes from which the root would follow */
};

GoalRegression *goal_regression_new(const FactIndex *index, uint32_t part) {
    GoalRegression *regression = NEW(GoalRegression);
    regression->graph = needs_of_goal(index, part);
    regression->by_predicate = NEW_ARRAY(IdVector, index->model->predicates.count);
    regression->sufficient = bitset_new(regression->graph.nodes.count);
    Arena arena = {0};
    NeedPropagation propagation = propagation_new(&regression->graph, &arena);
    for (uint32_t id = ROOT_NODE + 1; id < regression->graph.nodes.count; id++) {
        const uint32_t predicate = regression->graph.nodes.items[id].need.predicate;
        if (predicate == NO_ID)
            continue;
        VECTOR_PUSH(regression->by_predicate[predicate], id);
        suppose(&propagation, id);
        if (propagation.node_stamps[ROOT_NODE] == propagation.stamp)
            bitset_add(regression->sufficient, id);
    }
    VECTOR_FREE(propagation.followed);
    arena_free(&arena);
    return regression;
}

void goal_regression_free(GoalRegression *regression) {
    if (!regression)
        return;
    id_vectors_free(regression->by_predicate, regression->graph.index->model->predicates.count);
    needs_free(&regression->graph);
    free(regression->sufficient);
    free(regression);
}

Relevance edit_relevance(const GoalRegression *regression, const Edit *edit) {
    const uint32_t predicate = literal_predicate(edit_literal(edit));
    if (predicate == NO_ID || edit->part == EDIT_GOAL || edit->move)
        return RELEVANCE_FULL;
    Relevance relevance = RELEVANCE_NONE;
    VECTOR_EACH (node, regression->by_predicate[predicate]) {
        if (!is_about(regression->graph.index->model, edit,
                      &regression->graph.nodes.items[*node].need))
            continue;
        /* An edit to an action may supply many facts at once. */
        if (edit->part != EDIT_INIT || bitset_has(regression->sufficient, *node))
            return RELEVANCE_FULL;
        relevance = RELEVANCE_SOME;
    }
    return relevance;
}
