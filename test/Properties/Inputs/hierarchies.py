"""Random declarations: structs, datatypes and coercions that drop, add and fix parameters.

A type is a tuple of a head and its arguments, and a parameter is a string.
"""

import itertools

NAT, INT, FLOAT, STRING, BOOL = ("Nat",), ("Int",), ("Float",), ("String",), ("Bool",)
BASIC = [NAT, INT, FLOAT, STRING, BOOL]
BUILT_IN = {"Nat": "", "Int": "", "Float": "", "String": "", "Bool": "", "[]": "+", "Maybe": "+",
            "(,)": "++", "->": "-+"}

# These are about types that every program has, so a whole file shares them.
SHARED = {
    "subtype Maybe a <: [a] = maybeToList": (("Maybe", "a"), ("[]", "a")),
    "subtype String <: [String] = characters": (STRING, ("[]", STRING)),
    "subtype (a, b) <: Maybe a = \\(v, _) -> Just v": (("(,)", "a", "b"), ("Maybe", "a")),
}


def spell(type):
    if isinstance(type, str):
        return type
    head, *arguments = type
    parts = [spell(argument) for argument in arguments]
    if head == "[]":
        return f"[{parts[0]}]"
    if head in ("(,)", "->"):
        return "(" + (", " if head == "(,)" else " -> ").join(parts) + ")"
    return f"({head} {' '.join(parts)})" if parts else head


def bare(type):
    """Without the parentheses that a declaration does not allow."""
    return " ".join([type[0], *map(spell, type[1:])]) if type[0].isalnum() else spell(type)


def substitute(type, values):
    if isinstance(type, str):
        return values[type]
    return (type[0], *(substitute(argument, values) for argument in type[1:]))


class Hierarchy:
    """The types of one program, whose names all end in `suffix`."""

    def __init__(self, random, suffix, shared):
        self.random = random
        self.lines = []
        self.variances = dict(BUILT_IN)
        self.axioms = [(NAT, INT), (INT, FLOAT), *(SHARED[line] for line in shared)]
        self.fields = {}  # of each struct, inherited ones too, over its own parameters
        self.constructors = {}  # of each datatype, likewise
        for index in range(random.randint(2, 4)):
            self.declare_struct(f"S{index}{suffix}")
        for index in range(random.randint(2, 3)):
            self.declare_data(f"D{index}{suffix}")
        self.own = [*self.fields, *self.constructors]

    def generic(self, head):
        return (head, *"ab"[:len(self.variances[head])])

    def pick_bases(self, declared, signs):
        """Up to two earlier types, at arguments that vary as the new type's parameters do."""
        bases = []
        for head in self.random.sample(sorted(declared), min(len(declared), 2)):
            if self.random.random() < 0.3:
                continue
            arguments = []
            for sign in self.variances[head]:
                fitting = [p for p, own in zip("ab", signs) if own == sign and p not in arguments]
                use = fitting and self.random.random() < 0.8
                arguments.append(self.random.choice(fitting if use else BASIC))
            bases.append((head, *arguments))
        return bases

    def inherit(self, bases, members):
        """The members that `bases` bring, without the bases that would bring one twice."""
        inherited = {}
        for base in list(bases):
            values = dict(zip("ab", base[1:]))
            brought = {name: [substitute(type, values) for type in types]
                       for name, types in members[base[0]].items()}
            if (all(inherited.get(name, types) == types for name, types in brought.items())
                    and not brought.keys() <= inherited.keys()
                    and not (inherited and inherited.keys() <= brought.keys())):
                inherited |= brought
            else:
                bases.remove(base)
        return inherited

    def declare_struct(self, name):
        signs = "".join(self.random.choices("+++++-=", k=self.random.choice([0, 1, 1, 2])))
        bases = self.pick_bases(self.fields, signs)
        inherited = self.inherit(bases, self.fields)
        own = {f"tag{name}": [STRING]}
        for parameter, sign in zip("ab", signs):
            own[parameter + name] = [{"+": parameter, "-": ("->", parameter, STRING),
                                      "=": ("->", parameter, parameter)}[sign]]
        self.variances[name] = signs
        self.fields[name] = inherited | own
        self.axioms += [(self.generic(name), base) for base in bases]
        extends = " <: " + ", ".join(map(bare, bases)) if bases else ""
        body = "; ".join(f"{field} :: {spell(type)}" for field, (type,) in own.items())
        self.lines.append(f"struct {bare(self.generic(name))}{extends} where {{ {body} }}")

    def declare_data(self, name):
        signs = "+" * self.random.choice([0, 1, 1, 2])
        bases = self.pick_bases(self.constructors, signs)
        inherited = self.inherit(bases, self.constructors)
        own = {f"Make{name}": [STRING, *"ab"[:len(signs)]]}
        self.variances[name] = signs
        self.constructors[name] = inherited | own
        self.axioms += [(base, self.generic(name)) for base in bases]
        extends = " :> " + ", ".join(map(bare, bases)) if bases else ""
        self.lines.append(f"data {bare(self.generic(name))}{extends} = Make{name} "
                          + " ".join(map(spell, own[f"Make{name}"])))

    def family(self, head):
        members = {head}
        for _ in self.axioms:
            for lower, upper in self.axioms:
                if members & {lower[0], upper[0]}:
                    members |= {lower[0], upper[0]}
        return members

    def propose_coercion(self):
        """Two types of different families, so that all paths of coercions commute."""
        source = self.random.choice(self.own)
        target = self.random.choice(self.own + ["[]", "Maybe"])
        if target in self.family(source):
            return None
        # Only a struct is sure to hold a value of its parameter.
        held = [p for p, sign in zip("ab", self.variances[source])
                if sign == "+" and source in self.fields]
        arguments = [held.pop() if held and sign == "+" and self.random.random() < 0.7
                     else self.random.choice([NAT, INT, FLOAT, BOOL])
                     for sign in self.variances[target]]
        return self.generic(source), (target, *arguments)

    def any_type(self, depth=2):
        if depth == 0 or self.random.random() < 0.25:
            return self.random.choice(BASIC)
        head = self.random.choice(self.own * 2 + ["[]", "[]", "Maybe", "(,)", "->"])
        return (head, *(self.any_type(depth - 1) for _ in self.variances[head]))

    def above(self, type):
        """The types that axioms lead to from `type`, and itself."""
        found = [type]
        for current in found:
            for lower, upper in self.axioms:
                if lower[0] == current[0] and (values := self.match(lower, current)) is not None:
                    # A parameter that the supertype adds may be anything.
                    found.append(substitute(upper, {"a": None, "b": None} | values))
        return found

    def match(self, pattern, type):
        values = {}
        for part, argument in zip(pattern[1:], type[1:]):
            if isinstance(part, str):
                values[part] = argument
            elif argument is not None and part != argument:
                return None
        return values

    def is_subtype(self, lower, upper):
        """Says no for some subtypes, which only makes the programs a little less varied."""
        return any(
            type[0] == upper[0] and all(
                mine is None or mine == theirs or (sign == "+" and self.is_subtype(mine, theirs))
                or (sign == "-" and self.is_subtype(theirs, mine))
                for sign, mine, theirs in zip(self.variances[type[0]], type[1:], upper[1:]))
            for type in self.above(lower))

    def any_subtype(self, type):
        """One step down, in its head or in its arguments; or `type` itself."""
        steps = [(lower, values) for lower, upper in self.axioms if upper[0] == type[0]
                 if (values := self.match(upper, type)) is not None]
        if steps and self.random.random() < 0.7:
            lower, values = self.random.choice(steps)
            return substitute(lower, {p: self.any_type(1) for p in "ab"} | values)
        return (type[0], *(self.any_subtype(argument) if sign == "+" else argument
                           for sign, argument in zip(self.variances[type[0]], type[1:])))

    def maximal_heads(self):
        return [head for head in itertools.chain(BUILT_IN, self.own)
                if all(lower[0] != head for lower, _ in self.axioms)]
