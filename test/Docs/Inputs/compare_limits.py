"""Checks that a page gives each limit of the solver that a user can meet, and no other.

    compare_limits.py HEADER PAGE
"""

import re
import sys
from pathlib import Path

LAST_GROUP = "// These change no type"


def main() -> None:
    header, page = (Path(name).read_text() for name in sys.argv[1:])
    declared = {(name, int(number)) for name, number in
                re.findall(r"constexpr \w+ (\w+) = (\d+);", header[:header.index(LAST_GROUP)])}
    listed = {(name, int(number.replace(",", ""))) for number, name in
              re.findall(r"(\d[\d,]*) \(`(\w+)`\)", page)}
    if not declared or declared != listed:
        sys.exit(f"only in the header: {sorted(declared - listed)}\n"
                 f"only on the page: {sorted(listed - declared)}")


if __name__ == "__main__":
    main()
