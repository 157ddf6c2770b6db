/* Hard trajectory constraints, flattened to one for each modal operator. */
#include "read/pddl/parser.h"

static void parse_modality(Parser *parser, const Node *node, const IdVector *variables) {
    const bool at_end = node_head(node) == KEY_AT;
    LiftedConstraint constraint = {
        .kind = at_end ? TRAJECTORY_AT_END : TRAJECTORY_ALWAYS + node_head(node) - KEY_ALWAYS,
        .place = node->place,
        .variables = KEPT_LIST(parser, *variables),
        .conditions[1].kind = EXPRESSION_AND};
    const uint32_t count = constraint.kind >= TRAJECTORY_SOMETIME_BEFORE ? 2 : 1;
    if (!at_end &&
        !expect_parts(parser, node, count, count == 1 ? "one condition" : "two conditions"))
        return;
    const Node *part = at_end ? node->first->next->next : node->first->next;
    for (uint32_t i = 0; i < count; i++, part = part->next)
        constraint.conditions[i] = parse_condition(parser, part, at_end ? NULL : part->next);
    use_feature(parser, FEATURE_CONSTRAINTS, node->first->place);
    VECTOR_PUSH(parser->constraints, constraint);
}

static void parse_constraint(Parser *parser, const Node *node, IdVector *variables) {
    const uint32_t head = node_head(node);
    if (node_is_list(node) && !node->first)
        return;
    if (head == KEY_AND) {
        for (const Node *part = node->first->next; part; part = part->next)
            parse_constraint(parser, part, variables);
    } else if (head == KEY_FORALL) {
        if (!expect_parts(parser, node, 2, "a list of variables and one constraint"))
            return;
        const size_t visible = parser->visible.count, outer = variables->count;
        const IdList declared = declare_variables(parser, node->first->next, node);
        VECTOR_APPEND(*variables, declared);
        parse_constraint(parser, node->first->next->next, variables);
        variables->count = outer;
        hide_variables(parser, visible);
    } else if ((head >= KEY_ALWAYS && head <= KEY_SOMETIME_AFTER) ||
               (head == KEY_AT && timing_of(node) == TIMING_END)) {
        parse_modality(parser, node, variables);
    } else if (head == NO_ID || !refuse_unsupported(parser, IN_CONSTRAINT, node->first)) {
        report_expected(parser,
                        "a constraint: 'always', 'sometime', 'at-most-once', 'sometime-before', "
                        "'sometime-after' or 'at end', perhaps under 'and' and 'forall'",
                        head == NO_ID ? node : node->first, NULL);
    }
}

void parse_constraints(Parser *parser, const Node *section) {
    const size_t first = parser->constraints.count;
    IdVector variables = {0};
    for (const Node *node = section->first->next; node && diagnostics_going(parser->log);
         node = node->next)
        parse_constraint(parser, node, &variables);
    free(variables.items);
    const Scope scope = take_scope(parser, 0);
    for (size_t i = first; i < parser->constraints.count; i++)
        parser->constraints.items[i].scope = scope;
}
