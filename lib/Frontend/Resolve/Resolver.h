//===- Resolver.h - From the syntax of a definition to terms ----*- C++ -*-===//

#ifndef SUBTYPE_FRONTEND_RESOLVE_RESOLVER_H
#define SUBTYPE_FRONTEND_RESOLVE_RESOLVER_H

#include "lib/Frontend/Resolve/Bindings.h"
#include "lib/Frontend/Resolve/Terms.h"

namespace subtype::frontend {

/// Bindings that are in scope in each other. Which of them each one uses
/// decides their order.
struct LocalGroup {
  /// The uses of the binding being resolved, or null between bindings.
  llvm::SmallVectorImpl<unsigned> *uses = nullptr;
};

/// A `template` around the expression being resolved.
struct Template {
  /// Holds the object at run time.
  Variable *object = nullptr;
  /// The values that the current statement has read from state variables, or
  /// null outside the statements that may use the state.
  llvm::SmallVectorImpl<std::pair<Variable *, Variable *>> *reads = nullptr;
  /// Within a method or a local definition, whose `do` blocks may use the
  /// state.
  bool grantsAccess = false;
  /// The current block has read or written the state.
  bool isTouched = false;
};

/// Resolves names and operators, and removes all sugar. After a fault its
/// results are mere placeholders.
class Resolver {
public:
  Resolver(TermBuilder &builder, Unit &unit)
      : builder(builder), program(builder.program), unit(unit) {}

  Term *resolveEquations(Nodes equations);
  Term *resolve(const Node *expression);

private:
  using Steps = llvm::SmallVector<Step, 2>;

  /// Undoes the bindings made while it lives.
  class Scope {
  public:
    explicit Scope(Resolver &resolver)
        : resolver(resolver), start(resolver.shadowed.size()),
          outerStart(std::exchange(resolver.scopeStart, start)) {}
    Scope(const Scope &) = delete;
    ~Scope();

  private:
    Resolver &resolver;
    size_t start, outerStart;
  };

  Term *fail(const Node *node, const llvm::Twine &message);

  // ResolveExpressions.cpp.
  Term *resolveVariable(const Node *name);
  Term *resolveLiteral(const Node *literal, bool isNegated);
  Term *applyConstructor(const Node *name, Terms arguments);
  Term *resolveApply(const Node *head, Nodes arguments);
  bool isBuiltin(const Node *op, llvm::StringRef name);
  Term *resolveOperators(const Node *tree);
  Term *combine(const Node *op, Term *left, Term *right);
  Term *resolveSection(const Node *section);
  Term *resolveAnnotation(Term *value, const Node *scheme);
  Term *resolveStruct(const Node *node);
  Term *resolveRecord(const Node *node);
  Term *resolveRange(const Node *node);
  Term *gather(const Node *element, Nodes qualifiers, Term *accumulated);
  llvm::SmallVector<Term *> resolveAll(Nodes expressions);

  // Operators.cpp.
  Fixity getFixity(const Node *op);
  /// Returns the tree of `Binary` and `Negate` nodes that a `Chain` stands for.
  const Node *applyFixities(const Node *chain);

  // ResolveBindings.cpp.
  void bindName(Name *name, Variable *variable, Position position);
  Variable *declareVariable(Name *name, Position position);
  TermPattern *resolvePattern(const Node *node, unsigned depth = 0);
  TermPattern *resolveConstructorPattern(const Node *name, Nodes fields,
                                         unsigned depth);
  TermPattern *resolveListPattern(const Node *list, unsigned depth);
  Clause *resolveClause(Nodes patterns, const Node *body, Position position);
  Term *resolveGuarded(Nodes alternatives, Clause *clause);
  Term *resolveQualifiers(Nodes qualifiers, const Node *result,
                          llvm::function_ref<Term *()> makeFailure);
  Term *makeFunction(llvm::ArrayRef<Clause *> clauses,
                     const llvm::Twine &subject, Position position);
  Term *resolveLambda(const Node *lambda);
  Term *resolveCase(const Node *node);
  Step bindPattern(TermPattern *pattern, Term *value);

  // ResolveLets.cpp.
  void declareFixities(Nodes declarations);
  /// Brings `declarations` into scope, and adds the steps that evaluate them.
  void resolveDeclarations(Nodes declarations, Steps &steps);
  Term *resolveLet(const Node *let);

  // ResolveCommands.cpp.
  Term *readState(Variable *state, const Node *name);
  void assign(const Node *target, Term *value, Steps &steps, bool mayDeclare);
  Term *resolveStatement(const Node *statement, Steps &steps, bool mayDeclare);
  Term *resolveStatements(Nodes statements, Template *owner,
                          const Node *interface = nullptr);
  Term *resolveDo(Nodes statements, Position position);
  Term *resolveMethod(const Node *method);
  Term *resolveTemplate(const Node *node);

  TermBuilder &builder;
  Program &program;
  Unit &unit;
  /// What each name in scope meant before, innermost last.
  llvm::SmallVector<std::pair<Name *, Variable *>> shadowed;
  /// The variables declared from this entry of `shadowed` on share a scope.
  size_t scopeStart = 0;
  Template *innermost = nullptr;
};

/// Applies Kagawa's translation to a definition: a function takes one parameter
/// at a time, and every application may have effects.
Term *translateMonadic(TermBuilder &builder, Term *definition,
                       bool hasParameters, Term *returnTerm, Term *bindTerm);

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_RESOLVE_RESOLVER_H
