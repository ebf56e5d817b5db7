"""Compares random client programs with their typing from the leaves:  clients.py SEED COUNT

The oracle inlines every call and gives each op the least type that its operands fit. Its
answer is a trace: each op that runs, with its type and the tree of ops, casts and merges
that computes its operands. The output of the passes must have the same trace.
"""

import random
import sys

from generic_ir import run_all

TYPES = ["i8", "i16", "i32", "f16", "bf16", "f32", "f64"]
ANY = "!subtype.unknown"


class Refused(Exception):
    """No type fits."""


class Ambiguous(Exception):
    """No type that fits is the least."""


class World:
    """An order with a top, which need not be a lattice, and the schemes of the ops."""

    def __init__(self, rng):
        self.types = sorted(rng.sample(TYPES, rng.randint(3, 7)), key=TYPES.index)
        self.top = self.types[-1]
        self.steps = [(low, high) for n, low in enumerate(self.types[:-1])
                      for high in rng.sample(self.types[n + 1:][:3], 1)
                      + rng.sample(self.types[n + 1:], rng.randint(0, 1))]
        self.steps = sorted(set(self.steps))
        self.above = {}
        for low in reversed(self.types):
            self.above[low] = {low}.union(*(self.above[b] for a, b in self.steps if a == low))
        self.real = {self.top, *rng.sample(self.types, 2)}
        self.small = rng.choice(self.types)
        self.promotes = rng.random() < 0.75

    def least(self, types, among=None):
        fits = set(among or self.types).intersection(*(self.above[t] for t in types))
        if not fits:
            raise Refused
        best = [t for t in fits if fits <= self.above[t]]
        if not best:
            raise Ambiguous
        return best[0]

    def instance(self, name, types):
        """The type of the operands and the result of an op."""
        if name == "narrow":
            return self.least(types, [t for t in self.types if self.small in self.above[t]])
        if name == "mul":
            return self.least(types, {self.small, self.top})
        return self.least(types, self.real if name == "sqrt" else None)

    def declare(self):
        chains = ", ".join(f"{low} <: {high}" for low, high in self.steps)
        lines = [f'subtype.promotion "toy.cast" [{chains}]'] if self.promotes else [
            f"subtype.coercion @{low}{high} : {low} -> {high}" for low, high in self.steps]
        lines += ["subtype.class @Real<a>"]
        lines += [f"subtype.instance @real{t} : @Real<{t}>" for t in sorted(self.real)]
        lines += [f'subtype.op "toy.mul" : ({t}, {t}) -> {t}'
                  for t in sorted({self.small, self.top})]
        return lines + [
            f'subtype.op "toy.add" : (a <: {self.top}) => (a, a) -> a',
            f'subtype.op "toy.max" : (a <: {self.top}) => (a...) -> a',
            f'subtype.op "toy.narrow" : (a <: {self.small}) => a -> a',
            'subtype.op "toy.sqrt" : (@Real<a>) => a -> a',
            f'subtype.op "toy.literal" : (a <: {self.top}) => () -> a',
            *(f'subtype.op "toy.show{t}" : {t} -> ()' for t in self.types)]


class Generator:
    """A body is (statements, result), and a statement (name, kind, operands, detail)."""

    def __init__(self, rng):
        self.rng, self.world, self.count, self.functions = rng, World(rng), 0, {}

    def fresh(self, stem="%v"):
        self.count += 1
        return f"{stem}{self.count}"

    def body(self, values, depth, callees):
        rng, values, callees, statements = self.rng, list(values), dict(callees), []

        def pick(count):
            return [rng.choice(values[-4:] if rng.random() < 0.6 else values) for _ in range(count)]

        for _ in range(rng.randint(1, 2 + depth)):
            name = self.fresh()
            kind = rng.choice(["add", "add", "max", "sqrt", "mul", "input", "scale", "show"]
                              + ["narrow"] * (rng.random() < 0.3) + ["call"] * 3 * bool(callees)
                              + ["if", "scf.if", "loop", "let"] * (depth > 0))
            operands, detail = pick({"add": 2, "mul": 2, "max": 3}.get(kind, 1)), None
            if kind in ("input", "show"):
                detail = rng.choice(self.world.types + [self.world.top] * 6 * (kind == "show"))
            elif kind == "call":
                detail = rng.choice(sorted(callees))
                operands = pick(callees[detail])
            elif kind in ("if", "scf.if"):
                detail = [self.body(values, depth - 1, callees) for _ in range(2)]
            elif kind in ("loop", "let"):
                inner = [self.fresh() for _ in range(1 if kind == "loop" else rng.randint(1, 2))]
                detail = (inner, self.body(values + inner, depth - 1, callees))
            statements.append((name, kind, operands, detail))
            if kind == "let":
                # A let that is never used would have no trace, but must still check.
                callees[name] = len(inner)
                statements.append((self.fresh(), "call", pick(len(inner)), name))
            if kind != "show":
                values.append(statements[-1][0])
        return statements, values[-1]

    def program(self):
        callees = {}
        for _ in range(self.rng.randint(0, 3)):
            name = self.fresh(self.rng.choice(["@def", "@generic"]))
            parameters = [self.fresh() for _ in range(self.rng.randint(1, 3))]
            self.functions[name] = (parameters, self.body(parameters, 1, callees))
            callees[name] = len(parameters)
        inputs = [(self.fresh(), "input", [], self.rng.choice(self.world.types)) for _ in range(3)]
        names = [name for name, *_ in inputs]
        calls = [(self.fresh(), "call", self.rng.choices(names, k=count), callee)
                 for callee, count in callees.items()]
        statements, result = self.body(names + [name for name, *_ in calls], 2, callees)
        self.main = (inputs + calls + statements, result)


def write_body(body, lines):
    def op(name, kind, operands, result=ANY, label=None):
        types = ", ".join([ANY] * len(operands))
        lines.append(f'{name and name + " = "}"toy.{kind}"({", ".join(operands)}) '
                     f'{{label = "{(label or name)[1:]}"}} : ({types}) -> {result}')

    for name, kind, operands, detail in body[0]:
        if kind == "input":
            op(name + "_", kind, [], detail, name)
            lines.append(f"{name} = subtype.ascribe {name}_ : {detail} to ?")
        elif kind == "show":
            op("", f"show{detail}", operands, "()", name)
        elif kind == "scale":
            op(name + "_", "literal", [])
            op(name, "add", [name + "_", *operands])
        elif kind == "call" and detail.startswith("@generic"):
            lines.append(f"{name} = func.call {detail}({', '.join(operands)}) "
                         f": ({', '.join([ANY] * len(operands))}) -> {ANY}")
        elif kind == "call":
            if detail.startswith("@"):
                lines.append(f"{name}_ = subtype.ref {detail}")
            callee = name + "_" if detail.startswith("@") else detail
            lines.append(f"{name} = subtype.apply {callee}({', '.join(operands)})")
        elif kind in ("if", "scf.if"):
            op(name + "_", "condition", [], "i1")
            lines.append(f"{name} = subtype.if {name}_ : i1 {{" if kind == "if"
                         else f"{name} = scf.if {name}_ -> {ANY} {{")
            for branch, end in zip(detail, ["} else {", "}"]):
                write_body(branch, lines)
                lines += [f"subtype.yield {branch[1]}" if kind == "if"
                          else f"scf.yield {branch[1]} : {ANY}", end]
        elif kind == "loop":
            op(name + "_", "bound", [], "index")
            lines.append(f"{name} = scf.for {name}_i = {name}_ to {name}_ step {name}_ "
                         f"iter_args({detail[0][0]} = {operands[0]}) -> {ANY} {{")
            write_body(detail[1], lines)
            lines += [f"scf.yield {detail[1][1]} : {ANY}", f'}} {{label = "{name[1:]}"}}']
        elif kind == "let":
            lines += [f"{name} = subtype.let {{",
                      f"{name}_ = subtype.lambda({', '.join(detail[0])}) {{"]
            write_body(detail[1], lines)
            lines += [f"subtype.yield {detail[1][1]}", "}", f"subtype.yield {name}_", "}"]
        else:
            op(name, kind, operands)


def write(generator):
    lines = generator.world.declare()
    for name, (parameters, body) in generator.functions.items():
        is_def = name.startswith("@def")
        typed = ", ".join(f"{parameter}: {ANY}" for parameter in parameters)
        lines.append(f"subtype.def private {name}({typed}) {{" if is_def
                     else f"func.func private {name}({typed}) -> {ANY} {{")
        write_body(body, lines)
        lines += [f"subtype.yield {body[1]}" if is_def else f"return {body[1]} : {ANY}", "}"]
    lines.append("func.func @main() {")
    write_body(generator.main, lines)
    return "\n".join([*lines, "return", "}", ""])


class Tracer:
    """A value is its type and a number for the tree that computes it."""

    def __init__(self, world):
        self.world, self.trace = world, []

    def make(self, type_, *parts):
        return type_, hash((type_, *parts))

    def convert(self, value, type_):
        # Coercions that are declared one by one commute, so only their ends count.
        if value[0] == type_ or not self.world.promotes:
            return type_, value[1]
        return self.make(type_, "cast", value)

    def merge(self, type_, *parts):
        return type_, hash((type_ if self.world.promotes else None, *(p[1] for p in parts)))

    def run(self, label, type_, operands):
        self.trace.append((label, type_, operands))
        return self.make(type_, label, *operands)

    def expect(self, functions, body, values):
        """Types a body from the leaves."""
        world, values = self.world, dict(values)
        for name, kind, names, detail in body[0]:
            operands = [values[n] for n in names if kind != "let"]
            types = [type_ for type_, _ in operands]
            if kind == "input":
                value = self.run(name[1:], detail, [])
            elif kind == "show":
                value = self.run(name[1:], "()", [self.convert(operands[0],
                                                               world.least(types, [detail]))])
            elif kind == "scale":
                literal = self.run(name[1:] + "_", types[0], [])
                value = self.run(name[1:], types[0], [literal, operands[0]])
            elif kind == "let":
                value = (*detail, dict(values))
            elif kind == "call":
                parameters, inner, *closure = functions.get(detail) or values[detail]
                value = self.expect(functions, inner,
                                    dict(*closure) | dict(zip(parameters, operands)))
            elif kind in ("if", "scf.if"):
                results = [self.expect(functions, branch, values) for branch in detail]
                type_ = world.least([t for t, _ in results])
                value = self.merge(type_, *(self.convert(result, type_) for result in results))
            elif kind == "loop":
                type_, last, start = types[0], None, len(self.trace)
                while type_ != last:
                    del self.trace[start:]
                    carried = {detail[0][0]: self.make(type_, name[1:])}
                    result = self.expect(functions, detail[1], values | carried)
                    last, type_ = type_, world.least([type_, result[0]])
                value = self.merge(type_, self.convert(operands[0], type_),
                                   self.convert(result, type_))
            else:
                type_ = world.instance(kind, types)
                value = self.run(name[1:], type_, [self.convert(v, type_) for v in operands])
            values[name] = value
        return values[body[1]]

    def observe(self, functions, region, arguments, values):
        """Follows the output of the passes."""
        values = values | dict(zip(region.arguments, arguments))
        for op in region.ops:
            operands = [values[name] for name in op.operands]
            if op.name in ("func.return", "scf.yield"):
                return operands[0] if operands else None
            if op.name in ("toy.cast", "builtin.unrealized_conversion_cast"):
                value = self.convert(operands[0], op.type)
            elif op.name == "func.call":
                value = self.observe(functions, functions[op.attribute("callee")], operands, {})
            elif op.name == "scf.if":
                value = self.merge(op.type, *[self.observe(functions, branch, [], values)
                                              for branch in op.regions])
            elif op.name == "scf.for":
                carried = self.make(op.type, op.attribute("label"))
                value = self.merge(op.type, operands[3], self.observe(
                    functions, op.regions[0], [None, carried], values))
            elif op.name in ("toy.condition", "toy.bound"):
                value = None
            else:
                value = self.run(op.attribute("label"), op.type, operands)
            values[op.result] = value
        raise AssertionError("a region has no terminator")


def observe(world, ops):
    functions = {op.attribute("sym_name"): op.regions[0] for op in ops}
    tracer = Tracer(world)
    tracer.observe(functions, functions["main"], [], {})
    return tracer.trace


def find_widened(world, region, sources):
    """In the local mode, parameters may be wider. Each op must still follow its operands."""
    sources = sources | dict(region.arguments)
    for op in region.ops:
        kind = op.name.removeprefix("toy.")
        given = [sources.get(name) for name in op.operands if sources.get(name) != "literal"]
        if kind in ("add", "max", "sqrt", "mul", "narrow"):
            if world.instance(kind, given) != op.type:
                yield op.attribute("label")
        sources[op.result] = {"cast": given and given[0], "literal": kind}.get(kind, op.type)
        for inner in op.regions:
            yield from find_widened(world, inner, sources)


SEPARATE = ["--subtype-infer=generic-functions", "--subtype-insert-coercions",
            "--subtype-specialize=to-func"]
RULES = ("top bottom glb lub max min cycle equp eqdown project moveup movedown subsume merge "
         "transitive entailed share").split()


def main():
    seed, count = map(int, sys.argv[1:3])
    rng, cases = random.Random(seed), []
    while len(cases) < count:
        generator = Generator(rng)
        generator.program()
        tracer = Tracer(generator.world)
        try:
            tracer.expect(generator.functions, generator.main, {})
            cases.append((generator.world, write(generator), tracer.trace))
        except Refused:
            if rng.random() < 0.15:
                cases.append((generator.world, write(generator), None))
        except Ambiguous:
            pass

    def fail(text, flags, why):
        sys.exit(f"{text}// {' '.join(flags)}: {why}")

    some = ",".join(rng.sample(RULES, 8))
    for flags in [["--subtype-elaborate"], ["--subtype-elaborate=rules=none"],
                  [f"--subtype-elaborate=rules={some}"], SEPARATE]:
        for (world, text, expected), ops in zip(cases, run_all([c[1] for c in cases], flags)):
            if (ops is None) != (expected is None):
                fail(text, flags, "is refused" if ops is None else "is accepted")
            for want, got in zip(expected or [], ops and observe(world, ops) or [], strict=True):
                if want != got:
                    fail(text, flags, f"expected {want}, found {got}")

    # A coercion inside a function cannot be told from one at its call, so this takes promotions.
    flags, local = ["--subtype-elaborate=mode=local"], 0
    for (world, text, expected), ops in zip(cases, run_all([c[1] for c in cases], flags)):
        if ops is None or not world.promotes:
            continue
        local += 1
        try:
            for label in (x for op in ops for x in find_widened(world, op.regions[0], {})):
                fail(text, flags, f"{label} is widened")
        except Ambiguous:
            pass
    accepted = sum(expected is not None for *_, expected in cases)
    print(f"{accepted} programs agree, {count - accepted} are refused, {local} agree locally")


if __name__ == "__main__":
    main()
