/* The grammar of queries, by recursive descent. A function that fails returns NULL.
 *
 *   or      = and { "|" and }
 *   and     = not { "&" not }
 *   not     = { "!" } primary
 *   primary = group | ("sometime" | "always") group | ("length" | "cost" | "makespan") relation
 * number | "uses" atom relation number | atom [ "@" (steps | "end") | "before" atom ] steps   =
 * number | number ".." [ number ] | ".." number group   = "[" or "]"
 *
 * A bare name, a numeric comparison and a PDDL condition count as atoms.
 */
#include "query/syntax/comparison.h"
#include "query/syntax/condition.h"
#include "query/syntax/names.h"
#include "task/size_limits.h"
#include "task/state.h"

#include <string.h>

typedef struct {
    Scanner scanner;
    unsigned depth;
    bool in_state;     /* inside sometime or always, or in a formula about one state */
    AtomChoice choice; /* ONLY_FACTS in the latter */
} QueryParser;

static Query *parse_junction(QueryParser *parser, QueryKind kind);

static Query *refuse(const QueryParser *parser, const char *place, const char *message) {
    scan_error(&parser->scanner, place, "%s", message);
    return NULL;
}

static Query *refuse_in_state(const QueryParser *parser, const char *place, const char *what) {
    scan_error(
        &parser->scanner, place,
        parser->choice == ONLY_FACTS
            ? "%s cannot stand in a formula about one state"
            : "%s cannot stand inside 'sometime' or 'always', which look at one state at a time",
        what);
    return NULL;
}

/* Frees a query that is followed by something unexpected. */
static Query *refuse_sequel(QueryParser *parser, Query *query, const char *expected) {
    Scanner *scanner = &parser->scanner;
    const char *place = scanner->at;
    query_free(query);
    if (scan_keyword(scanner, "and"))
        return refuse(parser, place, "write & for 'and'");
    if (scan_keyword(scanner, "or"))
        return refuse(parser, place, "write | for 'or'");
    if (scan_keyword(scanner, "before"))
        return refuse(parser, place, "'before' stands between two atoms, neither with @");
    return refuse(parser, place, expected);
}

static bool read_amount(Scanner *scanner, bool whole, Rational *amount) {
    const Span token = scan_word(scanner);
    if (strspn(token.start, whole ? "0123456789" : "0123456789./") != token.length ||
        !rational_parse(scanner->task->rationals, token.start, token.length, amount))
        return SCAN_FAIL(scanner, token.start, "expected a %snumber, 0 or more",
                         whole ? "whole " : "");
    return *amount || SCAN_FAIL(scanner, token.start,
                                "this number is beyond the limit of %d digits", LIMIT_DIGITS);
}

static const char EXPECTED_RELATION[] = "expected <, <=, =, >= or >";

static bool read_relation(Scanner *scanner, Relation *relation) {
    static const struct {
        const char *symbol;
        Relation relation;
    } RELATIONS[] = {{"<=", RELATION_AT_MOST}, {">=", RELATION_AT_LEAST}, {"<", RELATION_LESS},
                     {">", RELATION_GREATER},  {"==", RELATION_EQUAL},    {"=", RELATION_EQUAL}};
    for (size_t i = 0; i < COUNT_OF(RELATIONS); i++)
        if (scan_symbol(scanner, RELATIONS[i].symbol)) {
            *relation = RELATIONS[i].relation;
            return true;
        }
    return SCAN_FAIL(scanner, scanner->at, "%s", EXPECTED_RELATION);
}

static Query *parse_bound(QueryParser *parser, QueryKind kind) {
    Scanner *scanner = &parser->scanner;
    Relation relation;
    Rational amount;
    if (kind == QUERY_MAKESPAN && !task_has_time(scanner->task))
        return refuse(parser, scanner->at,
                      "a makespan needs durative actions or timed literals, and this task has "
                      "none; bound its length or cost");
    if (!read_relation(scanner, &relation) ||
        !read_amount(scanner, kind == QUERY_LENGTH, &amount) ||
        (kind == QUERY_COST && !task_costs_comparable(scanner->task, scanner->error)))
        return NULL;
    return kind == QUERY_MAKESPAN ? query_makespan(scanner->task, relation, amount)
                                  : query_bound(scanner->task, kind, relation, amount);
}

/* The caller frees the operators, also after a failure. */
static bool read_counted(Scanner *scanner, AtomSet *operators) {
    if (condition_is_next(scanner) || comparison_is_next(scanner))
        return SCAN_FAIL(scanner, scanner->at, "this is about steps, so it takes operators");
    return scan_atoms_or_name(scanner, ONLY_OPERATORS, operators) &&
           (*scanner->at != '@' ||
            SCAN_FAIL(scanner, scanner->at,
                      "this names operators wherever they are, so it takes no @"));
}

static Query *parse_uses(Scanner *scanner) {
    AtomSet operators = {0};
    Relation relation;
    Rational amount;
    if (read_counted(scanner, &operators) && read_relation(scanner, &relation) &&
        read_amount(scanner, true, &amount))
        return query_uses(scanner->task, operators, relation, amount);
    atom_set_free(&operators);
    return NULL;
}

static Query *parse_atom(QueryParser *parser) {
    Scanner *scanner = &parser->scanner;
    AtomSet atoms = {0};
    if (!(condition_is_next(scanner)    ? scan_condition(scanner, &atoms)
          : comparison_is_next(scanner) ? scan_comparison(scanner, &atoms)
                                        : scan_atoms_or_name(scanner, parser->choice, &atoms))) {
        atom_set_free(&atoms);
        return NULL;
    }
    const char *place = scanner->at;
    uint32_t first, last;
    if (!scan_symbol(scanner, "@"))
        return query_of_atoms(scanner->task, parser->in_state ? QUERY_NOW : QUERY_OCCURS, atoms, 0);
    if (parser->in_state)
        refuse_in_state(parser, place, "@");
    else if (scan_keyword(scanner, "end"))
        return query_of_atoms(scanner->task, QUERY_AT_END, atoms, 0);
    else if (scan_steps(scanner, atoms.facts, "a step number or 'end'", &first, &last))
        return query_in_range(scanner->task, atoms, first, last);
    atom_set_free(&atoms);
    return NULL;
}

static Query *parse_atom_or_before(QueryParser *parser) {
    Query *pair[2] = {parse_atom(parser), NULL};
    const char *place = parser->scanner.at;
    if (!pair[0] || !scan_keyword(&parser->scanner, "before"))
        return pair[0];
    pair[1] = parser->in_state ? refuse_in_state(parser, place, "'before'") : parse_atom(parser);
    if (pair[1] && pair[0]->kind == QUERY_OCCURS && pair[1]->kind == QUERY_OCCURS)
        return query_join(QUERY_BEFORE, pair, 2);
    if (pair[1])
        refuse(parser, place, "'before' stands between two atoms, neither with @");
    query_free(pair[0]);
    query_free(pair[1]);
    return NULL;
}

static Query *parse_group(QueryParser *parser) {
    Scanner *scanner = &parser->scanner;
    if (parser->depth == LIMIT_NESTING) {
        scan_error(scanner, scanner->at, "brackets are nested deeper than the limit of %d",
                   LIMIT_NESTING);
        scanner->error->kind = ERROR_SIZE;
        return NULL;
    }
    if (!scan_symbol(scanner, "["))
        return refuse(parser, scanner->at, "expected a formula in [ and ]");
    parser->depth++;
    Query *query = parse_junction(parser, QUERY_OR);
    parser->depth--;
    if (query && !scan_symbol(scanner, "]"))
        return refuse_sequel(parser, query, "expected &, | or ]");
    return query;
}

static Query *parse_over_states(QueryParser *parser, QueryKind kind) {
    parser->in_state = true;
    Query *formula = parse_group(parser);
    parser->in_state = false;
    return formula ? query_over_states(kind, formula) : NULL;
}

/* Passes over `uses`, unless it is an atom of that name. */
static bool scan_uses(Scanner *scanner) {
    Scanner ahead = *scanner;
    if (!scan_keyword(&ahead, "uses"))
        return false;
    const Vocabulary *names = scanner->task->vocabulary;
    const bool is_name = symbols_have(names->actions, names->action_count, "uses") ||
                         symbols_have(names->predicates, names->predicate_count, "uses") ||
                         task_find_object(scanner->task, "uses") != NO_ID;
    if (is_name &&
        (strchr("&|]@", *ahead.at) || scan_keyword(&(Scanner){.at = ahead.at}, "before")))
        return false;
    *scanner = ahead;
    return true;
}

/* A task may use a keyword as a name, so what follows the word decides. */
static Query *parse_primary(QueryParser *parser) {
    static const struct {
        const char *word, *followers;
        QueryKind kind;
        Query *(*parse)(QueryParser *, QueryKind);
        const char *expected;
    } FORMS[] = {
        {"length", "<=>", QUERY_LENGTH, parse_bound, EXPECTED_RELATION},
        {"cost", "<=>", QUERY_COST, parse_bound, EXPECTED_RELATION},
        {"makespan", "<=>", QUERY_MAKESPAN, parse_bound, EXPECTED_RELATION},
        {"sometime", "[", QUERY_SOMETIME, parse_over_states, "expected a formula in [ and ]"},
        {"always", "[", QUERY_ALWAYS, parse_over_states, "expected a formula in [ and ]"},
    };
    const char *place = parser->scanner.at;
    if (*place == '[')
        return parse_group(parser);
    if (scan_uses(&parser->scanner))
        return parser->in_state ? refuse_in_state(parser, place, "uses")
                                : parse_uses(&parser->scanner);
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        Scanner ahead = parser->scanner;
        if (!scan_keyword(&ahead, FORMS[i].word))
            continue;
        if (!*ahead.at || !strchr(FORMS[i].followers, *ahead.at)) {
            Query *atom = parse_atom_or_before(parser);
            const bool read_on = parser->scanner.at > ahead.at;
            return atom || read_on ? atom : refuse(parser, ahead.at, FORMS[i].expected);
        }
        if (parser->in_state)
            return refuse_in_state(parser, place, FORMS[i].word);
        parser->scanner = ahead;
        return FORMS[i].parse(parser, FORMS[i].kind);
    }
    return parse_atom_or_before(parser);
}

static Query *parse_negation(QueryParser *parser) {
    bool negated = false;
    while (scan_symbol(&parser->scanner, "!"))
        negated = !negated;
    Query *query = parse_primary(parser);
    return query && negated ? query_not(query) : query;
}

static Query *parse_junction(QueryParser *parser, QueryKind kind) {
    VECTOR(Query *) children = {0};
    Query *child;
    do {
        child = kind == QUERY_OR ? parse_junction(parser, QUERY_AND) : parse_negation(parser);
        VECTOR_PUSH(children, child);
    } while (child && scan_symbol(&parser->scanner, kind == QUERY_OR ? "|" : "&"));
    Query *query = child ? query_join(kind, children.items, children.count) : NULL;
    if (!child)
        VECTOR_EACH (parsed, children)
            query_free(*parsed);
    free(children.items);
    return query;
}

static bool parse_whole(QueryParser parser, Query **query) {
    *query = parse_junction(&parser, QUERY_OR);
    if (*query && *parser.scanner.at)
        *query = refuse_sequel(&parser, *query, "expected &, | or the end of the query");
    return *query != NULL;
}

bool query_parse(const Task *task, const char *text, Query **query, Error *error) {
    return parse_whole((QueryParser){.scanner = scanner_new(task, text, error)}, query);
}

bool query_parse_state(const Task *task, const char *text, Query **formula, Error *error) {
    return parse_whole(
        (QueryParser){scanner_new(task, text, error), .in_state = true, .choice = ONLY_FACTS},
        formula);
}

bool query_parse_atom(const Task *task, const char *text, Query **query, Error *error) {
    QueryParser parser = {.scanner = scanner_new(task, text, error)};
    *query = parse_atom(&parser);
    if (*query && !scan_end(&parser.scanner, "the atom")) {
        query_free(*query);
        *query = NULL;
    }
    return *query != NULL;
}

bool query_parse_operators(const Task *task, const char *text, Query **query, Error *error) {
    Scanner scanner = scanner_new(task, text, error);
    AtomSet operators = {0};
    const bool ok = read_counted(&scanner, &operators) && scan_end(&scanner, "the pattern");
    *query = ok ? query_of_atoms(task, QUERY_OCCURS, operators, 0) : NULL;
    if (!ok)
        atom_set_free(&operators);
    return ok;
}

bool query_parse_step(const Task *task, const char *text, uint32_t step, Query **query,
                      Error *error) {
    Scanner scanner = scanner_new(task, text, error);
    AtomSet atoms = {0};
    *query = NULL;
    bool ok = scan_atoms(&scanner, ONLY_OPERATORS, &atoms) && scan_end(&scanner, "the operator");
    VECTOR_EACH (argument, atoms.arguments)
        if (ok && *argument == NO_ID)
            ok = SCAN_FAIL(&scanner, strrchr(text, '*'), "a step is one operator, without *");
    if (ok)
        *query = query_of_atoms(task, QUERY_AT_STEP, atoms, step);
    else
        atom_set_free(&atoms);
    return ok;
}
