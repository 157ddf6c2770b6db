#include "explain/states/group_patterns.h"

#include "query/listing/atoms.h"
#include "task/time/event.h"

enum { MOST_KEYS = 3 };

/* The facts of a predicate, by the arguments at some positions. */
typedef struct {
    uint32_t predicate;
    uint32_t positions[MOST_KEYS];
} KeyedPredicate;

typedef struct {
    uint32_t key_count;
    uint32_t objects[MOST_KEYS];        /* the key of the group that suggested it */
    const ObjectType *types[MOST_KEYS]; /* of the variables; NULL where the key is fixed */
    VECTOR(KeyedPredicate) parts;
} PatternDraft;

/* What a pattern matches for one key. */
typedef struct {
    IdVector facts; /* sorted */
    uint32_t constants;
} PatternInstance;

/* A mutex group without its internal facts. */
typedef struct {
    IdVector facts;
    GroupStrength strength;
} OwnGroup;

typedef struct {
    const Task *task;
    const Invariants *invariants;
    Budget *budget;
    Error *error;
    GroupPatterns *patterns;
    Interner tried;
    IdVector *listed_in; /* by fact: the instances of the patterns so far, ascending */
    uint32_t listed;
    IdVector *sure_groups; /* by fact: the groups that have a true fact, and begin with this one */
    VECTOR(OwnGroup) groups;
} PatternFinder;

static uint32_t position_of(const AtomName *fact, uint32_t object) {
    for (uint32_t i = 0; i < fact->arguments.count; i++)
        if (fact->arguments.items[i] == object)
            return i;
    return NO_ID;
}

static int compare_parts(const void *left, const void *right) {
    const KeyedPredicate *a = left, *b = right;
    return a->predicate != b->predicate ? (a->predicate < b->predicate ? -1 : 1)
                                        : memcmp(a->positions, b->positions, sizeof a->positions);
}

static PatternDraft draft_pattern(const Task *task, const IdVector *facts) {
    PatternDraft draft = {0};
    const AtomName *first = &task->facts[facts->items[0]];
    for (uint32_t i = 0; i < first->arguments.count && draft.key_count < MOST_KEYS; i++) {
        const uint32_t object = first->arguments.items[i];
        bool shared = position_of(first, object) == i;
        VECTOR_EACH (fact, *facts)
            shared = shared && position_of(&task->facts[*fact], object) != NO_ID;
        if (shared)
            draft.objects[draft.key_count++] = object;
    }
    VECTOR_EACH (fact, *facts) {
        KeyedPredicate part = {.predicate = task->facts[*fact].symbol};
        for (uint32_t k = 0; k < draft.key_count; k++)
            part.positions[k] = position_of(&task->facts[*fact], draft.objects[k]);
        if (draft.parts.count &&
            bsearch(&part, draft.parts.items, draft.parts.count, sizeof part, compare_parts))
            continue;
        VECTOR_PUSH(draft.parts, part);
        qsort(draft.parts.items, draft.parts.count, sizeof part, compare_parts);
    }
    return draft;
}

static size_t type_size(const Vocabulary *names, const ObjectType *type) {
    return bitset_count(type->objects, bitset_words(names->object_count));
}

/* The smallest named type with the object. */
static const ObjectType *type_of(const Vocabulary *names, uint32_t object) {
    const ObjectType *best = names->types;
    for (const ObjectType *type = best; type < names->types + names->type_count; type++)
        if (*type->name != '(' && bitset_has(type->objects, object) &&
            type_size(names, type) <= type_size(names, best))
            best = type;
    return best;
}

static void write_key(const Vocabulary *names, const PatternDraft *draft, uint32_t k, Text *out) {
    const ObjectType *type = draft->types[k];
    if (!type) {
        text_append(out, names->objects[draft->objects[k]]);
        return;
    }
    text_printf(out, "?%s", type == names->types ? "x" : type->name);
    for (uint32_t other = 0; other < k; other++)
        if (draft->types[other] == type)
            text_append(out, "'");
}

static Strings write_pattern(const Vocabulary *names, const PatternDraft *draft) {
    Strings atoms = {0};
    VECTOR_EACH (part, draft->parts) {
        const Symbol *predicate = &names->predicates[part->predicate];
        Text text = {0};
        text_printf(&text, "%s(%s", symbol_prefix(names, true, part->predicate), predicate->name);
        for (uint32_t position = 0; position < predicate->parameter_types.count; position++) {
            uint32_t k = 0;
            while (k < draft->key_count && part->positions[k] != position)
                k++;
            text_append(&text, k < draft->key_count ? " " : " *");
            if (k < draft->key_count)
                write_key(names, draft, k, &text);
        }
        text_append(&text, ")");
        VECTOR_PUSH(atoms, text_take(&text));
    }
    return atoms;
}

static bool read_key(const PatternDraft *draft, const KeyedPredicate *part, const AtomName *fact,
                     uint32_t key[MOST_KEYS]) {
    bool matches = fact->symbol == part->predicate;
    for (uint32_t k = 0; matches && k < draft->key_count; k++) {
        key[k] = fact->arguments.items[part->positions[k]];
        matches = draft->types[k] ? bitset_has(draft->types[k]->objects, key[k])
                                  : key[k] == draft->objects[k];
    }
    return matches;
}

typedef VECTOR(PatternInstance) PatternInstances;

static PatternInstances match_pattern(const Task *task, const PatternDraft *draft) {
    const Vocabulary *names = task->vocabulary;
    PatternInstances instances = {0};
    Interner keys = {0};
    for (uint32_t id = 0; id < task->fact_count + names->constant_fact_count; id++) {
        const bool is_constant = id >= task->fact_count;
        const AtomName *fact =
            is_constant ? &names->constant_facts[id - task->fact_count] : &task->facts[id];
        ticks_add(2 * draft->parts.count);
        VECTOR_EACH (part, draft->parts) {
            uint32_t key[MOST_KEYS] = {0};
            if (!read_key(draft, part, fact, key))
                continue;
            const uint32_t number = intern(&keys, key, sizeof key);
            if (!instances.items || number == instances.count)
                VECTOR_PUSH(instances, (PatternInstance){0});
            PatternInstance *instance = &instances.items[number];
            if (is_constant)
                instance->constants++;
            else if (!instance->facts.count || VECTOR_LAST(instance->facts) != id)
                VECTOR_PUSH(instance->facts, id);
        }
    }
    intern_free(&keys);
    return instances;
}

/* False also when it is stopped. */
static bool has_at_most_one(const PatternFinder *finder, const PatternInstance *instance) {
    const IdVector *facts = &instance->facts;
    for (size_t i = 0; i < facts->count; i++) {
        ticks_add(2 * i);
        if (!budget_poll(finder->budget, finder->error) ||
            (instance->constants &&
             !invariants_exclude(finder->invariants, facts->items[i], facts->items[i])))
            return false;
        for (size_t j = 0; j < i; j++)
            if (!invariants_exclude(finder->invariants, facts->items[i], facts->items[j]))
                return false;
    }
    return instance->constants <= 1;
}

/* Of one that has at most one true fact. */
static GroupStrength strength_of(const PatternFinder *finder, const PatternInstance *instance) {
    GroupStrength strength = instance->constants ? GROUP_EXACTLY_ONE : GROUP_AT_MOST_ONE;
    VECTOR_EACH (first, instance->facts)
        VECTOR_EACH (id, finder->sure_groups[*first]) {
            const OwnGroup *group = &finder->groups.items[*id];
            bool within = group->strength > strength;
            VECTOR_EACH (fact, group->facts)
                within = within && id_list_has(steps_of(&instance->facts), *fact);
            strength = within ? group->strength : strength;
        }
    return strength;
}

static void note_listed(PatternFinder *finder, const IdVector *facts) {
    VECTOR_EACH (fact, *facts)
        VECTOR_PUSH(finder->listed_in[*fact], finder->listed);
    finder->listed++;
}

/* Whether one instance has all the facts. */
static bool is_listed(const PatternFinder *finder, const IdVector *facts) {
    VECTOR_EACH (instance, finder->listed_in[facts->items[0]]) {
        bool has_all = true;
        VECTOR_EACH (fact, *facts)
            has_all = has_all && id_list_has(steps_of(&finder->listed_in[*fact]), *instance);
        if (has_all)
            return true;
    }
    return false;
}

static bool is_untried(PatternFinder *finder, const Strings *atoms) {
    Text text = {0};
    VECTOR_EACH (atom, *atoms)
        text_append(&text, *atom);
    const uint32_t fresh = intern_count(&finder->tried);
    const bool untried = intern_string(&finder->tried, text_string(&text)) == fresh;
    text_free(&text);
    return untried;
}

/* Lists the pattern if it is new and proved. */
static void try_pattern(PatternFinder *finder, const PatternDraft *draft) {
    const Vocabulary *names = finder->task->vocabulary;
    GroupPattern pattern = {write_pattern(names, draft), GROUP_EXACTLY_ONE};
    bool proved = is_untried(finder, &pattern.atoms);
    PatternInstances instances =
        proved ? match_pattern(finder->task, draft) : (PatternInstances){0};
    VECTOR_EACH (instance, instances) {
        proved = proved && has_at_most_one(finder, instance);
        const GroupStrength strength = proved ? strength_of(finder, instance) : GROUP_AT_MOST_ONE;
        pattern.strength = strength < pattern.strength ? strength : pattern.strength;
    }
    size_t keys = 1;
    for (uint32_t k = 0; k < draft->key_count; k++)
        keys *= draft->types[k] ? type_size(names, draft->types[k]) : 1;
    pattern.strength = instances.count == keys ? pattern.strength : GROUP_AT_MOST_ONE;
    VECTOR_EACH (instance, instances) {
        if (proved)
            note_listed(finder, &instance->facts);
        VECTOR_FREE(instance->facts);
    }
    VECTOR_FREE(instances);
    if (proved)
        VECTOR_PUSH(*finder->patterns, pattern);
    else
        strings_free(&pattern.atoms);
}

/* A group that no pattern fits is listed fact by fact, if it has one that no other has. */
static void list_facts(PatternFinder *finder, const OwnGroup *group) {
    bool has_news = false;
    VECTOR_EACH (fact, group->facts)
        has_news |= !finder->listed_in[*fact].count;
    if (!has_news)
        return;
    GroupPattern pattern = {.strength = group->strength};
    VECTOR_EACH (fact, group->facts) {
        Text text = {0};
        atom_name_write(finder->task, true, *fact, &text);
        VECTOR_PUSH(pattern.atoms, text_take(&text));
    }
    VECTOR_PUSH(*finder->patterns, pattern);
    note_listed(finder, &group->facts);
}

typedef enum { WITH_VARIABLES, WITH_OBJECTS, FACT_BY_FACT, GENERALITIES } Generality;

static void list_group(PatternFinder *finder, const OwnGroup *group, Generality generality) {
    if (generality == FACT_BY_FACT) {
        list_facts(finder, group);
        return;
    }
    PatternDraft draft = draft_pattern(finder->task, &group->facts);
    for (uint32_t k = 0; generality == WITH_VARIABLES && k < draft.key_count; k++)
        draft.types[k] = type_of(finder->task->vocabulary, draft.objects[k]);
    try_pattern(finder, &draft);
    VECTOR_FREE(draft.parts);
}

/* The largest first, whose patterns may cover the others. */
static int compare_groups(const void *left, const void *right, void *groups) {
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    const size_t first = ((const OwnGroup *)groups)[a].facts.count,
                 second = ((const OwnGroup *)groups)[b].facts.count;
    return first != second ? (first < second) - (first > second) : (a > b) - (a < b);
}

static OwnGroup own_group(const Task *task, const MutexGroup *group) {
    OwnGroup own = {.strength = group->exactly_one ? GROUP_EXACTLY_ONE : GROUP_AT_MOST_ONE};
    VECTOR_EACH (fact, group->facts)
        if (!fact_is_internal(task, *fact))
            VECTOR_PUSH(own.facts, *fact);
        else if (own.strength != GROUP_AT_MOST_ONE)
            own.strength =
                id_list_has(task->at_rest.negative, *fact) ? GROUP_ONE_AT_REST : GROUP_AT_MOST_ONE;
    return own;
}

bool group_patterns_find(const Task *task, const Invariants *invariants, Budget *budget,
                         GroupPatterns *patterns, Error *error) {
    PatternFinder finder = {task,
                            invariants,
                            budget,
                            error,
                            patterns,
                            .listed_in = NEW_ARRAY(IdVector, task->fact_count),
                            .sure_groups = NEW_ARRAY(IdVector, task->fact_count)};
    IdVector order = {0};
    for (uint32_t id = 0; id < invariants->groups.count; id++) {
        const OwnGroup group = own_group(task, &invariants->groups.items[id]);
        VECTOR_PUSH(finder.groups, group);
        if (group.facts.count > 1)
            VECTOR_PUSH(order, id);
        if (group.facts.count && group.strength != GROUP_AT_MOST_ONE)
            VECTOR_PUSH(finder.sure_groups[group.facts.items[0]], id);
    }
    OwnGroup *groups = finder.groups.items;
    if (order.count)
        sort_with(order.items, order.count, sizeof *order.items, compare_groups, groups);
    for (Generality generality = 0; generality < GENERALITIES; generality++)
        VECTOR_EACH (id, order)
            if (!error->kind && budget_poll(budget, error) &&
                !is_listed(&finder, &groups[*id].facts))
                list_group(&finder, &groups[*id], generality);
    VECTOR_FREE(order);
    VECTOR_EACH (group, finder.groups)
        VECTOR_FREE(group->facts);
    VECTOR_FREE(finder.groups);
    intern_free(&finder.tried);
    id_vectors_free(finder.listed_in, task->fact_count);
    id_vectors_free(finder.sure_groups, task->fact_count);
    return !error->kind;
}

void group_patterns_free(GroupPatterns *patterns) {
    VECTOR_EACH (pattern, *patterns)
        strings_free(&pattern->atoms);
    VECTOR_FREE(*patterns);
}
