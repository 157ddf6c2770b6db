"""Random tasks in Fast Downward's .sas format, with their meaning."""

from dataclasses import dataclass
from random import Random

from world import Effect, Operator, World, all_of, any_of, test_of

Assignment = dict[int, int]  # a value for some variables


@dataclass
class Variable:
    values: list[str]
    layer: int  # -1 unless it is derived; a derived one is false (value 1) by default


@dataclass
class Variant:
    """One of the entries that share an operator's name."""

    precondition: Assignment
    effects: list[tuple[Assignment, int, int]]  # the condition, the variable and its new value


def pairs(assignment: Assignment) -> list[str]:
    return [f"{variable} {value}" for variable, value in assignment.items()]


def fact_name(value: str) -> str:
    return "(" + value.removeprefix("Atom ").replace("(", " ").replace(",", "")


def block(name: str, *lines: object) -> list[object]:
    return [f"begin_{name}", *lines, f"end_{name}"]


class SasTask:
    def __init__(self, random: Random, size: int):
        self.random = random
        self.variables = [self.variable(index) for index in range(random.randint(3, 5) + 3 * size)]
        self.basic = list(range(len(self.variables)))
        self.rich = random.random() < 0.5
        self.rules: list[tuple[Assignment, int]] = []
        for layer in sorted(random.choices((0, 1), k=random.randint(0, 3) * self.rich)):
            name = f"derived(n{len(self.variables)})"
            self.variables.append(Variable([f"Atom {name}", f"NegatedAtom {name}"], layer))
        for head in range(len(self.basic), len(self.variables)):
            self.rules += [(self.rule_body(head), head) for _ in range(random.randint(1, 2))]
        self.init = [random.randrange(len(v.values)) if v.layer < 0 else 1 for v in self.variables]
        self.has_costs = random.random() < 0.4
        self.operators = {
            f"{random.choice(('set', 'shift'))} o{index}": (self.variants(), random.randint(0, 4))
            for index in range(random.randint(6, 12) + 12 * size)
        }
        self.goal: Assignment = {}

    def variable(self, index: int) -> Variable:
        if self.random.random() < 0.4:
            return Variable([f"Atom lit(n{index})", f"NegatedAtom lit(n{index})"], -1)
        values = [f"Atom at(n{index}, x{value})" for value in range(self.random.randint(2, 4))]
        return Variable(values + ["<none of those>"] * (self.random.random() < 0.3), -1)

    def assignment(self, variables: list[int], count: int) -> Assignment:
        chosen = self.random.sample(variables, min(count, len(variables)))
        return {index: self.random.randrange(len(self.variables[index].values)) for index in chosen}

    def rule_body(self, head: int) -> Assignment:
        layer = self.variables[head].layer
        usable = [i for i, v in enumerate(self.variables) if v.layer <= layer and i != head]
        body = self.assignment(usable, self.random.randint(1, 2))
        return {i: 0 if self.variables[i].layer == layer else value for i, value in body.items()}

    def variant(self) -> Variant:
        changed = self.assignment(self.basic, self.random.choice((1, 1, 2)))
        others = [index for index in range(len(self.variables)) if index not in changed]
        precondition = self.assignment(others, self.random.choice((0, 1, 1)))
        precondition |= self.assignment(list(changed), self.random.choice((0, 1, 2, 2)))
        free = [index for index in range(len(self.variables)) if index not in precondition]
        effects = [
            (self.assignment(free, self.rich and self.random.random() < 0.4), index, value)
            for index, value in changed.items()
        ]
        return Variant(precondition, effects)

    def variants(self) -> list[Variant]:
        """Variants either overlap and do the same, or exclude each other."""
        first = self.variant()
        if self.random.random() < 0.7:
            return [first]
        index = self.random.choice(self.basic)
        if self.random.random() < 0.5:
            second = self.variant()
            first.precondition[index], second.precondition[index] = 0, 1
            return [first, second]
        extras = [self.assignment(self.basic, 1) for _ in range(2)]
        return [Variant(extra | first.precondition, first.effects) for extra in extras]

    def bit(self, index: int, value: int) -> int:
        return 1 << sum(len(variable.values) for variable in self.variables[:index]) + value

    def expression(self, assignment: Assignment) -> str:
        return all_of(
            f"not s & {self.bit(index, 0)}"
            if self.variables[index].layer >= 0 and value
            else f"s & {self.bit(index, value)}"
            for index, value in assignment.items()
        )

    def operator(self, name: str, variants: list[Variant], cost: int) -> Operator:
        effects = [Effect(test_of("True"), cost=cost if self.has_costs else 1)]
        for variant in variants:
            for condition, index, value in variant.effects:
                test = test_of(all_of(map(self.expression, (variant.precondition, condition))))
                every_value = self.bit(index + 1, 0) - self.bit(index, 0)
                effects.append(Effect(test, self.bit(index, value), every_value))
        precondition = any_of(self.expression(variant.precondition) for variant in variants)
        plainly_idle = len(variants) == 1 and all(
            variants[0].precondition.get(index) == value for _, index, value in variants[0].effects
        )
        return Operator(f"({name})", test_of(precondition), effects, plainly_idle or None)

    def goal_text(self, index: int, value: int) -> str:
        values = self.variables[index].values
        if values[value].startswith("Atom "):
            return fact_name(values[value])
        others = " ".join(map(fact_name, values[:-1]))
        return f"(not {others})" if len(values) == 2 else f"(not (or {others}))"

    def world(self) -> World:
        facts = {
            fact_name(text): self.bit(index, value)
            for index, variable in enumerate(self.variables)
            for value, text in enumerate(variable.values)
            if text.startswith("Atom ")
        }
        strata = [
            [
                (self.bit(head, 0), test_of(self.expression(body)))
                for body, head in self.rules
                if self.variables[head].layer == layer
            ]
            for layer in (0, 1)
        ]
        operators = [self.operator(name, *entry) for name, entry in self.operators.items()]
        return World(facts, operators, strata, sum(self.bit(i, self.init[i]) for i in self.basic))

    def assignment_of(self, state: int) -> Assignment:
        return {
            index: next((v for v in range(len(variable.values)) if state & self.bit(index, v)), 1)
            for index, variable in enumerate(self.variables)
        }

    def operator_lines(self, name: str, variant: Variant, cost: int) -> list[object]:
        changed = {index for _, index, _ in variant.effects}
        prevail = pairs({i: value for i, value in variant.precondition.items() if i not in changed})
        effects = [
            " ".join(map(str, [len(when), *pairs(when), i, variant.precondition.get(i, -1), value]))
            for when, i, value in variant.effects
        ]
        return block("operator", name, len(prevail), *prevail, len(effects), *effects, cost)

    def text(self) -> str:
        lines = [*block("version", 3), *block("metric", int(self.has_costs)), len(self.variables)]
        for index, v in enumerate(self.variables):
            lines += block("variable", f"var{index}", v.layer, len(v.values), *v.values)
        lines += [0, *block("state", *self.init), *block("goal", len(self.goal), *pairs(self.goal))]
        lines.append(sum(len(variants) for variants, _ in self.operators.values()))
        for name, (variants, cost) in self.operators.items():
            for variant in variants:
                lines += self.operator_lines(name, variant, cost)
        lines.append(len(self.rules))
        for body, head in self.rules:
            lines += block("rule", len(body), *pairs(body), f"{head} 1 0")
        return "".join(f"{line}\n" for line in lines)
