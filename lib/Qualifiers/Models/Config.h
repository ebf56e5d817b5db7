//===- Config.h - Lattices and models of functions --------------*- C++ -*-===//
//
// docs/qualifiers.md describes the YAML. The shipped models in Models/ are
// written in it too.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_QUALIFIERS_MODELS_CONFIG_H
#define SUBTYPE_QUALIFIERS_MODELS_CONFIG_H

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Error.h"

#include <optional>
#include <string>
#include <vector>

namespace subtype::qualifiers {

/// The one check that is no lattice of the configuration.
inline constexpr llvm::StringLiteral constCheckName = "const";

/// The qualifiers of one check.
struct Lattice {
  std::string name;
  std::vector<std::string> qualifiers;
  /// Pairs of a lower and an upper qualifier. They have no cycle.
  std::vector<std::pair<unsigned, unsigned>> order;
  /// The most that a pointer may have if it is read or written through.
  std::optional<unsigned> dereference;
  /// Parsing or printing a number drops the qualifier.
  bool isTextOnly = false;

  std::optional<unsigned> find(llvm::StringRef qualifier) const;
  bool isBelow(unsigned lower, unsigned upper) const;
};

/// A part of a call, written like `1`, `2...`, `this`, `*0` or `*3.node::next`.
struct Selector {
  enum Kind : uint8_t {
    Argument,
    Arguments,
    Object,
    Result,
    /// Storage that the function keeps between the calls of one caller.
    State
  };
  Kind kind = Result;
  unsigned index = 0;
  /// A field of what it points to.
  std::string field;
  /// How often to go on to the pointer that is stored there.
  unsigned loads = 0;
};

struct Transfer {
  Selector from, to;
};

/// What is known of a function, or of a global variable.
struct Model {
  /// A source or a sink.
  struct Endpoint {
    Selector value;
    std::string qualifier;
    std::string description;
    /// A source that applies within the function rather than after a call.
    bool isAtEntry = false;
    /// A pattern that the first argument, as a literal, must match.
    std::string when;
  };
  struct Sanitizer {
    Selector value;
    std::string check;
  };

  std::vector<Endpoint> sources, sinks;
  std::vector<Sanitizer> sanitizers;
  std::vector<Transfer> data, numbers, texts, pointers, objects, calls;
  /// The argument that says what becomes of those after it.
  std::optional<unsigned> printFormat, scanFormat;
  /// The model stands for the function's body.
  bool isComplete = false;

  void add(const Model &other);
};

class Config {
public:
  /// Starts with the shipped models.
  Config();

  /// Adds a YAML file. An error's message is a whole diagnostic.
  llvm::Error read(llvm::StringRef path);

  /// Adds a lattice if it is new, and then a chain such as `a < b < c` to it.
  llvm::Error addOrder(llvm::StringRef check, llvm::StringRef chain);

  Lattice *findLattice(llvm::StringRef check);
  /// These fail with a message that suggests a name.
  llvm::Error expectLattice(llvm::StringRef check) const;
  llvm::Error expectQualifier(llvm::StringRef qualifier) const;

  std::vector<Lattice> lattices;
  /// By name. The library's give way to a definition in the user's code.
  llvm::StringMap<Model> libraryModels, userModels;

private:
  llvm::Error parse(llvm::StringRef text, llvm::StringRef path,
                    llvm::StringMap<Model> &models);
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_MODELS_CONFIG_H
