//===- Printer.h - Types and schemes as people read them --------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_EXPLAIN_PRINTER_H
#define SUBTYPE_SOLVER_EXPLAIN_PRINTER_H

#include "lib/Solver/Core/Theory.h"
#include "lib/Solver/Engine/Limits.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SmallSet.h"
#include "llvm/Support/raw_ostream.h"

namespace subtype::solver {

/// Prints in the notation of `.sub`. One printer gives a variable the same name
/// each time.
class Printer {
public:
  /// The parts that do not fit in `width` characters are printed as `...`. With
  /// `keepsNames`, rigid variables have the names that were written.
  Printer(Theory &theory, size_t width, bool keepsNames)
      : terms(theory.terms), domains(theory.domains), width(width),
        keepsNames(keepsNames) {}

  /// Keeps other variables from taking the names of rigid ones in `roots`.
  void reserveNames(ArrayRef<Term> roots);

  std::string print(Term term);
  std::string print(const Constraint &constraint);
  /// Variables are named in order of appearance, the body first. The order of
  /// the constraints does not depend on their order in `scheme`.
  std::string print(const Scheme &scheme);

  /// Draws the constraints of `scheme` as a Graphviz graph.
  void draw(const Scheme &scheme, StringRef name, llvm::raw_ostream &os);

  // For the domains, which print their own predicates.

  /// Where a type stands: alone, beside an operator, or as an argument.
  enum Precedence : uint8_t { Top, Operand, Argument };
  void append(StringRef words) { text += words; }
  void append(Term term, Precedence precedence);
  /// Whether the parts that follow should be printed as `...`.
  bool isFull() const { return text.size() > width; }
  /// Names `term`, if it is a variable without a name, by one of `letters`.
  void suggestName(Term term, StringRef letters);

  TermStore &terms;

private:
  const std::string &getName(Term variable);
  void appendStructure(Term term, Precedence precedence);
  void appendList(ArrayRef<Term> elements);
  void appendRecord(Term term);
  void append(const Constraint &constraint);
  /// An enclosing recursive type that `term` is equal to, or none.
  Term findEnclosing(Term term);
  bool isRecursive(Term term);
  /// The constraints of `scheme` as text, in their canonical order.
  SmallVector<std::pair<std::string, const Constraint *>>
  sortConstraints(const Scheme &scheme);

  DomainRegistry &domains;
  size_t width;
  bool keepsNames;
  std::string text;
  llvm::SmallDenseMap<Term, std::string, 16> names;
  llvm::SmallSet<std::string, 8> reserved;
  unsigned numNames = 0;
  /// While set, a variable without a name is printed as `~`.
  bool isProbing = false;
  bool hasCycles = false;
  SmallVector<Term> enclosing;
};

/// `a` to `z`, then `a1`, and so on.
std::string getVariableName(unsigned index);
/// A value as its signature names it: unqualified, an operator in parentheses.
std::string getValueName(StringRef symbol);

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_EXPLAIN_PRINTER_H
