"""A sweep of herd-flow at equal accuracy."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from engine import FINAL, Engine, Run, race
from report import Report, figure
from workloads import FLOW, Work

ROUNDS = 3
TOLERANCES = [10 ** (-half_decades / 2) for half_decades in range(6, 25)]

# Accuracy is matched on every 51st column, and SciPy is timed on those alone.
SAMPLE = replace(FLOW, columns=11)

Sweep = Callable[[Work], Run]


def error(run: Run, truth: Run) -> float:
    """The largest distance of a final state from the true one."""
    if len(run.columns) != len(truth.columns):
        return math.inf
    distances = [math.dist(a[FINAL], b[FINAL]) for a, b in zip(run.columns, truth.columns)]
    return math.inf if any(map(math.isnan, distances)) else max(distances)


def tune(sweep: Sweep, method: str, truth: Run, allowed: float) -> Work:
    """With the loosest tolerance that is about as accurate as the product."""
    works = [replace(SAMPLE, method=method, tolerance=tolerance) for tolerance in TOLERANCES]
    return next((work for work in works if error(sweep(work), truth) <= allowed), works[-1])


def against_all(report: Report, engine: Engine) -> None:
    import peers

    def solve_exactly(work: Work) -> Run:
        return engine.run("gsl", replace(work, method="rk8pd", tolerance=1e-13))

    def describe(name: str, work: Work, run: Run) -> list[str]:
        return [name, work.method, f"{work.tolerance:.0e}" if work.method else "",
                f"{error(run, solve_exactly(work)):.1e}",
                figure(1e6 * run.cpu_seconds / work.columns)]

    contenders: list[tuple[str, Sweep, list[str], int, float]] = [
        ("the GSL loop", partial(engine.run, "gsl"), ["rkck", "rk8pd"], FLOW.columns, 4),
        ("XPPAUT", peers.sweep_xppaut, ["5dp", "83dp"], FLOW.columns, 10),
        ("SciPy", peers.sweep_scipy, ["RK45", "DOP853", "LSODA"], SAMPLE.columns, 100),
    ]
    truth = solve_exactly(SAMPLE)
    product_error = error(engine.run("sweep", SAMPLE), truth)
    report.require(product_error < 0.01, f"GSL on herd-flow, by {product_error:.1e}")
    rows = []
    for name, sweep, methods, columns, target in contenders:
        # A peer may be twice as far off, since the ladder of tolerances is coarse.
        works = {method: replace(tune(sweep, method, truth, 2 * product_error), columns=columns)
                 for method in methods}
        runs = race({"product": partial(engine.run, "sweep", FLOW),
                     **{method: partial(sweep, work) for method, work in works.items()}}, ROUNDS)
        best = min(methods, key=lambda method: runs[method].cpu_seconds)
        report.require(error(runs[best], solve_exactly(works[best])) < 0.02, f"{name} on herd-flow")
        report.add(f"Sweep of `herd-flow` against {name}", runs[best].cpu_seconds / columns
                   / (runs["product"].cpu_seconds / FLOW.columns), "×", at_least=target)
        rows.append(describe(name, works[best], runs[best]))
    report.add_details("`herd-flow`, each peer with its fastest method:",
                       ["", "Method", "Tolerance", "Largest error", "µs for a column"],
                       [describe("product", FLOW, runs["product"]), *rows])
