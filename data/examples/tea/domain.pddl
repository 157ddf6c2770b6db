; Durative actions, in minutes. Boiling takes longer the more water there is.
(define (domain tea)
  (:requirements :typing :negative-preconditions :durative-actions :numeric-fluents)
  (:types cup)
  (:predicates (hot) (has-leaves ?c - cup) (poured ?c - cup) (served ?c - cup))
  (:functions (water) (holds ?c - cup))

  (:durative-action add-water
    :parameters ()
    :duration (= ?duration 0.5)
    :condition (at start (< (water) 2))
    :effect (and (at start (not (hot))) (at end (increase (water) 1))))

  (:durative-action boil
    :parameters ()
    :duration (= ?duration (+ 1 (* 1.5 (water))))
    :condition (and (at start (not (hot))) (over all (> (water) 0)))
    :effect (at end (hot)))

  (:durative-action add-leaves
    :parameters (?c - cup)
    :duration (= ?duration 0.25)
    :condition (at start (not (has-leaves ?c)))
    :effect (at end (has-leaves ?c)))

  (:durative-action pour
    :parameters (?c - cup)
    :duration (= ?duration 0.25)
    :condition (and (at start (not (poured ?c))) (at start (>= (water) (holds ?c))) (over all (hot)))
    :effect (and (at start (decrease (water) (holds ?c))) (at end (poured ?c))))

  (:durative-action serve
    :parameters (?c - cup)
    :duration (= ?duration 1)
    :condition (and (at start (not (served ?c))) (over all (poured ?c)) (at end (has-leaves ?c)))
    :effect (at end (served ?c))))
