#include "query/syntax/condition.h"

#include "base/text/unicode.h"
#include "query/syntax/comparison.h"
#include "query/syntax/names.h"
#include "task/size_limits.h"

typedef enum {
    FORM_AND,
    FORM_OR,
    FORM_NOT,
    FORM_IMPLY,
    FORM_EXISTS,
    FORM_FORALL,
    FORM_EQUALITY,
    FORM_FACT,
    FORM_COMPARISON
} FormKind;

static const char *const HEADS[] = {"and", "or", "not", "imply", "exists", "forall", "="};

typedef struct Form {
    FormKind kind;
    struct Form *parts, *next; /* the first below it, and the next beside it */
    QueryVariable *variable;   /* a quantifier has one, and one part */
    uint32_t predicate;
    IdList terms;  /* objects, and past those the variables in the order of their declaration */
    Scanner place; /* of a comparison, which is read again for each binding */
} Form;

typedef struct {
    Scanner *scanner;
    Arena arena;
    VECTOR(QueryVariable *) variables;
    unsigned depth;
    Interner atoms; /* the task's facts and then the constant ones, each a predicate and objects */
    IdVector key;
    size_t instances;
} ConditionReader;

/* ---- Reading. A function that fails returns NULL. ---- */

static bool is_term(const Scanner *scanner, Span word) {
    char *name = unicode_fold(word.start, word.length);
    const bool found = *name == '?' || task_find_object(scanner->task, name) != NO_ID;
    free(name);
    return found;
}

/* Passes over the opening of a connective, a quantifier or an equality. */
static FormKind scan_form_kind(Scanner *scanner) {
    const Vocabulary *names = scanner->task->vocabulary;
    Scanner inside = *scanner;
    const uint32_t head = scan_head(&inside, HEADS, COUNT_OF(HEADS));
    const FormKind leaf = comparison_is_next(scanner) ? FORM_COMPARISON : FORM_FACT;
    if (head == NO_ID)
        return leaf;
    const bool is_flat = inside.at[strcspn(inside.at, "()")] != '(';
    if (is_flat && (symbols_have(names->predicates, names->predicate_count, HEADS[head]) ||
                    symbols_have(names->actions, names->action_count, HEADS[head])))
        return FORM_FACT;
    Scanner ahead = inside;
    if (leaf == FORM_COMPARISON && !(is_flat && is_term(scanner, scan_name(&ahead))))
        return leaf;
    *scanner = inside;
    return (FormKind)head;
}

bool condition_is_next(const Scanner *scanner) {
    Scanner ahead = *scanner;
    return scan_form_kind(&ahead) < FORM_FACT;
}

static Form *keep_form(ConditionReader *reader, Form form) {
    return arena_copy(&reader->arena, &form, 1, sizeof form);
}

static bool nest(ConditionReader *reader) {
    Scanner *scanner = reader->scanner;
    if (++reader->depth < LIMIT_NESTING)
        return true;
    scan_error(scanner, scanner->at,
               "conditions and variables are nested deeper than the limit of %d", LIMIT_NESTING);
    scanner->error->kind = ERROR_SIZE;
    return false;
}

static QueryVariable *declare_variable(ConditionReader *reader, Span word, ObjectType type) {
    const uint32_t objects = reader->scanner->task->vocabulary->object_count;
    char *name = unicode_fold(word.start, word.length);
    QueryVariable *variable = ARENA_NEW(&reader->arena, QueryVariable, 1);
    *variable = (QueryVariable){reader->scanner->variables, arena_strdup(&reader->arena, name),
                                type, objects + (uint32_t)reader->variables.count};
    free(name);
    VECTOR_PUSH(reader->variables, variable);
    return variable;
}

/* One type, or (either ...). */
static bool read_variable_type(ConditionReader *reader, ObjectType *result) {
    Scanner *scanner = reader->scanner;
    const size_t words = bitset_words(scanner->task->vocabulary->object_count);
    const bool is_union = scan_head(scanner, (const char *const[]){"either"}, 1) != NO_ID;
    Word *objects = ARENA_NEW(&reader->arena, Word, words);
    do {
        const ObjectType *type;
        if (!scan_type(scanner, &type))
            return false;
        bitset_unite(objects, type->objects, words);
        *result = (ObjectType){is_union ? "(either ...)" : type->name, objects};
    } while (is_union && !scan_symbol(scanner, ")"));
    return true;
}

/* Puts them in force. */
static bool read_variables(ConditionReader *reader) {
    Scanner *scanner = reader->scanner;
    if (!scan_symbol(scanner, "("))
        return SCAN_FAIL(scanner, scanner->at,
                         "expected variables in parentheses, as in (?x - type)");
    for (size_t untyped = reader->variables.count; !scan_symbol(scanner, ")");) {
        ObjectType type = scanner->task->vocabulary->types[0];
        if (untyped < reader->variables.count && scan_symbol(scanner, "-")) {
            if (!read_variable_type(reader, &type))
                return false;
            while (untyped < reader->variables.count)
                reader->variables.items[untyped++]->type = type;
        } else if (*scanner->at != '?') {
            return SCAN_FAIL(scanner, scanner->at, "expected a variable such as ?x, or )");
        } else if (!nest(reader)) {
            return false;
        } else {
            scanner->variables = declare_variable(reader, scan_name(scanner), type);
        }
    }
    return true;
}

/* Over the variables from `first` to just before `end`. */
static Form *quantify(ConditionReader *reader, FormKind kind, size_t first, size_t end,
                      Form *body) {
    while (body && end > first)
        body = keep_form(reader, (Form){kind, body, .variable = reader->variables.items[--end]});
    return body;
}

static Form *read_form(ConditionReader *reader);

static Form *read_quantified(ConditionReader *reader, FormKind kind) {
    const size_t first = reader->variables.count;
    if (!read_variables(reader))
        return NULL;
    const size_t end = reader->variables.count;
    return quantify(reader, kind, first, end, read_form(reader));
}

static Form *read_connective(ConditionReader *reader, FormKind kind) {
    Form *form = keep_form(reader, (Form){.kind = kind}), **last = &form->parts;
    const unsigned arity = kind == FORM_NOT ? 1 : kind == FORM_IMPLY ? 2 : 0;
    for (unsigned i = 0; arity ? i < arity : *reader->scanner->at && *reader->scanner->at != ')';
         i++) {
        if (!(*last = read_form(reader)))
            return NULL;
        last = &(*last)->next;
    }
    return form;
}

static Form *read_equality(ConditionReader *reader) {
    uint32_t *terms = ARENA_NEW(&reader->arena, uint32_t, 2);
    return scan_object(reader->scanner, &terms[0]) && scan_object(reader->scanner, &terms[1])
               ? keep_form(reader, (Form){FORM_EQUALITY, .terms = {terms, 2}})
               : NULL;
}

/* Each * becomes a variable of its own. */
static Form *fact_form(ConditionReader *reader, AtomSet *atoms) {
    const Vocabulary *names = reader->scanner->task->vocabulary;
    const IdList types = names->predicates[atoms->symbol].parameter_types;
    const size_t first = reader->variables.count;
    for (uint32_t i = 0; i < types.count; i++)
        if (atoms->arguments.items[i] == NO_ID)
            atoms->arguments.items[i] =
                declare_variable(reader, (Span){"*", 1}, names->types[types.items[i]])->object;
    Form *fact =
        keep_form(reader, (Form){FORM_FACT, .predicate = atoms->symbol,
                                 .terms = id_list_take(&reader->arena, &atoms->arguments)});
    return quantify(reader, FORM_EXISTS, first, reader->variables.count, fact);
}

static Form *read_leaf(ConditionReader *reader, FormKind kind) {
    Scanner *scanner = reader->scanner;
    const Scanner place = *scanner;
    AtomSet atoms = {0};
    Form *form = NULL;
    if (!*scanner->at || *scanner->at == ')')
        scan_error(scanner, scanner->at, "expected a condition");
    else if (strchr("!&|[]@", *scanner->at))
        scan_error(
            scanner, scanner->at,
            "%c cannot stand inside a PDDL condition, which has 'and', 'or' and 'not' and is "
            "about one state",
            *scanner->at);
    else if (kind == FORM_COMPARISON && scan_comparison(scanner, &atoms))
        form = keep_form(reader, (Form){kind, .place = place});
    else if (kind == FORM_FACT && scan_atoms(scanner, ONLY_FACTS, &atoms))
        form = fact_form(reader, &atoms);
    atom_set_free(&atoms);
    return form;
}

static Form *read_form(ConditionReader *reader) {
    Scanner *scanner = reader->scanner;
    const FormKind kind = scan_form_kind(scanner);
    if (kind >= FORM_FACT)
        return read_leaf(reader, kind);
    const QueryVariable *outer = scanner->variables;
    const unsigned depth = reader->depth;
    Form *form = !nest(reader)           ? NULL
                 : kind == FORM_EQUALITY ? read_equality(reader)
                 : kind >= FORM_EXISTS   ? read_quantified(reader, kind)
                                         : read_connective(reader, kind);
    scanner->variables = outer;
    reader->depth = depth;
    if (!form || scan_symbol(scanner, ")"))
        return form;
    scan_error(scanner, scanner->at, "expected ) to close '%s'", HEADS[kind]);
    return NULL;
}

/* The text up to `end`, folded and with single spaces. */
static void write_tokens(Scanner from, const char *end, Text *out) {
    while (from.at < end) {
        const char *start = from.at;
        if (*start != ')' && out->count && VECTOR_LAST(*out) != '(')
            text_append(out, " ");
        const bool is_bracket = scan_symbol(&from, "(") || scan_symbol(&from, ")");
        char *token = unicode_fold(start, is_bracket ? 1 : scan_name(&from).length);
        text_append(out, token);
        free(token);
    }
}

/* ---- Writing it out ---- */

/* A formula, or a constant where that is NULL. */
typedef struct {
    Query *formula;
    bool value;
} GroundForm;

typedef struct {
    bool is_or, decided;
    VECTOR(Query *) parts;
} OpenJunction;

static void junction_add(OpenJunction *junction, GroundForm part) {
    if (part.formula)
        VECTOR_PUSH(junction->parts, part.formula);
    junction->decided |= !part.formula && part.value == junction->is_or;
}

static GroundForm junction_close(OpenJunction *junction) {
    GroundForm whole = {NULL, junction->decided == junction->is_or};
    if (junction->decided)
        VECTOR_EACH (part, junction->parts)
            query_free(*part);
    else if (junction->parts.count)
        whole.formula = query_join(junction->is_or ? QUERY_OR : QUERY_AND, junction->parts.items,
                                   junction->parts.count);
    VECTOR_FREE(junction->parts);
    return whole;
}

static uint32_t object_of(const ConditionReader *reader, uint32_t term) {
    const uint32_t objects = reader->scanner->task->vocabulary->object_count;
    return term < objects ? term : reader->variables.items[term - objects]->object;
}

/* Fills `key`, and returns its size in bytes. */
static size_t write_key(ConditionReader *reader, uint32_t predicate, IdList terms) {
    reader->key.count = 0;
    VECTOR_PUSH(reader->key, predicate);
    VECTOR_EACH (term, terms)
        VECTOR_PUSH(reader->key, object_of(reader, *term));
    return reader->key.count * sizeof *reader->key.items;
}

static void index_atoms(ConditionReader *reader, const AtomName *names, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const size_t size = write_key(reader, names[i].symbol, names[i].arguments);
        intern(&reader->atoms, reader->key.items, size);
    }
}

static GroundForm ground_fact(ConditionReader *reader, const Form *form) {
    const Task *task = reader->scanner->task;
    const size_t size = write_key(reader, form->predicate, form->terms);
    const uint32_t id = intern_find(&reader->atoms, reader->key.items, size);
    return (GroundForm){id < task->fact_count ? query_atom(task, QUERY_NOW, true, id, 0) : NULL,
                        id != NO_ID};
}

static GroundForm ground_comparison(const Form *form) {
    Scanner scanner = form->place;
    AtomSet atoms;
    if (scan_comparison(&scanner, &atoms) && atoms.test->reads_state)
        return (GroundForm){.formula = query_of_atoms(scanner.task, QUERY_NOW, atoms, 0)};
    const bool value = atoms.always_true;
    atom_set_free(&atoms);
    return (GroundForm){NULL, value};
}

static GroundForm opposite(GroundForm ground) {
    return (GroundForm){ground.formula ? query_not(ground.formula) : NULL, !ground.value};
}

/* Past the limit on instances it means nothing. */
static GroundForm ground_form(ConditionReader *reader, const Form *form) {
    const FormKind kind = form->kind;
    const bool is_or = kind != FORM_AND && kind != FORM_FORALL;
    reader->instances++;
    if (kind == FORM_FACT)
        return ground_fact(reader, form);
    if (kind == FORM_COMPARISON)
        return ground_comparison(form);
    if (kind == FORM_EQUALITY)
        return (GroundForm){NULL, object_of(reader, form->terms.items[0]) ==
                                      object_of(reader, form->terms.items[1])};
    OpenJunction junction = {.is_or = is_or};
    if (form->variable) {
        BITSET_EACH (object, form->variable->type.objects,
                     bitset_words(reader->scanner->task->vocabulary->object_count)) {
            if (junction.decided || reader->instances > LIMIT_QUERY_INSTANCES)
                break;
            form->variable->object = (uint32_t)object;
            junction_add(&junction, ground_form(reader, form->parts));
        }
        return junction_close(&junction);
    }
    /* (not A) and (imply A B) are disjunctions whose first part is negated. */
    for (const Form *part = form->parts; part && !junction.decided; part = part->next) {
        const GroundForm ground = ground_form(reader, part);
        junction_add(&junction,
                     kind >= FORM_NOT && part == form->parts ? opposite(ground) : ground);
    }
    return junction_close(&junction);
}

static bool write_out(ConditionReader *reader, const Form *form, const char *place,
                      StateTest *test) {
    const Task *task = reader->scanner->task;
    index_atoms(reader, task->facts, task->fact_count);
    index_atoms(reader, task->vocabulary->constant_facts, task->vocabulary->constant_fact_count);
    const GroundForm ground = ground_form(reader, form);
    test->condition =
        ground.formula ? ground.formula : query_join(ground.value ? QUERY_AND : QUERY_OR, NULL, 0);
    if (reader->instances <= LIMIT_QUERY_INSTANCES)
        return true;
    scan_error(
        reader->scanner, place,
        "written out, this condition has more parts than the limit of %d; give its variables "
        "narrower types",
        LIMIT_QUERY_INSTANCES);
    reader->scanner->error->kind = ERROR_SIZE;
    return false;
}

bool scan_condition(Scanner *scanner, AtomSet *atoms) {
    const Scanner start = *scanner;
    ConditionReader reader = {.scanner = scanner};
    *atoms = atom_set_of_test(scanner->task);
    const Form *form = read_form(&reader);
    const bool ok = form && write_out(&reader, form, start.at, atoms->test);
    if (ok)
        write_tokens(start, scanner->at, &atoms->test->text);
    arena_free(&reader.arena);
    intern_free(&reader.atoms);
    VECTOR_FREE(reader.variables);
    VECTOR_FREE(reader.key);
    return ok;
}
