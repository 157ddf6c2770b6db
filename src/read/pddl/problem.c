/* The initial state, the goal and the metric. */
#include "read/pddl/parser.h"

/* Numbers a ground atom in a table; looks only, unless `adding`. */
static uint32_t number_atom(Interner *table, const LiftedAtom *atom, bool adding) {
    uint32_t key[LIMIT_VARIABLES + 1];
    const size_t length = atom_key(atom, NULL, key);
    return adding ? intern(table, key, length) : intern_find(table, key, length);
}

/* Some generators list that each object is itself. False if the node is no equality of objects. */
static bool parse_initial_equality(Parser *parser, const Node *node, bool holds) {
    const Node *left = node_head(node) == KEY_EQUAL ? node->first->next : NULL;
    if (!left || node_count_from(left) != 2 || is_numeric(parser, left) ||
        (is_numeric(parser, left->next) && *meaning(parser, NAME_OBJECT, left->word) == NO_ID))
        return false;
    const size_t errors = parser->log->errors.count;
    parse_equality(parser, node);
    if ((left->word == left->next->word) != holds && parser->log->errors.count == errors)
        report_error(
            parser->log, node->place,
            "an object is equal to itself and to no other, whatever the initial state says");
    return true;
}

static bool is_stray_term(const Parser *parser, const Node *term) {
    const uint32_t word = node_head(term);
    return word != NO_ID && word != KEY_TOTAL_COST && (word < KEY_AND || word > KEY_TIMES) &&
           !word_is_variable(parser, word) && *meaning(parser, NAME_FUNCTION, word) == NO_ID &&
           *meaning(parser, NAME_PREDICATE, word) == NO_ID;
}

static void parse_value(Parser *parser, const Node *node) {
    if (!expect_parts(parser, node, 2, "a function and a number"))
        return;
    const Node *term = node->first->next;
    if (refuse_object_fluent(parser, term))
        return;
    const char *number = parse_constant(parser, term->next);
    if (number && is_stray_term(parser, term)) {
        VECTOR_PUSH(parser->stray_terms, term);
        return;
    }
    const FunctionValue value = {parse_function_term(parser, IN_INIT, term), number};
    if (!value.number) {
        report_expected(parser, "a number", term->next, node);
        return;
    }
    if (value.term.predicate == NO_ID)
        return;
    if (is_total_cost(term) && strcmp(value.number, "0") != 0)
        report_warning(parser->log, term->next->place,
                       "the cost of a plan is counted from 0, whatever '(total-cost)' starts at");
    const uint32_t id = number_atom(&parser->valued, &value.term, true);
    if (id == parser->values.count) {
        VECTOR_PUSH(parser->values, value);
        return;
    }
    const FunctionValue *earlier = &parser->values.items[id];
    if (strcmp(earlier->number, value.number) != 0) {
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
    if (is_timed_literal(parser, node)) {
        parse_timed_literal(parser, node);
        return;
    }
    switch (is_plain_atom(parser, node) ? NO_ID : node_head(node)) {
    case KEY_AND:
        report_warning(parser->log, node->first->place,
                       "other planners want the initial atoms without an 'and' around them");
        for (const Node *part = node->first->next; part; part = part->next)
            parse_initial(parser, part);
        break;
    case KEY_NOT:
        if (expect_parts(parser, node, 1, "one atom") &&
            !parse_initial_equality(parser, node->first->next, false))
            parse_initial_atom(parser, node->first->next, false);
        break;
    case KEY_EQUAL:
        if (!parse_initial_equality(parser, node, true))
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

/* Whether the function takes the arguments of the term, and has no value for them. */
static bool lacks_value(Parser *parser, uint32_t function, const Node *term) {
    const Predicate *declared = &parser->functions.items[function];
    if (function_is_total_cost(declared) ||
        declared->parameters.count != node_count_from(term->first->next))
        return false;
    uint32_t key[LIMIT_VARIABLES + 1] = {function}, count = 1;
    for (const Node *part = term->first->next; part; part = part->next)
        key[count++] = node_is_word(part) ? *meaning(parser, NAME_OBJECT, part->word) : NO_ID;
    return intern_find(&parser->valued, key, count * sizeof *key) == NO_ID;
}

/* The value of an undeclared function changes nothing, unless it was meant for a declared one. */
void check_stray_values(Parser *parser) {
    const size_t words = intern_count(&parser->syntax->words);
    uint32_t *meant = ids_new_unset(words); /* by word: the function that is spelt like it */
    Word *met = bitset_new(words);
    VECTOR_EACH (term, parser->stray_terms) {
        const Node *name = (*term)->first;
        if (!bitset_has(met, name->word)) {
            const Spelling spelling = nearest_name(parser, NAME_FUNCTION, name->word, NULL);
            if (spelling_plausible(&spelling))
                meant[name->word] =
                    *meaning(parser, NAME_FUNCTION,
                             intern_find_string(&parser->syntax->words, spelling.best));
            report_doubt(parser->log, name->place,
                         "the domain declares no function '%s', so its value is ignored",
                         spelling.word);
            bitset_add(met, name->word);
        }
        if (meant[name->word] != NO_ID && lacks_value(parser, meant[name->word], *term))
            look_up(parser, NAME_FUNCTION, name);
    }
    free(met);
    free(meant);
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

/* Whether it has only numbers, operations and declared functions. A metric changes no plan, so any
 * other is ignored and not refused. */
static bool is_known_quantity(Parser *parser, const Node *node) {
    const uint32_t head = node_is_word(node) ? node->word : node_head(node);
    if (node_is_list(node) && (head == KEY_DASH || (head >= KEY_DIVIDE && head <= KEY_TIMES))) {
        for (const Node *part = node->first->next; part; part = part->next)
            if (!is_known_quantity(parser, part))
                return false;
        return true;
    }
    return head == KEY_TOTAL_COST || head == KEY_TOTAL_TIME ||
           (head != NO_ID && *meaning(parser, NAME_FUNCTION, head) != NO_ID) ||
           (node_is_word(node) && is_numeric(parser, node));
}

void parse_metric(Parser *parser, const Node *section) {
    const Node *direction = section->first->next;
    if (node_mentions(section, KEY_IS_VIOLATED)) {
        report_error(parser->log, section->place,
                     "preferences are not supported: found 'is-violated'");
        return;
    }
    if (node_count_from(direction) != 2 || !is_known_quantity(parser, direction->next) ||
        (direction->word != KEY_MINIMIZE && direction->word != KEY_MAXIMIZE)) {
        report_warning(parser->log, section->place,
                       "this metric is ignored: expected 'minimize' and one expression of declared "
                       "functions");
        return;
    }
    LiftedQuantity *parts = ARENA_NEW(&parser->model->arena, LiftedQuantity, 2);
    parts[0] = parse_quantity(parser, direction->next, NULL);
    parts[1] = (LiftedQuantity){LIFTED_ARITHMETIC, parts[0].place, .operation = ARITHMETIC_SUBTRACT,
                                .operands = {parts, 1}};
    parser->model->metric = &parts[direction->word == KEY_MAXIMIZE];
}
