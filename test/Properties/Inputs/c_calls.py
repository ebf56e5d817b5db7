"""Writes random C functions and a program that calls them as externs.

    c_calls.py SEED COUNT    writes functions.c and calls.mlir

Clang compiles the functions, so it is the oracle for C's convention. Each compares
what it is given with what was meant, and the program compares what it returns.
"""

import random
import sys

NUMBERS = {"i8": "int8_t", "i16": "int16_t", "i32": "int32_t", "i64": "int64_t",
           "f16": "_Float16", "f32": "float", "f64": "double"}
COMPLEX = {"f16": "_Float16", "f32": "float", "f64": "double",
           "f80": "long double", "f128": "__float128"}

rng = random.Random(int(sys.argv[1]))
c, declarations, body = ["#include <stdint.h>", "#include <stdio.h>"], [], []


def emit(text):
    body.append(f"  %v{len(body)} = {text}")
    return f"%v{len(body) - 1}"


def member(depth):
    """Returns the MLIR type, the C type, and each leaf's type and paths in both."""
    choice = rng.random()
    if depth == 0 or (depth < 2 and choice < 0.2):
        parts = [member(depth + 1) for _ in range(rng.choice([1, 2, 2, 3, 3, 4]))]
        name = f"T{len(c)}"
        fields = " ".join(f"{p[1]} m{i};" for i, p in enumerate(parts))
        c.append(f"typedef struct {{ {fields} }} {name};")
        return (f"!llvm.struct<({', '.join(p[0] for p in parts)})>", name,
                [(t, [i] + path, f".m{i}{access}")
                 for i, p in enumerate(parts) for t, path, access in p[2]])
    number = rng.choice(list(NUMBERS) + ["f32", "f64"])
    if choice > 0.85:
        count, name = rng.randint(1, 3), f"T{len(c)}"
        c.append(f"typedef {NUMBERS[number]} {name}[{count}];")
        return (f"!llvm.array<{count} x {number}>", name,
                [(number, [i], f"[{i}]") for i in range(count)])
    return number, NUMBERS[number], [(number, [], "")]


class Value:
    def __init__(self):
        choice = rng.random()
        if choice < 0.45:
            self.type, self.c, leaves = member(0)
            self.leaves = [(t, path, "{}" + access) for t, path, access in leaves]
        elif choice < 0.65:
            part = rng.choice(list(COMPLEX) + ["f32", "f64"])
            self.type, self.c = f"complex<{part}>", f"_Complex {COMPLEX[part]}"
            self.leaves = [(part, "re", "__real__ {}"), (part, "im", "__imag__ {}")]
        else:
            self.type = rng.choice(list(NUMBERS))
            self.c, self.leaves = NUMBERS[self.type], [(self.type, [], "{}")]
        self.numbers = [rng.randint(-100, 100) for _ in self.leaves]

    def constants(self):
        return [emit(f"arith.constant {n}{'.0' * t.startswith('f')} : {t}")
                for (t, _, _), n in zip(self.leaves, self.numbers)]

    def build(self):
        constants = self.constants()
        if self.type.startswith("complex"):
            return emit(f"complex.create {', '.join(constants)} : {self.type}")
        if not self.type.startswith("!"):
            return constants[0]
        value = emit(f"llvm.mlir.undef : {self.type}")
        for (_, path, _), constant in zip(self.leaves, constants):
            value = emit(f"llvm.insertvalue {constant}, {value}{path} : {self.type}")
        return value

    def check(self, value, name):
        for (t, path, _), constant in zip(self.leaves, self.constants()):
            leaf = (emit(f"complex.{path} {value} : {self.type}") if isinstance(path, str)
                    else emit(f"llvm.extractvalue {value}{path} : {self.type}") if path else value)
            compare = "arith.cmpf oeq" if t.startswith("f") else "arith.cmpi eq"
            same = emit(f"{compare}, {leaf}, {constant} : {t}")
            body.append(f'  cf.assert {same}, "{name} returned something else"')

    def in_c(self, name, operator):
        return [f"{access.format(name)} {operator} {n}"
                for (_, _, access), n in zip(self.leaves, self.numbers)]


c.append("static int count; int32_t countRight(void) { return count; }")
for index in range(int(sys.argv[2])):
    name, result, arguments = f"f{index}", Value(), [Value() for _ in range(rng.randint(1, 10))]
    tests = [test for i, a in enumerate(arguments) for test in a.in_c(f"a{i}", "==")]
    c.append(f"{result.c} {name}({', '.join(f'{a.c} a{i}' for i, a in enumerate(arguments))}) {{\n"
             f"  if ({' && '.join(tests)}) ++count; else puts(\"{name} got something else\");\n"
             f"  {result.c} r; {'; '.join(result.in_c('r', '='))}; return r;\n}}")
    signature = " -> ".join(a.type for a in arguments + [result])
    declarations.append(f"subtype.extern @{name} : {signature}")
    operands = ", ".join(f"{a.build()} : {a.type}" for a in arguments)
    callee = emit(f"subtype.ref @{name}")
    result.check(emit(f"subtype.apply {callee}({operands}) : {result.type}"), name)

with open("functions.c", "w") as file:
    print(*c, sep="\n", file=file)
with open("calls.mlir", "w") as file:
    print(*declarations, "func.func private @countRight() -> i32",
          "func.func @main() -> i32 {", *body, "  %count = call @countRight() : () -> i32",
          "  return %count : i32", "}", sep="\n", file=file)
