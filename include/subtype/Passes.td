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
  let description = [{
    Starting from the entry point, and then from every public definition,
    each use whose types and witnesses are all known gets a monomorphic
    clone. Methods and overloaded names become the definitions that implement
    them, and coercions become calls. A use beyond the budget keeps passing
    witnesses, so the result is explicitly typed IR with the same meaning.

    With `to-func`, the result is instead made of `func`, `scf` and the other
    dialects' own ops, and needs no runtime. Tuples are flattened, and functions
    may be passed and returned wherever it is known which one is meant. Anything
    that needs the heap is an error.
  }];
  let options = [
    Option<"budget", "budget", "unsigned", "20000",
           "How many ops to spend on clones, after the first of each binding">,
    Option<"toFunc", "to-func", "bool", "false",
           "Leave the subtype dialect for func and scf">
  ];
  let statistics = [
    Statistic<"numClones", "clones", "Monomorphic clones made">,
    Statistic<"numRefused", "refused", "Uses left to pass witnesses">
  ];
}

def ConvertSubtypeToLLVM : Subtype_Pass<"convert-subtype-to-llvm"> {
  let summary = "Lower explicitly typed IR to the LLVM dialect";
  let description = [{
    Witnesses become values, functions become closures or direct calls, and data
    gets one layout for the whole program. Ops of `arith`, `math`, `func`, `scf`,
    `cf`, `index`, `complex`, `memref`, `vector` and `ub` are lowered too, as are
    those of any dialect that implements `ConvertToLLVMPatternInterface`.

    The entry point is `@subtype.entry`, or else `@main`. If there is one, only
    what it reaches is compiled, and the result has a C `main`.
  }];
}

#endif // SUBTYPE_PASSES_TD
