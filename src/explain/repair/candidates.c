#include "explain/repair/candidates.h"

#include "explain/model/shapes.h"
#include "task/size_limits.h"

#include <assert.h>

/* For one predicate in one place, and in all. */
enum { MOST_LITERALS = 2000, MOST_ANY_FACTS = 5000, MOST_FACTS = 100000, MOST_LISTED = 500000 };

typedef VECTOR(Term) TermVector;

typedef struct {
    const ModelStatistics *stats;
    const Model *model;
    const Interner *facts;
    EditList *list;
    Edit site;                      /* the part and action that are being gone through */
    const LiftedLiterals *literals; /* theirs; NULL for :init */
    TermVector choices[LIMIT_VARIABLES];
} EditLister;

/* Stands for the conjunct that an added condition will be. */
static const Expression NEW_CONJUNCT;

/* Whether a plan could owe its existence to the literal being there, or being gone. */
static bool may_help(const EditLister *lister, const LiftedLiteral *literal, bool present) {
    if (!literal->atom && !literal->conjunct)
        return false;
    if (!role_is_effect(literal->role))
        return !present || literal->effect != NO_ID;
    assert(literal->atom);
    const PredicateUse *use = &lister->stats->predicates[literal->atom->predicate];
    const bool makes_true = (literal->role == ROLE_ADDS) == present;
    return use->read_both_ways || use->uses[makes_true ? ROLE_REQUIRES : ROLE_FORBIDS] > 0;
}

static bool is_new(const EditLister *lister, const LiftedLiteral *added) {
    if (!lister->literals)
        return !is_in_init(lister->stats, added->atom, false);
    VECTOR_EACH (literal, *lister->literals)
        if (literal->atom && literal->role == added->role && literal->effect == added->effect &&
            !literal_is_nested(literal) && lifted_atoms_equal(literal->atom, added->atom))
            return false;
    return true;
}

/* The added atom is copied. */
static void offer(EditLister *lister, LiftedLiteral removed, LiftedLiteral added) {
    EditList *list = lister->list;
    ticks_add(50 + (lister->literals ? 3 * lister->literals->count : 0));
    /* To add what is deleted only undoes the delete, and to delete what is added does nothing. */
    const bool cancels =
        added.atom && lister->literals && role_is_effect(added.role) &&
        added.atom != removed.atom &&
        (added.timing ? lifted_literals_have_at(lister->literals, role_opposite(added.role),
                                                added.atom, added.timing)
                      : !is_new(lister, &(LiftedLiteral){role_opposite(added.role), added.atom,
                                                         .effect = added.effect}));
    if (cancels || (added.atom && !is_new(lister, &added)) ||
        (!lister->facts && !may_help(lister, &removed, false) && !may_help(lister, &added, true)))
        return;
    list->cut_short |= list->edits.count == MOST_LISTED;
    if (list->edits.count == MOST_LISTED)
        return;
    Edit edit = {lister->site.part, lister->site.action, removed, .added = added};
    if (edit.action != NO_ID)
        edit.part = edit_literal(&edit)->effect == NO_ID ? EDIT_PRECONDITION : EDIT_EFFECT;
    if (added.atom) {
        LiftedAtom *copy = ARENA_NEW(&list->arena, LiftedAtom, 1);
        *copy = (LiftedAtom){
            added.atom->predicate,
            {ARENA_KEEP(&list->arena, added.atom->arguments), added.atom->arguments.count},
            {0}};
        edit.added.atom = copy;
    }
    VECTOR_PUSH(list->edits, edit);
}

/* In a durative action, an effect may come at either end, and a condition may have to last. */
static void offer_at_times(EditLister *lister, LiftedLiteral added) {
    if (lister->site.action == NO_ID ||
        !lister->model->actions.items[lister->site.action].durative) {
        offer(lister, (LiftedLiteral){0}, added);
        return;
    }
    added.timing = TIMING_START;
    offer(lister, (LiftedLiteral){0}, added);
    added.timing = role_is_effect(added.role) ? TIMING_END : TIMING_ALL;
    if (role_is_effect(added.role) || !literal_is_static(lister->model, &added))
        offer(lister, (LiftedLiteral){0}, added);
}

static void offer_move(EditLister *lister, LiftedLiteral literal, Retiming move) {
    ticks_add(50);
    VECTOR_PUSH(lister->list->edits,
                (Edit){literal.effect == NO_ID ? EDIT_PRECONDITION : EDIT_EFFECT,
                       lister->site.action, literal,
                       .move = arena_copy(&lister->list->arena, &move, 1, sizeof move)});
}

/* Of what stands under no `when` or `forall`. */
static void offer_moves(EditLister *lister, const Durative *durative) {
    VECTOR_EACH (literal, *lister->literals) {
        const bool is_effect = role_is_effect(literal->role);
        if (is_effect ? literal->effect != 0
                      : literal->effect != NO_ID || !literal->conjunct ||
                            expression_is_static(lister->model, literal->conjunct))
            continue;
        for (Timing to = TIMING_START; to <= TIMING_END; to++)
            if (to != literal->timing && (to != TIMING_ALL || !is_effect) &&
                !(literal->atom &&
                  lifted_literals_have_at(lister->literals, literal->role, literal->atom, to)))
                offer_move(lister, *literal, (Retiming){to, NULL});
    }
    VECTOR_EACH (effect, durative->effects)
        VECTOR_EACH (update, effect->updates)
            if (effect_is_unconditional(effect) &&
                lister->model->functions.items[update->target.predicate].is_read)
                offer_move(lister,
                           (LiftedLiteral){.timing = effect->at_end ? TIMING_END : TIMING_START},
                           (Retiming){effect->at_end ? TIMING_START : TIMING_END, update});
}

/* A condition may have a wider variable than the predicate takes, which narrows it. */
static bool fits(const EditLister *lister, Term term, uint32_t predicate, uint32_t position,
                 Role role) {
    const Model *model = lister->model;
    if (predicate == NO_ID)
        return true;
    const uint32_t wanted = model->predicates.items[predicate].parameters.items[position].type;
    if (!term.is_variable)
        return bitset_has(model->types.items[wanted].objects, term.index);
    const uint32_t type = edit_scope(model, &lister->site)->items[term.index].type;
    return types_meet(model, type, wanted) &&
           (!role_is_effect(role) || type_within(model, type, wanted));
}

/* Offers the literal with each combination of the choices as its arguments. */
static void offer_combinations(EditLister *lister, LiftedLiteral shape, uint32_t predicate,
                               size_t most) {
    const uint32_t arity =
        predicate == NO_ID ? 2 : lister->model->predicates.items[predicate].parameters.count;
    size_t count = 1;
    for (uint32_t i = 0; i < arity; i++)
        count = (count > most ? most + 1 : count) * lister->choices[i].count;
    lister->list->cut_short |= count > most;
    Term terms[LIMIT_VARIABLES];
    const LiftedAtom atom = {predicate, {terms, arity}, {0}};
    shape.atom = &atom;
    for (size_t number = 0; number < count && number < most; number++) {
        size_t rest = number;
        for (uint32_t i = arity; i-- > 0; rest /= lister->choices[i].count)
            terms[i] = lister->choices[i].items[rest % lister->choices[i].count];
        if (predicate != NO_ID ||
            (terms[0].is_variable && (!terms[1].is_variable || terms[0].index < terms[1].index)))
            offer_at_times(lister, shape);
    }
}

/* The terms that may stand in an effect of the action or, for NO_ID, in its precondition. */
static TermVector visible_terms(const EditLister *lister, uint32_t effect) {
    TermVector terms = {0};
    const Scope *scope = edit_scope(lister->model, &lister->site);
    for (uint32_t i = 0; i < scope->parameter_count; i++)
        VECTOR_PUSH(terms, (Term){true, i, {0}});
    if (effect != NO_ID && lister->site.action != NO_ID)
        VECTOR_EACH (
            variable,
            lister->model->actions.items[lister->site.action].effects.items[effect].variables)
            VECTOR_PUSH(terms, (Term){true, *variable, {0}});
    for (uint32_t id = 0; id < lister->model->objects.count; id++)
        if (lister->site.action == NO_ID ? lister->facts != NULL
                                         : lister->model->objects.items[id].is_constant)
            VECTOR_PUSH(terms, (Term){false, id, {0}});
    return terms;
}

static void offer_literals(EditLister *lister, Role role, uint32_t effect) {
    const Model *model = lister->model;
    const LiftedLiteral shape = {role, NULL, role_is_effect(role) ? NULL : &NEW_CONJUNCT,
                                 .effect = effect};
    if (!lister->facts && effect == NO_ID)
        return;
    TermVector terms = visible_terms(lister, effect);
    for (uint32_t id = 0; id < model->predicates.count + (role == ROLE_FORBIDS); id++) {
        const uint32_t predicate = id < model->predicates.count ? id : NO_ID;
        if (role_is_effect(role) && model->predicates.items[id].is_derived)
            continue;
        const uint32_t arity =
            predicate == NO_ID ? 2 : model->predicates.items[id].parameters.count;
        for (uint32_t i = 0; i < arity; i++) {
            lister->choices[i].count = 0;
            VECTOR_EACH (term, terms)
                if (fits(lister, *term, predicate, i, role))
                    VECTOR_PUSH(lister->choices[i], *term);
        }
        offer_combinations(lister, shape, predicate, MOST_LITERALS);
    }
    VECTOR_FREE(terms);
}

/* Offers the literal with two arguments swapped, and with each of `others` as one argument. */
static void offer_arguments(EditLister *lister, const LiftedLiteral *literal,
                            const TermVector *others) {
    const LiftedAtom *old = literal->atom;
    Term *terms = mem_copy(old->arguments.items, old->arguments.count, sizeof *terms);
    const LiftedAtom atom = {old->predicate, {terms, old->arguments.count}, {0}};
    LiftedLiteral added = *literal;
    added.atom = &atom;
    for (uint32_t a = 0; a < old->arguments.count; a++) {
        const Term original = terms[a];
        VECTOR_EACH (other, *others) {
            terms[a] = *other;
            if (!same_term(other, &original) && fits(lister, *other, old->predicate, a, added.role))
                offer(lister, *literal, added);
        }
        for (uint32_t b = 0; b < a && old->predicate != NO_ID; b++) {
            terms[a] = terms[b];
            terms[b] = original;
            if (!lifted_atoms_equal(&atom, old) &&
                fits(lister, terms[a], old->predicate, a, added.role) &&
                fits(lister, terms[b], old->predicate, b, added.role))
                offer(lister, *literal, added);
            terms[b] = terms[a];
        }
        terms[a] = original;
    }
    free(terms);
}

/* Adds the variables of the quantifiers around the atom, and tells whether the formula has it. */
static bool add_enclosing(const Expression *formula, const LiftedAtom *atom, TermVector *terms) {
    bool encloses = &formula->atom == atom;
    VECTOR_EACH (child, formula->children)
        encloses = encloses || add_enclosing(child, atom, terms);
    if (encloses)
        VECTOR_EACH (variable, formula->variables)
            VECTOR_PUSH(*terms, (Term){true, *variable, {0}});
    return encloses;
}

/* Nested effects share the conditions around them, which are edited where they first appear. */
static bool is_repeated(const LiftedLiterals *literals, const LiftedLiteral *literal) {
    assert(literal->atom || literal->conjunct);
    const Place place = literal->atom ? literal->atom->place : literal->conjunct->place;
    for (const LiftedLiteral *other = literals->items; other != literal; other++)
        if (!other->atom == !literal->atom &&
            (other->atom ? other->atom->place : other->conjunct->place).offset == place.offset)
            return true;
    return false;
}

static void offer_changes(EditLister *lister) {
    const Expression *formula = NULL;
    VECTOR_EACH (literal, *lister->literals) {
        formula = literal->conjunct ? literal->conjunct : formula;
        if (literal->effect != NO_ID && is_repeated(lister->literals, literal))
            continue;
        if (!literal_is_nested(literal))
            offer(lister, *literal, (LiftedLiteral){0});
        if (!literal->atom)
            continue;
        TermVector terms = visible_terms(lister, literal->effect);
        if (!literal_is_nested(literal) && (lister->site.part != EDIT_GOAL || lister->facts))
            offer(lister, *literal,
                  (LiftedLiteral){role_opposite(literal->role), literal->atom, literal->conjunct,
                                  literal->effect, .timing = literal->timing});
        if (literal_is_nested(literal) && formula)
            add_enclosing(formula, literal->atom, &terms);
        offer_arguments(lister, literal, &terms);
        VECTOR_FREE(terms);
    }
}

static void list_for_action(EditLister *lister, uint32_t id) {
    const Action *action = &lister->model->actions.items[id];
    lister->site = (Edit){.part = EDIT_PRECONDITION, .action = id};
    lister->literals = &lister->stats->actions[id];
    offer_changes(lister);
    if (action->durative)
        offer_moves(lister, action->durative);
    offer_literals(lister, ROLE_REQUIRES, NO_ID);
    offer_literals(lister, ROLE_FORBIDS, NO_ID);
    for (uint32_t effect = 0; effect < action->effects.count; effect++) {
        const bool conditional = action->effects.items[effect].condition.children.count > 0;
        for (Role role = conditional ? ROLE_REQUIRES : ROLE_ADDS; role < ROLE_COUNT; role++)
            offer_literals(lister, role, effect);
    }
}

/* Where there are many facts, only objects that fill like positions are tried. */
static void offer_facts(EditLister *lister, uint32_t predicate) {
    const Scope *parameters = &lister->model->predicates.items[predicate].parameters;
    const uint32_t first = lister->stats->predicates[predicate].first_position;
    double count = 1;
    VECTOR_EACH (parameter, *parameters)
        count *= lister->model->types.items[parameter->type].members.count;
    lister->list->cut_short |= count > MOST_ANY_FACTS;
    for (uint32_t i = 0; i < parameters->count; i++) {
        lister->choices[i].count = 0;
        VECTOR_EACH (object, lister->model->types.items[parameters->items[i].type].members)
            if (count <= MOST_ANY_FACTS || object_suits_position(lister->stats, *object, first + i))
                VECTOR_PUSH(lister->choices[i], (Term){false, *object, {0}});
    }
    offer_combinations(lister, (LiftedLiteral){.role = ROLE_ADDS}, predicate, MOST_FACTS);
}

/* Offers a fact that the plans touch: for the goal, for :init, and in place of one in :init. */
static void offer_touched(EditLister *lister, uint32_t id) {
    const Model *model = lister->model;
    const uint32_t *key = intern_key(lister->facts, id);
    Term terms[LIMIT_VARIABLES];
    const LiftedAtom atom = {
        key[0], {terms, model->predicates.items[key[0]].parameters.count}, {0}};
    for (uint32_t i = 0; i < atom.arguments.count; i++) {
        terms[i] = (Term){false, key[i + 1], {0}};
        if (!fits(lister, terms[i], key[0], i, ROLE_ADDS))
            return;
    }
    lister->site.part = EDIT_GOAL;
    lister->literals = &lister->stats->goal;
    if (!predicate_is_static(&model->predicates.items[key[0]]))
        offer(lister, (LiftedLiteral){0},
              (LiftedLiteral){ROLE_REQUIRES, &atom, &NEW_CONJUNCT, .effect = NO_ID});
    if (id < model->init.count || model->predicates.items[key[0]].is_derived)
        return;
    lister->site.part = EDIT_INIT;
    lister->literals = NULL;
    const LiftedLiteral added = {.role = ROLE_ADDS, .atom = &atom};
    offer(lister, (LiftedLiteral){0}, added);
    VECTOR_EACH (fact, model->init)
        if (sole_difference(fact, &atom) != NO_ID)
            offer(lister, (LiftedLiteral){.role = ROLE_ADDS, .atom = fact}, added);
}

static bool list_for_problem(EditLister *lister, Budget *budget, Error *error) {
    const Model *model = lister->model;
    lister->site = (Edit){.part = EDIT_GOAL, .action = NO_ID};
    lister->literals = &lister->stats->goal;
    offer_changes(lister);
    lister->site.part = EDIT_INIT;
    lister->literals = NULL;
    VECTOR_EACH (fact, model->init) {
        const LiftedLiteral given = {.role = ROLE_ADDS, .atom = fact};
        offer(lister, given, (LiftedLiteral){0});
        offer_arguments(lister, &given, &(TermVector){0});
    }
    const uint32_t count = lister->facts ? intern_count(lister->facts) : model->predicates.count;
    for (uint32_t id = 0; id < count; id++) {
        if (!budget_poll(budget, error))
            return false;
        if (lister->facts)
            offer_touched(lister, id);
        else if (!model->predicates.items[id].is_derived)
            offer_facts(lister, id);
    }
    return true;
}

bool edits_list(const ModelStatistics *stats, const Interner *facts, Budget *budget, EditList *list,
                Error *error) {
    EditLister lister = {stats, stats->model, facts, .list = list};
    bool finished = list_for_problem(&lister, budget, error);
    for (uint32_t id = 0; finished && id < stats->model->actions.count; id++) {
        if (!stats->model->actions.items[id].time)
            list_for_action(&lister, id);
        finished = budget_poll(budget, error);
    }
    for (size_t i = 0; i < COUNT_OF(lister.choices); i++)
        VECTOR_FREE(lister.choices[i]);
    return finished;
}

void edit_list_free(EditList *list) {
    VECTOR_FREE(list->edits);
    arena_free(&list->arena);
}
