//===- Checks.h - The checks and what they find -----------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_CHECKS_CHECKS_H
#define SUBTYPE_QUALIFIERS_CHECKS_CHECKS_H

#include "lib/Qualifiers/Analysis/CallGraph.h"
#include "lib/Qualifiers/Models/Config.h"

namespace subtype::qualifiers {

struct Remark {
  Id site;
  std::string message;
};

struct Finding {
  /// As users name it: `subtype-const`.
  std::string check;
  Remark warning;
  std::vector<Remark> notes;
  /// Sites at which to insert their subjects. No two findings share one.
  std::vector<Id> edits = {};
  /// The sites of the other warnings whose edits have to be made with these.
  std::vector<Id> prerequisites = {};
  /// The analysis has hit a limit on its path, as a note says.
  bool isDoubtful = false;
  /// Its number in the Common Weakness Enumeration, or zero.
  unsigned cwe = 0;
};

/// A function's scheme, in a form that needs no solver.
struct FunctionScheme {
  /// A qualifier of the lattice, or a numbered variable.
  struct Atom {
    bool isQualifier;
    unsigned index;
  };
  /// A value: the ports for what is read and written through it, where it has
  /// them, and the same for its fields.
  struct Part {
    std::string label;
    Id read = noId, write = noId;
    std::vector<Part> fields = {};
  };

  Id body;
  std::vector<Part> parameters;
  Part result;
  unsigned variableCount = 0;
  /// The variables for what enters and what leaves by each port, or `noId`.
  std::vector<std::pair<Id, Id>> ports;
  std::vector<std::pair<Atom, Atom>> constraints;
};

/// Whether `body` is that of a function outside system headers.
inline bool isWrittenByUser(const Summary &program, const Body &body) {
  return !program.isInSystemHeader(body.site) && !body.isSynthetic;
}

/// Starts the scheme of body `index`. The object and `...` count as parameters
/// if the function has them.
FunctionScheme describeInterface(const Summary &program, Id index,
                                 auto getPart) {
  const Body &body = program.bodies[index];
  FunctionScheme scheme{index, {}, getPart(resultValue)};
  if (body.hasObject)
    scheme.parameters.push_back(getPart(thisValue));
  for (unsigned parameter = 0; parameter < body.parameterCount; ++parameter)
    scheme.parameters.push_back(getPart(body.getParameter(parameter)));
  if (body.isVariadic)
    scheme.parameters.push_back(getPart(restValue));
  return scheme;
}

struct CheckResult {
  Lattice lattice;
  std::vector<Finding> findings;
  /// Those of the functions outside system headers, if they were asked for.
  std::vector<FunctionScheme> schemes;
};

struct CheckOptions {
  /// Suggest const even where a pointer that is loaded is written through.
  bool isShallow = false;
  bool wantsSchemes = false;
};

/// The name under which `check` reports.
inline std::string getReportedName(llvm::StringRef check) {
  return "subtype-" + check.str();
}

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_CHECKS_CHECKS_H
