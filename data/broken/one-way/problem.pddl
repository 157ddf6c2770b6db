; A night round that never gets to the vault
; horizon: 8
(define (problem night-round)
  (:domain museum)
  (:objects lobby gallery cellar vault - room)
  (:init (guard-in lobby)
         (door lobby gallery) (door gallery lobby)
         (door cellar gallery)
         (door cellar vault) (door vault cellar))
  (:goal (and (checked gallery) (checked vault))))
