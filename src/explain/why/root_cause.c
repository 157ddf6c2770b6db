#include "explain/why/root_cause.h"

#include "explain/model/shapes.h"

char *need_text(const Model *model, const Need *need) {
    const Predicate *predicate = &model->predicates.items[need->predicate];
    Text text = {0};
    text_printf(&text, "%s(%s", need->wanted ? "" : "(not ", predicate->name);
    for (size_t i = 0; i < need->slots.count; i++) {
        const Slot slot = need->slots.items[i];
        if (slot.object != NO_ID)
            text_printf(&text, " %s", model->objects.items[slot.object].name);
        else if (type_within(model, predicate->parameters.items[i].type, slot.type))
            text_append(&text, " *");
        else
            text_printf(&text, " ?%s", model->types.items[slot.type].name);
    }
    text_append(&text, need->wanted ? ")" : "))");
    return text_take(&text);
}

bool need_unify(const Need *need, const LiftedAtom *atom, Frame *frame, uint32_t *misfit) {
    const Model *model = frame->model;
    *misfit = NO_ID;
    if (atom->predicate != need->predicate)
        return false;
    uint32_t wrong = NO_ID;
    for (uint32_t i = 0; i < atom->arguments.count; i++) {
        const Term *term = &atom->arguments.items[i];
        const Slot slot = need->slots.items[i];
        const uint32_t object = term_object(term, frame->binding);
        if (object != NO_ID) {
            if (!slot_admits(model, slot, object))
                return false;
            continue;
        }
        const uint32_t type = frame->scope->items[term->index].type;
        if (slot.object == NO_ID && !types_meet(model, slot.type, type))
            return false;
        if (slot.object != NO_ID && !bitset_has(model->types.items[type].objects, slot.object))
            wrong = i;
        frame->binding[term->index] = slot.object;
    }
    *misfit = wrong;
    return wrong == NO_ID;
}

/* Says that `object` is not of the type that `user` asks for. */
static void blame_type(const Model *model, uint32_t object, uint32_t type, const char *user,
                       RootCause *cause) {
    const ModelObject *declared = &model->objects.items[object];
    const char *wanted = model->types.items[type].name;
    free(cause->verdict.text);
    cause->kind = CAUSE_WRONG_TYPE;
    cause->verdict =
        (Remark){text_format("%s, but %s has type %s, not %s", user, declared->name,
                             model->types.items[declared->types.items[0]].name, wanted),
                 declared->place};
    cause->advice = text_format("Should %s have type %s?", declared->name, wanted);
}

static bool find_misfit_effect(const FactIndex *index, const Need *need, const Action *action,
                               const LiftedAtom *atom, RootCause *cause) {
    Frame frame = frame_new(index, &action->scope, NULL);
    uint32_t misfit;
    const bool found = !need_unify(need, atom, &frame, &misfit) && misfit != NO_ID;
    frame_free(&frame);
    if (!found)
        return false;
    char *fact = need_text(index->model, need);
    char *user = text_format("%s would come from %s", fact, action->name);
    blame_type(index->model, need->slots.items[misfit].object,
               action->scope.items[atom->arguments.items[misfit].index].type, user, cause);
    free(user);
    free(fact);
    return true;
}

/* An action would provide the need, but for the type of one of its objects. */
static bool find_misfit_action(const FactIndex *index, const Need *need, RootCause *cause) {
    VECTOR_EACH (action, index->model->actions)
        VECTOR_EACH (effect, action->effects) {
            const LiftedAtoms atoms = effect_atoms(effect, need->wanted);
            VECTOR_EACH (atom, atoms)
                if (find_misfit_effect(index, need, action, atom, cause))
                    return true;
        }
    return false;
}

/* A fact of :init would meet the need, but for the type of one of its objects. */
static bool find_misfit_fact(const Model *model, const Need *need, RootCause *cause) {
    VECTOR_EACH (atom, model->init) {
        if (atom->predicate != need->predicate)
            continue;
        size_t misfits = 0, last = 0;
        for (size_t i = 0; i < need->slots.count; i++)
            if (!slot_admits(model, need->slots.items[i], atom->arguments.items[i].index)) {
                misfits++;
                last = i;
            }
        if (misfits != 1 || need->slots.items[last].object != NO_ID)
            continue;
        char *fact = lifted_text(model, NULL, atom);
        char *user = text_format("%s is in :init", fact);
        blame_type(model, atom->arguments.items[last].index, need->slots.items[last].type, user,
                   cause);
        free(user);
        free(fact);
        return true;
    }
    return false;
}

static bool fits_swapped(const Model *model, const Need *need, const LiftedAtom *atom, size_t a,
                         size_t b) {
    for (size_t i = 0; i < need->slots.count; i++) {
        const size_t from = i == a ? b : i == b ? a : i;
        if (!slot_admits(model, need->slots.items[i], atom->arguments.items[from].index))
            return false;
    }
    return true;
}

bool holds_both_ways(const FactIndex *index, const LiftedAtom *fact, size_t a, size_t b) {
    uint32_t *objects = NEW_ARRAY(uint32_t, fact->arguments.count);
    for (size_t i = 0; i < fact->arguments.count; i++)
        objects[i] = fact->arguments.items[i == a ? b : i == b ? a : i].index;
    const bool holds = fact_index_initially(index, fact->predicate, objects);
    free(objects);
    return holds;
}

/* Whether at least half of the predicate's facts in :init hold both ways. */
static bool mostly_symmetric(const FactIndex *index, uint32_t predicate, size_t a, size_t b) {
    size_t all = 0, both_ways = 0;
    VECTOR_EACH (atom, index->model->init)
        if (atom->predicate == predicate &&
            atom->arguments.items[a].index != atom->arguments.items[b].index) {
            all++;
            both_ways += holds_both_ways(index, atom, a, b);
        }
    return 2 * both_ways >= all;
}

/* A fact of :init would meet the need if two of its arguments changed places. */
static void find_twin(const FactIndex *index, const Need *need, RootCause *cause) {
    VECTOR_EACH (atom, index->model->init)
        for (size_t b = 1; atom->predicate == need->predicate && b < need->slots.count; b++)
            for (size_t a = 0; a < b; a++)
                if (fits_swapped(index->model, need, atom, a, b)) {
                    const bool one_way = mostly_symmetric(index, need->predicate, a, b);
                    cause->kind = one_way ? CAUSE_ONE_WAY : CAUSE_SWAPPED;
                    cause->verdict.place = atom->place;
                    return;
                }
}

static bool is_role(const Model *model, const LiftedAtom *atom) {
    return atom->arguments.count == 1 &&
           predicate_is_static(&model->predicates.items[atom->predicate]);
}

/* Untyped domains give objects static facts in place of types. A role is out of character for an
 * object that has others, unless some object has it as well as all of those. */
static bool is_out_of_character(const FactIndex *index, const Need *need) {
    const Model *model = index->model;
    if (need->slots.count != 1 || need->slots.items[0].object == NO_ID)
        return false;
    IdVector roles = {0};
    VECTOR_EACH (atom, model->init)
        if (is_role(model, atom) && atom->arguments.items[0].index == need->slots.items[0].object)
            VECTOR_PUSH(roles, atom->predicate);
    bool has_peer = false;
    VECTOR_EACH (holder, index->by_predicate[need->predicate]) {
        bool is_peer = !has_peer;
        VECTOR_EACH (role, roles)
            is_peer = is_peer && fact_index_initially(index, *role, (*holder)->arguments.items);
        has_peer = has_peer || is_peer;
    }
    VECTOR_FREE(roles);
    return !has_peer;
}

/* The one object that the slot admits, or NO_ID. */
static uint32_t sole_object(const Model *model, Slot slot) {
    const IdList members = model->types.items[slot.type].members;
    return slot.object == NO_ID && members.count == 1 ? members.items[0] : slot.object;
}

/* Whether :init has each object at most once as this argument, and has the need's already. */
static bool is_taken(const Model *model, const Need *need, size_t position) {
    Word *seen = bitset_new(model->objects.count);
    size_t facts = 0;
    VECTOR_EACH (atom, model->init)
        if (atom->predicate == need->predicate) {
            bitset_add(seen, atom->arguments.items[position].index);
            facts++;
        }
    const bool taken = facts == bitset_count(seen, bitset_words(model->objects.count)) &&
                       bitset_has(seen, sole_object(model, need->slots.items[position]));
    free(seen);
    return taken;
}

static bool has_other_value(const Model *model, const Need *need) {
    for (size_t i = 0; need->slots.count > 1 && i < need->slots.count; i++)
        if (sole_object(model, need->slots.items[i]) != NO_ID && is_taken(model, need, i))
            return true;
    return false;
}

/* "(at box hub) is not in :init" or "no (at box *) is in :init", and a remark. */
static char *absence(const Need *need, const char *fact, const char *remark) {
    VECTOR_EACH (slot, need->slots)
        if (slot->object == NO_ID)
            return text_format("no %s is in :init, and %s", fact, remark);
    return text_format("%s is not in :init, and %s", fact, remark);
}

static RootCause cause_always_true(const FactIndex *index, const Need *need) {
    const Predicate *predicate = &index->model->predicates.items[need->predicate];
    char *fact = need_text(index->model, &(Need){need->predicate, true, need->slots});
    RootCause cause = {.kind = CAUSE_FIXED, .verdict.place = predicate->place};
    if (predicate->is_derived) {
        cause.verdict.text = text_format("%s is derived in every state", fact);
    } else {
        cause.verdict.text = text_format("%s is in :init, and no action deletes it", fact);
        if (!find_misfit_action(index, need, &cause))
            cause.kind = CAUSE_NOT_GIVEN;
    }
    free(fact);
    return cause;
}

RootCause cause_unprovided(const FactIndex *index, const Need *need) {
    if (!need->wanted)
        return cause_always_true(index, need);
    const Model *model = index->model;
    const Predicate *predicate = &model->predicates.items[need->predicate];
    char *fact = need_text(model, need);
    const bool given = predicate_is_static(predicate) && index->by_predicate[need->predicate].count;
    RootCause cause = {
        given ? CAUSE_NOT_GIVEN : CAUSE_NO_ACTION, {.place = model->init_place}, NULL};
    if (predicate->is_derived)
        cause.verdict = (Remark){text_format("no rule derives %s", fact), predicate->place};
    else
        cause.verdict.text = absence(need, fact, "no action adds it");
    if (given && is_out_of_character(index, need))
        cause.kind = CAUSE_FIXED;
    if (!find_misfit_action(index, need, &cause) && !find_misfit_fact(model, need, &cause))
        find_twin(index, need, &cause);
    if (cause.kind != CAUSE_ONE_WAY && cause.kind != CAUSE_WRONG_TYPE &&
        has_other_value(model, need))
        cause.kind = CAUSE_UNLIKELY;
    free(fact);
    return cause;
}

RootCauseKind cause_kind_of_circle(const FactIndex *index, const Need *need) {
    const Model *model = index->model;
    if (model->predicates.items[need->predicate].is_derived || !need->wanted ||
        has_other_value(model, need))
        return CAUSE_UNLIKELY;
    VECTOR_EACH (atom, model->init)
        if (atom->predicate == need->predicate)
            return CAUSE_CIRCLE;
    return need->slots.count == 0                            ? CAUSE_CIRCLE
           : index->by_predicate[need->predicate].count == 0 ? CAUSE_EMPTY_CIRCLE
                                                             : CAUSE_UNLIKELY;
}

void need_widen(const FactIndex *index, Need *need) {
    const Scope *parameters = &index->model->predicates.items[need->predicate].parameters;
    size_t fuel = SIZE_MAX;
    for (size_t i = need->slots.count; need->wanted && i-- > 0;) {
        const Slot narrow = need->slots.items[i];
        need->slots.items[i] = (Slot){NO_ID, parameters->items[i].type};
        if (fact_index_matches(index, need->predicate, &need->slots, &fuel))
            need->slots.items[i] = narrow;
    }
}

RootCause cause_provided(const FactIndex *index, const Need *need, RootCauseKind kind) {
    const Model *model = index->model;
    char *fact = need_text(model, &(Need){need->predicate, true, need->slots});
    RootCause cause = {kind, {.place = model->init_place}, NULL};
    if (kind == CAUSE_UNTRACED)
        cause.verdict = (Remark){.text = mem_strdup("that was not traced further")};
    else if (model->predicates.items[need->predicate].is_derived)
        cause.verdict = (Remark){.text = text_format("no rule for %s can ever fire", fact)};
    else if (need->wanted)
        cause.verdict.text = absence(need, fact, "whatever would add it is blocked too");
    else
        cause.verdict.text =
            text_format("%s is in :init, and whatever would delete it is blocked too", fact);
    if (kind < CAUSE_UNLIKELY && need->wanted)
        find_misfit_fact(model, need, &cause);
    free(fact);
    return cause;
}

void cause_free(RootCause *cause) {
    free(cause->verdict.text);
    free(cause->advice);
    *cause = (RootCause){0};
}
