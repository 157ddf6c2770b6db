; A goat and a wolf are to cross, and the wolf can swim.
(define (problem swimmer)
  (:domain river)
  (:objects left right - bank
            goat wolf - cargo)
  (:init (across left right) (across right left) (boat-at left) (empty)
         (at goat left) (at wolf left) (swims wolf))
  (:goal (and (at goat right) (at wolf right))))
