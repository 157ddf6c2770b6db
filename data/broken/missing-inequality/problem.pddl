; Three guests who all dance in couples, which should not be possible
; horizon: 2
(define (problem waltz)
  (:domain ballroom)
  (:objects ada bo cy - guest)
  (:init (seated ada) (seated bo) (seated cy))
  (:goal (and (dancing ada) (dancing bo) (dancing cy))))
