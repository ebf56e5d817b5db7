"""Compares the local mode with Algorithm J, on random programs that need no subtyping.

Usage: hindley_milner.py SEED COUNT
"""

import random
import sys

from harness import fail, get_schemes

BOOL = ("Bool",)


class Untypeable(Exception):
    pass


class Variable:
    def __init__(self, level):
        self.level, self.link = level, None


def find(type_):
    while isinstance(type_, Variable) and type_.link:
        type_ = type_.link
    return type_


def variables(type_):
    type_ = find(type_)
    if isinstance(type_, Variable):
        return [type_]
    return [variable for part in type_[1:] for variable in variables(part)]


def unify(left, right):
    left, right = find(left), find(right)
    if left is right:
        return
    if isinstance(right, Variable):
        left, right = right, left
    if isinstance(left, Variable):
        for variable in variables(right):
            if variable is left:
                raise Untypeable
            variable.level = min(variable.level, left.level)
        left.link = right
    elif left[0] != right[0]:
        raise Untypeable
    else:
        for pair in zip(left[1:], right[1:]):
            unify(*pair)


def instantiate(type_, bound_above, level, copies):
    type_ = find(type_)
    if isinstance(type_, Variable):
        return copies.setdefault(type_, Variable(level)) if type_.level > bound_above else type_
    return (type_[0], *(instantiate(part, bound_above, level, copies) for part in type_[1:]))


def spell(type_, names, nested=False):
    type_ = find(type_)
    if isinstance(type_, Variable):
        return names.setdefault(type_, chr(ord("a") + len(names)))
    if type_[0] == "->":
        text = f"{spell(type_[1], names, True)} -> {spell(type_[2], names)}"
        return f"({text})" if nested else text
    parts = ", ".join(spell(part, names) for part in type_[1:])
    return {"[]": f"[{parts}]", ",": f"({parts})", "Bool": "Bool"}[type_[0]]


def generate(rng, scope, level, depth):
    """Returns a random expression and its type. A name in scope has a type and a level."""
    def part(more=()):
        return generate(rng, [*scope, *more], level, depth - 1)

    name = f"v{len(scope)}"
    form = rng.choice("llllaaaLLRpci" if depth > 0 and rng.random() < 0.85 else "vvvvvvvvnt")
    if form == "v" and scope:
        name, type_, bound_above = rng.choice(scope[-4:])
        return name, instantiate(type_, bound_above, level, {})
    if form == "l":
        argument = Variable(level)
        body, result = part([(name, argument, sys.maxsize)])
        return f"(\\{name} -> {body})", ("->", argument, result)
    if form in "LR":
        itself = Variable(level + 1)
        inner = [*scope, (name, itself, sys.maxsize)] if form == "R" else scope
        bound, type_ = generate(rng, [*inner, (f"p{name}", argument := Variable(level + 1),
                                               sys.maxsize)] if form == "R" else inner,
                                level + 1, depth - 1)
        if form == "R":
            bound, type_ = f"\\p{name} -> {bound}", ("->", argument, type_)
            unify(itself, type_)
        body, result = part([(name, type_, level)])
        return f"(let {{ {name} = {bound} }} in {body})", result
    if form in "apci":
        (first, first_type), (second, second_type) = part(), part()
        if form == "p":
            return f"({first}, {second})", (",", first_type, second_type)
        if form == "a":
            unify(first_type, ("->", second_type, result := Variable(level)))
            return f"({first} {second})", result
        unify(("[]", first_type) if form == "c" else first_type, second_type)
        template = "({} : {})" if form == "c" else "(if True then {} else {})"
        return template.format(first, second), second_type
    return ("[]", ("[]", Variable(level))) if form == "n" else ("True", BOOL)


def main():
    rng, expected, lines = random.Random(int(sys.argv[1])), {}, []
    while len(lines) < int(sys.argv[2]):
        try:
            text, type_ = generate(rng, [], 1, 5)
        except Untypeable:
            continue
        if len(text) > 60 and len(set(variables(type_))) <= 26:
            expected[f"t{len(lines)}"] = spell(type_, {})
            lines.append(f"t{len(lines)} = {text}\n")
    actual = get_schemes("".join(lines), "--infer=local")
    for line, (name, scheme) in zip(lines, expected.items()):
        if actual[name] != scheme:
            fail(f"inferred {actual[name]}, expected {scheme}", line)


main()
