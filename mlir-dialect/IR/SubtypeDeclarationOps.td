//===- SubtypeDeclarationOps.td - Module-level ops ---------*- tablegen -*-===//

#ifndef SUBTYPE_DECLARATION_OPS_TD
#define SUBTYPE_DECLARATION_OPS_TD

include "SubtypeInterfaces.td"
include "SubtypeTypes.td"
include "mlir/IR/OpBase.td"
include "mlir/IR/SymbolInterfaces.td"

class Subtype_Op<string mnemonic, list<Trait> traits = []>
    : Op<Subtype_Dialect, mnemonic, traits> {
  let hasVerifier = 1;
}

class Subtype_SymbolOp<string mnemonic, dag extra, list<Trait> traits = []>
    : Subtype_Op<mnemonic,
                 traits # [Symbol, HasParent<"::mlir::ModuleOp">]> {
  let arguments = !con((ins SymbolNameAttr:$sym_name), extra,
                       (ins OptionalAttr<StrAttr>:$sym_visibility));
  let extraClassDeclaration = [{
    /// Types, classes, instances and coercions are used without a symbol
    /// reference, so having none does not make them dead.
    bool canDiscardOnUseEmpty() { return false; }
  }];
}

def Subtype_AbstractOp : Subtype_SymbolOp<"type",
    (ins StrArrayAttr:$parameters, StrAttr:$variances,
         OptionalAttr<TypeAttr>:$representation)> {
  let summary = "Declares an abstract type";
  let description = [{
    `variances` has `+`, `-` or `=` for each parameter. A type with a
    `representation` is stored as that type, and `subtype.represent` converts
    between the two. Any other is stored as a pointer.

    If the representation is a type of an unregistered dialect whose arguments
    are the parameters, as in `@Nullable<+a> = !sql.nullable<a>`, the two are
    spellings of one type, and inference looks inside it.
  }];
  let hasCustomAssemblyFormat = 1;
}

def Subtype_AliasOp : Subtype_SymbolOp<"alias",
    (ins StrArrayAttr:$parameters, TypeAttr:$type)> {
  let summary = "Gives a type another name";
  let hasCustomAssemblyFormat = 1;
}

def Subtype_DataOp : Subtype_SymbolOp<"data",
    (ins StrArrayAttr:$parameters, TypeArrayAttr:$bases),
    [NoTerminator, SingleBlock]> {
  let summary = "Declares a datatype";
  let description = [{
    It has the constructors in its body and those of its `bases`, which are its
    subtypes unless `self` occurs negatively in them.
  }];
  let regions = (region SizedRegion<1>:$members);
  let hasCustomAssemblyFormat = 1;
}

def Subtype_ConstructorOp : Subtype_Op<"constructor", [HasParent<"DataOp">]> {
  let summary = "Declares a constructor, whose name is unique in the module";
  let arguments = (ins StrAttr:$name, TypeArrayAttr:$fields);
  let assemblyFormat = [{
    custom<Name>($name) `` custom<FieldTypes>($fields) attr-dict-with-keyword
  }];
  let hasVerifier = 0;
}

def Subtype_StructOp : Subtype_SymbolOp<"struct",
    (ins StrArrayAttr:$parameters, TypeArrayAttr:$bases,
         TypeArrayAttr:$matches),
    [NoTerminator, SingleBlock]> {
  let summary = "Declares a struct";
  let description = [{
    It has the selectors in its body, those of its `bases`, which are its
    supertypes, and those of `matches`, which it only matches. A struct with a
    binary method, in which `self` occurs negatively, cannot be a base.
  }];
  let regions = (region SizedRegion<1>:$members);
  let hasCustomAssemblyFormat = 1;
}

def Subtype_SelectorOp : Subtype_Op<"selector", [HasParent<"StructOp">]> {
  let summary = "Declares a selector, whose name is unique in the module";
  let arguments = (ins StrAttr:$name, TypeAttr:$type);
  let assemblyFormat = [{
    custom<Name>($name) `:` custom<CompactType>($type) attr-dict-with-keyword
  }];
  let hasVerifier = 0;
}

def Subtype_ClassOp : Subtype_SymbolOp<"class",
    (ins Subtype_ClassKind:$kind, StrArrayAttr:$parameters,
         Subtype_ConstraintArrayAttr:$supers)> {
  let summary = "Declares a class, a colour, or a variant or record class";
  let description = [{
    A colour is a class without methods that holds for all types that coercions
    connect, or for none. The first parameter of a variant or record class is
    the constructor that matches it: `m matches @State<s>` has the parameters
    `m` and `s`. Such a class's name is also a type, whose arguments are the
    other parameters and then those of `m`.

    `supers` may hold any kind of constraint. If the class has several instances
    and `t` is below all the others, inference appends `t <: a`.
  }];
  let hasCustomAssemblyFormat = 1;
}

def Subtype_MethodOp : Subtype_SymbolOp<"method",
    (ins Subtype_SchemeAttr:$scheme,
         OptionalAttr<FlatSymbolRefAttr>:$fallback)> {
  let summary = "Declares a method of a class";
  let description = [{
    The first constraint of `scheme` names the class, and its first variables
    are the parameters of the class, in order. `fallback` is the definition for
    instances that have none; inference gives it this same scheme.
  }];
  let assemblyFormat = [{
    `` custom<Visibility>($sym_visibility) $sym_name `:`
    custom<MethodScheme>($scheme) (`fallback` $fallback^)?
    attr-dict-with-keyword
  }];
}

def Subtype_InstanceOp : Subtype_SymbolOp<"instance",
    (ins Subtype_SchemeAttr:$scheme, DictionaryAttr:$methods,
         OptionalAttr<Subtype_WitnessArrayAttr>:$supers)> {
  let summary = "Declares an instance of a class";
  let description = [{
    The body of `scheme` is the witness type of the constraint that the instance
    proves. `methods` maps the name of a method to a `subtype.def`. Inference
    gives that definition the variables of the instance and then the method's
    own, and likewise the constraints, so dictionaries are built by position.
    Coercion insertion fills in `supers`, one for each of the class, in which
    `param` names a constraint of `scheme`.

    An instance for all types `a` that has the unit attribute `subtype.fallback`
    applies only to the types that have no other instance of the class.
  }];
  let hasCustomAssemblyFormat = 1;
}

def Subtype_OverloadOp : Subtype_SymbolOp<"overload",
    (ins FlatSymbolRefArrayAttr:$instances)> {
  let summary = "Declares a name whose meaning its first argument chooses";
  let description = [{
    Each instance is a definition with a signature. The name itself has the
    scheme `(name :: a -> b) => a -> b`.
  }];
  let assemblyFormat = [{
    `` custom<Visibility>($sym_visibility) $sym_name `=` $instances
    attr-dict-with-keyword
  }];
  let hasVerifier = 0;
}

def Subtype_ExternOp : Subtype_SymbolOp<"extern",
    (ins Subtype_SchemeAttr:$scheme, OptionalAttr<StrAttr>:$link_name,
         UnitAttr:$pure)> {
  let summary = "Declares a value that has a scheme and no body";
  let description = [{
    If it is monomorphic or has a `link_name`, it is a C function that takes all
    its curried arguments at once; a value whose type is a variable passes as a
    64-bit word. Unless it is `pure`, calling it counts as a side effect.
  }];
  let assemblyFormat = [{
    `` custom<Visibility>($sym_visibility) (`pure` $pure^)? $sym_name `:`
    custom<ValueScheme>($scheme) (`link` custom<QuotedName>($link_name)^)?
    attr-dict-with-keyword
  }];
  let extraClassDeclaration = "";
  let hasVerifier = 0;
}

def Subtype_DefOp : Subtype_SymbolOp<"def",
    (ins OptionalAttr<Subtype_SchemeAttr>:$signature,
         OptionalAttr<Subtype_SchemeAttr>:$scheme, UnitAttr:$pure),
    [AffineScope, AutomaticAllocationScope, IsolatedFromAbove]> {
  let summary = "Defines a value";
  let description = [{
    The arguments of the body are curried parameters. A definition with none is
    evaluated once, on first use. Definitions may refer to each other in any
    order. `signature` is what the author wrote, and `scheme` what inference
    found, or the signature with the bounds that it implies. `pure` promises
    that the side effects in the body cannot be observed through its type.
  }];
  let regions = (region MinSizedRegion<1>:$body);
  let hasCustomAssemblyFormat = 1;
  let extraClassDeclaration = [{
    /// An entry point is in use even if it is private.
    bool canDiscardOnUseEmpty() {
      return !isPublic() && getSymName() != "main" &&
             getSymName() != "subtype.entry";
    }
  }];
}

def Subtype_CoercionOp : Subtype_SymbolOp<"coercion",
    (ins Subtype_SchemeAttr:$scheme),
    [AutomaticAllocationScope, IsolatedFromAbove]> {
  let summary = "Declares an implicit conversion";
  let description = [{
    The body of `scheme` is the function type from the subtype to the supertype,
    and its constraints are the classes that the conversion needs. Without a
    body, the two types share a representation.
  }];
  let regions = (region AnyRegion:$body);
  let hasCustomAssemblyFormat = 1;
}

def Subtype_OpSchemeOp : Subtype_Op<"op", [HasParent<"::mlir::ModuleOp">]> {
  let summary = "Gives an op of another dialect a scheme";
  let description = [{
    The body of `scheme` is a function from the operands to the results. Each
    side is a tuple, unless the op has exactly one value there. The op need not
    be registered. A declaration wins over `SchemeOpInterface`.

    The op runs at the least instance of the scheme that its operands fit. If it
    has several schemes, the least of those instances wins, and a tie is an
    error.
  }];
  let arguments = (ins StrAttr:$op_name, Subtype_SchemeAttr:$scheme);
  let assemblyFormat = [{
    custom<QuotedName>($op_name) `:` custom<ValueScheme>($scheme)
    attr-dict-with-keyword
  }];
}

def Subtype_PromotionOp
    : Subtype_Op<"promotion", [HasParent<"::mlir::ModuleOp">]> {
  let summary = "Declares an order on types, and the op that converts";
  let description = [{
    Each of `steps` holds for all values of its variables that meet
    `constraints`. A conversion along any number of steps is one op named
    `op_name`, from its source straight to its target, so conversions need not
    commute. On a tensor or a vector the op takes the whole value.
  }];
  let arguments = (ins StrAttr:$op_name,
                       Subtype_ConstraintArrayAttr:$constraints,
                       Subtype_ConstraintArrayAttr:$steps);
  let hasCustomAssemblyFormat = 1;
}

#endif // SUBTYPE_DECLARATION_OPS_TD
