/* Turns the trees of a domain and a problem into a checked model.
 *
 * Sections are taken in the order in which they depend on each other, wherever they stand. After an
 * error a function carries on with a placeholder, so that independent errors are found too; a model
 * with errors is never used. */
#pragma once

#include "read/model.h"
#include "read/pddl/syntax.h"
#include "task/size_limits.h"

/* Fills in all of the model but its sources. `problem` is NULL for a domain alone. */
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
    FEATURE_NUMBERS,
    FEATURE_DURATIONS,
    FEATURE_CONSTRAINTS,
    FEATURE_TIMED_LITERALS,
    FEATURE_COUNT,
} Feature;

/* Where in a model a construct stands. */
typedef enum {
    IN_DEFINITION,
    IN_PREDICATES,
    IN_ACTION,
    IN_CONDITION,
    IN_QUANTITY,
    IN_EFFECT,
    IN_INIT,
    IN_CONSTRAINT
} Context;

/* A name of a typed list. */
typedef struct {
    uint32_t word;
    Place place;
    const Node *type; /* NULL if it has none */
} TypedName;

typedef VECTOR(TypedName) TypedNames;
typedef VECTOR(Predicate) Predicates;
typedef VECTOR(LiftedAtom) LiftedAtomVector;

typedef struct {
    LiftedAtomVector adds, deletes;
    VECTOR(LiftedUpdate) updates;
} EffectGroup;

typedef struct {
    Rational time;
    Place place;
    EffectGroup effects;
} TimedLiterals;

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
    uint32_t *meanings;               /* by word and kind: an index, or NO_ID */
    Word *reported;                   /* likewise: whether it was reported as unknown */
    Word *read_words, *written_words; /* by conditions; by effects or :init. NULL until needed */

    VECTOR(ModelType) types;
    VECTOR(TypeLinks) links; /* by type */
    Interner unions;         /* the alternatives of each (either ...) */
    IdVector union_types;    /* and its type */
    Word sections;           /* a bit for the keyword of each that the domain has */
    VECTOR(ModelObject) objects;
    Predicates predicates, functions;
    VECTOR(Action) actions;
    VECTOR(const Node *) action_nodes;
    VECTOR(LiftedRule) rules;
    VECTOR(LiftedAtom) init;
    VECTOR(FunctionValue) values;
    VECTOR(TimedLiterals) timed; /* in the order of time */
    VECTOR(LiftedConstraint) constraints;
    RationalTable *rationals;
    Interner listed, valued; /* the atoms of `init` and `values`, in their order */
    VECTOR(LiftedAtom) negated_init;
    VECTOR(const Node *) stray_terms; /* of undeclared functions, to which :init gives a value */

    VECTOR(Variable) scope; /* the one being built */
    VECTOR(VisibleVariable) visible;
    bool in_domain, lacks_problem;
    bool knows_duration;       /* ?duration may be read here */
    Place duration_use;        /* where it last was */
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

/* Moves the vector's items into a LIST. */
#define KEEP_LIST(parser, list, vector)                                                            \
    ((list).items = ARENA_KEEP(&(parser)->model->arena, vector),                                   \
     (list).count = (uint32_t)(vector).count, VECTOR_FREE(vector))

/* What follows one of an action's keywords; both are NULL if the action lacks it. */
typedef struct {
    const Node *first, *end;
} ActionPart;

/* lookup.c */

/* What the word names, or NO_ID after reporting that it is unknown. */
uint32_t look_up(Parser *parser, NameKind kind, const Node *node);
/* Among the names of that kind. `excluded` is a set of words, or NULL. */
Spelling nearest_name(Parser *parser, NameKind kind, uint32_t word, const Word *excluded);

/* names.c */

const char *keep_word(Parser *parser, uint32_t word);
bool word_is_variable(const Parser *parser, uint32_t word);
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
/* Refuses by name what is not supported; false if the word is no such thing. */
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
/* Empties the vector. */
Expression conjunction_of(Parser *parser, Expressions *conjuncts, Place place);
/* The AND of the conditions from `first` up to `end`, of which there should be one. */
Expression parse_condition(Parser *parser, const Node *first, const Node *end);

/* effects.c */

/* Moves the group's lists into the effect. */
void take_group(Parser *parser, EffectGroup *group, LiftedEffect *effect);
/* A literal or an update. `head` is NO_ID for a plain atom. */
void parse_simple_effect(Parser *parser, const Node *node, uint32_t head, EffectGroup *group);
/* `place` is the action's. */
LiftedEffects parse_effects(Parser *parser, ActionPart part, bool durative, Place place);

/* numbers.c */

bool is_total_cost(const Node *node);
/* Whether a side of `=` makes it a numeric comparison. */
bool is_numeric(Parser *parser, const Node *node);
/* Reports a term of a function whose values are objects; false for anything else. */
bool refuse_object_fluent(Parser *parser, const Node *node);
LiftedAtom parse_function_term(Parser *parser, Context context, const Node *node);
/* Appends the function terms that it reads. `functions` is NULL for the metric. */
LiftedQuantity parse_quantity(Parser *parser, const Node *node, LiftedAtomVector *functions);
/* The value of an expression of numbers alone; otherwise NULL, without a report. */
const char *parse_constant(Parser *parser, const Node *node);
const LiftedComparison *parse_comparison(Parser *parser, const Node *node);
/* False after an error. */
bool parse_update(Parser *parser, const Node *node, UpdateKind kind, LiftedUpdate *update);

/* durative.c */

/* Of `(at start ...)` and its like. */
Timing timing_of(const Node *node);
/* Appends the conjuncts that have this timing. Faults of form are reported with TIMING_START. */
void parse_timed_conjuncts(Parser *parser, const Node *node, Timing wanted, Expressions *conjuncts);
void parse_durative(Parser *parser, ActionPart duration, ActionPart condition, ActionPart effect,
                    Action *action);
/* Once all that can change is known. */
void outline_durative_actions(Parser *parser);

/* timed_literals.c */

bool is_timed_literal(Parser *parser, const Node *node);
void parse_timed_literal(Parser *parser, const Node *node);
/* Makes their actions. */
void finish_timed_literals(Parser *parser);

/* constraints.c */

void parse_constraints(Parser *parser, const Node *section);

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
void check_stray_values(Parser *parser);
void parse_goal(Parser *parser, const Node *section);
void parse_metric(Parser *parser, const Node *section);
