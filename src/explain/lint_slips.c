#include "explain/lint_rules.h"

#include "explain/ending.h"
#include "explain/refute.h"
#include "task/vocabulary.h"

/* A connection is worth a note if at most this many facts, and this share of all, go one way. */
enum { MOST_ONE_WAY = 2, LEAST_TWO_WAY_FOR_EACH = 4 };

typedef struct {
    const Model *model;
    const Task *task;
    const Invariants *invariants;
    Findings *findings;
} Linter;

static bool same_term(const Term *a, const Term *b) {
    return a->is_variable == b->is_variable && a->index == b->index;
}

/* The number of arguments in which two atoms of one predicate differ, and the last of them. */
static uint32_t differences(const LiftedAtom *a, const LiftedAtom *b, uint32_t *position) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < a->arguments.count; i++)
        if (!same_term(&a->arguments.items[i], &b->arguments.items[i])) {
            count++;
            *position = i;
        }
    return count;
}

static bool same_atom(const LiftedAtom *a, const LiftedAtom *b) {
    uint32_t position;
    return a->predicate == b->predicate && differences(a, b, &position) == 0;
}

static bool is_required(const Action *action, const LiftedAtom *atom) {
    VECTOR_EACH (conjunct, action->precondition.children)
        if (conjunct->kind == EXPRESSION_ATOM && same_atom(&conjunct->atom, atom))
            return true;
    return false;
}

static void check_add_and_delete(const Linter *linter, const Action *action,
                                 const LiftedEffect *effect) {
    VECTOR_EACH (deleted, effect->deletes)
        VECTOR_EACH (added, effect->adds) {
            if (!same_atom(added, deleted))
                continue;
            char *atom = lifted_text(linter->model, &action->scope, added);
            /* Deleting and adding a precondition is an idiom for locking out parallel steps. */
            findings_add(linter->findings,
                         is_required(action, added) ? SEVERITY_NOTE : SEVERITY_WARNING,
                         "add_and_delete", action->name, deleted->place,
                         "%s both adds and deletes %s; the add wins", action->name, atom);
            free(atom);
            break;
        }
}

static bool touches(const Action *action, uint32_t predicate, bool adding) {
    VECTOR_EACH (effect, action->effects) {
        const LiftedAtom *atoms = adding ? effect->adds.items : effect->deletes.items;
        for (uint32_t i = 0; i < (adding ? effect->adds.count : effect->deletes.count); i++)
            if (atoms[i].predicate == predicate)
                return true;
    }
    return false;
}

/* Adds the atom's arguments, but for one, to a table. Tells whether they were new. */
static bool is_first_with_rest(Interner *seen, const LiftedAtom *atom, uint32_t position) {
    IdVector rest = {0};
    for (uint32_t i = 0; i < atom->arguments.count; i++)
        VECTOR_PUSH(rest, i == position ? NO_ID : atom->arguments.items[i].index);
    const uint32_t known = intern_count(seen);
    const bool first = intern(seen, rest.items, rest.count * sizeof *rest.items) == known;
    VECTOR_FREE(rest);
    return first;
}

/* Whether :init and the goal treat the argument as a value, such as a position, that the other
 * arguments determine. */
static bool is_single_valued(const Model *model, uint32_t predicate, uint32_t position) {
    Interner initial = {0}, wanted = {0};
    bool single = true;
    VECTOR_EACH (atom, model->init)
        if (single && atom->predicate == predicate)
            single = is_first_with_rest(&initial, atom, position);
    VECTOR_EACH (goal, model->goal.children)
        if (single && goal->kind == EXPRESSION_ATOM && goal->atom.predicate == predicate)
            single = is_first_with_rest(&wanted, &goal->atom, position);
    single = single && intern_count(&initial) > 0;
    intern_free(&initial);
    intern_free(&wanted);
    return single;
}

static bool consumes(const Action *action, uint32_t predicate) {
    VECTOR_EACH (deleted, action->effects.items[0].deletes)
        if (deleted->predicate == predicate && is_required(action, deleted))
            return true;
    return false;
}

static bool shares_variable(const LiftedAtom *a, const LiftedAtom *b) {
    VECTOR_EACH (term, a->arguments)
        if (term->is_variable && atom_mentions(b, term->index))
            return true;
    return false;
}

/* An action that turns the predicate of `added` back into that of `needed`, or NULL. */
static const Action *find_reverse(const Model *model, const LiftedAtom *needed,
                                  const LiftedAtom *added) {
    if (needed->predicate == added->predicate ||
        (!shares_variable(needed, added) && needed->arguments.count + added->arguments.count > 0))
        return NULL;
    VECTOR_EACH (other, model->actions)
        if (consumes(other, added->predicate) && touches(other, needed->predicate, true) &&
            !touches(other, needed->predicate, false))
            return other;
    return NULL;
}

static bool check_kept(const Linter *linter, const Action *action, const LiftedAtom *needed,
                       const LiftedAtom *added) {
    const Model *model = linter->model;
    uint32_t position = 0;
    const bool moves = needed->predicate == added->predicate &&
                       differences(needed, added, &position) == 1 &&
                       is_single_valued(model, added->predicate, position);
    const Action *reverse = moves ? NULL : find_reverse(model, needed, added);
    if (!moves && !reverse)
        return false;
    char *old = lifted_text(model, &action->scope, needed);
    char *fresh = lifted_text(model, &action->scope, added);
    Finding *finding = findings_add(
        linter->findings, SEVERITY_WARNING, "forgotten_delete", action->name, added->place,
        "%s needs %s and adds %s, but does not delete %s", action->name, old, fresh, old);
    finding->advice =
        moves ? text_format("Both hold afterwards. Is (not %s) missing from the effect?", old)
              : text_format("%s trades them the other way. Is (not %s) missing from the effect?",
                            reverse->name, old);
    free(old);
    free(fresh);
    return true;
}

static void check_deletes(const Linter *linter, const Action *action) {
    VECTOR_EACH (conjunct, action->precondition.children) {
        if (conjunct->kind != EXPRESSION_ATOM ||
            !linter->model->predicates.items[conjunct->atom.predicate].is_added ||
            touches(action, conjunct->atom.predicate, false))
            continue;
        VECTOR_EACH (added, action->effects.items[0].adds)
            if (check_kept(linter, action, &conjunct->atom, added))
                break;
    }
}

static bool is_ever_reflexive(const Model *model, uint32_t predicate) {
    VECTOR_EACH (atom, model->init)
        for (uint32_t b = 1; atom->predicate == predicate && b < atom->arguments.count; b++)
            for (uint32_t a = 0; a < b; a++)
                if (same_term(&atom->arguments.items[a], &atom->arguments.items[b]))
                    return true;
    return false;
}

/* An added fact that relates the two parameters, where :init relates no object to itself. */
static const LiftedAtom *find_relation(const Model *model, const Action *action, uint32_t a,
                                       uint32_t b) {
    VECTOR_EACH (added, action->effects.items[0].adds)
        if (atom_mentions(added, a) && atom_mentions(added, b) &&
            !is_ever_reflexive(model, added->predicate))
            return added;
    return NULL;
}

/* Whether the action moves something from one of the parameters to the other. */
static bool moves_between(const Action *action, uint32_t a, uint32_t b) {
    VECTOR_EACH (added, action->effects.items[0].adds)
        VECTOR_EACH (deleted, action->effects.items[0].deletes) {
            uint32_t position;
            if (added->predicate != deleted->predicate ||
                differences(added, deleted, &position) != 1)
                continue;
            const Term *to = &added->arguments.items[position];
            const Term *from = &deleted->arguments.items[position];
            if (to->is_variable && from->is_variable &&
                ((to->index == a && from->index == b) || (to->index == b && from->index == a)))
                return true;
        }
    return false;
}

/* A static fact about both says that the modeller chose which pairs are allowed. */
static bool is_pair_chosen(const Model *model, const Action *action, uint32_t a, uint32_t b) {
    VECTOR_EACH (conjunct, action->precondition.children)
        if (expression_mentions(conjunct, a) && expression_mentions(conjunct, b) &&
            expression_is_static(model, conjunct))
            return true;
    return false;
}

static bool repeats(const AtomName *name, uint32_t action, uint32_t a, uint32_t b) {
    return name->symbol == action && name->arguments.items[a] == name->arguments.items[b];
}

/* An operator with one object for both parameters that is not known to be inapplicable, or NULL. */
static const AtomName *find_repeat(const Linter *linter, uint32_t action, uint32_t a, uint32_t b) {
    const Task *task = linter->task;
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (repeats(&task->operators[id].name, action, a, b) &&
            !refute_condition(linter->invariants, &task->operators[id].precondition))
            return &task->operators[id].name;
    for (uint32_t i = 0; i < task->idle_count; i++)
        if (repeats(&task->vocabulary->idle_operators[i], action, a, b))
            return &task->vocabulary->idle_operators[i];
    return NULL;
}

static void check_pair(const Linter *linter, uint32_t id, uint32_t a, uint32_t b) {
    const Model *model = linter->model;
    const Action *action = &model->actions.items[id];
    if (is_pair_chosen(model, action, a, b))
        return;
    const LiftedAtom *relation = find_relation(model, action, a, b);
    const AtomName *repeat =
        relation || moves_between(action, a, b) ? find_repeat(linter, id, a, b) : NULL;
    if (!repeat)
        return;
    const Variable *first = &action->scope.items[a], *second = &action->scope.items[b];
    Text outcome = {0};
    text_append(&outcome, relation ? "adds " : "moves nothing");
    if (relation)
        model_write_atom(model, &action->scope, relation, repeat->arguments.items, &outcome);
    const bool sure = relation && linter->invariants->exclusions;
    Finding *finding = findings_add(linter->findings, sure ? SEVERITY_WARNING : SEVERITY_NOTE,
                                    "forgotten_inequality", action->name, second->place,
                                    "%s allows one object as both %s and %s: %s %s", action->name,
                                    first->name, second->name, repeat->text, text_string(&outcome));
    finding->advice =
        text_format("Is (not (= %s %s)) missing from the precondition?", first->name, second->name);
    text_free(&outcome);
}

static void check_connection(const FactIndex *index, uint32_t predicate, Findings *findings) {
    VECTOR(const LiftedAtom *) one_way = {0};
    size_t two_way = 0;
    VECTOR_EACH (atom, index->model->init) {
        if (atom->predicate != predicate ||
            same_term(&atom->arguments.items[0], &atom->arguments.items[1]))
            continue;
        if (holds_both_ways(index, atom, 0, 1))
            two_way++;
        else
            VECTOR_PUSH(one_way, atom);
    }
    if (one_way.count <= MOST_ONE_WAY && two_way >= one_way.count * LEAST_TWO_WAY_FOR_EACH)
        VECTOR_EACH (atom, one_way) {
            char *fact = lifted_text(index->model, NULL, *atom);
            findings_add(findings, SEVERITY_NOTE, "one_way", fact, (*atom)->place,
                         "%s holds one way only, unlike %zu others", fact, two_way);
            free(fact);
        }
    VECTOR_FREE(one_way);
}

static void check_action(const Linter *linter, uint32_t id) {
    const Action *action = &linter->model->actions.items[id];
    VECTOR_EACH (effect, action->effects)
        check_add_and_delete(linter, action, effect);
    check_deletes(linter, action);
    for (uint32_t b = 1; b < action->scope.parameter_count; b++)
        for (uint32_t a = 0; a < b; a++)
            check_pair(linter, id, a, b);
}

bool lint_slips(Inquiry *inquiry, Findings *findings, Error *error) {
    const Model *model = inquiry->model;
    Linter linter = {model, inquiry->task, .findings = findings};
    if (!reasoner_invariants(inquiry->reasoner, inquiry->budget, &linter.invariants, error))
        return false;
    for (uint32_t id = 0; id < model->actions.count; id++) {
        if (!budget_poll(inquiry->budget, error))
            return false;
        check_action(&linter, id);
    }
    for (uint32_t id = 0; id < model->predicates.count; id++)
        if (predicate_is_static(&model->predicates.items[id]) &&
            model->predicates.items[id].parameters.count == 2)
            check_connection(inquiry_index(inquiry), id, findings);
    return true;
}
