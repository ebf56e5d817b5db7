"""Compares --subtype-refine with an interpreter of shapes, on random programs.

    shapes.py FIRST_SEED COUNT

Without recursion and within the budget, every op must get exactly the types that plain iteration
gives, and the pass must fail exactly where that does. With recursion or a small budget, the types
must cover every shape of some random runs. The output must always be valid and stable, and hold no
needless cast. With unknown types in the place of unranked ones, --subtype-elaborate must give the
same shapes.
"""

import random
import re
import subprocess
import sys
from dataclasses import dataclass, field

# A shape is a pair of sizes, each perhaps "?", or else ANY. None stands for no value.
ANY = "*"
STRUCTURED = ["if", "for", "while", "diamond", "cycle"]


@dataclass
class Op:
    name: str
    kind: str
    operands: list
    axis: int = 0
    callee: int = 0
    blocks: list = field(default_factory=list)


@dataclass
class Block:
    parameters: list
    ops: list
    result: str


class Generator:
    def __init__(self, seed, recursive, without=()):
        self.without = without
        self.random, self.recursive, self.count = random.Random(seed), recursive, 0
        self.size = self.random.randint(1, 4)
        self.functions = [self.block(index, [], 2, 0) for index in range(self.size)]
        self.inputs = [tuple(self.random.choice([2, 2, 3, 3, "?"]) for _ in "rc") for _ in "xy"]

    def fresh(self):
        self.count += 1
        return f"v{self.count}"

    def block(self, function, scope, arity, depth):
        parameters = [self.fresh() for _ in range(arity)]
        scope, ops = scope + parameters, []
        for _ in range(self.random.randint(1, 6 - 2 * depth)):
            ops.append(self.op(function, scope, depth))
            scope = scope + [ops[-1].name]
        return Block(parameters, ops, self.random.choice(scope[-2:]))

    def op(self, function, scope, depth):
        choose = self.random.choice
        callees = range(function + 1, self.size)
        if self.recursive and depth > 0:
            callees = range(1, self.size)
        kinds = ["abs", "exp", "transpose", "sum", "concat", "add", "addf", "select", "empty"] * 2
        kinds += ["opaque", "cast"] + ["call"] * 6 * bool(callees)
        kinds += STRUCTURED[:5 if depth == 0 else 3] * 2 * (depth < 2)
        kinds = [kind for kind in kinds if kind not in self.without]
        op = Op(self.fresh(), choose(kinds), [choose(scope[-3:]), choose(scope)], choose([0, 1]))
        if op.kind in ["concat", "add", "addf"] and self.random.random() < 0.8:
            op.operands[1] = op.operands[0]
        if op.kind == "call":
            op.callee = choose(callees)
        elif op.kind in ["if", "diamond"]:
            op.blocks = [self.block(function, scope, 0, depth + 1) for _ in "te"]
        elif op.kind in STRUCTURED:
            op.blocks = [self.block(function, scope, 1, depth + 1)]
        return op


def spell(shape):
    return "tensor<*xf32>" if shape == ANY else f"tensor<{shape[0]}x{shape[1]}xf32>"


def print_op(op):
    r, (x, y) = op.name, op.operands
    tag = f'tag = "{r}"'
    bodies = ["".join(map(print_op, block.ops)) for block in op.blocks]
    ends = [block.result for block in op.blocks]
    p = op.blocks[0].parameters[0] if op.kind in ["for", "while", "cycle"] else ""
    axis, ranked = f"axis = {op.axis} : i32", "tensor<?x?xf32>"
    forms = {
        "abs": lambda: f"%{r} = tosa.abs %{x} {{{tag}}} : (!t) -> !t",
        "exp": lambda: f"%{r} = math.exp %{x} {{{tag}}} : !t",
        "addf": lambda: f"%{r} = arith.addf %{x}, %{y} {{{tag}}} : !t",
        "select": lambda: f"%{r} = arith.select %c, %{x}, %{y} {{{tag}}} : !t",
        "add": lambda: f"%{r} = tosa.add %{x}, %{y} {{{tag}}} : (!t, !t) -> !t",
        "concat": lambda: f"%{r} = tosa.concat %{x}, %{y} {{{axis}, {tag}}} : (!t, !t) -> !t",
        "sum": lambda: f"%{r} = tosa.reduce_sum %{x} {{{axis}, {tag}}} : (!t) -> !t",
        "transpose": lambda:
            f"%{r} = tosa.transpose %{x} {{perms = array<i32: 1, 0>, {tag}}} : (!t) -> !t",
        "opaque": lambda: f'%{r} = "other.op"(%{x}) {{{tag}}} : (!t) -> !t',
        "cast": lambda: f"""%{r}r = tensor.cast %{x} : !t to {ranked}
            %{r} = tensor.cast %{r}r : {ranked} to !t""",
        "empty": lambda: f"""%{r}i = arith.constant {op.axis} : index
            %{r}d = tensor.dim %{x}, %{r}i : !t
            %{r}e = tensor.empty(%{r}d) {{{tag}}} : tensor<?x3xf32>
            %{r} = tensor.cast %{r}e : tensor<?x3xf32> to !t""",
        "call": lambda: f"%{r} = func.call @f{op.callee}(%c, %n, %{x}, %{y}) {{{tag}}}"
                        " : (i1, index, !t, !t) -> !t",
        "if": lambda: f"""%{r} = scf.if %c -> !t {{ {bodies[0]} scf.yield %{ends[0]} : !t }}
            else {{ {bodies[1]} scf.yield %{ends[1]} : !t }}""",
        "for": lambda: f"""%{r} = scf.for %{r}i = %n to %n step %n iter_args(%{p} = %{x}) -> !t {{
            {bodies[0]} scf.yield %{ends[0]} : !t }}""",
        "while": lambda: f"""%{r} = scf.while (%{r}b = %{x}) : (!t) -> !t {{
            scf.condition(%c) %{r}b : !t }} do {{
            ^{r}(%{p}: !t): {bodies[0]} scf.yield %{ends[0]} : !t }}""",
        "diamond": lambda: f"""cf.cond_br %c, ^{r}t, ^{r}e
            ^{r}t: {bodies[0]} cf.br ^{r}(%{ends[0]} : !t)
            ^{r}e: {bodies[1]} cf.br ^{r}(%{ends[1]} : !t)
            ^{r}(%{r}: !t):""",
        "cycle": lambda: f"""cf.br ^{r}h(%{x} : !t)
            ^{r}h(%{p}: !t): cf.cond_br %c, ^{r}b, ^{r}(%{p} : !t)
            ^{r}b: {bodies[0]} cf.br ^{r}h(%{ends[0]} : !t)
            ^{r}(%{r}: !t):""",
    }
    return forms[op.kind]() + "\n"


def print_program(program):
    text = "!t = tensor<*xf32>\n"
    for index, function in enumerate(program.functions):
        x, y = function.parameters
        text += (f"func.func private @f{index}(%c: i1, %n: index, %{x}: !t, %{y}: !t) -> !t {{\n"
                 f"{''.join(map(print_op, function.ops))}return %{function.result} : !t\n}}\n")
    a, b = map(spell, program.inputs)
    return text + f"""func.func @main(%c: i1, %n: index, %a: {a}, %b: {b}) -> !t {{
        %x = tensor.cast %a : {a} to !t
        %y = tensor.cast %b : {b} to !t
        %r = call @f0(%c, %n, %x, %y) : (i1, index, !t, !t) -> !t
        return %r : !t }}\n"""


def join(a, b):
    if a is None or b is None:
        return a or b
    return ANY if ANY in (a, b) else tuple(m if m == n else "?" for m, n in zip(a, b))


class Mismatch(Exception):
    pass


def equate(m, n):
    if "?" not in (m, n) and m != n:
        raise Mismatch
    return n if m == "?" else m


def compute(op, x, y):
    if op.kind == "opaque":
        return ANY
    if op.kind == "empty":
        return ("?" if x == ANY else x[op.axis], 3)
    if op.kind == "select":
        return join(x, y)
    if op.kind == "cast":
        return ("?", "?") if x == ANY else x
    if op.kind in ["abs", "exp"]:
        return x
    if op.kind == "transpose":
        return x if x == ANY else x[::-1]
    if op.kind == "sum":
        return x if x == ANY else tuple(1 if i == op.axis else m for i, m in enumerate(x))
    if x == y == ANY:
        return ANY
    pairs = list(zip(*(("?", "?") if shape == ANY else shape for shape in (x, y))))
    if op.kind == "addf":
        return tuple(equate(m, n) for m, n in pairs)
    if op.kind == "add":
        if ANY in (x, y):
            return ("?", "?")
        return tuple(n if m == 1 else m if n == 1 else equate(m, n) for m, n in pairs)
    return tuple(equate(m, n) if i != op.axis else "?" if "?" in (m, n) else m + n
                 for i, (m, n) in enumerate(pairs))


class Interpreter:
    """Joins the ways through a program, or with `dice` takes one of them."""

    def __init__(self, program, dice=None):
        self.program, self.dice, self.fuel = program, dice, 300

    def block(self, block, values, arguments, seen):
        values = values | dict(zip(block.parameters, arguments))
        for op in block.ops:
            values[op.name] = self.op(op, values, seen)
        return values[block.result]

    def op(self, op, values, seen):
        x, y = (values[name] for name in op.operands)
        self.fuel -= 1
        if self.dice and self.fuel < 0:
            raise Mismatch
        if len(op.blocks) == 2 and self.dice:
            return self.block(self.dice.choice(op.blocks), values, [], seen)
        if len(op.blocks) == 2:
            return join(*(self.block(block, values, [], seen) for block in op.blocks))
        if op.blocks and self.dice:
            for _ in range(self.dice.randrange(4)):
                x = self.block(op.blocks[0], values, [x], seen)
            return x
        while op.blocks:
            turn = set()
            wider = join(x, self.block(op.blocks[0], values, [x], turn))
            if wider == x:
                seen |= turn
                return x
            x = wider

        binary = op.kind in ["call", "select", "add", "addf", "concat"]
        if x is None or (binary and y is None):
            # What the pass does not understand has its written type in any case.
            return ANY if op.kind == "opaque" else None
        if op.kind == "call":
            result = self.block(self.program.functions[op.callee], {}, [x, y], seen)
        elif self.dice and op.kind in ["opaque", "select"]:
            result = self.dice.choice([x, y])
        else:
            try:
                result = compute(op, x, y)
            except Mismatch:
                if self.dice:
                    raise
                seen.add((op.name, "error"))
                return None
        if op.kind != "cast":
            seen.add((op.name, result))
        return result


def callees(block):
    for op in block.ops:
        if op.kind == "call":
            yield op.callee
        for inner in op.blocks:
            yield from callees(inner)


def expect(program):
    """A function that nothing calls is refined too, for any arguments."""
    seen, called = set(), {n for function in program.functions for n in callees(function)}
    for index, function in enumerate(program.functions):
        if index not in called:
            Interpreter(program).block(function, {}, [ANY, ANY] if index else program.inputs, seen)
    return seen


def observe(program, seed):
    seen, dice = set(), random.Random(seed)
    for _ in range(10):
        inputs = [tuple(dice.randint(1, 3) if m == "?" else m for m in s) for s in program.inputs]
        try:
            Interpreter(program, dice).block(program.functions[0], {}, inputs, seen)
        except Mismatch:
            pass
    return seen


def run(texts, mismatch, *flags):
    done = subprocess.run(
        ["subtype-opt", "--split-input-file", "--allow-unregistered-dialect",
         "--mlir-print-op-generic", *flags],
        input="// -----\n".join(texts), capture_output=True, text=True)
    assert done.returncode in (0, 1), done.stderr
    for error in re.findall("error: (.*)", done.stderr):
        assert re.search(mismatch, error), error
    return [text.strip() + "\n" if text.strip() else "" for text in done.stdout.split("// -----")]


def refine(texts, options):
    return run(texts, "cannot take|cannot have type", f"--subtype-refine={options}")


def read_types(output):
    found = re.findall(r'tag = "(\w+)".*-> tensor<(.*)xf32>', output)
    return {(name, ANY if sizes == ANY else tuple(m if m == "?" else int(m)
                                                  for m in sizes.split("x")))
            for name, sizes in found}


def find_needless_cast(output):
    for function in output.split('"func.func"'):
        casts = {name: rest for name, *rest in re.findall(
            r'(%\w+) = "tensor.cast"\((%\w+)\) : \(tensor<(.*)>\) -> tensor<(.*)>', function)}
        for name, (source, before, after) in casts.items():
            widens = after[0] == "*" or before[0] != "*" and all(
                n in (m, "?") for m, n in zip(before.split("x"), after.split("x")))
            users = re.findall(rf'"([\w.]+)"\([^)]*{name}\b', function)
            if before == after or widens and set(users) <= {"tensor.cast"}:
                return name
    return None


def check(seeds, recursive, options):
    programs = [Generator(seed, recursive) for seed in seeds]
    outputs = refine(list(map(print_program, programs)), options)
    again = refine(outputs, options)
    for seed, program, output, second in zip(seeds, programs, outputs, again, strict=True):
        problem = None
        if output and output != second:
            problem = "a second run changes the output"
        elif cast := find_needless_cast(output):
            problem = f"{cast} is needless"
        elif not recursive and not options:
            wanted = expect(program)
            if any(shape == "error" for _, shape in wanted):
                problem = output and "a mismatch is missed"
            elif wanted != read_types(output):
                problem = f"only one side has {wanted ^ read_types(output)}"
        elif output:
            types = read_types(output)
            for name, shape in observe(program, seed):
                if not any(name == tag and join(shape, given) == given for tag, given in types):
                    problem = f"{name} has the shape {shape} in a run"
        if problem:
            sys.exit(f"seed {seed}: {problem}\n{print_program(program)}\n{output}")
    refined = sum(map(bool, outputs))
    assert refined * 2 > len(seeds), "most programs are refused"
    return refined


def check_elaboration(seeds):
    programs = [Generator(seed, False, ["opaque", "cast", "empty", "addf"]) for seed in seeds]
    texts = []
    for program in programs:
        text = print_program(program).replace("tensor<*xf32>", "!subtype.unknown")
        text = re.sub(r"tensor.cast (%\w) : (.*) to !t", r"tosa.abs \1 : (\2) -> !t", text)
        text = re.sub(r"math.exp (%\w+) (.*) : !t", r'"math.exp"(\1) \2 : (!t) -> !t', text)
        texts.append(re.sub(r"arith.select (.*) ({.*) : !t",
                            r'"arith.select"(\1) \2 : (i1, !t, !t) -> !t', text))
    outputs = run(texts, "has no result", "--subtype-elaborate",
                  "--mlir-very-unsafe-disable-verifier-on-parsing")
    for seed, program, text, output in zip(seeds, programs, texts, outputs, strict=True):
        wanted = set()
        Interpreter(program).block(program.functions[0], {}, program.inputs, wanted)
        if any(shape == "error" for _, shape in wanted):
            wanted = set()
        if wanted != read_types(output):
            sys.exit(f"seed {seed}: only one side has {wanted ^ read_types(output)}\n{text}")
    return sum(map(bool, outputs))


def main():
    first, count = map(int, sys.argv[1:])
    seeds = range(first, first + count)
    for recursive, options in [(False, ""), (False, "budget=2"), (True, ""), (True, "budget=3")]:
        print(f"{check(seeds, recursive, options)} of {count} refined")
    print(f"{check_elaboration(seeds)} of {count} elaborated")


if __name__ == "__main__":
    main()
