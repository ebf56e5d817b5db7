"""Generated code beside ocamlopt's, and the cost of building it."""

import shutil
from collections.abc import Callable
from pathlib import Path

from .measure import (
    Bench, BenchError, Command, Measurement, geometric_mean, print_table, require_ocaml,
)

PROGRAMS = Path(__file__).parent / "programs"


def build_subtype(bench: Bench, name: str) -> Command:
    executable = bench.folder / f"{name}-subtype"
    bench.run_once([bench.tool("subtypec"), "build", PROGRAMS / f"{name}.sub", "-o", executable])
    return [executable]


def build_ocaml(bench: Bench, name: str) -> Command:
    executable = bench.folder / f"{name}-ocaml"
    source = shutil.copy(PROGRAMS / f"{name}.ml", bench.folder)
    bench.run_once(["ocamlopt", "-O3", "-inline", "200", source, "-o", executable])
    return [executable]


def race(bench: Bench, name: str, first: Command, second: Command) -> list[Measurement]:
    results = bench.compare(first, second)
    if results[0].output != results[1].output:
        raise BenchError(f"the versions of {name} disagree: {[each.output for each in results]}")
    return results


def compare_with_ocaml(bench: Bench) -> None:
    rows, ratios = [], []
    for name in sorted(path.stem for path in PROGRAMS.glob("*.ml") if bench.wants(path.stem)):
        ours, theirs = race(bench, name, build_subtype(bench, name), build_ocaml(bench, name))
        ratios.append(ours.seconds / theirs.seconds)
        rows.append([
            name, f"{ours.seconds:.3f} s", f"{theirs.seconds:.3f} s", f"{ratios[-1]:.2f}",
            f"{ours.peak_megabytes:.0f} MB", f"{theirs.peak_megabytes:.0f} MB",
        ])
    if rows:
        header = ["Program", "Subtype", "ocamlopt", "Ratio", "Subtype memory", "ocamlopt memory"]
        print_table("Generated code", header, rows)
        bench.target("the geometric mean of the ratios", geometric_mean(ratios), 1.0)
        bench.target("the worst ratio", max(ratios), 2.0)


def compare_with_twin(bench: Bench) -> None:
    if bench.wants("coercions"):
        twins = [build_subtype(bench, name) for name in ("coercions", "coercions-explicit")]
        implicit, explicit = race(bench, "coercions", *twins)
        ratio = implicit.seconds / explicit.seconds
        bench.target("the time of implicit over written conversions", ratio, 1.05)


def doubling_calls(count: int) -> list[str]:
    """Each definition calls the one before twice."""
    chain = [f"f{k} x = f{k - 1} (f{k - 1} x)" for k in range(1, count + 1)]
    return ["f0 x = x * x", *chain, f"main = print (f{count} 1)"]


def doubling_instances(count: int) -> list[str]:
    """Each uses the one before at two new types, which asks for 2^count clones."""
    lines = ["f0 :: Show a => Int -> a -> String", "f0 _ x = show x"]
    for k in range(1, count + 1):
        lines += [
            f"f{k} :: Show a => Int -> a -> String",
            f"f{k} n x = if even n then f{k - 1} (div n 2) [x] else f{k - 1} (div n 2) (Just x)",
        ]
    return [*lines, f"main = putStrLn (f{count} 5 1)"]


def doubling_types(count: int) -> list[str]:
    """Each uses the one before at a type of twice the size."""
    lines = ["f0 :: Eq a => a -> Bool", "f0 x = x == x"]
    for k in range(1, count + 1):
        lines += [f"f{k} :: Eq a => a -> Bool", f"f{k} x = f{k - 1} (x, x)"]
    return [*lines, f"main = print (f{count} 1)"]


def measure_building(bench: Bench) -> None:
    shapes: dict[str, Callable[[int], list[str]]] = {
        "doubling calls": doubling_calls,
        "doubling instances": doubling_instances,
        "doubling types": doubling_types,
    }
    rows, growths = [], []
    for name, generate in shapes.items():
        if not bench.wants(name):
            continue
        commands: list[Command] = []
        for count in (100, 1000):
            source = bench.write(f"chain{count}.sub", "\n".join([*generate(count), ""]))
            commands.append([bench.tool("subtypec"), "build", source, "-o", "chain"])
        small, large = bench.compare(*commands)
        growths.append(large.seconds / small.seconds)
        rows.append([
            name, f"{small.seconds:.2f} s", f"{large.seconds:.2f} s",
            f"{large.peak_megabytes:.0f} MB",
        ])
    if rows:
        header = ["Chain", "100 definitions", "1,000 definitions", "Memory"]
        print_table("subtypec build", header, rows)
        bench.target("the worst growth for ten times the definitions", max(growths), 13.0)


def run(bench: Bench) -> None:
    require_ocaml()
    compare_with_ocaml(bench)
    compare_with_twin(bench)
    measure_building(bench)
