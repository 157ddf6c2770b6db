; Tea for two: durative actions, one at a time, and a trajectory constraint
; horizon: 10
; sequential
(define (problem for-two)
  (:domain tea)
  (:requirements :constraints)
  (:objects mine yours - cup)
  (:init (= (water) 0) (= (holds mine) 1) (= (holds yours) 1))
  (:goal (and (served mine) (served yours)))
  (:constraints (sometime-before (served mine) (served yours)))
  (:metric minimize (total-time)))
