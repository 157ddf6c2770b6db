; Relight a village after a storm: ADL, derived predicates and action costs
; horizon: 9
;
;   depot --x-- clinic ----- bakery
;     |                        |
;     x                        x          x marks a line that is down
;     |                        |
;   harbour --------x----- lighthouse
(define (problem storm)
  (:domain blackout)
  (:objects depot clinic bakery harbour lighthouse - site)
  (:init (crew-at depot) (generator-at depot) (station depot)
         (vital clinic) (vital bakery) (vital lighthouse)
         (line depot clinic) (down depot clinic)
         (line clinic bakery)
         (line depot harbour) (down depot harbour)
         (line harbour lighthouse) (down harbour lighthouse)
         (line bakery lighthouse) (down bakery lighthouse)
         (road depot clinic) (= (minutes depot clinic) 10)
         (road clinic depot) (= (minutes clinic depot) 10)
         (road clinic bakery) (= (minutes clinic bakery) 5)
         (road bakery clinic) (= (minutes bakery clinic) 5)
         (road depot harbour) (= (minutes depot harbour) 15)
         (road harbour depot) (= (minutes harbour depot) 15)
         (road bakery harbour) (= (minutes bakery harbour) 10)
         (road harbour bakery) (= (minutes harbour bakery) 10)
         (road harbour lighthouse) (= (minutes harbour lighthouse) 25)
         (road lighthouse harbour) (= (minutes lighthouse harbour) 20)
         (= (total-cost) 0))
  (:goal (and (forall (?s - site) (imply (vital ?s) (powered ?s)))
              (crew-at depot)))
  (:metric minimize (total-cost)))
