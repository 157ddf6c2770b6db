; Power flows along every line that is whole, which takes a recursive derived predicate to say.
; Costs are minutes.
(define (domain blackout)
  (:requirements :adl :derived-predicates :action-costs)
  (:types site)
  (:predicates (crew-at ?s - site) (road ?a ?b - site)
               (line ?a ?b - site) (down ?a ?b - site) (station ?s - site) (vital ?s - site)
               (generator-at ?s - site) (towing) (running)
               (powered ?s - site))
  (:functions (total-cost) - number
              (minutes ?from ?to - site) - number)

  (:derived (powered ?s - site)
    (or (station ?s)
        (and (running) (generator-at ?s))
        (exists (?next - site)
          (and (powered ?next)
               (or (and (line ?next ?s) (not (down ?next ?s)))
                   (and (line ?s ?next) (not (down ?s ?next))))))))

  (:action drive
    :parameters (?from ?to - site)
    :precondition (and (crew-at ?from) (road ?from ?to))
    :effect (and (not (crew-at ?from)) (crew-at ?to)
                 (when (towing) (and (not (generator-at ?from)) (generator-at ?to)))
                 (increase (total-cost) (minutes ?from ?to))))

  (:action mend
    :parameters (?a ?b - site)
    :precondition (and (down ?a ?b) (or (crew-at ?a) (crew-at ?b)))
    :effect (and (not (down ?a ?b)) (increase (total-cost) 40)))

  (:action hitch-generator
    :parameters ()
    :precondition (and (not (towing)) (not (running))
                       (exists (?s - site) (and (crew-at ?s) (generator-at ?s))))
    :effect (and (towing) (increase (total-cost) 5)))

  (:action start-generator
    :parameters (?s - site)
    :precondition (and (towing) (crew-at ?s) (not (powered ?s)))
    :effect (and (not (towing)) (running) (increase (total-cost) 10))))
