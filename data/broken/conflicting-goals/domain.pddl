(define (domain baking)
  (:requirements :strips :typing :negative-preconditions)
  (:types egg dish)
  (:predicates (whole ?e - egg) (baked ?d - dish) (oven-hot) (table-laid))

  (:action heat-oven
    :parameters ()
    :precondition (not (oven-hot))
    :effect (oven-hot))

  (:action bake
    :parameters (?d - dish ?e - egg)
    :precondition (and (oven-hot) (whole ?e) (not (baked ?d)))
    :effect (and (not (whole ?e)) (baked ?d)))

  (:action lay-table
    :parameters ()
    :precondition (not (table-laid))
    :effect (table-laid)))
