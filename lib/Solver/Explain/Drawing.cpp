//===- Drawing.cpp - Schemes as Graphviz graphs ---------------------------===//

#include "lib/Solver/Explain/Printer.h"

#include "llvm/ADT/Twine.h"
#include "llvm/Support/raw_ostream.h"

using namespace subtype::solver;

/// Graphviz gives a backslash a meaning of its own, so that is escaped too.
static std::string quote(StringRef label) {
  std::string quoted = "\"";
  for (char character : label) {
    if (character == '"' || character == '\\' || character == '\n')
      quoted += '\\';
    quoted += character == '\n' ? 'n' : character;
  }
  return quoted + '"';
}

void Printer::draw(const Scheme &scheme, StringRef name,
                   llvm::raw_ostream &os) {
  os << "digraph " << quote(name) << " {\n  rankdir=BT;\n  label="
     << quote((name + " :: " + print(scheme.body)).str()) << ";\n";
  llvm::StringMap<unsigned> ids;
  auto addNode = [&](const std::string &label, StringRef shape) {
    auto [entry, isNew] = ids.try_emplace(label, ids.size());
    if (isNew)
      os << "  n" << entry->second << " [label=" << quote(label)
         << ", shape=" << shape << "];\n";
    return entry->second;
  };
  auto addType = [&](Term term) {
    return addNode(print(term),
                   terms.isLeaf(terms.resolve(term)) ? "circle" : "box");
  };
  for (Term variable : scheme.variables)
    addType(variable);
  for (const auto &[printed, constraint] : sortConstraints(scheme)) {
    if (constraint->isSubtype()) {
      unsigned lower = addType(constraint->arguments[Lower]);
      unsigned upper = addType(constraint->arguments[Upper]);
      os << "  n" << lower << " -> n" << upper << ";\n";
      continue;
    }
    unsigned predicate = addNode(printed, "plaintext");
    for (Term argument : constraint->arguments) {
      unsigned node = addType(argument);
      os << "  n" << node << " -> n" << predicate
         << " [style=dotted, arrowhead=none];\n";
    }
  }
  os << "}\n";
}
