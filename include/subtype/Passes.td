//===- Passes.td - The passes of Subtype -------------------*- tablegen -*-===//

#ifndef SUBTYPE_PASSES_TD
#define SUBTYPE_PASSES_TD

include "mlir/Pass/PassBase.td"
include "mlir/Rewrite/PassUtil.td"

class Subtype_Pass<string name> : Pass<name, "::mlir::ModuleOp"> {
  let dependentDialects = ["::subtype::SubtypeDialect"];
}

defvar modeOption = Option<"mode", "mode", "std::string", "\"principal\"",
    "`principal`, or `local` for types without subtype constraints">;
defvar recursiveTypesOption = Option<"recursiveTypes", "recursive-types",
    "bool", "false", "Allow infinite, regular types">;
defvar rulesOption = ListOption<"rules", "rules", "std::string",
    "Run only these rules, by name; `none` runs no optional rule">;

defvar externsOption = Option<"externs", "externs", "bool", "false",
    "Rewrite the schemes of externs too">;
defvar statisticsOption = Option<"showStatistics", "statistics", "bool",
    "false", "Print how often each rule fired, to standard error">;

def GenerateConstraints : Subtype_Pass<"subtype-generate-constraints"> {
  let summary = "Give each value a type and write the constraints into the IR";
  let description = [{
    Each `?` becomes a type variable, and each operand that may be a subtype of
    what its op expects passes through a `subtype.ascribe`. A `subtype.ref` or
    `subtype.instantiate` stands for the constraint that its type is an instance
    of a scheme, which is not known yet. Nothing is solved.
  }];
}

def Normalize : Subtype_Pass<"subtype-normalize"> {
  let summary = "Rewrite constraints to solved form";
  let description = [{
    Takes the definitions in dependency order, copies in the constraints of each
    scheme that they use, and splits the constraints until each is about a
    variable, or reports why they have no solution. The set of solutions stays
    as it is, so the schemes are large. `rules` picks among the normalisation
    rules. Each rule is a pattern that has its name as a label.
  }];
  let options = [rulesOption, recursiveTypesOption, externsOption,
                 statisticsOption] # RewritePassUtils.options;
}

def Simplify : Subtype_Pass<"subtype-simplify"> {
  let summary = "Rewrite schemes to smaller equivalent ones";
  let description = [{
    Replaces variables and drops constraints, without changing which programs
    check or what they compute. `rules` picks among the simplification rules;
    normalisation runs unless `disable-patterns` names its rules.
  }];
  let options = [rulesOption, recursiveTypesOption, externsOption,
                 statisticsOption] # RewritePassUtils.options;
}

def Infer : Subtype_Pass<"subtype-infer"> {
  let summary = "Infer a simplified scheme for every definition";
  let description = [{
    Does the work of `--subtype-generate-constraints`, `--subtype-normalize` and
    `--subtype-simplify`, one definition group at a time, so that a scheme is
    simplified before it is copied. Normalisation and `satisfy` run whatever
    `rules` says.
  }];
  let options = [
    modeOption, rulesOption, recursiveTypesOption, statisticsOption,
    Option<"genericFunctions", "generic-functions", "bool", "false",
           "Make private functions with unknown types polymorphic">
  ];
}

def PrintSchemes : Subtype_Pass<"subtype-print-schemes"> {
  let summary = "Print the scheme of every public definition";
  let description = [{
    Prints `name :: scheme` to standard output, in the notation of `.sub`. An
    inferred scheme leaves out the bounds that the hierarchy implies.
  }];
  let options = [
    Option<"format", "format", "std::string", "\"text\"",
           "`text`, or `dot` to draw the constraint graphs">,
    Option<"showImplied", "implied", "bool", "false",
           "Print every constraint, implied or not">
  ];
}

def InsertCoercions : Subtype_Pass<"subtype-insert-coercions"> {
  let summary = "Make coercions, dictionaries and other witnesses explicit";
  let description = [{
    Gives each binding a witness parameter for each constraint of its scheme,
    passes witnesses at each use, and replaces `subtype.ascribe` by
    `subtype.coerce`. It needs inferred IR. It marks the module as
    `subtype.explicit`, which makes the verifier recheck the result.
  }];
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

def Elaborate : Subtype_Pass<"subtype-elaborate"> {
  let summary = "Infer all types, insert casts, and leave only the client's ops";
  let description = [{
    Does the work of `--subtype-infer=generic-functions`,
    `--subtype-insert-coercions` and `--subtype-specialize=to-func`. Each op
    runs at the least type that its operands give it, whatever `rules` says.
    Nothing of the subtype dialect is left, or an error says what could not go.
    The input need not pass MLIR's verifier.
  }];
  let options = [
    modeOption, rulesOption,
    Option<"budget", "budget", "unsigned", "1000000",
           "How many ops to spend on clones, after the first of each binding">
  ];
}

def Refine : Pass<"subtype-refine", "::mlir::ModuleOp"> {
  let summary = "Give each tensor the most precise shape that follows";
  let description = [{
    Takes ordinary valid IR of any dialects, and needs no declarations. Result
    types come from each op's own inference and traits, and go through calls,
    regions and branches. A private function is cloned for each list of argument
    types. An op that is not understood keeps its types, behind casts. Shapes
    that cannot fit are an error.
  }];
  let dependentDialects = ["::mlir::tensor::TensorDialect"];
  let options = [
    Option<"arguments", "arguments", "std::string", "",
           "The entry point's argument types, between commas; `_` keeps one">,
    Option<"entry", "entry", "std::string", "",
           "The entry point, if not `main` or the only public function">,
    Option<"refineResults", "refine-results", "bool", "false",
           "Refine the result types of public functions too">,
    Option<"budget", "budget", "unsigned", "128",
           "How many versions a function may have; beyond that it has one">
  ];
  let statistics = [
    Statistic<"numRefined", "refined", "Values given a more precise type">,
    Statistic<"numClones", "clones", "Clones made">,
    Statistic<"numJoined", "joined", "Functions that went over the budget">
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
