"""Runs the ops of an example on every pair of its types.

usage: pairs.py jax FILE    compares with JAX's rules, as its manual words them
       pairs.py c FILE      prints the answers as assertions for a C compiler
"""

import itertools
import re
import subprocess
import sys

JAX = {  # The kind, and the bits of one real number; none if the type is weak.
    "i1": (0, 1), "!jax.int": (1, None), "!jax.float": (2, None), "!jax.complex": (3, None),
    **{f"{sign}i{bits}": (1, bits) for sign in "us" for bits in (8, 16, 32, 64)},
    "bf16": (2, 16), "f16": (2, 16), "f32": (2, 32), "f64": (2, 64),
    "complex<f32>": (3, 32), "complex<f64>": (3, 64),
}
INTEGERS = {
    "i1": "_Bool", "si8": "signed char", "ui8": "unsigned char", "si16": "short",
    "ui16": "unsigned short", "si32": "int", "ui32": "unsigned", "si64": "long",
    "ui64": "unsigned long",
}
C = {**INTEGERS, "f32": "float", "f64": "double", "f80": "long double"}


def infer(path, name, types):
    """The result of the op `name` for each pair of `types`."""
    pairs = list(itertools.product(types, repeat=2))
    with open(path) as example:
        text = example.read()
    for index, (left, right) in enumerate(pairs):
        text += (f"func.func @pair{index}(%x: {left}, %y: {right}) -> !any {{\n"
                 f'  %r = "{name}"(%x, %y) : ({left}, {right}) -> !any\n  return %r : !any\n}}\n')
    output = subprocess.check_output(
        ["subtype-opt", "--allow-unregistered-dialect", "--subtype-elaborate"],
        input=text, text=True)
    results = re.findall(r"@pair\d+\(.*\) -> (\S+) \{", output)
    return dict(zip(pairs, results, strict=True))


def promote(left, right):
    low, high = sorted([left, right], key=lambda name: JAX[name][0])
    (low_kind, low_bits), (high_kind, high_bits) = JAX[low], JAX[high]
    if low_kind == 2 and high_kind == 3 and low_bits:
        return f"complex<f{max(32, low_bits, high_bits or 0)}>"
    if low_kind < high_kind or low == high or not low_bits:
        return high
    if not high_bits:
        return low
    if low_kind == 1 and low[0] != high[0]:
        bits = max(JAX[name][1] * (2 if name[0] == "u" else 1) for name in (low, high))
        return f"si{bits}" if bits <= 64 else "!jax.float"
    if low_bits == high_bits:
        return "f32"
    return high if high_bits > low_bits else low


def main():
    language, path = sys.argv[1:]
    if language == "jax":
        results = infer(path, "jax.add", JAX)
        for pair, result in results.items():
            assert result == promote(*pair), (pair, result)
        print(len(results), "pairs agree")
        return
    for name, operator, types in [("add", "+", C), ("less", "<", C), ("rem", "%", INTEGERS),
                                  ("shl", "<<", INTEGERS)]:
        for (left, right), result in infer(path, f"c.{name}", types).items():
            print(f"_Static_assert(_Generic(({C[left]})1 {operator} ({C[right]})1, "
                  f"{C[result]}: 1, default: 0));")


main()
