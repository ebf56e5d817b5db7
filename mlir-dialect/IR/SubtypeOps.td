//===- SubtypeOps.td - Expressions -------------------------*- tablegen -*-===//

#ifndef SUBTYPE_OPS_TD
#define SUBTYPE_OPS_TD

include "SubtypeDeclarationOps.td"

// No op here is `Pure` or has a folder. Each carries constraints, so deleting
// one before inference could make an ill-typed program check.

// An op that uses a scheme. Inference fills in `type_arguments`, and coercion
// insertion `witnesses`, whose operands follow the op's own in `inputs`.
// `extraFormat` is the syntax of the `extra` arguments.
class Subtype_InstanceOfOp<string mnemonic, dag extra, string extraFormat>
    : Subtype_Op<mnemonic, [Subtype_InstanceOfOpInterface]> {
  let arguments = !con(extra, (ins
      Variadic<AnyType>:$inputs, OptionalAttr<TypeArrayAttr>:$type_arguments,
      OptionalAttr<Subtype_WitnessArrayAttr>:$witnesses));
  let results = (outs AnyType:$result);
  let assemblyFormat = extraFormat # [{
    `` custom<Instance>($type_arguments, $witnesses, $inputs, type($inputs))
    `` custom<Annotation>(type($result)) attr-dict-with-keyword
  }];
}

def Subtype_ConstantOp : Subtype_Op<"constant"> {
  let summary = "A number or a string of a declared type";
  let description = [{
    The result is an abstract type whose representation is the type of the
    number. A string is a pointer to its 64-bit length, its bytes and a zero.
  }];
  let arguments = (ins AnyAttr:$value);
  let results = (outs AnyType:$result);
  let assemblyFormat = [{
    $value `to` custom<CompactType>(type($result)) attr-dict-with-keyword
  }];
}

def Subtype_RefOp : Subtype_InstanceOfOp<"ref",
    (ins FlatSymbolRefAttr:$symbol), "$symbol"> {
  let summary = "An instance of a definition, extern, method or overloaded name";
}

def Subtype_InstantiateOp : Subtype_InstanceOfOp<"instantiate", (ins), ""> {
  let summary = "An instance of a value that `subtype.let` binds";
  let description = [{
    Untyped IR may use the bound value directly; inference adds this op.
  }];
}

def Subtype_RequireOp : Subtype_InstanceOfOp<"require",
    (ins Subtype_SchemeAttr:$scheme),
    "` ` `[` custom<ValueScheme>($scheme) `]`"> {
  let summary = "The instance of a scheme that another dialect's op is used at";
  let description = [{
    Inference puts this before an op that has a scheme, to hold the proofs of its
    constraints. One serves all the ops of a function that run at the same known
    types. The result only records the instance: it has no value and no uses.
  }];
}

def Subtype_LetOp : Subtype_Op<"let"> {
  let summary = "Binds polymorphic values";
  let description = [{
    There is one region and one result for each binding. If the op is
    `recursive`, the first arguments of each region stand for all the results,
    and have their types. `signatures` has a scheme or a unit attribute for each
    binding. Inference gives each result its scheme as its type. A binding with
    side effects is not generalised. A binding whose scheme has constraints is
    evaluated at each use, and any other once.
  }];
  let arguments = (ins UnitAttr:$recursive,
                       OptionalAttr<ArrayAttr>:$signatures);
  let results = (outs Variadic<AnyType>:$results);
  let regions = (region VariadicRegion<SizedRegion<1>>:$bindings);
  let hasCustomAssemblyFormat = 1;
}

def Subtype_LambdaOp : Subtype_Op<"lambda", [AutomaticAllocationScope]> {
  let summary = "A function of one or more curried parameters";
  let results = (outs AnyType:$result);
  let regions = (region MinSizedRegion<1>:$body);
  let assemblyFormat = [{
    `` custom<Body>($body) `` custom<Annotation>(type($result))
    attr-dict-with-keyword
  }];
}

def Subtype_DelayOp : Subtype_Op<"delay", [AutomaticAllocationScope]> {
  let summary = "A function from `()` that evaluates its body at most once";
  let results = (outs AnyType:$result);
  let regions = (region SizedRegion<1>:$body);
  let assemblyFormat = [{
    `` custom<Body>($body) `` custom<Annotation>(type($result))
    attr-dict-with-keyword
  }];
}

def Subtype_ApplyOp : Subtype_Op<"apply"> {
  let summary = "Applies a function to one or more curried arguments";
  let arguments = (ins AnyType:$callee, Variadic<AnyType>:$arguments);
  let results = (outs AnyType:$result);
  let assemblyFormat = [{
    $callee `` custom<CalleeType>(type($callee))
    `` custom<OperandList>($arguments, type($arguments))
    `` custom<Annotation>(type($result)) attr-dict-with-keyword
  }];
  let hasVerifier = 0;
}

def Subtype_TupleOp : Subtype_Op<"tuple"> {
  let summary = "Builds a tuple";
  let arguments = (ins Variadic<AnyType>:$elements);
  let results = (outs AnyType:$result);
  let assemblyFormat = [{
    `` custom<OperandList>($elements, type($elements))
    `` custom<Annotation>(type($result)) attr-dict-with-keyword
  }];
  let hasVerifier = 0;
}

def Subtype_UntupleOp : Subtype_Op<"untuple"> {
  let summary = "Takes a tuple apart";
  let arguments = (ins AnyType:$tuple);
  let results = (outs Variadic<AnyType>:$elements);
  let assemblyFormat = [{
    `(` $tuple `` custom<Annotation>(type($tuple)) `)`
    `` custom<Annotations>(type($elements)) attr-dict-with-keyword
  }];
  let hasVerifier = 0;
}

def Subtype_IfOp : Subtype_Op<"if"> {
  let summary = "Evaluates one of two branches, by an `i1`";
  let arguments = (ins AnyType:$condition);
  let results = (outs AnyType:$result);
  let regions = (region SizedRegion<1>:$thenRegion, SizedRegion<1>:$elseRegion);
  let assemblyFormat = [{
    $condition `` custom<Annotation>(type($condition))
    $thenRegion `else` $elseRegion
    `` custom<Annotation>(type($result)) attr-dict-with-keyword
  }];
}

def Subtype_ConstructOp : Subtype_InstanceOfOp<"construct",
    (ins StrAttr:$constructor), "custom<Name>($constructor)"> {
  let summary = "Applies a constructor to all its fields";
  // Only the declaration knows the number of fields.
  let hasVerifier = 0;
}

def Subtype_MatchOp : Subtype_Op<"match"> {
  let summary = "Branches on the constructor of a value";
  let description = [{
    There is one region for each of `constructors`, which takes its fields, and
    optionally a last one for all others. The value has the least datatype with
    all of `constructors` and `also`. Without a last region, any other
    constructor is a run-time error.
  }];
  let arguments = (ins AnyType:$scrutinee, StrArrayAttr:$constructors,
                       OptionalAttr<StrArrayAttr>:$also);
  let results = (outs AnyType:$result);
  let regions = (region VariadicRegion<SizedRegion<1>>:$cases);
  let hasCustomAssemblyFormat = 1;
}

def Subtype_NewOp : Subtype_Op<"new"> {
  let summary = "Builds the struct that has exactly these selectors";
  let arguments = (ins StrArrayAttr:$selectors, Variadic<AnyType>:$fields);
  let results = (outs AnyType:$result);
  let assemblyFormat = [{
    `` custom<NamedOperands>($selectors, $fields, type($fields))
    `` custom<Annotation>(type($result)) attr-dict-with-keyword
  }];
}

def Subtype_SelectOp : Subtype_InstanceOfOp<"select",
    (ins StrAttr:$selector), "custom<Name>($selector)"> {
  let summary = "Reads a selector of a struct";
}

def Subtype_RecordOp : Subtype_Op<"record"> {
  let summary = "Builds an extensible record; the labels may be in any order";
  let arguments = (ins StrArrayAttr:$labels, Variadic<AnyType>:$fields);
  let results = (outs AnyType:$result);
  let assemblyFormat = [{
    `` custom<NamedOperands>($labels, $fields, type($fields))
    `` custom<Annotation>(type($result)) attr-dict-with-keyword
  }];
}

def Subtype_ExtendOp : Subtype_InstanceOfOp<"extend",
    (ins StrAttr:$label), "custom<Name>($label)"> {
  let summary = "Adds a field to a record";
  let description = [{ Its scheme is `(r lacks l) => r -> a -> {r | l: a}`. }];
}

def Subtype_GetOp : Subtype_InstanceOfOp<"get",
    (ins StrAttr:$label), "custom<Name>($label)"> {
  let summary = "Reads a field of a record";
  let description = [{ Its scheme is `(r has l: a) => r -> a`. }];
}

def Subtype_ProgramOp : Subtype_Op<"program", [AutomaticAllocationScope]> {
  let summary = "A value of a variant class's own type";
  let description = [{
    Builds a computation that can run in any instance of the class. The body
    yields `m<a...>`, where `m` is the constructor variable `variable`. All that
    it knows of `m` is its witness parameter, `m matches @C<s...>`. The result
    is `@C<s..., a...>`, and coercing it to an instance runs the body.
  }];
  let arguments = (ins FlatSymbolRefAttr:$class_name, StrAttr:$variable);
  let results = (outs AnyType:$result);
  let regions = (region SizedRegion<1>:$body);
  let assemblyFormat = [{
    $class_name `as` custom<Name>($variable) `` custom<Body>($body)
    `` custom<Annotation>(type($result)) attr-dict-with-keyword
  }];
}

def Subtype_OpenOp : Subtype_Op<"open"> {
  let summary = "Opens a value of a record class's own type";
  let description = [{
    The operand is `@C<s..., a...>`, and holds a value of some instance of the
    class. The body takes that as `w<a...>`, where `w` is the constructor
    variable `variable`. All that it knows of `w` is its witness parameter,
    `w matches @C<s...>`.
  }];
  let arguments = (ins FlatSymbolRefAttr:$class_name, StrAttr:$variable,
                       AnyType:$package);
  let results = (outs AnyType:$result);
  let regions = (region SizedRegion<1>:$body);
  let assemblyFormat = [{
    $class_name $package `` custom<Annotation>(type($package))
    `as` custom<Name>($variable) `` custom<Body>($body)
    `` custom<Annotation>(type($result)) attr-dict-with-keyword
  }];
}

def Subtype_RepresentOp : Subtype_Op<"represent"> {
  let summary = "Converts between an abstract type and its representation";
  let description = [{
    The result type is always written, and the operand has the other type.
    `abstract_type` says which abstract type is meant.
  }];
  let arguments = (ins AnyType:$input, TypeAttr:$abstract_type);
  let results = (outs AnyType:$result);
  let assemblyFormat = [{
    custom<CompactType>($abstract_type)
    `(` $input `` custom<Annotation>(type($input)) `)`
    `` custom<Annotation>(type($result)) attr-dict-with-keyword
  }];
  let hasVerifier = 0;
}

def Subtype_FailOp : Subtype_Op<"fail"> {
  let summary = "Stops the program with a message and this op's location";
  let description = [{
    A `detail` is a string, of any abstract type, that follows the message.
  }];
  let arguments = (ins StrAttr:$message, Optional<AnyType>:$detail);
  let results = (outs AnyType:$result);
  let assemblyFormat = [{
    $message `` custom<OptionalOperand>($detail, type($detail))
    `` custom<Annotation>(type($result)) attr-dict-with-keyword
  }];
  let hasVerifier = 0;
}

def Subtype_AscribeOp : Subtype_Op<"ascribe"> {
  let summary = "Requires that a value can be coerced to a type";
  let description = [{
    This is how a subtype constraint stands in the IR. It is also the boundary
    to other dialects, whose ops need concrete types: either side may be `?`.
  }];
  let arguments = (ins AnyType:$input);
  let results = (outs AnyType:$result);
  let assemblyFormat = [{
    $input `:` custom<Conversion>(type($input), type($result))
    attr-dict-with-keyword
  }];
  let hasVerifier = 0;
}

def Subtype_CoerceOp : Subtype_Op<"coerce"> {
  let summary = "Converts a value as a witness says";
  let arguments = (ins AnyType:$input, Subtype_WitnessAttr:$witness,
                       Variadic<Subtype_WitnessType>:$witness_operands);
  let results = (outs AnyType:$result);
  let assemblyFormat = [{
    $input `:` custom<Conversion>(type($input), type($result))
    `by` custom<Proof>(ref(type($input)), ref(type($result)), $witness)
    (`using` custom<OperandList>($witness_operands, type($witness_operands))^)?
    attr-dict-with-keyword
  }];
}

def Subtype_YieldOp : Subtype_Op<"yield", [Terminator]> {
  let summary = "Gives the value of a region";
  let arguments = (ins AnyType:$value);
  let assemblyFormat = [{
    $value `` custom<Annotation>(type($value)) attr-dict-with-keyword
  }];
}

#endif // SUBTYPE_OPS_TD
