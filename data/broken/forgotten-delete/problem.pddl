; A harvest that is over sooner than one ladder allows
; horizon: 6
(define (problem harvest)
  (:domain orchard)
  (:objects apple pear plum - tree)
  (:init (ladder-at pear) (ripe apple) (ripe plum)
         (beside apple pear) (beside pear apple)
         (beside pear plum) (beside plum pear))
  (:goal (and (picked apple) (picked plum))))
