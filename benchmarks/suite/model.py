"""A model in a form that every solver and modelling tool can be given."""

from dataclasses import dataclass, field

Sum = dict[str, float]
Products = list[tuple[str, str, float]]


@dataclass
class Row:
    terms: Sum
    sense: str
    side: float


@dataclass
class Cone:
    """terms + weight·√(Σ entry² + products) ≤ side"""

    terms: Sum
    weight: float
    entries: list[Sum]
    side: float
    products: Products = field(default_factory=list)

    @property
    def head(self) -> str | None:
        """The variable that the root alone lies under, if the cone says no more than that."""
        return next(iter(self.terms)) if (list(self.terms.values()), self.weight, self.side) == ([-1], 1, 0) else None


@dataclass
class Model:
    """Every variable runs from 0 to its upper bound."""

    maximize: bool
    costs: Sum = field(default_factory=dict)
    upper: dict[str, float] = field(default_factory=dict)
    continuous: list[str] = field(default_factory=list)
    products: Products = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    cones: list[Cone] = field(default_factory=list)

    def whole(self, name: str, cost: float = 0, upper: float = 1) -> str:
        self.costs[name], self.upper[name] = cost, upper
        return name

    def real(self, name: str, cost: float, upper: float = float("inf")) -> str:
        self.continuous.append(name)
        return self.whole(name, cost, upper)

    def charge_risk(self, name: str, price: float, entries: list[Sum], products: Products | None = None) -> None:
        head = self.real(name, -price if self.maximize else price)
        self.cones.append(Cone({head: -1}, 1, entries, 0, products or []))


def lp_text(model: Model) -> str:
    """As modelling tools write cones: a helper for each sum under a root, and one for the root."""
    objective = _sum(model.costs)
    if model.products:
        objective += f" + [ {_products([(a, b, 2 * q) for a, b, q in model.products])} ] / 2"
    lines = ["Maximize" if model.maximize else "Minimize", f" value: {objective}", "Subject To"]
    lines += [f" row{i}: {_sum(row.terms)} {row.sense} {row.side!r}" for i, row in enumerate(model.rows)]
    bounds = [f" {name} <= {upper!r}" for name, upper in model.upper.items() if upper < float("inf")]
    for i, cone in enumerate(model.cones):
        squares = list(cone.products)
        for k, entry in enumerate(cone.entries):
            if len(entry) > 1:
                lines.append(f" factor{i}_{k}: {_sum(entry)} - y{i}_{k} = 0")
                bounds.append(f" y{i}_{k} free")
                entry = {f"y{i}_{k}": 1}
            squares += [(name, name, weight**2) for name, weight in entry.items()]
        root = cone.head or f"root{i}"
        if cone.head is None:
            lines.append(f" limit{i}: {_sum(cone.terms | {root: cone.weight})} <= {cone.side!r}")
        lines.append(f" cone{i}: [ {_products([*squares, (root, root, -1)])} ] <= 0")
    continuous = set(model.continuous)
    wholes = [f" {name}" for name in model.upper if name not in continuous]
    return "\n".join([*lines, "Bounds", *bounds, "Generals", *wholes, "End", ""])


def _sum(terms: Sum) -> str:
    return " ".join(f"{weight:+} {name}" for name, weight in terms.items())


def _products(products: Products) -> str:
    return " ".join(f"{q:+} {a} ^2" if a == b else f"{q:+} {a} * {b}" for a, b, q in products)
