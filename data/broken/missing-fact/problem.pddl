; A cafe where no drink is ever served
; horizon: 8
(define (problem two-orders)
  (:domain cafe)
  (:objects window terrace - spot
            tea cocoa - drink)
  (:init (tray-free) (ready tea) (ready cocoa)
         (aisle counter window) (aisle window counter)
         (aisle window terrace) (aisle terrace window))
  (:goal (and (served tea window) (served cocoa terrace))))
