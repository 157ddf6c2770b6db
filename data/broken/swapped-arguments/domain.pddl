(define (domain studies)
  (:requirements :strips :typing :negative-preconditions)
  (:types course)
  (:predicates (passed ?c - course) (introductory ?c - course)
               (builds-on ?later ?earlier - course))

  (:action begin
    :parameters (?c - course)
    :precondition (and (introductory ?c) (not (passed ?c)))
    :effect (passed ?c))

  (:action advance
    :parameters (?earlier ?later - course)
    :precondition (and (passed ?earlier) (builds-on ?later ?earlier) (not (passed ?later)))
    :effect (passed ?later)))
