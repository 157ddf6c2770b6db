/* An AND/OR graph of what is missing, built by lifted regression from something that grounding
 * removed.
 *
 * An OR node (a NeedNode) is something that can never be had. Its AND nodes are its achievers:
 * actions or rules, with some of their variables bound. A subgoal is a conjunct that blocks an
 * achiever, and its links lead to the OR nodes of which any would meet it. Every link carries a
 * true sentence. The graph is cut off at a fixed size, the nearest nodes first. */
#pragma once

#include "explain/why/root_cause.h"

enum { ROOT_NODE = 0 };

typedef struct {
    char *text;
    Need need;       /* its predicate is NO_ID where the node is no fact */
    RootCause cause; /* if it is no fact, or nothing would provide it */
    bool expanded;   /* all its achievers were looked for */
    uint32_t found;  /* the link by which it was first come to */
    IdVector links;  /* those that lead to it */
} NeedNode;

typedef struct {
    uint32_t node, subgoal_count;
} AndNode;

typedef struct {
    uint32_t and_node, subgoal;
    uint32_t target;
    Remark remark; /* no text where it goes without saying */
} NeedLink;

typedef struct {
    const FactIndex *index;
    VECTOR(NeedNode) nodes;
    VECTOR(AndNode) and_nodes;
    VECTOR(NeedLink) links;
    uint32_t subgoal_count;
    Interner texts; /* numbers the nodes */
    size_t fuel;
} NeedGraph;

/* Arguments are objects, or NO_ID for any. */
NeedGraph needs_of_action(const FactIndex *index, uint32_t action, const uint32_t *arguments);
NeedGraph needs_of_fact(const FactIndex *index, uint32_t predicate, const uint32_t *arguments);
NeedGraph needs_of_goal(const FactIndex *index, uint32_t part);
void needs_free(NeedGraph *graph);
