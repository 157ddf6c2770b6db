; A knight in no hurry. There are few states, and a vast number of ways through them.
(define (domain knight)
  (:requirements :strips :typing :negative-preconditions)
  (:types square)
  (:predicates (knight-on ?s - square) (pawn-on ?s - square) (leap ?from ?to - square))

  (:action jump
    :parameters (?from ?to - square)
    :precondition (and (knight-on ?from) (leap ?from ?to) (not (pawn-on ?to)))
    :effect (and (not (knight-on ?from)) (knight-on ?to)))

  (:action capture
    :parameters (?from ?to - square)
    :precondition (and (knight-on ?from) (leap ?from ?to) (pawn-on ?to))
    :effect (and (not (knight-on ?from)) (knight-on ?to) (not (pawn-on ?to)))))
