/* Relaxed reachability of literals, as propagation through a graph of formulas and effects. */
#include "base/containers/digraph.h"
#include "task/build/passes.h"

#include <string.h>

/* Each round settles one more level of negation among constant derived facts. Stopping early only
 * leaves a constant fact in the task. */
enum { MOST_ROUNDS = 8 };

typedef struct {
    const TaskBuilder *builder;
    Work *work;
    uint32_t first_effect, node_count;
    bool has_rules;
    Digraph readers;
    uint32_t *missing; /* by node: how many more of its inputs it needs */
    IdVector queue;
    Word *reached;
} Propagation;

static void link_all(ArcVector *arcs, IdList inputs, uint32_t node) {
    VECTOR_EACH (input, inputs)
        VECTOR_PUSH(*arcs, (Arc){*input, node});
}

static void link_nodes(Propagation *run) {
    const TaskBuilder *builder = run->builder;
    ArcVector arcs = {0};
    for (FactId fact = 0; fact < builder->facts.count; fact++)
        if (builder->facts.items[fact].derived)
            VECTOR_PUSH(arcs, (Arc){builder->facts.items[fact].rule, literal_of(fact, true)});
    run->has_rules = arcs.count > 0;
    for (FormulaId id = pool_first_junction(&builder->pool); id < run->first_effect; id++)
        link_all(&arcs, pool_children(&builder->pool, id), id);
    VECTOR_EACH (op, builder->operators)
        for (uint32_t i = 0; i < op->effect_count && work_spend(run->work, 20); i++) {
            const uint32_t first = run->first_effect + op->first_effect;
            const IdList condition = builder->effects.items[op->first_effect + i].condition;
            if (!WORK_RESERVE(run->work, arcs, condition.count + 1))
                break;
            link_all(&arcs, condition, first + i);
            VECTOR_PUSH(arcs, (Arc){i ? first : FORMULA_TRUE, first + i});
        }
    if (!run->work->failed)
        run->readers = digraph_take(run->node_count, &arcs);
    VECTOR_FREE(arcs);
}

static void reach(Propagation *run, uint32_t node) {
    if (bitset_has(run->reached, node))
        return;
    bitset_add(run->reached, node);
    VECTOR_PUSH(run->queue, node);
}

static void restart(Propagation *run, Word *reached) {
    const FormulaPool *pool = &run->builder->pool;
    const FormulaId first_junction = pool_first_junction(pool);
    for (uint32_t node = 0; node < run->node_count; node++) {
        if (node >= run->first_effect)
            run->missing[node] =
                run->builder->effects.items[node - run->first_effect].condition.count + 1;
        else if (node >= first_junction && pool_kind(pool, node) == FORMULA_AND)
            run->missing[node] = pool_children(pool, node).count;
        else
            run->missing[node] = 1;
    }
    run->reached = memset(reached, 0, bitset_words(run->node_count) * sizeof *reached);
    reach(run, FORMULA_TRUE);
}

static void propagate(Propagation *run, bool through_effects) {
    while (run->queue.count && work_spend(run->work, 20)) {
        const uint32_t node = VECTOR_POP(run->queue);
        if (node >= run->first_effect && through_effects)
            VECTOR_EACH (literal, run->builder->effects.items[node - run->first_effect].changes)
                reach(run, *literal);
        for (size_t arc = run->readers.starts[node]; arc < run->readers.starts[node + 1]; arc++)
            if (--run->missing[run->readers.targets[arc]] == 0)
                reach(run, run->readers.targets[arc]);
    }
}

/* A derived fact may be false unless it is known to be certain. A comparison may always hold. */
static void seed_possible(Propagation *run, const Word *certain) {
    const FormulaPool *pool = &run->builder->pool;
    for (FormulaId id = pool_first_junction(pool); id < run->first_effect; id++)
        if (pool_is_comparison(pool, id))
            reach(run, id);
    for (FactId id = 0; id < run->builder->facts.count; id++) {
        const DraftFact *fact = &run->builder->facts.items[id];
        reach(run, literal_of(id, fact->derived ? bitset_has(certain, literal_of(id, true))
                                                : fact->initially_true));
    }
}

static void seed_certain(Propagation *run, const Word *possible) {
    for (FormulaId id = literal_of(0, true); id < pool_first_junction(&run->builder->pool); id++)
        if (!bitset_has(possible, literal_opposite(id)))
            reach(run, id);
}

static bool found_new_constant(const TaskBuilder *builder, const Word *possible,
                               const Word *certain) {
    for (FactId fact = 0; fact < builder->facts.count; fact++)
        if (bitset_has(certain, literal_of(fact, true)) &&
            bitset_has(possible, literal_of(fact, false)))
            return true;
    return false;
}

Word *find_possible(const TaskBuilder *builder, Work *work) {
    Propagation run = {builder, work, .first_effect = pool_size(&builder->pool)};
    run.node_count = run.first_effect + (uint32_t)builder->effects.count;
    run.missing = WORK_ARRAY(work, uint32_t, run.node_count);
    Word *possible = bitset_new(run.node_count), *certain = bitset_new(run.node_count);
    link_nodes(&run);
    for (int round = 1; !work->failed; round++) {
        restart(&run, possible);
        seed_possible(&run, certain);
        propagate(&run, true);
        if (round == MOST_ROUNDS || !run.has_rules)
            break;
        restart(&run, certain);
        seed_certain(&run, possible);
        propagate(&run, false);
        if (!found_new_constant(builder, possible, certain))
            break;
    }
    digraph_free(&run.readers);
    free(run.missing);
    free(run.queue.items);
    free(certain);
    return possible;
}
