; Numeric fluents: the water in each jug is a number, and the water drawn is the cost.
(define (domain jugs)
  (:requirements :typing :equality :numeric-fluents)
  (:types jug)
  (:functions (water ?j - jug) (size ?j - jug) (drawn))

  (:action fill
    :parameters (?j - jug)
    :precondition (< (water ?j) (size ?j))
    :effect (and (assign (water ?j) (size ?j))
                 (increase (drawn) (- (size ?j) (water ?j)))))

  (:action empty
    :parameters (?j - jug)
    :precondition (> (water ?j) 0)
    :effect (and (assign (water ?j) 0)))

  ; All of it fits into the other jug.
  (:action pour
    :parameters (?from ?to - jug)
    :precondition (and (not (= ?from ?to))
                       (> (water ?from) 0)
                       (<= (+ (water ?from) (water ?to)) (size ?to)))
    :effect (and (assign (water ?from) 0) (increase (water ?to) (water ?from))))

  ; Some is left over.
  (:action top-up
    :parameters (?from ?to - jug)
    :precondition (and (not (= ?from ?to))
                       (< (water ?to) (size ?to))
                       (> (+ (water ?from) (water ?to)) (size ?to)))
    :effect (and (assign (water ?to) (size ?to))
                 (decrease (water ?from) (- (size ?to) (water ?to))))))
