/* The lifted model: a domain and a problem as they were written, checked, with the place of
 * everything. It never changes once it is read.
 *
 * Names are folded. Objects, types, predicates and actions have the same indices here as in the
 * task's vocabulary. Lists have `items` and `count`, so VECTOR_EACH runs over them. */
#pragma once

#include "base/containers/arena.h"
#include "read/source.h"
#include "task/rational.h"
#include "task/task.h"

#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        const Type *items;                                                                         \
        uint32_t count;                                                                            \
    }

enum { TYPE_OBJECT = 0 };

typedef struct {
    const char *name;
    Place place;
    IdList parents;      /* as declared; none where the only one is `object` */
    IdList alternatives; /* of an `(either ...)`, which is a type of its own; otherwise none */
    const Word *objects; /* the set of its objects, those of subtypes included */
    IdList members;      /* the same, ascending */
} ModelType;

typedef struct {
    const char *name;
    Place place;
    IdList types;     /* as declared: at least one, and rarely more */
    bool is_constant; /* declared by the domain */
} ModelObject;

typedef struct {
    const char *name; /* with its question mark */
    Place place;
    uint32_t type;
} Variable;

/* The variables of one action, rule or goal: the parameters, and then every quantified variable.
 * No two quantifiers share one. A binding is an array with an object, or NO_ID, for each. */
typedef struct {
    const Variable *items;
    uint32_t count, parameter_count;
} Scope;

/* A predicate or a numeric function. */
typedef struct {
    const char *name;
    Place place;
    Scope parameters;
    bool is_derived;
    bool is_added, is_deleted; /* by the text of some action */
    /* Only for a function: */
    bool is_read; /* by anything but the metric */
    bool is_in_metric;
    bool gives_object; /* it is declared so, which is refused where it is used */
    unsigned updates;  /* a bit for each UpdateKind that some action applies to it */
} Predicate;

typedef struct {
    bool is_variable;
    uint32_t index; /* into the scope, or into the objects */
    Place place;
} Term;

typedef struct {
    uint32_t predicate; /* or function; NO_ID in an equality */
    LIST(Term) arguments;
    Place place;
} LiftedAtom;

typedef enum { LIFTED_NUMBER, LIFTED_FUNCTION, LIFTED_DURATION, LIFTED_ARITHMETIC } LiftedKind;

/* A numeric expression. In the metric, `total-time` is a DURATION. */
typedef struct LiftedQuantity {
    LiftedKind kind;
    Place place;
    const char *number; /* as rational_write spells it */
    LiftedAtom function;
    Arithmetic operation;
    LIST(struct LiftedQuantity) operands; /* taken from the left; a lone one is negated */
} LiftedQuantity;

typedef struct {
    Relation relation;
    LiftedQuantity left, right;
    LIST(LiftedAtom) functions; /* all that it reads */
} LiftedComparison;

typedef enum {
    EXPRESSION_ATOM,
    EXPRESSION_EQUAL, /* of the atom's two arguments */
    EXPRESSION_NOT,
    EXPRESSION_AND,
    EXPRESSION_OR,
    EXPRESSION_IMPLY,
    EXPRESSION_EXISTS,
    EXPRESSION_FORALL,
    EXPRESSION_COMPARISON, /* a leaf, whose atom is empty */
} ExpressionKind;

/* A condition, nested at most LIMIT_NESTING deep. A missing one is an AND of nothing. An AND never
 * has an AND as a child. */
typedef struct Expression {
    ExpressionKind kind;
    Place place;
    LiftedAtom atom;
    LIST(struct Expression) children; /* one for NOT and the quantifiers, two for IMPLY */
    IdList variables;                 /* those that a quantifier binds */
    const LiftedComparison *comparison;
    bool is_invariant; /* it stands directly under `over all`, or is a `forall` around that */
} Expression;

/* The first four are in the order of Arithmetic. */
typedef enum {
    UPDATE_INCREASE,
    UPDATE_DECREASE,
    UPDATE_SCALE_UP,
    UPDATE_SCALE_DOWN,
    UPDATE_ASSIGN
} UpdateKind;

/* As PDDL spells them. */
extern const char *const UPDATE_NAMES[UPDATE_ASSIGN + 1];

/* A numeric effect; also one on `total-cost`. */
typedef struct {
    UpdateKind kind;
    LiftedAtom target;
    LiftedQuantity amount;
    LIST(LiftedAtom) functions; /* the target, and then all that the amount reads */
    Place place;
} LiftedUpdate;

/* Whatever stands under the same `forall`s and `when`s. */
typedef struct {
    IdList variables;     /* of the `forall`s */
    Expression condition; /* of the `when`s; always an AND, and of nothing if there is none */
    LIST(LiftedAtom) adds, deletes;
    LIST(LiftedUpdate) updates;
    Place place;
    /* Only in a Durative: whether it happens at the end, and then the `when`s that are read there,
     * as an AND. `condition` is always read at the start. */
    bool at_end;
    Expression end_condition;
} LiftedEffect;

static inline bool effect_is_unconditional(const LiftedEffect *effect) {
    return !effect->variables.count && !effect->condition.children.count &&
           !effect->end_condition.children.count;
}

/* There is always a first, which holds all that is under no `forall` or `when`. */
typedef LIST(LiftedEffect) LiftedEffects;

typedef enum { TIMING_NONE, TIMING_START, TIMING_ALL, TIMING_END } Timing;

/* `(= ?duration E)`, or the same with <= or >=. */
typedef struct {
    Relation relation;
    LiftedQuantity quantity;
} DurationBound;

typedef struct {
    LIST(DurationBound) bounds; /* at least one */
    Expression start_condition; /* the AND of what is `at start` */
    Expression end_condition;   /* the AND of what is `over all` or `at end` */
    LiftedEffects effects;      /* the first is at the start */
    bool reads_duration;        /* in a condition or an effect */
    LIST(LiftedAtom) read_late; /* the functions in bounds `at end` */
} Durative;

/* For a durative action, `precondition` and `effects` are an outline, which allows all that the
 * action does and perhaps more: the conditions that must hold before its start, whatever else
 * happens while it runs, and the effects of both ends together, less the adds that it always takes
 * back. The timed literals of one time are an action too, named `at:9`; those come last, by time.
 */
typedef struct {
    const char *name;
    Place place;      /* of the name */
    Place definition; /* the whole of it; timed literals have none */
    Scope scope;
    Expression precondition; /* always an AND */
    LiftedEffects effects;
    const Durative *durative; /* or NULL */
    const char *time;         /* of timed literals, as rational_write spells it; otherwise NULL */
} Action;

/* The effects as they are written. */
static inline LiftedEffects action_effects(const Action *action) {
    return action->durative ? action->durative->effects : action->effects;
}

/* Whether it, or its conditions, compare numbers, and so may be undefined. */
bool expression_compares(const Expression *expression);
bool effect_compares(const LiftedEffect *effect);

typedef struct {
    LiftedAtom head; /* its arguments are the parameters of the scope, in order */
    Scope scope;
    Expression body; /* always an AND */
} LiftedRule;

typedef struct {
    LiftedAtom term;
    const char *number; /* as rational_write spells it */
} FunctionValue;

typedef struct {
    TrajectoryKind kind;
    Place place;
    Scope scope;
    IdList variables;         /* of the `forall`s around it */
    Expression conditions[2]; /* each an AND; the second is empty for a kind that takes one */
} LiftedConstraint;

typedef struct Model {
    const char *domain_name, *problem_name; /* the second is NULL for a domain alone */
    Place domain_place, problem_place;
    LIST(ModelType) types;
    LIST(ModelObject) objects;
    LIST(Predicate) predicates, functions;
    LIST(Action) actions;
    LIST(LiftedRule) rules;
    LIST(LiftedAtom) init; /* the true atoms, each once */
    LIST(FunctionValue) values;
    Place init_place;
    Scope goal_scope;
    Expression goal; /* always an AND, whose children are the task's goal parts in order */
    LIST(LiftedConstraint) constraints;
    const LiftedQuantity *metric; /* what is to be minimised, or NULL */
    bool is_durative;             /* some action is */
    bool has_timed_literals;

    Arena arena;
    VECTOR(Source *) sources;
} Model;

void model_free(Model *model);

static inline bool model_has_time(const Model *model) {
    return model->is_durative || model->has_timed_literals;
}

/* No action changes it, and no rule derives it. */
static inline bool predicate_is_static(const Predicate *predicate) {
    return !predicate->is_derived && !predicate->is_added && !predicate->is_deleted &&
           !predicate->updates;
}

/* It alone has a value, 0, where the problem gives it none. */
static inline bool function_is_total_cost(const Predicate *function) {
    return !function->parameters.count && strcmp(function->name, "total-cost") == 0;
}

/* The object that the term stands for, or NO_ID. The binding may be NULL. */
static inline uint32_t term_object(const Term *term, const uint32_t *binding) {
    return !term->is_variable ? term->index : binding ? binding[term->index] : NO_ID;
}

static inline bool same_term(const Term *a, const Term *b) {
    return a->is_variable == b->is_variable && a->index == b->index;
}

/* The first argument that is this term, or NO_ID. */
static inline uint32_t term_position(const LiftedAtom *atom, const Term *term) {
    for (uint32_t i = 0; i < atom->arguments.count; i++)
        if (same_term(&atom->arguments.items[i], term))
            return i;
    return NO_ID;
}

bool lifted_atoms_equal(const LiftedAtom *a, const LiftedAtom *b);

/* Writes the atom's predicate and then its objects, as a key for an Interner; returns its bytes. */
static inline size_t atom_key(const LiftedAtom *atom, const uint32_t *binding, uint32_t *key) {
    key[0] = atom->predicate;
    for (uint32_t i = 0; i < atom->arguments.count; i++)
        key[i + 1] = term_object(&atom->arguments.items[i], binding);
    return (atom->arguments.count + 1) * sizeof *key;
}

/* The value that a child should have, for the expression to have the value `wanted`. */
static inline bool child_wanted(const Expression *expression, uint32_t child, bool wanted) {
    return wanted != (expression->kind == EXPRESSION_NOT ||
                      (expression->kind == EXPRESSION_IMPLY && child == 0));
}

/* Runs through all combinations of objects for some variables of a scope. */
typedef struct {
    const Model *model;
    const Scope *scope;
    IdList variables;
    uint32_t *binding;
    bool started;
} Bindings;

/* Binds the next one, if there is one and it is `wanted`. Otherwise unbinds the variables. */
bool bindings_next(Bindings *bindings, bool wanted);

/* Each appends PDDL in the form of AtomName.text, with bound variables replaced by their objects.
 * The binding may be NULL, and so may the scope of a ground atom. */
void model_write_atom(const Model *model, const Scope *scope, const LiftedAtom *atom,
                      const uint32_t *binding, Text *out);
void model_write_function(const Model *model, const Scope *scope, const LiftedAtom *term,
                          const uint32_t *binding, Text *out);
void model_write_expression(const Model *model, const Scope *scope, const Expression *expression,
                            const uint32_t *binding, Text *out);
void model_write_quantity(const Model *model, const Scope *scope, const LiftedQuantity *quantity,
                          const uint32_t *binding, Text *out);
void model_write_constraint(const Model *model, const LiftedConstraint *constraint,
                            const uint32_t *binding, Text *out);
