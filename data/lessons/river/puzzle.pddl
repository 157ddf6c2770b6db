; The old puzzle of the wolf, the goat and the cabbage.
(define (problem puzzle)
  (:domain river)
  (:objects left right - bank
            cabbage goat wolf - cargo)
  (:init (across left right) (across right left) (boat-at left) (empty)
         (at cabbage left) (at goat left) (at wolf left)
         (eats wolf goat) (eats goat cabbage))
  (:goal (and (at cabbage right) (at goat right) (at wolf right))))
