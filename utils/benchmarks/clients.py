"""`--subtype-elaborate` on one large function, beside parsing and printing it."""

from collections.abc import Callable

from benchmarks.measure import Bench, Command, print_table

SIZE = 100_000
GROWTH = 10
ANY = "!subtype.unknown"


def promotions(size: int) -> str:
    """Arithmetic on four types. One op in three converts an operand."""
    lines = [
        'subtype.promotion "toy.cast" [i8 <: i32 <: f32 <: f64]',
        'subtype.op "toy.add" : (a <: f64) => (a, a) -> a',
        'subtype.op "toy.mul" : (a <: f64) => (a, a) -> a',
        "func.func @main(%p0: i8, %p1: i32, %p2: f32, %p3: f64) {",
    ]
    types = ["i8", "i32", "f32", "f64"]
    for i in range(size):
        kind = i % 12 // 3
        last, last_type = (f"%v{i - 1}", ANY) if i % 12 else ("%p0", "i8")
        lines.append(f'  %v{i} = "toy.{"add" if i % 2 else "mul"}"({last}, %p{kind}) '
                     f": ({last_type}, {types[kind]}) -> {ANY}")
    return "\n".join([*lines, "  return", "}\n"])


def registers(size: int, is_ring: bool) -> str:
    """Stages of five ops, each with a register that feeds itself and the next stage."""
    lines = [
        'subtype.promotion "hw.pad" (m <= n) => ui<m> <: ui<n>',
        'subtype.op "hw.add" : (ui<m>, ui<n>) -> ui<max(m, n) + 1>',
        'subtype.op "hw.rem" : (ui<m>, ui<n>) -> ui<min(m, n)>',
        'subtype.op "hw.tail" : (attr<amount> <= m) => ui<m> -> ui<m - attr<amount>>',
        'subtype.op "hw.mux" : (ui<n>, ui<n>) -> ui<n>',
        'subtype.op "hw.reg" : ui<n> -> ui<n>',
        "func.func @main(%in: ui8, %limit: ui32) {",
        '"hw.body"() ({',
    ]
    count = size // 5
    for i in range(count):
        before, before_type = (f"%r{(i - 1) % count}", ANY) if i or is_ring else ("%in", "ui8")
        lines += [
            f'  %r{i} = "hw.reg"(%n{i}) : ({ANY}) -> {ANY}',
            f'  %t{i} = "hw.tail"(%r{i}) {{amount = 1}} : ({ANY}) -> {ANY}',
            f'  %s{i} = "hw.add"(%t{i}, {before}) : ({ANY}, {before_type}) -> {ANY}',
            f'  %m{i} = "hw.rem"(%s{i}, %limit) : ({ANY}, ui32) -> {ANY}',
            f'  %n{i} = "hw.mux"(%m{i}, %in) : ({ANY}, ui8) -> {ANY}',
        ]
    return "\n".join([*lines, "}) : () -> ()", "return", "}\n"])


# With the most time for each, as a multiple of parsing and printing.
PROGRAMS: dict[str, tuple[Callable[[int], str], float]] = {
    "promotions": (promotions, 2),
    "widths, a cycle in each stage": (lambda size: registers(size, False), 2.5),
    "widths, one cycle through all": (lambda size: registers(size, True), 2.5),
}


def run(bench: Bench) -> None:
    tool: Command = [bench.tool("subtype-opt"), "--allow-unregistered-dialect", "-o", "/dev/null"]
    rows, targets = [], []
    for name, (generate, limit) in PROGRAMS.items():
        if not bench.wants(name):
            continue
        large = bench.write("large.mlir", generate(SIZE))
        small = bench.write("small.mlir", generate(SIZE // GROWTH))
        plain, typed, fewer = bench.compare(
            [*tool, large], [*tool, large, "--subtype-elaborate"],
            [*tool, small, "--subtype-elaborate"])
        time, memory = typed.seconds / fewer.seconds, typed.peak_megabytes / fewer.peak_megabytes
        ratio = typed.seconds / plain.seconds
        rows.append([name, f"{plain.seconds:.2f}", f"{typed.seconds:.2f}", f"{ratio:.1f}",
                     f"{typed.peak_megabytes:.0f}", f"{time:.1f}", f"{memory:.1f}"])
        targets += [(f"{name}: time beside parsing and printing", ratio, limit),
                    (f"{name}: growth of time", time, 13),
                    (f"{name}: growth of memory", memory, 13)]
    print_table(f"{SIZE:,} ops of a client, and the growth from a tenth of them",
                ["Program", "Parse and print, s", "Elaborate, s", "Ratio", "MB",
                 "Time grows", "Memory grows"], rows)
    for target in targets:
        bench.target(*target)
