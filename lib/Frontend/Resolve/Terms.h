//===- Terms.h - Expressions without sugar or names -------------*- C++ -*-===//
//
// Resolution turns the syntax of one definition into terms, which correspond
// closely to ops. They live in an arena that is emptied after each definition.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_FRONTEND_RESOLVE_TERMS_H
#define SUBTYPE_FRONTEND_RESOLVE_TERMS_H

#include "lib/Frontend/Resolve/Program.h"
#include "mlir/IR/Value.h"

namespace subtype::frontend {

struct Decision;
struct LocalGroup;
struct Place;
struct Template;
struct Term;

/// A local variable. All its uses point here, so no name is looked up again.
struct Variable {
  /// Null if the front end made it up.
  Name *name = nullptr;
  Position position;
  Fixity fixity;
  /// It holds the function that forces a lazy field.
  bool isLazy = false;
  bool isUsed = false;
  /// Its index among the names in scope, while it is in scope.
  size_t scopeEntry = 0;
  /// The type written on it in a pattern, or null.
  mlir::Type annotation;
  /// The bindings that it is one of, while those are being resolved.
  LocalGroup *group = nullptr;
  unsigned indexInGroup = 0;
  /// The template whose state it is; it then holds a reference.
  Template *owner = nullptr;
  /// Set during emission.
  mlir::Value value;
};

/// A pattern whose constructors and variables have been resolved.
struct TermPattern {
  enum Kind : uint8_t { Any, Constructor, Tuple, Literal };
  Kind kind = Any;
  Position position;
  /// Stands for the whole value, or is null.
  Variable *variable = nullptr;
  Entity *constructor = nullptr;
  Term *literal = nullptr;
  llvm::ArrayRef<TermPattern *> elements;
  /// The part of the scrutinees that it inspects.
  Place *place = nullptr;
};

/// One equation or alternative.
struct Clause {
  Position position;
  llvm::ArrayRef<TermPattern *> patterns;
  Term *body = nullptr;
  /// Its guards may all fail: the body holds one `Fallthrough`.
  bool canFail = false;
  /// The patterns within it that bind a variable that is used.
  llvm::ArrayRef<TermPattern *> binders;
  /// How many leaves of the decision tree select it.
  unsigned uses = 0;
  /// Set during emission: the body as a function, if several leaves share it,
  /// and what `Fallthrough` stands for.
  mlir::Value shared;
  llvm::function_ref<mlir::Value()> emitNext;
};

/// One binding, or a recursive group of them, within a `Block`.
struct Step {
  enum Kind : uint8_t {
    /// Polymorphic: one value and one signature, or null, for each variable.
    Let,
    RecursiveLet,
    /// Monomorphic: one value, for at most one variable.
    Bind,
    /// Monomorphic: one tuple, with a variable or null for each element.
    Unpack,
  };
  Kind kind;
  Position position;
  llvm::ArrayRef<Variable *> variables;
  llvm::MutableArrayRef<Term *> values;
  llvm::ArrayRef<mlir::Type> signatures;
};

/// Each comment lists the fields that are used, and then the operands.
enum class TermKind : uint8_t {
  Local,       // variable
  Global,      // entity
  Constant,    // attribute, type
  Capture,     // variables; their raw values, as a tuple unless there is one
  Fail,        // attribute
  Fallthrough, // clause
  Function,    // variables; body
  Delay,       // body
  Block,       // steps; result
  If,          // condition, then, else
  And,         // operand...
  Or,          // operand...
  Match,       // clauses, attempts, places, attribute; scrutinee...

  // These evaluate all their operands, in order.
  Apply,     // function, argument...
  Construct, // entity; field...
  Tuple,     // element...
  List,      // element...
  New,       // attribute: the selectors; field...
  Record,    // attribute: the labels; field...
  Select,    // attribute; struct
  Get,       // attribute; record
  Extend,    // attribute; record, field
  Ascribe,   // type; value
  Force,     // lazy selector
};

/// An expression. `TermKind` says which fields each kind uses.
struct Term {
  TermKind kind;
  /// An `Apply` whose function is written after its first argument.
  bool isInfix = false;
  Position position;
  llvm::MutableArrayRef<Term *> operands;
  union {
    Variable *variable = nullptr;
    Entity *entity;
    Clause *clause;
  };
  mlir::Attribute attribute;
  mlir::Type type;
  llvm::ArrayRef<Variable *> variables;
  llvm::MutableArrayRef<Step> steps;
  llvm::ArrayRef<Clause *> clauses;
  llvm::ArrayRef<Place *> places;
  /// Decision trees, of which each is tried if the one before finds no clause.
  llvm::ArrayRef<Decision *> attempts;

  bool isStrict() const { return kind >= TermKind::Apply; }
};
using Terms = llvm::ArrayRef<Term *>;

/// Makes terms in the arena of the current definition.
class TermBuilder {
public:
  TermBuilder(Program &program, Arena &arena)
      : program(program), arena(arena) {}

  Term *make(TermKind kind, Position position, Terms operands = {});
  Variable *makeVariable(Position position);
  Term *use(Variable *variable, Position position);
  Term *global(Entity *entity, Position position);
  Term *unit(Position position) { return make(TermKind::Tuple, position); }
  Term *integer(int64_t value, Position position);
  Term *string(const llvm::Twine &text, Position position);
  Term *fail(const llvm::Twine &message, Position position);
  /// A term of any type, for code that is only checked and never runs.
  Term *placeholder(Position position) { return fail("unreachable", position); }
  Term *apply(Term *function, Terms arguments, Position position);
  /// Applies a function or a constructor of the prelude, to all its fields.
  Term *builtin(llvm::StringRef name, Terms arguments, Position position);
  Term *construct(Entity *constructor, Terms fields, Position position);
  Term *select(Entity *selector, Term *operand, Position position);
  Term *function(llvm::ArrayRef<Variable *> parameters, Term *body,
                 Position position);
  /// A function that takes `()`.
  Term *thunk(Term *body, Position position);
  Term *block(llvm::ArrayRef<Step> steps, Term *result);
  /// `variable` may be null.
  Step bind(Variable *variable, Term *value);

  TermPattern *makePattern(TermPattern::Kind kind, Position position,
                           llvm::ArrayRef<TermPattern *> elements = {});
  Clause *makeClause(llvm::ArrayRef<TermPattern *> patterns, Term *body,
                     Position position);
  /// `subject` names the construct in messages, as in "the equations of 'f'".
  /// If it is empty the match is generated code, and there are no warnings.
  Term *match(Terms scrutinees, llvm::ArrayRef<Clause *> clauses,
              const llvm::Twine &subject, Position position);

  Program &program;
  Arena &arena;
};

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_RESOLVE_TERMS_H
