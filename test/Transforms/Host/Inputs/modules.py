"""Prints sibling modules that keep several threads busy:  modules.py sound|faulty"""

import sys

WIDEN = """subtype.coercion @widen(%x: f32) -> f64 {
  %r = arith.extf %x : f32 to f64
  subtype.yield %r : f64
}"""

for index in range(24):
    # Each container needs another dialect, and earlier modules take longer.
    container = ["vector<2x", "tensor<2x", "complex<"][index % 3]
    print(f"""module {{
{WIDEN}
subtype.promotion "toy.cast" [i8 <: i32]
subtype.op "toy.add" : (a <: i32) => (a, a) -> a
func.func @f(%x: {container}f32>, %m: i8, %n: i32) -> {container}f64> {{
  %sum = "toy.add"(%m, %n) : (i8, i32) -> !subtype.unknown
  %r = subtype.ascribe %x : {container}f32> to {container}f64>
  return %r : {container}f64>
}}""")
    for number in range(60 if index % 4 == 0 else 1):
        print(f"subtype.def @m{index}d{number}(%x: f32) {{ subtype.yield %x : f32 }}")
    if sys.argv[1] == "faulty":
        if index % 2:
            print(f"subtype.extern @lost : @Missing{index}")
        # After its first error, a definition's others are silenced.
        print(f"subtype.def @bad(%x: i1) {{ %r = subtype.ref @missing{index}")
        print(*(f"%r{number} = subtype.ascribe %r : @Gone" for number in range(200)), sep="\n")
        print("subtype.yield %r }")
    print("}")
