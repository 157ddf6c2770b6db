#include "sat/backbone/choices.h"

#include <string.h>

/* Choice 2 * i + value is facet atom i with that value. */
struct Choices {
    AtomRange range;
    VECTOR(AtomIndex) atoms;
    size_t choice_count, row_words;
    Word *together;           /* for each choice, those that some plan is known to have with it */
    size_t finished;          /* the rows before this one are complete */
    PartialVerdicts *current; /* of that row, once it is begun */
    uint64_t next_pooled;     /* the first plan of the pool that is not in the table */
    uint64_t current_pooled;  /* and the first that is not in `current` */
};

Choices *choices_new(const PartialVerdicts *known, Budget *budget, Error *error) {
    Choices *choices = NEW(Choices);
    choices->range = known->range;
    BITSET_EACH (atom, known->shown[true], known->words)
        if (bitset_has(known->shown[false], atom))
            VECTOR_PUSH(choices->atoms, atom);
    choices->choice_count = 2 * choices->atoms.count;
    choices->row_words = bitset_words(choices->choice_count);
    choices->together =
        budget_alloc(budget, choices->choice_count * choices->row_words, sizeof(Word), error);
    if (choices->together)
        return choices;
    choices_free(choices);
    return NULL;
}

void choices_free(Choices *choices) {
    if (!choices)
        return;
    VECTOR_FREE(choices->atoms);
    free(choices->together);
    partial_verdicts_free(choices->current);
    free(choices);
}

static Word *row_of(const Choices *choices, size_t choice) {
    return choices->together + choice * choices->row_words;
}

static void enter_plan(Choices *choices, const Task *task, const Plan *plan) {
    Word *atoms = bitset_new(choices->range.count), *made = bitset_new(choices->choice_count);
    atoms_of_plan(task, &choices->range, plan, atoms);
    for (size_t i = 0; i < choices->atoms.count; i++)
        bitset_add(made, 2 * i + bitset_has(atoms, choices->atoms.items[i]));
    BITSET_EACH (choice, made, choices->row_words)
        if (choice >= choices->finished)
            bitset_unite(row_of(choices, choice), made, choices->row_words);
    ticks_add(choices->atoms.count * (4 + choices->row_words / 2));
    free(atoms);
    free(made);
}

static bool enter_pool(Choices *choices, const Pool *pool, const Task *task, PlanScope scope,
                       Budget *budget, Error *error) {
    for (choices->next_pooled = pool_first(pool, choices->next_pooled);
         choices->next_pooled < pool->end; choices->next_pooled++) {
        if (!budget_poll(budget, error))
            return false;
        if (scope_admits(task, scope, pool_at(pool, choices->next_pooled)))
            enter_plan(choices, task, pool_at(pool, choices->next_pooled));
    }
    return true;
}

/* Starts the listing of the next choice with all that the table knows. */
static bool begin_row(Choices *choices, const Task *task, Budget *budget, Error *error) {
    PartialVerdicts *known = choices->current =
        partial_verdicts_new(task, choices->range, budget, error);
    if (!known)
        return false;
    partial_verdicts_refute_all(known);
    known->any_plan = PLANS_SOME;
    choices->current_pooled = choices->next_pooled;
    const size_t choice = choices->finished;
    for (size_t other = 0; other < choices->choice_count; other++) {
        const AtomIndex atom = choices->atoms.items[other / 2];
        const bool is_settled = other < choice;
        if (is_settled ? bitset_has(row_of(choices, other), choice)
                       : bitset_has(row_of(choices, choice), other))
            bitset_add(known->shown[other % 2], atom);
        else if (!is_settled && other != (choice ^ 1))
            bitset_add(known->open[other % 2], atom);
    }
    return true;
}

static void end_row(Choices *choices) {
    for (size_t other = 0; other < choices->choice_count; other++)
        if (bitset_has(choices->current->shown[other % 2], choices->atoms.items[other / 2]))
            bitset_add(row_of(choices, choices->finished), other);
    partial_verdicts_free(choices->current);
    choices->current = NULL;
    choices->finished++;
}

static bool settle_row(Choices *choices, SatContext *context, PlanScope scope, Budget *budget,
                       Error *error) {
    Query *choice = atom_query(context->prover.encoding_task->task, &choices->range,
                               choices->atoms.items[choices->finished / 2]);
    if (choices->finished % 2 == 0)
        choice = query_not(choice);
    PlanScope narrowed = scope_with(scope, choice);
    const bool settled =
        backbone_settle(context, narrowed, choices->current, all_candidates(choices->current),
                        &choices->current_pooled, budget, error);
    scope_release(&narrowed);
    query_free(choice);
    return settled;
}

bool choices_settle(Choices *choices, SatContext *context, PlanScope scope, Budget *budget,
                    Error *error) {
    const Task *task = context->prover.encoding_task->task;
    while (choices->finished < choices->choice_count) {
        if (!budget_poll(budget, error) ||
            !enter_pool(choices, &context->pool, task, scope, budget, error) ||
            (!choices->current && !begin_row(choices, task, budget, error)))
            return false;
        snprintf(context->activity, sizeof context->activity, "significance of facet %zu of %zu, ",
                 choices->finished + 1, choices->choice_count);
        const bool settled = settle_row(choices, context, scope, budget, error);
        context->activity[0] = '\0';
        if (!settled)
            return false;
        end_row(choices);
    }
    return true;
}

static size_t facets_with(const Choices *choices, size_t choice) {
    const Word *row = row_of(choices, choice);
    size_t count = 0;
    for (size_t other = 0; other < choices->choice_count; other += 2)
        count += bitset_has(row, other) && bitset_has(row, other + 1) ? 2 : 0;
    return count;
}

Significance choices_significance(const Choices *choices) {
    Significance table = {.range = choices->range, .facet_count = choices->choice_count};
    for (size_t i = 0; i < choices->atoms.count; i++) {
        VECTOR_PUSH(table.rows,
                    (SignificanceRow){.atom = choices->atoms.items[i],
                                      .facets_if_required = facets_with(choices, 2 * i + 1),
                                      .facets_if_forbidden = facets_with(choices, 2 * i)});
        mpz_init(VECTOR_LAST(table.rows).plans);
    }
    return table;
}
