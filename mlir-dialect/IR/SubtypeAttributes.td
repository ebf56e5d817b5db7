//===- SubtypeAttributes.td - Constraints and witnesses ----*- tablegen -*-===//

#ifndef SUBTYPE_ATTRIBUTES_TD
#define SUBTYPE_ATTRIBUTES_TD

include "SubtypeDialect.td"
include "mlir/IR/AttrTypeBase.td"
include "mlir/IR/EnumAttr.td"

class Subtype_Enum<string name, string summary, list<I32EnumAttrCase> cases>
    : I32EnumAttr<name, summary, cases> {
  let cppNamespace = "::subtype";
}

// The numbers are stored in bytecode: append, never renumber.
def Subtype_ConstraintKind : Subtype_Enum<"ConstraintKind", "constraint kind", [
  I32EnumAttrCase<"Subtype", 0, "subtype">,
  I32EnumAttrCase<"Class", 1, "class">,
  I32EnumAttrCase<"Match", 2, "match">,
  I32EnumAttrCase<"Has", 3, "has">,
  I32EnumAttrCase<"Lacks", 4, "lacks">,
  I32EnumAttrCase<"Overload", 5, "overload">,
  I32EnumAttrCase<"Varies", 6, "varies">,
  I32EnumAttrCase<"Selects", 7, "selects">,
  I32EnumAttrCase<"Size", 8, "size">
]>;

def Subtype_WitnessKind : Subtype_Enum<"WitnessKind", "proof rule", [
  I32EnumAttrCase<"Param", 0, "param">,
  I32EnumAttrCase<"Identity", 1, "identity">,
  I32EnumAttrCase<"Compose", 2, "compose">,
  I32EnumAttrCase<"Coercion", 3, "coercion">,
  I32EnumAttrCase<"Upcast", 4, "upcast">,
  I32EnumAttrCase<"Map", 5, "map">,
  I32EnumAttrCase<"MapRow", 6, "map_row">,
  I32EnumAttrCase<"MapVariable", 7, "map_variable">,
  I32EnumAttrCase<"Saturate", 8, "saturate">,
  I32EnumAttrCase<"Abstract", 9, "abstract">,
  I32EnumAttrCase<"Fix", 10, "fix">,
  I32EnumAttrCase<"Recur", 11, "recur">,
  I32EnumAttrCase<"Matched", 12, "matched">,
  I32EnumAttrCase<"Instance", 13, "instance">,
  I32EnumAttrCase<"Super", 14, "super">,
  I32EnumAttrCase<"Transport", 15, "transport">,
  I32EnumAttrCase<"Declared", 16, "declared">,
  I32EnumAttrCase<"Inherit", 17, "inherit">,
  I32EnumAttrCase<"Overload", 18, "overload">,
  I32EnumAttrCase<"Promotion", 19, "promotion">,
  I32EnumAttrCase<"Arithmetic", 20, "arithmetic">,
  I32EnumAttrCase<"Resize", 21, "resize">
]>;

def Subtype_ClassKind : Subtype_Enum<"ClassKind", "kind of class", [
  I32EnumAttrCase<"Ordinary", 0, "ordinary">,
  I32EnumAttrCase<"Colour", 1, "colour">,
  I32EnumAttrCase<"Variant", 2, "variant">,
  I32EnumAttrCase<"Record", 3, "record">
]>;

class Subtype_Attr<string name, string attrMnemonic>
    : AttrDef<Subtype_Dialect, name> {
  let mnemonic = attrMnemonic;
  let hasCustomAssemblyFormat = 1;
  let genVerifyDecl = 1;
}

def Subtype_ConstraintAttr : Subtype_Attr<"Constraint", "constraint"> {
  let summary = "A requirement on types";
  let description = [{
    | Kind | `name` | `types` | Meaning |
    |---|---|---|---|
    | `subtype` | | `s`, `t` | `s` coerces to `t`; both may be constructors that lack the same last arguments |
    | `class` | the class | its arguments | an ordinary class or a colour has an instance |
    | `match` | | `z`, `@T<...>` | `z` matches a struct, a datatype, or a variant or record class |
    | `has` | the label | `r`, `t` | record `r` has the field, at exactly type `t` |
    | `lacks` | the label | `r` | record `r` does not have the field |
    | `overload` | the name | `a`, `b` | the name has an instance that serves as `a -> b` |
    | `varies` | one of `+`, `-`, `=` for each missing argument | `f` | coercions lift through constructor `f` |
    | `selects` | | `(a...)`, `op<...>`, `t` | given operands of the types `a`, the op runs at the type `t` |
    | `size` | `<=`, `==` or `broadcasts` | `m`, `n` | two sizes or shapes are so related |
  }];
  let parameters = (ins "::subtype::ConstraintKind":$kind,
                        OptionalParameter<"::mlir::StringAttr">:$name,
                        ArrayRefParameter<"::mlir::Type">:$types);
  let extraClassDeclaration = [{
    static ConstraintAttr getSubtype(::mlir::Type from, ::mlir::Type to);
    static ConstraintAttr getMatch(::mlir::Type type, ::mlir::Type target);
  }];
}

def Subtype_WitnessAttr : Subtype_Attr<"Witness", "witness"> {
  let summary = "A proof of a constraint, and the code that it stands for";
  let description = [{
    A witness is a tree of rules. Each node states its conclusion, so it is
    checked against its premises alone. Its leaves may name the witness
    operands of the op that holds it, as an affine map names its operands.

    | Rule | Concludes | From |
    |---|---|---|
    | `param` | anything | witness operand number `index` |
    | `identity` | `t <: t` | |
    | `compose` | `s <: u` | `s <: t`, `t <: u` |
    | `coercion` | `s <: t` | the `subtype.coercion` `symbol` at `typeArguments`; one premise for each constraint of its scheme |
    | `upcast` | `s <: t` | one declared step: `t` is a base of struct or record class `s`, or `s` is a base of datatype or variant class `t` |
    | `map` | `C<s...> <: C<t...>` | one premise for each argument of a function, tuple, closed record, named or foreign type: `s <: t` if covariant, `t <: s` if contravariant, `identity` of `s` if invariant or unused |
    | `map_row` | `{r \| l: s...} <: {q \| l: t...}` | `r <: q`, then `s <: t` for each field, then `r lacks l` for each field |
    | `map_variable` | `f<s...> <: f<t...>` | `f varies`, then one premise for each argument as for `map` |
    | `saturate` | `f<t...> <: g<t...>` | `f <: g` |
    | `abstract` | `f <: g` | `f<x...> <: g<x...>`, for the fresh variables `typeArguments` |
    | `fix` | `s <: t` | `s <: t`, in which `recur` may stand below a `map` |
    | `recur` | `s <: t` | the nearest enclosing `fix` with this conclusion |
    | `matched` | `z <: T` for a struct or record class, `T <: z` for a datatype or variant class | `z # T`; for a class, both sides are constructors |
    | `instance` | a class constraint, or `match` of a class | the `subtype.instance` `symbol` at `typeArguments`; one premise for each constraint of its scheme |
    | `super` | superclass constraint number `index` | a class constraint, or `match` of a class |
    | `transport` | `C<..., s, ...>` | `C<..., t, ...>` and `s <: t`, if the class only consumes its parameter number `index`; for a colour, also from `t <: s`. Then either nothing, or each superclass of the conclusion |
    | `declared` | `match` of a struct or datatype, `has`, `lacks` or `varies` | the subject alone: a named type, a closed record, or a constructor |
    | `inherit` | `z # U` | `z # T`, where struct or datatype `T` matches `U` |
    | `inherit` | `f varies` | `f # C` for a variant or record class |
    | `inherit` | `{r \| ...} has l` or `lacks l` | the same of `r`; or `r lacks l`, if `l` is among the fields |
    | `overload` | `name :: a -> b` | the definition `symbol` at `typeArguments`; one premise for each constraint of its scheme, then one that its type coerces to `a -> b` |
    | `declared` | `selects` | the op alone: `t` has the form of one of its schemes |
    | `promotion` | `s <: t` | a step of a `subtype.promotion` of the op `symbol`, at `typeArguments`; one premise for each of its constraints |
    | `arithmetic` | a `size` constraint | any `size` constraints that imply it for all natural numbers |
    | `resize` | `s <: t` | `m == n` for each place where `s` has the size `m` and `t` has `n`; they differ in nothing else |
  }];
  let parameters = (ins "::subtype::WitnessKind":$kind,
                        "::subtype::ConstraintAttr":$conclusion,
                        ArrayRefParameter<"::subtype::WitnessAttr">:$premises,
                        OptionalParameter<"::mlir::StringAttr">:$symbol,
                        ArrayRefParameter<"::mlir::Type">:$typeArguments,
                        "unsigned":$index);
}

def Subtype_ConstraintArrayAttr
    : TypedArrayAttrBase<Subtype_ConstraintAttr, "constraints">;
def Subtype_WitnessArrayAttr
    : TypedArrayAttrBase<Subtype_WitnessAttr, "witnesses">;

#endif // SUBTYPE_ATTRIBUTES_TD
