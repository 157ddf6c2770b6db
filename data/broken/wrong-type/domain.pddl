(define (domain laundry)
  (:requirements :strips :typing)
  (:types garment - object
          cotton wool - garment)
  (:predicates (dirty ?g - garment) (wet ?g - garment) (fresh ?g - garment))

  (:action boil
    :parameters (?g - cotton)
    :precondition (dirty ?g)
    :effect (and (not (dirty ?g)) (wet ?g)))

  (:action soak
    :parameters (?g - wool)
    :precondition (dirty ?g)
    :effect (and (not (dirty ?g)) (wet ?g)))

  (:action hang-up
    :parameters (?g - garment)
    :precondition (wet ?g)
    :effect (and (not (wet ?g)) (fresh ?g))))
