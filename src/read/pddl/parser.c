/* Takes the sections of the two definitions in order. */
#include "read/pddl/parser.h"

#include <string.h>

static const Node *first_section(const Node *definition) {
    return definition->first->next->next;
}

/* Both kinds of action may be mixed. */
static uint32_t section_key(const Node *section) {
    return word_is_action(node_head(section)) ? KEY_ACTION : node_head(section);
}

/* A section with unbalanced brackets has been reported, and is left out. */
static void each_section(Parser *parser, const Node *definition, uint32_t key,
                         void (*parse)(Parser *, const Node *)) {
    if (!definition)
        return;
    parser->in_domain = node_head(definition->first->next) == KEY_DOMAIN;
    for (const Node *node = first_section(definition); node; node = node->next)
        if (section_key(node) == key && !node->damaged && diagnostics_going(parser->log))
            parse(parser, node);
}

static bool belongs_in(uint32_t key, uint32_t kind) {
    if (key == KEY_REQUIREMENTS)
        return true;
    return kind == KEY_DOMAIN ? key <= KEY_ACTION : key >= KEY_FOR_DOMAIN;
}

static bool declares_names(uint32_t key) {
    return (key >= KEY_TYPES && key <= KEY_DERIVED) || key == KEY_OBJECTS;
}

/* The keywords are in the order that the grammar asks for, with these exceptions. */
static bool comes_too_late(uint32_t key, uint32_t kind, const Word *seen) {
    return key != KEY_DERIVED && (key != KEY_REQUIREMENTS || kind == KEY_DOMAIN) &&
           bitset_next(seen, 1, key + 1) != SIZE_MAX;
}

/* Returns false if names may have been lost with the section. */
static bool check_section(Parser *parser, const Node *node, uint32_t kind, Word *seen) {
    const uint32_t key = section_key(node);
    if (key == NO_ID) {
        report_expected(parser, "a section such as '(:init ...)' or '(:action ...)'", node, NULL);
        return false;
    }
    if (key == KEY_CONSTRAINTS || refuse_unsupported(parser, IN_DEFINITION, node->first))
        return true;
    if (!word_is_section(key)) {
        report_unknown_keyword(parser, "section", node->first, KEY_REQUIREMENTS, KEY_METRIC);
        return false;
    }
    if (!belongs_in(key, kind)) {
        report_error(parser->log, node->first->place, "'%s' belongs in the %s",
                     parser_word(parser, node_head(node)),
                     kind == KEY_DOMAIN ? "problem" : "domain");
        return false;
    }
    if (bitset_has(seen, key) && key != KEY_ACTION && key != KEY_DERIVED && key != KEY_GOAL)
        report_warning(parser->log, node->first->place, "a second '%s'; both are read",
                       parser_word(parser, key));
    else if (comes_too_late(key, kind, seen))
        report_warning(parser->log, node->first->place, "other planners want '%s' before '%s'",
                       parser_word(parser, key),
                       parser_word(parser, (uint32_t)bitset_next(seen, 1, key + 1)));
    bitset_add(seen, key);
    return !node->damaged || !declares_names(key);
}

/* Returns false where going on would only report the consequences of earlier errors. */
static bool check_sections(Parser *parser, const Node *definition) {
    _Static_assert((int)KEYWORD_COUNT <= (int)WORD_BITS, "the keywords fit in one word");
    const uint32_t kind = node_head(definition->first->next);
    Word seen = 0;
    bool whole = true;
    for (const Node *node = first_section(definition); node && diagnostics_going(parser->log);
         node = node->next)
        whole &= check_section(parser, node, kind, &seen);
    if (whole && kind == KEY_PROBLEM && !bitset_has(&seen, KEY_GOAL))
        report_error(parser->log, definition->first->next->place,
                     "the problem has no '(:goal ...)'");
    if (whole && kind == KEY_PROBLEM && !bitset_has(&seen, KEY_INIT))
        report_warning(parser->log, definition->first->next->place,
                       "the problem has no '(:init ...)', so every atom starts false");
    if (kind == KEY_DOMAIN)
        parser->sections = seen;
    return whole;
}

static const char *parse_title(Parser *parser, const Node *definition, Place *place) {
    const Node *title = definition->first->next, *name = title->first->next;
    *place = title->place;
    if (node_is_word(name) && !name->next)
        return keep_word(parser, name->word);
    report_expected(parser, "one name without spaces", name && name->next ? name->next : name,
                    title);
    return "";
}

static void check_domain_name(Parser *parser, const Node *section) {
    const Node *name = section->first->next;
    if (!node_is_word(name)) {
        report_expected(parser, "the name of the domain", name, section);
    } else if (strcmp(parser_word(parser, name->word), parser->model->domain_name) != 0) {
        report_warning(parser->log, name->place,
                       "the problem is for the domain '%s', but is read with '%s'",
                       parser_word(parser, name->word), parser->model->domain_name);
        report_note(parser->log, parser->model->domain_place, "that domain is defined here");
    }
}

static void parse_declarations(Parser *parser, const Node *domain, const Node *problem) {
    each_section(parser, domain, KEY_REQUIREMENTS, parse_requirements);
    each_section(parser, problem, KEY_REQUIREMENTS, parse_requirements);
    each_section(parser, problem, KEY_FOR_DOMAIN, check_domain_name);
    begin_types(parser);
    each_section(parser, domain, KEY_TYPES, parse_types);
    check_type_cycles(parser);
    each_section(parser, domain, KEY_CONSTANTS, parse_objects);
    each_section(parser, problem, KEY_OBJECTS, parse_objects);
    gather_members(parser);
    each_section(parser, domain, KEY_PREDICATES, parse_predicates);
    each_section(parser, domain, KEY_FUNCTIONS, parse_functions);
    each_section(parser, domain, KEY_DERIVED, declare_derived);
}

static void parse_bodies(Parser *parser, const Node *domain, const Node *problem) {
    each_section(parser, domain, KEY_DERIVED, parse_derived);
    check_stratified(parser);
    each_section(parser, domain, KEY_ACTION, parse_action);
    each_section(parser, problem, KEY_INIT, parse_init);
    finish_timed_literals(parser);
    outline_durative_actions(parser);
    check_negated_init(parser);
    check_stray_values(parser);
    each_section(parser, problem, KEY_GOAL, parse_goal);
    each_section(parser, domain, KEY_CONSTRAINTS, parse_constraints);
    each_section(parser, problem, KEY_CONSTRAINTS, parse_constraints);
    each_section(parser, problem, KEY_METRIC, parse_metric);
    check_requirements(parser);
}

static void finish(Parser *parser) {
    Model *model = parser->model;
    KEEP_LIST(parser, model->types, parser->types);
    KEEP_LIST(parser, model->objects, parser->objects);
    KEEP_LIST(parser, model->predicates, parser->predicates);
    KEEP_LIST(parser, model->functions, parser->functions);
    KEEP_LIST(parser, model->actions, parser->actions);
    KEEP_LIST(parser, model->rules, parser->rules);
    KEEP_LIST(parser, model->init, parser->init);
    KEEP_LIST(parser, model->values, parser->values);
    KEEP_LIST(parser, model->constraints, parser->constraints);
    rational_table_free(parser->rationals);
    VECTOR_EACH (links, parser->links) {
        free(links->parents.items);
        free(links->children.items);
        free(links->objects.items);
    }
    free(parser->links.items);
    intern_free(&parser->unions);
    free(parser->union_types.items);
    free(parser->action_nodes.items);
    intern_free(&parser->listed);
    intern_free(&parser->valued);
    free(parser->negated_init.items);
    free(parser->stray_terms.items);
    free(parser->scope.items);
    free(parser->visible.items);
    free(parser->meanings);
    free(parser->reported);
    free(parser->read_words);
    free(parser->written_words);
}

void parse_model(Syntax *syntax, const Node *domain, const Node *problem, Model *model) {
    const size_t names = (size_t)intern_count(&syntax->words) * NAME_KINDS;
    Parser parser = {.syntax = syntax,
                     .log = syntax->log,
                     .model = model,
                     .lacks_problem = !problem,
                     .rationals = rational_table_new(),
                     .meanings = ids_new_unset(names),
                     .reported = bitset_new(names)};
    model->domain_name = parse_title(&parser, domain, &model->domain_place);
    model->problem_name = problem ? parse_title(&parser, problem, &model->problem_place) : NULL;
    model->init_place = model->problem_place;
    const bool whole_domain = check_sections(&parser, domain);
    if ((!problem || check_sections(&parser, problem)) && whole_domain) {
        parse_declarations(&parser, domain, problem);
        parse_bodies(&parser, domain, problem);
    }
    finish(&parser);
}
