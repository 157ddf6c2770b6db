/* Conditions, kept as they are written but for nested conjunctions. */
#include "read/pddl/parser.h"

bool expect_parts(Parser *parser, const Node *list, uint32_t count, const char *description) {
    const uint32_t found = node_count_from(list->first->next);
    if (found != count)
        report_error(parser->log, list->place, "'%s' takes %s, but has %u part%s here%s",
                     parser_word(parser, list->first->word), description, found, plural(found),
                     found > count ? "; is an '(and ...)' or a bracket missing?" : "");
    return found == count;
}

static Expression parse_expression(Parser *parser, const Node *node);

static void parse_children(Parser *parser, const Node *first, Expression *expression) {
    Expression *children = ARENA_NEW(&parser->model->arena, Expression, node_count_from(first));
    expression->children.items = children;
    for (const Node *node = first; node; node = node->next)
        children[expression->children.count++] = parse_expression(parser, node);
}

static Expression parse_quantifier(Parser *parser, const Node *node, ExpressionKind kind) {
    Expression expression = {.kind = kind, .place = node->place};
    use_feature(parser, kind == EXPRESSION_EXISTS ? FEATURE_EXISTS : FEATURE_FORALL,
                node->first->place);
    if (!expect_parts(parser, node, 2, "a list of variables and one condition"))
        return expression;
    const size_t visible = parser->visible.count;
    expression.variables = declare_variables(parser, node->first->next, node);
    parse_children(parser, node->first->next->next, &expression);
    hide_variables(parser, visible);
    return expression.variables.count ? expression : expression.children.items[0];
}

static Expression parse_relation(Parser *parser, const Node *node) {
    bool numeric = node_head(node) != KEY_EQUAL;
    for (const Node *side = node->first->next; side; side = side->next)
        numeric |= is_numeric(parser, side);
    if (numeric)
        return (Expression){EXPRESSION_COMPARISON, node->place,
                            .comparison = parse_comparison(parser, node)};
    return (Expression){EXPRESSION_EQUAL, node->place, .atom = parse_equality(parser, node)};
}

static bool is_conjunction(const Parser *parser, const Node *node) {
    return node_is_list(node) &&
           (!node->first || (node_head(node) == KEY_AND && !is_plain_atom(parser, node)));
}

static Expression parse_expression(Parser *parser, const Node *node) {
    if (is_conjunction(parser, node))
        return parse_condition(parser, node, node->next);
    Expression expression = {.kind = EXPRESSION_ATOM, .place = node->place};
    switch (is_plain_atom(parser, node) ? NO_ID : node_head(node)) {
    case KEY_LESS:
    case KEY_AT_MOST:
    case KEY_EQUAL:
    case KEY_AT_LEAST:
    case KEY_GREATER:
        return parse_relation(parser, node);
    case KEY_EXISTS:
        return parse_quantifier(parser, node, EXPRESSION_EXISTS);
    case KEY_FORALL:
        return parse_quantifier(parser, node, EXPRESSION_FORALL);
    case KEY_NOT:
        expression.kind = EXPRESSION_NOT;
        expect_parts(parser, node, 1, "one condition");
        break;
    case KEY_IMPLY:
        expression.kind = EXPRESSION_IMPLY;
        expect_parts(parser, node, 2, "two conditions");
        use_feature(parser, FEATURE_DISJUNCTION, node->first->place);
        break;
    case KEY_OR:
        expression.kind = EXPRESSION_OR;
        use_feature(parser, FEATURE_DISJUNCTION, node->first->place);
        break;
    default:
        expression.atom = parse_atom(parser, NAME_PREDICATE, IN_CONDITION, node);
        return expression;
    }
    parse_children(parser, node->first->next, &expression);
    return expression;
}

void parse_conjuncts(Parser *parser, const Node *node, Expressions *conjuncts) {
    if (is_conjunction(parser, node)) {
        for (const Node *part = node->first ? node->first->next : NULL; part; part = part->next)
            parse_conjuncts(parser, part, conjuncts);
        return;
    }
    const Expression expression = parse_expression(parser, node);
    if (expression.kind != EXPRESSION_AND)
        VECTOR_PUSH(*conjuncts, expression);
    else /* it stood under a quantifier without variables */
        VECTOR_APPEND(*conjuncts, expression.children);
}

Expression conjunction_of(Parser *parser, Expressions *conjuncts, Place place) {
    Expression conjunction = {.kind = EXPRESSION_AND, .place = place};
    KEEP_LIST(parser, conjunction.children, *conjuncts);
    return conjunction;
}

Expression parse_condition(Parser *parser, const Node *first, const Node *end) {
    if (first->next != end)
        report_warning(parser->log, first->next->place,
                       "a second condition; read as if they all stood in one '(and ...)'");
    Expressions conjuncts = {0};
    for (const Node *node = first; node != end; node = node->next)
        parse_conjuncts(parser, node, &conjuncts);
    return conjunction_of(parser, &conjuncts, first->place);
}
