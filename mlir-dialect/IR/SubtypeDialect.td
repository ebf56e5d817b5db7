//===- SubtypeDialect.td - The subtype dialect -------------*- tablegen -*-===//

#ifndef SUBTYPE_DIALECT_TD
#define SUBTYPE_DIALECT_TD

include "mlir/IR/DialectBase.td"

def Subtype_Dialect : Dialect {
  let name = "subtype";
  let cppNamespace = "::subtype";
  let summary = "Functional programs whose types and coercions are inferred";
  let description = [{
    The same ops describe a program at three stages.

    - **Untyped.** A value whose type is not known has the type `?`, and any
      operand may be a subtype of what its op expects.
    - **Inferred.** Every value has a type and every binding a scheme. Operands
      have exactly the type that their op expects, so all subtyping sits in
      `subtype.ascribe` ops.
    - **Explicit.** The module has the attribute `subtype.explicit`. A binding
      takes one witness parameter for each constraint of its scheme, every use
      passes witnesses, and `subtype.coerce` has replaced `subtype.ascribe`.
      The verifier rechecks all of it without the solver.

    Evaluation is strict and in program order. Witness parameters are the last
    arguments of a block, and witness operands the last operands of an op.
  }];
  let useDefaultAttributePrinterParser = 1;
  let useDefaultTypePrinterParser = 1;
  let hasOperationAttrVerify = 1;
  let extraClassDeclaration = [{
    /// The unit attribute that marks a module as explicitly typed.
    static constexpr ::llvm::StringLiteral explicitAttrName =
        "subtype.explicit";
    /// On an op that stands for a generic function of another dialect, or for
    /// one of its calls or returns: the name and the attributes of that op.
    static constexpr ::llvm::StringLiteral originalOpAttrName =
        "subtype.original";

  private:
    void registerAttributes();
    void registerTypes();
    void registerOperations();
    void registerBytecode();

  public:
  }];
}

#endif // SUBTYPE_DIALECT_TD
