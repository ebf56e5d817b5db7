"""Generates programs from their types, so that a wrong refusal shows as well as a wrong result.

Usage: well_typed.py principal|annotated FIRST_SEED COUNT

Each expression comes with a Python function that computes its value from those of the variables.
"""

import random
import re
import sys

from harness import fail, get_schemes, paste_back, subtypec

DECLARATIONS = """\
data Shade = Black | White
data Colour :> Shade = Red
struct Point where { x :: Float }
struct Pixel <: Point where { depth :: Int }
data Ok a = Ok a
data Failed e = Failed e
data Result a e :> Ok a, Failed e
data Chain a = End | Link a MyType
data Option a = None | Some a
subtype Option a <: [a] = \\o -> case o of { None -> []; Some v -> [v] }
colour Plain
instance Plain Float
instance Plain Bool
instance Plain a => Plain [a]
class Weigh a where { weigh :: a -> Float }
instance Weigh Float where { weigh v = v }
instance Weigh Point where { weigh p = p.x }
overload size :: [a] -> Nat = length
overload size :: (a, b) -> Nat = \\_ -> 2
plain :: Plain a => a -> a
plain v = v
twice f v = f (f v)
after f g v = f (g v)
choose c v w = if c then v else w
both f g v = (f v, g v)
left r = r#l
tag v r = {r | t = v}
append End ws = ws
append (Link v vs) ws = Link v (append vs ws)
headOr d End = d
headOr _ (Link v _) = v
fix f = (\\g -> f (\\v -> g g v)) (\\g -> f (\\v -> g g v))
"""
BELOW = {"Int": ["Nat"], "Float": ["Nat", "Int"], "Colour": ["Shade"], "Point": ["Pixel"]}
NUMBERS = ["Nat", "Int", "Float"]
ATOMS = NUMBERS * 2 + ["Bool", "Shade", "Colour", "Point", "Pixel"]
SPELLINGS = {"->": "({} -> {})", ",": "({}, {})", "[]": "[{}]", "{}": "{{l :: {}, r :: {}}}",
             "Option": "(Option {})", "Result": "(Result {} {})", "Chain": "(Chain {})"}


def spell(type_):
    if isinstance(type_, str):
        return type_
    return SPELLINGS[type_[0]].format(*map(spell, type_[1:]))


def is_subtype(lower, upper):
    if isinstance(lower, str) or isinstance(upper, str):
        return lower == upper or lower in BELOW.get(upper, [])
    if lower[0] != upper[0] and (lower[0], upper[0]) != ("Option", "[]"):
        return False
    if lower[0] == "->":
        return is_subtype(upper[1], lower[1]) and is_subtype(lower[2], upper[2])
    return all(map(is_subtype, lower[1:], upper[1:]))


def combine(template, compute, *parts):
    return (template.format(*(text for text, _ in parts)),
            lambda values: compute(*(value(values) for _, value in parts)))


class Generator:
    def __init__(self, seed, annotated):
        self.random = random.Random(seed)
        self.annotated = annotated
        self.count = 0

    def fresh(self):
        self.count += 1
        return f"v{self.count}"

    def type(self, depth, printable=False):
        if depth == 0 or self.random.random() < 0.45:
            return self.random.choice(NUMBERS + ["Bool"] if printable else ATOMS)
        head = self.random.choice(["[]", ","] if printable else [*SPELLINGS, "->", "->"])
        arity = SPELLINGS[head].count("{}")
        return (head, *(self.type(depth - 1, printable) for _ in range(arity)))

    def function(self, argument, result, scope, depth):
        name = self.fresh()
        text, value = self.term(result, [*scope, (name, argument)], depth)
        text = f"(\\{name} -> {text})"
        if self.annotated:
            text = f"({text} :: {spell(('->', argument, result))})"
        return text, lambda values: lambda given: value({**values, name: given})

    def introduce(self, type_, scope, depth):
        pick = self.random.choice

        def part(wanted):
            return self.term(wanted, scope, depth - 1)

        if isinstance(type_, str):
            type_ = pick([type_, type_, *BELOW.get(type_, [])])
            if type_ == "Point":
                return combine("(struct {{ x = {} }})", lambda x: {"x": x}, part("Float"))
            if type_ == "Pixel":
                return combine("(struct {{ x = {}; depth = {} }})",
                               lambda x, d: {"x": x, "depth": d}, part("Float"), part("Int"))
            n = self.random.randrange(1, 6)
            text, value = pick({
                "Nat": [(f"{n}", n)], "Int": [(f"(-{n})", -n)], "Float": [(f"{n}.5", n + 0.5)],
                "Bool": [("True", True), ("False", False)], "Colour": [("Red", 2)],
                "Shade": [("Black", 0), ("White", 1)]}[type_])
            return text, lambda _: value
        head, first, last = type_[0], type_[1], type_[-1]
        if head == "->":
            return self.function(first, last, scope, depth - 1)
        return pick({
            ",": [lambda: combine("({}, {})", lambda a, b: (a, b), part(first), part(last))],
            "{}": [lambda: combine("{{r = {}, l = {}}}", lambda r, a: {"l": a, "r": r},
                                   part(last), part(first)),
                   lambda: combine("{{{{l = {}}} | r = {}}}", lambda a, r: {"l": a, "r": r},
                                   part(first), part(last))],
            "[]": [lambda: combine("[]", list), lambda: part(("Option", first)),
                   lambda: combine("[{}, {}]", lambda a, b: [a, b], part(first), part(first))],
            "Option": [lambda: combine("None", list),
                       lambda: combine("(Some {})", lambda a: [a], part(first))],
            "Result": [lambda: combine("(Ok {})", lambda a: (True, a), part(first)),
                       lambda: combine("(Failed {})", lambda e: (False, e), part(last))],
            "Chain": [lambda: combine("End", list),
                      lambda: combine("(Link {} End)", lambda a: [a], part(first))],
        }[head])()

    def bind(self, type_, scope, depth):
        name, bound = self.fresh(), self.type(2)
        first, first_value = self.term(bound, scope, depth - 1)
        body, body_value = self.term(type_, [*scope, (name, bound)], depth - 1)
        signature = f"{name} :: {spell(bound)}; " if self.annotated else ""
        return (f"(let {{ {signature}{name} = {first} }} in {body})",
                lambda values: body_value({**values, name: first_value(values)}))

    def eliminate(self, type_, scope, depth):
        other, third = self.type(1), self.type(1)

        def rule(template, compute, *types):
            return lambda: combine(template, compute,
                                   *(self.term(t, scope, depth - 1) for t in types))

        def to(argument):
            return ("->", argument, type_)

        rules = [
            *[lambda: self.bind(type_, scope, depth)] * 3,
            *[rule("({} {})", lambda f, v: f(v), to(other), other)] * 2,
            rule("(if {} then {} else {})", lambda c, a, b: a if c else b, "Bool", type_, type_),
            rule("(case {} of {{ Red -> {}; _ -> {} }})", lambda c, a, b: a if c == 2 else b,
                 "Colour", type_, type_),
            rule("(case {} of {{ Ok a -> {} a; Failed e -> {} e }})",
                 lambda r, f, g: (f if r[0] else g)(r[1]),
                 ("Result", other, third), to(other), to(third)),
            rule("(case {} of (a, _) -> a)", lambda p: p[0], (",", type_, other)),
            rule("({})#r", lambda r: r["r"], ("{}", other, type_)),
        ]
        if type_ in ("Int", "Float"):
            rules += [rule("({}).depth", lambda p: p["depth"], "Pixel"),
                      rule("({} - {})", lambda a, b: a - b, type_, type_)]
        if type_ in NUMBERS:
            rules += [rule("({} + {})", lambda a, b: a + b, type_, type_)] * 3
        if type_ == "Float":
            rules += [rule("({}).x", lambda p: p["x"], "Point")]
        if type_ == "Bool":
            rules += [rule("({} + 0 < {})", lambda a, b: a < b, "Int", "Float")] * 3
        if not self.annotated:
            rules += self.polymorphic_rules(type_, other, third, rule)
        for name, bound in scope:
            if bound[0] == "->" and is_subtype(bound[2], type_):
                argument = rule("{}", lambda v: v, bound[1])
                rules += [lambda name=name, argument=argument: combine(
                    "({} {})", lambda f, v: f(v), (name, lambda vs: vs[name]), argument())] * 6
        return self.random.choice(rules)()

    @staticmethod
    def polymorphic_rules(type_, other, third, rule):
        rules = [
            rule("(twice {} {})", lambda f, v: f(f(v)), ("->", type_, type_), type_),
            rule("(after {} {} {})", lambda f, g, v: f(g(v)),
                 ("->", other, type_), ("->", third, other), third),
            rule("(choose {} {} {})", lambda c, a, b: a if c else b, "Bool", type_, type_),
            rule("(left (tag {} {}))", lambda _, r: r["l"], other, ("{}", type_, third)),
            rule("(headOr {} (append {} {}))", lambda d, a, b: [*a, *b, d][0],
                 type_, ("Chain", type_), ("Chain", type_)),
            rule("(foldr (\\a _ -> a) {} {})", lambda d, vs: [*vs, d][0], type_, ("[]", type_)),
            rule("(let {{ k a _ = a }} in k (k {} {}) ())", lambda a, _: a, type_, other),
            rule("(fix (\\go c -> if c then go False else {}) True)", lambda a: a, type_),
        ]
        if type_ in NUMBERS:
            rules += [rule("(size {})", len, ("[]", other)),
                      rule("(size {})", len, (",", other, third)),
                      rule("(plain {})", lambda v: v, type_)]
        if type_ == "Float":
            rules += [rule("(weigh {})", lambda v: v, "Int"),
                      rule("(weigh {})", lambda p: p["x"], "Pixel")]
        if type_[0] == "[]":
            rules += [rule("(map {} {})", lambda f, vs: [f(v) for v in vs],
                           ("->", other, type_[1]), ("[]", other))] * 3
        if type_[0] == ",":
            rules += [rule("(both {} {} {})", lambda f, g, v: (f(v), g(v)),
                           ("->", other, type_[1]), ("->", other, type_[2]), other)] * 3
        return rules

    def term(self, type_, scope, depth):
        """An expression whose type is a subtype of `type_`."""
        usable = [name for name, bound in scope if is_subtype(bound, type_)]
        roll = self.random.random()
        if usable and roll < (0.9 if depth <= 0 else 0.25):
            name = self.random.choice(usable[-3:])
            return name, lambda values: values[name]
        if depth <= 0 or roll > 0.8:
            return self.introduce(type_, scope, depth)
        return self.eliminate(type_, scope, depth)

    def program(self):
        lines, scope, values, printed = [], [], {}, []
        for index in range(12):
            name, printable = self.fresh(), index >= 6
            type_ = self.type(2, True) if printable else ("->", self.type(2), self.type(1))
            text, value = self.term(type_, scope, 3)
            if self.annotated:
                lines.append(f"{name} :: {spell(type_)}")
            lines.append(f"{name} = {text}")
            scope.append((name, type_))
            values[name] = value(values)
            printed += [name] * printable
        lines.append("main = do {" + "; ".join(f"print {name}" for name in printed) + "}")
        return DECLARATIONS + "\n".join(lines) + "\n", [values[name] for name in printed]


def main():
    annotated = sys.argv[1] == "annotated"
    options = ["--recursive-types", *(["--infer=local"] if annotated else [])]
    first, count = map(int, sys.argv[2:])
    for seed in range(first, first + count):
        print("seed", seed, flush=True)
        source, expected = Generator(seed, annotated).program()
        # Running includes the verifier of explicit IR.
        output = subtypec(source, "run", "-O0", *options)
        wanted = "".join(re.sub(r"\.0\b", "", f"{value}\n") for value in expected)
        if re.sub(r"\.0\b", "", output) != wanted:
            fail(f"printed\n{output}but expected\n{wanted}", source)
        if annotated:
            if any("<:" in scheme for scheme in get_schemes(source, *options).values()):
                fail("a local scheme has a subtype constraint", source)
            continue
        unsimplified = subtypec(source, "run", "-O0", "--rules=none", *options)
        if unsimplified != output:
            fail(f"printed\n{output}but without simplification\n{unsimplified}", source)
        paste_back(source, *options)


main()
