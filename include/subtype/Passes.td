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

    ```mlir
    // call.mlir
    subtype.def @call(%f, %x) {
      %r = subtype.apply %f(%x)
      subtype.yield %r
    }
    ```

    ```console
    $ subtype-opt call.mlir --subtype-generate-constraints
    module {
      subtype.def @call(%arg0: a, %arg1: b) {
        %0 = subtype.ascribe %arg0 : a to c -> d
        %1 = subtype.ascribe %arg1 : b to c
        %2 = subtype.apply %0 : c -> d (%1 : c) : d
        subtype.yield %2 : d
      }
    }
    ```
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

    ```mlir
    // split.mlir
    subtype.extern @split : (a -> b <: c -> d) => (a, b, c, d)
    ```

    ```console
    $ subtype-opt split.mlir --subtype-normalize=externs --subtype-print-schemes -o /dev/null
    split :: (b <: d, c <: a) => (a, b, c, d)
    ```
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

    ```mlir
    // ring.mlir
    subtype.extern @ring : (a <: b, b <: c, c <: a) => a -> b -> c
    ```

    ```console
    $ subtype-opt ring.mlir --subtype-simplify=externs --subtype-print-schemes -o /dev/null
    ring :: a -> a -> a
    ```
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

    ```mlir
    // twice.mlir
    subtype.def @twice(%f, %x) {
      %once = subtype.apply %f(%x)
      %again = subtype.apply %f(%once)
      subtype.yield %again
    }
    ```

    ```console
    $ subtype-opt twice.mlir --subtype-infer --subtype-print-schemes -o /dev/null
    twice :: (b <: a) => (a -> b) -> a -> b
    ```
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

    ```mlir
    // equal.mlir
    subtype.class @Eq<a>
    subtype.extern @equal : (@Eq<t>) => t -> t -> i1
    subtype.extern private @hidden : i32
    ```

    ```console
    $ subtype-opt equal.mlir --subtype-print-schemes -o /dev/null
    equal :: Eq a => a -> a -> i1
    ```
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

    ```mlir
    // widen.mlir
    subtype.coercion @widen(%x: i32) -> f64 {
      %r = arith.sitofp %x : i32 to f64
      subtype.yield %r : f64
    }
    subtype.def @real(%n: i32) : i32 -> f64 {
      subtype.yield %n : i32
    }
    ```

    ```console
    $ subtype-opt widen.mlir --subtype-infer --subtype-insert-coercions
    module attributes {subtype.explicit} {
      subtype.coercion @widen(%arg0: i32) -> f64 {
        %0 = arith.sitofp %arg0 : i32 to f64
        subtype.yield %0 : f64
      }
      subtype.def @real(%arg0: i32) : i32 -> f64 inferred i32 -> f64 {
        %0 = subtype.coerce %arg0 : i32 to f64 by coercion @widen
        subtype.yield %0 : f64
      }
    }
    ```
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

    ```mlir
    // identity.mlir
    subtype.def private @identity(%x) { subtype.yield %x }
    subtype.def @same(%n: i32) : i32 -> i32 {
      %f = subtype.ref @identity
      %r = subtype.apply %f(%n : i32)
      subtype.yield %r
    }
    ```

    ```console
    $ subtype-opt identity.mlir --subtype-infer --subtype-insert-coercions --subtype-specialize=to-func
    module {
      func.func @same(%arg0: i32) -> i32 {
        %0 = call @identity.1(%arg0) : (i32) -> i32
        return %0 : i32
      }
      func.func private @identity.1(%arg0: i32) -> i32 {
        return %arg0 : i32
      }
    }
    ```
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

    ```mlir
    // add.mlir
    !any = !subtype.unknown
    subtype.promotion "toy.cast" [i8 <: i32 <: f32]
    subtype.op "toy.add" : (a <: f32) => (a, a) -> a
    func.func @sum(%x: i8, %y: f32) -> !any {
      %sum = "toy.add"(%x, %y) : (i8, f32) -> !any
      return %sum : !any
    }
    ```

    ```console
    $ subtype-opt add.mlir --allow-unregistered-dialect --subtype-elaborate
    module {
      func.func @sum(%arg0: i8, %arg1: f32) -> f32 {
        %0 = "toy.cast"(%arg0) : (i8) -> f32
        %1 = "toy.add"(%0, %arg1) : (f32, f32) -> f32
        return %1 : f32
      }
    }
    ```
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

    ```mlir
    // stack.mlir
    !t = tensor<*xf32>
    func.func @main(%x: !t) -> !t {
      %y = tosa.concat %x, %x {axis = 0 : i32} : (!t, !t) -> !t
      return %y : !t
    }
    ```

    ```console
    $ subtype-opt stack.mlir --subtype-refine='arguments=tensor<2x3xf32> refine-results'
    module {
      func.func @main(%arg0: tensor<2x3xf32>) -> tensor<4x3xf32> {
        %0 = tosa.concat %arg0, %arg0 {axis = 0 : i32} : (tensor<2x3xf32>, tensor<2x3xf32>) -> tensor<4x3xf32>
        return %0 : tensor<4x3xf32>
      }
    }
    ```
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

    ```mlir
    // same.mlir
    subtype.def @same(%n: i32) { subtype.yield %n : i32 }
    ```

    ```console
    $ subtype-opt same.mlir --subtype-infer --subtype-insert-coercions --convert-subtype-to-llvm
    module attributes {...} {
      llvm.func tailcc @subtype.same(%arg0: i32) -> i32 attributes {no_unwind} {
        llvm.return %arg0 : i32
      }
    }
    ```
  }];
}

#endif // SUBTYPE_PASSES_TD
