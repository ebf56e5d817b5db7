//===- SubtypeInterfaces.td - Interfaces -------------------*- tablegen -*-===//

#ifndef SUBTYPE_INTERFACES_TD
#define SUBTYPE_INTERFACES_TD

include "mlir/IR/Interfaces.td"

def Subtype_SchemeOpInterface : OpInterface<"SchemeOpInterface"> {
  let cppNamespace = "::subtype";
  let description = [{
    An op of another dialect whose types are inferred from a scheme. It is the
    C++ twin of `subtype.op`, and can be attached as an external model.
  }];
  let methods = [
    InterfaceMethod<[{
      Returns a scheme whose body is a function from the operands to the
      results. Each side is a tuple, unless the op has exactly one value there.
    }], "::subtype::SchemeType", "getTypeScheme">
  ];
}

def Subtype_TypeConstructorInterface
    : TypeInterface<"TypeConstructorInterface"> {
  let cppNamespace = "::subtype";
  let description = [{
    A parameterised type of another dialect, whose arguments inference looks
    into. Builtin tuple, complex, vector and tensor types have it.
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
      "", [{ return {}; }]>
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
