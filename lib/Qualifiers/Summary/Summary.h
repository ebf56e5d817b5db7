//===- Summary.h - What the checks know of a C or C++ program ---*- C++ -*-===//
//
// A summary holds all that the checks need from a translation unit and nothing
// of its AST, so it can be stored and linked with others. Linking gives another
// summary. It depends on no configuration: models are applied after linking.
//
// It has two parts.
//
// - A *body* says how data moves through a function, as instructions over
//   *values*. Locals whose address is never taken are already in SSA form, and
//   all other storage is an *object* that values point to. A struct, as a
//   value, is a pointer to an object. Labels and jumps give the order in which
//   instructions run; a body of format 1 has none, and so no order.
// - A *slot* is a written type whose pointee might be made const. A *slot flow*
//   says that if one slot changes, another has to.
//
// So `void set(struct job *j, char *s) { j->command = s; }` has the body
// `%6 = Field %4, job::command; Store %6, %5`, and two slots that are fixed.
//
// Each record has a `visit` method that names the table behind each of its
// numbers. Writing, reading with validation, and linking are its visitors. A
// field that a later format added is visited only from that `version` on, so a
// record of an older summary keeps the field's default.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_QUALIFIERS_SUMMARY_SUMMARY_H
#define SUBTYPE_QUALIFIERS_SUMMARY_SUMMARY_H

#include "lib/Qualifiers/Summary/FileRecords.h"
#include "lib/Qualifiers/Summary/SlotRecords.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringRef.h"

#include <compare>
#include <cstdint>
#include <vector>

namespace subtype::qualifiers {

/// A value of one body. The first few are the function's interface.
using Value = uint32_t;
/// Constants and other values that carry no qualifier.
inline constexpr Value noValue = 0;
inline constexpr Value resultValue = 1;
/// All the arguments that `...` takes.
inline constexpr Value restValue = 2;
inline constexpr Value thisValue = 3;
inline constexpr Value firstParameterValue = 4;

/// What happens to data at a site, as a note would say it of the subject.
enum class Step : uint8_t {
  None,
  Assigned,
  Stored,
  Passed,
  Returned,
  Through,
  Source,
  Sink,
  /// A sink whose address is taken here, and which is called elsewhere.
  IndirectSink,
  Thrown,
  Last = Thrown
};

/// A place in a file.
struct Site {
  Id file;
  uint32_t offset, line, column;
  Step step;
  Id subject;

  void visit(auto &visitor) {
    visitor.reference(Table::Files, file);
    visitor.number(offset);
    visitor.number(line);
    visitor.number(column);
    visitor.enumeration(step);
    visitor.reference(Table::Strings, subject);
  }
};

/// A function, or a variable with static storage.
struct Symbol {
  /// Qualified, without template arguments. Models refer to this.
  Id name;
  /// What the linker would call it, unless it is local to its unit.
  Id linkName = noId;
  /// Equal for overloads that differ only in what their parameters call const.
  Id overloadKey = noId;
  /// The parameter that a `format(printf)` attribute names.
  uint32_t formatParameter = noId;
  /// An array with room for its terminator alone.
  uint32_t isPlaceholder = false;
  /// A constant that holds only numbers and null pointers.
  uint32_t isInert = false;

  void visit(auto &visitor) {
    visitor.reference(Table::Strings, name);
    visitor.optional(Table::Strings, linkName);
    visitor.optional(Table::Strings, overloadKey);
    visitor.number(formatParameter);
    if (visitor.version >= 2)
      visitor.number(isPlaceholder);
    if (visitor.version >= 3)
      visitor.number(isInert);
  }
};

struct Override {
  Id method, overridden;

  void visit(auto &visitor) {
    visitor.reference(Table::Symbols, method);
    visitor.reference(Table::Symbols, overridden);
  }
};

/// An `annotate` attribute of ours, whose text is the subject of `site`.
struct Annotation {
  Id site;
  /// The function, if the attribute is on one or on its `parameter`.
  Id function = noId;
  uint32_t parameter = noId;

  void visit(auto &visitor) {
    visitor.reference(Table::Sites, site);
    visitor.optional(Table::Symbols, function);
    visitor.number(parameter);
  }
};

enum class FieldKind : uint8_t {
  Ordinary,
  /// A struct at the start of another, so a cast reaches its fields too.
  Leading,
  /// A pointer to const, or a lambda's capture. Whether a pointer stored here
  /// is written through depends on the field, not on the object that has it.
  Borrowed,
  /// Any other pointer to a record like the one that has the field.
  Link,
  Last = Link
};

struct Field {
  Id name;
  FieldKind kind;
  /// Its offset is subtracted from a pointer, as in `container_of`.
  uint32_t leadsToOwner = false;

  void visit(auto &visitor) {
    visitor.reference(Table::Strings, name);
    visitor.enumeration(kind);
    if (visitor.version >= 2)
      visitor.number(leadsToOwner);
  }
};

enum class Opcode : uint8_t {
  /// `target` points to a new object.
  Object,
  /// `target` points to the variable, or the function, whose symbol is
  /// `detail`.
  Global,
  Function,
  /// `target` points to field `detail` of `*source`.
  Field,
  /// `target = *source`, for a scalar and for a pointer.
  Read,
  Load,
  /// `*target = source`, for a scalar and for a pointer.
  Write,
  Store,
  /// `*target = *source`, for an object whose fields are not listed.
  CopyObject,
  /// `target = source`, for a scalar and for a pointer. A value that several of
  /// these assign is their join.
  Flow,
  Copy,
  /// `target` is `source` converted between a number and text.
  Convert,
  /// `target` is the result of call `detail`, through `source` if indirect.
  Call,
  /// `target`, or what it points to, has the qualifier named `detail`.
  Source,
  /// `source`, or what it points to, has at most the qualifier named `detail`.
  Sink,
  /// What is written through `source` has at most the qualifier named `detail`.
  Guard,
  /// `target = source`, except in the check named `detail`.
  Sanitize,
  /// `target` points to the string `detail`.
  Literal,
  /// `target = source + detail`, where the number of elements is known.
  Offset,
  /// A `Copy` at the end of one of the branches that meet.
  Merge,
  /// Nothing is left of what `target` pointed to. With a `detail`, that is one
  /// pointer, which may be the first of an array.
  Overwrite,
  /// The text that `target` points to is now empty.
  Truncate,
  /// What `target` holds or points to is now clean in the check named `detail`.
  Clean,
  /// Only jumps to `detail` lead here. Without a `detail`, what follows up to
  /// the next label may run at any time, as may all before the first label.
  Label,
  /// Control may go to the label `detail`, or with none leave the function.
  Jump,
  /// Control gets here only if call `detail` has had such a result.
  WhenZero,
  WhenNonZero,
  /// Control gets here only if the flag with the parameter `target` and the
  /// field `detail` has such a value.
  IfZero,
  IfNonZero,
  /// Field `detail` of the local struct `target` now has such a value.
  SetZero,
  SetNonZero,
  Last = SetNonZero
};

/// Whether an instruction only says when others run, or what they leave behind.
inline bool isAboutOrder(Opcode opcode) { return opcode >= Opcode::Overwrite; }

/// Whether the result of an instruction is the same whenever it runs.
inline bool isTimeless(Opcode opcode) {
  return opcode == Opcode::Global || opcode == Opcode::Function ||
         opcode == Opcode::Field || opcode == Opcode::Literal ||
         opcode == Opcode::Offset;
}

struct Instruction {
  Opcode opcode;
  Value target = noValue, source = noValue;
  Id detail = noId;
  Id site = noId;

  void visit(auto &visitor) {
    visitor.enumeration(opcode);
    visitor.number(target);
    visitor.number(source);
    bool isQualifying = opcode >= Opcode::Source && opcode <= Opcode::Sanitize;
    if (opcode == Opcode::Global || opcode == Opcode::Function)
      visitor.reference(Table::Symbols, detail);
    else if (opcode == Opcode::Field || opcode >= Opcode::SetZero)
      visitor.reference(Table::Fields, detail);
    else if (opcode >= Opcode::IfZero)
      visitor.optional(Table::Fields, detail);
    else if (isQualifying || opcode == Opcode::Literal ||
             opcode == Opcode::Clean)
      visitor.reference(Table::Strings, detail);
    else if (opcode >= Opcode::Call)
      visitor.number(detail);
    if (isQualifying || opcode == Opcode::Call || opcode == Opcode::Function)
      visitor.reference(Table::Sites, site);
    else
      visitor.optional(Table::Sites, site);
  }
};

enum class Passing : uint8_t {
  Scalar,
  /// A pointer or reference through which the callee's type lets it only read.
  ReadOnly,
  Writable,
  Last = Writable
};

/// Something that callers choose and a function can branch on: a parameter that
/// it never changes, or a field of the struct that such a parameter points to.
struct Flag {
  Value parameter = noValue;
  Id field = noId;

  auto operator<=>(const Flag &) const = default;
  void visit(auto &visitor) {
    visitor.number(parameter);
    visitor.optional(Table::Fields, field);
  }
};

enum class Truth : uint8_t { Unknown, Zero, NonZero, Last = NonZero };

/// What decides whether a number or a pointer is zero: it is a constant, or it
/// equals a flag of the function. If neither is set, nothing is known.
struct Setting {
  Truth truth = Truth::Unknown;
  Flag flag = {};

  void visit(auto &visitor) {
    visitor.enumeration(truth);
    flag.visit(visitor);
  }
};

struct Argument {
  Value value = noValue;
  Passing passing = Passing::Scalar;
  /// The text, if the argument is a string literal or a negative number.
  Id literal = noId;
  Setting setting = {};

  void visit(auto &visitor) {
    visitor.number(value);
    visitor.enumeration(passing);
    visitor.optional(Table::Strings, literal);
    if (visitor.version >= 3)
      setting.visit(visitor);
  }
};

struct Call {
  /// Absent from an indirect call.
  Id callee = noId;
  uint32_t isVirtual = false;
  uint32_t returnsPointer = false;
  Argument object;
  std::vector<Argument> arguments;

  void visit(auto &visitor) {
    visitor.optional(Table::Symbols, callee);
    visitor.number(isVirtual);
    visitor.number(returnsPointer);
    object.visit(visitor);
    visitor.list(arguments);
  }
};

struct Body {
  Id symbol;
  Id site;
  uint32_t parameterCount = 0;
  uint32_t valueCount = firstParameterValue;
  uint32_t hasObject = false, isVariadic = false;
  /// It stands for no function that somebody wrote.
  uint32_t isSynthetic = true;
  std::vector<Instruction> instructions;
  std::vector<Call> calls;
  /// Which of the linked summaries it came from.
  uint32_t unit = 0;

  uint32_t getInterfaceEnd() const {
    return firstParameterValue + parameterCount;
  }
  /// The value that receives argument `index`.
  Value getParameter(size_t index) const {
    return index < parameterCount ? firstParameterValue + index : restValue;
  }

  void visit(auto &visitor) {
    visitor.reference(Table::Symbols, symbol);
    visitor.reference(Table::Sites, site);
    visitor.number(parameterCount);
    visitor.number(valueCount);
    visitor.number(hasObject);
    visitor.number(isVariadic);
    visitor.number(isSynthetic);
    visitor.list(instructions);
    visitor.list(calls);
  }
};

/// Unique strings, numbered in order of arrival.
class StringTable {
public:
  StringTable() = default;
  StringTable(StringTable &&) = default;
  StringTable &operator=(StringTable &&) = default;

  Id intern(llvm::StringRef text) {
    auto [entry, isNew] = ids.try_emplace(text, texts.size());
    if (isNew)
      texts.push_back(entry->first());
    return entry->second;
  }
  llvm::StringRef operator[](Id id) const { return texts[id]; }
  size_t size() const { return texts.size(); }

private:
  llvm::StringMap<Id> ids;
  std::vector<llvm::StringRef> texts;
};

struct Summary {
  StringTable strings;
  std::vector<File> files;
  std::vector<Site> sites;
  std::vector<Symbol> symbols;
  std::vector<Field> fields;
  std::vector<Slot> slots;
  std::vector<SlotFlow> slotFlows;
  std::vector<Suppression> suppressions;
  std::vector<Override> overrides;
  std::vector<Annotation> annotations;
  std::vector<Body> bodies;
  /// One for each unit, except those stored in format 1.
  std::vector<Compilation> compilations;
  std::vector<Omission> omissions;

  size_t getSize(Table table) const;
  llvm::StringRef getName(Id symbol) const {
    return strings[symbols[symbol].name];
  }
  llvm::StringRef getSubject(Id site) const {
    return strings[sites[site].subject];
  }
  llvm::StringRef getPath(Id site) const {
    return strings[files[sites[site].file].path];
  }
  /// `path:line:column`, relative to the working directory if it is below it.
  std::string getLocation(Id site) const;
  bool isInSystemHeader(Id site) const {
    return files[sites[site].file].isSystem;
  }
  /// Equal for sites at the same place.
  std::pair<Id, uint32_t> getPosition(Id site) const {
    return {sites[site].file, sites[site].offset};
  }
};

/// `path`, relative to the working directory if it is below it.
llvm::StringRef getShortPath(llvm::StringRef path);

/// The hash that a `File` stores.
uint32_t hashContents(llvm::StringRef contents);

/// Joins the summaries of translation units into one of the whole program.
/// Files, fields and external symbols are merged, and a function that several
/// units define alike at the same place keeps one body.
Summary link(std::vector<Summary> units);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_SUMMARY_SUMMARY_H
