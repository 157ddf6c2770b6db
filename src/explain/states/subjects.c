#include "explain/states/subjects.h"

#include "base/text/strings.h"
#include "task/time/event.h"

/* More objects than this that only have properties read better as a list for each property. */
enum { MOST_PLAIN_THINGS = 12 };

static const Invariants NO_INVARIANTS;

static bool is_possible(const Subjects *subjects, FactId fact) {
    return !fact_is_internal(subjects->task, fact) &&
           !invariants_exclude(subjects->invariants, fact, fact);
}

/* NO_ID also for a vacancy. */
static uint32_t owner_of(const Subjects *subjects, const AtomName *fact) {
    const PredicateRole *role = &subjects->roles[fact->symbol];
    return role->owner == NO_ID || role->is_vacancy ? NO_ID : fact->arguments.items[role->owner];
}

/* The objects that own a relation or a fluent, or several properties. `sizes` are the predicates'
 * numbers of facts. */
static Word *find_things(const Subjects *subjects, const uint32_t *sizes) {
    const Task *task = subjects->task;
    Word *things = bitset_new(task->vocabulary->object_count);
    Word *has_property = bitset_new(task->vocabulary->object_count);
    for (FactId fact = 0; fact < task->fact_count; fact++) {
        const AtomName *name = &task->facts[fact];
        const uint32_t owner = is_possible(subjects, fact) ? owner_of(subjects, name) : NO_ID;
        const bool is_relation = name->arguments.count > 1;
        if (owner == NO_ID || (!is_relation && sizes[name->symbol] > MOST_PLAIN_THINGS))
            continue;
        bitset_add(is_relation || bitset_has(has_property, owner) ? things : has_property, owner);
    }
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        if (!fluent_is_internal(task, fluent) && task->fluents[fluent].arguments.count)
            bitset_add(things, task->fluents[fluent].arguments.items[0]);
    free(has_property);
    return things;
}

/* The predicates whose facts go to their owners' rows: those of which at least half are things. */
static Word *find_personal(const Subjects *subjects) {
    const Task *task = subjects->task;
    const uint32_t count = task->vocabulary->predicate_count;
    uint32_t *sizes = NEW_ARRAY(uint32_t, count), *of_things = NEW_ARRAY(uint32_t, count);
    for (FactId fact = 0; fact < task->fact_count; fact++)
        if (is_possible(subjects, fact))
            sizes[task->facts[fact].symbol]++;
    Word *things = find_things(subjects, sizes), *personal = bitset_new(count);
    for (FactId fact = 0; fact < task->fact_count; fact++) {
        const AtomName *name = &task->facts[fact];
        const uint32_t owner = is_possible(subjects, fact) ? owner_of(subjects, name) : NO_ID;
        if (owner != NO_ID && bitset_has(things, owner) &&
            2 * ++of_things[name->symbol] >= sizes[name->symbol])
            bitset_add(personal, name->symbol);
    }
    free(things);
    free(of_things);
    free(sizes);
    return personal;
}

typedef struct {
    Subjects *subjects;
    Word *personal;
    uint32_t *of_object, *of_predicate, of_rest; /* the rows that there are so far */
} RowMaker;

static uint32_t row_for(Subjects *subjects, uint32_t *known, Subject row) {
    if (*known == NO_ID) {
        *known = (uint32_t)subjects->rows.count;
        VECTOR_PUSH(subjects->rows, row);
    }
    return *known;
}

/* A thing stands with the others that were first met in the same predicate or function. */
static uint32_t row_of_thing(const RowMaker *maker, uint32_t thing, uint32_t symbol) {
    const char *name = maker->subjects->task->vocabulary->objects[thing];
    return row_for(maker->subjects, &maker->of_object[thing],
                   (Subject){name, thing, SUBJECT_THING, .group = symbol});
}

/* A running action is about the first thing that it names. Internal facts must come last. */
static uint32_t row_of_fact(RowMaker *maker, FactId fact) {
    Subjects *subjects = maker->subjects;
    const Vocabulary *names = subjects->task->vocabulary;
    const AtomName *name = &subjects->task->facts[fact];
    if (fact_is_internal(subjects->task, fact)) {
        if (names->actions[internal_fact_action(subjects->task, fact)].is_timed)
            return NO_ID;
        VECTOR_EACH (argument, name->arguments)
            if (maker->of_object[*argument] != NO_ID)
                return maker->of_object[*argument];
    } else if (bitset_has(maker->personal, name->symbol)) {
        return row_of_thing(maker, owner_of(subjects, name), name->symbol);
    } else if (name->arguments.count) {
        const bool is_variable = subjects->roles[name->symbol].is_variable;
        return row_for(subjects, &maker->of_predicate[name->symbol],
                       (Subject){names->predicates[name->symbol].name, NO_ID,
                                 .kind = is_variable ? SUBJECT_VARIABLE : SUBJECT_PREDICATE});
    }
    return row_for(subjects, &maker->of_rest, (Subject){"", NO_ID, .kind = SUBJECT_REST});
}

static uint32_t row_of_fluent(const RowMaker *maker, const AtomName *fluent) {
    const Vocabulary *names = maker->subjects->task->vocabulary;
    if (fluent->arguments.count)
        return row_of_thing(maker, fluent->arguments.items[0],
                            names->predicate_count + fluent->symbol);
    return row_for(
        maker->subjects, &(uint32_t){NO_ID},
        (Subject){names->functions[fluent->symbol].name, NO_ID, .kind = SUBJECT_VARIABLE});
}

static uint32_t row_of_constant(const RowMaker *maker, const AtomName *fact) {
    if (maker->subjects->roles[fact->symbol].is_vacancy)
        return NO_ID;
    return bitset_has(maker->personal, fact->symbol)
               ? maker->of_object[owner_of(maker->subjects, fact)]
               : maker->of_predicate[fact->symbol];
}

static int compare_rows(const void *left, const void *right, void *rows) {
    const Subject *a = (const Subject *)rows + *(const uint32_t *)left;
    const Subject *b = (const Subject *)rows + *(const uint32_t *)right;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    return a->group != b->group ? (a->group < b->group ? -1 : 1)
                                : natural_compare(a->name, b->name);
}

static void make_rows(Subjects *subjects) {
    const Task *task = subjects->task;
    RowMaker maker = {subjects, find_personal(subjects),
                      ids_new_unset(task->vocabulary->object_count),
                      ids_new_unset(task->vocabulary->predicate_count), NO_ID};
    for (FactId fact = 0; fact < task->fact_count; fact++)
        if (!fact_is_internal(task, fact))
            subjects->of_fact[fact] = row_of_fact(&maker, fact);
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        if (!fluent_is_internal(task, fluent))
            subjects->of_fluent[fluent] = row_of_fluent(&maker, &task->fluents[fluent]);
    for (FactId fact = 0; fact < task->fact_count; fact++)
        if (fact_is_internal(task, fact))
            subjects->of_fact[fact] = row_of_fact(&maker, fact);
    for (uint32_t i = 0; i < task->vocabulary->constant_fact_count; i++)
        subjects->of_constant[i] = row_of_constant(&maker, &task->vocabulary->constant_facts[i]);
    for (uint32_t row = 0; row < subjects->rows.count; row++)
        VECTOR_PUSH(subjects->order, row);
    if (subjects->order.count)
        sort_with(subjects->order.items, subjects->order.count, sizeof(uint32_t), compare_rows,
                  subjects->rows.items);
    free(maker.personal);
    free(maker.of_object);
    free(maker.of_predicate);
}

static bool is_relation_of_thing(const Subjects *subjects, FactId fact) {
    return is_possible(subjects, fact) && subjects->task->facts[fact].arguments.count > 1 &&
           subjects->rows.items[subjects->of_fact[fact]].object != NO_ID;
}

/* Of a fact with two arguments, the one that is not its owner. */
static uint32_t other_argument(const Subjects *subjects, const AtomName *fact) {
    return fact->arguments.items[1 - subjects->roles[fact->symbol].owner];
}

static void find_sole_places(Subjects *subjects) {
    const Task *task = subjects->task;
    FactId *first = ids_new_unset(subjects->rows.count);
    Word *mixed = bitset_new(subjects->rows.count);
    Interner seen = {0};
    for (FactId fact = 0; fact < task->fact_count; fact++) {
        if (!is_relation_of_thing(subjects, fact))
            continue;
        const AtomName *name = &task->facts[fact];
        const uint32_t row = subjects->of_fact[fact], fresh = intern_count(&seen);
        const bool is_pair = name->arguments.count == 2;
        const uint32_t key[] = {row, is_pair ? other_argument(subjects, name) : NO_ID};
        if (!is_pair || intern(&seen, key, sizeof key) != fresh ||
            (first[row] != NO_ID && !invariants_exclude(subjects->invariants, first[row], fact)))
            bitset_add(mixed, row);
        subjects->rows.items[row].has_one_place = first[row] != NO_ID && !bitset_has(mixed, row);
        first[row] = first[row] == NO_ID ? fact : first[row];
    }
    intern_free(&seen);
    free(mixed);
    free(first);
}

/* A place is where a thing with one place can be, or a thing that can hold another. */
static void find_places(Subjects *subjects) {
    const Task *task = subjects->task;
    Word *things = bitset_new(task->vocabulary->object_count);
    VECTOR_EACH (row, subjects->rows)
        if (row->object != NO_ID)
            bitset_add(things, row->object);
    for (FactId fact = 0; fact < task->fact_count; fact++) {
        const AtomName *name = &task->facts[fact];
        if (is_relation_of_thing(subjects, fact) && subjects->roles[name->symbol].is_place &&
            (subjects->rows.items[subjects->of_fact[fact]].has_one_place ||
             bitset_has(things, other_argument(subjects, name)))) {
            bitset_add(subjects->places, other_argument(subjects, name));
            bitset_add(subjects->locating, name->symbol);
        }
    }
    free(things);
}

static void find_harmless(Subjects *subjects, uint32_t vacancy) {
    const Task *task = subjects->task;
    FactId *of_object = ids_new_unset(task->vocabulary->object_count), alone = NO_ID;
    for (FactId fact = 0; fact < task->fact_count; fact++) {
        const IdList arguments = task->facts[fact].arguments;
        if (task->facts[fact].symbol == vacancy && arguments.count <= 1)
            *(arguments.count ? &of_object[arguments.items[0]] : &alone) = fact;
    }
    for (FactId fact = 0; fact < task->fact_count; fact++) {
        const AtomName *name = &task->facts[fact];
        for (uint32_t i = 0; i < (alone == NO_ID ? name->arguments.count : 1); i++) {
            const FactId other = alone == NO_ID ? of_object[name->arguments.items[i]] : alone;
            const uint32_t key[] = {vacancy, name->symbol, i};
            if (other != NO_ID && !invariants_exclude(subjects->invariants, fact, other))
                intern(&subjects->harmless, key, sizeof key);
        }
    }
    free(of_object);
}

bool subjects_fills(const Subjects *subjects, FactId fact, FactId vacancy) {
    const AtomName *name = &subjects->task->facts[fact], *vacant = &subjects->task->facts[vacancy];
    if (!invariants_exclude(subjects->invariants, fact, vacancy))
        return false;
    bool is_plain = fact_is_internal(subjects->task, fact) || !is_possible(subjects, vacancy);
    for (uint32_t i = 0; i < (vacant->arguments.count ? name->arguments.count : 1); i++) {
        const uint32_t key[] = {vacant->symbol, name->symbol, i};
        is_plain |=
            (!vacant->arguments.count || name->arguments.items[i] == vacant->arguments.items[0]) &&
            intern_find(&subjects->harmless, key, sizeof key) == NO_ID;
    }
    return is_plain;
}

Subjects *subjects_new(const Task *task, const Invariants *invariants) {
    Subjects *subjects = NEW(Subjects);
    invariants = invariants ? invariants : &NO_INVARIANTS;
    *subjects = (Subjects){task,
                           invariants,
                           predicate_roles_new(task, invariants),
                           .of_fact = ids_new_unset(task->fact_count),
                           .of_fluent = ids_new_unset(task->fluent_count),
                           .of_constant = ids_new_unset(task->vocabulary->constant_fact_count),
                           .places = bitset_new(task->vocabulary->object_count),
                           .locating = bitset_new(task->vocabulary->predicate_count)};
    make_rows(subjects);
    find_sole_places(subjects);
    find_places(subjects);
    for (uint32_t predicate = 0; predicate < task->vocabulary->predicate_count; predicate++)
        if (subjects->roles[predicate].is_vacancy)
            find_harmless(subjects, predicate);
    return subjects;
}

void subjects_free(Subjects *subjects) {
    if (!subjects)
        return;
    free(subjects->roles);
    VECTOR_FREE(subjects->rows);
    VECTOR_FREE(subjects->order);
    free(subjects->of_fact);
    free(subjects->of_fluent);
    free(subjects->of_constant);
    free(subjects->places);
    free(subjects->locating);
    intern_free(&subjects->harmless);
    free(subjects);
}

/* All arguments but the one that `skipped` gives, each after a space. */
static void write_arguments(const Task *task, IdList arguments, uint32_t skipped, Text *out) {
    for (uint32_t i = 0; i < arguments.count; i++)
        if (i != skipped)
            text_printf(out, " %s", task->vocabulary->objects[arguments.items[i]]);
}

void subjects_write_fact(const Subjects *subjects, const AtomName *name, uint32_t row, Text *out) {
    const Task *task = subjects->task;
    const Vocabulary *names = task->vocabulary;
    const IdList arguments = name->arguments;
    const Subject *subject = &subjects->rows.items[row];
    if (name->symbol >= names->predicate_count) { /* a running action */
        text_append(out, names->actions[name->symbol - names->predicate_count].name);
        write_arguments(task, arguments,
                        arguments.count && arguments.items[0] == subject->object ? 0 : NO_ID, out);
        return;
    }
    const char *predicate = names->predicates[name->symbol].name;
    const uint32_t owner = subjects->roles[name->symbol].owner;
    if (subject->object == NO_ID && arguments.count) {
        text_append(out, names->objects[arguments.items[0]]);
        write_arguments(task, arguments, 0, out);
    } else if (subject->has_one_place && subjects->roles[name->symbol].is_shared) {
        text_append(out, names->objects[other_argument(subjects, name)]);
    } else if (arguments.count == 2 && owner == 1) {
        text_printf(out, "%s %s", names->objects[arguments.items[0]], predicate);
    } else {
        text_append(out, predicate);
        write_arguments(task, arguments, owner == 0 ? 0 : NO_ID, out);
    }
}

void subjects_write_fluent(const Subjects *subjects, FluentId fluent, Text *out) {
    const AtomName *name = &subjects->task->fluents[fluent];
    if (!name->arguments.count)
        return;
    text_append(out, subjects->task->vocabulary->functions[name->symbol].name);
    write_arguments(subjects->task, name->arguments, 0, out);
    text_append(out, " ");
}

uint32_t subjects_place(const Subjects *subjects, FactId fact) {
    const AtomName *name = &subjects->task->facts[fact];
    if (fact_is_internal(subjects->task, fact))
        return NO_ID;
    const uint32_t place = subjects->roles[name->symbol].is_variable && name->arguments.count == 1
                               ? name->arguments.items[0]
                           : is_relation_of_thing(subjects, fact) &&
                                   (bitset_has(subjects->locating, name->symbol) ||
                                    subjects->rows.items[subjects->of_fact[fact]].has_one_place)
                               ? other_argument(subjects, name)
                               : NO_ID;
    return place != NO_ID && bitset_has(subjects->places, place) ? place : NO_ID;
}
