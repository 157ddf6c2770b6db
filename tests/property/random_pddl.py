"""Random, well-typed PDDL: whole tasks without structure, and parts to add to structured ones."""

from random import Random

from lifted import Action, LiftedTask, Rule, declared, is_literal

AMOUNTS = ("0", "1", "1", "2", "3", "7", "0.5", "2.25", "0.1")


class Author:
    """Writes random parts for a task. A scope maps each usable variable and object to its type."""

    def __init__(self, random: Random, task: LiftedTask, adl: bool):
        self.random = random
        self.task = task
        self.adl = adl
        self.variable_count = 0

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def constants(self) -> dict:
        return {name: self.task.objects[name] for name in self.task.constants}

    def basic(self) -> list[str]:
        derived = {rule.predicate for rule in self.task.rules}
        return [name for name in self.task.predicates if name not in derived]

    def variables(self, count: int) -> dict:
        kinds = list(self.task.types)
        variables = {}
        for _ in range(count):
            self.variable_count += 1
            either = len(kinds) > 1 and self.chance(0.1)
            kind = "object" if self.chance(0.05) else self.random.choice(kinds)
            if either:
                kind = ["either", *sorted(self.random.sample(kinds, 2), key=kinds.index)]
            variables[f"?v{self.variable_count}"] = kind
        return variables

    def quantified(self, scope: dict) -> dict:
        """One variable, which may hide an outer one."""
        ((name, kind),) = self.variables(1).items()
        outer = [term for term in scope if term.startswith("?")]
        return {self.random.choice(outer) if outer and self.chance(0.15) else name: kind}

    def atom(self, scope: dict, predicates: list[str]) -> list:
        """Falls back on an atom without arguments, of which every task has one."""
        for name in self.random.sample(predicates, len(predicates)):
            choices = [
                [term for term, kind in scope.items() if self.task.is_subtype(kind, wanted)]
                for wanted in self.task.predicates[name].values()
            ]
            if all(choices) and (choices or self.chance(0.6)):
                return [name, *map(self.random.choice, choices)]
        return [next(name for name in self.basic() if not self.task.predicates[name])]

    def literal(self, scope: dict, predicates: list[str]) -> list:
        if len(scope) > 1 and self.chance(0.1):
            equality = ["=", *self.random.sample(list(scope), 2)]
            return ["not", equality] if self.chance(0.7) else equality
        atom = self.atom(scope, predicates)
        return ["not", atom] if self.chance(0.3) else atom

    def formula(self, scope: dict, depth: int, predicates: list[str], positive=()) -> list:
        """The predicates in `positive` never stand under a negation."""
        if not self.adl or depth == 0 or self.chance(0.25):
            if positive and self.chance(0.5):
                return self.atom(scope, list(positive))
            return self.literal(scope, predicates)
        head = self.random.choice(("and", "or", "or", "not", "imply", "exists", "forall"))
        if head in ("exists", "forall"):
            bound = self.quantified(scope)
            return [
                head,
                declared(bound),
                self.formula(scope | bound, depth - 1, predicates, positive),
            ]
        allowed = {"not": [()], "imply": [(), positive]}.get(head, [positive, positive])
        parts = [self.formula(scope, depth - 1, predicates, each) for each in allowed]
        if head == "and":  # flat, as planscope spells a goal
            parts = [
                inner for part in parts for inner in (part[1:] if part[0] == "and" else [part])
            ]
        return [head, *parts]

    def condition(self, scope: dict, depth: int) -> list:
        return self.formula(scope, depth, list(self.task.predicates))

    def cost(self, scope: dict) -> list:
        by_function = scope and self.chance(0.4)
        amount = ["toll", self.random.choice(list(scope))] if by_function else None
        return ["increase", ["total-cost"], amount or self.random.choice(AMOUNTS)]

    def effect(self, scope: dict, predicates: list[str], depth: int = 2) -> list:
        if self.adl and self.chance((0, 0.15, 0.35)[depth]):
            bound = self.quantified(scope) if self.chance(0.5) else {}
            inner = scope | bound
            count = self.random.randint(1, 2)
            effect = ["and", *(self.effect(inner, predicates, depth - 1) for _ in range(count))]
            if self.task.has_costs and self.chance(0.4):
                effect.append(self.cost(inner))
            if not bound or self.chance(0.7):
                effect = ["when", self.condition(inner, 1), effect]
            return ["forall", declared(bound), effect] if bound else effect
        atom = self.atom(scope, predicates)
        return ["not", atom] if self.chance(0.35) else atom

    def action(self, name: str, changing: list[str]) -> Action:
        parameters = self.variables(self.random.choice((0, 1, 1, 1, 2, 2)))
        scope = parameters | self.constants()
        precondition = [
            self.condition(scope, self.random.choice((0, 0, 2)))
            for _ in range(self.random.choice((0, 1, 2, 2, 2, 3)))
        ]
        effects = [self.effect(scope, changing) for _ in range(self.random.randint(1, 2))]
        for part in filter(is_literal, precondition):
            atom = part[1] if part[0] == "not" else part
            if atom[0] in changing and self.chance(0.6):
                effects.append(atom if part[0] == "not" else ["not", atom])
        return Action(name, parameters, precondition, effects)

    def add_costs(self) -> None:
        self.task.has_costs = True
        self.task.tolls = {name: self.random.choice(AMOUNTS) for name in self.task.objects}

    def charge_actions(self) -> None:
        for action in self.task.actions:
            for _ in range(self.random.choice((0, 1, 1, 1, 2))):
                action.effects.append(self.cost(action.parameters | self.constants()))

    def add_rules(self) -> None:
        for stratum in range(self.random.randint(1, 2)):
            lower = list(self.task.predicates)
            names = [f"d{stratum}{letter}" for letter in "ab"[: self.random.randint(1, 2)]]
            self.task.predicates |= {
                name: self.variables(self.random.randint(0, 2)) for name in names
            }
            self.task.rules += [
                Rule(name, stratum, []) for name in names + names[: self.chance(0.4)]
            ]
            for rule in self.task.rules:
                if rule.stratum == stratum:
                    scope = self.task.predicates[rule.predicate] | self.constants()
                    rule.body = self.formula(scope, 2, lower, names if self.chance(0.7) else ())


def unstructured(random: Random, adl: bool = False, derived: bool = False) -> LiftedTask:
    """Leaves the goal open."""
    types = random.choice(
        ({"t": "object"}, {"t": "object", "u": "object"}, {"t": "object", "u": "t", "w": "object"})
    )
    kinds = [*types, *random.choices(list(types), k=random.randint(1, 2))]
    task = LiftedTask(types, dict(zip("abcde", kinds)), {"flag": {}})
    if random.random() < 0.15:
        types["vacant"] = "t"  # has no object
    task.constants = random.sample(list(task.objects), random.randint(0, 2))
    author = Author(random, task, adl)
    for name in "pqrs"[: random.randint(2, 4)]:
        task.predicates[name] = author.variables(random.choice((0, 1, 1, 1, 2)))
    changing = list(task.predicates)
    task.predicates["fixed"] = author.variables(random.randint(1, 2))
    task.init = [
        atom for name in task.predicates for atom in task.atoms(name) if author.chance(0.45)
    ]
    if author.chance(0.4):
        author.add_costs()
    if derived:
        author.add_rules()
    names = ["go", "put", "p", "turn", "mix"]  # one is also a predicate
    task.actions = [author.action(name, changing) for name in names[: random.randint(2, 4)]]
    task.actions.append(Action("raise", {}, [author.condition(author.constants(), 1)], [["flag"]]))
    if task.has_costs:
        author.charge_actions()
    return task
