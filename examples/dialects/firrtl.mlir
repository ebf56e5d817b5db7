// The widths of the integer operations in the FIRRTL specification, and a small
// circuit whose registers have no written width.
//
//   subtype-opt firrtl.mlir --allow-unregistered-dialect --subtype-elaborate

!any = !subtype.unknown

subtype.promotion "firrtl.extend" (m <= n) => ui<m> <: ui<n>
subtype.promotion "firrtl.extend" (m <= n) => si<m> <: si<n>

// Arithmetic.
subtype.op "firrtl.add" : (ui<m>, ui<n>) -> ui<max(m, n) + 1>
subtype.op "firrtl.add" : (si<m>, si<n>) -> si<max(m, n) + 1>
subtype.op "firrtl.sub" : (ui<m>, ui<n>) -> ui<max(m, n) + 1>
subtype.op "firrtl.sub" : (si<m>, si<n>) -> si<max(m, n) + 1>
subtype.op "firrtl.mul" : (ui<m>, ui<n>) -> ui<m + n>
subtype.op "firrtl.mul" : (si<m>, si<n>) -> si<m + n>
subtype.op "firrtl.div" : (ui<m>, ui<n>) -> ui<m>
subtype.op "firrtl.div" : (si<m>, si<n>) -> si<m + 1>
subtype.op "firrtl.rem" : (ui<m>, ui<n>) -> ui<min(m, n)>
subtype.op "firrtl.rem" : (si<m>, si<n>) -> si<min(m, n)>
subtype.op "firrtl.neg" : ui<m> -> si<m + 1>
subtype.op "firrtl.neg" : si<m> -> si<m + 1>

// Comparisons; `leq`, `gt`, `geq` and `neq` are the same.
subtype.op "firrtl.lt" : (ui<m>, ui<n>) -> ui1
subtype.op "firrtl.lt" : (si<m>, si<n>) -> ui1
subtype.op "firrtl.eq" : (ui<m>, ui<n>) -> ui1
subtype.op "firrtl.eq" : (si<m>, si<n>) -> ui1

// Conversions.
subtype.op "firrtl.pad" : ui<m> -> ui<max(m, attr<amount>)>
subtype.op "firrtl.pad" : si<m> -> si<max(m, attr<amount>)>
subtype.op "firrtl.asUInt" : ui<m> -> ui<m>
subtype.op "firrtl.asUInt" : si<m> -> ui<m>
subtype.op "firrtl.asSInt" : ui<m> -> si<m>
subtype.op "firrtl.asSInt" : si<m> -> si<m>
subtype.op "firrtl.cvt" : ui<m> -> si<m + 1>
subtype.op "firrtl.cvt" : si<m> -> si<m>

// Shifts.
subtype.op "firrtl.shl" : ui<m> -> ui<m + attr<amount>>
subtype.op "firrtl.shl" : si<m> -> si<m + attr<amount>>
subtype.op "firrtl.shr" : ui<m> -> ui<max(m - attr<amount>, 0)>
subtype.op "firrtl.shr" : si<m> -> si<max(m - attr<amount>, 1)>
subtype.op "firrtl.dshl" : (ui<m>, ui<n>) -> ui<m + pow2(n) - 1>
subtype.op "firrtl.dshl" : (si<m>, ui<n>) -> si<m + pow2(n) - 1>
subtype.op "firrtl.dshr" : (ui<m>, ui<n>) -> ui<m>
subtype.op "firrtl.dshr" : (si<m>, ui<n>) -> si<m>

// Bits; `or` and `xor` are as `and`, and `orr` and `xorr` as `andr`.
subtype.op "firrtl.not" : ui<m> -> ui<m>
subtype.op "firrtl.not" : si<m> -> ui<m>
subtype.op "firrtl.and" : (ui<m>, ui<n>) -> ui<max(m, n)>
subtype.op "firrtl.and" : (si<m>, si<n>) -> ui<max(m, n)>
subtype.op "firrtl.andr" : ui<m> -> ui1
subtype.op "firrtl.andr" : si<m> -> ui1
subtype.op "firrtl.cat" : (ui<m>, ui<n>) -> ui<m + n>
subtype.op "firrtl.cat" : (si<m>, si<n>) -> ui<m + n>
subtype.op "firrtl.bits" : (attr<low> <= attr<high>, attr<high> + 1 <= m) => ui<m> -> ui<attr<high> - attr<low> + 1>
subtype.op "firrtl.bits" : (attr<low> <= attr<high>, attr<high> + 1 <= m) => si<m> -> ui<attr<high> - attr<low> + 1>
subtype.op "firrtl.head" : (attr<amount> <= m) => ui<m> -> ui<attr<amount>>
subtype.op "firrtl.head" : (attr<amount> <= m) => si<m> -> ui<attr<amount>>
subtype.op "firrtl.tail" : (attr<amount> <= m) => ui<m> -> ui<m - attr<amount>>
subtype.op "firrtl.tail" : (attr<amount> <= m) => si<m> -> ui<m - attr<amount>>

// A literal is as wide as its value needs.
subtype.op "firrtl.constant" : () -> ui<max(1, log2(attr<value> + 1))>
// A multiplexer and a register are as wide as the widest of their inputs.
subtype.op "firrtl.mux" : (ui1, a, a) -> a
subtype.op "firrtl.reg" : (a...) -> a

// The body is a graph, so a register comes before the value that it stores.
"firrtl.module"() ({
^entry(%sample: ui8, %gain: si4, %limit: ui12, %clear: ui1):
  %zero = "firrtl.constant"() {value = 0} : () -> !any
  %one = "firrtl.constant"() {value = 1} : () -> !any

  // A counter that only its limit keeps from growing.
  %count = "firrtl.reg"(%next_count, %zero) {name = "count"} : (!any, !any) -> !any
  %stepped = "firrtl.add"(%count, %one) : (!any, !any) -> !any
  %next_count = "firrtl.rem"(%stepped, %limit) : (!any, ui12) -> !any

  // A running average, which halves before it adds.
  %mean = "firrtl.reg"(%next_mean, %zero) {name = "mean"} : (!any, !any) -> !any
  %half = "firrtl.shr"(%mean) {amount = 1} : (!any) -> !any
  %next_mean = "firrtl.add"(%half, %sample) : (!any, ui8) -> !any

  // An accumulator that wraps, and can be cleared.
  %total = "firrtl.reg"(%next_total) {name = "total"} : (!any) -> !any
  %carried = "firrtl.add"(%total, %mean) : (!any, !any) -> !any
  %added = "firrtl.tail"(%carried) {amount = 1} : (!any) -> !any
  %next_total = "firrtl.mux"(%clear, %zero, %added) : (ui1, !any, !any) -> !any

  %signed = "firrtl.cvt"(%total) : (!any) -> !any
  %scaled = "firrtl.mul"(%signed, %gain) : (!any, si4) -> !any
  %phase = "firrtl.bits"(%count) {high = 11, low = 10} : (!any) -> !any
  %shifted = "firrtl.dshl"(%scaled, %phase) : (!any, !any) -> !any
  %out = "firrtl.reg"(%shifted) {name = "out"} : (!any) -> !any
}) {name = "Filter"} : () -> ()
