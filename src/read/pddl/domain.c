/* Predicates, functions, derived rules and actions. */
#include "read/pddl/parser.h"

/* Their names mean nothing, so a declaration may repeat one. */
static Scope parse_parameters(Parser *parser, const Node *declaration) {
    TypedNames names = parse_typed_names(parser, declaration->first->next, true);
    if (names.count > LIMIT_VARIABLES)
        report_limit(parser->log, declaration->place,
                     "there are more arguments than the limit of %d", LIMIT_VARIABLES);
    VECTOR_EACH (name, names) {
        const uint32_t type = parse_type(parser, name->type);
        VECTOR_PUSH(parser->scope, (Variable){keep_word(parser, name->word), name->place, type});
    }
    free(names.items);
    return take_scope(parser, (uint32_t)names.count);
}

static bool same_types(const Scope *a, const Scope *b) {
    for (uint32_t i = 0; i < a->count && a->count == b->count; i++)
        if (a->items[i].type != b->items[i].type)
            return false;
    return a->count == b->count;
}

static bool is_declaration(const Parser *parser, const Node *node) {
    const uint32_t head = node_head(node);
    return head != NO_ID && head != KEY_DASH && head != KEY_EQUAL &&
           !word_is_variable(parser, head);
}

static void declare_symbol(Parser *parser, NameKind kind, const Node *node) {
    if (!is_declaration(parser, node)) {
        report_expected(parser, "a declaration such as '(name ?x - type)'", node, NULL);
        return;
    }
    if (kind == NAME_PREDICATE && refuse_unsupported(parser, IN_PREDICATES, node->first))
        return;
    const Predicate symbol = {.name = keep_word(parser, node->first->word),
                              .place = node->first->place,
                              .parameters = parse_parameters(parser, node)};
    Predicates *symbols = kind == NAME_PREDICATE ? &parser->predicates : &parser->functions;
    uint32_t *id = meaning(parser, kind, node->first->word);
    if (*id == NO_ID) {
        *id = (uint32_t)symbols->count;
        VECTOR_PUSH(*symbols, symbol);
        return;
    }
    if (same_types(&symbols->items[*id].parameters, &symbol.parameters))
        report_warning(parser->log, symbol.place, "'%s' is declared again", symbol.name);
    else
        report_error(parser->log, symbol.place, "'%s' is declared again with other arguments",
                     symbol.name);
    report_note(parser->log, symbols->items[*id].place, "it was first declared here");
}

static bool declares_equality(const Parser *parser, const Node *node) {
    uint32_t variables = 0;
    for (const Node *part = node->first; part; part = part->next)
        variables += word_is_variable(parser, part->word);
    return node_head(node) == KEY_EQUAL && variables == 2;
}

void parse_predicates(Parser *parser, const Node *section) {
    for (const Node *node = section->first->next; node && diagnostics_going(parser->log);
         node = node->next)
        if (declares_equality(parser, node))
            report_warning(parser->log, node->first->place,
                           "'=' is built in, so this declaration is ignored");
        else
            declare_symbol(parser, NAME_PREDICATE, node);
}

/* Some planners have `int`, `float` and the like for numbers, which are no declared types. */
static bool is_object_type(const Parser *parser, const Node *type) {
    return node_is_list(type) ||
           (type->word != KEY_NUMBER && *meaning(parser, NAME_TYPE, type->word) != NO_ID);
}

void parse_functions(Parser *parser, const Node *section) {
    size_t typed = parser->functions.count;
    for (const Node *node = section->first->next; node && diagnostics_going(parser->log);
         node = node->next) {
        if (node->word != KEY_DASH) {
            declare_symbol(parser, NAME_FUNCTION, node);
        } else if (!node->next) {
            report_expected(parser, "'number'", NULL, section);
        } else {
            node = node->next;
            for (; typed < parser->functions.count; typed++)
                parser->functions.items[typed].gives_object = is_object_type(parser, node);
        }
    }
}

void declare_derived(Parser *parser, const Node *section) {
    const Node *head = section->first->next;
    if (!is_declaration(parser, head))
        return;
    use_feature(parser, FEATURE_DERIVED, section->first->place);
    const uint32_t *id = meaning(parser, NAME_PREDICATE, head->first->word);
    if (*id == NO_ID) {
        report_warning(parser->log, head->first->place,
                       "other planners want '%s' declared among the ':predicates' too",
                       parser_word(parser, head->first->word));
        declare_symbol(parser, NAME_PREDICATE, head);
    }
    if (*id != NO_ID)
        parser->predicates.items[*id].is_derived = true;
}

/* Declares the head's variables, and checks the atom that they make. */
static LiftedAtom parse_rule_head(Parser *parser, const Node *head, const Node *section) {
    const Node list = {.first = head->first->next, .place = head->place, .word = NO_ID};
    const IdList variables = declare_variables(parser, &list, section);
    const uint32_t id = *meaning(parser, NAME_PREDICATE, head->first->word);
    Term *terms = ARENA_NEW(&parser->model->arena, Term, variables.count);
    LiftedAtom atom = {NO_ID, {terms, variables.count}, head->place};
    if (id == NO_ID)
        return atom;
    const Scope *declared = &parser->predicates.items[id].parameters;
    for (uint32_t i = 0; i < variables.count; i++) {
        Variable *variable = &parser->scope.items[i];
        if (variable->type == TYPE_OBJECT && i < declared->count)
            variable->type = declared->items[i].type;
        terms[i] = (Term){true, i, variable->place};
    }
    if (check_arguments(parser, &atom, &parser->predicates.items[id], IN_EFFECT))
        atom.predicate = id;
    return atom;
}

void parse_derived(Parser *parser, const Node *section) {
    const Node *head = section->first->next;
    if (!is_declaration(parser, head) || !head->next) {
        report_error(parser->log, section->first->place,
                     "expected '(:derived (name ?x - type) CONDITION)'");
        return;
    }
    LiftedRule rule = {.head = parse_rule_head(parser, head, section)};
    rule.body = parse_condition(parser, head->next, NULL);
    rule.scope = take_scope(parser, rule.head.arguments.count);
    if (rule.head.predicate != NO_ID)
        VECTOR_PUSH(parser->rules, rule);
}

enum { PART_COUNT = KEY_EFFECT - KEY_PARAMETERS + 1 };

static bool starts_part(const Parser *parser, const Node *node) {
    return node_is_word(node) &&
           (parser_word(parser, node->word)[0] == ':' ||
            (*meaning(parser, NAME_PREDICATE, node->word) == NO_ID && node_is_list(node->next)));
}

/* False after an error, which leaves the action's variables in doubt. */
static bool find_parts(Parser *parser, const Node *first, bool durative,
                       ActionPart parts[PART_COUNT]) {
    const size_t errors = parser->log->errors.count;
    for (const Node *key = first, *end; key; key = end) {
        for (end = key->next; end && !starts_part(parser, end);)
            end = end->next;
        if (!starts_part(parser, key)) {
            report_expected(parser,
                            durative ? "':parameters', ':duration', ':condition' or ':effect'"
                                     : "':parameters', ':precondition' or ':effect'",
                            key, NULL);
        } else if (!word_is_action_part(key->word)) {
            if (!refuse_unsupported(parser, IN_ACTION, key))
                report_unknown_keyword(parser, "part of an action", key, KEY_PARAMETERS,
                                       KEY_EFFECT);
        } else if (durative ? key->word == KEY_PRECONDITION
                            : key->word == KEY_DURATION || key->word == KEY_CONDITION) {
            report_error(parser->log, key->place,
                         durative ? "a durative action has a ':condition', and no '%s'"
                                  : "only a ':durative-action' has a '%s'",
                         parser_word(parser, key->word));
        } else if (parts[key->word - KEY_PARAMETERS].first) {
            report_error(parser->log, key->place, "this action already has its '%s'",
                         parser_word(parser, key->word));
        } else if (key->next == end) {
            report_warning(parser->log, key->place,
                           "nothing follows '%s'; other planners want '()'",
                           parser_word(parser, key->word));
        } else {
            parts[key->word - KEY_PARAMETERS] = (ActionPart){key->next, end};
        }
    }
    return parser->log->errors.count == errors;
}

static void redeclare_action(Parser *parser, const Node *section, uint32_t id) {
    const Action *action = &parser->actions.items[id];
    const Place place = section->first->next->place;
    if (node_equal(section, parser->action_nodes.items[id]))
        report_warning(parser->log, place, "the action '%s' is repeated, and counts once",
                       action->name);
    else
        report_error(parser->log, place,
                     "there is already an action '%s'; give this one another name", action->name);
    report_note(parser->log, action->place, "it was first defined here");
}

void parse_action(Parser *parser, const Node *section) {
    const Node *name = section->first->next;
    if (!node_is_word(name) || parser_word(parser, name->word)[0] == ':' ||
        word_is_variable(parser, name->word)) {
        report_expected(parser, "the name of the action", name, section);
        return;
    }
    uint32_t *id = meaning(parser, NAME_ACTION, name->word);
    if (*id != NO_ID) {
        redeclare_action(parser, section, *id);
        return;
    }
    ActionPart parts[PART_COUNT] = {0};
    const bool durative = node_head(section) == KEY_DURATIVE_ACTION;
    if (!find_parts(parser, name->next, durative, parts))
        return;
    const ActionPart parameters = parts[0], precondition = parts[1], effect = parts[4];
    if (parameters.first &&
        (node_is_word(parameters.first) || parameters.first->next != parameters.end)) {
        report_error(parser->log, parameters.first->place,
                     "the parameters must stand in one list, such as '(?x ?y - type)'");
        return;
    }
    Action action = {.name = keep_word(parser, name->word),
                     .place = name->place,
                     .definition = section->place,
                     .precondition = {.kind = EXPRESSION_AND, .place = name->place}};
    const uint32_t parameter_count =
        parameters.first ? declare_variables(parser, parameters.first, section).count : 0;
    if (precondition.first)
        action.precondition = parse_condition(parser, precondition.first, precondition.end);
    if (durative) {
        use_feature(parser, FEATURE_DURATIONS, section->first->place);
        parser->model->is_durative = true;
        parse_durative(parser, parts[2], parts[3], effect, &action);
    } else {
        action.effects = parse_effects(parser, effect, false, action.place);
    }
    action.scope = take_scope(parser, parameter_count);
    *id = (uint32_t)parser->actions.count;
    VECTOR_PUSH(parser->actions, action);
    VECTOR_PUSH(parser->action_nodes, section);
}
