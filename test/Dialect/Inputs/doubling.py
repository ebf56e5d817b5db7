"""Prints explicit IR that coerces a tuple whose size doubles with each level."""

import sys

depth = int(sys.argv[1])
print("!s0 = i32\n!t0 = i64\n#w0 = #subtype.witness<coercion @widen : i32 to i64>")
for n in range(1, depth + 1):
    print(f"!s{n} = !subtype.tuple<!s{n - 1}, !s{n - 1}>")
    print(f"!t{n} = !subtype.tuple<!t{n - 1}, !t{n - 1}>")
    print(f"#w{n} = #subtype.witness<map(#w{n - 1}, #w{n - 1}) : !s{n} to !t{n}>")
print(f"""module attributes {{subtype.explicit}} {{
  subtype.coercion @widen : i32 -> i64
  subtype.def @f(%x: !s{depth}) : !s{depth} -> !t{depth} {{
    %0 = subtype.coerce %x : !s{depth} to !t{depth} by #w{depth}
    subtype.yield %0 : !t{depth}
  }}
}}""")
