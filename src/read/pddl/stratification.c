/* Derived predicates have a meaning only if none depends on its own negation. */
#include "base/containers/digraph.h"
#include "read/pddl/parser.h"

typedef struct {
    uint32_t head;
    const LiftedAtom *atom;
    bool negated;
} Dependency;

typedef VECTOR(Dependency) Dependencies;

static void collect(const Parser *parser, uint32_t head, const Expression *expression, bool negated,
                    Dependencies *found) {
    const uint32_t predicate = expression->atom.predicate;
    if (expression->kind == EXPRESSION_ATOM && predicate != NO_ID &&
        parser->predicates.items[predicate].is_derived)
        VECTOR_PUSH(*found, (Dependency){head, &expression->atom, negated});
    for (uint32_t i = 0; i < expression->children.count; i++)
        collect(parser, head, &expression->children.items[i],
                !child_wanted(expression, i, !negated), found);
}

void check_stratified(Parser *parser) {
    Dependencies dependencies = {0};
    VECTOR_EACH (rule, parser->rules)
        collect(parser, rule->head.predicate, &rule->body, false, &dependencies);
    ArcVector arcs = {0};
    VECTOR_EACH (dependency, dependencies)
        VECTOR_PUSH(arcs, (Arc){dependency->head, dependency->atom->predicate});
    Digraph graph = digraph_take((uint32_t)parser->predicates.count, &arcs);
    uint32_t *components = digraph_components(&graph);
    VECTOR_EACH (dependency, dependencies)
        if (dependency->negated &&
            components[dependency->head] == components[dependency->atom->predicate])
            report_error(parser->log, dependency->atom->place,
                         "the derived predicates are not stratified: through this negated atom, "
                         "'%s' depends on its own negation",
                         parser->predicates.items[dependency->head].name);
    free(components);
    digraph_free(&graph);
    free(dependencies.items);
}
