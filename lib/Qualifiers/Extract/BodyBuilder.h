//===- BodyBuilder.h - Instructions for typed operations --------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_BODYBUILDER_H
#define SUBTYPE_QUALIFIERS_EXTRACT_BODYBUILDER_H

#include "lib/Qualifiers/Extract/SummaryBuilder.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace subtype::qualifiers {

/// Whether a value of `type` is represented by a pointer to an object.
bool isAggregate(clang::QualType type);
/// Whether a value of `type` is a pointer, a reference or an aggregate.
bool isPointerLike(clang::QualType type);

/// A site that is only added if an instruction needs it.
struct Note {
  clang::SourceLocation location;
  Step step = Step::None;
  llvm::StringRef subject;
};

/// Appends the instructions of typed operations to one body, and keeps track of
/// the order in which they can run.
///
/// A *point* is an instruction. Each new one runs after the current point, and
/// becomes it, so a branch needs no more than going back to an earlier point.
/// Addresses and constants have no point, and are emitted once: a function that
/// names `p->db` fifty times has one `Field`.
class BodyBuilder {
public:
  BodyBuilder(SummaryBuilder &builder, Id symbol,
              clang::SourceLocation location,
              const clang::FunctionDecl *function);

  Value addValue(bool isPointer);
  Value addObject();
  Value getGlobal(Id symbol, clang::SourceLocation location = {});
  Value getFunction(Id symbol, clang::SourceLocation location);
  Value getField(Value object, Id field);
  Value getField(Value object, const clang::FieldDecl *field);

  Value getLiteral(llvm::StringRef text);
  /// `pointer` moved by `index` elements, or by an unknown number.
  Value getOffset(Value pointer, Id index = noId);

  /// Makes `current` hold the current point from now on.
  void keepPointIn(Id &current);
  /// Starts a point that only jumps lead to.
  Id addLabel();
  void addJump(Id from, Id label);
  /// A point that comes after either of two.
  Id joinPoints(Id first, Id second);
  /// Lets control go to `label` from each call at or after point `begin`.
  void addJumpsFromCalls(Id begin, Id label);
  Id getEnd() const { return body.instructions.size(); }
  void leaveFunction();
  /// What `emit` appends may run at any time.
  void emitUnordered(llvm::function_ref<void()> emit);
  /// From here on `value` is known to be zero or not, which matters if it is
  /// the result of a call.
  void assume(Value value, bool isNonZero);
  /// The same for a flag.
  void assume(Flag flag, bool isNonZero);
  /// Says that a field of a local struct now has a constant, if it does.
  void setField(Value object, const clang::FieldDecl *field, Truth truth);
  /// Emits an `Overwrite` or a `Truncate`.
  void discardContents(Opcode opcode, Value pointer, Id detail = noId);

  /// Makes `source` one of the values that `target` may have.
  void assign(Value target, Value source, const Note &note = {});
  Value join(Value first, Value second);
  /// Like `assign` and `join`, where branches meet. Each point is the end of a
  /// branch, and moves on.
  void merge(Value target, Value source, Id &at);
  Value merge(Value first, Id &firstPoint, Value second, Id &secondPoint);
  /// A copy of `source` that paths will mention.
  Value rename(Value source, const Note &note);

  /// Loading an aggregate gives a copy of it.
  Value load(Value pointer, clang::QualType type,
             clang::SourceLocation location);
  Value loadPointer(Value pointer, clang::SourceLocation location);
  /// For an aggregate, `value` is a temporary that is not used again.
  void store(Value pointer, Value value, clang::QualType type,
             const Note &note);
  void storePointer(Value pointer, Value value, const Note &note);
  void write(Value pointer, Value value, const Note &note);
  /// Copies field by field, so that the two objects stay apart.
  void copy(Value target, Value source, clang::QualType type, const Note &note);

  Value call(Call call, Value function, const Note &note);
  /// Emits a source, a sink or a guard.
  void qualify(Opcode opcode, Value value, llvm::StringRef qualifier,
               const Note &note);

  /// Moves the body into the summary. Without `isOrdered`, any instruction may
  /// run at any time.
  void finish(bool isOrdered);

private:
  Id addSite(const Note &note);
  Value emit(Instruction instruction, const Note &note = {});
  Value emitOnce(Instruction instruction, const Note &note = {});
  void copyFields(Value target, Value source, clang::QualType type,
                  const Note &note, unsigned &budget);

  SummaryBuilder &builder;
  Body body;
  llvm::BitVector pointers;
  llvm::DenseMap<std::tuple<unsigned, Value, Id>, Value> emitted;
  /// The call that each value is the result of.
  llvm::DenseMap<Value, Id> calls;

  /// The current point, and the last one that was appended.
  Id *point = nullptr;
  Id lastPoint = 0;
  /// Pairs of a point and the number of a label that can follow it.
  std::vector<std::pair<Id, Id>> jumps;
  Id labelCount = 0;
  bool isUnordered = false;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_BODYBUILDER_H
