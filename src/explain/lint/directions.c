/* One action counts a level or a number up where its siblings count it down, or the reverse.
 *
 * A level is a fact whose argument an action replaces by a neighbour in a fixed relation, as
 * (battery ?r ?b1) by (battery ?r ?b2) under (next ?b2 ?b1). Counting both ways is common: a robot
 * recharges, unloads, and moves left as well as right. So two actions are siblings only if they
 * achieve the same thing, neither undoes the other, and they are no mere mirror images. Or
 * else both require as much of a number as they change it by, which is how something is spent. */
#include "explain/lint/rules.h"

#include "explain/model/lifted_literals.h"
#include "explain/model/shapes.h"

#include <string.h>

/* What is counted. For a number, only `symbol` is set, and `relation` is NO_ID. */
typedef struct {
    uint32_t symbol, position, relation;
} Counter;

typedef struct {
    Counter counter;
    const Action *action;
    const LiftedLiterals *literals;
    bool forwards;   /* along the relation's arguments, or by an increase */
    bool is_guarded; /* the number must be at least the amount by which it changes */
    Place place;
    char *text; /* "from ?b1 to ?b2 by (next ?b2 ?b1)", or "up" */
} Counting;

typedef struct {
    const Model *model;
    LiftedLiterals *literals; /* of each action */
    VECTOR(Counting) countings;
} DirectionChecker;

/* ---- What the actions count ---- */

static uint32_t position_of(const LiftedAtom *atom, const Term *term) {
    return term->is_variable ? term_position(atom, term) : NO_ID;
}

static bool relates_otherwise(const LiftedLiterals *literals, Counter counter, const Term *level) {
    VECTOR_EACH (literal, *literals) {
        const uint32_t predicate = literal_predicate(literal);
        if (predicate != NO_ID && predicate != counter.symbol && predicate != counter.relation &&
            literal->atom->arguments.count > 1 && position_of(literal->atom, level) != NO_ID)
            return true;
    }
    return false;
}

/* The values are places, and no levels, if they come in pairs or other things relate to them. */
static bool is_place(const DirectionChecker *checker, Counter counter) {
    const Scope *arguments = &checker->model->predicates.items[counter.symbol].parameters;
    const uint32_t type = arguments->items[counter.position].type;
    for (uint32_t i = 0; type != TYPE_OBJECT && i < arguments->count; i++)
        if (i != counter.position && arguments->items[i].type == type)
            return true;
    for (uint32_t id = 0; id < checker->model->actions.count; id++)
        VECTOR_EACH (literal, checker->literals[id])
            if (literal->role == ROLE_REQUIRES && literal_predicate(literal) == counter.symbol &&
                relates_otherwise(&checker->literals[id], counter,
                                  &literal->atom->arguments.items[counter.position]))
                return true;
    return false;
}

static void note_level(DirectionChecker *checker, Counting counting, const LiftedAtom *deleted,
                       const LiftedAtom *added) {
    const Scope *scope = &counting.action->scope;
    const uint32_t position = sole_difference(added, deleted);
    if (position == NO_ID)
        return;
    const Term *from = &deleted->arguments.items[position], *to = &added->arguments.items[position];
    VECTOR_EACH (conjunct, counting.action->precondition.children) {
        const LiftedAtom *order = &conjunct->atom;
        if (conjunct->kind != EXPRESSION_ATOM || !expression_is_static(checker->model, conjunct) ||
            position_of(order, from) == NO_ID || position_of(order, to) == NO_ID)
            continue;
        counting.counter = (Counter){added->predicate, position, order->predicate};
        if (is_place(checker, counting.counter))
            return;
        char *relation = lifted_text(checker->model, scope, order);
        counting.forwards = position_of(order, from) < position_of(order, to);
        counting.place = order->place;
        counting.text = text_format("from %s to %s by %s", scope->items[from->index].name,
                                    scope->items[to->index].name, relation);
        VECTOR_PUSH(checker->countings, counting);
        free(relation);
        return;
    }
}

static bool is_guarded(const Model *model, const Action *action, const LiftedUpdate *update) {
    Text amount = {0}, bound = {0};
    model_write_quantity(model, &action->scope, &update->amount, NULL, &amount);
    bool guarded = false;
    VECTOR_EACH (conjunct, action->precondition.children) {
        const LiftedComparison *guard = conjunct->comparison;
        if (!guard || guard->relation != RELATION_AT_LEAST || guard->left.kind != LIFTED_FUNCTION ||
            !lifted_atoms_equal(&guard->left.function, &update->target))
            continue;
        model_write_quantity(model, &action->scope, &guard->right, NULL, &bound);
        guarded |= strcmp(text_string(&bound), text_string(&amount)) == 0;
        text_free(&bound);
    }
    text_free(&amount);
    return guarded;
}

static void note_action(DirectionChecker *checker, uint32_t id) {
    const Action *action = &checker->model->actions.items[id];
    const LiftedEffect *effect = &action->effects.items[0];
    Counting counting = {.action = action, .literals = &checker->literals[id]};
    VECTOR_EACH (deleted, effect->deletes)
        VECTOR_EACH (added, effect->adds)
            note_level(checker, counting, deleted, added);
    VECTOR_EACH (update, effect->updates) {
        const unsigned both_ways = 1U << UPDATE_INCREASE | 1U << UPDATE_DECREASE;
        const Predicate *function = &checker->model->functions.items[update->target.predicate];
        if (update->kind > UPDATE_DECREASE || (function->updates & both_ways) != both_ways)
            continue;
        counting.counter = (Counter){update->target.predicate, 0, NO_ID};
        counting.forwards = update->kind == UPDATE_INCREASE;
        counting.is_guarded = is_guarded(checker->model, action, update);
        counting.place = update->place;
        counting.text = mem_strdup(counting.forwards ? "up" : "down");
        VECTOR_PUSH(checker->countings, counting);
    }
}

/* ---- How two of them compare ---- */

static bool plays(const Counting *counting, Role role, uint32_t predicate) {
    VECTOR_EACH (literal, *counting->literals)
        if (literal->role == role && literal_predicate(literal) == predicate)
            return true;
    return false;
}

static bool is_countered(const Counting *counting, const Counting *by) {
    VECTOR_EACH (literal, *counting->literals) {
        const Role opposite = role_opposite(literal->role);
        if (role_is_effect(opposite) && !plays(counting, opposite, literal_predicate(literal)) &&
            plays(by, opposite, literal_predicate(literal)))
            return true;
    }
    return false;
}

/* Whether one deletes a predicate that the other only adds, or the reverse. */
static bool undoes(const Counting *a, const Counting *b) {
    return is_countered(a, b) || is_countered(b, a);
}

/* Whether both add facts of some predicate that is not the level. */
static bool share_purpose(const Counting *a, const Counting *b) {
    VECTOR_EACH (added, a->action->effects.items[0].adds)
        if ((a->counter.relation == NO_ID || added->predicate != a->counter.symbol) &&
            plays(b, ROLE_ADDS, added->predicate))
            return true;
    return false;
}

static bool plays_all_roles_of(const Counting *a, const Counting *b) {
    VECTOR_EACH (literal, *b->literals)
        if (!plays(a, literal->role, literal_predicate(literal)))
            return false;
    return true;
}

static bool are_siblings(const Counting *a, const Counting *b) {
    const bool mirrored =
        a->forwards != b->forwards && plays_all_roles_of(a, b) && plays_all_roles_of(b, a);
    return (a->is_guarded && b->is_guarded) || (share_purpose(a, b) && !undoes(a, b) && !mirrored);
}

/* What the others say of one counting. */
typedef struct {
    const Counting *opposed, *opposed_sibling; /* the first that count the other way, or NULL */
    size_t opposed_count, support;
    bool is_meant; /* a sibling counts alike, or the action itself counts both ways */
} Consensus;

static Consensus find_consensus(const DirectionChecker *checker, const Counting *counting) {
    Consensus found = {0};
    VECTOR_EACH (other, checker->countings) {
        if (other == counting || memcmp(&other->counter, &counting->counter, sizeof(Counter)) != 0)
            continue;
        const bool alike = other->forwards == counting->forwards;
        if (other->action == counting->action) {
            found.is_meant |= !alike;
            continue;
        }
        const bool sibling = are_siblings(counting, other);
        found.is_meant |= alike && sibling;
        found.support += alike != undoes(counting, other);
        found.opposed_count += !alike;
        if (!alike && !found.opposed)
            found.opposed = other;
        if (!alike && sibling && !found.opposed_sibling)
            found.opposed_sibling = other;
    }
    return found;
}

static void report_direction(const Model *model, const Counting *odd, const Counting *usual,
                             Severity severity, Findings *findings) {
    const bool is_number = odd->counter.relation == NO_ID;
    const char *counted =
        (is_number ? model->functions.items : model->predicates.items)[odd->counter.symbol].name;
    const char *name = odd->action->name;
    Finding *finding =
        findings_add(findings, severity, "opposite_direction", name, odd->place,
                     "%s counts %s the other way than %s", name, counted, usual->action->name);
    remarks_add(&finding->chain, odd->place, "%s counts it %s", name, odd->text);
    remarks_add(&finding->chain, usual->place, "%s counts it %s", usual->action->name, usual->text);
    finding->advice = is_number ? mem_strdup("Are increase and decrease mixed up in one of them?")
                                : text_format("Are the arguments of %s swapped in one of them?",
                                              model->predicates.items[odd->counter.relation].name);
}

static void check_counting(const DirectionChecker *checker, const Counting *counting,
                           Findings *findings) {
    const Consensus own = find_consensus(checker, counting);
    const Counting *sibling = own.opposed_sibling;
    if (own.is_meant)
        return;
    if (sibling) {
        /* Of two that stand against each other, the one with less support is named. */
        const Consensus its = find_consensus(checker, sibling);
        const bool is_weaker = counting->is_guarded && sibling->is_guarded ? counting->forwards
                               : own.support == its.support                ? counting > sibling
                                                            : own.support < its.support;
        if (its.is_meant || is_weaker)
            report_direction(checker->model, counting, sibling, SEVERITY_WARNING, findings);
    } else if (counting->counter.relation != NO_ID && !own.support && own.opposed_count > 1 &&
               share_purpose(counting, counting)) {
        /* It has no sibling, but is alone in its direction, and is not only there to refill. */
        report_direction(checker->model, counting, own.opposed, SEVERITY_NOTE, findings);
    }
}

bool lint_directions(const Model *model, Budget *budget, Findings *findings, Error *error) {
    DirectionChecker checker = {.model = model, .literals = model_literals(model)};
    bool finished = true;
    for (uint32_t id = 0; finished && id < model->actions.count; id++) {
        note_action(&checker, id);
        finished = budget_poll(budget, error);
    }
    for (size_t i = 0; finished && i < checker.countings.count; i++) {
        check_counting(&checker, &checker.countings.items[i], findings);
        ticks_add(checker.countings.count);
        finished = budget_poll(budget, error);
    }
    VECTOR_EACH (counting, checker.countings)
        free(counting->text);
    VECTOR_FREE(checker.countings);
    model_literals_free(model, checker.literals);
    return finished;
}
