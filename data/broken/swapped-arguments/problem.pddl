; A degree that no student can finish
; horizon: 4
(define (problem degree)
  (:domain studies)
  (:objects logic search planning thesis - course)
  (:init (introductory logic)
         (builds-on search logic)
         (builds-on search planning)
         (builds-on thesis planning))
  (:goal (passed thesis)))
