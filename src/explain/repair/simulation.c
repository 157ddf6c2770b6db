#include "explain/repair/simulation.h"

#include "explain/model/shapes.h"
#include "read/input_limits.h"

/* The atoms that one run may look at, and how deep derived facts may rest on each other. */
enum { FUEL = 2000000, MOST_DERIVING = 200 };

struct Simulator {
    const Model *model;
    const LiftedLiterals *actions;
    LiftedLiterals goal;
    Interner facts;
    VECTOR(bool) truth;
    IdVector changed; /* since the initial state */
    IdVector adds, deletes, deriving;
    /* Of the current run. */
    EditSet edits;
    size_t fuel;
    Simulated counts;
};

/* The variables of an action, a rule or the goal, and their objects. */
typedef struct {
    const Scope *scope;
    uint32_t *objects;
} Assignment;

/* The fact's id, or NO_ID for one that is not known and need not be. */
static uint32_t find_fact(Simulator *simulator, const LiftedAtom *atom, const uint32_t *objects,
                          bool needed) {
    uint32_t key[LIMIT_VARIABLES + 1];
    const size_t length = atom_key(atom, objects, key);
    if (!needed && simulator->edits.count > 0)
        return intern_find(&simulator->facts, key, length);
    const uint32_t id = intern(&simulator->facts, key, length);
    if (id == simulator->truth.count)
        VECTOR_PUSH(simulator->truth, false);
    return id;
}

Simulator *simulator_new(const Model *model, const LiftedLiterals *actions) {
    Simulator *simulator = NEW(Simulator);
    *simulator = (Simulator){model, actions, .goal = condition_literals(&model->goal)};
    VECTOR_EACH (atom, model->init) {
        const uint32_t id = find_fact(simulator, atom, NULL, true);
        simulator->truth.items[id] = true;
    }
    return simulator;
}

void simulator_free(Simulator *simulator) {
    if (!simulator)
        return;
    VECTOR_FREE(simulator->goal);
    intern_free(&simulator->facts);
    VECTOR_FREE(simulator->truth);
    VECTOR_FREE(simulator->changed);
    VECTOR_FREE(simulator->adds);
    VECTOR_FREE(simulator->deletes);
    VECTOR_FREE(simulator->deriving);
    free(simulator);
}

const Interner *simulator_facts(const Simulator *simulator) {
    return &simulator->facts;
}

static bool has_value(Simulator *simulator, Assignment bound, const Expression *expression,
                      bool wanted);

/* A fact that would rest on itself is not derived that way. */
static bool is_derived(Simulator *simulator, uint32_t fact) {
    VECTOR_EACH (open, simulator->deriving)
        if (*open == fact)
            return false;
    if (simulator->deriving.count == MOST_DERIVING)
        simulator->fuel = 0;
    VECTOR_PUSH(simulator->deriving, fact);
    const uint32_t *key = intern_key(&simulator->facts, fact);
    bool derived = false;
    VECTOR_EACH (rule, simulator->model->rules) {
        if (derived || rule->head.predicate != key[0])
            continue;
        const Assignment bound = {&rule->scope, ids_new_unset(rule->scope.count)};
        derived = true;
        for (uint32_t i = 0; i < rule->scope.parameter_count; i++) {
            const ModelType *type = &simulator->model->types.items[rule->scope.items[i].type];
            bound.objects[i] = key[i + 1];
            derived = derived && bitset_has(type->objects, key[i + 1]);
        }
        derived = derived && has_value(simulator, bound, &rule->body, true);
        free(bound.objects);
    }
    simulator->deriving.count--;
    return derived;
}

static bool atom_holds(Simulator *simulator, const LiftedAtom *atom, const uint32_t *objects) {
    if (atom->predicate == NO_ID)
        return term_object(&atom->arguments.items[0], objects) ==
               term_object(&atom->arguments.items[1], objects);
    const bool derived = simulator->model->predicates.items[atom->predicate].is_derived;
    const uint32_t id = find_fact(simulator, atom, objects, derived);
    return derived ? is_derived(simulator, id) : id != NO_ID && simulator->truth.items[id];
}

/* Moves the variables on to their next objects, as an odometer does. They start and end unbound. */
static bool next_instance(Simulator *simulator, Assignment bound, IdList variables) {
    const bool first = bound.objects[variables.items[0]] == NO_ID;
    bool carry = true;
    for (uint32_t i = 0; i < variables.count && (first || carry); i++) {
        uint32_t *object = &bound.objects[variables.items[i]];
        const IdList members =
            simulator->model->types.items[bound.scope->items[variables.items[i]].type].members;
        if (members.count == 0) {
            carry = true;
            break;
        }
        const size_t next = first ? 0 : ids_find(members.items, members.count, *object) + 1;
        carry = next == members.count;
        *object = members.items[carry ? 0 : next];
    }
    if (!carry && simulator->fuel > 0) {
        simulator->fuel--;
        return true;
    }
    VECTOR_EACH (variable, variables)
        bound.objects[*variable] = NO_ID;
    return false;
}

static const LiftedAtom *as_edited(const Simulator *simulator, const LiftedAtom *atom) {
    for (size_t i = 0; i < simulator->edits.count; i++)
        if (simulator->edits.items[i]->removed.atom == atom)
            return simulator->edits.items[i]->added.atom;
    return atom;
}

static bool has_value(Simulator *simulator, Assignment bound, const Expression *expression,
                      bool wanted) {
    if (simulator->fuel == 0)
        return true;
    simulator->fuel--;
    if (expression->kind == EXPRESSION_ATOM || expression->kind == EXPRESSION_EQUAL)
        return atom_holds(simulator, as_edited(simulator, &expression->atom), bound.objects) ==
               wanted;
    if (expression->kind == EXPRESSION_COMPARISON)
        return true;
    const bool all =
        (expression->kind == EXPRESSION_AND || expression->kind == EXPRESSION_FORALL) == wanted;
    bool value = all;
    if (expression->variables.count > 0) {
        while (value == all && next_instance(simulator, bound, expression->variables))
            value = has_value(simulator, bound, expression->children.items, wanted);
        VECTOR_EACH (variable, expression->variables)
            bound.objects[*variable] = NO_ID;
        return value;
    }
    for (uint32_t i = 0; value == all && i < expression->children.count; i++)
        value = has_value(simulator, bound, &expression->children.items[i],
                          child_wanted(expression, i, wanted));
    return value;
}

static size_t count_false(Simulator *simulator, Assignment bound, const LiftedLiterals *literals,
                          uint32_t effect) {
    size_t count = 0;
    VECTOR_EACH (literal, *literals) {
        if (literal->effect != effect || !literal->conjunct)
            continue;
        count += literal->atom ? atom_holds(simulator, literal->atom, bound.objects) !=
                                     (literal->role == ROLE_REQUIRES)
                               : !has_value(simulator, bound, literal->conjunct, true);
    }
    return count;
}

static void gather_effect(Simulator *simulator, Assignment bound, const LiftedLiterals *literals,
                          uint32_t effect) {
    if (count_false(simulator, bound, literals, effect) > 0)
        return;
    VECTOR_EACH (literal, *literals) {
        if (literal->effect != effect || !role_is_effect(literal->role))
            continue;
        const uint32_t id = find_fact(simulator, literal->atom, bound.objects, true);
        IdVector *facts = literal->role == ROLE_ADDS ? &simulator->adds : &simulator->deletes;
        VECTOR_PUSH(*facts, id);
    }
}

static void set_facts(Simulator *simulator, IdVector *facts, bool value) {
    VECTOR_EACH (fact, *facts) {
        simulator->counts.effects++;
        simulator->counts.wasted += simulator->truth.items[*fact] == value;
        simulator->truth.items[*fact] = value;
        VECTOR_PUSH(simulator->changed, *fact);
    }
    facts->count = 0;
}

/* The literals of each action that is edited, or of the goal. */
typedef struct {
    LiftedLiterals lists[MOST_EDITS];
} EditedLiterals;

static const LiftedLiterals *current_literals(const Simulator *simulator,
                                              const EditedLiterals *edited, uint32_t action,
                                              size_t edits) {
    while (edits-- > 0)
        if (simulator->edits.items[edits]->action == action &&
            simulator->edits.items[edits]->part != EDIT_INIT)
            return &edited->lists[edits];
    return action == NO_ID ? &simulator->goal : &simulator->actions[action];
}

static void take_step(Simulator *simulator, const LiftedStep *step,
                      const LiftedLiterals *literals) {
    const Action *action = &simulator->model->actions.items[step->action];
    const Assignment bound = {&action->scope, ids_new_unset(action->scope.count)};
    for (size_t i = 0; i < step->arguments.count; i++)
        bound.objects[i] = step->arguments.items[i];
    simulator->counts.flaws += count_false(simulator, bound, literals, NO_ID);
    for (uint32_t id = 0; id < action->effects.count; id++) {
        const IdList variables = action->effects.items[id].variables;
        if (variables.count == 0)
            gather_effect(simulator, bound, literals, id);
        while (variables.count > 0 && next_instance(simulator, bound, variables))
            gather_effect(simulator, bound, literals, id);
    }
    free(bound.objects);
    set_facts(simulator, &simulator->deletes, false);
    set_facts(simulator, &simulator->adds, true);
}

static void edit_init(Simulator *simulator, const LiftedAtom *atom, bool value) {
    if (!atom)
        return;
    const uint32_t id = find_fact(simulator, atom, NULL, true);
    simulator->truth.items[id] = value;
    VECTOR_PUSH(simulator->changed, id);
}

Simulated simulate(Simulator *simulator, const LiftedPlan *plan, bool to_goal, EditSet edits,
                   size_t most_flaws) {
    const Model *model = simulator->model;
    simulator->edits = edits;
    simulator->fuel = FUEL;
    simulator->counts = (Simulated){0};
    EditedLiterals edited = {0};
    for (size_t i = 0; i < edits.count; i++) {
        const Edit *edit = edits.items[i];
        if (edit->part == EDIT_INIT) {
            edit_init(simulator, edit->removed.atom, false);
            edit_init(simulator, edit->added.atom, true);
        } else {
            edit_apply(edit, current_literals(simulator, &edited, edit->action, i),
                       &edited.lists[i]);
        }
    }
    for (size_t i = 0; i < plan->count && simulator->counts.flaws <= most_flaws; i++)
        take_step(simulator, &plan->items[i],
                  current_literals(simulator, &edited, plan->items[i].action, edits.count));
    if (to_goal && simulator->counts.flaws <= most_flaws) {
        const Assignment bound = {&model->goal_scope, ids_new_unset(model->goal_scope.count)};
        simulator->counts.flaws += count_false(
            simulator, bound, current_literals(simulator, &edited, NO_ID, edits.count), NO_ID);
        free(bound.objects);
    }
    VECTOR_EACH (fact, simulator->changed)
        simulator->truth.items[*fact] = *fact < model->init.count;
    simulator->changed.count = 0;
    for (size_t i = 0; i < edits.count; i++)
        VECTOR_FREE(edited.lists[i]);
    simulator->counts.gave_up = simulator->fuel == 0;
    return simulator->counts;
}
