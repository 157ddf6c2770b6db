; Measure six litres with jugs of nine and four: numeric fluents
; horizon: 12
(define (problem six-litres)
  (:domain jugs)
  (:objects big small - jug)
  (:init (= (size big) 9) (= (water big) 0)
         (= (size small) 4) (= (water small) 0)
         (= (drawn) 0))
  (:goal (= (water big) 6))
  (:metric minimize (drawn)))
