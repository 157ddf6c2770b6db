; A researcher's morning: two plans, three landmarks and one choice
; horizon: 4
(define (problem morning)
  (:domain talk)
  (:init (in-bed))
  (:goal (talk-given)))
