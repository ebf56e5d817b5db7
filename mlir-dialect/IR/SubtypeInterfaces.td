//===- SubtypeInterfaces.td - Interfaces -------------------*- tablegen -*-===//

#ifndef SUBTYPE_INTERFACES_TD
#define SUBTYPE_INTERFACES_TD

include "mlir/IR/OpBase.td"

def Subtype_SchemeOpInterface : OpInterface<"SchemeOpInterface"> {
  let cppNamespace = "::subtype";
  let description = [{
    An op of another dialect whose types are inferred from a scheme. It says in
    C++ what `subtype.op` says in IR, and can be attached as an external model.
  }];
  let methods = [
    InterfaceMethod<[{
      Returns a scheme whose body is a function from the operands to the
      results. Each side is a tuple, unless the op has exactly one value there.
    }], "::subtype::SchemeType", "getTypeScheme">,
    InterfaceMethod<[{
      Returns all the schemes of an op that has several. The least that the
      operands fit wins.
    }], "::llvm::SmallVector<::subtype::SchemeType>", "getTypeSchemes", (ins),
      "", [{ return {}; }]>
  ];
}

// The methods of `SchemeOpInterface`, for schemes that are written as text.
class Subtype_WrittenSchemes<list<string> texts>
    : NativeOpTrait<"HasWrittenSchemes", [], [{
      ::llvm::SmallVector<::subtype::SchemeType> getTypeSchemes() {
        return {}] # !interleave(!foreach(text, texts,
            "::subtype::parseScheme(R\"scheme(" # text #
            ")scheme\", getContext())"), ", ") # [{};
      }
      ::subtype::SchemeType getTypeScheme() { return getTypeSchemes().front(); }
    }]> {
  let cppNamespace = "::subtype";
}

// Gives an op several schemes, each in the syntax of `subtype.op`.
class Subtype_Schemes<list<string> texts>
    : TraitList<[Subtype_SchemeOpInterface, Subtype_WrittenSchemes<texts>]>;

// Gives an op its scheme: `Subtype_Scheme<"(a <: f64) => (a, a) -> a">`.
class Subtype_Scheme<string text> : Subtype_Schemes<[text]>;

def Subtype_TypeConstructorInterface
    : TypeInterface<"TypeConstructorInterface"> {
  let cppNamespace = "::subtype";
  let description = [{
    A parameterised type of another dialect, whose arguments inference looks
    into. Builtin integer, tuple, complex, vector, tensor and memref types have
    it.
  }];
  let methods = [
    InterfaceMethod<"Returns the types that this type is applied to.",
      "::llvm::SmallVector<::mlir::Type>", "getTypeArguments">,
    InterfaceMethod<[{
      Returns this type with as many other arguments, or null if it cannot have
      them.
    }], "::mlir::Type", "withTypeArguments",
      (ins "::llvm::ArrayRef<::mlir::Type>":$arguments)>,
    InterfaceMethod<"Returns how coercions lift through an argument.",
      "::subtype::Variance", "getVariance", (ins "unsigned":$position), "",
      [{ return ::subtype::Variance::Covariant; }]>,
    InterfaceMethod<[{
      Returns an argument that `withTypeArguments` accepts in every position.
      The type with only this argument stands for the constructor.
    }], "::mlir::Type", "getPlaceholder", (ins), "",
      [{ return ::mlir::Float32Type::get($_type.getContext()); }]>,
    InterfaceMethod<[{
      Converts `input`, which has this type, to `target`, which has other
      arguments. `coerce(position, value)` converts one value of an argument at
      the builder's insertion point. Returns null if there is no way to.
    }], "::mlir::Value", "materializeMap",
      (ins "::mlir::OpBuilder &":$builder, "::mlir::Location":$location,
           "::mlir::Value":$input, "::mlir::Type":$target,
           "::llvm::function_ref<::mlir::Value(unsigned, ::mlir::Value)>":$coerce),
      "", [{ return {}; }]>,
    InterfaceMethod<[{
      Returns the numbers in this type that inference may compute, such as a
      width, or a precision and a scale.
    }], "::llvm::SmallVector<int64_t>", "getSizeArguments", (ins), "",
      [{ return {}; }]>,
    InterfaceMethod<[{
      Returns this type with other sizes, or null if it cannot have them. It
      must accept sizes that are all 1.
    }], "::mlir::Type", "withSizeArguments",
      (ins "::llvm::ArrayRef<int64_t>":$sizes), "", [{ return {}; }]>,
    InterfaceMethod<[{
      Whether the sizes are the dimensions of one shape, so that there may be
      any number of them.
    }], "bool", "hasShapeArgument", (ins), "", [{ return false; }]>
  ];
}

def Subtype_InstanceOfOpInterface : OpInterface<"InstanceOfOpInterface"> {
  let cppNamespace = "::subtype";
  let description = [{
    An op of this dialect that uses a scheme. It has one type argument for each
    variable and one witness for each constraint; no attribute means none.
  }];
  let methods = [
    InterfaceMethod<"Returns the type arguments, or null.",
      "::mlir::ArrayAttr", "getTypeArgumentsAttr">,
    InterfaceMethod<"Sets the type arguments.",
      "void", "setTypeArgumentsAttr", (ins "::mlir::ArrayAttr":$types)>,
    InterfaceMethod<"Returns the witnesses, or null.",
      "::mlir::ArrayAttr", "getWitnessesAttr">,
    InterfaceMethod<"Sets the witnesses.",
      "void", "setWitnessesAttr", (ins "::mlir::ArrayAttr":$witnesses)>
  ];
}

#endif // SUBTYPE_INTERFACES_TD
