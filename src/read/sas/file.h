/* A .sas file as it is written, and its translation to facts.
 *
 * The values of all variables are numbered in one sequence, so a condition is an ascending list of
 * values. Most values become a fact each; `NegatedAtom` and `<none of those>` stand for all the
 * variable's facts being false. */
#pragma once

#include "read/diagnostics.h"
#include "task/build/builder.h"

typedef struct {
    Place name;
    bool derived;
    uint32_t first_value, value_count;
    uint32_t initial; /* the default, for a derived variable */
} SasVariable;

typedef struct {
    Place name;
    uint32_t variable;
} SasValue;

/* Also a rule. */
typedef struct {
    IdList condition;
    uint32_t value;
    Place place;
} SasEffect;

typedef struct {
    Place name;
    IdList precondition; /* with the old values of its effects */
    const SasEffect *effects;
    uint32_t effect_count;
    Cost cost;
} SasOperator;

typedef struct {
    Arena arena;
    bool has_costs;
    VECTOR(SasVariable) variables;
    VECTOR(SasValue) values;
    IdVector goal; /* in the order of the file */
    VECTOR(SasOperator) operators;
    VECTOR(SasEffect) rules;
} SasFile;

void sas_parse(const Source *source, SasFile *file, Diagnostics *log);
void sas_file_free(SasFile *file);
/* Whether the text at the place starts so, in any letter case. */
bool place_starts_with(Place place, const char *prefix);

/* The facts or the operators, numbered by their symbols and objects. */
typedef struct {
    Interner symbols; /* an arity, and then a name */
    Interner atoms;   /* a symbol, and then objects */
} SasNames;

typedef struct {
    const SasFile *file;
    Diagnostics *log;
    TaskBuilder builder;
    Interner objects;
    SasNames facts, operators;
    FactId *fact_of;  /* by value; NO_ID where it has none */
    FormulaId *holds; /* by value */
} SasTranslation;

/* The number of the atom that the words of the text make. NO_ID if there is no word. */
uint32_t sas_name_atom(SasTranslation *sas, SasNames *names, const char *text, size_t length);
IdList sas_atom_arguments(const SasNames *names, uint32_t atom, uint32_t *symbol);
void sas_fill_vocabulary(SasTranslation *sas);

/* Makes the facts, the rules and the goal. */
void sas_translate_facts(SasTranslation *sas);
void sas_translate_operators(SasTranslation *sas, bool keep_noops);
/* Pushes the formula for each value on the builder's pool. */
void sas_push_values(SasTranslation *sas, IdList values);

static inline const SasVariable *sas_variable_of(const SasFile *file, uint32_t value) {
    return &file->variables.items[file->values.items[value].variable];
}
