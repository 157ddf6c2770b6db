; Light the lamp before dark
;
;   village --- bridge --- yard --> tower
;      |                  / |  ^
;   meadow ------- ford -+  v   \
;                         cove -> cave
(define (problem dusk)
  (:domain lighthouse)
  (:objects village bridge meadow ford cave - place
            key crowbar - tool)
  (:init (at village)
         (path village bridge) (path bridge yard)
         (path village meadow) (path meadow ford) (path ford yard)
         (path yard cove) (path cove cave) (path cave yard)
         (lies key village) (lies crowbar cave))
  (:goal (lamp-lit)))
