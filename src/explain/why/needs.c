#include "explain/why/needs.h"

#include "explain/model/shapes.h"

enum { FUEL = 3000000, FUEL_FOR_ACHIEVER = 50000, MOST_NODES = 1500, MOST_LINKS = 30000 };

/* An action, a rule or a goal that would provide a node, if only its conditions could hold. */
typedef struct {
    NeedGraph *graph;
    uint32_t node;
    const Action *action;       /* may be NULL */
    const LiftedEffect *effect; /* may be NULL */
    Place place;
    VECTOR(const Expression *) conjuncts;
} Achiever;

static NeedGraph graph_new(const FactIndex *index) {
    NeedGraph graph = {.index = index, .fuel = FUEL};
    intern_string(&graph.texts, "");
    VECTOR_PUSH(graph.nodes, (NeedNode){.need.predicate = NO_ID, .found = NO_ID});
    return graph;
}

static void add_and_node(NeedGraph *graph, uint32_t node, size_t subgoal_count) {
    VECTOR_PUSH(graph->and_nodes, (AndNode){node, (uint32_t)subgoal_count});
}

static void node_free(NeedNode *node) {
    free(node->text);
    VECTOR_FREE(node->need.slots);
    cause_free(&node->cause);
    VECTOR_FREE(node->links);
}

/* Links the latest subgoal to the node, or to an earlier one with its text. Takes over both. */
static void add_link(NeedGraph *graph, NeedNode node, Remark remark) {
    const uint32_t link = (uint32_t)graph->links.count;
    uint32_t target = intern_find_string(&graph->texts, node.text);
    if (target == NO_ID && graph->nodes.count < MOST_NODES) {
        target = intern_string(&graph->texts, node.text);
        node.found = link;
        VECTOR_PUSH(graph->nodes, node);
    } else {
        node_free(&node);
    }
    if (target == NO_ID || (link >= MOST_LINKS && graph->nodes.items[target].found != link)) {
        free(remark.text);
        return;
    }
    VECTOR_PUSH(graph->links, (NeedLink){(uint32_t)graph->and_nodes.count - 1,
                                         graph->subgoal_count - 1, target, remark});
    VECTOR_PUSH(graph->nodes.items[target].links, link);
}

/* Says that the achiever needs the node, and takes that over. */
static void link_achiever(const Achiever *achiever, const Frame *frame, NeedNode node,
                          Place place) {
    const char *provided = achiever->graph->nodes.items[achiever->node].text;
    Text text = {0};
    if (provided)
        text_printf(&text, "%s would come from ", provided);
    if (achiever->action) {
        text_printf(&text, "(%s", achiever->action->name);
        for (uint32_t i = 0; i < frame->scope->parameter_count; i++) {
            const uint32_t object = frame->binding[i];
            text_printf(&text, " %s",
                        object == NO_ID ? "*" : frame->model->objects.items[object].name);
        }
        text_append(&text, ")");
    } else {
        text_append(&text, provided ? "a rule" : "the goal");
    }
    text_printf(&text, "%s needs %s", provided ? ", which" : "", node.text);
    add_link(achiever->graph, node, (Remark){text_take(&text), place});
}

/* A node that is no fact. Takes over the texts. */
static NeedNode other_node(char *text, RootCauseKind kind, Remark verdict) {
    return (NeedNode){text, {.predicate = NO_ID}, {kind, verdict, NULL}, .expanded = true};
}

/* Adds an AND node that only this node blocks. */
static void block_by(const Achiever *achiever, const Frame *frame, NeedNode node, Place place) {
    add_and_node(achiever->graph, achiever->node, 1);
    achiever->graph->subgoal_count++;
    link_achiever(achiever, frame, node, place);
}

static void follow_part(void *context, Frame *frame, const Expression *part, bool wanted) {
    NeedNode node;
    if (part->kind == EXPRESSION_ATOM) {
        const Need need = {part->atom.predicate, wanted, frame_slots(frame, &part->atom)};
        node = (NeedNode){need_text(frame->model, &need), .need = need};
    } else {
        char *text = frame_text(frame, part, wanted);
        node = other_node(text, CAUSE_FIXED,
                          (Remark){text_format("%s is false in every state", text), part->place});
    }
    link_achiever(context, frame, node, part->place);
}

/* Follows the conjuncts that no instance can meet, and tells whether there were any. Where several
 * static ones are false no single edit would help, and one of them is enough to show that. */
static bool follow_missing(Achiever *achiever, Frame *frame) {
    VECTOR(const Expression *) missing = {0};
    const Expression *first_static = NULL;
    bool hopeless = false;
    VECTOR_EACH (conjunct, achiever->conjuncts) {
        if (frame_allows(frame, *conjunct, true))
            continue;
        VECTOR_PUSH(missing, *conjunct);
        if (expression_is_static(frame->model, *conjunct)) {
            hopeless = first_static != NULL;
            first_static = first_static ? first_static : *conjunct;
        }
    }
    if (missing.count > 0)
        add_and_node(achiever->graph, achiever->node, missing.count);
    /* At the root, a false static precondition is the whole answer. */
    const bool only_static = hopeless || (first_static && achiever->node == ROOT_NODE);
    VECTOR_EACH (conjunct, missing)
        if (!only_static || *conjunct == first_static) {
            achiever->graph->subgoal_count++;
            frame_blame(frame, *conjunct, true, follow_part, achiever);
        }
    free(missing.items);
    return missing.count > 0;
}

static bool is_open(const Achiever *achiever, const Frame *frame, uint32_t variable) {
    bool own = variable < frame->scope->parameter_count;
    for (uint32_t i = 0; achiever->effect && i < achiever->effect->variables.count; i++)
        own = own || achiever->effect->variables.items[i] == variable;
    return own && frame->binding[variable] == NO_ID;
}

static const ModelType *type_of(const Frame *frame, uint32_t variable) {
    return &frame->model->types.items[frame->scope->items[variable].type];
}

/* The open variable that most conjuncts read, or NO_ID. */
static uint32_t pick_variable(const Achiever *achiever, const Frame *frame) {
    uint32_t best = NO_ID;
    size_t best_readers = 0;
    for (uint32_t variable = 0; variable < frame->scope->count; variable++) {
        size_t readers = 0;
        if (!is_open(achiever, frame, variable))
            continue;
        VECTOR_EACH (conjunct, achiever->conjuncts)
            readers += expression_mentions(*conjunct, variable);
        for (uint32_t i = 0; achiever->action && i < achiever->action->effects.count; i++)
            readers += updates_mention(&achiever->action->effects.items[i], variable);
        readers += achiever->action && duration_mentions(achiever->action, variable);
        if (readers > best_readers) {
            best = variable;
            best_readers = readers;
        }
    }
    return best;
}

/* Each condition of an instance may hold, and yet grounding removed what it provides. */
static void follow_unblocked(const Achiever *achiever, const Frame *frame) {
    char *unpriced =
        achiever->action ? frame_unpriced(frame, achiever->action->effects.items) : NULL;
    if (!unpriced && achiever->effect)
        unpriced = frame_unpriced(frame, achiever->effect);
    if (!unpriced && achiever->action && achiever->action->durative)
        unpriced = frame_untimed(frame, achiever->action->durative);
    NeedNode node;
    if (unpriced)
        node = other_node(
            unpriced, CAUSE_NOT_GIVEN,
            (Remark){text_format(":init does not give %s", unpriced), frame->model->init_place});
    else if (achiever->node == ROOT_NODE ||
             achiever->graph->nodes.items[achiever->node].need.wanted)
        node = other_node(mem_strdup("all of its conditions at once"), CAUSE_FIXED,
                          (Remark){.text = mem_strdup("no state meets them all")});
    else
        return;
    block_by(achiever, frame, node, achiever->place);
}

static bool follow_self_defeat(const Achiever *achiever, const Frame *frame) {
    const Expression *part = achiever->action ? frame_self_defeat(frame, achiever->action) : NULL;
    if (!part)
        return false;
    char *text = frame_text(frame, part, true);
    const Remark verdict = {
        text_format("the start of %s itself makes %s false", achiever->action->name, text),
        part->place};
    block_by(achiever, frame,
             other_node(text_format("%s after its start", text), CAUSE_NO_ACTION, verdict),
             part->place);
    free(text);
    return true;
}

/* Binds variables until some conjunct fails. */
static void follow_instances(Achiever *achiever, Frame *frame) {
    if (follow_self_defeat(achiever, frame) || follow_missing(achiever, frame) || *frame->fuel == 0)
        return;
    const uint32_t variable = pick_variable(achiever, frame);
    if (variable == NO_ID) {
        follow_unblocked(achiever, frame);
        return;
    }
    VECTOR_EACH (object, type_of(frame, variable)->members) {
        frame->binding[variable] = *object;
        follow_instances(achiever, frame);
    }
    frame->binding[variable] = NO_ID;
}

static bool lacks_objects(const Achiever *achiever, const Frame *frame) {
    for (uint32_t variable = 0; variable < frame->scope->count; variable++) {
        const ModelType *type = type_of(frame, variable);
        if (!is_open(achiever, frame, variable) || type->members.count > 0)
            continue;
        const Remark verdict = {text_format("no object has type %s", type->name), type->place};
        block_by(
            achiever, frame,
            other_node(text_format("an object of type %s", type->name), CAUSE_NOT_GIVEN, verdict),
            frame->scope->items[variable].place);
        return true;
    }
    return false;
}

static void add_conjuncts(Achiever *achiever, const Expression *conjunction) {
    VECTOR_EACH (conjunct, conjunction->children)
        VECTOR_PUSH(achiever->conjuncts, conjunct);
}

/* What the end needs too, but for what the outline has and what the start gives. */
static void add_end_conjuncts(Achiever *achiever) {
    const Action *action = achiever->action;
    VECTOR_EACH (conjunct, action->durative->end_condition.children) {
        bool is_new = true;
        VECTOR_EACH (known, action->precondition.children)
            is_new &= known->place.offset != conjunct->place.offset;
        VECTOR_EACH (added, action->durative->effects.items[0].adds)
            is_new &=
                conjunct->kind != EXPRESSION_ATOM || !lifted_atoms_equal(added, &conjunct->atom);
        if (is_new)
            VECTOR_PUSH(achiever->conjuncts, conjunct);
    }
}

/* Whether what it provides takes the end of a durative action. */
static bool needs_end(const Achiever *achiever) {
    return achiever->action && achiever->action->durative &&
           (!achiever->effect || achiever->effect->at_end ||
            achiever->graph->index->task->sequential);
}

/* Frees the achiever's conjuncts. One with many parameters must not starve the others. */
static void follow_achiever(Achiever *achiever, Frame *frame) {
    NeedGraph *graph = achiever->graph;
    size_t fuel = graph->fuel < FUEL_FOR_ACHIEVER ? graph->fuel : FUEL_FOR_ACHIEVER;
    graph->fuel -= fuel;
    frame->fuel = &fuel;
    if (needs_end(achiever))
        add_end_conjuncts(achiever);
    if (!lacks_objects(achiever, frame))
        follow_instances(achiever, frame);
    frame->fuel = NULL;
    graph->fuel += fuel;
    VECTOR_FREE(achiever->conjuncts);
}

/* Tells whether the atom, an effect or the head of a rule, unifies with the node. */
static bool try_achiever(Achiever achiever, const Scope *scope, const Expression *condition,
                         const LiftedAtom *atom) {
    const Need need = achiever.graph->nodes.items[achiever.node].need;
    if (atom->predicate != need.predicate)
        return false;
    Frame frame = frame_new(achiever.graph->index, scope, NULL);
    uint32_t misfit;
    const bool unified = need_unify(&need, atom, &frame, &misfit);
    if (unified) {
        add_conjuncts(&achiever, condition);
        if (achiever.effect) {
            add_conjuncts(&achiever, &achiever.effect->condition);
            add_conjuncts(&achiever, &achiever.effect->end_condition);
        }
        follow_achiever(&achiever, &frame);
    }
    frame_free(&frame);
    return unified;
}

/* For a need that no action leaves true: finds a durative one that holds it while it runs. */
static bool find_holder(const FactIndex *index, const Need *need, RootCause *cause) {
    VECTOR_EACH (action, index->model->actions) {
        const LiftedEffects effects = action_effects(action);
        VECTOR_EACH (effect, effects)
            VECTOR_EACH (atom, effect->adds) {
                if (atom->predicate != need->predicate || !action->durative)
                    continue;
                Frame frame = frame_new(index, &action->scope, NULL);
                const bool unified = need_unify(need, atom, &frame, &(uint32_t){0});
                frame_free(&frame);
                if (!unified)
                    continue;
                char *fact = need_text(index->model, need);
                *cause = (RootCause){CAUSE_NO_ACTION,
                                     {text_format("%s holds only while %s runs, and so in no state "
                                                  "between two steps",
                                                  fact, action->name),
                                      atom->place},
                                     NULL};
                free(fact);
                return true;
            }
    }
    return false;
}

static void expand(NeedGraph *graph, uint32_t id) {
    const Model *model = graph->index->model;
    const Need need = graph->nodes.items[id].need;
    bool provided = false;
    VECTOR_EACH (action, model->actions) {
        const LiftedEffects effects =
            graph->index->task->sequential ? action->effects : action_effects(action);
        VECTOR_EACH (effect, effects) {
            const Achiever achiever = {graph, id, action, effect, .place = action->place};
            const LiftedAtoms atoms = effect_atoms(effect, need.wanted);
            VECTOR_EACH (atom, atoms)
                provided |= try_achiever(achiever, &action->scope, &action->precondition, atom);
        }
    }
    VECTOR_EACH (rule, model->rules) {
        const Achiever achiever = {graph, id, .place = rule->head.place};
        if (need.wanted)
            provided |= try_achiever(achiever, &rule->scope, &rule->body, &rule->head);
    }
    graph->nodes.items[id].expanded = true;
    if (!provided &&
        !(need.wanted && find_holder(graph->index, &need, &graph->nodes.items[id].cause)))
        graph->nodes.items[id].cause = cause_unprovided(graph->index, &need);
    const size_t scanned = model->actions.count + (provided ? 0 : model->init.count);
    graph->fuel -= scanned < graph->fuel ? scanned : graph->fuel;
}

static NeedGraph expand_all(NeedGraph graph) {
    for (uint32_t id = ROOT_NODE + 1; id < graph.nodes.count && graph.fuel > 0; id++)
        if (!graph.nodes.items[id].expanded)
            expand(&graph, id);
    return graph;
}

NeedGraph needs_of_action(const FactIndex *index, uint32_t action, const uint32_t *arguments) {
    const Action *schema = &index->model->actions.items[action];
    NeedGraph graph = graph_new(index);
    Frame frame = frame_new(index, &schema->scope, NULL);
    frame_bind_parameters(&frame, arguments);
    Achiever achiever = {&graph, ROOT_NODE, schema, .place = schema->place};
    add_conjuncts(&achiever, &schema->precondition);
    follow_achiever(&achiever, &frame);
    frame_free(&frame);
    return expand_all(graph);
}

/* Takes over the need. */
static NeedGraph needs_of(const FactIndex *index, Need need) {
    NeedGraph graph = graph_new(index);
    add_and_node(&graph, ROOT_NODE, 1);
    graph.subgoal_count++;
    add_link(&graph, (NeedNode){need_text(index->model, &need), .need = need}, (Remark){0});
    return expand_all(graph);
}

NeedGraph needs_of_fact(const FactIndex *index, uint32_t predicate, const uint32_t *arguments) {
    const Scope *parameters = &index->model->predicates.items[predicate].parameters;
    Need need = {.predicate = predicate, .wanted = true};
    for (uint32_t i = 0; i < parameters->count; i++)
        VECTOR_PUSH(need.slots, (Slot){arguments[i], parameters->items[i].type});
    return needs_of(index, need);
}

NeedGraph needs_of_goal(const FactIndex *index, uint32_t part) {
    const Expression *goal = &index->model->goal.children.items[part];
    Frame frame = frame_new(index, &index->model->goal_scope, NULL);
    NeedGraph graph;
    if (goal->kind == EXPRESSION_ATOM) {
        graph =
            needs_of(index, (Need){goal->atom.predicate, true, frame_slots(&frame, &goal->atom)});
    } else {
        graph = graph_new(index);
        Achiever achiever = {&graph, ROOT_NODE, .place = goal->place};
        VECTOR_PUSH(achiever.conjuncts, goal);
        follow_achiever(&achiever, &frame);
        graph = expand_all(graph);
    }
    frame_free(&frame);
    return graph;
}

void needs_free(NeedGraph *graph) {
    VECTOR_EACH (node, graph->nodes)
        node_free(node);
    VECTOR_EACH (link, graph->links)
        free(link->remark.text);
    VECTOR_FREE(graph->nodes);
    VECTOR_FREE(graph->and_nodes);
    VECTOR_FREE(graph->links);
    intern_free(&graph->texts);
}
