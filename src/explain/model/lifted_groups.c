#include "explain/model/lifted_groups.h"

#include "explain/model/shapes.h"

/* For each predicate that a search starts from, and for all of them. */
enum { MOST_TRIED = 600, MOST_GROUPS = 2000, MOST_SEED_ARITY = 6 };

typedef struct {
    const Model *model;
    const LiftedLiterals *actions;
    LiftedGroups *groups;
    Interner seen;
    size_t tried;
} LiftedGroupFinder;

const GroupPart *group_part(const LiftedGroup *group, uint32_t predicate) {
    for (uint32_t i = 0; i < group->part_count; i++)
        if (group->parts[i].predicate == predicate)
            return &group->parts[i];
    return NULL;
}

bool group_same_key(const LiftedGroup *group, const LiftedAtom *a, const LiftedAtom *b) {
    const GroupPart *of_a = group_part(group, a->predicate),
                    *of_b = group_part(group, b->predicate);
    bool same = of_a && of_b;
    for (uint32_t k = 0; same && k < group->key_count; k++)
        same = same_term(&a->arguments.items[of_a->key[k]], &b->arguments.items[of_b->key[k]]);
    return same;
}

static bool changes_group(const LiftedGroup *group, const LiftedLiteral *literal) {
    return role_is_effect(literal->role) && !literal->is_passing &&
           group_part(group, literal->atom->predicate);
}

const LiftedLiteral *group_imbalance(const LiftedGroup *group, const LiftedLiterals *literals) {
    VECTOR_EACH (literal, *literals) {
        if (!changes_group(group, literal))
            continue;
        int surplus = 0;
        ticks_add(4 * literals->count);
        VECTOR_EACH (other, *literals)
            if (changes_group(group, other) && group_same_key(group, literal->atom, other->atom))
                surplus += other->role == literal->role ? 1 : -1;
        if (surplus > 0)
            return literal;
    }
    return NULL;
}

/* Returns its size in bytes. */
static size_t ground_key(const LiftedGroup *group, const LiftedAtom *fact, uint32_t *objects) {
    const GroupPart *part = group_part(group, fact->predicate);
    for (uint32_t k = 0; k < group->key_count; k++)
        objects[k] = fact->arguments.items[part->key[k]].index;
    return group->key_count * sizeof *objects;
}

bool group_is_given(const LiftedGroup *group, const LiftedAtom *fact) {
    uint32_t objects[MOST_GROUP_KEYS] = {0};
    return intern_find(&group->given, objects, ground_key(group, fact, objects)) != NO_ID;
}

/* Fills `given`, and tells whether no key has two facts. */
static bool init_agrees(const Model *model, LiftedGroup *group) {
    uint32_t objects[MOST_GROUP_KEYS] = {0};
    VECTOR_EACH (fact, model->init) {
        const uint32_t fresh = intern_count(&group->given);
        if (group_part(group, fact->predicate) &&
            intern(&group->given, objects, ground_key(group, fact, objects)) != fresh)
            return false;
    }
    return true;
}

/* Puts the parts in order, and then the key in the order of the first part's arguments. */
static void normalise(LiftedGroup *group) {
    GroupPart *parts = group->parts;
    for (uint32_t i = group->part_count - 1; i > 0 && parts[i].predicate < parts[i - 1].predicate;
         i--) {
        const GroupPart later = parts[i];
        parts[i] = parts[i - 1];
        parts[i - 1] = later;
    }
    for (uint32_t a = 0; a < group->key_count; a++)
        for (uint32_t b = a + 1; b < group->key_count; b++) {
            const bool disordered = parts[0].key[b] < parts[0].key[a];
            for (uint32_t i = 0; disordered && i < group->part_count; i++) {
                const uint32_t position = parts[i].key[a];
                parts[i].key[a] = parts[i].key[b];
                parts[i].key[b] = position;
            }
        }
}

/* Adds the predicate of `other`, if that atom has the whole key of `atom`. */
static bool extend(LiftedGroup *group, const LiftedAtom *atom, const LiftedAtom *other) {
    const GroupPart *known = group_part(group, atom->predicate);
    GroupPart part = {other->predicate, {0}};
    for (uint32_t k = 0; k < group->key_count; k++) {
        const Term *term = &atom->arguments.items[known->key[k]];
        while (part.key[k] < other->arguments.count &&
               !same_term(&other->arguments.items[part.key[k]], term))
            part.key[k]++;
        if (part.key[k] == other->arguments.count)
            return false;
    }
    group->parts[group->part_count++] = part;
    normalise(group);
    return true;
}

static void refine(LiftedGroupFinder *finder, LiftedGroup group);

static void refine_by_action(LiftedGroupFinder *finder, const LiftedGroup *group, uint32_t action) {
    const LiftedLiteral *odd = group_imbalance(group, &finder->actions[action]);
    VECTOR_EACH (other, finder->actions[action]) {
        LiftedGroup larger = *group;
        if (other->role == role_opposite(odd->role) && !other->is_passing &&
            group->part_count < MOST_GROUP_PARTS && !group_part(group, other->atom->predicate) &&
            extend(&larger, odd->atom, other->atom))
            refine(finder, larger);
    }
}

static bool is_changed_by(const LiftedGroup *group, const LiftedLiterals *literals) {
    VECTOR_EACH (literal, *literals)
        if (changes_group(group, literal))
            return true;
    return false;
}

/* Of two unbalanced actions, one must be balanced by a further predicate. */
static void refine(LiftedGroupFinder *finder, LiftedGroup group) {
    const uint32_t fresh = intern_count(&finder->seen);
    if (finder->tried >= MOST_TRIED ||
        intern(&finder->seen, &group, offsetof(LiftedGroup, unbalanced_action)) != fresh)
        return;
    finder->tried++;
    LiftedGroup found = group;
    uint32_t second = NO_ID;
    for (uint32_t id = 0; second == NO_ID && id < finder->model->actions.count; id++) {
        if (!group_imbalance(&group, &finder->actions[id]))
            found.balanced_actions += is_changed_by(&group, &finder->actions[id]);
        else
            *(found.unbalanced_action == NO_ID ? &found.unbalanced_action : &second) = id;
    }
    const bool agrees = init_agrees(finder->model, &found);
    if (agrees && second == NO_ID)
        VECTOR_PUSH(*finder->groups, found);
    else
        intern_free(&found.given);
    if (agrees && found.unbalanced_action != NO_ID)
        refine_by_action(finder, &group, found.unbalanced_action);
    if (agrees && second != NO_ID)
        refine_by_action(finder, &group, second);
}

/* Tries as the key each set of arguments that leaves out two at most. */
static void start_from(LiftedGroupFinder *finder, uint32_t predicate) {
    const uint32_t arity = finder->model->predicates.items[predicate].parameters.count;
    finder->tried = 0;
    for (uint32_t mask = 0; arity <= MOST_SEED_ARITY && mask < 1U << arity; mask++) {
        const uint32_t keys = (uint32_t)__builtin_popcount(mask);
        if (keys > MOST_GROUP_KEYS || keys + 2 < arity)
            continue;
        LiftedGroup group = {
            .part_count = 1, .parts = {{predicate, {0}}}, .unbalanced_action = NO_ID};
        for (uint32_t position = 0; position < arity; position++)
            if (mask >> position & 1)
                group.parts[0].key[group.key_count++] = position;
        refine(finder, group);
    }
}

bool lifted_groups_find(const Model *model, const LiftedLiterals *actions, Budget *budget,
                        LiftedGroups *groups, Error *error) {
    LiftedGroupFinder finder = {model, actions, .groups = groups};
    bool finished = true;
    for (uint32_t id = 0; finished && id < model->predicates.count && groups->count < MOST_GROUPS;
         id++) {
        if (model->predicates.items[id].is_added || model->predicates.items[id].is_deleted)
            start_from(&finder, id);
        finished = budget_poll(budget, error);
    }
    intern_free(&finder.seen);
    return finished;
}

void lifted_groups_free(LiftedGroups *groups) {
    VECTOR_EACH (group, *groups)
        intern_free(&group->given);
    VECTOR_FREE(*groups);
}

char *group_text(const Model *model, const LiftedGroup *group) {
    const Scope *names = &model->predicates.items[group->parts[0].predicate].parameters;
    Text text = {0};
    for (uint32_t i = 0; i < group->part_count; i++) {
        const Predicate *predicate = &model->predicates.items[group->parts[i].predicate];
        text_printf(&text, "%s(%s",
                    i == 0                       ? ""
                    : i + 1 == group->part_count ? " or "
                                                 : ", ",
                    predicate->name);
        for (uint32_t position = 0; position < predicate->parameters.count; position++) {
            const char *name = "*";
            for (uint32_t k = 0; k < group->key_count; k++)
                if (group->parts[i].key[k] == position)
                    name = names->items[group->parts[0].key[k]].name;
            text_printf(&text, " %s", name);
        }
        text_append(&text, ")");
    }
    return text_take(&text);
}
