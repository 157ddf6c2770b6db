/* Effects, flattened into groups that share their `forall`s and `when`s, and action costs. */
#include "read/pddl/parser.h"

#include <assert.h>
#include <string.h>

typedef VECTOR(LiftedAtom) LiftedAtoms;

typedef struct {
    LiftedAtoms adds, deletes;
    VECTOR(CostTerm) costs;
} Group;

typedef struct {
    Parser *parser;
    IdVector variables;     /* of the enclosing `forall`s */
    Expressions conditions; /* of the enclosing `when`s */
    VECTOR(LiftedEffect) effects;
} EffectReader;

bool is_total_cost(const Node *node) {
    return node && (node->word == KEY_TOTAL_COST ||
                    (node_head(node) == KEY_TOTAL_COST && !node->first->next));
}

static bool is_arithmetic(const Parser *parser, const Node *node) {
    const uint32_t head = node_head(node);
    return head == KEY_PLUS || head == KEY_DASH ||
           (head != NO_ID && strcmp(parser_word(parser, head), "/") == 0);
}

static void multiply(Parser *parser, const Node *node, Decimal *factor, LiftedAtoms *functions) {
    Decimal number;
    if (node_head(node) == KEY_TIMES) {
        for (const Node *part = node->first->next; part; part = part->next)
            multiply(parser, part, factor, functions);
    } else if (parse_number(parser, node, &number)) {
        factor->decimals += number.decimals;
        if (number.digits < 0)
            report_error(parser->log, node->place, "an action's cost cannot be negative");
        else if (__builtin_mul_overflow(factor->digits, number.digits, &factor->digits))
            report_limit(parser->log, node->place, "this cost is beyond the limit of 18 digits");
    } else if (is_total_cost(node) || is_arithmetic(parser, node)) {
        report_error(parser->log, node->place,
                     "numeric fluents are not supported beyond action costs, and a cost must be a "
                     "sum of products of numbers and static functions");
    } else {
        const LiftedAtom function = parse_atom(parser, NAME_FUNCTION, IN_CONDITION, node);
        VECTOR_PUSH(*functions, function);
    }
}

static void add_cost(Parser *parser, const Node *node, Group *group) {
    if (node_head(node) == KEY_PLUS) {
        for (const Node *part = node->first->next; part; part = part->next)
            add_cost(parser, part, group);
        return;
    }
    Decimal factor = {1, 0};
    LiftedAtoms functions = {0};
    multiply(parser, node, &factor, &functions);
    VECTOR_PUSH(group->costs, (CostTerm){factor, KEPT_LIST(parser, functions), node->place});
    free(functions.items);
}

static void parse_increase(Parser *parser, const Node *node, Group *group) {
    if (!expect_parts(parser, node, 2, "'(total-cost)' and an amount"))
        return;
    const Node *target = node->first->next;
    if (!is_total_cost(target)) {
        report_error(parser->log, target->place,
                     "numeric fluents other than action costs are not supported: only "
                     "'(total-cost)' can be increased");
        return;
    }
    if (*meaning(parser, NAME_FUNCTION, KEY_TOTAL_COST) == NO_ID)
        report_warning(parser->log, target->place,
                       "other planners want '(:functions (total-cost) - number)' in the domain");
    use_feature(parser, FEATURE_COSTS, node->place);
    add_cost(parser, target->next, group);
}

static void parse_change(Parser *parser, const Node *node, bool adds, Group *group) {
    const LiftedAtom atom = parse_atom(parser, NAME_PREDICATE, IN_EFFECT, node);
    if (atom.predicate == NO_ID)
        return;
    Predicate *predicate = &parser->predicates.items[atom.predicate];
    if (predicate->is_derived)
        report_error(parser->log, node->place,
                     "'%s' is a derived predicate, so no effect can change it", predicate->name);
    *(adds ? &predicate->is_added : &predicate->is_deleted) = true;
    LiftedAtoms *atoms = adds ? &group->adds : &group->deletes;
    VECTOR_PUSH(*atoms, atom);
}

static void parse_effect(EffectReader *reader, const Node *node, Group *group);

/* The outermost group is kept even when it is empty, and comes first. */
static void parse_group(EffectReader *reader, const Node *first, const Node *end, Place place) {
    Parser *parser = reader->parser;
    const size_t slot = reader->effects.count;
    VECTOR_PUSH(reader->effects, (LiftedEffect){0});
    Group group = {0};
    for (const Node *node = first; node != end; node = node->next)
        parse_effect(reader, node, &group);
    if (slot == 0 || group.adds.count || group.deletes.count || group.costs.count)
        reader->effects.items[slot] = (LiftedEffect){
            .variables = KEPT_LIST(parser, reader->variables),
            .condition = {.kind = EXPRESSION_AND,
                          .place = place,
                          .children = KEPT_LIST(parser, reader->conditions)},
            .adds = KEPT_LIST(parser, group.adds),
            .deletes = KEPT_LIST(parser, group.deletes),
            .costs = KEPT_LIST(parser, group.costs),
            .place = place,
        };
    free(group.adds.items);
    free(group.deletes.items);
    free(group.costs.items);
}

static void parse_forall(EffectReader *reader, const Node *node) {
    Parser *parser = reader->parser;
    const size_t visible = parser->visible.count, outer = reader->variables.count;
    const IdList variables = declare_variables(parser, node->first->next, node);
    VECTOR_EACH (variable, variables)
        VECTOR_PUSH(reader->variables, *variable);
    parse_group(reader, node->first->next->next, NULL, node->place);
    reader->variables.count = outer;
    hide_variables(parser, visible);
}

static void parse_when(EffectReader *reader, const Node *node) {
    const size_t outer = reader->conditions.count;
    parse_conjuncts(reader->parser, node->first->next, &reader->conditions);
    parse_group(reader, node->first->next->next, NULL, node->place);
    reader->conditions.count = outer;
}

static void parse_effect(EffectReader *reader, const Node *node, Group *group) {
    Parser *parser = reader->parser;
    assert(node);
    if (node_is_list(node) && !node->first)
        return;
    const uint32_t head = is_plain_atom(parser, node) ? NO_ID : node_head(node);
    if (head == KEY_FORALL || head == KEY_WHEN)
        use_feature(parser, FEATURE_CONDITIONAL_EFFECTS, node->first->place);
    switch (head) {
    case KEY_AND:
        for (const Node *part = node->first->next; part; part = part->next)
            parse_effect(reader, part, group);
        break;
    case KEY_NOT:
        if (expect_parts(parser, node, 1, "one atom"))
            parse_change(parser, node->first->next, false, group);
        break;
    case KEY_FORALL:
        if (expect_parts(parser, node, 2, "a list of variables and one effect"))
            parse_forall(reader, node);
        break;
    case KEY_WHEN:
        if (expect_parts(parser, node, 2, "one condition and one effect"))
            parse_when(reader, node);
        break;
    case KEY_INCREASE:
        parse_increase(parser, node, group);
        break;
    default:
        parse_change(parser, node, true, group);
    }
}

void parse_effects(Parser *parser, const Node *first, const Node *end, Action *action) {
    if (first && first->next != end)
        report_warning(parser->log, first->next->place,
                       "a second effect; read as if they all stood in one '(and ...)'");
    EffectReader reader = {.parser = parser};
    parse_group(&reader, first, end, first ? first->place : action->place);
    size_t kept = 0;
    VECTOR_EACH (effect, reader.effects)
        if (effect->place.source)
            reader.effects.items[kept++] = *effect;
    action->effects.items =
        arena_copy(&parser->model->arena, reader.effects.items, kept, sizeof *reader.effects.items);
    action->effects.count = (uint32_t)kept;
    free(reader.variables.items);
    free(reader.conditions.items);
    free(reader.effects.items);
}
