/* Numbers, numeric expressions, comparisons and numeric effects. */
#include "read/pddl/parser.h"

static const char *keep_number(Parser *parser, Rational number, Place place) {
    if (!number) {
        report_limit(parser->log, place, "this number is beyond the limit of %d digits",
                     LIMIT_DIGITS);
        return "0";
    }
    Text text = {0};
    rational_write(parser->rationals, number, &text);
    const char *kept = arena_strdup(&parser->model->arena, text.items);
    text_free(&text);
    return kept;
}

static bool read_number(Parser *parser, const Node *node, Rational *number) {
    return node_is_word(node) &&
           rational_parse(parser->rationals, parser_word(parser, node->word),
                          intern_length(&parser->syntax->words, node->word), number);
}

static bool is_operation(const Node *node, Arithmetic *operation) {
    static const uint32_t HEADS[] = {KEY_PLUS, KEY_DASH, KEY_TIMES, KEY_DIVIDE};
    for (*operation = 0; *operation < COUNT_OF(HEADS); ++*operation)
        if (node_head(node) == HEADS[*operation])
            return true;
    return false;
}

/* With or without brackets. */
static bool is_constant_term(const Node *node, uint32_t word) {
    return node->word == word || (node_head(node) == word && !node->first->next);
}

bool is_total_cost(const Node *node) {
    return node && is_constant_term(node, KEY_TOTAL_COST);
}

bool refuse_object_fluent(Parser *parser, const Node *node) {
    const uint32_t word = node_is_word(node) ? node->word : node_head(node);
    const uint32_t id = word == NO_ID ? NO_ID : *meaning(parser, NAME_FUNCTION, word);
    if (id == NO_ID || !parser->functions.items[id].gives_object)
        return false;
    const size_t bit = (size_t)word * NAME_KINDS + NAME_FUNCTION;
    if (!bitset_has(parser->reported, bit))
        report_error(parser->log, node->place,
                     "object fluents are not supported: the value of '%s' is an object; make it a "
                     "predicate with one more argument",
                     parser_word(parser, word));
    bitset_add(parser->reported, bit);
    return true;
}

LiftedAtom parse_function_term(Parser *parser, Context context, const Node *node) {
    uint32_t *total_cost = meaning(parser, NAME_FUNCTION, KEY_TOTAL_COST);
    if (is_total_cost(node) && *total_cost == NO_ID) {
        if (context == IN_EFFECT)
            report_warning(
                parser->log, node->place,
                "other planners want '(:functions (total-cost) - number)' in the domain");
        *total_cost = (uint32_t)parser->functions.count;
        VECTOR_PUSH(parser->functions, (Predicate){.name = "total-cost", .place = node->place});
    }
    if (refuse_object_fluent(parser, node))
        return (LiftedAtom){.predicate = NO_ID, .place = node->place};
    return parse_atom(parser, NAME_FUNCTION, context == IN_INIT ? IN_INIT : IN_CONDITION, node);
}

static void parse_operands(Parser *parser, const Node *node, LiftedAtomVector *functions,
                           LiftedQuantity *quantity) {
    const uint32_t count = node_count_from(node->first->next);
    if (quantity->operation == ARITHMETIC_DIVIDE)
        expect_parts(parser, node, 2, "two numbers");
    else if (!count || (count > 2 && quantity->operation == ARITHMETIC_SUBTRACT))
        report_error(parser->log, node->place, "'%s' takes %s numbers, but has %u here",
                     ARITHMETIC_SYMBOLS[quantity->operation], count ? "one or two" : "two", count);
    LiftedQuantity *operands = ARENA_NEW(&parser->model->arena, LiftedQuantity, count);
    quantity->kind = LIFTED_ARITHMETIC;
    quantity->operands.items = operands;
    for (const Node *part = node->first->next; part; part = part->next)
        operands[quantity->operands.count++] = parse_quantity(parser, part, functions);
    if (count == 1 && quantity->operation != ARITHMETIC_SUBTRACT)
        *quantity = operands[0];
}

LiftedQuantity parse_quantity(Parser *parser, const Node *node, LiftedAtomVector *functions) {
    LiftedQuantity quantity = {.kind = LIFTED_NUMBER, .place = node->place, .number = "0"};
    Rational number;
    if (read_number(parser, node, &number)) {
        quantity.number = keep_number(parser, number, node->place);
    } else if (is_operation(node, &quantity.operation)) {
        parse_operands(parser, node, functions, &quantity);
    } else if (node->word == KEY_THE_DURATION && parser->knows_duration) {
        quantity.kind = LIFTED_DURATION;
        parser->duration_use = node->place;
    } else if (!functions && is_constant_term(node, KEY_TOTAL_TIME)) {
        quantity.kind = LIFTED_DURATION;
    } else if (!node_is_word(node) || !refuse_unsupported(parser, IN_QUANTITY, node)) {
        quantity.kind = LIFTED_FUNCTION;
        quantity.function = parse_function_term(parser, IN_CONDITION, node);
        if (quantity.function.predicate == NO_ID)
            return quantity;
        Predicate *function = &parser->functions.items[quantity.function.predicate];
        *(functions ? &function->is_read : &function->is_in_metric) = true;
        if (functions)
            VECTOR_PUSH(*functions, quantity.function);
    }
    return quantity;
}

/* False for what is not made of numbers alone, or divides by zero. */
static bool evaluate_constant(Parser *parser, const Node *node, Rational *value) {
    Arithmetic operation;
    if (!is_operation(node, &operation))
        return read_number(parser, node, value);
    const Node *part = node->first->next;
    if (!evaluate_constant(parser, part, value))
        return false;
    if (!part->next && operation == ARITHMETIC_SUBTRACT)
        *value = rational_combine(parser->rationals, operation, rational_of(0), *value);
    for (Rational next; (part = part->next);) {
        if (!evaluate_constant(parser, part, &next) ||
            (operation == ARITHMETIC_DIVIDE && next == rational_of(0)))
            return false;
        *value = rational_combine(parser->rationals, operation, *value, next);
    }
    return true;
}

const char *parse_constant(Parser *parser, const Node *node) {
    Rational value;
    return evaluate_constant(parser, node, &value) ? keep_number(parser, value, node->place) : NULL;
}

bool is_numeric(Parser *parser, const Node *node) {
    Rational number;
    if (node_is_list(node))
        return true;
    if (word_is_variable(parser, node->word))
        return node->word == KEY_THE_DURATION && parser->knows_duration;
    return *meaning(parser, NAME_OBJECT, node->word) == NO_ID &&
           (*meaning(parser, NAME_FUNCTION, node->word) != NO_ID || is_total_cost(node) ||
            read_number(parser, node, &number));
}

const LiftedComparison *parse_comparison(Parser *parser, const Node *node) {
    LiftedComparison *comparison = ARENA_NEW(&parser->model->arena, LiftedComparison, 1);
    comparison->relation = node_head(node) - KEY_LESS;
    if (!expect_parts(parser, node, 2, "two numbers"))
        return comparison;
    const Node *left = node->first->next;
    if (refuse_object_fluent(parser, left) || refuse_object_fluent(parser, left->next))
        return comparison;
    use_feature(parser, FEATURE_NUMBERS, node->first->place);
    LiftedAtomVector functions = {0};
    comparison->left = parse_quantity(parser, left, &functions);
    comparison->right = parse_quantity(parser, left->next, &functions);
    KEEP_LIST(parser, comparison->functions, functions);
    return comparison;
}

bool parse_update(Parser *parser, const Node *node, UpdateKind kind, LiftedUpdate *update) {
    if (!expect_parts(parser, node, 2, "a function and an amount"))
        return false;
    const Node *target = node->first->next;
    if (refuse_object_fluent(parser, target))
        return false;
    *update = (LiftedUpdate){.kind = kind,
                             .target = parse_function_term(parser, IN_EFFECT, target),
                             .place = node->place};
    const bool is_cost = is_total_cost(target) && update->kind == UPDATE_INCREASE;
    use_feature(parser, is_cost ? FEATURE_COSTS : FEATURE_NUMBERS, node->place);
    LiftedAtomVector functions = {0};
    VECTOR_PUSH(functions, update->target);
    update->amount = parse_quantity(parser, target->next, &functions);
    KEEP_LIST(parser, update->functions, functions);
    if (is_cost && update->amount.kind == LIFTED_NUMBER && *update->amount.number == '-')
        report_error(parser->log, update->amount.place, "an action's cost cannot be negative");
    if (update->target.predicate == NO_ID)
        return false;
    parser->functions.items[update->target.predicate].updates |= 1U << update->kind;
    return true;
}
