/* Orders rules by the components of a graph whose nodes are the rules and then the formulas. */
#include "base/containers/digraph.h"
#include "task/build/passes.h"

static void link_fact(const Task *task, ArcVector *arcs, uint32_t node, FactId fact) {
    if (fact >= task->basic_fact_count)
        VECTOR_PUSH(*arcs, (Arc){node, fact - task->basic_fact_count});
}

static Digraph dependencies(const Task *task, const Rule *rules) {
    ArcVector arcs = {0};
    for (uint32_t id = 0; id < task->rule_count; id++) {
        VECTOR_EACH (fact, rules[id].body.positive)
            link_fact(task, &arcs, id, *fact);
        VECTOR_EACH (fact, rules[id].body.negative)
            link_fact(task, &arcs, id, *fact);
        VECTOR_PUSH(arcs, (Arc){id, task->rule_count + rules[id].body.rest});
    }
    for (FormulaId id = 0; id < task->formula_count; id++) {
        const Formula *formula = &task->formulas[id];
        if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT)
            link_fact(task, &arcs, task->rule_count + id, formula->fact);
        VECTOR_EACH (child, formula->children)
            VECTOR_PUSH(arcs, (Arc){task->rule_count + id, task->rule_count + *child});
    }
    return digraph_take(task->rule_count + task->formula_count, &arcs);
}

static int compare_rules(const void *left, const void *right, void *context) {
    const Rule *a = left, *b = right;
    const Named *facts = context;
    if (a->stratum != b->stratum)
        return a->stratum < b->stratum ? -1 : 1;
    return (facts[a->head].id > facts[b->head].id) - (facts[a->head].id < facts[b->head].id);
}

void stratify(const Task *task, Rule *rules, const NamedVector *facts) {
    if (!task->rule_count)
        return;
    Digraph graph = dependencies(task, rules);
    uint32_t *components = digraph_components(&graph);
    for (uint32_t id = 0; id < task->rule_count; id++) {
        rules[id].stratum = components[id];
        rules[id].recursive = digraph_on_cycle(&graph, components, id);
    }
    sort_with(rules, task->rule_count, sizeof *rules, compare_rules, facts->items);
    for (uint32_t id = 0, stratum = 0, previous = rules[0].stratum; id < task->rule_count; id++) {
        stratum += rules[id].stratum != previous;
        previous = rules[id].stratum;
        rules[id].stratum = stratum;
    }
    free(components);
    digraph_free(&graph);
}
