/* Small tasks for the tests of the SAT engine. Each holds its domain and its problem. */
#pragma once

/* STRIPS, with enough landmarks for the counter and with steps that commute. */
static const char FERRY[] =
    "(define (domain ferry) (:requirements :typing)"
    " (:types cart bank)"
    " (:predicates (on ?c - cart ?b - bank) (aboard ?c - cart) (moored ?b - bank) (rung))"
    " (:action board :parameters (?c - cart ?b - bank)"
    "  :precondition (and (on ?c ?b) (moored ?b)) :effect (and (aboard ?c) (not (on ?c ?b))))"
    " (:action land :parameters (?c - cart ?b - bank)"
    "  :precondition (and (aboard ?c) (moored ?b)) :effect (and (on ?c ?b) (not (aboard ?c))))"
    " (:action cross :parameters (?a ?b - bank)"
    "  :precondition (moored ?a) :effect (and (moored ?b) (not (moored ?a))))"
    " (:action ring :effect (rung)))"
    "(define (problem two) (:domain ferry) (:objects hay oats - cart east west - bank)"
    " (:init (on hay east) (on oats east) (moored east))"
    " (:goal (and (on hay west) (on oats west))))";

/* Overlapping disjuncts, effects that add and delete one fact, and conditional costs. */
static const char LAMPS[] =
    "(define (domain lamps) (:requirements :adl :action-costs)"
    " (:types lamp) (:predicates (lit ?l - lamp) (fused)) (:functions (total-cost))"
    " (:action flip :parameters (?l - lamp)"
    "  :precondition (or (not (fused)) (exists (?m - lamp) (lit ?m)))"
    "  :effect (and (when (lit ?l) (not (lit ?l)))"
    "   (when (not (lit ?l)) (and (lit ?l) (increase (total-cost) 3))) (increase (total-cost) 1)))"
    " (:action surge"
    "  :effect (and (fused) (increase (total-cost) 5)"
    "   (forall (?l - lamp) (and (not (lit ?l)) (when (fused) (lit ?l))))))"
    " (:action mend :precondition (fused)"
    "  :effect (and (not (fused)) (forall (?l - lamp) (when (lit ?l) (fused))))))"
    "(define (problem three) (:domain lamps) (:objects a b c - lamp) (:init (lit a))"
    " (:goal (and (lit b) (or (lit c) (not (lit a))))) (:metric minimize (total-cost)))";

/* Pipes that join taps both ways, so that two wet taps could keep each other wet. */
#define PIPES_DOMAIN                                                                               \
    "(define (domain pipes) (:requirements :adl :derived-predicates)"                              \
    " (:predicates (pipe ?a ?b) (spring ?a) (valve ?a) (shut ?a) (wet ?a) (dry ?a))"               \
    " (:derived (wet ?a) (and (not (shut ?a)) (or (spring ?a)"                                     \
    "  (exists (?b) (and (or (pipe ?a ?b) (pipe ?b ?a)) (wet ?b))))))"                             \
    " (:derived (dry ?a) (not (wet ?a)))"                                                          \
    " (:action close :parameters (?a) :precondition (and (valve ?a) (wet ?a)) :effect (shut ?a))"  \
    " (:action open :parameters (?a) :precondition (shut ?a) :effect (not (shut ?a))))"

static const char SHORT_PIPES[] =
    PIPES_DOMAIN "(define (problem ring) (:domain pipes) (:objects a b c d e)"
                 " (:init (spring a) (pipe a b) (pipe b c) (pipe c d) (pipe d e) (pipe e a)"
                 "  (valve a) (valve b) (valve e))"
                 " (:goal (dry c)))";

/* Too many cycles to be iterated, so its facts are ranked. */
static const char LONG_PIPES[] = PIPES_DOMAIN
    "(define (problem ring) (:domain pipes) (:objects a b c d e f g h i j k l m n o p)"
    " (:init (spring a) (pipe a b) (pipe b c) (pipe c d) (pipe d e) (pipe e f) (pipe f g)"
    "  (pipe g h) (pipe h i) (pipe i j) (pipe j k) (pipe k l) (pipe l m) (pipe m n) (pipe n o)"
    "  (pipe o p) (pipe p a) (valve a) (valve b) (valve e))"
    " (:goal (dry c)))";

/* Counts in binary, so the shortest plan is far above any bound from the relaxation. */
static const char ODOMETER[] =
    "(define (domain odometer) (:requirements :adl)"
    " (:predicates (set ?d) (below ?a ?b))"
    " (:action carry :parameters (?d)"
    "  :precondition (and (not (set ?d)) (forall (?e) (imply (below ?e ?d) (set ?e))))"
    "  :effect (and (set ?d) (forall (?e) (when (below ?e ?d) (not (set ?e)))))))"
    "(define (problem five) (:domain odometer) (:objects a b c d e)"
    " (:init (below a b) (below a c) (below a d) (below a e) (below b c) (below b d) (below b e)"
    "  (below c d) (below c e) (below d e))"
    " (:goal (forall (?d) (set ?d))))";

/* Any two of the three goals are possible, so no pair of facts shows that there is no plan. */
static const char SEATS[] =
    "(define (domain seats) (:requirements :typing) (:types guest seat)"
    " (:predicates (free ?s - seat) (in ?g - guest ?s - seat) (seated ?g - guest))"
    " (:action sit :parameters (?g - guest ?s - seat) :precondition (free ?s)"
    "  :effect (and (in ?g ?s) (seated ?g) (not (free ?s))))"
    " (:action rise :parameters (?g - guest ?s - seat) :precondition (in ?g ?s)"
    "  :effect (and (free ?s) (not (in ?g ?s)) (not (seated ?g)))))"
    "(define (problem crowded) (:domain seats) (:objects x y z - guest left right - seat)"
    " (:init (free left) (free right)) (:goal (and (seated x) (seated y) (seated z))))";
