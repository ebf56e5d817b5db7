//===- Tree.h - The syntax tree of a .sub file ------------------*- C++ -*-===//
//
// Every construct is a `Node` in an arena. Patterns are parsed as expressions,
// and operator chains stay flat until fixities are known.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_FRONTEND_SYNTAX_TREE_H
#define SUBTYPE_FRONTEND_SYNTAX_TREE_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Allocator.h"

#include <memory>

namespace subtype::frontend {

/// How deep expressions, patterns and types may nest. Lists, operator chains,
/// statements and sequences of `let` do not nest.
inline constexpr unsigned maxNesting = 25000;

/// Lines and columns count from 1, and columns count bytes.
struct Position {
  uint32_t file = 0;
  uint32_t line = 0;
  uint32_t column = 0;

  bool operator==(const Position &) const = default;
};

enum class TokenKind : uint8_t;
struct Variable;

/// Interned text, compared by address.
struct Name {
  llvm::StringRef text;
  /// The local variable that it means in the expression being resolved.
  Variable *local = nullptr;
  /// The token that it is, if it is reserved.
  TokenKind reserved{};
  /// A declaration with a syntax error may have defined it.
  bool isSuspect = false;
};

/// Owns the names of a program, so that equal text gives the same `Name`.
class NameTable {
public:
  NameTable();

  Name *get(llvm::StringRef text) {
    auto &entry = *names.try_emplace(text).first;
    entry.second.text = entry.first();
    return &entry.second;
  }

  auto begin() { return names.begin(); }
  auto end() { return names.end(); }

private:
  llvm::StringMap<Name, llvm::BumpPtrAllocator> names;
};

/// Holds objects that need no destructor.
class Arena {
public:
  template <typename T>
  T *create(T value) {
    static_assert(std::is_trivially_destructible_v<T>);
    return new (allocator.Allocate<T>()) T(value);
  }

  template <typename T>
  llvm::MutableArrayRef<T> copy(llvm::ArrayRef<T> values) {
    if (values.empty())
      return {};
    T *storage = allocator.Allocate<T>(values.size());
    std::uninitialized_copy(values.begin(), values.end(), storage);
    return {storage, values.size()};
  }

  void reset() { allocator.Reset(); }

private:
  llvm::BumpPtrAllocator allocator;
};

/// Each comment lists the children. `?` marks one that may be null, and `name`
/// says that the node has a name.
enum class NodeKind : uint8_t {
  Group, // anything...
  /// Stands in for what could not be parsed. As a declaration it has the name
  /// of the value that was being defined, or in an instance no name.
  Broken,

  // Expressions and patterns.
  Variable,      // name
  Constructor,   // name
  Integer,       // name: the digits
  Float,         // name: the digits
  String,        // name: the decoded text
  Wildcard,      //
  As,            // name; pattern
  Apply,         // function, argument...
  Chain,         // operands and operators in turn; `Negate` precedes operands
  Binary,        // operator, left, right
  Negate,        // operand, or nothing within a `Chain`
  RightSection,  // operator, operand
  Lambda,        // pattern..., expression
  If,            // condition, then, else
  Case,          // scrutinee, Equation...
  Let,           // Group of declarations..., expression
  Tuple,         // element...
  List,          // element...
  Range,         // first, second?, last
  Comprehension, // element, statement...
  New,           // declaration...
  Select,        // name; struct
  Record,        // base?, Field...
  Field,         // name; expression or type
  Get,           // name; record
  Annotate,      // expression, Scheme
  Do,            // statement...
  Action,        // statement...
  Request,       // statement...
  Template,      // statement..., interface
  Assign,        // target, expression
  Generator,     // pattern, expression
  LetStatement,  // declaration...

  // Types and constraints.
  TypeVariable, // name; `detail` is a parameter's `+`, `-` or `=`
  TypeName,     // name
  TypeApply,    // head, argument...
  Arrow,        // argument, result
  TupleType,    // element...
  RecordType,   // tail?, Field...
  Mu,           // name; body
  Self,         //
  Lazy,         // type
  Below,        // subtype, supertype
  Matches,      // type, target
  Has,          // name; record, field
  Lacks,        // name; record
  Overloaded,   // name; type
  Scheme,       // body, constraint...

  // Declarations of values.
  Equation,       // name; pattern..., Body; `detail` is set if it is monadic
  PatternBinding, // pattern, Body
  Body,           // Group of `where` declarations?, Guarded...
  Guarded,        // statement..., expression
  Signature,      // Scheme, Variable...
  Fixity,         // operator...; `detail` is a packed `Fixity`

  // Only at the top level. The first five are seen through `TypeDeclaration`.
  Abstract,
  Alias,
  Data,
  Struct,
  Class,    // `detail` is a `ClassForm`
  Variant,  // name; field...; `detail` is set if it is written infix
  Instance, // Scheme, declaration...
  Coercion, // Scheme, expression?
  Extern,   // name of the C function?; Scheme, Variable...
  Overload, // name; Scheme, expression
  Import,   // name; Constructor after `as`?, Group of Item?; `ImportFlags`
  Item,     // name; `detail` is set if its members come too
};

enum class ClassForm : uint8_t { Ordinary, Colour, Variant, Record };
enum ImportFlags : uint8_t { ImportQualified = 1, ImportHiding = 2 };

/// How tightly an operator binds, and to which side, as in `infixl 6`.
struct Fixity {
  enum Associativity : uint8_t { Left, Right, None };
  Associativity associativity : 2 = Left;
  uint8_t precedence : 4 = 9;

  uint8_t pack() const { return precedence * 4 + associativity; }
  static Fixity unpack(uint8_t bits) {
    return {Associativity(bits % 4), uint8_t(bits / 4)};
  }
};

/// Any piece of syntax. `NodeKind` says what the fields of each kind mean.
struct Node {
  NodeKind kind;
  uint8_t detail;
  Position position;
  Name *name;
  llvm::ArrayRef<const Node *> children;

  bool is(NodeKind other) const { return kind == other; }
  const Node *child(size_t index) const { return children[index]; }
};
using Nodes = llvm::ArrayRef<const Node *>;

inline Node *createNode(Arena &arena, NodeKind kind, Position position,
                        Nodes children = {}, Name *name = nullptr) {
  return arena.create(Node{kind, 0, position, name, arena.copy(children)});
}

/// Returns `s t` if `constraint` is `variable s t # T`, and otherwise nothing.
inline Nodes getSubjectArguments(const Node *constraint, Name *variable) {
  if (!constraint->is(NodeKind::Matches))
    return {};
  const Node *subject = constraint->child(0);
  if (!subject->is(NodeKind::TypeApply) ||
      !subject->child(0)->is(NodeKind::TypeVariable) ||
      subject->child(0)->name != variable)
    return {};
  return subject->children.drop_front();
}

/// The parts of a declaration of a type or a class. One with a syntax error has
/// a name but no children.
struct TypeDeclaration {
  explicit TypeDeclaration(const Node *node) {
    if (node->children.empty())
      return;
    parameters = node->child(0)->children;
    bases = node->child(1)->children;
    matches = node->child(2)->children;
    members = node->child(3)->children;
    derived = node->child(4)->children;
  }
  TypeDeclaration() = default;

  Nodes parameters;
  /// For an alias its meaning, and for a class its superclass constraints.
  Nodes bases;
  Nodes matches;
  Nodes members;
  Nodes derived;
};

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_SYNTAX_TREE_H
