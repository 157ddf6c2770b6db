/* Turns the trees of a domain and a problem into a checked model.
 *
 * Sections are taken in the order in which they depend on each other, wherever they stand. After an
 * error a function carries on with a placeholder, so that independent errors are found too; a model
 * with errors is never used. */
#pragma once

#include "read/input_limits.h"
#include "read/model.h"
#include "read/pddl/syntax.h"

/* Fills in all of the model but its sources. */
void parse_model(Syntax *syntax, const Node *domain, const Node *problem, Model *model);

/* One word may name one thing of each kind. */
typedef enum {
    NAME_TYPE,
    NAME_OBJECT,
    NAME_PREDICATE,
    NAME_FUNCTION,
    NAME_ACTION,
    NAME_VARIABLE,
    NAME_KINDS,
} NameKind;

/* What a requirement has to be declared for. */
typedef enum {
    FEATURE_TYPING,
    FEATURE_DISJUNCTION,
    FEATURE_EXISTS,
    FEATURE_FORALL,
    FEATURE_CONDITIONAL_EFFECTS,
    FEATURE_DERIVED,
    FEATURE_COSTS,
    FEATURE_COUNT,
} Feature;

/* Where in a model a construct stands. */
typedef enum { IN_DEFINITION, IN_PREDICATES, IN_ACTION, IN_CONDITION, IN_EFFECT, IN_INIT } Context;

/* A name of a typed list. */
typedef struct {
    uint32_t word;
    Place place;
    const Node *type; /* NULL if it has none */
} TypedName;

typedef VECTOR(TypedName) TypedNames;
typedef VECTOR(Predicate) Predicates;

typedef struct {
    uint32_t word, hidden; /* what the word meant before */
} VisibleVariable;

typedef struct {
    IdVector parents, children, objects; /* the direct ones */
    Word *subtypes;                      /* itself included; NULL until it is needed */
} TypeLinks;

typedef struct {
    Syntax *syntax;
    Diagnostics *log;
    Model *model;
    uint32_t *meanings; /* by word and kind: an index, or NO_ID */
    Word *reported;     /* likewise: whether it was reported as unknown */

    VECTOR(ModelType) types;
    VECTOR(TypeLinks) links; /* by type */
    Interner unions;         /* the alternatives of each (either ...) */
    IdVector union_types;    /* and its type */
    bool declares_types;
    VECTOR(ModelObject) objects;
    Predicates predicates, functions;
    VECTOR(Action) actions;
    VECTOR(const Node *) action_nodes;
    VECTOR(LiftedRule) rules;
    VECTOR(LiftedAtom) init;
    VECTOR(FunctionValue) values;
    Interner listed, valued; /* the atoms of `init` and `values`, in their order */
    VECTOR(LiftedAtom) negated_init;

    VECTOR(Variable) scope; /* the one being built */
    VECTOR(VisibleVariable) visible;
    bool in_domain;
    unsigned declared;         /* a bit for each feature */
    Place used[FEATURE_COUNT]; /* where first */
} Parser;

static inline const char *parser_word(const Parser *parser, uint32_t word) {
    return syntax_word(parser->syntax, word);
}

static inline uint32_t *meaning(const Parser *parser, NameKind kind, uint32_t word) {
    return &parser->meanings[(size_t)word * NAME_KINDS + kind];
}

/* The value of a LIST with a copy of the vector's items. */
#define KEPT_LIST(parser, vector)                                                                  \
    { ARENA_KEEP(&(parser)->model->arena, vector), (uint32_t)(vector).count }

/* names.c */

const char *keep_word(Parser *parser, uint32_t word);
bool word_is_variable(const Parser *parser, uint32_t word);
/* What the word names, or NO_ID after reporting that it is unknown. */
uint32_t look_up(Parser *parser, NameKind kind, const Node *node);
/* Reports that something else was expected. A missing node is reported at the end of `parent`. */
void report_expected(Parser *parser, const char *what, const Node *node, const Node *parent);
/* Reports a word that is none of the keywords from `first` to `last`. */
void report_unknown_keyword(Parser *parser, const char *what, const Node *node, uint32_t first,
                            uint32_t last);
/* Reads `a b - type c ...` from `first` on. */
TypedNames parse_typed_names(Parser *parser, const Node *first, bool variables);
/* Adds the variables of a list to the scope, and makes them visible; `user` is where they are used.
 */
IdList declare_variables(Parser *parser, const Node *list, const Node *user);
/* Leaves only the first `count` visible. */
void hide_variables(Parser *parser, size_t count);
/* Ends the scope that was being built. */
Scope take_scope(Parser *parser, uint32_t parameter_count);

/* requirements.c */

void parse_requirements(Parser *parser, const Node *section);
void use_feature(Parser *parser, Feature feature, Place place);
void check_requirements(Parser *parser);
/* Refuses by name what lies beyond classical planning; false if the word is no such thing. */
bool refuse_unsupported(Parser *parser, Context context, const Node *word);

/* types.c */

void begin_types(Parser *parser);
void parse_types(Parser *parser, const Node *section);
void check_type_cycles(Parser *parser);
void parse_objects(Parser *parser, const Node *section);
/* Once all objects are declared. */
void gather_members(Parser *parser);
/* After that, the type that a word or an (either ...) stands for; NO_ID after an error. */
uint32_t parse_type(Parser *parser, const Node *node);
bool type_is_within(Parser *parser, uint32_t type, uint32_t other);
bool types_overlap(Parser *parser, uint32_t a, uint32_t b);

/* atoms.c */

/* Whether the node is an atom of a declared predicate, even one that is named like a keyword. */
bool is_plain_atom(const Parser *parser, const Node *node);
/* Of a predicate or a function, which is NO_ID in the result after an error. */
LiftedAtom parse_atom(Parser *parser, NameKind kind, Context context, const Node *node);
LiftedAtom parse_equality(Parser *parser, const Node *node);
/* Reports wrong types and a wrong arity, and returns false for the latter. */
bool check_arguments(Parser *parser, const LiftedAtom *atom, const Predicate *symbol,
                     Context context);

/* conditions.c */

/* Reports a list that has not exactly so many parts after its head. */
bool expect_parts(Parser *parser, const Node *list, uint32_t count, const char *description);
typedef VECTOR(Expression) Expressions;
/* Appends the conjuncts of a condition. */
void parse_conjuncts(Parser *parser, const Node *node, Expressions *conjuncts);
/* The AND of the conditions from `first` up to `end`, of which there should be one. */
Expression parse_condition(Parser *parser, const Node *first, const Node *end);

/* effects.c */

/* Likewise; `first` is NULL for an action without an effect. */
void parse_effects(Parser *parser, const Node *first, const Node *end, Action *action);
bool is_total_cost(const Node *node);

/* numbers.c */

/* False, without a report, for what is no number. */
bool parse_number(Parser *parser, const Node *node, Decimal *number);

/* domain.c */

void parse_predicates(Parser *parser, const Node *section);
void parse_functions(Parser *parser, const Node *section);
void declare_derived(Parser *parser, const Node *section);
void parse_derived(Parser *parser, const Node *section);
void parse_action(Parser *parser, const Node *section);

/* stratification.c */

void check_stratified(Parser *parser);

/* problem.c */

void parse_init(Parser *parser, const Node *section);
void check_negated_init(Parser *parser);
void parse_goal(Parser *parser, const Node *section);
void parse_metric(Parser *parser, const Node *section);
