"""Tasks that no machine finishes, each in one phase of the work. Each gives (domain, problem)."""

import random


def wide(objects: int = 46) -> tuple[str, str]:
    """Slow and large to ground, yet within the limit on operators: one for every four objects."""
    names = " ".join(f"o{i}" for i in range(objects))
    return ("""(define (domain wide) (:predicates (tied ?a ?b ?c ?d))
                 (:action tie :parameters (?a ?b ?c ?d) :effect (tied ?a ?b ?c ?d)))""",
            f"""(define (problem knots) (:domain wide) (:objects {names})
                  (:init) (:goal (tied o0 o1 o2 o3)))""")


def lamps(count: int = 60) -> tuple[str, str]:
    """Too large to compile at a horizon of 40: nearly all of its states are live, and none are
    alike. Finding a plan is easy, as `(press-0)` alone is one."""
    chance = random.Random(1)
    facts = " ".join(f"(lit-{i})" for i in range(count))
    actions = "\n".join(
        f"""(:action press-{i} :parameters ()
              :precondition (and (not (lit-{i})) (not (lit-{chance.randrange(1, count)})))
              :effect (and (lit-{i}) (not (lit-{(i + chance.randrange(1, 9)) % (count - 1) + 1}))))"""
        for i in range(count))
    return (f"""(define (domain lamps) (:requirements :negative-preconditions)
                  (:predicates {facts}) {actions})""",
            "(define (problem dark) (:domain lamps) (:init) (:goal (lit-0)))")


def pigeons(holes: int = 40) -> tuple[str, str]:
    """One pigeon too many, and each likes other holes: neither engine can prove it unsolvable."""
    chance = random.Random(1)
    birds, places = [f"p{i}" for i in range(holes + 1)], [f"h{i}" for i in range(holes)]
    init = [f"(out {bird})" for bird in birds] + [f"(free {place})" for place in places]
    init += [f"(likes {bird} {place})" for bird in birds
             for place in chance.sample(places, holes // 2)]
    return ("""(define (domain loft) (:predicates (out ?p) (home ?p) (free ?h) (likes ?p ?h))
                 (:action perch :parameters (?p ?h)
                   :precondition (and (out ?p) (free ?h) (likes ?p ?h))
                   :effect (and (home ?p) (not (out ?p)) (not (free ?h)))))""",
            f"""(define (problem crowd) (:domain loft) (:objects {" ".join(birds + places)})
                  (:init {" ".join(init)})
                  (:goal (and {" ".join(f"(home {bird})" for bird in birds)})))""")


def errands(towns: int = 70) -> tuple[str, str]:
    """A plan is easy to find, but the shortest is a hard covering problem that no engine proves."""
    chance = random.Random(1)
    shops, wares = [f"s{i}" for i in range(3 * towns)], [f"w{i}" for i in range(3 * towns)]
    sold = {(shop, ware) for shop in shops for ware in chance.sample(wares, 9)}
    sold |= set(zip(shops, wares))
    return ("""(define (domain errands) (:requirements :adl)
                 (:predicates (shop ?s) (sells ?s ?w) (have ?w))
                 (:action buy :parameters (?s) :precondition (shop ?s)
                   :effect (forall (?w) (when (sells ?s ?w) (have ?w)))))""",
            f"""(define (problem saturday) (:domain errands) (:objects {" ".join(shops + wares)})
                  (:init {" ".join(f"(shop {shop})" for shop in shops)}
                         {" ".join(f"(sells {shop} {ware})" for shop, ware in sorted(sold))})
                  (:goal (and {" ".join(f"(have {ware})" for ware in wares)})))""")
