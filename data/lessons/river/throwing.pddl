; To mend: cargo should only be unloaded where the boat is.
(define (domain river)
  (:requirements :strips :typing)
  (:types bank cargo)
  (:predicates (across ?from ?to - bank) (boat-at ?b - bank)
               (at ?c - cargo ?b - bank) (aboard ?c - cargo) (empty))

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
    :precondition (and (aboard ?c))
    :effect (and (not (aboard ?c)) (at ?c ?b) (empty))))
