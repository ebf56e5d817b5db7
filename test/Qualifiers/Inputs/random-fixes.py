"""random-fixes.py overloads|configurations SEED COUNT

Writes COUNT random cases into one file of the working directory, and fixes it. The compiler is the
oracle. With `overloads`, every call must still choose the same function. With `configurations`,
the file must still compile in the configuration that subtype-qual did not see.
"""

import random
import re
import subprocess
import sys
from pathlib import Path

mode, seed, count = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
pick = random.Random(seed).choice

TYPES = """
namespace lib { struct A { int n; }; struct D : A {}; }
using lib::A; using lib::D;
struct B { int n; };
struct From { int n; constexpr From(const A &a) : n(a.n) {} };
struct Num { int n; constexpr Num(int i) : n(i) {} constexpr operator int() const { return n; } };
"""
PARAMETERS = {
    "A &p": "p.n", "D &p": "p.n", "B &p": "p.n", "From &p": "p.n", "Num &p": "p.n", "int &p": "p",
    "A *p": "p->n", "D *p": "p->n", "int *p": "*p", "void *p": "!p", "long &p": "p",
    "const A &p": "p.n", "const B &p": "p.n", "const A *p": "p->n", "const void *p": "!p",
    "A &&p": "p.n", "A p": "p.n", "From p": "p.n", "Num p": "p.n", "int p": "p", "bool p": "p",
    "auto &p": "0", "const auto &p": "0", "auto *p": "0", "const auto *p": "0", "auto &&p": "0",
}
MUTABLE = list(PARAMETERS)[:11]
LOCALS = "A a{}; D d{}; B b{}; int i = 0; Num n = 0; const A ca{}; const D cd{}; const int ci = 0;"
ARGUMENTS = "a d b i n ca cd ci &a &d &i &ca &cd &ci A{} 0 {} {1} From(a) Num(1)".split()


def overloads(case):
    """Functions that return their number, joined in some way, and calls that may be valid."""
    extra = pick(["", "", "", ", int", ", long", ", int = 0"])
    parameters = [pick(MUTABLE), *(pick(list(PARAMETERS)) for _ in range(pick([0, 1, 1, 2])))]
    heads = [f"({each}{extra and pick([extra, ', int'])})" for each in parameters]
    bodies = [f"{{ return (0 && {PARAMETERS[each]}) + {n}; }}" for n, each in enumerate(parameters)]
    f, shape = f"f{case}", pick(["scope", "lookup", "using", "base", "lambda", "made", "converted"])
    functions = [f"int {f}{head} {body}" for head, body in zip(heads, bodies)]
    call = f + "({})"
    if shape == "scope":
        lines = functions
    elif shape == "lookup":
        lines = [pick(["namespace lib {{ {} }}", "{}"]).format(each) for each in functions]
    elif shape == "using":
        lines = [f"namespace {f}_{n} {{ {each} }} using "
                 + pick([f"namespace {f}_{n};", f"{f}_{n}::{f};"])
                 for n, each in enumerate(functions)]
    elif shape == "base":
        lines = [f"struct {f}_{n} {{ {each} }};" for n, each in enumerate(functions)]
        bases = [f"{f}_{n}" for n in range(len(functions))]
        usings = " ".join(f"using {base}::{f};" for base in bases)
        lines.append(f"struct {f}_all : {', '.join(bases)} {{ {usings} }};")
        call = f"{f}_all().{call}"
    elif shape == "lambda":
        lines = [f"Any {f}{{{', '.join(f'[]{h} -> int {b}' for h, b in zip(heads, bodies))}}};"]
    elif shape == "made":
        members = (f"explicit {f}{h} {b.replace('return', 'id =')}" for h, b in zip(heads, bodies))
        lines = [f"struct {f} {{ int id; {' '.join(members)} }};"]
        call += ".id"
    else:
        lines = [f"struct {f}_{n} {{ int id; {f}_{n}{h} {b.replace('return', 'id =')} }};"
                 f" int {f}({f}_{n} x) {{ return x.id; }}"
                 for n, (h, b) in enumerate(zip(heads, bodies))]
    calls = [call.format(each + (extra and pick([", 1", ", 1L"]))) for each in ARGUMENTS]
    return lines, [f'printf("{f} %d\\n", {pick(calls)});' for _ in range(12)]


def configurations(case):
    """A function, and text for each side of `#ifdef OTHER` that may write or need its type."""
    f, macro = f"f{case}", f"M{case}"
    values = ["{0}->n", "{0}->n > 0", "!{0}", "{0}->n++", "poke({0})", "IS({0})", "BUMP({0})",
              "{0}->n ? poke({0}) : 0", "1 == poke(1 ? {0} : 0)", "fill({0}->bytes) == 0",
              "table[{0}->n]", "!fill(&{0}->bytes[1])", "poke(({0}) + 1) < 2", "({0}->n = 1) > 0",
              "*SAME({0})->bytes = 0", "(*hook)({0}) != 0", "sizeof *{0}", "SAME({0}) != 0"]
    definitions = ["0", "(void)(x)", *(f"({each.format('(x)')})" for each in values)]
    mine, theirs = pick(definitions[:4]), pick(definitions)
    use = pick([f"{macro}(p);", f"{macro}(p);", f"assert({pick(values).format('p')});", ""])
    other = pick(["", "", f"int (*to_{f})(struct s *) = {f};", f"int {f}(struct s *);",
                  f"int by_{f}(struct s *p) {{ return {f}(p); }}", f"KEEP({f})"])
    return [f"#ifdef OTHER\n#define {macro}(x) {theirs}\n#else\n#define {macro}(x) {mine}\n#endif",
            f"int {f}(struct s *p) {{ {use} return p->n; }}", f"#ifdef OTHER\n{other}\n#endif"]


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"seed {seed}: {' '.join(command)} failed:\n{done.stderr[-3000:]}")
    return done


def fix(file, *flags):
    output = run("subtype-qual", "--check=const", "--fix", "--no-format", file, "--", *flags).stderr
    if failures := re.findall(r".*this is not fixed.*\n.*", output):
        sys.exit(f"seed {seed}: suggestions fail when they are tried:\n" + "\n".join(failures))
    found = output.count(": warning: ")
    print(f"{found} fixes in {count} cases")
    if found < count / 10:
        sys.exit("that is too few to show anything")


if mode == "overloads":
    cases = [overloads(case) for case in range(count)]
    lines = ['extern "C" int printf(const char *, ...);', *TYPES.splitlines(),
             "template <class... F> struct Any : F... { using F::operator()...; };",
             *(line for declarations, _ in cases for line in declarations),
             f"int main() {{ {LOCALS}", *(line for _, calls in cases for line in calls), "}"]
    file, build = Path("cases.cpp"), ["clang", "-std=c++20", "-w", "-ferror-limit=0", "cases.cpp"]
    while True:
        file.write_text("\n".join(lines) + "\n")
        errors = subprocess.run(build, capture_output=True, text=True).stderr
        invalid = {int(n) for n in re.findall(r"^cases.cpp:(\d+):\d+: error", errors, re.M)}
        if not invalid:
            break
        lines = [line for number, line in enumerate(lines, 1) if number not in invalid]
    before = run("./a.out").stdout.splitlines()
    fix(file.name, "-std=c++20")
    run(*build)
    after = run("./a.out").stdout.splitlines()
    if changed := [old for old, new in zip(before, after) if old != new]:
        sys.exit(f"seed {seed}: other functions are chosen in {changed}")
else:
    Path("cases.c").write_text("\n".join([
        "#ifndef OTHER\n#define NDEBUG\n#endif\n#include <assert.h>",
        "struct s { int n; char bytes[2]; };",
        "int poke(struct s *), fill(char *), table[2], (*hook)(struct s *);",
        "#define IS(x) ((x)->n == 1)\n#define BUMP(x) (++(x)->n)\n#define SAME(x) (x)",
        "#define KEEP(f) int (*kept_##f)(struct s *) = f;",
        *(line for case in range(count) for line in configurations(case)), ""]))
    strict = ["clang", "-fsyntax-only", "-DOTHER", "-Werror=incompatible-pointer-types", "cases.c"]
    run(*strict)
    fix("cases.c")
    run(*strict)
