(define (domain cafe)
  (:requirements :strips :typing)
  (:types spot drink)
  (:constants counter - spot)
  (:predicates (waiter-at ?s - spot) (aisle ?from ?to - spot) (tray-free)
               (ready ?d - drink) (on-tray ?d - drink) (served ?d - drink ?s - spot))

  (:action walk
    :parameters (?from ?to - spot)
    :precondition (and (waiter-at ?from) (aisle ?from ?to))
    :effect (and (not (waiter-at ?from)) (waiter-at ?to)))

  (:action take
    :parameters (?d - drink)
    :precondition (and (waiter-at counter) (ready ?d) (tray-free))
    :effect (and (not (ready ?d)) (not (tray-free)) (on-tray ?d)))

  (:action serve
    :parameters (?d - drink ?s - spot)
    :precondition (and (waiter-at ?s) (on-tray ?d))
    :effect (and (not (on-tray ?d)) (tray-free) (served ?d ?s))))
