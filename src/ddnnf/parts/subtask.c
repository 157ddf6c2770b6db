#include "ddnnf/parts/subtask.h"

#include "base/ticks.h"

enum { TICKS_PER_OPERATOR = 15 };

// NOLINTBEGIN(bugprone-macro-parentheses): `atom` is being declared
#define OPERATORS_EACH(atom, subtasks, subtask)                                                    \
    for (size_t atom = bitset_next(subtask, (subtasks)->words, (subtasks)->task->fact_count);      \
         atom != SIZE_MAX; atom = bitset_next(subtask, (subtasks)->words, atom + 1))
// NOLINTEND(bugprone-macro-parentheses)

static const Operator *operator_of(const Subtasks *subtasks, size_t atom) {
    ticks_add(TICKS_PER_OPERATOR);
    return &subtasks->task->operators[atom - subtasks->task->fact_count];
}

static size_t atom_count(const Task *task) {
    return (size_t)task->fact_count + task->operator_count;
}

static void add_facts(Word *set, IdList facts) {
    VECTOR_EACH (fact, facts)
        bitset_add(set, *fact);
}

bool subtasks_exist(const Task *task) {
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (task->operators[id].effect_count ||
            task->operators[id].precondition.rest != FORMULA_TRUE)
            return false;
    return task->goal.rest == FORMULA_TRUE && !task->rule_count && !task->fluent_count &&
           !task->zones;
}

Subtasks subtasks_new(const Task *task, const Word *banned) {
    Word *operators = bitset_new_full(task->operator_count), *whole = bitset_new(atom_count(task));
    bitset_subtract(operators, banned, bitset_words(task->operator_count));
    const Centre centre = centre_find(task, operators);
    BITSET_EACH (id, operators, bitset_words(task->operator_count))
        if (!bitset_has(centre.moves, id))
            bitset_add(whole, atom_id_of(task, false, (OperatorId)id));
    free(operators);
    bitset_unite(whole, centre.places, bitset_words(task->fact_count));
    add_facts(whole, task->goal.positive);
    add_facts(whole, task->goal.negative);
    return (Subtasks){task, centre, bitset_words(atom_count(task)), whole};
}

void subtasks_free(Subtasks *subtasks) {
    centre_free(&subtasks->centre);
    free(subtasks->whole);
}

/* ---- Parts ---- */

/* The subtask, with the facts that its operators need. */
static Word *with_needs(const Subtasks *subtasks, const Word *subtask) {
    Word *read = mem_copy(subtask, subtasks->words, sizeof *subtask);
    OPERATORS_EACH(atom, subtasks, subtask) {
        const Condition *needs = &operator_of(subtasks, atom)->precondition;
        add_facts(read, needs->positive);
        add_facts(read, needs->negative);
    }
    return read;
}

/* The facts that tie operators together. */
static Word *find_ties(const Subtasks *subtasks, const Word *subtask) {
    const size_t words = bitset_words(subtasks->task->fact_count);
    Word *ties = mem_copy(subtasks->centre.places, words, sizeof *ties);
    OPERATORS_EACH(atom, subtasks, subtask) {
        const Operator *op = operator_of(subtasks, atom);
        add_facts(ties, op->adds);
        add_facts(ties, op->deletes);
    }
    Word *read = with_needs(subtasks, subtask);
    bitset_intersect(ties, read, words);
    free(read);
    return ties;
}

/* In a union-find forest, whose roots have no parent. */
static AtomId root_of(AtomId *parents, AtomId atom) {
    for (; parents[atom] != NO_ID; atom = parents[atom])
        if (parents[parents[atom]] != NO_ID)
            parents[atom] = parents[parents[atom]];
    return atom;
}

static void tie(AtomId *parents, AtomId op, IdList facts, const Word *ties) {
    VECTOR_EACH (fact, facts)
        if (bitset_has(ties, *fact) && root_of(parents, *fact) != op)
            parents[root_of(parents, *fact)] = op;
}

Split subtask_split(const Subtasks *subtasks, const Word *subtask) {
    const size_t atoms = atom_count(subtasks->task);
    ticks_add(atoms);
    Word *ties = find_ties(subtasks, subtask);
    AtomId *parents = ids_new_unset(atoms);
    OPERATORS_EACH(atom, subtasks, subtask) {
        const Operator *op = operator_of(subtasks, atom);
        tie(parents, (AtomId)atom, op->precondition.positive, ties);
        tie(parents, (AtomId)atom, op->precondition.negative, ties);
        tie(parents, (AtomId)atom, op->adds, ties);
        tie(parents, (AtomId)atom, op->deletes, ties);
    }
    Split split = {.part_of = ids_new_unset(atoms)};
    BITSET_EACH (atom, subtask, subtasks->words) {
        const AtomId root = root_of(parents, (AtomId)atom);
        if (split.part_of[root] == NO_ID) {
            split.part_of[root] = split.count++;
            split.with_operators += root >= subtasks->task->fact_count;
        }
        split.part_of[atom] = split.part_of[root];
    }
    free(parents);
    free(ties);
    return split;
}

Word *subtask_part(const Subtasks *subtasks, const Split *split, uint32_t part) {
    const size_t atoms = atom_count(subtasks->task);
    ticks_add(atoms);
    Word *subtask = bitset_new(atoms);
    for (size_t atom = 0; atom < atoms; atom++)
        if (split->part_of[atom] == part)
            bitset_add(subtask, atom);
    return subtask;
}

/* ---- Flags ---- */

static Word *find_all_flags(const Subtasks *subtasks, const Word *subtask) {
    const Task *task = subtasks->task;
    Word *flags = bitset_new(atom_count(task)), *others = bitset_new(task->fact_count);
    add_facts(others, task->goal.negative);
    OPERATORS_EACH(atom, subtasks, subtask) {
        const Operator *op = operator_of(subtasks, atom);
        add_facts(others, op->precondition.positive);
        add_facts(others, op->precondition.negative);
        add_facts(others, op->deletes);
    }
    VECTOR_EACH (fact, task->goal.positive)
        if (bitset_has(subtask, *fact) && !bitset_has(others, *fact) &&
            !bitset_has(task->initial_state, *fact) && *fact != subtasks->centre.end)
            bitset_add(flags, *fact);
    free(others);
    return flags;
}

IdVector subtask_flags(const Subtasks *subtasks, const Word *subtask,
                       const Invariants *invariants) {
    Word *flags = find_all_flags(subtasks, subtask);
    Word *flagless = mem_copy(subtask, subtasks->words, sizeof *subtask);
    bitset_subtract(flagless, flags, subtasks->words);
    const Split split = subtask_split(subtasks, flagless);
    IdVector found = {0};
    OPERATORS_EACH(atom, subtasks, subtask) {
        const Operator *op = operator_of(subtasks, atom);
        VECTOR_EACH (fact, op->adds) {
            if (!bitset_has(flags, *fact))
                continue;
            if (split.part_of[*fact] == NO_ID)
                split.part_of[*fact] = split.part_of[atom];
            if (centre_exists(&subtasks->centre)
                    ? !invariants_exclude_any(invariants, op->precondition.positive, *fact)
                    : split.part_of[*fact] != split.part_of[atom])
                VECTOR_PUSH(found, *fact);
        }
    }
    ids_sort_unique(&found);
    free(split.part_of);
    free(flagless);
    free(flags);
    return found;
}

void subtask_ban_achievers(const Subtasks *subtasks, Word *subtask, FactId flag) {
    OPERATORS_EACH(atom, subtasks, subtask)
    if (id_list_has(operator_of(subtasks, atom)->adds, flag))
        bitset_remove(subtask, atom);
}

/* ---- As a task ---- */

static IdList facts_among(IdList facts, const Word *set, Arena *arena) {
    FactId *kept = ARENA_NEW(arena, FactId, facts.count);
    uint32_t count = 0;
    VECTOR_EACH (fact, facts)
        if (bitset_has(set, *fact))
            kept[count++] = *fact;
    return (IdList){kept, count};
}

static Operator move_between(FactId from, FactId to, Arena *arena) {
    const FactId *ends = arena_copy(arena, (FactId[]){from, to}, 2, sizeof(FactId));
    return (Operator){.precondition.positive = {ends, 1},
                      .adds = {ends + 1, from != to},
                      .deletes = {ends, from != to},
                      .cost = 1};
}

Task *subtask_as_task(const Subtasks *subtasks, const Word *subtask, Arena *arena,
                      OperatorId *first_move) {
    Task *task = arena_copy(arena, subtasks->task, 1, sizeof *task);
    VECTOR(Operator) operators = {0};
    Word *read = with_needs(subtasks, subtask);
    OPERATORS_EACH(atom, subtasks, subtask) {
        Operator op = *operator_of(subtasks, atom);
        op.adds = facts_among(op.adds, read, arena);
        op.deletes = facts_among(op.deletes, read, arena);
        VECTOR_PUSH(operators, op);
    }
    free(read);
    *first_move = (OperatorId)operators.count;
    const Centre *centre = &subtasks->centre;
    BITSET_EACH (from, centre->places, bitset_words(task->fact_count))
        if (from == centre->start || bitset_has(subtask, from))
            BITSET_EACH (to, centre->places, bitset_words(task->fact_count))
                if (bitset_has(subtask, to))
                    VECTOR_PUSH(operators, move_between((FactId)from, (FactId)to, arena));
    task->operators = ARENA_KEEP(arena, operators);
    task->operator_count = (uint32_t)operators.count;
    VECTOR_FREE(operators);
    task->goal.positive = facts_among(task->goal.positive, subtask, arena);
    task->goal.negative = facts_among(task->goal.negative, subtask, arena);
    task->idle_count = task->goal_part_count = 0;
    task->storage = NULL;
    return task;
}
