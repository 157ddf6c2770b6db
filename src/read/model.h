/* The lifted model: a domain and a problem as they were written, checked, with the place of
 * everything. It never changes once it is read.
 *
 * Names are folded. Objects, types, predicates and actions have the same indices here as in the
 * task's vocabulary. Lists have `items` and `count`, so VECTOR_EACH runs over them. */
#pragma once

#include "base/arena.h"
#include "read/source.h"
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

typedef enum {
    EXPRESSION_ATOM,
    EXPRESSION_EQUAL, /* of the atom's two arguments */
    EXPRESSION_NOT,
    EXPRESSION_AND,
    EXPRESSION_OR,
    EXPRESSION_IMPLY,
    EXPRESSION_EXISTS,
    EXPRESSION_FORALL,
} ExpressionKind;

/* A condition, nested at most LIMIT_NESTING deep. A missing one is an AND of nothing. An AND never
 * has an AND as a child. */
typedef struct Expression {
    ExpressionKind kind;
    Place place;
    LiftedAtom atom;
    LIST(struct Expression) children; /* one for NOT and the quantifiers, two for IMPLY */
    IdList variables;                 /* those that a quantifier binds */
} Expression;

/* The number digits / 10^decimals. */
typedef struct {
    int64_t digits;
    uint32_t decimals;
} Decimal;

/* One `(increase (total-cost) ...)`: a factor times the values of some functions. */
typedef struct {
    Decimal factor;
    LIST(LiftedAtom) functions;
    Place place;
} CostTerm;

/* Whatever stands under the same `forall`s and `when`s. */
typedef struct {
    IdList variables;     /* of the `forall`s */
    Expression condition; /* of the `when`s; always an AND, and of nothing if there is none */
    LIST(LiftedAtom) adds, deletes;
    LIST(CostTerm) costs;
    Place place;
} LiftedEffect;

typedef struct {
    const char *name;
    Place place; /* of the name */
    Scope scope;
    Expression precondition; /* always an AND */
    /* There is always a first, which holds all that is under no `forall` or `when`. */
    LIST(LiftedEffect) effects;
} Action;

typedef struct {
    LiftedAtom head; /* its arguments are the parameters of the scope, in order */
    Scope scope;
    Expression body; /* always an AND */
} LiftedRule;

typedef struct {
    LiftedAtom term;
    Decimal value;
} FunctionValue;

typedef struct Model {
    const char *domain_name, *problem_name;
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
    bool has_costs;

    Arena arena;
    VECTOR(Source *) sources;
} Model;

void model_free(Model *model);

/* No action changes it, and no rule derives it. */
static inline bool predicate_is_static(const Predicate *predicate) {
    return !predicate->is_derived && !predicate->is_added && !predicate->is_deleted;
}

/* The object that the term stands for, or NO_ID. The binding may be NULL. */
static inline uint32_t term_object(const Term *term, const uint32_t *binding) {
    return !term->is_variable ? term->index : binding ? binding[term->index] : NO_ID;
}

/* Writes the atom's predicate and then its objects, as a key for an Interner; returns its bytes. */
static inline size_t atom_key(const LiftedAtom *atom, const uint32_t *binding, uint32_t *key) {
    key[0] = atom->predicate;
    for (uint32_t i = 0; i < atom->arguments.count; i++)
        key[i + 1] = term_object(&atom->arguments.items[i], binding);
    return (atom->arguments.count + 1) * sizeof *key;
}

static inline bool expression_negates_child(const Expression *expression, uint32_t child) {
    return expression->kind == EXPRESSION_NOT ||
           (expression->kind == EXPRESSION_IMPLY && child == 0);
}

/* Each appends PDDL in the form of AtomName.text, with bound variables replaced by their objects.
 * The binding may be NULL, and so may the scope of a ground atom. */
void model_write_atom(const Model *model, const Scope *scope, const LiftedAtom *atom,
                      const uint32_t *binding, Text *out);
void model_write_function(const Model *model, const Scope *scope, const LiftedAtom *term,
                          const uint32_t *binding, Text *out);
void model_write_expression(const Model *model, const Scope *scope, const Expression *expression,
                            const uint32_t *binding, Text *out);
