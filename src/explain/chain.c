#include "explain/chain.h"

#include "explain/shapes.h"

enum { FUEL = 3000000, FUEL_FOR_PROVIDER = 100000, MOST_NODES = 2000 };

/* A link costs 1. It costs more if objects had to be picked for it, and much more for each other
 * precondition that would still be missing once this one was mended. */
enum { COST_PICKED = 2, COST_ALSO_MISSING = 100, COST_PICKED_CIRCLE = 40 };
static const unsigned ENDING_COSTS[] = {
    [ENDING_ONE_WAY] = 0,  [ENDING_WRONG_TYPE] = 10,   [ENDING_NO_ACTION] = 20,
    [ENDING_SWAPPED] = 30, [ENDING_NOT_GIVEN] = 40,    [ENDING_CIRCLE] = 45,
    [ENDING_FIXED] = 150,  [ENDING_UNTRACED] = 100000,
};

/* How a node was come to. */
typedef struct {
    uint32_t parent; /* NO_ID at the top */
    Remark link;     /* no text where there is nothing to say */
    unsigned cost;
    bool picked;
} Step;

typedef struct {
    Need need;
    char *text;
    Step step;
    bool expanded;
} Node;

typedef struct {
    const FactIndex *index;
    size_t fuel;
    Interner texts; /* numbers the nodes */
    VECTOR(Node) nodes;
    struct {
        Step step; /* the last link */
        Ending ending;
        Strings causes;
    } best;
} Search;

/* An action, a rule or a goal that would provide a node, if only its conditions could hold. */
typedef struct {
    Search *search;
    uint32_t node;
    const Action *action; /* may be NULL */
    bool is_rule;
    Place place;
    const LiftedEffect *effect; /* may be NULL */
    VECTOR(const Expression *) conjuncts;
    bool picked;
    unsigned others; /* missing besides the conjunct that is being blamed */
} Provider;

static Step step_copy(Step step) {
    step.link.text = step.link.text ? mem_strdup(step.link.text) : NULL;
    return step;
}

/* Keeps the ending if it is the best so far, with `cause` as its first cause. Takes it over. */
static bool offer_ending(Search *search, Step step, Ending ending, const char *cause) {
    step.cost += ENDING_COSTS[ending.kind];
    if (search->best.ending.verdict.text && search->best.step.cost <= step.cost) {
        ending_free(&ending);
        return false;
    }
    free(search->best.step.link.text);
    ending_free(&search->best.ending);
    strings_free(&search->best.causes);
    search->best.step = step_copy(step);
    search->best.ending = ending;
    VECTOR_PUSH(search->best.causes, mem_strdup(cause));
    return true;
}

static void offer_untraced(Search *search, Step step, const char *cause) {
    const Remark verdict = {.text = text_format("%s was not traced further", cause)};
    offer_ending(search, step, (Ending){ENDING_UNTRACED, verdict, NULL}, cause);
}

/* The step leads to a node that is already expanded, and may so close a circle. */
static void offer_circle(Search *search, Step step, uint32_t target) {
    const Node *nodes = search->nodes.items;
    Strings members = {0};
    bool picked = step.picked;
    uint32_t at = step.parent;
    for (; at != NO_ID && at != target; at = nodes[at].step.parent) {
        VECTOR_PUSH(members, mem_strdup(nodes[at].text));
        picked = picked || nodes[at].step.picked;
    }
    VECTOR_PUSH(members, mem_strdup(nodes[target].text));
    if (at == NO_ID) {
        offer_untraced(search, step, nodes[target].text);
        strings_free(&members);
        return;
    }
    Text list = {0};
    strings_write(&members, &list);
    const bool one = members.count == 1;
    const Ending ending = {
        ENDING_CIRCLE,
        {text_format(one ? "%s needs itself, and does not hold in :init"
                         : "%s need each other, and none of them holds in :init",
                     text_string(&list)),
         search->index->model->init_place},
        text_format("Is %s%s missing from :init?", one ? "" : "one of ", text_string(&list))};
    text_free(&list);
    step.cost += picked ? COST_PICKED_CIRCLE : 0;
    if (offer_ending(search, step, ending, nodes[target].text)) {
        strings_free(&search->best.causes);
        search->best.causes = members;
    } else {
        strings_free(&members);
    }
}

/* Takes over the need's slots. */
static void reach(Search *search, Step step, Need need, const char *text) {
    const uint32_t id = intern_find_string(&search->texts, text);
    if (id == NO_ID && search->nodes.count < MOST_NODES) {
        intern_string(&search->texts, text);
        VECTOR_PUSH(search->nodes, (Node){need, mem_strdup(text), step_copy(step), false});
        return;
    }
    VECTOR_FREE(need.slots);
    if (id == NO_ID) {
        offer_untraced(search, step, text);
    } else if (search->nodes.items[id].expanded) {
        offer_circle(search, step, id);
    } else if (step.cost < search->nodes.items[id].step.cost) {
        free(search->nodes.items[id].step.link.text);
        search->nodes.items[id].step = step_copy(step);
    }
}

/* The link that says the provider needs something. The caller frees its text. */
static Step provider_step(const Provider *provider, const Frame *frame, const char *needed,
                          Place place) {
    const Search *search = provider->search;
    const Node *node = provider->node == NO_ID ? NULL : &search->nodes.items[provider->node];
    Text text = {0};
    if (node)
        text_printf(&text, "%s would come from %s", node->text, provider->is_rule ? "a rule" : "");
    if (provider->action) {
        text_printf(&text, "(%s", provider->action->name);
        for (uint32_t i = 0; i < frame->scope->parameter_count; i++) {
            const uint32_t object = frame->binding[i];
            text_printf(&text, " %s",
                        object == NO_ID ? "*" : search->index->model->objects.items[object].name);
        }
        text_append(&text, ")");
    }
    text_printf(&text, "%s needs %s",
                node               ? ", which"
                : provider->action ? ""
                                   : "the goal",
                needed);
    const unsigned cost = (node ? node->step.cost : 0) + 1 + (provider->picked ? COST_PICKED : 0) +
                          provider->others * COST_ALSO_MISSING;
    return (Step){provider->node, {text_take(&text), place}, cost, provider->picked};
}

/* Ends the chain at something that the provider needs and that is no fact. Takes over `verdict`. */
static void end_at(const Provider *provider, const Frame *frame, const char *needed, Place place,
                   EndingKind kind, Remark verdict) {
    const Step step = provider_step(provider, frame, needed, place);
    offer_ending(provider->search, step, (Ending){kind, verdict, NULL}, needed);
    free(step.link.text);
}

static void follow_part(void *context, Frame *frame, const Expression *part, bool wanted) {
    const Provider *provider = context;
    if (part->kind != EXPRESSION_ATOM) {
        char *text = frame_text(frame, part, wanted);
        end_at(provider, frame, text, part->place, ENDING_FIXED,
               (Remark){text_format("%s is false in every state", text), part->place});
        free(text);
        return;
    }
    const Need need = {part->atom.predicate, wanted, frame_slots(frame, &part->atom)};
    char *text = need_text(frame->index->model, &need);
    const Step step = provider_step(provider, frame, text, part->place);
    reach(provider->search, step, need, text);
    free(step.link.text);
    free(text);
}

/* Follows the conjuncts that no instance can meet, and tells whether there were any. A false static
 * one settles the matter, so the others are then left alone. */
static bool follow_missing(Provider *provider, Frame *frame) {
    VECTOR(const Expression *) missing = {0};
    bool any_static = false;
    VECTOR_EACH (conjunct, provider->conjuncts)
        if (!frame_allows(frame, *conjunct, true)) {
            VECTOR_PUSH(missing, *conjunct);
            any_static = any_static || expression_is_static(frame->index->model, *conjunct);
        }
    provider->others = any_static ? (unsigned)missing.count - 1 : 0;
    VECTOR_EACH (conjunct, missing)
        if (!any_static || expression_is_static(frame->index->model, *conjunct))
            frame_blame(frame, *conjunct, true, follow_part, provider);
    free(missing.items);
    return missing.count > 0;
}

static bool is_open(const Provider *provider, const Frame *frame, uint32_t variable) {
    bool own = variable < frame->scope->parameter_count;
    for (uint32_t i = 0; provider->effect && i < provider->effect->variables.count; i++)
        own = own || provider->effect->variables.items[i] == variable;
    return own && frame->binding[variable] == NO_ID;
}

static const ModelType *type_of(const Frame *frame, uint32_t variable) {
    return &frame->index->model->types.items[frame->scope->items[variable].type];
}

/* The open variable that most conjuncts read, or NO_ID. */
static uint32_t pick_variable(const Provider *provider, const Frame *frame) {
    uint32_t best = NO_ID;
    size_t best_readers = 0;
    for (uint32_t variable = 0; variable < frame->scope->count; variable++) {
        size_t readers = 0;
        if (!is_open(provider, frame, variable))
            continue;
        VECTOR_EACH (conjunct, provider->conjuncts)
            readers += expression_mentions(*conjunct, variable);
        for (uint32_t i = 0; provider->action && i < provider->action->effects.count; i++)
            readers += cost_mentions(&provider->action->effects.items[i], variable);
        if (readers > best_readers) {
            best = variable;
            best_readers = readers;
        }
    }
    return best;
}

/* Each condition of an instance may hold, and yet grounding removed what it provides. */
static void end_unblocked(Provider *provider, const Frame *frame) {
    Search *search = provider->search;
    provider->others = 0;
    char *unpriced =
        provider->action ? frame_unpriced(frame, provider->action->effects.items) : NULL;
    if (!unpriced && provider->effect)
        unpriced = frame_unpriced(frame, provider->effect);
    if (unpriced)
        end_at(provider, frame, unpriced, provider->place, ENDING_NOT_GIVEN,
               (Remark){text_format(":init does not give %s", unpriced),
                        search->index->model->init_place});
    else if (provider->node == NO_ID || search->nodes.items[provider->node].need.wanted)
        end_at(provider, frame, "all of its conditions at once", provider->place, ENDING_FIXED,
               (Remark){mem_strdup("no state meets them all"), provider->place});
    free(unpriced);
}

/* Binds variables until some conjunct fails. */
static void follow_instances(Provider *provider, Frame *frame) {
    if (follow_missing(provider, frame) || *frame->fuel == 0)
        return;
    const uint32_t variable = pick_variable(provider, frame);
    if (variable == NO_ID) {
        end_unblocked(provider, frame);
        return;
    }
    provider->picked = true;
    VECTOR_EACH (object, type_of(frame, variable)->members) {
        frame->binding[variable] = *object;
        follow_instances(provider, frame);
    }
    frame->binding[variable] = NO_ID;
}

static bool lacks_objects(const Provider *provider, const Frame *frame) {
    for (uint32_t variable = 0; variable < frame->scope->count; variable++) {
        const ModelType *type = type_of(frame, variable);
        if (!is_open(provider, frame, variable) || type->members.count > 0)
            continue;
        char *needed = text_format("an object of type %s", type->name);
        end_at(provider, frame, needed, frame->scope->items[variable].place, ENDING_NOT_GIVEN,
               (Remark){text_format("no object has type %s", type->name), type->place});
        free(needed);
        return true;
    }
    return false;
}

static void add_conjuncts(Provider *provider, const Expression *conjunction) {
    VECTOR_EACH (conjunct, conjunction->children)
        VECTOR_PUSH(provider->conjuncts, conjunct);
}

/* Frees the provider's conjuncts. One provider with many parameters must not starve the others. */
static void follow_provider(Provider *provider, Frame *frame) {
    Search *search = provider->search;
    size_t fuel = search->fuel < FUEL_FOR_PROVIDER ? search->fuel : FUEL_FOR_PROVIDER;
    search->fuel -= fuel;
    frame->fuel = &fuel;
    if (!lacks_objects(provider, frame))
        follow_instances(provider, frame);
    frame->fuel = NULL;
    search->fuel += fuel;
    VECTOR_FREE(provider->conjuncts);
}

/* Tells whether the atom, an effect or the head of a rule, unifies with the node. */
static bool try_provider(Provider provider, const Scope *scope, const Expression *condition,
                         const LiftedAtom *atom) {
    const Need need = provider.search->nodes.items[provider.node].need;
    if (atom->predicate != need.predicate)
        return false;
    Frame frame = frame_new(provider.search->index, scope, NULL);
    uint32_t misfit;
    const bool unified = need_unify(&need, atom, &frame, &misfit);
    if (unified) {
        add_conjuncts(&provider, condition);
        if (provider.effect)
            add_conjuncts(&provider, &provider.effect->condition);
        follow_provider(&provider, &frame);
    }
    frame_free(&frame);
    return unified;
}

static void expand(Search *search, uint32_t id) {
    const Model *model = search->index->model;
    search->nodes.items[id].expanded = true;
    const Node node = search->nodes.items[id];
    bool provided = false;
    VECTOR_EACH (action, model->actions)
        VECTOR_EACH (effect, action->effects) {
            const Provider provider = {search, id, action, .place = action->place,
                                       .effect = effect};
            const LiftedAtoms atoms = effect_atoms(effect, node.need.wanted);
            VECTOR_EACH (atom, atoms)
                provided |= try_provider(provider, &action->scope, &action->precondition, atom);
        }
    VECTOR_EACH (rule, model->rules) {
        const Provider provider = {search, id, .is_rule = true, .place = rule->head.place};
        if (node.need.wanted)
            provided |= try_provider(provider, &rule->scope, &rule->body, &rule->head);
    }
    if (provided)
        offer_untraced(search, node.step, node.text);
    else
        offer_ending(search, node.step, ending_unprovided(search->index, &node.need), node.text);
    const size_t scanned = model->actions.count + (provided ? 0 : model->init.count);
    search->fuel -= scanned < search->fuel ? scanned : search->fuel;
}

/* The cheapest node that could still lead to a better ending, or NO_ID. */
static uint32_t next_node(const Search *search) {
    uint32_t best = NO_ID;
    unsigned cost = search->best.ending.verdict.text ? search->best.step.cost : UINT32_MAX;
    for (uint32_t id = 0; id < search->nodes.count; id++) {
        const Node *node = &search->nodes.items[id];
        if (!node->expanded && node->step.cost < cost) {
            best = id;
            cost = node->step.cost;
        }
    }
    return best;
}

static void add_links(const Search *search, const Step *step, Remarks *links) {
    if (step->parent != NO_ID)
        add_links(search, &search->nodes.items[step->parent].step, links);
    if (step->link.text)
        remarks_add(links, step->link.place, "%s", step->link.text);
}

/* Runs the search to its end, and frees it. */
static Chain finish(Search *search) {
    for (uint32_t id = next_node(search); id != NO_ID && search->fuel; id = next_node(search))
        expand(search, id);
    if (!search->best.ending.verdict.text)
        offer_untraced(search, (Step){.parent = NO_ID}, "the cause");
    Chain chain = {.causes = search->best.causes,
                   .advice = search->best.ending.advice,
                   .kind = search->best.ending.kind};
    add_links(search, &search->best.step, &chain.links);
    VECTOR_PUSH(chain.links, search->best.ending.verdict);
    free(search->best.step.link.text);
    VECTOR_EACH (node, search->nodes) {
        VECTOR_FREE(node->need.slots);
        free(node->text);
        free(node->step.link.text);
    }
    VECTOR_FREE(search->nodes);
    intern_free(&search->texts);
    return chain;
}

Chain chain_of_action(const FactIndex *index, uint32_t action, const uint32_t *arguments) {
    const Action *schema = &index->model->actions.items[action];
    Search search = {.index = index, .fuel = FUEL};
    Frame frame = frame_new(index, &schema->scope, &search.fuel);
    for (uint32_t i = 0; i < schema->scope.parameter_count; i++)
        frame.binding[i] = arguments[i];
    bool is_static = false;
    VECTOR_EACH (conjunct, schema->precondition.children)
        is_static = is_static || (expression_is_static(index->model, conjunct) &&
                                  !frame_allows(&frame, conjunct, true));
    Provider provider = {&search, NO_ID, schema, .place = schema->place};
    add_conjuncts(&provider, &schema->precondition);
    follow_provider(&provider, &frame);
    frame_free(&frame);
    Chain chain = finish(&search);
    chain.is_static = is_static;
    return chain;
}

Chain chain_of_fact(const FactIndex *index, uint32_t predicate, const uint32_t *arguments) {
    const Scope *parameters = &index->model->predicates.items[predicate].parameters;
    Need need = {.predicate = predicate, .wanted = true};
    for (uint32_t i = 0; i < parameters->count; i++)
        VECTOR_PUSH(need.slots, (Slot){arguments[i], parameters->items[i].type});
    char *text = need_text(index->model, &need);
    Search search = {.index = index, .fuel = FUEL};
    reach(&search, (Step){.parent = NO_ID}, need, text);
    free(text);
    return finish(&search);
}

Chain chain_of_goal(const FactIndex *index, uint32_t part) {
    const Expression *goal = &index->model->goal.children.items[part];
    Search search = {.index = index, .fuel = FUEL};
    Frame frame = frame_new(index, &index->model->goal_scope, NULL);
    Provider provider = {&search, NO_ID, .place = goal->place};
    VECTOR_PUSH(provider.conjuncts, goal);
    follow_provider(&provider, &frame);
    frame_free(&frame);
    /* That the goal needs a fact which is the goal goes without saying. */
    if (goal->kind == EXPRESSION_ATOM && search.nodes.count == 1) {
        free(search.nodes.items[0].step.link.text);
        search.nodes.items[0].step.link.text = NULL;
    }
    return finish(&search);
}

void chain_free(Chain *chain) {
    remarks_free(&chain->links);
    strings_free(&chain->causes);
    free(chain->advice);
    *chain = (Chain){0};
}
