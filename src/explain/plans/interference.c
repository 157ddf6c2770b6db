#include "explain/plans/interference.h"

#include "task/size_limits.h"
#include "task/time/event.h"

typedef struct {
    Happening *instant;
    PlanEvent event;
    Frame *frame;
    Interference *found;
} EventWalk;

static bool commute(Access a, Access b) {
    return a == b && a != ACCESS_SET;
}

/* A step that takes no time is one event. */
static bool same_event(PlanEvent a, PlanEvent b) {
    return a.kind != EVENT_WHOLE && a.step == b.step;
}

/* Tells whether it is the instant's first such access. */
static bool touch(const EventWalk *walk, const LiftedAtom *atom, bool is_function, Access access) {
    Happening *instant = walk->instant;
    const Frame *frame = walk->frame;
    uint32_t key[LIMIT_VARIABLES + 2] = {is_function};
    const uint32_t id =
        intern(&instant->atoms, key, sizeof *key + atom_key(atom, frame->binding, key + 1));
    if (id == instant->users.count)
        VECTOR_PUSH(instant->users, (AtomUsers){0});
    PlanEvent *users = instant->users.items[id].by;
    /* As in VAL, an event's add hides its own delete, and its increase hides its own reading. VAL's
     * order within an instant is arbitrary where actions overlap, so the latter is no excuse there.
     */
    if (access == ACCESS_DELETE && same_event(users[ACCESS_ADD], walk->event))
        return false;
    if (access == ACCESS_SHIFT && !task_has_events(frame->index->task) &&
        same_event(users[ACCESS_READ], walk->event))
        users[ACCESS_READ] = (PlanEvent){0};
    for (Access other = 0; other < ACCESS_KINDS && !walk->found->atom; other++)
        if (users[other].kind != EVENT_WHOLE && !same_event(users[other], walk->event) &&
            !commute(access, other)) {
            Text text = {0};
            (is_function ? model_write_function : model_write_atom)(frame->model, frame->scope,
                                                                    atom, frame->binding, &text);
            *walk->found = (Interference){users[other], walk->event, text_take(&text)};
        }
    const bool is_first = users[access].kind == EVENT_WHOLE;
    if (is_first)
        users[access] = walk->event;
    return is_first;
}

static bool next_instance(const EventWalk *walk, Bindings *instances) {
    return bindings_next(instances, !walk->found->atom && frame_burn(walk->frame));
}

static void read_condition(const EventWalk *walk, const Expression *condition);

static void read_rules(const EventWalk *walk, const LiftedAtom *atom) {
    uint32_t key[LIMIT_VARIABLES + 1];
    atom_key(atom, walk->frame->binding, key);
    VECTOR_EACH (rule, walk->frame->model->rules) {
        if (rule->head.predicate != atom->predicate)
            continue;
        Frame frame = frame_new(walk->frame->index, &rule->scope, walk->frame->fuel);
        frame_bind_parameters(&frame, key + 1);
        read_condition(&(EventWalk){walk->instant, walk->event, &frame, walk->found}, &rule->body);
        frame_free(&frame);
    }
}

static void read_condition(const EventWalk *walk, const Expression *condition) {
    if (condition->kind == EXPRESSION_ATOM && touch(walk, &condition->atom, false, ACCESS_READ))
        read_rules(walk, &condition->atom);
    if (condition->comparison)
        VECTOR_EACH (term, condition->comparison->functions)
            touch(walk, term, true, ACCESS_READ);
    Bindings instances = frame_bindings(walk->frame, condition->variables);
    while (condition->children.count && next_instance(walk, &instances))
        VECTOR_EACH (child, condition->children)
            if (!child->is_invariant)
                read_condition(walk, child);
}

static void read_quantity(const EventWalk *walk, const LiftedQuantity *quantity) {
    if (quantity->kind == LIFTED_FUNCTION)
        touch(walk, &quantity->function, true, ACCESS_READ);
    VECTOR_EACH (operand, quantity->operands)
        read_quantity(walk, operand);
}

static bool holds_in(const EventWalk *walk, const Expression *condition, const Word *state) {
    Frame frame = *walk->frame;
    frame.state = state;
    return !condition->children.count ||
           (state && frame_allows(&frame, condition, true) && *frame.fuel);
}

/* An effect counts if it happens in the state before the instant, or in the order that is taken. */
static void make_effect(const EventWalk *walk, const LiftedEffect *effect, const Word *at_start) {
    const Expression *condition = effect->at_end ? &effect->end_condition : &effect->condition;
    const Word *now = walk->frame->state;
    if ((effect->at_end && !holds_in(walk, &effect->condition, at_start)) ||
        !(holds_in(walk, condition, now) ||
          (now && holds_in(walk, condition, walk->instant->before))))
        return;
    read_condition(walk, condition);
    VECTOR_EACH (atom, effect->adds)
        touch(walk, atom, false, ACCESS_ADD);
    VECTOR_EACH (atom, effect->deletes)
        touch(walk, atom, false, ACCESS_DELETE);
    VECTOR_EACH (update, effect->updates) {
        read_quantity(walk, &update->amount);
        touch(walk, &update->target, true,
              update->kind <= UPDATE_DECREASE ? ACCESS_SHIFT : ACCESS_SET);
    }
}

void happening_add(Happening *instant, PlanEvent event, const Action *action, Frame *frame,
                   const Word *at_start, Interference *found) {
    const EventWalk walk = {instant, event, frame, found};
    const Durative *durative = action->durative;
    const bool is_end = event.kind == EVENT_END;
    read_condition(&walk, !durative ? &action->precondition
                          : is_end  ? &durative->end_condition
                                    : &durative->start_condition);
    for (uint32_t i = 0; durative && !is_end && i < durative->bounds.count; i++)
        read_quantity(&walk, &durative->bounds.items[i].quantity);
    const LiftedEffects effects = action_effects(action);
    VECTOR_EACH (effect, effects)
        for (Bindings each = frame_bindings(frame, effect->variables); next_instance(&walk, &each);)
            if (effect->at_end == is_end)
                make_effect(&walk, effect, at_start);
            else if (effect->at_end)
                read_condition(&walk, &effect->condition);
}

bool happening_may_supply(Happening *instant, Frame *frame, const Expression *conjunction) {
    bool lacks = false;
    VECTOR_EACH (conjunct, conjunction->children) {
        if (frame_allows(frame, conjunct, true))
            continue;
        Interference change = {0};
        read_condition(&(EventWalk){instant, {.kind = EVENT_START}, frame, &change}, conjunct);
        lacks = change.atom;
        free(change.atom);
        if (!lacks)
            break;
    }
    return lacks;
}

void happening_clear(Happening *instant) {
    free(instant->before);
    intern_free(&instant->atoms);
    free(instant->users.items);
    *instant = (Happening){0};
}
