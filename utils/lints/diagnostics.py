"""Checks that a test spells out the text of every diagnostic.

Any string of three words or more counts as part of a diagnostic, unless it
stands in an assertion, describes an option, or has `// untestable: why` on
one of its lines or the line above.
"""

import re
from collections.abc import Iterator
from pathlib import Path

STRING = r'"(?:[^"\\\n]|\\.)*"'
TOKEN = re.compile(
    rf"""R"(?P<tag>\w*)\(.*?\)(?P=tag)" | //[^\n]* | /\*.*?\*/ | '(?:[^'\\]|\\.)'
       | (?P<text>{STRING}(?:\s*{STRING})*) | (?P<call>[\w:]*\() | (?P<close>\))""",
    re.VERBOSE | re.DOTALL)
WORDS = re.compile(r"[a-z]{2}\S* \S+ \S*[a-z]{2}")
NOT_DIAGNOSTICS = re.compile(
    r"assert|unreachable|fatal|desc\(|clEnumVal|Options\(|registration|pipeline|MatchFailure",
    re.IGNORECASE)
SOURCES = ("lib/", "mlir-dialect/", "tools/")


def find_messages(code: str) -> Iterator[tuple[int, str]]:
    """Yields the line and the text of each string that needs a test."""
    calls: list[str] = []
    lines = code.split("\n")
    for token in TOKEN.finditer(code):
        if token["call"]:
            calls.append(token["call"])
        elif token["close"] and calls:
            calls.pop()
        elif token["text"] and not any(map(NOT_DIAGNOSTICS.search, calls)):
            text = "".join(part[1:-1] for part in re.findall(STRING, token["text"]))
            first, last = code.count("\n", 0, token.start()), code.count("\n", 0, token.end())
            if WORDS.search(text) and "// untestable: " not in "".join(lines[first - 1:last + 1]):
                yield first + 1, text.removesuffix("\\n").replace('\\"', '"').strip()


def check(files: list[Path]) -> bool:
    tests = "\n".join(path.read_text(errors="replace")
                      for path in Path("test").rglob("*") if path.is_file())
    # A unit test may split one string over several lines.
    tests = re.sub(r'"\n\s+"', "", tests)
    untested = [f"{path}:{line}: error: no test expects \"{text}\""
                for path in files if str(path).startswith(SOURCES) and "fuzzer" not in str(path)
                for line, text in find_messages(path.read_text()) if text not in tests]
    for error in untested:
        print(error)
    return not untested
