; Escape a desert island by raft, beacon or radio, and bring the parrot
; horizon: 13
;
;   wreck --- beach <... cliff
;     |         |          |
;   cave ---- jungle ------+
(define (problem castaway)
  (:domain island)
  (:objects wreck cave - place
            parrot - thing)
  (:init (at beach)
         (path beach wreck) (path wreck beach)
         (path beach jungle) (path jungle beach)
         (path wreck cave) (path cave wreck)
         (path cave jungle) (path jungle cave)
         (path jungle cliff) (path cliff jungle)
         (shore beach) (shore wreck)
         (lies net beach)
         (lies axe wreck) (lies rope wreck) (lies radio wreck)
         (lies flint cave) (lies battery cave)
         (lies parrot jungle))
  (:goal (and (fed) (has parrot) (rescued))))
