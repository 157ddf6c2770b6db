/* The initial state, the goal and the metric. */
#include "read/pddl/parser.h"

/* Numbers a ground atom in a table; looks only, unless `adding`. */
static uint32_t number_atom(Interner *table, const LiftedAtom *atom, bool adding) {
    uint32_t key[LIMIT_VARIABLES + 1];
    const size_t length = atom_key(atom, NULL, key);
    return adding ? intern(table, key, length) : intern_find(table, key, length);
}

static void parse_value(Parser *parser, const Node *node) {
    if (!expect_parts(parser, node, 2, "a function and a number"))
        return;
    const Node *term = node->first->next;
    FunctionValue value;
    if (!parse_number(parser, term->next, &value.value)) {
        report_expected(parser, "a number (object fluents are not supported)", term->next, node);
        return;
    }
    if (is_total_cost(term)) {
        if (value.value.digits)
            report_warning(
                parser->log, term->next->place,
                "the cost of a plan is counted from 0, whatever '(total-cost)' starts at");
        return;
    }
    value.term = parse_atom(parser, NAME_FUNCTION, IN_INIT, term);
    if (value.term.predicate == NO_ID)
        return;
    const uint32_t id = number_atom(&parser->valued, &value.term, true);
    if (id == parser->values.count) {
        VECTOR_PUSH(parser->values, value);
        return;
    }
    const FunctionValue *earlier = &parser->values.items[id];
    if (earlier->value.digits != value.value.digits ||
        earlier->value.decimals != value.value.decimals) {
        report_error(parser->log, node->place, "this function already has another value");
        report_note(parser->log, earlier->term.place, "it is given here");
    }
}

static void parse_initial_atom(Parser *parser, const Node *node, bool holds) {
    const LiftedAtom atom = parse_atom(parser, NAME_PREDICATE, IN_INIT, node);
    if (atom.predicate == NO_ID)
        return;
    const Predicate *predicate = &parser->predicates.items[atom.predicate];
    if (predicate->is_derived)
        report_error(parser->log, node->place,
                     "'%s' is a derived predicate, so the initial state cannot list it",
                     predicate->name);
    else if (!holds)
        VECTOR_PUSH(parser->negated_init, atom);
    else if (number_atom(&parser->listed, &atom, true) == parser->init.count)
        VECTOR_PUSH(parser->init, atom);
}

static void parse_initial(Parser *parser, const Node *node) {
    switch (is_plain_atom(parser, node) ? NO_ID : node_head(node)) {
    case KEY_AND:
        report_warning(parser->log, node->first->place,
                       "other planners want the initial atoms without an 'and' around them");
        for (const Node *part = node->first->next; part; part = part->next)
            parse_initial(parser, part);
        break;
    case KEY_NOT:
        if (expect_parts(parser, node, 1, "one atom"))
            parse_initial_atom(parser, node->first->next, false);
        break;
    case KEY_EQUAL:
        parse_value(parser, node);
        break;
    default:
        if (node_is_word(node) || node->first)
            parse_initial_atom(parser, node, true);
    }
}

void parse_init(Parser *parser, const Node *section) {
    parser->model->init_place = section->first->place;
    for (const Node *node = section->first->next; node && diagnostics_going(parser->log);
         node = node->next)
        parse_initial(parser, node);
}

void check_negated_init(Parser *parser) {
    VECTOR_EACH (atom, parser->negated_init) {
        const uint32_t id = number_atom(&parser->listed, atom, false);
        if (id == NO_ID)
            continue;
        report_error(parser->log, atom->place,
                     "the initial state has this atom both true and false");
        report_note(parser->log, parser->init.items[id].place, "it is true here");
    }
}

/* An atom that is asked for twice is one goal. */
static void drop_repeated_atoms(Parser *parser, Expression *goal) {
    Expression *parts = ARENA_NEW(&parser->model->arena, Expression, goal->children.count);
    uint32_t count = 0;
    Interner seen = {0};
    VECTOR_EACH (part, goal->children) {
        const uint32_t fresh = intern_count(&seen);
        if (part->kind != EXPRESSION_ATOM || part->atom.predicate == NO_ID ||
            number_atom(&seen, &part->atom, true) == fresh)
            parts[count++] = *part;
    }
    intern_free(&seen);
    goal->children.items = parts;
    goal->children.count = count;
}

void parse_goal(Parser *parser, const Node *section) {
    Model *model = parser->model;
    if (model->goal.place.source) {
        report_error(parser->log, section->first->place,
                     "a second ':goal'; put all goals into one '(and ...)'");
        report_note(parser->log, model->goal.place, "the first goal is here");
    } else if (!section->first->next) {
        report_expected(parser, "a goal ('(and)' is one that always holds)", NULL, section);
    } else {
        model->goal = parse_condition(parser, section->first->next, NULL);
        model->goal_scope = take_scope(parser, 0);
        drop_repeated_atoms(parser, &model->goal);
    }
}

void parse_metric(Parser *parser, const Node *section) {
    const Node *direction = section->first->next;
    if (node_mentions(section, KEY_IS_VIOLATED))
        report_error(parser->log, section->place,
                     "preferences are not supported: found 'is-violated'");
    else if (direction && direction->word == KEY_MINIMIZE && is_total_cost(direction->next))
        parser->model->has_costs = true;
    else
        report_warning(parser->log, section->place,
                       "this metric is ignored: only 'minimize (total-cost)' is read");
}
