"""`subtypec check` as a whole process, beside OCaml's checker and at ten times the size."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from benchmarks.measure import Bench, Command, print_table, require_ocaml

MODES = ("principal", "local")
GROWTH = 10


@dataclass(frozen=True)
class Syntax:
    """What differs between the two languages, in the programs that both can express."""

    define: str
    lambda_: str
    cons: str
    map_: str
    filter_: str
    fold: str


SUB = Syntax("", "\\", ":", "map", "filter", "foldl")
OCAML = Syntax("let ", "fun ", "::", "List.map", "List.filter", "List.fold_left")


def definitions(size: int, s: Syntax) -> str:
    """Five kinds of list function; each calls earlier ones."""
    lines = []
    for i in range(size // 5):
        before = max(i - 1, 0)
        mapper, keeper = (f"map{before}", f"keep{before}") if i else (s.map_, s.filter_)
        folder = f"fold{i // 2}" if i else s.fold
        lines += [
            f"map{i} f xs = {mapper} ({s.lambda_}x -> f x) xs",
            f"keep{i} p xs = {keeper} p ({mapper} ({s.lambda_}x -> x) xs)",
            f"fold{i} f z xs = {folder} ({s.lambda_}a x -> f a x) z xs",
            f"both{i} f p xs = (map{i} f (keep{i} p xs), xs)",
            f"push{i} f xs ys = fold{i} ({s.lambda_}r x -> f x {s.cons} r) ys xs",
        ]
    return "".join(f"{s.define}{line}\n" for line in lines)


def nested_lets(size: int, s: Syntax) -> str:
    lets = "".join(f"  let x{i + 1} = f x{i} in\n" for i in range(size))
    return f"{s.define}run f x0 =\n{lets}  x{size}\n"


def nested_applications(size: int, s: Syntax) -> str:
    return f"{s.define}run f x = {'f (' * size}x{')' * size}\n"


def doubling(size: int, s: Syntax) -> str:
    steps = "".join(f"{s.define}f{i + 1} x = f{i} (f{i} x)\n" for i in range(size))
    return f"{s.define}f0 x = x\n{steps}"


def local_doubling(size: int, s: Syntax) -> str:
    steps = "".join(f"  let f{i + 1} x = f{i} (f{i} x) in\n" for i in range(size))
    return f"{s.define}run f0 =\n{steps}  f{size}\n"


def hierarchy(size: int, s: Syntax) -> str:
    """A ternary tree of types, and for each type a join with a distant one."""
    lines = [f"type T{i}\nextern v{i} :: T{i}\nj{i} = [v{i}, v{i * 7 % size}]" for i in range(size)]
    lines += [f"subtype T{i} <: T{(i - 1) // 3}" for i in range(1, size)]
    return "\n".join(lines) + "\n"


def number(i: int) -> str:
    return (f"{i}", f"(-{i})", f"{i}.5")[i % 3]


def mixed_list(size: int, s: Syntax) -> str:
    return f"numbers = [{', '.join(number(i) for i in range(size))}]\n"


def mixed_sum(size: int, s: Syntax) -> str:
    terms = (number(i) if i > size // 2 or i % 3 == 0 else "x" for i in range(size))
    return f"total x = {' + '.join(terms)}\n"


def recursive_group(size: int, s: Syntax) -> str:
    return "".join(
        f"f{i} n x = if n == 0 then x else f{(i + 1) % size} (n - 1) x\n" for i in range(size)
    )


def containers(size: int, s: Syntax) -> str:
    return (
        "subtype Maybe a <: [a] = \\m -> case m of { Nothing -> []; Just v -> [v] }\n"
        f"joined = [{'Just (' * size}1{')' * size}, {'[' * size}2.5{']' * size}]\n"
    )


@dataclass(frozen=True)
class Shape:
    name: str
    write: Callable[[int, Syntax], str]
    size: int
    limit: float | None = None  # Of the ratio to OCaml's time; None if OCaml has no such work.
    grows: bool = True


SHAPES = [
    Shape("definitions", definitions, 10_000, 0.5),
    Shape("definitions", definitions, 100_000, 0.5, grows=False),
    Shape("nested lets", nested_lets, 10_000, 1),
    Shape("nested applications", nested_applications, 9_000, 1),
    Shape("doubling chain", doubling, 10_000, 1),
    Shape("doubling chain in lets", local_doubling, 10_000, 1),
    Shape("hierarchy", hierarchy, 5_000),
    Shape("mixed list", mixed_list, 100_000),
    Shape("mixed sum", mixed_sum, 5_000),
    Shape("recursive group", recursive_group, 1_000),
    Shape("nested containers", containers, 50),
]


def check(bench: Bench, source: Path, mode: str) -> Command:
    return [bench.tool("subtypec"), "check", f"--infer={mode}", source]


def check_with_ocaml(bench: Bench, text: str) -> Command:
    # Its checker recurses on the program's structure, so it needs a large stack.
    command = "ulimit -s unlimited; OCAMLRUNPARAM=l=4G exec ocamlc -w -a -stop-after typing -c $0"
    return ["sh", "-c", command, bench.write("program.ml", text)]


def compare_with_ocaml(bench: Bench) -> None:
    rows, targets = [], []
    for shape in SHAPES:
        if shape.limit is None or not bench.wants(shape.name):
            continue
        name = f"{shape.name}, {shape.size:,}"
        source = bench.write("program.sub", shape.write(shape.size, SUB))
        *ours, theirs = bench.compare(
            *(check(bench, source, mode) for mode in MODES),
            check_with_ocaml(bench, shape.write(shape.size, OCAML)),
        )
        ratio = max(result.seconds for result in ours) / theirs.seconds
        memory = max(result.peak_megabytes for result in ours)
        rows.append([name, *(f"{result.seconds:.2f}" for result in [*ours, theirs]), f"{ratio:.2f}",
                     f"{memory:.0f}", f"{theirs.peak_megabytes:.0f}"])
        targets.append((f"time against OCaml for {name}", ratio, shape.limit))
        if shape.limit < 1:
            targets.append((f"memory against OCaml for {name}", memory / theirs.peak_megabytes, 1))
    header = ["Program", "Principal, s", "Local, s", "OCaml, s", "Worse ratio", "MB", "OCaml, MB"]
    print_table("Checking beside ocamlc", header, rows)
    for target in targets:
        bench.target(*target)


def measure_growth(bench: Bench) -> None:
    rows, targets = [], []
    for shape in SHAPES:
        if not shape.grows or not bench.wants(shape.name):
            continue
        # Nesting has a limit, so that shape grows up to its size instead of from it.
        size = shape.size // GROWTH if shape.write is nested_applications else shape.size
        sources = [bench.write(f"size{n}.sub", shape.write(n, SUB)) for n in (size, size * GROWTH)]
        results = bench.compare(*(check(bench, path, mode) for mode in MODES for path in sources))
        pairs = list(zip(results[0::2], results[1::2]))
        time = max(large.seconds / small.seconds for small, large in pairs)
        memory = max(large.peak_megabytes / small.peak_megabytes for small, large in pairs)
        rows.append([f"{shape.name}, {size:,}", *(f"{result.seconds:.2f}" for result in pairs[0]),
                     f"{time:.1f}", f"{memory:.1f}"])
        targets.append((f"growth of {shape.name}", max(time, memory), 13))
    header = ["Program", "Seconds", "At ten times the size", "Time grows by", "Memory grows by"]
    print_table("Growth; seconds in the principal mode, factors in the worse mode", header, rows)
    for target in targets:
        bench.target(*target)


def measure_floors(bench: Bench) -> None:
    if not bench.wants("floor"):
        return
    optimizer = bench.tool("subtype-opt")
    source = bench.write("program.sub", definitions(SHAPES[0].size, SUB))
    bench.run_once([bench.tool("subtypec"), "emit", "--stage=ir", source, "-o", "program.mlir"])
    empty, start, infer, parse = bench.compare(
        check(bench, bench.write("empty.sub", ""), MODES[0]),
        [optimizer, bench.write("empty.mlir", "")],
        [optimizer, "--subtype-infer", "program.mlir", "-o", "/dev/null"],
        [optimizer, "program.mlir", "-o", "/dev/null"],
    )
    print_table("Floors", ["Work", "Seconds", "Floor", "Seconds", "Ratio"], [
        [name, f"{ours.seconds:.3f}", floor_name, f"{floor.seconds:.3f}",
         f"{ours.seconds / floor.seconds:.2f}"]
        for name, ours, floor_name, floor in [
            ("checking an empty file", empty, "starting subtype-opt", start),
            ("--subtype-infer on 10,000 definitions", infer, "parsing and printing them", parse),
        ]
    ])
    bench.target("an empty file against subtype-opt's start", empty.seconds / start.seconds, 2)


def run(bench: Bench) -> None:
    require_ocaml()
    compare_with_ocaml(bench)
    measure_growth(bench)
    measure_floors(bench)
