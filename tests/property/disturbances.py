"""Small changes to a structured task. Each may break a mutex group, or make one object differ from
its likes in a single place, and the engines must notice."""

from random import Random

from lifted import Action, LiftedTask, Rule
from random_pddl import Author


def some_action(author: Author) -> Action:
    return author.random.choice(author.task.actions)


def constant_literal(author: Author) -> list:
    """A ground literal over a changing predicate. Its objects become constants of the domain."""
    task = author.task
    changing = [part[0] for action in task.actions for part in action.effects]
    atom = author.atom(task.objects, [name for name in author.basic() if name in changing])
    task.constants += [name for name in dict.fromkeys(atom[1:]) if name not in task.constants]
    return ["not", atom] if author.chance(0.4) else atom


def demand(author: Author, condition: list) -> None:
    """In the goal, in a precondition, or as the only thing that a new action reads."""
    task, place = author.task, author.random.randrange(3)
    if place == 0 and task.goal and condition not in task.goal:
        task.goal.append(condition)
    elif place == 1:
        some_action(author).precondition.append(condition)
    else:
        task.actions.append(Action(f"signal{len(task.actions)}", {}, [condition], [["flag"]]))


def drop_part(author: Author) -> None:
    action = some_action(author)
    if parts := author.random.choice((action.precondition, action.effects)):
        parts.remove(author.random.choice(parts))


def add_initial_fact(author: Author) -> None:
    author.task.init.append(author.atom(author.task.objects, author.basic()))


def add_effect(author: Author) -> None:
    action = some_action(author)
    action.effects.append(author.effect(action.parameters | author.constants(), author.basic()))


def add_action(author: Author) -> None:
    author.task.actions.append(author.action(f"extra{len(author.task.actions)}", author.basic()))


def add_costs(author: Author) -> None:
    author.add_costs()
    author.charge_actions()


def add_twin(author: Author) -> None:
    """A second action that does the same as another, but for one object only."""
    task, action = author.task, some_action(author)
    binding = author.random.choice(list(task.bindings(action.parameters, {})))
    fixed = author.random.sample(list(binding.items()), min(1, len(binding)))
    task.constants += [name for _, name in fixed if name not in task.constants]
    precondition = [*action.precondition, *(["=", variable, name] for variable, name in fixed)]
    twin = Action(f"twin{len(task.actions)}", action.parameters, precondition, [*action.effects])
    task.actions.append(twin)


def demand_literal(author: Author) -> None:
    demand(author, constant_literal(author))


def demand_disjunction(author: Author) -> None:
    demand(author, ["or", constant_literal(author), constant_literal(author)])


def demand_derived_fact(author: Author) -> None:
    name = f"noticed{len(author.task.rules)}"
    author.task.rules.append(Rule(name, 2, constant_literal(author)))
    author.task.predicates[name] = {}
    demand(author, [name])


def add_conditional_effect(author: Author) -> None:
    some_action(author).effects.append(["when", constant_literal(author), constant_literal(author)])


DISTURBANCES = (
    drop_part,
    drop_part,
    add_initial_fact,
    add_effect,
    add_action,
    add_costs,
    add_twin,
    demand_literal,
    demand_disjunction,
    demand_derived_fact,
    add_conditional_effect,
)


def disturb(random: Random, task: LiftedTask) -> None:
    random.choice(DISTURBANCES)(Author(random, task, adl=random.random() < 0.4))
