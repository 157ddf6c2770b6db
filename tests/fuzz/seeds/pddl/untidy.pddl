(in-package "PDDL")
(DEFINE (DOMAIN d)
(:action Ä :parameters (?x-t ?y- t):precondition (p?x) (p ?y):effect q) ; �
(:predicates (p ?x -t) (q)) (:types t))
(define (problem p) (:domain e) (:objects a a – t) (:init (and (p a))) (:goal (q)))