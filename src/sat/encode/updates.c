#include "sat/encode/updates.h"

/* An Update without padding. */
typedef struct {
    const Quantity *value;
    size_t fluent;
} UpdateKey;

/* Preconditions rule out the values that are not in the domain. That exactly one of the others
 * holds is implied, and helps the solver. */
static void settle_fluent(Cnf *cnf, const RationalVector *domain, ValueCases *cases) {
    enum { MOST_PAIRWISE_CASES = 8 };
    size_t kept = 0;
    VECTOR_EACH (one, *cases)
        if (!domain->count || fluent_domain_find(domain, one->value) != NO_ID)
            cases->items[kept++] = *one;
    cases->count = kept;
    cases_merge(cnf, cases);
    const size_t mark = cnf_mark(cnf);
    VECTOR_EACH (one, *cases)
        cnf_push(cnf, one->holds);
    cnf_at_most_one(cnf, mark, MOST_PAIRWISE_CASES);
    cnf_close_clause(cnf, mark);
}

/* The operators that make the same update share its gates. */
void updates_encode(Conditions *conditions, const RationalVector *domains, const Lit *operators,
                    ValueCases *after) {
    const Task *task = conditions->task;
    Cnf *cnf = conditions->cnf;
    Interner updates = {0};
    VECTOR(IdVector) makers = {0}; /* literals, by update */
    for (OperatorId id = 0; id < task->operator_count; id++)
        for (uint32_t i = 0; operators[id] != LIT_FALSE && i < task->operators[id].update_count;
             i++) {
            const Update *update = &task->operators[id].updates[i];
            const uint32_t number =
                intern(&updates, &(UpdateKey){update->value, update->fluent}, sizeof(UpdateKey));
            while (makers.count <= number)
                VECTOR_PUSH(makers, (IdVector){0});
            VECTOR_PUSH(makers.items[number], operators[id]);
        }
    Lit *changes = NEW_ARRAY(Lit, task->fluent_count);
    for (uint32_t number = 0; number < makers.count; number++) {
        const UpdateKey *update = intern_key(&updates, number);
        const size_t mark = cnf_mark(cnf);
        VECTOR_APPEND(cnf->stack, makers.items[number]);
        const Lit is_made = cnf_close_or(cnf, mark);
        conditions_quantity(conditions, update->value, is_made, &after[update->fluent]);
        changes[update->fluent] = cnf_or(cnf, changes[update->fluent], is_made);
    }
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++) {
        cases_add(cnf, &conditions->fluents[fluent], lit_not(changes[fluent]), &after[fluent]);
        settle_fluent(cnf, &domains[fluent], &after[fluent]);
    }
    free(changes);
    id_vectors_free(makers.items, makers.count);
    intern_free(&updates);
}
