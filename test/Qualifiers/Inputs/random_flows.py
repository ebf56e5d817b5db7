"""random_flows.py FIRST_SEED COUNT

Writes random C programs over buffers, pointers, structs, calls, flags and loops, and interprets
each many times to see which calls of `system` get input. subtype-qual must report those, and leave
most of the others alone.
"""

import random
import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace as Box

FUNCTIONS = 3
HEADER = """char *fgets(char *, int, void *);
char *strcpy(char *, const char *), *strcat(char *, const char *);
int system(const char *), maybe(void);
struct box { char *x, *y; struct box *next; };"""


class Program:
    """Has each statement twice, as C and as Python. A buffer is a list of one truth value."""

    def __init__(self, seed, lines):
        self.random, self.name, self.c, self.python = random.Random(seed), f"t{seed}_", lines, []
        self.sinks = set()
        # With few names, more statements are about the same memory.
        self.names = 2 if seed % 2 else 4
        self.emit(0, "static char @g[9], @h[9], *@gp = @h;",
                  "G.g, G.h = [False], [False]; G.gp = G.h")
        for function in range(FUNCTIONS):
            self.emit(0, f"static char *@f{function}(char *p, char *q, struct box *b, int k) {{",
                      f"def f{function}(p, q, b, k):")
            self.body(function)
        self.emit(0, "void @run(void) { char p[9] = \"\", q[9] = \"\"; struct box b = {p, q, &b};",
                  "def run():\n    p, q = [False], [False]; b = Box(x=p, y=q); b.next = b")
        flag = self.random.choice(["0", "1", "maybe()"])
        self.emit(1, f"@f{FUNCTIONS - 1}(p, q, &b, {flag}); }}",
                  f"f{FUNCTIONS - 1}(p, q, b, {flag})")

    def emit(self, depth, c, python):
        self.c.append("  " * depth + c.replace("@", self.name))
        self.python.append("    " * depth + python)

    def choose(self, names):
        return self.random.choice(names[:self.names])

    def box(self):
        return self.choose([("b", "b"), ("t->next", "t.next"), ("(&s)", "s"), ("t", "t")])

    def variable(self):
        if self.random.random() < 0.4:
            (c, python), field = self.box(), self.choose("xxyy")
            return f"{c}->{field}", f"{python}.{field}"
        return self.choose([("p", "p"), ("@gp", "G.gp"), ("q", "q"), ("r", "r")])

    def pointer(self):
        if self.random.random() < 0.6:
            return self.variable()
        return self.choose([("v", "v"), ("@g", "G.g"), ("u", "u"), ("w", "w")])

    def body(self, function):
        self.emit(1, 'char u[9] = "", v[9] = "", w[9] = "", *r = u;'
                  " struct box s = {v, w, &s}, *t = b;",
                  "u, v, w = [False], [False], [False]; r = u;"
                  " s = Box(x=v, y=w); s.next = s; t = b")
        for _ in range(self.random.randint(3, 8)):
            self.statement(1, function)
        c, python = self.pointer()
        self.emit(1, f"return {c}; }}", f"return {python}")

    def statement(self, depth, function):
        (a, pa), (b, pb), (box, pbox) = self.pointer(), self.pointer(), self.box()
        kind = self.random.choice(["read", "clear", "copy", "append", "assign", "assign", "box",
                                   "link", "sink", "sink", "sink", "call", "call", "if", "if",
                                   "while"])
        if kind in ("if", "while") and depth < 3:
            test = self.random.choice(["k", "k == 0", "k != 1", "maybe()"])
            test = test if kind == "if" else "maybe()"
            self.emit(depth, f"{kind} ({test}) {{", f"{kind} {test}:")
            if self.random.random() < 0.1:
                self.emit(depth + 1, "k = maybe();", "k = maybe()")
            for _ in range(self.random.randint(1, 3)):
                self.statement(depth + 1, function)
            self.c.append("  " * depth + "}")
        elif kind == "call" and function > 0:
            callee = self.random.randrange(function)
            flag = self.random.choice(["0", "1", "k", "1 - k", "maybe()"])
            self.emit(depth, f"r = @f{callee}({a}, {b}, {box}, {flag});",
                      f"r = f{callee}({pa}, {pb}, {pbox}, {flag})")
        elif kind == "assign":
            target, ptarget = self.variable()
            self.emit(depth, f"{target} = {a};", f"{ptarget} = {pa}")
        elif kind in ("read", "clear", "copy", "append", "box", "link"):
            self.emit(depth, *{
                "read": (f"fgets({a}, 9, 0);", f"{pa}[0] = True"),
                "clear": (f'strcpy({a}, "ls");', f"{pa}[0] = False"),
                "copy": (f"strcpy({a}, {b});", f"{pa}[0] = {pb}[0]"),
                "append": (f"strcat({a}, {b});", f"{pa}[0] |= {pb}[0]"),
                "box": (f"t = {box};", f"t = {pbox}"),
                "link": (f"t->next = {box};", f"t.next = {pbox}"),
            }[kind])
        else:
            self.sinks.add(len(self.c) + 1)
            self.emit(depth, f"system({a});", f"{pa}[0] and seen.add({len(self.c) + 1})")

    def interpret(self):
        seen, code = set(), compile("\n".join(self.python), self.name, "exec")
        for _ in range(60):
            scope = {"G": Box(), "Box": Box, "seen": seen,
                     "maybe": lambda: self.random.random() < 0.5}
            exec(code, scope)
            scope["run"]()
            scope["run"]()
        return seen


first, count = map(int, sys.argv[1:])
lines, sinks, real = HEADER.splitlines(), set(), set()
for seed in range(first, first + count):
    program = Program(seed, lines)
    sinks |= program.sinks
    real |= program.interpret()
Path("random.c").write_text("\n".join(lines) + "\n")
done = subprocess.run(["subtype-qual", "--check=taint", "random.c", "--", "-w"],
                      capture_output=True, text=True, check=True)
reported = {int(line) for line in re.findall(r"^random\.c:(\d+):\d+: warning:", done.stderr, re.M)}
print(f"{len(sinks)} sinks, {len(real)} seen with input, {len(reported)} reported")
assert real <= reported, f"missed the lines {sorted(real - reported)}"
assert len(reported - real) < len(sinks - real) / 5, "too many warnings"
