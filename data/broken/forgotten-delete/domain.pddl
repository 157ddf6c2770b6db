(define (domain orchard)
  (:requirements :strips :typing)
  (:types tree)
  (:predicates (ladder-at ?t - tree) (beside ?a ?b - tree) (ripe ?t - tree) (picked ?t - tree))

  (:action carry
    :parameters (?from ?to - tree)
    :precondition (and (ladder-at ?from) (beside ?from ?to))
    :effect (ladder-at ?to))

  (:action pick
    :parameters (?t - tree)
    :precondition (and (ladder-at ?t) (ripe ?t))
    :effect (and (not (ripe ?t)) (picked ?t))))
