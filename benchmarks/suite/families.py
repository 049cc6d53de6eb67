"""A family of random models for each kind of application.

Each takes a source of numbers and a factor on its usual number of variables. All data are whole numbers, so that
CP-SAT can state the rows exactly. Margins of two and three deviations hold with 97.7% and 99.9% probability.
"""

import math
import random
from collections.abc import Callable, Sequence

from suite.model import Cone, Model, Row, Sum


class Draws:
    """Python promises to keep only the stream of `random`, so all draws come from that."""

    def __init__(self, seed: str) -> None:
        self.unit = random.Random(seed).random

    def between(self, least: float, most: float) -> int:
        return math.floor(least) + int(self.unit() * (math.floor(most) - math.floor(least) + 1))

    def each(self, count: int, least: float, most: float) -> list[int]:
        return [self.between(least, most) for _ in range(count)]

    def some(self, names: list[str], share: float) -> list[str]:
        return [name for name in names if self.unit() < share] or names[:1]

    def noise(self, means: Sequence[float], factors: int = 0) -> list[dict[int, float]]:
        """A root of a covariance by position: each item's own deviation, then its loads on common factors."""
        own: list[dict[int, float]] = [{j: self.between(1 + mean / 10, 1 + mean / 2)} for j, mean in enumerate(means)]
        loads = [[self.between(-mean / 12, mean / 6) for mean in means] for _ in range(factors)]
        return own + [{j: load for j, load in enumerate(factor) if load} for factor in loads]


def placed(noise: list[dict[int, float]], names: list[str]) -> list[Sum]:
    return [{names[j]: weight for j, weight in entry.items()} for entry in noise]


def pairs(names: list[str], weights: Sequence[float]) -> Sum:
    return dict(zip(names, weights, strict=True))


def choices(model: Model, costs: Sequence[float], stem: str = "x") -> list[str]:
    return [model.whole(f"{stem}{j}", cost) for j, cost in enumerate(costs)]


def assign_once(model: Model, places: list[list[str]]) -> None:
    model.rows += [Row(dict.fromkeys(names, 1), "=", 1) for names in zip(*places, strict=True)]


def capacities(draws: Draws, scale: float) -> Model:
    """The paper's SOC-K: overlapping capacities with independent loads."""
    model = Model(maximize=True)
    x = choices(model, draws.each(round(150 * scale), 0, 99))
    for _ in range(round(20 * scale)):
        users = draws.some(x, 2 / math.sqrt(len(x)))
        means = draws.each(len(users), 2, 99)
        deviations = [draws.between(1, mean - 1) for mean in means]
        side = (sum(means) + 3 * math.hypot(*deviations)) // 2
        model.cones.append(Cone(pairs(users, means), 3, [{j: d} for j, d in pairs(users, deviations).items()], side))
    return model


def correlated(draws: Draws, n: int, m: int, share: float, tightness: float) -> Model:
    model = Model(maximize=True)
    x = choices(model, draws.each(n, 0, 99))
    for _ in range(m):
        users = draws.some(x, share)
        means, root = draws.each(len(users), -50, 49), [draws.each(len(users), -20, 19) for _ in users]
        widest = math.hypot(*(max(sum(d for d in line if d > 0), -sum(d for d in line if d < 0)) for line in root))
        side = math.floor(tightness * max(0, sum(means) + 3 * widest))
        model.cones.append(Cone(pairs(users, means), 3, [pairs(users, line) for line in root], side))
    return model


def chances(draws: Draws, scale: float) -> Model:
    """The paper's SOC-CC: overlapping rows, each with a full covariance."""
    return correlated(draws, round(100 * scale), round(20 * scale), 0.2 / math.sqrt(scale), 0.25)


def dense(draws: Draws, scale: float) -> Model:
    """Three rows whose covariances tie all variables together."""
    return correlated(draws, round(80 * scale), 3, 1, 0.1)


def knapsack(draws: Draws, scale: float) -> Model:
    """One wide row of independent weights, with profits that follow them."""
    model = Model(maximize=True)
    means = draws.each(round(1000 * scale), 10, 1000)
    x = choices(model, [mean + draws.between(0, 200) for mean in means])
    model.cones.append(Cone(pairs(x, means), 2, placed(draws.noise(means), x), sum(means) // 3))
    return model


def budgets(draws: Draws, scale: float, n: int = 100) -> Model:
    """Projects under three yearly budgets, whose costs share four factors."""
    model = Model(maximize=True)
    years = [draws.each(round(n * scale), 10, 100) for _ in range(3)]
    x = choices(model, [sum(costs) // 3 + draws.between(0, 50) for costs in zip(*years, strict=True)])
    model.cones = [Cone(pairs(x, year), 2, placed(draws.noise(year, 4), x), sum(year) // 3) for year in years]
    return model


def synergies(draws: Draws, scale: float) -> Model:
    """Fewer such projects, of which some pairs are worth more or less together."""
    model = budgets(draws, scale, 50)
    x = list(model.costs)
    model.products = [
        (a, b, draws.between(-25, 30)) for j, a in enumerate(x[1:]) for b in draws.some(x[: j + 1], 0.08 / scale)
    ]
    return model


def portfolio(draws: Draws, scale: float) -> Model:
    """Ten shares with the best value at risk, from a covariance matrix."""
    model = Model(maximize=True)
    x = choices(model, draws.each(round(80 * scale), 5, 40))
    loads = [[draws.between(2, 14), *draws.each(11, -7, 7)] for _ in x]
    products = [
        (a, b, (1 if i == j else 2) * math.sumprod(loads[i], loads[j]) + (i == j) * draws.between(100, 900))
        for i, a in enumerate(x)
        for j, b in enumerate(x[: i + 1])
    ]
    model.rows.append(Row(dict.fromkeys(x, 1), "=", 10))
    model.charge_risk("risk", 2, [], products)
    return model


def route(draws: Draws, scale: float) -> Model:
    """The way across a grid with the least quantile of its travel time."""
    model, last = Model(maximize=False), round(25 * math.sqrt(scale)) - 1
    balance: dict[tuple[int, int], Sum] = {(i, j): {} for i in range(last + 1) for j in range(last + 1)}
    for i, j in balance:
        for way, end in (("south", (i + 1, j)), ("east", (i, j + 1))):
            if end in balance:
                road = model.whole(f"{way}{i}_{j}", draws.between(40, 60))
                balance[i, j][road], balance[end][road] = 1, -1
    supply = {(0, 0): 1, (last, last): -1}
    model.rows = [Row(terms, "=", supply.get(place, 0)) for place, terms in balance.items()]
    model.charge_risk("risk", 3, [{road: draws.between(2, 70)} for road in model.costs])
    return model


def warehouses(draws: Draws, scale: float) -> Model:
    """Sites to open, each with a safety stock for the towns that it serves."""
    model = Model(maximize=False)
    towns = [draws.each(2, 0, 100) for _ in range(round(30 * math.sqrt(scale)))]
    demands, served = draws.each(len(towns), 10, 100), []
    for k, site in enumerate(towns):
        x = choices(
            model, [d * round(math.dist(site, town)) // 2 for d, town in zip(demands, towns, strict=True)], f"x{k}_"
        )
        is_open = model.whole(f"open{k}", draws.between(1000, 3000))
        model.rows += [Row({name: 1, is_open: -1}, "<=", 0) for name in x]
        model.charge_risk(f"stock{k}", 50, [{name: 2 * math.isqrt(d)} for name, d in zip(x, demands, strict=True)])
        served.append(x)
    assign_once(model, served)
    return model


def suppliers(draws: Draws, scale: float) -> Model:
    """The cheapest cover of uncertain demands, with whole trucks and a continuous overflow."""
    model = Model(maximize=False)
    x = choices(model, draws.each(round(90 * scale), 50, 100))
    for _ in range(round(15 * scale)):
        near = draws.some(x, 2.5 / math.sqrt(len(x)))
        means = draws.each(len(near), 10, 100)
        model.cones.append(
            Cone(pairs(near, [-a for a in means]), 2, placed(draws.noise(means), near), -sum(means) // 4)
        )
    for k in range(3):
        haulage = {model.whole(f"trucks{k}", 40, len(x)): -50.0, model.real(f"overflow{k}", 2): -1.0}
        model.rows.append(Row(pairs(x[k::3], draws.each(len(x[k::3]), 1, 20)) | haulage, "<=", 0))
    return model


def overtime(draws: Draws, scale: float) -> Model:
    """Jobs for unequal machines that may buy more time."""
    model, jobs, machines = Model(maximize=False), round(30 * math.sqrt(scale)), round(4 * math.sqrt(scale))
    places = []
    for k in range(machines):
        means = draws.each(jobs, 5, 25)
        places.append(x := choices(model, [35 - mean + draws.between(0, 10) for mean in means], f"x{k}_"))
        terms = pairs(x, means) | {model.real(f"more{k}", 3): -1}
        model.cones.append(Cone(terms, 2, placed(draws.noise(means), x), sum(means) // machines))
    assign_once(model, places)
    return model


def rooms(draws: Draws, scale: float) -> Model:
    """Operations in unequal rooms, which cost something to open."""
    model, cases, count = Model(maximize=False), round(40 * math.sqrt(scale)), round(8 * math.sqrt(scale))
    places = []
    for k in range(count):
        means, minutes = draws.each(cases, 20, 90), draws.between(62, 78) * cases // count
        places.append(x := choices(model, draws.each(cases, 0, 18), f"x{k}_"))
        is_open = model.whole(f"open{k}", minutes // 4)
        model.rows += [Row({name: 1, is_open: -1}, "<=", 0) for name in x]
        model.cones.append(Cone(pairs(x, means), 2, placed(draws.noise(means), x), minutes))
    assign_once(model, places)
    return model


def servers(draws: Draws, scale: float) -> Model:
    """Jobs on the fewest equal servers."""
    model = Model(maximize=False)
    means = draws.each(round(80 * math.sqrt(scale)), 4, 40)
    noise, places = draws.noise(means), []
    for k in range(sum(means) // 100):
        places.append(x := choices(model, [0] * len(means), f"x{k}_"))
        model.cones.append(Cone(pairs(x, means) | {model.whole(f"on{k}", 1): -200}, 3, placed(noise, x), 0))
    assign_once(model, places)
    return model


def breeding(draws: Draws, scale: float) -> Model:
    """The best 40 trees of a generation, with a limit on how closely they are related through their parents."""
    model = Model(maximize=True)
    merits = draws.each(round(60 * scale), 0, 400)
    offspring: list[Sum] = [{} for _ in merits]
    for j in range(round(1000 * scale)):
        parents = draws.each(2, 0, len(merits) - 1)
        tree = model.whole(f"x{j}", sum(merits[p] for p in parents) + draws.between(0, 300))
        for p in parents:
            offspring[p][tree] = offspring[p].get(tree, 0) + 2
    model.rows.append(Row(dict.fromkeys(model.costs, 1), "=", 40))
    own: list[Sum] = [{tree: 3} for tree in model.costs]
    model.cones.append(Cone({}, 1, own + [shares for shares in offspring if shares], 38))
    return model


def stakes(draws: Draws, scale: float) -> Model:
    """Continuous stakes in at most eight assets, so the root is over continuous variables."""
    model = Model(maximize=True)
    returns = draws.each(round(50 * scale), 20, 60)
    x = [model.real(f"stake{j}", gain, 30) for j, gain in enumerate(returns)]
    held = choices(model, [0] * len(x), "held")
    model.rows = [Row({stake: 1, flag: -30}, "<=", 0) for stake, flag in zip(x, held, strict=True)]
    model.rows += [Row(dict.fromkeys(x, 1), "=", 100), Row(dict.fromkeys(held, 1), "<=", 8)]
    model.charge_risk("risk", 3, placed(draws.noise(returns, 3), x))
    return model


def plants(draws: Draws, scale: float) -> Model:
    """Plants with fixed costs and capacities: a linear model, with no cone at all."""
    model = Model(maximize=False)
    demands = draws.each(round(60 * math.sqrt(scale)), 5, 35)
    towns, count = [draws.each(2, 0, 100) for _ in demands], len(demands) // 2
    shipped = []
    for k in range(count):
        site, room = draws.each(2, 0, 100), draws.between(1, 5) * sum(demands) // count
        shipped.append(
            x := [model.real(f"ship{k}_{j}", round(math.dist(site, town) / 10)) for j, town in enumerate(towns)]
        )
        model.rows.append(
            Row(dict.fromkeys(x, 1.0) | {model.whole(f"open{k}", 100 * math.isqrt(room)): -room}, "<=", 0)
        )
    model.rows += [Row({x[j]: 1 for x in shipped}, "=", demand) for j, demand in enumerate(demands)]
    return model


FAMILIES: dict[str, Callable[[Draws, float], Model]] = {
    family.__name__: family
    for family in (
        *(capacities, chances, dense, knapsack, budgets, synergies, portfolio, route, warehouses),
        *(suppliers, overtime, rooms, servers, breeding, stakes, plants),
    )
}


def draw(family: str, seed: int, scale: float = 1) -> Model:
    return FAMILIES[family](Draws(f"{family} {seed}"), scale)
