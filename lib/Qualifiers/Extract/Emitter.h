//===- Emitter.h - Instructions for typed operations ------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_EMITTER_H
#define SUBTYPE_QUALIFIERS_EXTRACT_EMITTER_H

#include "lib/Qualifiers/Extract/SummaryBuilder.h"

#include "llvm/ADT/BitVector.h"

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

/// Appends to one body. Memory is not ordered in time, so an instruction that
/// was emitted before is never emitted again: a function that reads `p->db`
/// fifty times has one load.
class Emitter {
public:
  Emitter(SummaryBuilder &builder, Id symbol, clang::SourceLocation location,
          const clang::FunctionDecl *function);

  Value addValue(bool isPointer);
  Value addObject();
  Value getGlobal(Id symbol, clang::SourceLocation location = {});
  Value getFunction(Id symbol, clang::SourceLocation location);
  Value getField(Value object, Id field);
  Value getField(Value object, const clang::FieldDecl *field);

  /// Makes `source` one of the values that `target` may have.
  void assign(Value target, Value source, const Note &note = {});
  Value join(Value first, Value second);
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

  /// Moves the body into the summary.
  void finish();

private:
  Id addSite(const Note &note);
  Value emitOnce(Instruction instruction, const Note &note = {});
  void copyFields(Value target, Value source, clang::QualType type,
                  const Note &note, unsigned &budget);

  SummaryBuilder &builder;
  Body body;
  llvm::BitVector pointers;
  llvm::DenseMap<std::pair<uint64_t, uint64_t>, Value> emitted;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_EMITTER_H
