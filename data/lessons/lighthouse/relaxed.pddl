; The delete relaxation of domain.pddl: no fact ever becomes false.
(define (domain lighthouse)
  (:requirements :strips :typing)
  (:types place tool)
  (:constants yard cove tower - place)
  (:predicates (at ?p - place) (path ?from ?to - place)
               (lies ?t - tool ?p - place) (holding ?t - tool)
               (has-oil) (door-open) (lamp-lit))

  (:action walk
    :parameters (?from ?to - place)
    :precondition (and (at ?from) (path ?from ?to))
    :effect (at ?to))

  (:action take
    :parameters (?t - tool ?p - place)
    :precondition (and (at ?p) (lies ?t ?p))
    :effect (holding ?t))

  (:action fetch-oil
    :parameters ()
    :precondition (at cove)
    :effect (has-oil))

  (:action open-with
    :parameters (?t - tool)
    :precondition (and (at yard) (holding ?t))
    :effect (door-open))

  (:action climb
    :parameters ()
    :precondition (and (at yard) (door-open))
    :effect (at tower))

  (:action light-lamp
    :parameters ()
    :precondition (and (at tower) (has-oil))
    :effect (lamp-lit)))
