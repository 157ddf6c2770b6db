; A washing day that leaves one garment dirty
; horizon: 6
(define (problem washing-day)
  (:domain laundry)
  (:objects shirt - cotton
            jumper - wool
            scarf - garment)
  (:init (dirty shirt) (dirty jumper) (dirty scarf))
  (:goal (and (fresh shirt) (fresh jumper) (fresh scarf))))
