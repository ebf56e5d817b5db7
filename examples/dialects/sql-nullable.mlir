// SQL's numbers. A result may be NULL exactly if an operand may.
//
//   subtype-opt sql-nullable.mlir --allow-unregistered-dialect --subtype-elaborate

!any = !subtype.unknown

// The dialect is not registered, so this says how its type is spelled.
subtype.type @Nullable<+a> = !sql.nullable<a>

subtype.promotion "sql.cast" [i16 <: i32 <: i64 <: f32 <: f64]
subtype.promotion "sql.cast" (a <: f64) => a <: @Nullable<a>
subtype.promotion "sql.cast" [i1 <: @Nullable<i1>]

subtype.op "sql.null" : () -> @Nullable<a>
subtype.op "sql.add" : (a <: @Nullable<f64>) => (a, a) -> a
subtype.op "sql.mul" : (a <: @Nullable<f64>) => (a, a) -> a
subtype.op "sql.less" : (a <: f64) => (a, a) -> i1
subtype.op "sql.less" : (a <: f64) => (@Nullable<a>, @Nullable<a>) -> @Nullable<i1>
subtype.op "sql.is_null" : @Nullable<a> -> i1
subtype.op "sql.case" : (@Nullable<i1>, a, a) -> a
// The last operand decides whether the result may be NULL.
subtype.op "sql.coalesce" : (a <: f64) => (@Nullable<a>, a) -> a
subtype.op "sql.coalesce" : (@Nullable<a>, @Nullable<a>) -> @Nullable<a>

// SELECT quantity * price,
//        COALESCE(quantity, stock) + stock,
//        CASE WHEN quantity < stock THEN stock ELSE NULL END
func.func @row(%quantity: !sql.nullable<i32>, %price: f64, %stock: i16) -> (!any, !any, !any) {
  %total = "sql.mul"(%quantity, %price) : (!sql.nullable<i32>, f64) -> !any
  %known = "sql.coalesce"(%quantity, %stock) : (!sql.nullable<i32>, i16) -> !any
  %more = "sql.add"(%known, %stock) : (!any, i16) -> !any
  %few = "sql.less"(%quantity, %stock) : (!sql.nullable<i32>, i16) -> !any
  %null = "sql.null"() : () -> !any
  %left = "sql.case"(%few, %stock, %null) : (!any, i16, !any) -> !any
  return %total, %more, %left : !any, !any, !any
}
