//===- Declarations.h - What a module declares ------------------*- C++ -*-===//
//
// An index of the types, members and classes of a module, and what follows from
// them without inference. Inference, the verifier and code generation share it.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_DECLARATIONS_DECLARATIONS_H
#define SUBTYPE_DIALECT_DECLARATIONS_DECLARATIONS_H

#include "subtype/Dialect.h"
#include "llvm/ADT/SetVector.h"

#include <memory>

namespace subtype {

/// An abstract type, datatype or struct, or the type of a variant or record
/// class.
struct TypeInfo {
  mlir::Operation *op = nullptr;
  mlir::StringAttr name;
  llvm::SmallVector<mlir::StringAttr, 2> parameters;
  llvm::SmallVector<Variance, 2> variances;
  /// How many arguments each parameter takes, or -1 if nothing says.
  llvm::SmallVector<int, 2> arities;
  /// The types that it directly extends, as far as that gives a subtype
  /// relation: the supertypes of a struct or record class, and the subtypes of
  /// a datatype or variant class. Each is fully applied, in terms of
  /// `parameters`.
  llvm::SmallVector<ConType, 1> bases;
  /// The structs or datatypes whose members it directly inherits, `bases`
  /// included. A type *matches* those even where it is no subtype.
  llvm::SmallVector<ConType, 1> matches;
  /// Some member, declared or inherited, takes `self` as an argument, as
  /// `equals : self -> i1` does. An extension's `equals` accepts fewer values,
  /// so the extension cannot stand in for this type.
  bool hasBinaryMember = false;
  /// Every type that matches it is also related to it by subtyping.
  bool matchingImpliesSubtyping = true;
};

/// A class, with what has been inferred about its parameters. Its *dictionary*
/// is the record of methods that an instance supplies at run time.
struct ClassInfo {
  ClassOp op;
  /// How the methods use each parameter. If they only take it as input
  /// (`Contravariant`) or never mention it (`Unused`), an instance also serves
  /// subtypes: `Show Float` can show an `Int`, by converting it first.
  llvm::SmallVector<Variance, 2> variances;
  /// How many arguments each parameter takes, or -1 if nothing says.
  llvm::SmallVector<int, 2> arities;
  llvm::SmallVector<MethodOp> methods;
  llvm::SmallVector<InstanceOp> instances;
};

/// One step of a `subtype.promotion`.
struct PromotionStep {
  PromotionOp op;
  /// Its body is the function from the subtype to the supertype.
  SchemeType scheme;
};

/// The schemes of one op of another dialect, fitted to that op: `a...` is
/// repeated, `attr<name>` is replaced, and each region is a last operand whose
/// type is a function. So each body has the form of `getOperationType`.
struct OpSchemes {
  /// Those that fit the op's numbers of operands, regions and results.
  llvm::SmallVector<SchemeType, 1> fitted;
  /// The scheme that inference uses. If only one fits, it is that one.
  /// Otherwise the choice has to wait for the operands' types, so it is
  ///
  ///   ((t0) selects op<"name" [fitted]> : t1 -> t2) => t1 -> t2
  ///
  /// for an op with one operand, whose type is `t0` before it is converted.
  SchemeType scheme;
  /// Whether the schemes give types to the op's regions.
  bool hasRegions = false;
  /// If none fits, the end of a sentence about the op that says why.
  std::string problem;
};

/// The type of another dialect's op, in the form of the body of its scheme.
mlir::Type getOperationType(mlir::Operation *op, bool hasRegions);

/// The attribute that marks an `OperationType` whose schemes give types to
/// regions.
inline constexpr llvm::StringLiteral regionsMark = "regions";

/// The scheme of an op that runs at one of `schemes`; see `OpSchemes::scheme`.
SchemeType getSelectionScheme(mlir::Operation *op,
                              llvm::ArrayRef<SchemeType> schemes,
                              bool hasRegions);
/// The same, with the op's name and its schemes given by `choices`.
SchemeType getSelectionScheme(mlir::Operation *op, OperationType choices);
/// The name of the op that such a scheme is for, or null for any other scheme.
mlir::StringAttr getSelectedOp(SchemeType scheme);

/// The variables of an op's scheme that occur in its operands, or that
/// constraints link to those. The others, such as the `a` of `() -> a`, take
/// their type from the uses of the result.
llvm::SetVector<mlir::StringAttr> getOperandVariables(SchemeType scheme);

/// Whether `op` is a terminator by which control leaves its region.
bool isExit(mlir::Operation *op);
llvm::SmallVector<mlir::Operation *, 1> getExits(mlir::Region &region);

namespace detail {
struct DeclarationIndex;
} // namespace detail

/// Looks up the types, members, classes and op schemes that a module declares.
/// Queries are memoised, so one object must not be shared between threads.
class Declarations {
public:
  /// Indexes `module`, whose aliases must have been expanded, and infers
  /// variances. Reports each faulty declaration, and then returns null.
  static std::unique_ptr<Declarations> build(mlir::ModuleOp module);
  ~Declarations();

  /// Each lookup returns null for an unknown name.
  mlir::Operation *lookupSymbol(mlir::StringAttr name) const;
  const TypeInfo *lookupType(mlir::StringAttr name) const;
  const ClassInfo *lookupClass(mlir::StringAttr name) const;
  ConstructorOp lookupConstructor(mlir::StringAttr name) const;
  SelectorOp lookupSelector(mlir::StringAttr name) const;

  /// Returns `; did you mean 'x'?` for the symbol, among those that `accept`
  /// holds for, whose name is near `name`. Returns nothing if none is near.
  std::string
  suggestSymbol(mlir::StringAttr name,
                llvm::function_ref<bool(mlir::Operation *)> accept) const;

  /// Reports that the member of a `construct` or `select` is unknown.
  void reportUnknownMember(mlir::Operation *op) const;

  /// In the order of the module.
  llvm::ArrayRef<TypeInfo> getTypes() const;
  llvm::ArrayRef<ClassInfo> getClasses() const;
  llvm::ArrayRef<CoercionOp> getCoercions() const;
  llvm::ArrayRef<PromotionStep> getPromotions() const;

  /// Reports unknown names, wrong numbers of arguments and misplaced `self`,
  /// `back`, schemes and witnesses in a type or a scheme.
  mlir::LogicalResult verifyType(mlir::Type type,
                                 mlir::Location location) const;

  /// As `verifyType`, but the type may be a constructor that lacks arguments.
  mlir::LogicalResult verifyTypeArgument(mlir::Type type,
                                         mlir::Location location) const;

  /// The variances of all the parameters of a declared type, or of `->`.
  llvm::ArrayRef<Variance> getVariances(mlir::StringAttr name) const;

  /// All members of a datatype or struct, inherited ones first.
  llvm::SmallVector<ConstructorOp> getConstructors(const TypeInfo &type) const;
  llvm::SmallVector<SelectorOp> getSelectors(const TypeInfo &type) const;

  /// If struct or datatype `type` matches `target`, returns `target` with the
  /// arguments that `type` gives it, and otherwise null. After `subtype.struct
  /// @Pairs<a> <: @Stream<(a, a)>`, the type `@Pairs<i32>` gives `@Stream<(i32,
  /// i32)>`.
  ConType getMatched(ConType type, mlir::StringAttr target) const;

  /// The types of a member in `type`, which declares or inherits it.
  llvm::SmallVector<mlir::Type> getFieldTypes(ConstructorOp constructor,
                                              ConType type) const;
  mlir::Type getFieldType(SelectorOp selector, ConType type) const;

  /// The least datatype with all these constructors, or the least struct with
  /// exactly these selectors. Reports why there is none, and returns null.
  const TypeInfo *findDatatype(llvm::ArrayRef<mlir::StringAttr> constructors,
                               mlir::Location location) const;
  const TypeInfo *findStruct(llvm::ArrayRef<mlir::StringAttr> selectors,
                             mlir::Location location) const;

  /// The scheme of a `subtype.construct`, `select`, `extend` or `get`, as a
  /// curried function from its operands to its result: `select head` may have
  /// `@Stream<a> -> a`. Null if the member is unknown. For a `subtype.require`
  /// it is the scheme that the op holds.
  ///
  /// The variables are the parameters of the type that declares the member. If
  /// the member mentions `self`, or a type can inherit it without being a
  /// subtype, one more variable stands for the inheriting type, as in `(z
  /// matches @Stream<a>) => z -> a`.
  SchemeType getMemberScheme(mlir::Operation *op) const;

  /// The schemes of another dialect's op as they are written, by `subtype.op`
  /// or by `SchemeOpInterface`. One that does not parse is null.
  llvm::SmallVector<SchemeType, 2> getWrittenSchemes(mlir::Operation *op) const;

  /// Null if the op has no scheme. Ops that are alike share the result.
  const OpSchemes *getOpSchemes(mlir::Operation *op) const;

  /// Whether `type` stands for a type of an unregistered dialect.
  bool isOpaqueSpelling(mlir::Type type) const;

  /// The scheme of an extern, method or overloaded name; or of a definition,
  /// its `scheme`, else its `signature`, else null.
  SchemeType getSymbolScheme(mlir::Operation *symbol) const;

  /// The scheme that the definition of `method` in `instance` must have.
  SchemeType getImplementationScheme(InstanceOp instance,
                                     MethodOp method) const;

  /// For a class constraint or a `match` of a variant or record class, returns
  /// the class and fills in one argument for each of its parameters. Otherwise
  /// returns null.
  const ClassInfo *getClass(ConstraintAttr constraint,
                            llvm::SmallVectorImpl<mlir::Type> &arguments) const;

private:
  Declarations();
  std::unique_ptr<detail::DeclarationIndex> index;
};

} // namespace subtype

#endif // SUBTYPE_DIALECT_DECLARATIONS_DECLARATIONS_H
