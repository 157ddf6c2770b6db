"""Readers for the exported formats. Each lists all models, and asserts what the format promises."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product

from trial import expect

Model = frozenset[int]  # literals


def numbers(words: list[str]) -> list[int]:
    """The numbers of a line that ends in 0, without it."""
    expect("the end of a line", words[-1], "0")
    return list(map(int, words[:-1]))


def read_cnf(text: str) -> tuple[int, list[list[int]]]:
    header, *lines = [line.split() for line in text.splitlines() if not line.startswith("c")]
    expect("the header", [*header[:2], header[3]], ["p", "cnf", str(len(lines))])
    variables, clauses = int(header[2]), list(map(numbers, lines))
    assert all(0 < abs(literal) <= variables for clause in clauses for literal in clause)
    return variables, clauses


def cnf_models(text: str, first_variables: list[int]) -> Iterator[Model]:
    """Over all variables, by unit propagation and by splitting, first on those given."""
    variables, clauses = read_cnf(text)
    order = [*first_variables, *range(1, variables + 1)]
    containing = defaultdict(list)
    for clause in clauses:
        for literal in clause:
            containing[literal].append(clause)

    def propagate(true: set[int], pending: list[list[int]]) -> bool:
        while pending:
            clause = pending.pop()
            if true.isdisjoint(clause):
                possible = {literal for literal in clause if -literal not in true}
                if not possible:
                    return False
                if len(possible) == 1:
                    true |= possible
                    pending += containing[-possible.pop()]
        return True

    stack = [(set(), list(clauses))]
    while stack:
        true, pending = stack.pop()
        if propagate(true, pending):
            free = next((v for v in order if v not in true and -v not in true), None)
            if free is None:
                yield frozenset(true)
            else:
                stack += [
                    (true | {literal}, list(containing[-literal])) for literal in (free, -free)
                ]


@dataclass(frozen=True)
class Node:
    variables: frozenset[int]
    models: list[Model]  # partial assignments that exclude each other


def literal_node(literal: int) -> Node:
    return Node(frozenset({abs(literal)}), [frozenset({literal})])


def and_node(children: list[Node]) -> Node:
    variables = frozenset().union(*(child.variables for child in children))
    assert len(variables) == sum(len(c.variables) for c in children), "an AND is not decomposable"
    parts = product(*(child.models for child in children))
    return Node(variables, [frozenset().union(*part) for part in parts])


def or_node(children: list[Node]) -> Node:
    for left, right in combinations(children, 2):
        for model in left.models:
            opposite = {-literal for literal in model}
            assert not any(map(opposite.isdisjoint, right.models)), "an OR is not deterministic"
    variables = frozenset().union(*(child.variables for child in children))
    return Node(variables, [model for child in children for model in child.models])


def read_c2d(text: str) -> tuple[Node, int]:
    """The root and the number of variables. Nodes count from 0, and the root is last."""
    header, *lines = [line.split() for line in text.splitlines()]
    nodes: list[Node] = []
    edges = 0
    for kind, *fields in lines:
        if kind == "L":
            expect(f"how often {fields} is written", lines.count([kind, *fields]), 1)
            nodes.append(literal_node(int(fields[0])))
            continue
        count, *indices = map(int, fields[{"A": 0, "O": 1}[kind] :])
        expect("the number of children", count, len(indices))
        assert all(0 <= index < len(nodes) for index in indices), "a child follows its parent"
        children = [nodes[index] for index in indices]
        edges += count
        nodes.append(and_node(children) if kind == "A" else or_node(children))
        if kind == "O":
            assert len({child.variables for child in children}) <= 1, "an OR is not smooth"
    expect("the header", header[:3], ["nnf", str(len(nodes)), str(edges)])
    return nodes[-1], int(header[3])


def read_d4(text: str) -> Node:
    """The root. Nodes count from 1 in order of declaration, and an edge carries literals."""
    kinds: dict[int, str] = {}
    edges = defaultdict(list)
    for first, *rest in (line.split() for line in text.splitlines()):
        if first in ("o", "a", "t", "f"):
            expect("a node's number", numbers(rest), [len(kinds) + 1])
            kinds[len(kinds) + 1] = first
        else:
            source, target, *literals = numbers([first, *rest])
            assert kinds[source] in "oa" and target in kinds, "an edge precedes its nodes"
            edges[source].append((target, literals))

    @cache
    def node(number: int) -> Node:
        children = [
            and_node([node(target), *map(literal_node, literals)])
            for target, literals in edges[number]
        ]
        return and_node(children) if kinds[number] in "at" else or_node(children)

    return node(1)
