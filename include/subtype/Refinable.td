//===- Refinable.td - Types that can be made precise -------*- tablegen -*-===//

#ifndef SUBTYPE_REFINABLE_TD
#define SUBTYPE_REFINABLE_TD

include "mlir/IR/Interfaces.td"

def Subtype_RefinableTypeInterface : TypeInterface<"RefinableTypeInterface"> {
  let cppNamespace = "::subtype";
  let description = [{
    A type that says more or less about its values, as the shape of a tensor
    does. `--subtype-refine` replaces it by the most precise subtype that
    follows from the program. Each method is given another type that has this
    interface, which may be of an unrelated kind.
  }];
  let methods = [
    InterfaceMethod<"Returns whether every value of this type has `other` too.",
      "bool", "isSubtypeOf", (ins "::mlir::Type":$other)>,
    InterfaceMethod<[{
      Returns the least type above this one and `other`, or null if there is
      none. Neither is a subtype of the other.
    }], "::mlir::Type", "join", (ins "::mlir::Type":$other)>,
    InterfaceMethod<[{
      Returns the greatest type below this one and `other`, or null if no value
      has both. Neither is a subtype of the other.
    }], "::mlir::Type", "meet", (ins "::mlir::Type":$other), "",
      [{ return {}; }]>,
    InterfaceMethod<[{
      Builds one op that gives `input`, which has this type, the type `target`
      without changing the value. The target may be less precise or more.
    }], "::mlir::Value", "materializeCast",
      (ins "::mlir::OpBuilder &":$builder, "::mlir::Location":$location,
           "::mlir::Value":$input, "::mlir::Type":$target)>
  ];
}

#endif // SUBTYPE_REFINABLE_TD
