; Three ways off a desert island. Each needs its own things, fetched from its own places.
(define (domain island)
  (:requirements :strips :typing :negative-preconditions)
  (:types place thing)
  (:constants beach jungle cliff - place
              axe rope flint radio battery net - thing)
  (:predicates (at ?p - place) (path ?from ?to - place) (shore ?p - place)
               (lies ?t - thing ?p - place) (has ?t - thing)
               (has-logs) (raft-built) (ship-coming) (fed) (rescued))

  (:action walk
    :parameters (?from ?to - place)
    :precondition (and (at ?from) (path ?from ?to))
    :effect (and (not (at ?from)) (at ?to)))

  ; The quick way down. There is no quick way up.
  (:action dive
    :parameters ()
    :precondition (at cliff)
    :effect (and (not (at cliff)) (at beach)))

  (:action take
    :parameters (?t - thing ?p - place)
    :precondition (and (at ?p) (lies ?t ?p))
    :effect (and (not (lies ?t ?p)) (has ?t)))

  (:action chop-palm
    :parameters ()
    :precondition (and (at jungle) (has axe) (not (has-logs)))
    :effect (has-logs))

  (:action crack-coconut
    :parameters ()
    :precondition (and (at jungle) (has axe) (not (fed)))
    :effect (fed))

  (:action catch-fish
    :parameters (?p - place)
    :precondition (and (at ?p) (shore ?p) (has net) (not (fed)))
    :effect (fed))

  (:action build-raft
    :parameters ()
    :precondition (and (at beach) (has-logs) (has rope))
    :effect (and (not (has-logs)) (not (has rope)) (raft-built)))

  (:action light-beacon
    :parameters ()
    :precondition (and (at cliff) (has-logs) (has flint))
    :effect (and (not (has-logs)) (ship-coming)))

  (:action call-for-help
    :parameters ()
    :precondition (and (at cliff) (has radio) (has battery))
    :effect (and (not (has battery)) (ship-coming)))

  (:action sail-away
    :parameters ()
    :precondition (and (at beach) (raft-built))
    :effect (and (not (at beach)) (rescued)))

  (:action board-ship
    :parameters ()
    :precondition (and (at beach) (ship-coming))
    :effect (and (not (at beach)) (rescued))))
