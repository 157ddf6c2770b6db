(define (domain museum)
  (:requirements :strips :typing :negative-preconditions)
  (:types room)
  (:predicates (guard-in ?r - room) (door ?from ?to - room) (checked ?r - room))

  (:action enter
    :parameters (?from ?to - room)
    :precondition (and (guard-in ?from) (door ?from ?to))
    :effect (and (not (guard-in ?from)) (guard-in ?to)))

  (:action inspect
    :parameters (?r - room)
    :precondition (and (guard-in ?r) (not (checked ?r)))
    :effect (checked ?r)))
