// SQL's exact numbers, with SQL Server's rules for precision and scale.
//
//   subtype-opt sql-decimal.mlir --allow-unregistered-dialect --subtype-elaborate

!any = !subtype.unknown

subtype.type @Decimal<p, s> = !sql.decimal<p, s>

// No digit is lost, before the point or after it.
subtype.promotion "sql.cast" (s <= t, p - s <= q - t) => @Decimal<p, s> <: @Decimal<q, t>
subtype.promotion "sql.cast" [i32 <: @Decimal<10, 0>]

// Past 38 digits, those after the point give way to those before it.
subtype.op "sql.add" : (
    whole == max(p - s, q - t), scale == max(s, t)) =>
  (@Decimal<p, s>, @Decimal<q, t>) ->
    @Decimal<min(38, whole + scale + 1), min(scale, 38 - whole)>
subtype.op "sql.mul" : (
    whole == p - s + q - t + 1, scale == s + t) =>
  (@Decimal<p, s>, @Decimal<q, t>) ->
    @Decimal<min(38, whole + scale), min(scale, max(6, 38 - whole))>
subtype.op "sql.div" : (
    whole == p - s + t, scale == max(6, s + q + 1)) =>
  (@Decimal<p, s>, @Decimal<q, t>) ->
    @Decimal<min(38, whole + scale), min(scale, max(6, 38 - whole))>
subtype.op "sql.rem" : (@Decimal<p, s>, @Decimal<q, t>) ->
    @Decimal<min(p - s, q - t) + max(s, t), max(s, t)>
subtype.op "sql.sum" : @Decimal<p, s> -> @Decimal<38, s>
subtype.op "sql.round" : @Decimal<p, s> ->
    @Decimal<p - s + min(s, attr<places>) + 1, min(s, attr<places>)>
subtype.op "sql.case" : (i1, a, a) -> a

func.func private @with_tax(%net: !any, %rate: !any) -> !any {
  %tax = "sql.mul"(%net, %rate) : (!any, !any) -> !any
  %gross = "sql.add"(%net, %tax) : (!any, !any) -> !any
  return %gross : !any
}

// SELECT ROUND(SUM(CASE WHEN taxed THEN with_tax(price * quantity, rate) ELSE fee END) / quantity, 2)
func.func @invoice(%price: !sql.decimal<12, 2>, %quantity: i32, %rate: !sql.decimal<4, 3>,
                   %fee: !sql.decimal<10, 6>, %taxed: i1) -> !any {
  %net = "sql.mul"(%price, %quantity) : (!sql.decimal<12, 2>, i32) -> !any
  %any_rate = subtype.ascribe %rate : !sql.decimal<4, 3> to ?
  %gross = call @with_tax(%net, %any_rate) : (!any, !any) -> !any
  %amount = "sql.case"(%taxed, %gross, %fee) : (i1, !any, !sql.decimal<10, 6>) -> !any
  %sum = "sql.sum"(%amount) : (!any) -> !any
  %each = "sql.div"(%sum, %quantity) : (!any, i32) -> !any
  %rounded = "sql.round"(%each) {places = 2} : (!any) -> !any
  return %rounded : !any
}
