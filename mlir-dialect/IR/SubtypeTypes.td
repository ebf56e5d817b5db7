//===- SubtypeTypes.td - Types and schemes -----------------*- tablegen -*-===//

#ifndef SUBTYPE_TYPES_TD
#define SUBTYPE_TYPES_TD

include "SubtypeAttributes.td"
include "mlir/IR/BuiltinTypeInterfaces.td"

class Subtype_Type<string name, string typeMnemonic, list<Trait> traits = []>
    : TypeDef<Subtype_Dialect, name, traits> {
  let mnemonic = typeMnemonic;
}

class Subtype_CompoundType<string name, string typeMnemonic,
                           list<Trait> traits = []>
    : Subtype_Type<name, typeMnemonic, traits> {
  let hasCustomAssemblyFormat = 1;
}

defvar elementTraits = [MemRefElementTypeInterface, VectorElementTypeInterface];

def Subtype_UnknownType
    : Subtype_Type<"Unknown", "unknown", elementTraits> {
  let summary = "A type that is left to inference";
  let description = [{ Written `?`. Each occurrence is inferred separately. }];
}

def Subtype_VarType
    : Subtype_CompoundType<"Var", "var", elementTraits> {
  let summary = "A type variable";
  let description = [{
    A variable that no enclosing signature binds stands for one type, to be
    inferred, throughout its definition.
  }];
  let parameters = (ins "::mlir::StringAttr":$name);
  let builders = [
    TypeBuilderWithInferredContext<(ins "::mlir::StringAttr":$name), [{
      return $_get(name.getContext(), name);
    }]>
  ];
}

def Subtype_FnType : Subtype_CompoundType<"Fn", "fn"> {
  let summary = "A function of one argument";
  let description = [{ Written `a -> b`. }];
  let parameters = (ins "::mlir::Type":$argument, "::mlir::Type":$result);
  let builders = [
    TypeBuilderWithInferredContext<(ins "::mlir::Type":$argument,
        "::mlir::Type":$result), [{
      return $_get(argument.getContext(), argument, result);
    }]>
  ];
}

def Subtype_ProductType : Subtype_CompoundType<"Product", "tuple"> {
  let summary = "A tuple";
  let description = [{ Written `(a, b)`; `()` is the unit type. }];
  let parameters = (ins ArrayRefParameter<"::mlir::Type">:$elements);
}

def Subtype_ConType : Subtype_CompoundType<"Con", "con"> {
  let summary = "A declared type, applied to arguments";
  let description = [{
    Written `@Either<a, b>`. With fewer arguments than it has parameters, it is
    a constructor that a variable can stand for. `@"->"` with fewer than two
    arguments is the constructor of functions, and `@"(,)"` that of pairs, with
    more commas for longer tuples. The name `[]` prints as a list in schemes,
    and module names such as `Prelude.` are left out.
  }];
  let parameters = (ins "::mlir::StringAttr":$name,
                        ArrayRefParameter<"::mlir::Type">:$arguments);
  let builders = [
    TypeBuilderWithInferredContext<(ins "::mlir::StringAttr":$name,
        CArg<"::llvm::ArrayRef<::mlir::Type>", "{}">:$arguments), [{
      return $_get(name.getContext(), name, arguments);
    }]>
  ];
}

def Subtype_AppType : Subtype_CompoundType<"App", "app"> {
  let summary = "A constructor variable, applied to arguments";
  let description = [{
    Written `m<a>`. The head may also be another dialect's constructor, if that
    dialect does not accept these arguments: `complex<a>`.
  }];
  let parameters = (ins "::mlir::Type":$head,
                        ArrayRefParameter<"::mlir::Type">:$arguments);
}

def Subtype_RecordType : Subtype_CompoundType<"Record", "record"> {
  let summary = "An extensible record";
  let description = [{
    Written `{x: a, y: b}`, or `{r | x: a}` to extend the record type `r`.
    Labels are sorted, and the tail is never itself a record.
  }];
  let parameters = (ins ArrayRefParameter<"::mlir::StringAttr">:$labels,
                        ArrayRefParameter<"::mlir::Type">:$fields,
                        OptionalParameter<"::mlir::Type">:$tail);
  let genVerifyDecl = 1;
}

def Subtype_SelfType : Subtype_Type<"Self", "self"> {
  let summary = "The struct or datatype being declared, or the extension in use";
  let description = [{ Written `self`; it is `MyType` in `.sub`. }];
}

def Subtype_MuType : Subtype_CompoundType<"Mu", "mu"> {
  let summary = "A recursive type";
  let description = [{
    Written `mu<back<0> -> a>`. It is equal to its unfolding.
  }];
  let parameters = (ins "::mlir::Type":$body);
  let genVerifyDecl = 1;
}

def Subtype_BackType : Subtype_CompoundType<"Back", "back"> {
  let summary = "An enclosing recursive type";
  let description = [{ `back<0>` is the nearest `mu`, `back<1>` the next. }];
  let parameters = (ins "unsigned":$depth);
}

def Subtype_SchemeType : Subtype_CompoundType<"Scheme", "scheme"> {
  let summary = "A constrained, polymorphic type";
  let description = [{
    Written `(b <: a) => (a -> b) -> a -> b`. Type arguments follow the order
    of `variables`, and witnesses the order of `constraints`.
  }];
  let parameters = (ins
      ArrayRefParameter<"::mlir::StringAttr">:$variables,
      ArrayRefParameter<"::subtype::ConstraintAttr">:$constraints,
      "::mlir::Type":$body);
  let genVerifyDecl = 1;
}

def Subtype_WitnessType : Subtype_CompoundType<"Witness", "witness"> {
  let summary = "Evidence that a constraint holds";
  let description = [{ Written `witness<a <: b>`. }];
  let parameters = (ins "::subtype::ConstraintAttr":$constraint);
  let builders = [
    TypeBuilderWithInferredContext<(ins "ConstraintAttr":$constraint), [{
      return $_get(constraint.getContext(), constraint);
    }]>
  ];
}

def Subtype_VariadicType : Subtype_CompoundType<"Variadic", "variadic"> {
  let summary = "Any number of values, in the scheme of an op";
  let description = [{
    Written `a...`. A list of operands, results or block arguments may have one.
  }];
  let parameters = (ins "::mlir::Type":$element);
}

def Subtype_RegionType : Subtype_CompoundType<"Region", "region"> {
  let summary = "A region, in the scheme of an op";
  let description = [{
    Written `region<(a, i32) -> a>`, after the operands. It is a function from
    the arguments of the entry block to the operands of the terminators.
  }];
  let parameters = (ins "::mlir::Type":$arguments, "::mlir::Type":$results);
}

def Subtype_OperationType : Subtype_CompoundType<"Operation", "op"> {
  let summary = "What decides the types of an op, in a `selects` constraint";
  let description = [{
    Written `op<"toy.mul" [scheme, ...] {attributes}>`. The least of `schemes`
    that the operands fit is chosen.
  }];
  let parameters = (ins "::mlir::StringAttr":$opName,
                        ArrayRefParameter<"::subtype::SchemeType">:$schemes,
                        "::mlir::DictionaryAttr":$attributes);
}

def Subtype_NumberType : Subtype_CompoundType<"Number", "number"> {
  let summary = "A known size";
  let description = [{
    Written `3`. A dynamic dimension is `?` in a shape, and `dynamic()`
    elsewhere; its value is `ShapedType::kDynamic`.
  }];
  let parameters = (ins "int64_t":$value);
}

def Subtype_SizeType : Subtype_CompoundType<"Size", "size"> {
  let summary = "A size or a shape that is computed from others";
  let description = [{
    Written `m + 1`, `max(m, n)`, `[m, n]` or `broadcast(s, t)`. A function of
    known sizes is replaced by its value, if it has one.
  }];
  let parameters = (ins "::mlir::StringAttr":$function,
                        ArrayRefParameter<"::mlir::Type">:$operands);
  let genVerifyDecl = 1;
}

def Subtype_AttributeType : Subtype_CompoundType<"Attribute", "attr"> {
  let summary = "An attribute of an op, in its scheme";
  let description = [{
    Written `attr<amount>`. An integer is a size, and an array of them a shape.
  }];
  let parameters = (ins "::mlir::StringAttr":$attributeName);
}

def Subtype_SizedType : Subtype_CompoundType<"Sized", "sized"> {
  let summary = "Another dialect's type, with sizes that are not known yet";
  let description = [{
    Written `ui<n>`, `tensor<[m, n], a>` or `!hw.uint<1><n>`. `prototype` is
    the type with every size 1. Once the sizes are known, it is that dialect's
    own type again.
  }];
  let parameters = (ins "::mlir::Type":$prototype,
                        ArrayRefParameter<"::mlir::Type">:$sizes,
                        ArrayRefParameter<"::mlir::Type">:$arguments);
  let genVerifyDecl = 1;
}

def Subtype_SchemeAttr : TypeAttrBase<"::subtype::SchemeType", "type scheme">;

#endif // SUBTYPE_TYPES_TD
