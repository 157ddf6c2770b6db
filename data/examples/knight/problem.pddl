; A knight takes three pawns and rides home: more than 10^20 plans
; horizon: 40
;
;   5  p . . . p
;   4  . . . . .
;   3  . . . . .
;   2  . . . p .
;   1  N . . . .
;      a b c d e
(define (problem errands)
  (:domain knight)
  (:objects a1 a2 a3 a4 a5 b1 b2 b3 b4 b5 c1 c2 c3 c4 c5 d1 d2 d3 d4 d5 e1 e2 e3 e4 e5 - square)
  (:init (knight-on a1) (pawn-on a5) (pawn-on d2) (pawn-on e5)
         (leap a1 b3) (leap a1 c2)
         (leap a2 b4) (leap a2 c1) (leap a2 c3)
         (leap a3 b1) (leap a3 b5) (leap a3 c2) (leap a3 c4)
         (leap a4 b2) (leap a4 c3) (leap a4 c5)
         (leap a5 b3) (leap a5 c4)
         (leap b1 a3) (leap b1 c3) (leap b1 d2)
         (leap b2 a4) (leap b2 c4) (leap b2 d1) (leap b2 d3)
         (leap b3 a1) (leap b3 a5) (leap b3 c1) (leap b3 c5) (leap b3 d2) (leap b3 d4)
         (leap b4 a2) (leap b4 c2) (leap b4 d3) (leap b4 d5)
         (leap b5 a3) (leap b5 c3) (leap b5 d4)
         (leap c1 a2) (leap c1 b3) (leap c1 d3) (leap c1 e2)
         (leap c2 a1) (leap c2 a3) (leap c2 b4) (leap c2 d4) (leap c2 e1) (leap c2 e3)
         (leap c3 a2) (leap c3 a4) (leap c3 b1) (leap c3 b5)
         (leap c3 d1) (leap c3 d5) (leap c3 e2) (leap c3 e4)
         (leap c4 a3) (leap c4 a5) (leap c4 b2) (leap c4 d2) (leap c4 e3) (leap c4 e5)
         (leap c5 a4) (leap c5 b3) (leap c5 d3) (leap c5 e4)
         (leap d1 b2) (leap d1 c3) (leap d1 e3)
         (leap d2 b1) (leap d2 b3) (leap d2 c4) (leap d2 e4)
         (leap d3 b2) (leap d3 b4) (leap d3 c1) (leap d3 c5) (leap d3 e1) (leap d3 e5)
         (leap d4 b3) (leap d4 b5) (leap d4 c2) (leap d4 e2)
         (leap d5 b4) (leap d5 c3) (leap d5 e3)
         (leap e1 c2) (leap e1 d3)
         (leap e2 c1) (leap e2 c3) (leap e2 d4)
         (leap e3 c2) (leap e3 c4) (leap e3 d1) (leap e3 d5)
         (leap e4 c3) (leap e4 c5) (leap e4 d2)
         (leap e5 c4) (leap e5 d3))
  (:goal (and (not (pawn-on a5)) (not (pawn-on d2)) (not (pawn-on e5)) (knight-on a1))))
