/* Patterns come from a descent that fixes one argument at a time. A pattern stands for the atoms of
 * some plan that it matches, so an argument on which those agree is fixed at once.
 *
 * Sets of facts come from the preconditions that the first achievers of a landmark share (Richter,
 * Helmert and Westphal, AAAI 2008). The relaxation only proposes them: each is put to the plans. */
#include "explain/plans/disjunctive_landmarks.h"

#include "analysis/relaxed/hmax.h"
#include "task/vocabulary.h"

/* Of a proposed set. Each costs a question about the plans. */
enum { MOST_MEMBERS = 8 };

typedef struct {
    Inquiry *inquiry;
    PlanScope scope;
    const Verdicts *verdicts;
    bool facts;
    VECTOR(Word *) witnesses; /* the atoms of each plan that was found */
    Interner landmarks;       /* the sorted atoms of each that is known, single ones included */
    DisjunctiveLandmarks *found;

    /* The descent from one action or predicate: */
    uint32_t symbol, arity;
    Interner seen;
    VECTOR(bool) is_landmark; /* of each pattern that was seen */
} Finder;

Query *pattern_of_action(const Task *task, uint32_t action) {
    const uint32_t arity = task->vocabulary->actions[action].parameter_types.count;
    uint32_t *arguments = ids_new_unset(arity);
    Query *pattern = query_pattern(task, false, action, arguments);
    free(arguments);
    return pattern;
}

static bool has_any(const Word *set, const IdVector *ids) {
    VECTOR_EACH (id, *ids)
        if (bitset_has(set, *id))
            return true;
    return false;
}

static bool seek_plan_without(Inquiry *inquiry, PlanScope scope, const Query *pattern,
                              Budget *budget, Existence *answer, Error *error) {
    Query *negation = query_not(query_copy(pattern));
    const bool finished = exists_with(inquiry->portfolio, scope, negation, budget, answer, error);
    query_free(negation);
    return finished;
}

bool pattern_is_landmark(Inquiry *inquiry, PlanScope scope, const Verdicts *verdicts,
                         const Query *pattern, Budget *budget, bool *landmark, Error *error) {
    const IdVector *ids = &pattern->atoms.ids;
    *landmark = has_any(verdicts->cautious, ids);
    if (*landmark || ids->count < 2 || !has_any(verdicts->brave, ids))
        return true;
    Existence answer;
    if (!seek_plan_without(inquiry, scope, pattern, budget, &answer, error))
        return false;
    *landmark = !answer.exists;
    existence_free(&answer);
    return true;
}

/* Whether a plan that has none of the atoms is known. */
static bool is_avoided(const Finder *finder, const IdVector *atoms) {
    VECTOR_EACH (witness, finder->witnesses)
        if (!has_any(*witness, atoms))
            return true;
    return atoms->count < 2 && !has_any(finder->verdicts->cautious, atoms);
}

/* Whether every plan has one of the atoms, which `occurs` says. Frees that query. */
static bool in_every_plan(Finder *finder, const IdVector *atoms, Query *occurs, bool *landmark,
                          Error *error) {
    Inquiry *inquiry = finder->inquiry;
    *landmark = has_any(finder->verdicts->cautious, atoms);
    const bool is_known = *landmark || is_avoided(finder, atoms);
    Existence answer = {0};
    const bool finished = is_known || seek_plan_without(inquiry, finder->scope, occurs,
                                                        inquiry->budget, &answer, error);
    query_free(occurs);
    if (!finished || is_known)
        return finished;
    *landmark = !answer.exists;
    if (answer.exists) {
        VECTOR_PUSH(finder->witnesses, bitset_new(finder->verdicts->range.count));
        atoms_of_plan(inquiry->task, &finder->verdicts->range, &answer.plan,
                      VECTOR_LAST(finder->witnesses));
    }
    existence_free(&answer);
    return true;
}

/* False if it was known. */
static bool note_landmark(Finder *finder, const uint32_t *atoms, size_t count) {
    const uint32_t known = intern_count(&finder->landmarks);
    return intern(&finder->landmarks, atoms, count * sizeof *atoms) == known;
}

static IdList landmark_at(const Finder *finder, uint32_t id) {
    return (IdList){intern_key(&finder->landmarks, id),
                    (uint32_t)(intern_length(&finder->landmarks, id) / sizeof(uint32_t))};
}

/* ---- Patterns ---- */

static const AtomName *name_of(const Finder *finder, uint32_t id) {
    const Task *task = finder->inquiry->task;
    return finder->facts ? &task->facts[id] : &task->operators[id].name;
}

static uint32_t argument(const Finder *finder, uint32_t id, uint32_t position) {
    return name_of(finder, id)->arguments.items[position];
}

/* The narrowest pattern that matches all the atoms. The caller frees it. */
static uint32_t *common_arguments(const Finder *finder, const IdVector *atoms) {
    uint32_t *arguments = NEW_ARRAY(uint32_t, finder->arity);
    for (uint32_t i = 0; i < finder->arity; i++) {
        arguments[i] = argument(finder, atoms->items[0], i);
        VECTOR_EACH (id, *atoms)
            if (argument(finder, *id, i) != arguments[i])
                arguments[i] = NO_ID;
    }
    return arguments;
}

static bool holds_at_start(const Task *task, const Query *pattern) {
    return pattern->atoms.facts && atom_set_holds(&pattern->atoms, task->initial_state, NO_ID);
}

static bool descend(Finder *finder, const IdVector *atoms, bool *landmark, Error *error);

/* Tells whether fixing the argument, to any object, gives a landmark. */
static bool fix_argument(Finder *finder, const IdVector *atoms, uint32_t position, bool *any,
                         Error *error) {
    IdVector objects = {0}, narrow = {0};
    VECTOR_EACH (id, *atoms)
        VECTOR_PUSH(objects, argument(finder, *id, position));
    ids_sort_unique(&objects);
    bool finished = true;
    for (size_t i = 0; finished && i < objects.count; i++) {
        narrow.count = 0;
        VECTOR_EACH (id, *atoms)
            if (argument(finder, *id, position) == objects.items[i])
                VECTOR_PUSH(narrow, *id);
        bool landmark = false;
        finished = descend(finder, &narrow, &landmark, error);
        *any = *any || landmark;
    }
    VECTOR_FREE(objects);
    VECTOR_FREE(narrow);
    return finished;
}

static bool descend(Finder *finder, const IdVector *atoms, bool *landmark, Error *error) {
    const Task *task = finder->inquiry->task;
    *landmark = has_any(finder->verdicts->cautious, atoms);
    if (atoms->count < 2 || is_avoided(finder, atoms))
        return true;
    uint32_t *arguments = common_arguments(finder, atoms);
    const uint32_t id = intern(&finder->seen, arguments, finder->arity * sizeof *arguments);
    if (id < finder->is_landmark.count) {
        *landmark = finder->is_landmark.items[id];
        free(arguments);
        return true;
    }
    Query *pattern = query_pattern(task, finder->facts, finder->symbol, arguments);
    /* One that the initial state matches is no news, but a narrower one may be. */
    bool narrower = *landmark = holds_at_start(task, pattern);
    bool finished =
        budget_poll(finder->inquiry->budget, error) &&
        (*landmark || in_every_plan(finder, atoms, query_copy(pattern), landmark, error));
    VECTOR_PUSH(finder->is_landmark, *landmark);
    for (uint32_t i = 0; finished && *landmark && i < finder->arity; i++)
        if (arguments[i] == NO_ID)
            finished = fix_argument(finder, atoms, i, &narrower, error);
    if (finished && *landmark && !narrower) {
        VECTOR_PUSH(finder->found->patterns, mem_strdup(pattern->text));
        note_landmark(finder, atoms->items, atoms->count);
    }
    query_free(pattern);
    free(arguments);
    return finished;
}

static bool find_patterns(Finder *finder, const Word *candidates, Error *error) {
    const Vocabulary *names = finder->inquiry->task->vocabulary;
    const Symbol *symbols = finder->facts ? names->predicates : names->actions;
    const uint32_t count = finder->facts ? names->predicate_count : names->action_count;
    IdVector *by_symbol = NEW_ARRAY(IdVector, count);
    BITSET_EACH (id, candidates, bitset_words(finder->verdicts->range.count))
        VECTOR_PUSH(by_symbol[name_of(finder, (uint32_t)id)->symbol], (uint32_t)id);
    bool finished = true, landmark;
    for (finder->symbol = 0; finished && finder->symbol < count; finder->symbol++) {
        finder->arity = symbols[finder->symbol].parameter_types.count;
        finished = descend(finder, &by_symbol[finder->symbol], &landmark, error);
        VECTOR_FREE(finder->is_landmark);
        intern_free(&finder->seen);
    }
    id_vectors_free(by_symbol, count);
    return finished;
}

/* ---- Sets of facts ---- */

/* The relaxed operators that add one of the facts, and can be reached without any that does. */
static IdVector possible_first_achievers(const RelaxedTask *relaxed, IdList facts) {
    HMax hmax = hmax_new(relaxed);
    IdVector start = {0}, achievers = {0};
    VECTOR_EACH (fact, facts)
        VECTOR_EACH (id, relaxed->added_by[*fact])
            if (relaxed->operators.items[*id].owner < relaxed->task->operator_count)
                hmax.costs[relaxed->operators.items[*id].owner] = HMAX_INFINITE;
    relaxed_atoms_of(relaxed, relaxed->task->initial_state, &start);
    hmax_explore(&hmax, &start);
    VECTOR_EACH (fact, facts)
        VECTOR_EACH (id, relaxed->added_by[*fact])
            if (!hmax.unmet[*id])
                VECTOR_PUSH(achievers, *id);
    VECTOR_FREE(start);
    hmax_free(&hmax);
    return achievers;
}

/* Replaces `needs` by the facts that the relaxed operator needs, but for those of the start. False
 * if no plan has all of them. */
static bool gather_needs(const Finder *finder, const RelaxedOperator *op, IdVector *needs) {
    const Task *task = finder->inquiry->task;
    const IdList lists[] = {op->needs, op->owner < task->operator_count
                                           ? task->operators[op->owner].precondition.positive
                                           : (IdList){0}};
    needs->count = 0;
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        VECTOR_EACH (fact, lists[i])
            if (*fact < task->fact_count && atom_is_listed(task, &finder->verdicts->range, *fact))
                VECTOR_PUSH(*needs, *fact);
    VECTOR_EACH (fact, *needs)
        if (!bitset_has(finder->verdicts->brave, *fact))
            return false;
    return true;
}

/* For each predicate, its facts that the first achievers need; none unless each needs one. */
static IdVector *propose_sets(const Finder *finder, IdList landmark) {
    const Task *task = finder->inquiry->task;
    const RelaxedTask *relaxed =
        analysis_relaxed_task(portfolio_analysis(finder->inquiry->portfolio));
    const uint32_t count = task->vocabulary->predicate_count;
    IdVector *sets = NEW_ARRAY(IdVector, count);
    IdVector achievers = possible_first_achievers(relaxed, landmark), needs = {0};
    uint32_t *sharing = NEW_ARRAY(uint32_t, count), usable = 0; /* achievers, from the first on */
    VECTOR_EACH (id, achievers) {
        if (!gather_needs(finder, &relaxed->operators.items[*id], &needs))
            continue;
        VECTOR_EACH (fact, needs) {
            const uint32_t predicate = task->facts[*fact].symbol;
            VECTOR_PUSH(sets[predicate], *fact);
            sharing[predicate] += sharing[predicate] == usable;
        }
        usable++;
    }
    for (uint32_t predicate = 0; predicate < count; predicate++) {
        sets[predicate].count *= sharing[predicate] == usable;
        ids_sort_unique(&sets[predicate]);
    }
    free(sharing);
    VECTOR_FREE(needs);
    VECTOR_FREE(achievers);
    return sets;
}

static bool set_in_every_plan(Finder *finder, const IdVector *facts, bool *landmark, Error *error) {
    Query *members[MOST_MEMBERS];
    for (size_t i = 0; i < facts->count; i++)
        members[i] = query_atom(finder->inquiry->task, QUERY_OCCURS, true, facts->items[i], 0);
    return in_every_plan(finder, facts, query_join(QUERY_OR, members, facts->count), landmark,
                         error);
}

/* If the set is a landmark, drops the members that it stays one without, and notes what is left. */
static bool try_set(Finder *finder, IdVector *facts, const Word *candidates, Error *error) {
    if (facts->count < 2 || facts->count > MOST_MEMBERS ||
        has_any(finder->verdicts->cautious, facts) ||
        intern_find(&finder->landmarks, facts->items, facts->count * sizeof *facts->items) != NO_ID)
        return true;
    bool landmark, finished = set_in_every_plan(finder, facts, &landmark, error), is_wanted = true;
    if (!finished || !landmark)
        return finished;
    for (size_t i = facts->count; finished && i-- > 0;) {
        const FactId fact = facts->items[i];
        VECTOR_REMOVE(*facts, i);
        finished = set_in_every_plan(finder, facts, &landmark, error);
        if (!landmark) {
            ids_insert(facts, fact);
            is_wanted &= bitset_has(candidates, fact);
        }
    }
    if (finished && note_landmark(finder, facts->items, facts->count) && is_wanted) {
        VECTOR_PUSH(finder->found->sets, *facts);
        *facts = (IdVector){0};
    }
    return finished;
}

static bool has_all(IdList sorted, const IdVector *ids) {
    VECTOR_EACH (id, *ids)
        if (!id_list_has(sorted, *id))
            return false;
    return true;
}

/* The patterns are the first landmarks that were noted. */
static void drop_wider_patterns(Finder *finder) {
    Strings *patterns = &finder->found->patterns;
    for (uint32_t id = (uint32_t)patterns->count; id-- > 0;)
        VECTOR_EACH (set, finder->found->sets)
            if (has_all(landmark_at(finder, id), set)) {
                free(patterns->items[id]);
                VECTOR_REMOVE(*patterns, id);
                break;
            }
}

/* Goes back from each landmark, and so also from those that it finds. */
static bool find_sets(Finder *finder, const Word *candidates, Error *error) {
    const uint32_t predicates = finder->inquiry->task->vocabulary->predicate_count;
    BITSET_EACH (fact, finder->verdicts->cautious, bitset_words(finder->verdicts->range.count))
        note_landmark(finder, &(FactId){(FactId)fact}, 1);
    bool finished = true;
    for (uint32_t id = 0; finished && id < intern_count(&finder->landmarks); id++) {
        IdVector *sets = propose_sets(finder, landmark_at(finder, id));
        finished = budget_poll(finder->inquiry->budget, error);
        for (uint32_t predicate = 0; finished && predicate < predicates; predicate++)
            finished = try_set(finder, &sets[predicate], candidates, error);
        id_vectors_free(sets, predicates);
    }
    drop_wider_patterns(finder);
    return finished;
}

bool disjunctive_landmarks_find(Inquiry *inquiry, PlanScope scope, const Verdicts *verdicts,
                                const Word *candidates, DisjunctiveLandmarks *found, Error *error) {
    Finder finder = {inquiry, scope, verdicts, verdicts->range.kind.facts, .found = found};
    const bool finished = find_patterns(&finder, candidates, error) &&
                          (!finder.facts || find_sets(&finder, candidates, error));
    strings_sort_unique(&found->patterns);
    VECTOR_EACH (witness, finder.witnesses)
        free(*witness);
    VECTOR_FREE(finder.witnesses);
    intern_free(&finder.landmarks);
    return finished;
}

void disjunctive_landmarks_free(DisjunctiveLandmarks *found) {
    strings_free(&found->patterns);
    id_vectors_free(found->sets.items, found->sets.count);
}
