; A tea party whose goals are each within reach, yet has no plan
; horizon: 5
(define (problem tea-party)
  (:domain baking)
  (:objects brown white - egg
            cake scones tart - dish)
  (:init (whole brown) (whole white))
  (:goal (and (table-laid) (baked cake) (baked scones) (baked tart))))
