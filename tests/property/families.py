"""Tasks with the structure that the engines exploit: mutex groups, interchangeable objects and
independent goals. `size` is 0 for tasks whose plans can be listed, and 1 for larger ones."""

from itertools import permutations
from random import Random

from lifted import Action, LiftedTask, Rule, declarations, tree


def task_of(counts: dict[str, int], predicates: str, *actions: tuple[str, str, str]) -> LiftedTask:
    """The objects of type `cell` are cell0, cell1 and so on."""
    task = LiftedTask(
        dict.fromkeys(counts, "object"),
        {f"{kind}{index}": kind for kind, count in counts.items() for index in range(count)},
        {name: declarations(kinds) for name, *kinds in tree(f"(flag) {predicates}")},
    )
    for signature, precondition, effects in actions:
        name, *parameters = tree(signature)
        task.actions.append(
            Action(name, declarations(parameters), tree(precondition), tree(effects))
        )
    return task


def members(task: LiftedTask, kind: str) -> list[str]:
    return [name for name, its_kind in task.objects.items() if its_kind == kind]


def links(random: Random, places: list[str]) -> list[list]:
    """A clique, a star, or a line with shortcuts that may be one-way or loops."""
    shape = random.choice(("clique", "star", "line", "line"))
    if shape == "clique":
        return [["link", *pair] for pair in permutations(places, 2)]
    pairs = [(places[0] if shape == "star" else a, b) for a, b in zip(places, places[1:])]
    pairs += [(b, a) for a, b in pairs if random.random() < 0.9]
    if shape == "line":
        pairs += [tuple(random.choices(places, k=2)) for _ in range(random.randint(0, 2))]
    return [["link", *pair] for pair in dict.fromkeys(pairs)]


def waiter(random: Random, size: int) -> LiftedTask:
    """Hands that hold, and cups that are mostly alike."""
    counts = {"table": random.randint(2, 3), "cup": random.randint(2, 3) + 2 * size}
    task = task_of(
        counts | {"hand": random.randint(1, 2)},
        "(link ?a - table ?b - table) (near ?t - table) (on ?c - cup ?t - table)"
        "(holds ?h - hand ?c - cup) (empty ?h - hand)",
        ("walk ?a - table ?b - table", "(near ?a) (link ?a ?b)", "(not (near ?a)) (near ?b)"),
        (
            "lift ?h - hand ?c - cup ?t - table",
            "(near ?t) (on ?c ?t) (empty ?h)",
            "(holds ?h ?c) (not (on ?c ?t)) (not (empty ?h))",
        ),
        (
            "serve ?h - hand ?c - cup ?t - table",
            "(near ?t) (holds ?h ?c)",
            "(on ?c ?t) (empty ?h) (not (holds ?h ?c))",
        ),
    )
    tables, cups = members(task, "table"), members(task, "cup")

    def mostly(table: str) -> str:
        return table if random.random() < 0.8 else random.choice(tables)

    task.init = [["near", mostly(tables[0])], *task.atoms("empty"), *links(random, tables)]
    task.init += [["on", cup, mostly(tables[0])] for cup in cups]
    task.goal = [["on", cup, mostly(tables[-1])] for cup in cups if random.random() < 0.85]
    return task


def tokens(random: Random, size: int) -> LiftedTask:
    """Tokens that move between cells, block each other, and may leave a trail."""
    free = random.choice(("(vacant ?b)", "(not (taken ?b))", ""))
    trail = random.choice(("(seen ?b)", ""))
    task = task_of(
        {"cell": random.randint(3, 4) + 2 * size, "token": random.randint(1, 2) + size},
        "(link ?a - cell ?b - cell) (in ?t - token ?c - cell) (vacant ?c - cell)"
        "(taken ?c - cell) (seen ?c - cell)",
        (
            "slide ?t - token ?a - cell ?b - cell",
            f"(in ?t ?a) (link ?a ?b) {free}",
            f"(not (in ?t ?a)) (in ?t ?b) {trail}"
            + "(vacant ?a) (not (vacant ?b))" * ("vacant" in free)
            + "(taken ?b) (not (taken ?a))" * ("taken" in free),
        ),
    )
    cells, pieces = members(task, "cell"), members(task, "token")
    task.init = [["in", *pair] for pair in zip(pieces, cells)] + links(random, cells)
    task.init += [["taken" if i < len(pieces) else "vacant", cell] for i, cell in enumerate(cells)]
    if trail:
        task.goal = random.sample(task.atoms("seen"), len(cells) - random.randint(0, 1))
    return task


def crates(random: Random, size: int) -> LiftedTask:
    """A crane restacks crates on a few pallets: many mutexes, and goals that undo each other."""
    task = task_of(
        {"crate": random.randint(2, 3) + 2 * size, "pallet": random.randint(2, 3)},
        "(rests ?c - crate ?s - support) (bare ?s - support) (hoisted ?c - crate) (ready)",
        (
            "hoist ?c - crate ?s - support",
            "(ready) (bare ?c) (rests ?c ?s)",
            "(hoisted ?c) (bare ?s) (not (ready)) (not (bare ?c)) (not (rests ?c ?s))",
        ),
        (
            "lower ?c - crate ?s - support",
            "(hoisted ?c) (bare ?s)",
            "(ready) (bare ?c) (rests ?c ?s) (not (hoisted ?c)) (not (bare ?s))",
        ),
    )
    task.types = {"support": "object", "crate": "support", "pallet": "support"}
    tops = members(task, "pallet")
    for crate in members(task, "crate"):
        pile = random.randrange(len(tops))
        task.init.append(["rests", crate, tops[pile]])
        tops[pile] = crate
    task.init += [["ready"], *(["bare", top] for top in tops)]
    return task


def workshop(random: Random, size: int) -> LiftedTask:
    """Jobs that are independent, but for the tools that they may use up."""
    wear = random.choice(("(not (sharp ?t))", ""))
    task = task_of(
        {"job": random.randint(2, 3) + 2 * size, "tool": random.randint(1, 3)},
        "(raw ?j - job) (cut ?j - job) (done ?j - job) (sharp ?t - tool)",
        ("saw ?j - job ?t - tool", "(raw ?j) (sharp ?t)", f"(cut ?j) (not (raw ?j)) {wear}"),
        ("finish ?j - job", "(cut ?j)", random.choice(("(done ?j)", "(done ?j) (not (cut ?j))"))),
        ("grind ?t - tool", random.choice(("(not (sharp ?t))", "", "(flag)")), "(sharp ?t)"),
        ("spoil ?j - job", "(raw ?j)", "(not (raw ?j)) (flag)"),
    )
    task.init = task.atoms("raw") + task.atoms("sharp")
    task.goal = random.choice(
        (
            task.atoms("done"),
            task.atoms("done"),
            task.atoms("done")[1:] + task.atoms("sharp")[:1],
            tree("(forall (?j - job) (or (done ?j) (not (raw ?j)))) (exists (?j - job) (done ?j))"),
        )
    )
    return task


def pipes(random: Random, size: int) -> LiftedTask:
    """Water reaches joints through open valves: recursion through cycles, and negation above it."""
    task = task_of(
        {"joint": random.randint(3, 4) + size},
        "(link ?a - joint ?b - joint) (open ?a - joint) (spring ?a - joint) (wet ?a - joint)"
        "(dry ?a - joint) (sealed ?a - joint)",
        (
            "twist ?a - joint",
            random.choice(("", "(or (dry ?a) (open ?a))", "(not (sealed ?a))")),
            "(when (open ?a) (not (open ?a))) (when (not (open ?a)) (open ?a))",
        ),
        ("seal ?a - joint", "(dry ?a) (not (sealed ?a))", "(sealed ?a)"),
        ("flush", "(not (flag))", "(flag) (forall (?a - joint) (when (wet ?a) (not (sealed ?a))))"),
    )
    fed = "(or (spring ?a) (exists (?b - joint) (and (link ?b ?a) (wet ?b))))"
    task.rules = [
        Rule("wet", 0, tree(f"(and (open ?a) {fed})")[0]),
        Rule("dry", 1, tree("(not (wet ?a))")[0]),
    ]
    task.init = [["spring", "joint0"], *links(random, members(task, "joint"))]
    task.init += [atom for atom in task.atoms("open") if random.random() < 0.6]
    return task


def relay(random: Random, size: int) -> LiftedTask:
    """Legs in a fixed order, some behind gates. A large one has more facts than a word has bits."""
    legs = random.randint(2, 4) + 66 * size
    task = task_of(
        {"gate": 2},
        "(up ?g - gate)" + "".join(f"(past{leg})" for leg in range(legs + 1)),
        ("lift ?g - gate", "(not (up ?g))", "(up ?g)"),
    )
    task.constants = members(task, "gate")
    for leg in range(legs):
        precondition, effects = tree(f"(past{leg}) (not (past{leg + 1}))"), [[f"past{leg + 1}"]]
        if random.random() < 2 / legs:
            precondition.append(random.choice(task.atoms("up")))
            effects.append(["not", random.choice(task.atoms("up"))])
        task.actions.append(Action(f"run{leg}", {}, precondition, effects))
    task.init, task.goal = [["past0"]], [[f"past{legs}"]]
    return task


def crossroads(random: Random, size: int) -> LiftedTask:
    """Ways of several lengths to a few targets, so that few places are on all of them."""
    task = task_of(
        {"place": random.randint(7, 9) + 4 * size},
        "(link ?a - place ?b - place) (near ?p - place) (seen ?p - place) (target ?p - place)",
        ("walk ?a - place ?b - place", "(near ?a) (link ?a ?b)", "(not (near ?a)) (near ?b)"),
        ("look ?p - place", "(near ?p) (target ?p)", "(seen ?p)"),
    )
    places = members(task, "place")
    pairs = [(a, b) for i, a in enumerate(places) for b in places[i + 1 : i + 4] if random.random() < 0.6]
    pairs += [(b, a) for a, b in pairs if random.random() < 0.3]
    targets = [places[-1], *random.sample(places[2:-1], random.randint(0, 1))]
    task.init = [["near", places[0]], *(["link", *pair] for pair in pairs), *(["target", p] for p in targets)]
    task.goal = [["seen", place] for place in targets]
    return task


def errands(random: Random, size: int) -> LiftedTask:
    """A courier who can go anywhere in one step, with letters and bells at places of their own."""
    task = task_of(
        {"place": random.randint(3, 5) + size, "letter": random.randint(2, 3 + size), "bell": 2},
        "(link ?a - place ?b - place) (near ?p - place) (from ?l - letter ?p - place)"
        "(to ?l - letter ?p - place) (has ?l - letter) (read ?l - letter)"
        "(hangs ?b - bell ?p - place) (rung ?b - bell)",
        ("go ?a - place ?b - place", "(near ?a) (link ?a ?b)", "(not (near ?a)) (near ?b)"),
        ("copy ?l - letter ?p - place", "(near ?p) (from ?l ?p)", "(has ?l)"),
        (
            "hand ?l - letter ?p - place",
            "(near ?p) (to ?l ?p) (has ?l)",
            "(read ?l) (not (has ?l))",
        ),
        ("ring ?b - bell ?p - place", "(near ?p) (hangs ?b ?p)", "(rung ?b)"),
    )
    places, letters = members(task, "place"), members(task, "letter")
    pairs = list(permutations(places, 2))
    if random.random() < 0.1:
        pairs.remove(random.choice(pairs))
    task.init = [["near", random.choice(places)], *(["link", *pair] for pair in pairs)]
    for letter in letters:
        if letter == letters[0] or random.random() < 0.7:  # or else it is like the one before
            origin, target = random.choices(places, k=2)
        task.init += [["from", letter, origin], ["to", letter, target]]
    task.init += [["hangs", bell, random.choice(places)] for bell in members(task, "bell")]
    task.goal = [atom for atom in task.atoms("read") + task.atoms("rung") if random.random() < 0.8]
    task.goal += random.choice(([], [["near", random.choice(places)]], [["not", ["has", letters[0]]]]))
    return task


def crews(random: Random, size: int) -> LiftedTask:
    """Workers who never meet, and jobs that one or several of them can do."""
    task = task_of(
        {"worker": random.randint(2, 3), "site": 2 + size, "job": random.randint(2, 4)},
        "(link ?a - site ?b - site) (at ?w - worker ?s - site) (awake ?w - worker)"
        "(can ?w - worker ?j - job ?s - site) (done ?j - job)",
        (
            "walk ?w - worker ?a - site ?b - site",
            "(at ?w ?a) (link ?a ?b)",
            "(not (at ?w ?a)) (at ?w ?b)",
        ),
        ("wake ?w - worker", "(not (awake ?w))", "(awake ?w)"),
        (
            "work ?w - worker ?j - job ?s - site",
            "(at ?w ?s) (awake ?w) (can ?w ?j ?s)",
            random.choice(("(done ?j)", "(done ?j) (not (awake ?w))")),
        ),
    )
    workers, sites = members(task, "worker"), members(task, "site")
    task.init = [*(["at", worker, random.choice(sites)] for worker in workers), *links(random, sites)]
    for job in members(task, "job"):
        able = random.sample(workers, random.randint(1, len(workers)))
        task.init += [["can", worker, job, random.choice(sites)] for worker in able]
    task.goal = [atom for atom in task.atoms("done") if random.random() < 0.85]
    task.goal += [["at", worker, random.choice(sites)] for worker in workers if random.random() < 0.3]
    return task


def shuttle(random: Random, size: int) -> LiftedTask:
    """Riders who are mostly alike, and of whom only formulas, rules and conditional effects speak."""
    each = "(forall (?r - rider) (when (and {}) (and {})))".format
    calm = ("", "(or (flag) (not (crowded)))", "(forall (?r - rider) (or (belted ?r) (not (aboard ?r))))")
    boards = ("(waits ?r ?s)", "(waits ?r ?s) (not (crowded))", "(waits ?r ?s) (or (flag) (belted ?r))")
    task = task_of(
        {"stop": random.randint(2, 3), "rider": random.randint(2, 3) + size},
        "(link ?a - stop ?b - stop) (near ?s - stop) (waits ?r - rider ?s - stop) (last ?s - stop)"
        "(aboard ?r - rider) (belted ?r - rider) (home ?r - rider) (waved ?r - rider)"
        "(safe ?r - rider) (crowded)",
        (
            "drive ?a - stop ?b - stop",
            f"(near ?a) (link ?a ?b) {random.choice(calm)}",
            "(not (near ?a)) (near ?b)" + random.choice(("", "", each("(aboard ?r)", "(waved ?r)"))),
        ),
        (
            "halt ?s - stop",
            "(near ?s)",
            each(random.choice(boards), "(aboard ?r) (not (waits ?r ?s))")
            + each("(aboard ?r) (last ?s)", "(home ?r) (not (aboard ?r)) (not (belted ?r))"),
        ),
        (
            "buckle ?r - rider",
            random.choice(("(not (safe ?r))", "(aboard ?r)", "(or (aboard ?r) (flag))")),
            "(belted ?r)" + random.choice(("", "(when (crowded) (flag))")),
        ),
        ("nudge ?r - rider ?s - stop", "(waits ?r ?s) (near ?s)", "(aboard ?r) (not (waits ?r ?s))"),
    )
    pair = "(exists (?a - rider ?b - rider) (and (aboard ?a) (aboard ?b) (not (= ?a ?b))))"
    task.rules = [
        Rule("safe", 0, tree("(or (home ?r) (and (aboard ?r) (belted ?r)))")[0]),
        Rule("crowded", 0, tree(pair)[0]),
    ]
    stops = members(task, "stop")
    task.init = [["near", stops[0]], ["last", stops[-1]], *links(random, stops)]
    for rider in members(task, "rider"):
        task.init.append(["waits", rider, stops[0] if random.random() < 0.8 else stops[1]])
    some = tree("(forall (?r - rider) (or (home ?r) (belted ?r))) (exists (?r - rider) (home ?r))")
    task.goal = random.choice((task.atoms("home"), task.atoms("safe"), some))
    return task


def carousel(random: Random, size: int) -> LiftedTask:
    """Horses that conditional effects move, so that only those show the mutex groups."""
    move = (
        "(forall (?h - horse ?a - slot ?b - slot) (when (and (in ?h ?a) (link ?a ?b) {})"
        " (and (not (in ?h ?a)) (in ?h ?b))))"
    ).format
    task = task_of(
        {"slot": random.randint(3, 4) + size, "horse": random.randint(2, 3)},
        "(link ?a - slot ?b - slot) (in ?h - horse ?s - slot) (tied ?h - horse) (last ?s - slot)",
        ("turn", "", move(random.choice(("", "(not (tied ?h))")))),
        ("lead ?g - horse", random.choice(("", "(flag)")), move("(= ?g ?h)") + "(not (flag))"),
        ("tie ?h - horse ?s - slot", "(in ?h ?s) (last ?s)", "(tied ?h) (flag)"),
        (
            "fetch ?h - horse ?s - slot",
            "(tied ?h) (last ?s)",
            "(not (tied ?h)) (in ?h ?s) (forall (?a - slot) (when (flag) (not (in ?h ?a))))"
            if random.random() < 0.3
            else "(not (tied ?h)) (when (flag) (not (in ?h ?s)))",
        ),
    )
    slots = members(task, "slot")
    task.init = [["link", *pair] for pair in zip(slots, slots[1:] + slots[:1])]
    task.init += [["last", slots[-1]]]
    task.init += [["in", horse, random.choice(slots)] for horse in members(task, "horse")]
    return task


STRUCTURED = (waiter, tokens, crates, workshop, pipes, relay)
