; Cargo that swims can cross from its bank without the boat, as often as it likes.
(define (domain river)
  (:requirements :strips :typing :negative-preconditions)
  (:types bank cargo)
  (:predicates (across ?from ?to - bank) (boat-at ?b - bank)
               (at ?c - cargo ?b - bank) (aboard ?c - cargo) (empty)
               (swims ?c - cargo))

  (:action row
    :parameters (?from ?to - bank)
    :precondition (and (boat-at ?from) (across ?from ?to))
    :effect (and (not (boat-at ?from)) (boat-at ?to)))

  (:action load
    :parameters (?c - cargo ?b - bank)
    :precondition (and (boat-at ?b) (at ?c ?b) (empty))
    :effect (and (not (at ?c ?b)) (not (empty)) (aboard ?c)))

  (:action unload
    :parameters (?c - cargo ?b - bank)
    :precondition (and (boat-at ?b) (aboard ?c))
    :effect (and (not (aboard ?c)) (at ?c ?b) (empty)))

  (:action swim
    :parameters (?c - cargo ?from ?to - bank)
    :precondition (and (swims ?c) (at ?c ?from) (across ?from ?to))
    :effect (and (not (at ?c ?from)) (at ?c ?to))))
