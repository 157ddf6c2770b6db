#include "query/query.h"

#include "task/time/event.h"

#include <assert.h>
#include <string.h>

static Query *query_new(QueryKind kind, char *text) {
    Query *query = NEW(Query);
    query->kind = kind;
    query->text = text;
    return query;
}

static IdVector ids_copy(const uint32_t *items, size_t count) {
    return (IdVector){mem_copy(items, count, sizeof *items), count, count};
}

static void write_atoms(const Vocabulary *names, const AtomSet *atoms, Text *out) {
    if (atoms->test) {
        text_append(out, atoms->test->text.items);
        return;
    }
    text_append(out, atoms->ends ? END_PREFIX : "");
    if (atoms->symbol == NO_ID) {
        text_printf(out, "obj:%s", names->objects[atoms->arguments.items[0]]);
        return;
    }
    const Symbol *symbol = &(atoms->facts ? names->predicates : names->actions)[atoms->symbol];
    const bool is_bare = atoms->any_arity || symbol->is_timed;
    if (atoms->facts && atoms->symbol >= names->predicate_count && !is_bare)
        text_append(out, RUNNING_PREFIX);
    text_printf(out, "%s%s%s", atoms->ends ? "" : symbol_prefix(names, atoms->facts, atoms->symbol),
                is_bare ? "" : "(", symbol->name);
    if (is_bare)
        return;
    VECTOR_EACH (argument, atoms->arguments)
        text_printf(out, " %s", *argument == NO_ID ? "*" : names->objects[*argument]);
    text_append(out, ")");
}

Query *query_of_atoms(const Task *task, QueryKind kind, AtomSet atoms, uint32_t step) {
    Text text = {0};
    write_atoms(task->vocabulary, &atoms, &text);
    if (kind == QUERY_AT_STEP)
        text_printf(&text, "@%u", step);
    if (kind == QUERY_AT_END)
        text_append(&text, "@end");
    Query *query = query_new(kind, text_take(&text));
    query->atoms = atoms;
    query->step = kind == QUERY_AT_STEP ? step : 0;
    return query;
}

Query *query_in_range(const Task *task, AtomSet atoms, uint32_t first, uint32_t last) {
    const uint32_t earliest = !atoms.facts;
    first = first < earliest ? earliest : first;
    if (first == last || (first == earliest && last == NO_ID))
        return query_of_atoms(task, first == last ? QUERY_AT_STEP : QUERY_OCCURS, atoms, first);
    Text text = {0};
    write_atoms(task->vocabulary, &atoms, &text);
    text_printf(&text, first == earliest ? "@.." : "@%u..", first);
    if (last != NO_ID)
        text_printf(&text, "%u", last);
    Query *query = query_new(QUERY_IN_RANGE, text_take(&text));
    query->atoms = atoms;
    query->low = first;
    query->high = last == NO_ID ? INT64_MAX : last;
    return query;
}

Query *query_atom(const Task *task, QueryKind kind, bool fact, uint32_t id, uint32_t step) {
    const AtomName *name = fact ? &task->facts[id] : &task->operators[id].name;
    const AtomSet atoms = {.facts = fact,
                           .ids = ids_copy(&id, 1),
                           .symbol = name->symbol,
                           .ends = !fact && operator_event(&task->operators[id]) == EVENT_END,
                           .arguments = ids_copy(name->arguments.items, name->arguments.count)};
    return query_of_atoms(task, kind, atoms, step);
}

AtomSet atom_set_of_test(const Task *task) {
    StateTest *test = NEW(StateTest);
    *test = (StateTest){.users = 1, .task = task};
    return (AtomSet){.facts = true, .symbol = NO_ID, .test = test};
}

/* Whether what was written matches the name, which is of the same kind. */
static bool atom_set_names(const Task *task, const AtomSet *atoms, const AtomName *name) {
    if (atoms->symbol == NO_ID) {
        VECTOR_EACH (argument, name->arguments)
            if (*argument == atoms->arguments.items[0])
                return true;
        return false;
    }
    const Symbol *symbols = atoms->facts ? task->vocabulary->predicates : task->vocabulary->actions;
    if (atoms->any_arity)
        return strcmp(symbols[name->symbol].name, symbols[atoms->symbol].name) == 0;
    if (name->symbol != atoms->symbol)
        return false;
    for (size_t i = 0; i < atoms->arguments.count; i++) {
        const uint32_t object = atoms->arguments.items[i];
        if (object != NO_ID && object != name->arguments.items[i])
            return false;
    }
    return true;
}

void atom_set_match(const Task *task, AtomSet *atoms) {
    const uint32_t count = atoms->facts ? task->fact_count : task->operator_count;
    for (uint32_t id = 0; id < count; id++)
        if (atoms->facts ? atom_set_names(task, atoms, &task->facts[id]) &&
                               (atoms->symbol != NO_ID || !fact_is_internal(task, id))
                         : atom_set_names(task, atoms, &task->operators[id].name) &&
                               atoms->ends == (operator_event(&task->operators[id]) == EVENT_END))
            VECTOR_PUSH(atoms->ids, id);
    for (OperatorId id = count; !atoms->facts && !atoms->ends && id < count + task->idle_count;
         id++)
        if (atom_set_names(task, atoms, &task->operators[id].name))
            VECTOR_PUSH(atoms->idle, id);
    const Vocabulary *names = task->vocabulary;
    for (uint32_t i = 0; atoms->facts && i < names->constant_fact_count; i++)
        atoms->always_true |= atom_set_names(task, atoms, &names->constant_facts[i]);
}

Query *query_pattern(const Task *task, bool facts, uint32_t symbol, const uint32_t *arguments) {
    const Symbol *symbols = facts ? task->vocabulary->predicates : task->vocabulary->actions;
    AtomSet atoms = {.facts = facts,
                     .symbol = symbol,
                     .arguments = ids_copy(arguments, symbols[symbol].parameter_types.count)};
    atom_set_match(task, &atoms);
    return query_of_atoms(task, QUERY_OCCURS, atoms, 0);
}

Query *query_over_states(QueryKind kind, Query *formula) {
    const char *word = kind == QUERY_ALWAYS ? "always" : "sometime";
    Query *query = query_new(kind, text_format("%s [%s]", word, formula->text));
    VECTOR_PUSH(query->children, formula);
    return query;
}

Query *query_first_after(Query *first, Query *before) {
    Query *query =
        query_new(QUERY_TRAJECTORY, text_format("{first %s after %s}", first->text, before->text));
    query->trajectory = TRAJECTORY_FIRST_AFTER;
    VECTOR_PUSH(query->children, first);
    VECTOR_PUSH(query->children, before);
    return query;
}

/* Rounds down, and cuts larger numbers to one that no length or cost exceeds. */
static int64_t units_in(const Task *task, Rational amount, int64_t scale, bool *exact) {
    int64_t units;
    if (!rational_scale(task->rationals, amount, scale, &units, exact) || units == INT64_MAX) {
        *exact = false;
        return INT64_MAX - 1;
    }
    return units - rational_compare(task->rationals, RELATION_GREATER,
                                    rational_fraction(task->rationals, units, scale), amount);
}

/* Takes over the text, which names what is bounded. */
static Query *bound_on(const Task *task, QueryKind kind, Text text, Relation relation,
                       Rational amount) {
    text_printf(&text, " %s ", RELATION_SYMBOLS[relation]);
    rational_write(task->rationals, amount, &text);
    Query *query = query_new(kind, text_take(&text));
    bool exact;
    const int64_t units = units_in(task, amount, kind == QUERY_COST ? task->cost_scale : 1, &exact);
    query->low = relation < RELATION_EQUAL ? 0 : units + (relation == RELATION_GREATER || !exact);
    query->high =
        relation > RELATION_EQUAL ? INT64_MAX : units - (relation == RELATION_LESS && exact);
    query->relation = relation;
    query->amount = amount;
    return query;
}

Query *query_bound(const Task *task, QueryKind kind, Relation relation, Rational amount) {
    Text text = {0};
    text_append(&text, kind == QUERY_LENGTH ? "length" : "cost");
    return bound_on(task, kind, text, relation, amount);
}

Query *query_makespan(const Task *task, Relation relation, Rational amount) {
    if (relation == RELATION_EQUAL)
        return query_join(QUERY_AND,
                          (Query *[]){query_makespan(task, RELATION_AT_MOST, amount),
                                      query_makespan(task, RELATION_AT_LEAST, amount)},
                          2);
    if (relation > RELATION_EQUAL)
        return query_not(query_makespan(
            task, relation == RELATION_GREATER ? RELATION_AT_MOST : RELATION_LESS, amount));
    Text text = {0};
    text_append(&text, "makespan");
    return bound_on(task, QUERY_MAKESPAN, text, relation, amount);
}

bool query_has_kind(const Query *query, QueryKind kind) {
    VECTOR_EACH (child, query->children)
        if (query_has_kind(*child, kind))
            return true;
    return query->kind == kind;
}

Query *query_uses(const Task *task, AtomSet operators, Relation relation, Rational amount) {
    Text text = {0};
    text_append(&text, "uses ");
    write_atoms(task->vocabulary, &operators, &text);
    Query *query = bound_on(task, QUERY_USES, text, relation, amount);
    query->atoms = operators;
    return query;
}

Query *query_goal_part(const Task *task, uint32_t part) {
    /* Two parts may be spelt alike, and no written query starts with a brace. */
    Query *query =
        query_new(QUERY_GOAL_PART, text_format("{goal %u %s}", part, task->goal_parts[part].text));
    query->goal_part = part;
    return query;
}

Query *query_loopless(void) {
    return query_new(QUERY_LOOPLESS, mem_strdup("{loopless}"));
}

static bool needs_brackets(QueryKind parent, QueryKind child) {
    if (child == QUERY_OR || child == QUERY_AND)
        return parent != QUERY_OR || child == QUERY_OR;
    return parent == QUERY_NOT &&
           (child == QUERY_BEFORE || child == QUERY_LENGTH || child == QUERY_COST ||
            child == QUERY_MAKESPAN || child == QUERY_USES);
}

/* Also adds the child to the parent's text, after the connective. */
static void adopt(Query *parent, const char *connective, Query *child, Text *text) {
    const bool brackets = needs_brackets(parent->kind, child->kind);
    text_printf(text, brackets ? "%s[%s]" : "%s%s", connective, child->text);
    VECTOR_PUSH(parent->children, child);
}

Query *query_not(Query *query) {
    if (query->kind == QUERY_NOT) {
        Query *inner = VECTOR_POP(query->children);
        query_free(query);
        return inner;
    }
    Query *negation = query_new(QUERY_NOT, NULL);
    Text text = {0};
    adopt(negation, "!", query, &text);
    negation->text = text_take(&text);
    return negation;
}

Query *query_join(QueryKind kind, Query *const *children, size_t count) {
    assert(kind == QUERY_AND || kind == QUERY_OR || (kind == QUERY_BEFORE && count == 2));
    if (count == 0)
        return query_new(kind, mem_strdup(kind == QUERY_AND ? "length >= 0" : "length < 0"));
    if (count == 1)
        return children[0];
    const char *connective = kind == QUERY_AND ? " & " : kind == QUERY_OR ? " | " : " before ";
    Query *query = query_new(kind, NULL);
    Text text = {0};
    for (size_t i = 0; i < count; i++)
        adopt(query, i ? connective : "", children[i], &text);
    query->text = text_take(&text);
    return query;
}

Query *query_copy(const Query *query) {
    Query *copy = mem_copy(query, 1, sizeof *query);
    copy->text = mem_strdup(query->text);
    copy->atoms = atom_set_copy(&query->atoms);
    memset(&copy->children, 0, sizeof copy->children);
    VECTOR_EACH (child, query->children)
        VECTOR_PUSH(copy->children, query_copy(*child));
    return copy;
}

AtomSet atom_set_copy(const AtomSet *atoms) {
    AtomSet copy = *atoms;
    VECTOR_DETACH(copy.ids);
    VECTOR_DETACH(copy.idle);
    VECTOR_DETACH(copy.arguments);
    if (copy.test)
        copy.test->users++;
    return copy;
}

void atom_set_free(AtomSet *atoms) {
    VECTOR_FREE(atoms->ids);
    VECTOR_FREE(atoms->idle);
    VECTOR_FREE(atoms->arguments);
    if (atoms->test && --atoms->test->users == 0) {
        query_free(atoms->test->condition);
        text_free(&atoms->test->text);
        arena_free(&atoms->test->arena);
        free(atoms->test);
    }
    atoms->test = NULL;
}

void query_free(Query *query) {
    if (!query)
        return;
    VECTOR_EACH (child, query->children)
        query_free(*child);
    free(query->children.items);
    atom_set_free(&query->atoms);
    free(query->text);
    free(query);
}
