#include "query/syntax/names.h"

#include "base/text/spelling.h"
#include "base/text/unicode.h"
#include "task/time/event.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *place;
    char *folded;
} Name;

typedef struct {
    const char *place;
    AtomChoice choice;
    bool bare;
    bool takes_names;        /* a bare name may stand for many atoms */
    bool is_object;          /* it follows `obj:` */
    bool is_end, is_running; /* likewise, of an operator */
    Name head;
    VECTOR(Name) arguments;
} WrittenAtom;

/* The actions or the predicates. */
typedef struct {
    const Symbol *items;
    uint32_t count;
} Symbols;

static Symbols symbols_of(const Scanner *scanner, bool facts) {
    const Vocabulary *names = scanner->task->vocabulary;
    return facts ? (Symbols){names->predicates, names->predicate_count}
                 : (Symbols){names->actions, names->action_count};
}

static Name name_of(Span token) {
    return (Name){token.start, unicode_fold(token.start, token.length)};
}

static void written_free(WrittenAtom *written) {
    free(written->head.folded);
    VECTOR_EACH (argument, written->arguments)
        free(argument->folded);
    free(written->arguments.items);
}

static bool read_written(Scanner *scanner, AtomChoice choice, WrittenAtom *written) {
    written->place = scanner->at;
    if (task_has_events(scanner->task) || scanner->task->sequential) {
        written->is_end = scan_symbol(scanner, END_PREFIX);
        written->is_running = !written->is_end && scan_symbol(scanner, RUNNING_PREFIX);
    }
    if ((written->is_end || written->is_running) && scanner->task->sequential)
        return SCAN_FAIL(scanner, written->place,
                         "with --sequential an action is one step, so there is no %s",
                         written->is_end ? END_PREFIX : RUNNING_PREFIX);
    if (written->is_end ? choice == ONLY_FACTS : written->is_running && choice == ONLY_OPERATORS)
        return SCAN_FAIL(scanner, written->place, "expected %s here",
                         choice == ONLY_FACTS ? "a fact" : "an operator");
    choice = written->is_end || written->is_running ? ONLY_OPERATORS : choice;
    written->is_object = written->takes_names && scan_symbol(scanner, "obj:");
    if (written->is_object && !scan_word(&(Scanner){.at = scanner->at}).length)
        return SCAN_FAIL(scanner, scanner->at, "expected the name of an object after obj:");
    written->choice = written->is_object              ? choice
                      : scan_symbol(scanner, "op:")   ? ONLY_OPERATORS
                      : scan_symbol(scanner, "fact:") ? ONLY_FACTS
                                                      : choice;
    if (choice != ANY_ATOM && choice != written->choice)
        return SCAN_FAIL(scanner, written->place, "expected %s here",
                         choice == ONLY_FACTS ? "a fact" : "an operator");
    const char *opening = scanner->at;
    written->bare = !scan_symbol(scanner, "(");
    if (!written->bare && *scanner->at && strchr("(!", *scanner->at))
        return SCAN_FAIL(scanner, opening, "parentheses hold one atom; group with [ and ]");
    const Span head = written->bare ? scan_word(scanner) : scan_name(scanner);
    if (!head.length)
        return SCAN_FAIL(scanner, head.start, "expected %s",
                         written->bare ? "an atom, written (name argument ...)" : "a name");
    written->head = name_of(head);
    if (written->bare)
        return true;
    for (Span token = scan_name(scanner); token.length; token = scan_name(scanner))
        VECTOR_PUSH(written->arguments, name_of(token));
    if (scan_symbol(scanner, ")"))
        return true;
    return SCAN_FAIL(scanner, scanner->at, "expected ) to close the atom");
}

static bool allows(AtomChoice choice, bool facts) {
    return choice != (facts ? ONLY_OPERATORS : ONLY_FACTS);
}

/* The symbol of that name, preferring one with as many parameters as were given; or NO_ID. */
static uint32_t find_symbol(Symbols symbols, const WrittenAtom *written) {
    uint32_t found = NO_ID;
    for (uint32_t i = 0; i < symbols.count; i++)
        if (strcmp(symbols.items[i].name, written->head.folded) == 0 &&
            (found == NO_ID || symbols.items[i].parameter_types.count == written->arguments.count))
            found = i;
    return found;
}

static bool fail_unknown(const Scanner *scanner, const char *what, const Name *name,
                         const Spelling *spelling) {
    if (!spelling->best)
        return SCAN_FAIL(scanner, name->place, "unknown %s '%s'", what, name->folded);
    if (spelling_plausible(spelling))
        return SCAN_FAIL(scanner, name->place, "unknown %s '%s'; did you mean '%s'?", what,
                         name->folded, spelling->best);
    return SCAN_FAIL(scanner, name->place, "unknown %s '%s'; the nearest name is '%s'", what,
                     name->folded, spelling->best);
}

static Symbols functions_of(const Scanner *scanner) {
    const Vocabulary *names = scanner->task->vocabulary;
    return (Symbols){names->functions, names->function_count};
}

static bool may_be_object(const WrittenAtom *written) {
    return written->takes_names && written->bare && written->choice != ONLY_FACTS;
}

static const char *nearest_timed_event(const Scanner *scanner, const char *name) {
    const double time = strtod(name + strlen(TIMED_PREFIX), NULL);
    const Symbols actions = symbols_of(scanner, false);
    const char *nearest = NULL;
    double least = 0;
    VECTOR_EACH (action, actions) {
        if (!action->is_timed)
            continue;
        const double distance = fabs(strtod(action->name + strlen(TIMED_PREFIX), NULL) - time);
        if (!nearest || distance < least) {
            nearest = action->name;
            least = distance;
        }
    }
    return nearest;
}

static bool fail_unknown_symbol(const Scanner *scanner, const WrittenAtom *written) {
    static const char *const WANTED[][2] = {
        [ANY_ATOM] = {"action or predicate", "an action or a predicate"},
        [ONLY_OPERATORS] = {"action", "an action"},
        [ONLY_FACTS] = {"predicate", "a predicate"}};
    const Name *head = &written->head;
    if (find_symbol(functions_of(scanner), written) != NO_ID)
        return SCAN_FAIL(scanner, head->place,
                         "'%s' is a numeric function; compare it, as in (>= (%s ...) 1)",
                         head->folded, head->folded);
    if (scanner->task->first_timed && !strncmp(head->folded, TIMED_PREFIX, strlen(TIMED_PREFIX)))
        return SCAN_FAIL(scanner, head->place, "unknown event '%s'; the nearest in time is '%s'",
                         head->folded, nearest_timed_event(scanner, head->folded));
    Spelling spelling = {.word = head->folded};
    for (int facts = 0; facts < 2; facts++) {
        const Symbols symbols = symbols_of(scanner, facts);
        if (find_symbol(symbols, written) != NO_ID)
            return SCAN_FAIL(scanner, head->place, "'%s' is %s", head->folded,
                             facts ? "a predicate, and an action is needed here"
                                   : "an action, and a predicate is needed here");
        if (allows(written->choice, facts))
            VECTOR_EACH (symbol, symbols)
                spelling_offer(&spelling, symbol->name);
    }
    if (task_find_object(scanner->task, head->folded) != NO_ID)
        return SCAN_FAIL(scanner, head->place, "'%s' is an object, and %s is needed here%s",
                         head->folded, WANTED[written->choice][true],
                         written->takes_names && !written->bare && written->choice != ONLY_FACTS
                             ? "; without parentheses it stands for the operators that have it"
                             : "");
    const Vocabulary *names = scanner->task->vocabulary;
    for (uint32_t id = 0; may_be_object(written) && id < names->object_count; id++)
        spelling_offer(&spelling, names->objects[id]);
    if (written->bare && strcmp(head->folded, "not") == 0)
        return SCAN_FAIL(scanner, head->place, "write !A for 'not A'");
    if (strcmp(head->folded, "*") == 0)
        return SCAN_FAIL(scanner, head->place,
                         "* stands for an argument, not for the name; join several names with |");
    return fail_unknown(scanner, WANTED[written->choice][false], head, &spelling);
}

static bool fail_arity(const Scanner *scanner, const WrittenAtom *written, const Symbol *symbol,
                       bool wildcards) {
    const size_t wanted = symbol->parameter_types.count, given = written->arguments.count;
    Text form = {0};
    VECTOR_EACH (type, symbol->parameter_types)
        text_printf(&form, " <%s>", scanner->task->vocabulary->types[*type].name);
    const Name *place = given > wanted ? &written->arguments.items[wanted] : &written->head;
    scan_error(scanner, place->place, "'%s' takes %zu argument%s, not %zu: (%s%s)%s", symbol->name,
               wanted, plural(wanted), given, symbol->name, text_string(&form),
               wildcards && given < wanted ? "; * stands for any object" : "");
    text_free(&form);
    return false;
}

/* A variable may range over more than the type, but one that never fits it is a slip. */
static bool resolve_variable(const Scanner *scanner, const Name *name, const ObjectType *type,
                             uint32_t *object) {
    const QueryVariable *variable = scanner->variables;
    while (variable && strcmp(variable->name, name->folded) != 0)
        variable = variable->outer;
    if (!variable)
        return SCAN_FAIL(scanner, name->place,
                         "no 'exists' or 'forall' declares %s; write * for any object",
                         name->folded);
    *object = variable->object;
    const size_t words = bitset_words(scanner->task->vocabulary->object_count);
    for (size_t i = 0; i < words; i++)
        if (variable->type.objects[i] & type->objects[i])
            return true;
    return !bitset_count(variable->type.objects, words) || !bitset_count(type->objects, words) ||
           SCAN_FAIL(scanner, name->place, "%s is of type %s, and type %s is needed here",
                     name->folded, variable->type.name, type->name);
}

static bool resolve_object(const Scanner *scanner, const Name *name, const ObjectType *type,
                           uint32_t *object) {
    const Vocabulary *names = scanner->task->vocabulary;
    *object = task_find_object(scanner->task, name->folded);
    if (*object != NO_ID)
        return bitset_has(type->objects, *object) ||
               SCAN_FAIL(scanner, name->place, "'%s' is not of type %s", name->folded, type->name);
    if (*name->folded == '?')
        return resolve_variable(scanner, name, type, object);
    Spelling spelling = {.word = name->folded};
    BITSET_EACH (candidate, type->objects, bitset_words(names->object_count))
        spelling_offer(&spelling, names->objects[candidate]);
    return fail_unknown(scanner, "object", name, &spelling);
}

/* Appends an object for each argument, and NO_ID for each wildcard. */
static bool resolve_arguments(const Scanner *scanner, const WrittenAtom *written,
                              const Symbol *symbol, bool wildcards, IdVector *objects) {
    if (symbol->parameter_types.count != written->arguments.count)
        return fail_arity(scanner, written, symbol, wildcards);
    for (size_t i = 0; i < written->arguments.count; i++) {
        const Name *name = &written->arguments.items[i];
        const ObjectType *type =
            &scanner->task->vocabulary->types[symbol->parameter_types.items[i]];
        const bool is_wildcard = strcmp(name->folded, "*") == 0;
        if (is_wildcard && !wildcards)
            return SCAN_FAIL(scanner, name->place, "a function needs objects, and not *");
        VECTOR_PUSH(*objects, NO_ID);
        if (!is_wildcard && !resolve_object(scanner, name, type, &VECTOR_LAST(*objects)))
            return false;
    }
    return true;
}

static bool fits(const Scanner *scanner, const WrittenAtom *written, const Symbol *symbol) {
    Error ignored = {0};
    Scanner quiet = *scanner;
    quiet.error = &ignored;
    IdVector objects = {0};
    const bool result = resolve_arguments(&quiet, written, symbol, true, &objects);
    free(objects.items);
    error_clear(&ignored);
    return result;
}

/* Whether the name is an object's, and is not taken for an action or a predicate. */
static bool names_object(const Scanner *scanner, const WrittenAtom *written) {
    bool is_symbol = false;
    for (int facts = 0; facts < 2; facts++)
        is_symbol |= allows(written->choice, facts) &&
                     find_symbol(symbols_of(scanner, facts), written) != NO_ID;
    return written->is_object || (written->bare && !is_symbol &&
                                  task_find_object(scanner->task, written->head.folded) != NO_ID);
}

static bool resolve_bare_object(const Scanner *scanner, const WrittenAtom *written, bool facts,
                                AtomSet *atoms) {
    *atoms = (AtomSet){.facts = facts, .symbol = NO_ID};
    VECTOR_PUSH(atoms->arguments, NO_ID);
    return resolve_object(scanner, &written->head, scanner->task->vocabulary->types,
                          atoms->arguments.items);
}

/* Makes the atoms, whose symbol is set, all those of its name. */
static void take_whole_symbol(Symbols symbols, AtomSet *atoms) {
    const Symbol *own = &symbols.items[atoms->symbol];
    while (atoms->arguments.count < own->parameter_types.count)
        VECTOR_PUSH(atoms->arguments, NO_ID);
    VECTOR_EACH (symbol, symbols)
        atoms->any_arity |= symbol != own && strcmp(symbol->name, own->name) == 0;
}

/* Where an action and a predicate share the name, the arguments may still tell them apart. An atom
 * without arguments goes before all those of its name. */
static bool resolve(const Scanner *scanner, const WrittenAtom *written, AtomSet *atoms) {
    const Symbols actions = symbols_of(scanner, false), predicates = symbols_of(scanner, true);
    const uint32_t action = allows(written->choice, false) ? find_symbol(actions, written) : NO_ID;
    const uint32_t predicate =
        allows(written->choice, true) ? find_symbol(predicates, written) : NO_ID;
    if (action == NO_ID && predicate == NO_ID)
        return fail_unknown_symbol(scanner, written);
    const bool is_name = written->takes_names && written->bare;
    bool facts = action == NO_ID;
    if (action != NO_ID && predicate != NO_ID) {
        const bool action_fits = fits(scanner, written, &actions.items[action]);
        if (action_fits == fits(scanner, written, &predicates.items[predicate]) &&
            (action_fits || is_name))
            return SCAN_FAIL(scanner, written->place,
                             "'%s' is both an action and a predicate; put op: or fact: before it",
                             written->head.folded);
        facts = !action_fits &&
                predicates.items[predicate].parameter_types.count == written->arguments.count;
    }
    *atoms = (AtomSet){.facts = facts, .symbol = facts ? predicate : action};
    const Symbol *symbol = &symbols_of(scanner, facts).items[atoms->symbol];
    if (!is_name || !symbol->parameter_types.count)
        return resolve_arguments(scanner, written, symbol, true, &atoms->arguments);
    take_whole_symbol(symbols_of(scanner, facts), atoms);
    return true;
}

/* Turns the operators that were written into their ends, or into the facts that they are running.
 */
static bool apply_prefix(const Scanner *scanner, const WrittenAtom *written, AtomSet *atoms) {
    atoms->ends = written->is_end;
    if (!written->is_running)
        return true;
    if (atoms->symbol == NO_ID || symbols_of(scanner, false).items[atoms->symbol].is_timed)
        return SCAN_FAIL(scanner, written->head.place, "expected an action after " RUNNING_PREFIX);
    atoms->facts = true;
    atoms->symbol += scanner->task->vocabulary->predicate_count;
    return true;
}

static bool read_atoms(Scanner *scanner, AtomChoice choice, bool takes_names, AtomSet *atoms) {
    WrittenAtom written = {.takes_names = takes_names};
    const bool ok = read_written(scanner, choice, &written) &&
                    (!written.is_object || may_be_object(&written) ||
                     SCAN_FAIL(scanner, written.place, "expected a fact here")) &&
                    (may_be_object(&written) && names_object(scanner, &written)
                         ? resolve_bare_object(scanner, &written, false, atoms)
                         : resolve(scanner, &written, atoms)) &&
                    apply_prefix(scanner, &written, atoms);
    if (ok)
        atom_set_match(scanner->task, atoms);
    written_free(&written);
    return ok;
}

bool scan_atoms(Scanner *scanner, AtomChoice choice, AtomSet *atoms) {
    return read_atoms(scanner, choice, false, atoms);
}

bool scan_atoms_or_name(Scanner *scanner, AtomChoice choice, AtomSet *atoms) {
    return read_atoms(scanner, choice, true, atoms);
}

bool scan_object(Scanner *scanner, uint32_t *object) {
    const Span token = scan_name(scanner);
    if (!token.length)
        return SCAN_FAIL(scanner, token.start, "expected an object or a variable");
    const Name name = name_of(token);
    const bool ok = resolve_object(scanner, &name, scanner->task->vocabulary->types, object);
    free(name.folded);
    return ok;
}

bool scan_type(Scanner *scanner, const ObjectType **type) {
    const Vocabulary *names = scanner->task->vocabulary;
    const Span token = scan_name(scanner);
    if (!token.length)
        return SCAN_FAIL(scanner, token.start, "expected a type");
    const Name name = name_of(token);
    Spelling spelling = {.word = name.folded};
    const ObjectType *const end = names->types + names->type_count;
    for (*type = names->types; *type < end && strcmp((*type)->name, name.folded) != 0; ++*type)
        spelling_offer(&spelling, (*type)->name);
    const bool ok = *type < end || fail_unknown(scanner, "type", &name, &spelling);
    free(name.folded);
    return ok;
}

static bool resolve_function(const Scanner *scanner, const WrittenAtom *written, IdVector *key,
                             Text *out) {
    const Symbols functions = functions_of(scanner);
    const uint32_t index = find_symbol(functions, written);
    if (index == NO_ID) {
        Spelling spelling = {.word = written->head.folded};
        VECTOR_EACH (function, functions)
            spelling_offer(&spelling, function->name);
        return fail_unknown(scanner, "function", &written->head, &spelling);
    }
    const Symbol *symbol = &functions.items[index];
    if (symbol->is_untracked)
        return SCAN_FAIL(scanner, written->head.place,
                         "no action or goal reads '%s', so states do not keep its value; what the "
                         "metric adds up is asked for as in 'cost <= 20'",
                         symbol->name);
    VECTOR_PUSH(*key, index);
    if (!resolve_arguments(scanner, written, symbol, false, key))
        return false;
    text_printf(out, "(%s", symbol->name);
    const Vocabulary *names = scanner->task->vocabulary;
    for (size_t i = 1; i < key->count; i++)
        text_printf(out, " %s",
                    key->items[i] < names->object_count ? names->objects[key->items[i]] : "?");
    text_append(out, ")");
    return true;
}

bool scan_function(Scanner *scanner, Quantity *leaf, Text *spelling) {
    WrittenAtom written = {0};
    IdVector key = {0};
    const bool ok = read_written(scanner, ANY_ATOM, &written) &&
                    resolve_function(scanner, &written, &key, spelling);
    if (ok)
        *leaf = task_function_term(scanner->task, key.items, key.count);
    free(key.items);
    written_free(&written);
    return ok;
}

static bool check_listed_kind(const Scanner *scanner, const WrittenAtom *written, bool facts) {
    return find_symbol(symbols_of(scanner, facts), written) != NO_ID ||
           find_symbol(symbols_of(scanner, !facts), written) == NO_ID ||
           SCAN_FAIL(scanner, written->head.place, "'%s' is %s", written->head.folded,
                     facts ? "an action; leave out --facts to list operators"
                           : "a predicate; add --facts to list facts");
}

bool scan_pattern(Scanner *scanner, bool facts, Word *ids) {
    WrittenAtom written = {.takes_names = true};
    AtomSet atoms = {0};
    const bool ok =
        read_written(scanner, facts ? ONLY_FACTS : ONLY_OPERATORS, &written) &&
        (!written.is_running ||
         SCAN_FAIL(scanner, written.place, "listings do not have what is running")) &&
        (names_object(scanner, &written)
             ? resolve_bare_object(scanner, &written, facts, &atoms)
             : check_listed_kind(scanner, &written, facts) && resolve(scanner, &written, &atoms));
    if (ok && written.bare && atoms.symbol != NO_ID)
        take_whole_symbol(symbols_of(scanner, facts), &atoms);
    atoms.ends = written.is_end;
    if (ok)
        atom_set_match(scanner->task, &atoms);
    VECTOR_EACH (id, atoms.ids)
        bitset_add(ids, *id);
    atom_set_free(&atoms);
    written_free(&written);
    return ok;
}

/* Passes over any digits, and leaves *step as it is without one. */
static bool read_step(const Scanner *scanner, const char **at, uint32_t *step) {
    const size_t digits = strspn(*at, "0123456789");
    const unsigned long long number = digits ? strtoull(*at, NULL, 10) : *step;
    if (digits && number > INT32_MAX)
        return SCAN_FAIL(scanner, *at, "this step number is too large");
    *step = (uint32_t)number;
    *at += digits;
    return true;
}

bool scan_steps(Scanner *scanner, bool facts, const char *expected, uint32_t *first,
                uint32_t *last) {
    const Span token = scan_word(scanner);
    const char *at = token.start;
    *first = 0;
    if (!read_step(scanner, &at, first))
        return false;
    const bool is_range = strncmp(at, "..", 2) == 0;
    *last = is_range ? NO_ID : *first;
    at += is_range ? 2 : 0;
    if (!read_step(scanner, &at, last))
        return false;
    if (at != token.start + token.length || token.length == (is_range ? 2 : 0))
        return SCAN_FAIL(scanner, token.start,
                         "expected %s after @, or a range such as 3..7, ..7 or 3..", expected);
    if (*first > *last)
        return SCAN_FAIL(scanner, token.start, "this range is empty: %u comes after %u", *first,
                         *last);
    return *last || facts || SCAN_FAIL(scanner, token.start, "steps are numbered from 1");
}
