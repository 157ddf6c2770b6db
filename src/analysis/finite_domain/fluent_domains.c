#include "analysis/finite_domain/fluent_domains.h"

#include "base/ticks.h"
#include "task/state.h"

enum { MOST_VALUES = 128, MOST_ASSIGNMENTS = MOST_VALUES * MOST_VALUES };
static const Ticks MOST_TICKS = MEGATICKS(20);

/* Many operators have the same. It has no padding. */
typedef struct {
    const Quantity *value;
    FluentId fluent;
    FormulaId guard;
} GuardedUpdate;

typedef struct {
    RationalVector *domains;
    PartialValues partial;
    IdVector read; /* by the update at hand */
    Ticks deadline;
    bool grew;
} DomainFinder;

static void admit(DomainFinder *finder, RationalVector *domain, Rational value) {
    ticks_add(domain->count / 4);
    VECTOR_EACH (known, *domain)
        if (*known == value)
            return;
    finder->grew = true;
    if (domain->count && domain->count < MOST_VALUES)
        VECTOR_PUSH(*domain, value);
    else
        domain->count = 0;
}

static void apply_update(DomainFinder *finder, const GuardedUpdate *update) {
    RationalVector *domain = &finder->domains[update->fluent];
    if (!partial_values_allow(&finder->partial, update->guard, true))
        return;
    if (!partial_values_push(&finder->partial, update->value)) {
        domain->count = 0;
        finder->grew = true;
    }
    VECTOR_EACH (value, finder->partial.stack)
        admit(finder, domain, *value);
    finder->partial.stack.count = 0;
}

/* Tries each value of the fluents that are read, from the one `at` on. A domain may grow meanwhile,
 * so a counter runs through all its values in one round. */
static void try_values(DomainFinder *finder, const GuardedUpdate *update, size_t at,
                       size_t assignments) {
    if (!finder->domains[update->fluent].count || ticks_now() > finder->deadline)
        return;
    if (at == finder->read.count) {
        apply_update(finder, update);
        return;
    }
    const FluentId fluent = finder->read.items[at];
    const RationalVector *domain = &finder->domains[fluent];
    if (!domain->count || assignments * domain->count > MOST_ASSIGNMENTS) {
        try_values(finder, update, at + 1, assignments);
        return;
    }
    bitset_add(finder->partial.known, fluent);
    for (size_t i = 0; i < domain->count; i++) {
        finder->partial.values[fluent] = domain->items[i];
        try_values(finder, update, at + 1, assignments * domain->count);
    }
    bitset_remove(finder->partial.known, fluent);
}

static Interner list_updates(const Task *task) {
    Interner updates = {0};
    for (const Operator *op = task->operators; op != task->operators + task->operator_count; op++)
        for (uint32_t i = 0; i < op->update_count; i++) {
            const GuardedUpdate update = {op->updates[i].value, op->updates[i].fluent,
                                          op->precondition.rest};
            intern(&updates, &update, sizeof update);
        }
    return updates;
}

/* False if the work reaches its limit. */
static bool close_domains(const Task *task, RationalVector *domains) {
    DomainFinder finder = {domains,
                           {task, bitset_new(task->fluent_count),
                            NEW_ARRAY(Rational, task->fluent_count), .domains = domains},
                           .deadline = ticks_now() + MOST_TICKS,
                           .grew = true};
    Interner updates = list_updates(task);
    while (finder.grew) {
        finder.grew = false;
        for (uint32_t id = 0; id < intern_count(&updates) && ticks_now() <= finder.deadline; id++) {
            const GuardedUpdate *update = intern_key(&updates, id);
            finder.read.count = 0;
            quantity_list_fluents(task, update->value, &finder.read);
            ids_sort_unique(&finder.read);
            try_values(&finder, update, 0, 1);
        }
    }
    intern_free(&updates);
    free(finder.partial.known);
    free(finder.partial.values);
    VECTOR_FREE(finder.partial.stack);
    VECTOR_FREE(finder.read);
    return ticks_now() <= finder.deadline;
}

static int compare_words(const void *left, const void *right) {
    const Rational a = *(const Rational *)left, b = *(const Rational *)right;
    return (a > b) - (a < b);
}

RationalVector *fluent_domains_find(const Task *task) {
    RationalVector *domains = NEW_ARRAY(RationalVector, task->fluent_count);
    if (task->zones || !task->fluent_count)
        return domains;
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++) {
        const Rational first = task->initial_state[fact_words(task) + fluent];
        if (!rational_is_long(task->rationals, first))
            VECTOR_PUSH(domains[fluent], first);
    }
    const bool closed = close_domains(task, domains);
    for (RationalVector *domain = domains; domain != domains + task->fluent_count; domain++)
        if (closed && domain->count)
            qsort(domain->items, domain->count, sizeof(Rational), compare_words);
        else
            VECTOR_FREE(*domain);
    return domains;
}

void fluent_domains_free(const Task *task, RationalVector *domains) {
    for (FluentId fluent = 0; domains && fluent < task->fluent_count; fluent++)
        VECTOR_FREE(domains[fluent]);
    free(domains);
}

uint32_t fluent_domain_find(const RationalVector *domain, Rational value) {
    const Rational *found =
        bsearch(&value, domain->items, domain->count, sizeof value, compare_words);
    return found ? (uint32_t)(found - domain->items) : NO_ID;
}
