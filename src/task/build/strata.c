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

typedef struct {
    Rule rule;
    uint32_t rank;
} RankedRule;

static int compare_rules(const void *left, const void *right) {
    const RankedRule *a = left, *b = right;
    if (a->rule.stratum != b->rule.stratum)
        return a->rule.stratum < b->rule.stratum ? -1 : 1;
    return (a->rank > b->rank) - (a->rank < b->rank);
}

void stratify(const Task *task, Rule *rules, const Named *heads) {
    if (!task->rule_count)
        return;
    Digraph graph = dependencies(task, rules);
    uint32_t *components = digraph_components(&graph);
    RankedRule *ranked = NEW_ARRAY(RankedRule, task->rule_count);
    for (uint32_t id = 0; id < task->rule_count; id++) {
        ranked[id] = (RankedRule){rules[id], heads[id].id};
        ranked[id].rule.stratum = components[id];
        ranked[id].rule.recursive = digraph_on_cycle(&graph, components, id);
    }
    qsort(ranked, task->rule_count, sizeof *ranked, compare_rules);
    for (uint32_t id = 0, stratum = 0; id < task->rule_count; id++) {
        stratum += id > 0 && ranked[id].rule.stratum != ranked[id - 1].rule.stratum;
        rules[id] = ranked[id].rule;
        rules[id].stratum = stratum;
    }
    free(ranked);
    free(components);
    digraph_free(&graph);
}
