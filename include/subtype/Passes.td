//===- Passes.td - The passes of Subtype -------------------*- tablegen -*-===//

#ifndef SUBTYPE_PASSES_TD
#define SUBTYPE_PASSES_TD

include "mlir/Pass/PassBase.td"

class Subtype_Pass<string name> : Pass<name, "::mlir::ModuleOp"> {
  let dependentDialects = ["::subtype::SubtypeDialect"];
}

defvar recursiveTypesOption = Option<"recursiveTypes", "recursive-types",
    "bool", "false", "Allow infinite, regular types">;
defvar rulesOption = ListOption<"rules", "rules", "std::string",
    "Run only these rules, by name; `none` runs no optional rule">;

def GenerateConstraints : Subtype_Pass<"subtype-generate-constraints"> {
  let summary = "Give each value a type and write the constraints into the IR";
}

def Normalize : Subtype_Pass<"subtype-normalize"> {
  let summary = "Rewrite constraints to solved form";
  let options = [rulesOption, recursiveTypesOption];
}

def Simplify : Subtype_Pass<"subtype-simplify"> {
  let summary = "Rewrite schemes to smaller equivalent ones";
  let options = [rulesOption, recursiveTypesOption];
}

def Infer : Subtype_Pass<"subtype-infer"> {
  let summary = "Infer a simplified scheme for every definition";
  let options = [
    Option<"mode", "mode", "std::string", "\"principal\"",
           "`principal`, or `local` for types without subtype constraints">,
    rulesOption, recursiveTypesOption
  ];
}

def PrintSchemes : Subtype_Pass<"subtype-print-schemes"> {
  let summary = "Print the scheme of every public definition";
  let options = [
    Option<"format", "format", "std::string", "\"text\"",
           "`text`, or `dot` to draw the constraint graphs">
  ];
}

def InsertCoercions : Subtype_Pass<"subtype-insert-coercions"> {
  let summary = "Make coercions, dictionaries and other witnesses explicit";
}

def Specialize : Subtype_Pass<"subtype-specialize"> {
  let summary = "Clone definitions for known types and witnesses";
}

def ConvertSubtypeToLLVM : Subtype_Pass<"convert-subtype-to-llvm"> {
  let summary = "Lower explicitly typed IR to the LLVM dialect";
}

#endif // SUBTYPE_PASSES_TD
