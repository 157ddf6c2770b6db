/* Atoms, with their arities and the types of their arguments. */
#include "read/pddl/parser.h"

static bool has_list_inside(const Node *list) {
    for (const Node *node = list->first; node; node = node->next)
        if (node_is_list(node))
            return true;
    return false;
}

bool is_plain_atom(const Parser *parser, const Node *node) {
    const uint32_t head = node_head(node);
    return head != NO_ID && head != KEY_EQUAL && *meaning(parser, NAME_PREDICATE, head) != NO_ID &&
           !has_list_inside(node);
}

/* Its index is NO_ID after an error. */
static Term parse_term(Parser *parser, const Node *node) {
    Term term = {.is_variable = word_is_variable(parser, node->word), NO_ID, node->place};
    if (node_is_list(node)) {
        if (!refuse_object_fluent(parser, node))
            report_expected(parser, "an object or a variable", node, NULL);
        return term;
    }
    term.index = look_up(parser, term.is_variable ? NAME_VARIABLE : NAME_OBJECT, node);
    if (!term.is_variable && term.index != NO_ID && parser->in_domain &&
        !parser->objects.items[term.index].is_constant)
        report_warning(parser->log, node->place,
                       "the domain uses '%s', which only the problem declares; other planners want "
                       "it among the ':constants'",
                       parser->objects.items[term.index].name);
    return term;
}

static void parse_arguments(Parser *parser, const Node *first, LiftedAtom *atom) {
    Term *terms = ARENA_NEW(&parser->model->arena, Term, node_count_from(first));
    atom->arguments.items = terms;
    for (const Node *node = first; node; node = node->next)
        terms[atom->arguments.count++] = parse_term(parser, node);
}

/* The declared type of a term; NO_ID where that or the term was in error. */
static uint32_t term_type(const Parser *parser, const Term *term) {
    if (term->index == NO_ID)
        return NO_ID;
    if (term->is_variable)
        return parser->scope.items[term->index].type;
    const IdList types = parser->objects.items[term->index].types;
    return types.count ? types.items[types.count - 1] : NO_ID;
}

typedef enum { FITS, MAY_FIT, CANNOT_FIT } Fit;

static Fit term_fit(Parser *parser, const Term *term, uint32_t wanted) {
    const uint32_t type = term_type(parser, term);
    if (type == NO_ID || wanted == NO_ID)
        return FITS;
    if (term->is_variable)
        return type_is_within(parser, type, wanted)  ? FITS
               : types_overlap(parser, type, wanted) ? MAY_FIT
                                                     : CANNOT_FIT;
    if (bitset_has(parser->types.items[wanted].objects, term->index))
        return FITS;
    return type_is_within(parser, wanted, type) ? MAY_FIT : CANNOT_FIT;
}

static bool fits_when_swapped(Parser *parser, const LiftedAtom *atom, const Scope *parameters,
                              uint32_t a, uint32_t b) {
    return term_fit(parser, &atom->arguments.items[a], parameters->items[b].type) == FITS &&
           term_fit(parser, &atom->arguments.items[b], parameters->items[a].type) == FITS;
}

/* Returns the argument that this one seems to have changed places with, or NO_ID. */
static uint32_t report_misfit(Parser *parser, const LiftedAtom *atom, const Predicate *symbol,
                              uint32_t position, Fit fit) {
    const Term *term = &atom->arguments.items[position];
    const Variable *parameter = &symbol->parameters.items[position];
    const char *name = term->is_variable ? parser->scope.items[term->index].name
                                         : parser->objects.items[term->index].name;
    const char *type = parser->types.items[term_type(parser, term)].name;
    const char *wanted = parser->types.items[parameter->type].name;
    uint32_t swapped = NO_ID;
    for (uint32_t other = position + 1; fit == CANNOT_FIT && other < atom->arguments.count; other++)
        if (swapped == NO_ID &&
            fits_when_swapped(parser, atom, &symbol->parameters, position, other))
            swapped = other;
    if (fit == CANNOT_FIT)
        report_error(parser->log, term->place,
                     "'%s' is of type '%s', but argument %u of '%s' must be of type '%s'%s", name,
                     type, position + 1, symbol->name, wanted,
                     swapped == NO_ID ? "" : "; are the arguments swapped?");
    else
        report_warning(parser->log, term->place,
                       "'%s' is of type '%s', which is wider than the type '%s' of argument %u of "
                       "'%s'; the atom is taken as written",
                       name, type, wanted, position + 1, symbol->name);
    report_note(parser->log, parameter->place, "the argument is declared here");
    return swapped;
}

static void check_types(Parser *parser, const LiftedAtom *atom, const Predicate *symbol,
                        Context context) {
    uint32_t explained = NO_ID;
    for (uint32_t i = 0; i < atom->arguments.count; i++) {
        const Term *term = &atom->arguments.items[i];
        const Fit fit = term_fit(parser, term, symbol->parameters.items[i].type);
        /* A condition on a wider variable is a common way of narrowing it. */
        const bool narrows = fit == MAY_FIT && term->is_variable && context == IN_CONDITION;
        if (fit != FITS && !narrows && i != explained)
            explained = report_misfit(parser, atom, symbol, i, fit);
    }
}

bool check_arguments(Parser *parser, const LiftedAtom *atom, const Predicate *symbol,
                     Context context) {
    const uint32_t arity = symbol->parameters.count;
    if (atom->arguments.count != arity) {
        report_error(parser->log, atom->place, "'%s' takes %u argument%s, not %u", symbol->name,
                     arity, plural(arity), atom->arguments.count);
        report_note(parser->log, symbol->place, "it is declared here");
        return false;
    }
    check_types(parser, atom, symbol, context);
    return true;
}

static const char *context_example(NameKind kind, Context context) {
    return kind == NAME_FUNCTION     ? "a number or a function such as '(distance ?a ?b)'"
           : context == IN_CONDITION ? "a condition such as '(on ?x ?y)' or '(and ...)'"
           : context == IN_EFFECT    ? "an effect such as '(on ?x ?y)' or '(and ...)'"
                                     : "an atom such as '(on a b)'";
}

/* The word that names the atom's symbol, or NULL after an error. */
static const Node *atom_head(Parser *parser, NameKind kind, Context context, const Node *node) {
    if (node_is_word(node) && *meaning(parser, kind, node->word) != NO_ID) {
        report_warning(parser->log, node->place, "other planners want brackets here: '(%s)'",
                       parser_word(parser, node->word));
        return node;
    }
    const uint32_t head = node_head(node);
    if (kind == NAME_PREDICATE && head != NO_ID && !is_plain_atom(parser, node)) {
        /* `at` is far more often a predicate, misspelt or not, than the start of a timed formula.
         */
        if ((head != KEY_AT || has_list_inside(node)) &&
            refuse_unsupported(parser, context, node->first))
            return NULL;
    }
    if (head != NO_ID && !word_is_variable(parser, head) &&
        (*meaning(parser, kind, head) != NO_ID || head < KEY_AND || head > KEY_TIMES))
        return node->first;
    report_expected(parser, context_example(kind, context), head == NO_ID ? node : node->first,
                    NULL);
    return NULL;
}

LiftedAtom parse_atom(Parser *parser, NameKind kind, Context context, const Node *node) {
    LiftedAtom atom = {.predicate = NO_ID, .place = node->place};
    const Node *head = atom_head(parser, kind, context, node);
    if (!head || !diagnostics_going(parser->log))
        return atom;
    const uint32_t id = look_up(parser, kind, head);
    if (head != node && (id != NO_ID || !has_list_inside(node)))
        parse_arguments(parser, head->next, &atom);
    if (id == NO_ID)
        return atom;
    const Predicate *symbol =
        kind == NAME_PREDICATE ? &parser->predicates.items[id] : &parser->functions.items[id];
    if (check_arguments(parser, &atom, symbol, context))
        atom.predicate = id;
    return atom;
}

LiftedAtom parse_equality(Parser *parser, const Node *node) {
    LiftedAtom atom = {.predicate = NO_ID, .place = node->place};
    if (expect_parts(parser, node, 2, "two objects or variables"))
        parse_arguments(parser, node->first->next, &atom);
    return atom;
}
