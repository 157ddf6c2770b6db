/* From values to facts, and the rules and the goal in their terms. */
#include "base/containers/digraph.h"
#include "read/sas/file.h"

#include <string.h>

static const char ATOM[] = "Atom ";

/* Gives the value a fact of that name, unless the name is taken. */
static bool name_fact(SasTranslation *sas, uint32_t value, const char *text, size_t length) {
    const FactId id = sas_name_atom(sas, &sas->facts, text, length);
    if (id != sas->builder.facts.count)
        return false;
    const SasVariable *variable = sas_variable_of(sas->file, value);
    DraftFact fact = {.derived = variable->derived, .initially_true = variable->initial == value};
    fact.arguments = sas_atom_arguments(&sas->facts, id, &fact.predicate);
    VECTOR_PUSH(sas->builder.facts, fact);
    sas->fact_of[value] = id;
    return true;
}

/* A value without an atom of its own is named after its variable: (var3 open). */
static void invent_fact(SasTranslation *sas, uint32_t value) {
    const Place variable = sas_variable_of(sas->file, value)->name;
    const Place name = sas->file->values.items[value].name;
    Text text = {0};
    text_printf(&text, "%.*s %.*s", (int)variable.length, variable.source->text + variable.offset,
                (int)name.length, name.source->text + name.offset);
    while (!name_fact(sas, value, text.items, text.count))
        text_printf(&text, " %u", value);
    text_free(&text);
}

static void name_atoms(SasTranslation *sas) {
    for (uint32_t value = 0; value < sas->file->values.count; value++) {
        const Place name = sas->file->values.items[value].name;
        sas->fact_of[value] = NO_ID;
        if (place_starts_with(name, ATOM) && diagnostics_going(sas->log))
            name_fact(sas, value, name.source->text + name.offset + strlen(ATOM),
                      name.length - strlen(ATOM));
    }
}

static void complete_basic(SasTranslation *sas, const SasVariable *variable) {
    bool has_none = false;
    for (uint32_t i = 0; i < variable->value_count && diagnostics_going(sas->log); i++) {
        const uint32_t value = variable->first_value + i;
        const Place name = sas->file->values.items[value].name;
        if (!has_none &&
            (place_starts_with(name, "NegatedAtom ") || place_starts_with(name, "<none of those>")))
            has_none = true;
        else if (sas->fact_of[value] == NO_ID)
            invent_fact(sas, value);
    }
}

/* The value that the rules of a derived variable set. */
static uint32_t derived_value(const SasVariable *variable) {
    return variable->first_value + (variable->initial == variable->first_value);
}

/* Some translators also write rules for the default value, which evaluation ignores. */
static bool derives(const SasFile *file, const SasEffect *rule) {
    return rule->value != sas_variable_of(file, rule->value)->initial;
}

static void check_stratified(SasTranslation *sas, const uint32_t *components) {
    const SasFile *file = sas->file;
    VECTOR_EACH (rule, file->rules)
        VECTOR_EACH (value, rule->condition)
            if (derives(file, rule) && *value == sas_variable_of(file, *value)->initial &&
                components[file->values.items[*value].variable] ==
                    components[file->values.items[rule->value].variable])
                report_error(
                    sas->log, rule->place,
                    "the rules are not stratified: through this one, a variable depends on "
                    "its own default value");
}

/* Where only the default is an atom, its rule is the negation of the others. A recursive
 * definition cannot be negated so, and needs a fact for the derived value. */
static void complete_variables(SasTranslation *sas) {
    const SasFile *file = sas->file;
    ArcVector arcs = {0};
    VECTOR_EACH (rule, file->rules)
        VECTOR_EACH (value, rule->condition)
            if (derives(file, rule))
                VECTOR_PUSH(arcs, (Arc){file->values.items[rule->value].variable,
                                        file->values.items[*value].variable});
    Digraph graph = digraph_take((uint32_t)file->variables.count, &arcs);
    uint32_t *components = digraph_components(&graph);
    check_stratified(sas, components);
    for (uint32_t id = 0; id < file->variables.count; id++) {
        const SasVariable *variable = &file->variables.items[id];
        if (!variable->derived)
            complete_basic(sas, variable);
        else if (sas->fact_of[derived_value(variable)] == NO_ID &&
                 (sas->fact_of[variable->initial] == NO_ID ||
                  digraph_on_cycle(&graph, components, id)))
            invent_fact(sas, derived_value(variable));
    }
    free(components);
    digraph_free(&graph);
}

static FormulaId value_formula(SasTranslation *sas, uint32_t value) {
    const SasVariable *variable = sas_variable_of(sas->file, value);
    if (variable->derived && sas->fact_of[derived_value(variable)] != NO_ID)
        return literal_of(sas->fact_of[derived_value(variable)], value != variable->initial);
    if (sas->fact_of[value] != NO_ID)
        return literal_of(sas->fact_of[value], true);
    for (uint32_t i = 0; i < variable->value_count; i++)
        if (variable->first_value + i != value)
            pool_push(&sas->builder.pool,
                      literal_of(sas->fact_of[variable->first_value + i], false));
    return pool_combine(&sas->builder.pool, FORMULA_AND, 0);
}

void sas_push_values(SasTranslation *sas, IdList values) {
    VECTOR_EACH (value, values)
        pool_push(&sas->builder.pool, sas->holds[*value]);
}

static void define_derived(SasTranslation *sas, const SasVariable *variable,
                           const Digraph *rules_of) {
    FormulaPool *pool = &sas->builder.pool;
    const uint32_t value = derived_value(variable);
    for (size_t i = rules_of->starts[value]; i < rules_of->starts[value + 1]; i++) {
        const size_t base = pool->stack.count;
        sas_push_values(sas, sas->file->rules.items[rules_of->targets[i]].condition);
        pool_push(pool, pool_combine(pool, FORMULA_AND, base));
    }
    FormulaId derived = pool_combine(pool, FORMULA_OR, 0);
    if (sas->fact_of[value] != NO_ID) {
        sas->builder.facts.items[sas->fact_of[value]].rule = derived;
        derived = sas->holds[value];
    }
    if (sas->fact_of[variable->initial] != NO_ID)
        sas->builder.facts.items[sas->fact_of[variable->initial]].rule = pool_negate(pool, derived);
}

static void translate_rules(SasTranslation *sas) {
    const SasFile *file = sas->file;
    ArcVector arcs = {0};
    for (uint32_t id = 0; id < file->rules.count; id++)
        VECTOR_PUSH(arcs, (Arc){file->rules.items[id].value, id});
    Digraph rules_of = digraph_take((uint32_t)file->values.count, &arcs);
    VECTOR_EACH (variable, file->variables)
        if (variable->derived && diagnostics_going(sas->log))
            define_derived(sas, variable, &rules_of);
    digraph_free(&rules_of);
}

static void write_fact(const SasTranslation *sas, FactId id, Text *out) {
    const DraftFact *fact = &sas->builder.facts.items[id];
    const uint32_t *arity = intern_key(&sas->facts.symbols, fact->predicate);
    text_printf(out, "(%s", (const char *)(arity + 1));
    VECTOR_EACH (object, fact->arguments)
        text_printf(out, " %s", (const char *)intern_key(&sas->objects, *object));
    text_append(out, ")");
}

static void write_value(const SasTranslation *sas, uint32_t value, Text *out) {
    if (sas->fact_of[value] != NO_ID) {
        write_fact(sas, sas->fact_of[value], out);
        return;
    }
    const SasVariable *variable = sas_variable_of(sas->file, value);
    const bool single = variable->value_count == 2;
    text_append(out, single ? "(not" : "(not (or");
    for (uint32_t i = 0; i < variable->value_count; i++) {
        if (variable->first_value + i == value)
            continue;
        text_append(out, " ");
        write_fact(sas, sas->fact_of[variable->first_value + i], out);
    }
    text_append(out, single ? ")" : "))");
}

static void translate_goal(SasTranslation *sas) {
    Text text = {0};
    Word *taken = bitset_new(sas->file->values.count);
    VECTOR_EACH (value, sas->file->goal) {
        if (bitset_has(taken, *value))
            continue;
        bitset_add(taken, *value);
        text.count = 0;
        write_value(sas, *value, &text);
        const DraftGoal goal = {arena_strdup(&sas->builder.arena, text.items), sas->holds[*value]};
        VECTOR_PUSH(sas->builder.goals, goal);
    }
    free(taken);
    text_free(&text);
}

void sas_translate_facts(SasTranslation *sas) {
    name_atoms(sas);
    complete_variables(sas);
    if (!diagnostics_clean(sas->log))
        return;
    builder_close_facts(&sas->builder);
    for (uint32_t value = 0; value < sas->file->values.count; value++)
        sas->holds[value] = value_formula(sas, value);
    translate_rules(sas);
    translate_goal(sas);
}
