//===- Config.h - Lattices and models of functions --------------*- C++ -*-===//
//
// docs/taint.md describes the YAML. The shipped models in Models/ are
// written in it too.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_QUALIFIERS_MODELS_CONFIG_H
#define SUBTYPE_QUALIFIERS_MODELS_CONFIG_H

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Error.h"

#include <functional>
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
  /// The check whose qualifiers, sources and sanitisers this one has too. Its
  /// sinks are its own.
  std::string base = {};
  /// It runs without being asked for.
  bool isEnabled = true;
  /// The kinds of other checks' sources that give data the last qualifier.
  std::vector<std::string> sharedKinds = {};
  std::string description = {};
  /// Where it is declared, unless it is shipped.
  std::string location = {};

  /// Whether what is said of `check` holds for this lattice.
  bool answersTo(llvm::StringRef check) const {
    return check == name || check == base;
  }
  /// Whether a sink that allows `qualifier`, and names `check` or none, is
  /// ours.
  bool hasSink(llvm::StringRef qualifier, llvm::StringRef check) const {
    return (check.empty() ? base.empty() : check == name) && find(qualifier);
  }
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
  /// A field of what it points to, then of what that field points to, and so
  /// on.
  std::vector<std::string> fields = {};
  /// How often to go on to the pointer that is stored there.
  unsigned loads = 0;

  /// Whether it is an argument, the object or the result as it is passed.
  bool isWhole() const { return kind != State && fields.empty() && !loads; }
};

struct Transfer {
  llvm::SmallVector<Selector, 1> from;
  Selector to;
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
    /// The argument that must name a shell. Then the value is a command line,
    /// of which only the part that the shell runs is a sink.
    std::optional<unsigned> shell;
    /// The argument that is the file of a source. With -1 there is none.
    std::optional<unsigned> descriptor;
    /// The kind of a source, by which it is switched off or shared.
    std::string kind;
    /// The check of a sink, if that is not the one that declares its qualifier.
    std::string check;
    unsigned cwe = 0;
  };
  struct Sanitizer {
    Selector value;
    std::string check;
  };

  struct Validator : Sanitizer {
    /// Whether it accepts its argument with a result of zero, or any other.
    bool acceptsWithZero = false;
  };

  std::vector<Endpoint> sources, sinks;
  std::vector<Sanitizer> sanitizers;
  std::vector<Validator> validators;
  /// What keeps nothing of its old contents.
  std::vector<Selector> overwrites;
  /// A virtual method that is later called on the object.
  std::string invokes;
  std::vector<Transfer> data, numbers, texts, pointers, objects, calls;
  /// The argument that says what becomes of those after it.
  std::optional<unsigned> printFormat, scanFormat;
  /// The model stands for the function's body.
  bool isComplete = false;
  /// Its flows apply beside those of the body.
  bool isPartial = false;
  /// It is shipped, and applies also to a copy of the library in the program.
  bool isVendored = false;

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

  /// Adds a check that has the qualifiers of `base`.
  llvm::Error addRefinement(llvm::StringRef check, llvm::StringRef base);

  Lattice *findLattice(llvm::StringRef check);
  /// These fail with a message that suggests a name.
  llvm::Error expectLattice(llvm::StringRef check) const;
  llvm::Error expectQualifier(llvm::StringRef qualifier) const;
  llvm::Error expectKind(llvm::StringRef kind) const;

  /// Receives each value under `options`, and may refuse it.
  std::function<llvm::Error(llvm::StringRef name, llvm::StringRef value)>
      setOption;

  std::vector<Lattice> lattices;
  /// By name. The library's give way to a definition in the user's code.
  llvm::StringMap<Model> libraryModels, userModels;
  /// What one entry of a user's file says of one name.
  struct Entry {
    std::string name, location;
    Model model;
  };
  std::vector<Entry> userEntries;

private:
  llvm::Error parse(llvm::StringRef text, llvm::StringRef path,
                    llvm::StringMap<Model> &models);
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_MODELS_CONFIG_H
