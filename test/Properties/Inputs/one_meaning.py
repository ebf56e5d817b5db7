"""Checks that a well-typed program has one meaning.

    one_meaning.py SEED FILES [PROGRAMS_PER_FILE]

Each program has a random hierarchy, classes and an overloaded name, and each instance and written
coercion prints its own name. It is generated from its types, so it must check, unless an instance
is ambiguous. It must print the same with no rules, with its schemes as signatures, and with its
definitions inlined. Programs share a file, since starting the compiler is most of the cost.
"""

import re
import subprocess
import sys
from random import Random

from harness import fail, paste_back, subtypec
from hierarchies import BOOL, FLOAT, INT, NAT, SHARED, STRING, Hierarchy, spell, substitute

# A call, which is spelled out later: with the function's name, or with its body.
CALL = re.compile(r"<<(\w+)>>")


class Program:
    def __init__(self, random, suffix, shared):
        self.random = random
        self.suffix = suffix
        self.count = 0
        self.types = Hierarchy(random, suffix, shared)
        self.declarations = self.types.lines
        self.functions = {}  # parameters, their types, the result's type and the body
        self.consumers = []
        self.overloads = self.combined = self.produced = ()
        for _ in range(3):
            self.declare_coercion()
        self.declare_classes()
        for index in range(random.randint(2, 4)):
            scope = {self.fresh("p"): self.types.any_type() for _ in range(random.randint(1, 3))}
            result = random.choice([STRING, self.types.any_type(), *scope.values()])
            body = self.expression(result, scope, 3)
            self.functions[f"f{index}{suffix}"] = (scope, result, body)
        self.results = [self.observe(self.call(name, {}, 2), result, {}, 0)
                        for name, (_, result, _) in self.functions.items()]

    def fresh(self, stem):
        self.count += 1
        return f"{stem}{self.count}"

    def declare_coercion(self):
        if axiom := self.types.propose_coercion():
            source, target = axiom
            held = {p: f"v.{p}{source[0]}" for p in source[1:]}
            self.declarations.append(f"subtype {spell(source)} <: {spell(target)} = \\v -> "
                                     + self.value(target, f"from{source[0]}", held))
            self.types.axioms.append(axiom)

    def value(self, type, tag, held):
        """A plain value of exactly this type."""
        if isinstance(type, str):
            return held[type]
        return self.construct(type, lambda part: self.value(part, tag, held),
                              lambda _, result: f"(\\_ -> {self.value(result, tag, held)})", tag)

    def declare_classes(self):
        random, types, suffix = self.random, self.types, self.suffix
        # Every type has an instance or a supertype with one, so any context holds.
        lowers = [lower[0] for lower, _ in types.axioms]
        forks = {head for head in lowers if lowers.count(head) > 1}  # would be ambiguous
        # An instance is chosen by its head, so it must serve all types below that.
        narrow = {lower[0] for lower, _ in types.axioms
                  if not all(isinstance(part, str) for part in lower[1:])}
        forks |= narrow
        for name, context in (("Base", ""), ("Sub", f"Base{suffix} a => ")):
            method = name.lower() + suffix
            self.declarations.append(
                f"class {context}{name}{suffix} a where {method} :: a -> String")
            self.consumers.append(method)
            heads = types.maximal_heads()
            heads += [head for head in [*types.own, "Nat", "Int", "Maybe"]
                      if head not in heads and (head in forks or random.random() < 0.4)]
            for head in heads:
                needs, body = "", f'"{name}.{head}"'
                if head in types.fields and types.variances[head][:1] == "+":
                    needs, body = f"Base{suffix} a => ", f"{body} ++ base{suffix} v.a{head}"
                if name == "Sub" and head in types.own and types.variances[head]:
                    needs = "(" + ", ".join(f"Base{suffix} {parameter}"
                                            for parameter in types.generic(head)[1:]) + ") => "
                self.declarations.append(f"instance {needs}{name}{suffix} "
                                         f"{spell(types.generic(head))} where {method} v = {body}")
        self.overloads = sorted({*random.sample(types.own, 3), *narrow})
        for head in self.overloads:
            self.declarations.append(f"overload name{suffix} :: {spell(types.generic(head))} "
                                     f'-> String = \\_ -> "name.{head}"')
        plain = [(head,) for head in types.own if not types.variances[head]] + [INT, FLOAT]
        self.combined = random.sample(plain, min(3, len(plain)))
        self.produced = random.sample(plain, 2)
        self.declarations += [f"class Mix{suffix} a where mix{suffix} :: a -> a -> a",
                              f"class Unit{suffix} a where unit{suffix} :: a"]
        for name, parameters, instances in (("Mix", " _ _", self.combined),
                                            ("Unit", "", self.produced)):
            for type in instances:
                self.declarations.append(
                    f"instance {name}{suffix} {type[0]} where {name.lower()}{suffix}{parameters} = "
                    + self.value(type, f"{name}.{type[0]}", {}))

    def construct(self, type, part, function, tag):
        random, types = self.random, self.types
        head, *arguments = type
        values = dict(zip("ab", arguments))
        if head in types.fields:
            return "(struct { " + "; ".join(
                f"{name} = " + (f'"{tag}"' if name[:3] == "tag" else
                                "id" if field[1:] in (("a", "a"), ("b", "b")) else
                                part(substitute(field, values)))
                for name, (field,) in types.fields[head].items()) + " })"
        if head in types.constructors:
            fields = types.constructors[head][f"Make{head}"][1:]
            return "(" + " ".join([f'Make{head} "{tag}"', *(part(values[p]) for p in fields)]) + ")"
        if head == "[]":
            return "[" + ", ".join(part(arguments[0]) for _ in range(random.randint(0, 2))) + "]"
        if head == "Maybe":
            return f"(Just {part(arguments[0])})" if random.random() < 0.7 else "Nothing"
        if head == "(,)":
            return f"({part(arguments[0])}, {part(arguments[1])})"
        if head == "->":
            return function(*arguments)
        return {NAT: str(random.randint(0, 9)), INT: f"(-{random.randint(1, 9)})", FLOAT: "2.5",
                STRING: f'"{tag}"', BOOL: random.choice(["True", "False"])}[type]

    def call(self, name, scope, depth):
        arguments = [self.expression(type, scope, depth)
                     for type in self.functions[name][0].values()]
        return f"(<<{name}>> {' '.join(arguments)})"

    def observe(self, text, type, scope, depth):
        """A string that tells the type that `text` has been given, or what it holds."""
        random, types = self.random, self.types
        choices = [f"({method} {text})" for method in self.consumers]
        if type == STRING:
            return text
        if type in (NAT, INT, FLOAT):
            choices.append(f"(show {text})")
        if any(above[0] in self.overloads for above in types.above(type)):
            choices.append(f"(name{self.suffix} {text})")
        if type[0] in types.fields:
            choices.append(f"({text}).tag{type[0]}")
        if type[0] == "[]":
            item = self.fresh("v")
            choices += 2 * [f'(foldr (\\{item} rest -> {self.observe(item, type[1], scope, 0)} '
                            f'++ rest) "" {text})']
        if random.random() < 0.15:
            item = self.fresh("v")
            return f"((\\{item} -> {' ++ '.join(f'{m} {item}' for m in self.consumers)}) {text})"
        return random.choice(choices)

    def expression(self, type, scope, depth):
        """An expression whose type is a subtype of `type`."""
        random, types = self.random, self.types

        def part(wanted=type, more={}):
            return self.expression(wanted, scope | more, depth - 1)

        def function(argument, result):
            name = self.fresh("x")
            return f"(\\{name} -> {part(result, {name: argument})})"

        def bind():
            name, bound = self.fresh("v"), types.any_type()
            value, body = part(bound), part(type, {name: bound})
            return random.choice([f"(let {name} = {value} in {body})",
                                  f"((\\{name} -> {body}) {value})"])

        def select():
            head = random.choice(sorted(types.fields))
            if types.variances[head][:1] != "+":
                return part()
            others = [types.any_type(1) for _ in types.variances[head][1:]]
            return f"({part((head, type, *others))}).a{head}"

        def match():
            head = random.choice(sorted(types.constructors))
            values = {p: types.any_type(1) for p in types.generic(head)[1:]}
            cases = []
            for name, fields in types.constructors[head].items():
                bound = {self.fresh("c"): substitute(field, values) for field in fields}
                body = self.expression(type, scope | bound, 0)
                cases.append(f"{name} {' '.join(bound)} -> {body}")
            return f"(case {part((head, *values.values()))} of {{ {'; '.join(cases)} }})"

        def observation():
            seen = random.choice([types.any_type(), *scope.values()])
            return self.observe(part(seen), seen, scope, depth)

        variables = [name for name, own in scope.items() if types.is_subtype(own, type)]
        if variables and random.random() < (0.85 if depth <= 0 else 0.3):
            return random.choice(variables)
        if depth <= 0 or random.random() < 0.25:
            if depth > -2:
                type = types.any_subtype(type) if random.random() < 0.6 else type
            return self.construct(type, part, function, self.fresh("t"))
        choices = 3 * [lambda: f"(if {part(BOOL)} then {part()} else {part()})"]
        choices += [bind, select, match,
                    lambda: f"({part()} :: {spell(type)})",
                    lambda: f"(head [{part()}, {part()}])",
                    lambda: f"(const {part()} [{part(FLOAT)}, {part(INT)}])",
                    lambda: f"({function(type, type)} {part()})"]
        choices += [lambda name=name: self.call(name, scope, depth - 1)
                    for name, (_, result, _) in self.functions.items()
                    if types.is_subtype(result, type)] * 3
        if type == STRING:
            choices += 8 * [observation] + 4 * [lambda: f"({observation()} ++ {observation()})"]
        if type in (NAT, INT, FLOAT):
            choices += 2 * [lambda: f"({part()} {random.choice('+' if type == NAT else '+-')} "
                                    f"{part()})"]
        if type in self.combined:
            choices += 2 * [lambda: f"(mix{self.suffix} {part()} {part()})"]
        if type in self.produced:
            choices += [lambda: f"(unit{self.suffix} :: {spell(type)})",
                        lambda: f"unit{self.suffix}"]
        return random.choice(choices)()

    def spell(self, inlined):
        def expand(text):
            return CALL.sub(replace, text)

        def replace(call):
            scope, _, body = self.functions[call[1]]
            return f"(\\{' '.join(scope)} -> {expand(body)})" if inlined else call[1]

        lines = list(self.declarations)
        if not inlined:
            lines += [f"{name} {' '.join(scope)} = {expand(body)}"
                      for name, (scope, _, body) in self.functions.items()]
        lines += [f"r{index}{self.suffix} = putStrLn {expand(result)}"
                  for index, result in enumerate(self.results)]
        return lines


def assemble(shared, programs, inlined=False):
    """Returns the text of a file, and the program that each of its lines belongs to."""
    lines = [(line, None) for line in shared]
    lines += [(line, program) for program in programs for line in program.spell(inlined)]
    lines.append(("main = do", None))
    lines += [(f'  putStr "{program.suffix} " >> r{index}{program.suffix}', program)
              for program in programs for index in range(len(program.results))]
    lines.append(("  return ()", None))
    return "".join(line + "\n" for line, _ in lines), [owner for _, owner in lines]


def drop_ambiguous(shared, programs):
    """Returns those that check. Any error but an ambiguous instance is a failure."""
    while True:
        source, owners = assemble(shared, programs)
        done = subprocess.run(["subtypec", "check", "-"], input=source, capture_output=True,
                              text=True, timeout=300)
        if done.returncode == 0:
            return programs
        errors = re.findall(r":(\d+):\d+: error: (.*)", done.stderr)
        if not errors or any("is ambiguous" not in message for _, message in errors):
            fail(f"a well-typed program is refused:\n{done.stderr}", source)
        ambiguous = [owners[int(line) - 1] for line, _ in errors]
        programs = [program for program in programs if program not in ambiguous]


def check_file(seed, size):
    """Returns how many of its programs were not ambiguous."""
    random = Random(seed)
    shared = [line for line in SHARED if random.random() < 0.3]
    programs = [Program(random, f"n{index}", shared) for index in range(size)]
    programs = drop_ambiguous(shared, programs)
    source = assemble(shared, programs)[0]
    expected = subtypec(source, "run", "-O0").splitlines()
    for name, text, options in (("with no rules", source, ["--rules=none"]),
                                ("with its schemes", paste_back(source), []),
                                ("inlined", assemble(shared, programs, True)[0], [])):
        printed = subtypec(text, "run", "-O0", *options).splitlines()
        if printed != expected:
            differences = [pair for pair in zip(expected, printed) if pair[0] != pair[1]]
            fail(f"seed {seed} prints something else {name}: {differences}", text)
    return len(programs)


def main():
    seed, files, size = (*map(int, sys.argv[1:]), 20)[:3]
    passed = sum(check_file(seed + index, size) for index in range(files))
    print(f"{passed} of {files * size} programs have one meaning; the others are ambiguous")
    if 2 * passed < files * size:
        sys.exit("too many programs are ambiguous")


if __name__ == "__main__":
    main()
