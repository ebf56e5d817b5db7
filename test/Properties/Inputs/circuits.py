"""Compares the widths of random circuits with those that plain iteration finds.

usage: circuits.py SEED COUNT

A circuit is a graph with registers, or a function with loops and calls of generic
functions. Iteration starts every width at zero, and inlines the calls.
"""

import random
import sys

from generic_ir import run_all

PRELUDE = """subtype.promotion "hw.pad" (m <= n) => ui<m> <: ui<n>
subtype.op "hw.add" : (ui<m>, ui<n>) -> ui<max(m, n) + 1>
subtype.op "hw.and" : (ui<m>, ui<n>) -> ui<max(m, n)>
subtype.op "hw.cat" : (ui<m>, ui<n>) -> ui<m + n>
subtype.op "hw.rem" : (ui<m>, ui<n>) -> ui<min(m, n)>
subtype.op "hw.mux" : (ui<n>, ui<n>) -> ui<n>
subtype.op "hw.reg" : (a, a) -> a
subtype.op "hw.twice" : ui<m> -> ui<2 * m>
subtype.op "hw.shl" : ui<m> -> ui<m + attr<amount>>
subtype.op "hw.shr" : ui<m> -> ui<max(m - attr<amount>, 1)>
subtype.op "hw.tail" : (attr<amount> <= m) => ui<m> -> ui<m - attr<amount>>
subtype.op "hw.probe" : a -> ()
"""
ANY = "!subtype.unknown"
STEP = "%n = arith.constant 1 : index"
BINARY = {
    "add": lambda m, n: max(m, n) + 1, "and": max, "cat": lambda m, n: m + n,
    "rem": min, "mux": max, "reg": max,
}
UNARY = {
    "twice": lambda m, amount: 2 * m, "shl": lambda m, amount: m + amount,
    "shr": lambda m, amount: max(m - amount, 1), "tail": lambda m, amount: max(m - amount, 0),
}
KINDS = [*BINARY, *UNARY, "rem", "rem", "tail", "shr"]
# Widths start below 40 and circuits are small, so one that passes this grows forever.
ROUNDS, LIMIT = 3000, 2**24 - 1


class Endless(Exception):
    pass


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.count = 0
        self.functions = {}

    def name(self):
        self.count += 1
        return f"%v{self.count}"

    def block(self, values, size, depth):
        """A list of (results, kind, operands, detail), which adds its results to `values`."""
        steps, pick = [], lambda: self.random.choice(values[-6:] + values)
        for _ in range(size):
            chance, results = self.random.random(), [self.name()]
            if chance < 0.2 and self.functions:
                callee = self.random.choice(list(self.functions))
                steps.append((results, "call", [pick(), pick()], callee))
            elif chance < 0.35 and depth:
                results += [self.name() for _ in range(self.random.randrange(2))]
                carried = [self.name() for _ in results]
                inner = values + carried
                body = self.block(inner, self.random.randint(1, 4), depth - 1)
                ends = [self.random.choice(inner[-3:]) for _ in results]
                steps.append((results, "loop", [pick() for _ in results], (carried, body, ends)))
            else:
                kind = self.random.choice(KINDS)
                operands = [pick(), pick()][:2 if kind in BINARY else 1]
                steps.append((results, kind, operands, self.random.randint(1, 5)))
            values += results
        return steps

    def make(self):
        self.inputs = {self.name(): self.random.randint(1, 40) for _ in range(3)}
        values = list(self.inputs)
        self.is_graph = self.random.random() < 0.5
        if self.is_graph:
            registers = [self.name() for _ in range(self.random.randint(1, 4))]
            values += registers
            self.steps = self.block(values, self.random.randint(2, 12), 0)
            for register in registers:
                operands = [self.random.choice(values), self.random.choice(list(self.inputs))]
                self.steps.append(([register], "reg", operands, 0))
            self.random.shuffle(self.steps)
        else:
            for index in range(self.random.randrange(3)):
                inner = [self.name(), self.name()]
                body = self.block(inner, self.random.randint(1, 5), 1)
                self.functions[f"@f{index}"] = (inner[:2], body, inner[-1])
            self.steps = self.block(values, self.random.randint(2, 8), 2)
        self.probed = values
        return self

    def write_block(self, steps):
        lines = []
        for results, kind, operands, detail in steps:
            start, given = ", ".join(results) + " = ", ", ".join(operands)
            types = ", ".join([ANY] * len(operands))
            if kind == "call":
                lines.append(f"{start}func.call {detail}({given}) : ({types}) -> {ANY}")
            elif kind == "loop":
                carried, body, ends = detail
                pairs = ", ".join(f"{inner} = {outer}" for inner, outer in zip(carried, operands))
                lines.append(f"{start}scf.for {self.name()} = %n to %n step %n "
                             f"iter_args({pairs}) -> ({types}) {{")
                lines += self.write_block(body) + [f"scf.yield {', '.join(ends)} : {types}", "}"]
            else:
                lines.append(f'{start}"hw.{kind}"({given}) {{amount = {detail}}} '
                             f": ({types}) -> {ANY}")
        return lines

    def write(self):
        lines = []
        for name, (parameters, body, result) in self.functions.items():
            listed = ", ".join(f"{parameter}: {ANY}" for parameter in parameters)
            lines += [f"func.func private {name}({listed}) -> {ANY} {{", STEP,
                      *self.write_block(body), f"return {result} : {ANY}", "}"]
        listed = ", ".join(f"{name}in: ui{width}" for name, width in self.inputs.items())
        lines += [f"func.func @main({listed}) {{", STEP]
        lines += [f"{name} = subtype.ascribe {name}in : ui{width} to ?"
                  for name, width in self.inputs.items()]
        body = self.write_block(self.steps)
        body += [f'"hw.probe"({name}) {{id = "{name[1:]}"}} : ({ANY}) -> ()'
                 for name in self.probed]
        lines += ['"hw.body"() ({', *body, "}) : () -> ()"] if self.is_graph else body
        return PRELUDE + "\n".join(lines + ["return", "}\n"])

    def step(self, steps, widths):
        for results, kind, operands, detail in steps:
            given = [widths.get(operand, 0) for operand in operands]
            if kind == "call":
                parameters, body, result = self.functions[detail]
                made = [self.solve(body, dict(zip(parameters, given)))[result]]
            elif kind == "loop":
                carried, body, ends = detail
                made = [max(start, widths.get(end, 0)) for start, end in zip(given, ends)]
                widths.update(zip(carried, made))
                self.step(body, widths)
            else:
                made = [BINARY[kind](*given) if kind in BINARY else UNARY[kind](*given, detail)]
            if max(made) > LIMIT:
                raise Endless
            widths.update(zip(results, made))

    def solve(self, steps, widths):
        for _ in range(ROUNDS):
            before = dict(widths)
            self.step(steps, widths)
            if widths == before:
                return widths
        raise Endless

    def iterate(self):
        """The width of each probed value, or None if there is no solution."""
        try:
            widths = self.solve(self.steps, dict(self.inputs))
        except Endless:
            return None
        return {name[1:]: f"ui{widths[name]}" for name in self.probed}


def read_probes(ops):
    found = {}
    for op in ops:
        if op.name == "hw.probe":
            found[op.attribute("id")] = op.operand_types[0]
        for region in op.regions:
            found.update(read_probes(region.ops))
    return found


def main():
    seed, count = map(int, sys.argv[1:])
    circuits = [Generator(f"{seed}/{index}").make() for index in range(count)]
    texts = [circuit.write() for circuit in circuits]
    expected = [circuit.iterate() for circuit in circuits]
    for flag in ["--subtype-elaborate", "--subtype-elaborate=rules=none"]:
        for text, widths, ops in zip(texts, expected, run_all(texts, [flag])):
            found = None if ops is None else read_probes(ops)
            if found != widths:
                sys.exit(f"// {flag} gives {found}\n// and not {widths}\n{text}")
    solved = sum(widths is not None for widths in expected)
    print(f"{solved} circuits agree, {count - solved} have no solution")


main()
