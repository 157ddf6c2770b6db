; Two robots and a time window: durative actions that overlap
; horizon: 20
(define (problem night-round)
  (:domain hospital)
  (:objects hare tortoise - robot
            dock pharmacy nursery surgery - room
            drops plasma - parcel)
  (:init (at hare dock) (at tortoise dock) (empty hare) (empty tortoise) (hatch-free)
         (= (speed hare) 20) (= (speed tortoise) 10)
         (in drops pharmacy) (needed drops nursery)
         (in plasma pharmacy) (needed plasma surgery)
         (corridor dock pharmacy) (= (metres dock pharmacy) 40)
         (corridor pharmacy nursery) (= (metres pharmacy nursery) 40)
         (corridor nursery pharmacy) (= (metres nursery pharmacy) 40)
         (corridor pharmacy surgery) (= (metres pharmacy surgery) 100)
         (at 3 (open pharmacy))
         (at 13 (not (open pharmacy))))
  (:goal (and (delivered drops) (delivered plasma)))
  (:metric minimize (total-time)))
