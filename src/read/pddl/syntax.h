/* PDDL text as S-expressions, nested at most LIMIT_NESTING deep. Words are case-folded and
 * numbered, the keywords first. */
#pragma once

#include "base/containers/arena.h"
#include "read/diagnostics.h"

// clang-format off
#define KEYWORDS(X)                                                                                \
    X(DEFINE, "define") X(DOMAIN, "domain") X(PROBLEM, "problem") X(IN_PACKAGE, "in-package")      \
    X(DASH, "-") X(EITHER, "either") X(OBJECT, "object") X(NUMBER, "number")                       \
    X(TOTAL_COST, "total-cost") X(TOTAL_TIME, "total-time") X(THE_DURATION, "?duration")           \
    X(MINIMIZE, "minimize") X(MAXIMIZE, "maximize") X(IS_VIOLATED, "is-violated") X(AT, "at")      \
    X(OVER, "over") X(START, "start") X(END, "end") X(ALL, "all")                                  \
    /* What may have lists inside it, from AND to SOMETIME_AFTER. The updates, the relations */    \
    /* and the modal operators are each in the order of their enum. */                             \
    X(AND, "and") X(OR, "or") X(NOT, "not") X(IMPLY, "imply") X(EXISTS, "exists")                  \
    X(FORALL, "forall") X(WHEN, "when") X(INCREASE, "increase") X(DECREASE, "decrease")            \
    X(SCALE_UP, "scale-up") X(SCALE_DOWN, "scale-down") X(ASSIGN, "assign") X(LESS, "<")           \
    X(AT_MOST, "<=") X(EQUAL, "=") X(AT_LEAST, ">=") X(GREATER, ">") X(DIVIDE, "/") X(PLUS, "+")   \
    X(TIMES, "*") X(ALWAYS, "always") X(SOMETIME, "sometime") X(AT_MOST_ONCE, "at-most-once")      \
    X(SOMETIME_BEFORE, "sometime-before") X(SOMETIME_AFTER, "sometime-after")                      \
    /* The parts of an action. */                                                                  \
    X(PARAMETERS, ":parameters") X(PRECONDITION, ":precondition") X(DURATION, ":duration")         \
    X(CONDITION, ":condition") X(EFFECT, ":effect")                                                \
    /* The sections, from REQUIREMENTS on. */                                                      \
    X(REQUIREMENTS, ":requirements") X(TYPES, ":types") X(CONSTANTS, ":constants")                 \
    X(PREDICATES, ":predicates") X(FUNCTIONS, ":functions") X(DERIVED, ":derived")                 \
    X(ACTION, ":action") X(DURATIVE_ACTION, ":durative-action") X(CONSTRAINTS, ":constraints")     \
    X(FOR_DOMAIN, ":domain") X(OBJECTS, ":objects") X(INIT, ":init") X(GOAL, ":goal")              \
    X(METRIC, ":metric") X(LENGTH, ":length")
// clang-format on

#define KEYWORD_CONSTANT(name, text) KEY_##name,
enum { KEYWORDS(KEYWORD_CONSTANT) KEYWORD_COUNT };

typedef struct Node {
    struct Node *first, *next; /* the first child, and the next sibling */
    Place place;
    uint32_t word; /* NO_ID for a list */
    bool damaged;
} Node;

typedef struct {
    Diagnostics *log;
    Arena arena;
    Interner words;
    VECTOR(Node *) definitions; /* every (define ...) so far */
} Syntax;

void syntax_init(Syntax *syntax, Diagnostics *log);
void syntax_free(Syntax *syntax);

static inline const char *syntax_word(const Syntax *syntax, uint32_t word) {
    return intern_key(&syntax->words, word);
}

static inline bool node_is_list(const Node *node) {
    return node && node->word == NO_ID;
}

static inline bool node_is_word(const Node *node) {
    return node && node->word != NO_ID;
}

/* The word that a list starts with, or NO_ID. */
static inline uint32_t node_head(const Node *node) {
    return node && node->first ? node->first->word : NO_ID;
}

static inline bool word_is_section(uint32_t word) {
    return word >= KEY_REQUIREMENTS && word < KEYWORD_COUNT;
}

static inline bool word_is_action(uint32_t word) {
    return word == KEY_ACTION || word == KEY_DURATIVE_ACTION;
}

static inline bool word_is_action_part(uint32_t word) {
    return word >= KEY_PARAMETERS && word <= KEY_EFFECT;
}

/* How many nodes there are from this one on. */
uint32_t node_count_from(const Node *node);
bool node_equal(const Node *a, const Node *b);
/* How often the word occurs in the node. */
size_t node_mentions(const Node *node, uint32_t word);
