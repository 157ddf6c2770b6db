/* An AND/OR graph of what is missing, built by regression from something that grounding removed.
 *
 * A node is something that can never be had. A way is an action or rule, with some of its variables
 * bound, that would provide a node. A gap is a conjunct that keeps a way shut, and its links lead
 * to the nodes that would close it. Every link is a true sentence. The graph is cut off at a fixed
 * size, the nearest nodes first. */
#pragma once

#include "explain/why/root_cause.h"

enum { ROOT_NODE = 0 };

typedef struct {
    char *text;
    Need need;       /* its predicate is NO_ID where the node is no fact */
    RootCause cause; /* if it is no fact, or nothing would provide it */
    bool expanded;   /* all its ways were looked for */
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
