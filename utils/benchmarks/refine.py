"""Shape inference beside upstream's --tosa-infer-shapes, on straight TOSA code."""

import random

from benchmarks.measure import Bench, BenchError, print_table

OPS = 100_000


def generate(varied: bool) -> str:
    """Writes one function of unranked ops. If `varied`, few of them see the same shapes."""
    dice = random.Random(1)
    lines = ["!t = tensor<*xf32>", "func.func @main(%a: tensor<2x3xf32>) -> !t {",
             "%0 = tosa.abs %a : (tensor<2x3xf32>) -> !t"]
    for number in range(1, OPS):
        last = f"%{number - 1}"
        if varied and number % 10 == 0:
            op = f"concat {last}, %0 {{axis = 0 : i32}} : (!t, !t)"
        elif number % 10 in (4, 6):
            op = f"transpose {last} {{perms = array<i32: 1, 0>}} : (!t)"
        elif dice.random() < 0.5:
            op = f"{dice.choice(['add', 'sub', 'maximum'])} {last}, {last} : (!t, !t)"
        else:
            op = f"{dice.choice(['abs', 'exp', 'tanh', 'sigmoid'])} {last} : (!t)"
        lines.append(f"%{number} = tosa.{op} -> !t")
    return "\n".join([*lines, f"return %{OPS - 1} : !t", "}", ""])


def run(bench: Bench) -> None:
    rows, ratios = [], {}
    for name, varied in [("two shapes", False), ("a new shape every ten ops", True)]:
        if not bench.wants(name):
            continue
        command = [bench.tool("subtype-opt"), bench.write("ops.mlir", generate(varied))]
        plain, upstream, ours = bench.compare(
            command, [*command, "--tosa-infer-shapes"], [*command, "--subtype-refine"])
        if ours.output != upstream.output:
            raise BenchError(f"{name}: the two passes disagree")
        ratios[name] = ours.seconds / upstream.seconds
        rows.append([name, *(f"{each.seconds:.2f} s" for each in (plain, upstream, ours)),
                     f"{ratios[name]:.2f}"])
    print_table(f"The whole process, on {OPS:,} TOSA ops",
                ["Program", "No pass", "--tosa-infer-shapes", "--subtype-refine", "Ratio"], rows)
    # With ever new shapes, the pass also runs each op's verifier, which upstream's does not.
    if "two shapes" in ratios:
        bench.target("refinement over upstream's pass, on two shapes,", ratios["two shapes"], 1.1)
