#include "explain/repair/simulation.h"

#include "base/ticks.h"
#include "explain/model/evaluate.h"
#include "task/plan.h"
#include "task/size_limits.h"

/* The atoms that one run may look at, and how deep derived facts may rest on each other. */
enum { FUEL = 2000000, MOST_DERIVING = 200 };

typedef struct {
    const LiftedStep *step;
    const LiftedLiterals *literals;
} RunningStep;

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
    VECTOR(RunningStep) running; /* those whose over-all conditions have held so far */
};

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
    VECTOR_FREE(simulator->running);
    free(simulator);
}

const Interner *simulator_facts(const Simulator *simulator) {
    return &simulator->facts;
}

static Frame frame_for(Simulator *simulator, const Scope *scope);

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
        Frame frame = frame_for(simulator, &rule->scope);
        frame_bind_parameters(&frame, key + 1);
        derived = true;
        for (uint32_t i = 0; i < rule->scope.parameter_count; i++)
            derived &=
                bitset_has(frame.model->types.items[rule->scope.items[i].type].objects, key[i + 1]);
        derived = derived && frame_allows(&frame, &rule->body, true);
        frame_free(&frame);
    }
    simulator->deriving.count--;
    return derived;
}

static bool atom_holds(void *context, const LiftedAtom *atom, const uint32_t *objects) {
    Simulator *simulator = context;
    /* An atom inside a formula is edited here, as the formula stays the model's own. */
    ticks_add(simulator->edits.count);
    for (size_t i = 0; i < simulator->edits.count; i++)
        if (simulator->edits.items[i]->removed.atom == atom && edit_adds(simulator->edits.items[i]))
            atom = simulator->edits.items[i]->added.atom;
    if (atom->predicate == NO_ID)
        return term_object(&atom->arguments.items[0], objects) ==
               term_object(&atom->arguments.items[1], objects);
    const bool derived = simulator->model->predicates.items[atom->predicate].is_derived;
    const uint32_t id = find_fact(simulator, atom, objects, derived);
    return derived ? is_derived(simulator, id) : id != NO_ID && simulator->truth.items[id];
}

static Frame frame_for(Simulator *simulator, const Scope *scope) {
    return (Frame){simulator->model,
                   scope,
                   ids_new_unset(scope->count),
                   &simulator->fuel,
                   .atom_holds = atom_holds,
                   .context = simulator};
}

static size_t count_false(Frame *frame, const LiftedLiterals *literals, uint32_t effect,
                          Timing timing) {
    size_t count = 0;
    ticks_add(3 * literals->count);
    VECTOR_EACH (literal, *literals)
        if (literal->effect == effect && literal->timing == timing && literal->conjunct)
            count += literal->atom
                         ? !frame_allows_atom(frame, literal->atom, literal->role == ROLE_REQUIRES)
                         : !frame_allows(frame, literal->conjunct, true);
    return count;
}

static void gather_effect(Simulator *simulator, Frame *frame, const LiftedLiterals *literals,
                          uint32_t effect, Timing timing) {
    if (count_false(frame, literals, effect, timing) > 0)
        return;
    VECTOR_EACH (literal, *literals) {
        if (literal->effect != effect || literal->timing != timing ||
            !role_is_effect(literal->role))
            continue;
        const uint32_t id = find_fact(simulator, literal->atom, frame->binding, true);
        IdVector *facts = literal->role == ROLE_ADDS ? &simulator->adds : &simulator->deletes;
        VECTOR_PUSH(*facts, id);
    }
}

static void set_facts(Simulator *simulator, IdVector *facts, bool value) {
    VECTOR_EACH (fact, *facts) {
        simulator->counts.wasted += simulator->truth.items[*fact] == value;
        simulator->truth.items[*fact] = value;
        VECTOR_PUSH(simulator->changed, *fact);
    }
    facts->count = 0;
}

/* `edited` has, for each edit, the literals of its action or the goal once it is made. */
static const LiftedLiterals *current_literals(const Simulator *simulator,
                                              const LiftedLiterals *edited, uint32_t action,
                                              size_t edits) {
    while (edits-- > 0)
        if (simulator->edits.items[edits]->action == action &&
            simulator->edits.items[edits]->part != EDIT_INIT)
            return &edited[edits];
    return action == NO_ID ? &simulator->goal : &simulator->actions[action];
}

static void take_event(Simulator *simulator, RunningStep taken, Timing timing) {
    const Action *action = &simulator->model->actions.items[taken.step->action];
    Frame frame = frame_for(simulator, &action->scope);
    frame_bind_parameters(&frame, taken.step->arguments.items);
    simulator->counts.flaws += count_false(&frame, taken.literals, NO_ID, timing);
    for (uint32_t id = 0; id < action->effects.count; id++) {
        const LiftedEffect *effect = &action->effects.items[id];
        /* What the start saw is not remembered. */
        if (effect->at_end && effect->condition.children.count)
            simulator->fuel = 0;
        Bindings instances = frame_bindings(&frame, effect->variables);
        while (bindings_next(&instances, !instances.variables.count || frame_burn(&frame)))
            gather_effect(simulator, &frame, taken.literals, id, timing);
    }
    frame_free(&frame);
    set_facts(simulator, &simulator->deletes, false);
    set_facts(simulator, &simulator->adds, true);
}

/* Forgets the step that is `ending`, which may be NULL, or else each that has a flaw. */
static void check_running(Simulator *simulator, const LiftedStep *ending) {
    for (size_t i = simulator->running.count; i-- > 0;) {
        const RunningStep running = simulator->running.items[i];
        const IdVector *arguments = &running.step->arguments;
        size_t flaws = 0;
        if (!ending) {
            Frame frame =
                frame_for(simulator, &simulator->model->actions.items[running.step->action].scope);
            frame_bind_parameters(&frame, arguments->items);
            flaws = count_false(&frame, running.literals, NO_ID, TIMING_ALL);
            frame_free(&frame);
        }
        simulator->counts.flaws += flaws;
        if (flaws || (ending && ending->action == running.step->action &&
                      plans_equal(&ending->arguments, arguments)))
            VECTOR_REMOVE(simulator->running, i);
    }
}

static void take_step(Simulator *simulator, const LiftedStep *step,
                      const LiftedLiterals *literals) {
    const RunningStep taken = {step, literals};
    const bool lasts = simulator->model->actions.items[step->action].durative;
    if (step->kind != EVENT_END)
        take_event(simulator, taken, lasts ? TIMING_START : TIMING_NONE);
    if (lasts && step->kind != EVENT_END)
        VECTOR_PUSH(simulator->running, taken);
    if (lasts && step->kind == EVENT_WHOLE)
        check_running(simulator, NULL);
    if (lasts && step->kind != EVENT_START) {
        check_running(simulator, step);
        take_event(simulator, taken, TIMING_END);
    }
    if (!step->is_tied)
        check_running(simulator, NULL);
    simulator->counts.steps_taken += step->kind <= EVENT_START && simulator->counts.flaws == 0;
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
    LiftedLiterals *edited = NEW_ARRAY(LiftedLiterals, edits.count);
    ticks_add(30 * edits.count);
    for (size_t i = 0; i < edits.count; i++) {
        const Edit *edit = edits.items[i];
        if (edit->part == EDIT_INIT) {
            edit_init(simulator, edit->removed.atom, false);
            edit_init(simulator, edit->added.atom, true);
        } else {
            edit_apply(edit, current_literals(simulator, edited, edit->action, i), &edited[i]);
        }
    }
    for (size_t i = 0; i < plan->count && simulator->counts.flaws <= most_flaws; i++)
        take_step(simulator, &plan->items[i],
                  current_literals(simulator, edited, plan->items[i].action, edits.count));
    if (to_goal && simulator->counts.flaws <= most_flaws) {
        Frame frame = frame_for(simulator, &model->goal_scope);
        simulator->counts.flaws += count_false(
            &frame, current_literals(simulator, edited, NO_ID, edits.count), NO_ID, TIMING_NONE);
        frame_free(&frame);
    }
    VECTOR_EACH (fact, simulator->changed)
        simulator->truth.items[*fact] = *fact < model->init.count;
    simulator->changed.count = simulator->running.count = 0;
    for (size_t i = 0; i < edits.count; i++)
        VECTOR_FREE(edited[i]);
    free(edited);
    simulator->counts.gave_up = simulator->fuel == 0;
    return simulator->counts;
}
