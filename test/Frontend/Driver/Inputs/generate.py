"""Prints a large program: generate.py SHAPE SIZE."""

import sys

n = int(sys.argv[2])


def wide_match():
    """Its decision tree would have 2^n leaves."""
    rows = [["_"] * (2 * n) for _ in range(n)]
    for i, row in enumerate(rows):
        row[i] = row[n + i] = "True"
    clauses = "".join(f"f {' '.join(row)} = {i}\n" for i, row in enumerate(rows))
    arguments = ["True"] * n + ["False"] * (n - 1) + ["True"]
    return clauses + f"main = print (f {' '.join(arguments)})"


SHAPES = {
    "parentheses": lambda: "v = " + "(" * n + "1" + ")" * n,
    "brackets": lambda: "extern v :: " + "[" * n + "Nat" + "]" * n,
    "lambdas": lambda: "v =" + " \\" * n,
    "selections": lambda: "v r = r" + "#a" * n,
    "pattern": lambda: "v (" + "_ : " * n + "_) = 1",
    "literals": lambda: "".join(f"v {i} = 1\n" for i in range(n)),
    "applications": lambda: "v = " + "id (" * n + "1" + ")" * n,
    "list": lambda: "v = length [" + "1, " * n + "2.5]",
    "conses": lambda: "v = length (" + "1 : " * n + "[])",
    "conjunction": lambda: "v = length [" + "True && " * n + "True]",
    "lets": lambda: "v = let a0 = 1 in " + "".join(
        f"let a{i + 1} = a{i} in " for i in range(n)) + f"a{n}",
    "statements": lambda: "v = length [do { " + "done; " * n + "}]",
    "match": wide_match,
}

print(SHAPES[sys.argv[1]]())
