; The running example of Speck, Hecher, Gnad, Fichte and Corrêa, "Counting and Reasoning with
; Plans" (AAAI 2025), in our own words.
(define (domain talk)
  (:requirements :strips :negative-preconditions)
  (:predicates (in-bed) (at-home) (ready) (at-aaai) (talk-given))

  (:action wake-up
    :parameters ()
    :precondition (in-bed)
    :effect (and (not (in-bed)) (at-home)))

  ; The morning is gone, and the talk with it.
  (:action sleep
    :parameters ()
    :precondition (in-bed)
    :effect (not (in-bed)))

  (:action get-ready
    :parameters ()
    :precondition (and (at-home) (not (ready)))
    :effect (ready))

  (:action go-to-aaai
    :parameters ()
    :precondition (at-home)
    :effect (and (not (at-home)) (at-aaai)))

  (:action give-talk
    :parameters ()
    :precondition (and (at-aaai) (not (talk-given)))
    :effect (talk-given)))
