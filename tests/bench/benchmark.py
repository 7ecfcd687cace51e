"""Runs the product beside its peers and prints the table of docs/performance.md."""

import argparse
import json
import os
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median

import commands
import delays
import flows
import fractional
import maps
import pulses
from engine import Engine, race
from report import Report
from workloads import CHART, DIAGRAMS, FLOW, MAPS, Work


def measure_noise(report: Report, build: Path) -> None:
    import noise  # it needs numba

    noise.against_numba(report, build)


def measure_threads(report: Report, engine: Engine) -> None:
    def gain(work: Work) -> float:
        runs = race({str(threads): partial(engine.run, "sweep", replace(work, threads=threads))
                     for threads in (1, 2)}, 7, by_clock=True)
        report.require(str(runs["1"].columns) == str(runs["2"].columns),
                       f"one thread and two on {work.model}")
        return runs["1"].seconds / runs["2"].seconds

    report.add("Two threads against one: five maps, geometric mean",
               geometric_mean(gain(replace(work, transient=15000, keep=5000)) for work in MAPS),
               "×", at_least=1.8)
    report.add("Two threads against one: `herd-flow`", gain(replace(FLOW, columns=2048)), "×",
               at_least=1.8)


def measure_scaling(report: Report, build: Path) -> None:
    seconds, megabytes = [], []
    for length in 10_000, 100_000:
        work = replace(MAPS[0], transient=length // 2, keep=length // 2)
        with Engine(build, "always") as engine:
            seconds.append(median(engine.run("sweep", work).cpu_seconds for _ in range(5)))
            megabytes.append(engine.peak_megabytes())
    report.add("Ten times the steps: time", seconds[1] / seconds[0], "×", at_most=11)
    report.add("Ten times the steps: peak memory", megabytes[1] / megabytes[0], "×", at_most=1.05)


def measure_chart(report: Report, build: Path) -> None:
    """In a fresh process, which starts on the interpreter and compiles as it goes."""
    with Engine(build, "background") as engine:
        run = engine.run("chart", CHART)
        report.add("512×512 chart: first picture", 1000 * run.first_seconds, "ms", at_most=100)
        report.add("512×512 chart: finished", run.seconds, "s", at_most=3)
        report.add("512×512 chart: peak memory", engine.peak_megabytes(), "MB", at_most=200)


def measure_diagrams(report: Report, build: Path) -> None:
    for name, work in DIAGRAMS.items():
        with Engine(build, "background") as engine:
            run = engine.run("diagram", work)
        is_large = work.model.endswith("ring-20.model")
        report.add(f"Diagram of {name}: first picture", 1000 * run.first_seconds, "ms")
        report.add(f"Diagram of {name}: refined, with its bifurcations", run.seconds, "s",
                   at_most=2 if is_large and engine.backend == "avx512" else None)


def measure_window(report: Report, build: Path, long: bool) -> None:
    script = Path(__file__).resolve().parent / "window_bench.py"
    command = [sys.executable, str(script), str(build / "src/app/orbitscope")]
    for row in json.loads(subprocess.check_output(command + (["--long"] if long else []))):
        bound = "at_most" if row["better"] == "lower" else "at_least"
        report.add(row["work"], row["value"], row["unit"], **{bound: row["target"]})


def describe_machine(engine: Engine) -> str:
    names = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (f"{names[0] if names else os.uname().machine}, {len(os.sched_getaffinity(0))} cores, "
            f"back end {engine.backend}, {'with' if engine.has_compiler else 'without'} the "
            f"compiler; load {os.getloadavg()[0]:.1f} at the start.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a folder in which everything is built")
    parser.add_argument("--only", metavar="PART", action="append",
                        help="loop, maps, lyapunov, flow, threads, scaling, chart, diagrams, "
                             "heyoka, delays, fractional, pulses, noise, cycles, commands, sweep "
                             "or window; repeatable")
    parser.add_argument("--long", action="store_true", help="drag for ten minutes as well")
    parser.add_argument("--check", action="store_true",
                        help="show the targets, and fail if one is missed")
    options = parser.parse_args()
    build = options.build.resolve()
    report = Report()

    with Engine(build, "always") as engine, Engine(build, "never") as interpreter:
        parts: dict[str, Callable[[], None]] = {
            "loop": partial(maps.against_loop, report, engine),
            "maps": partial(maps.against_all, report, engine, interpreter),
            "lyapunov": partial(maps.with_exponents, report, engine),
            "flow": partial(flows.against_all, report, engine),
            "heyoka": partial(flows.against_heyoka, report, build),
            "delays": partial(delays.against_xppaut, report, engine),
            "fractional": partial(fractional.against_pece, report, build),
            "pulses": partial(pulses.against_scipy, report, engine),
            "noise": partial(measure_noise, report, build),
            "threads": partial(measure_threads, report, engine),
            "scaling": partial(measure_scaling, report, build),
            "chart": partial(measure_chart, report, build),
            "diagrams": partial(measure_diagrams, report, build),
            "cycles": partial(commands.follow_cycles, report, build),
            "commands": partial(commands.with_defaults, report, build),
            "sweep": partial(commands.sweep_against_loop, report, engine, build),
            "window": partial(measure_window, report, build, options.long),
        }
        for name in set(options.only or []) - set(parts):
            parser.error(f"there is no part called {name}")
        machine = describe_machine(engine)
        for name in options.only or parts:
            print(f"Measuring: {name}", file=sys.stderr)
            parts[name]()

    print(machine, report.write(options.check), sep="\n\n")
    return 1 if report.disagreements or (options.check and report.n_missed) else 0


if __name__ == "__main__":
    sys.exit(main())
