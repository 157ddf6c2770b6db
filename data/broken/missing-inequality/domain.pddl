(define (domain ballroom)
  (:requirements :strips :typing)
  (:types guest)
  (:predicates (seated ?g - guest) (dancing ?g - guest) (couple ?lead ?follow - guest))

  (:action invite
    :parameters (?lead ?follow - guest)
    :precondition (and (seated ?lead) (seated ?follow))
    :effect (and (not (seated ?lead)) (not (seated ?follow))
                 (dancing ?lead) (dancing ?follow) (couple ?lead ?follow)))

  (:action part
    :parameters (?lead ?follow - guest)
    :precondition (couple ?lead ?follow)
    :effect (and (not (couple ?lead ?follow)) (not (dancing ?lead)) (not (dancing ?follow))
                 (seated ?lead) (seated ?follow))))
