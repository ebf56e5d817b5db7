//===- Shells.h - What a shell runs of its command line ---------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_MODELS_SHELLS_H
#define SUBTYPE_QUALIFIERS_MODELS_SHELLS_H

#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/ADT/ArrayRef.h"

namespace subtype::qualifiers {

/// Whether the last part of `path` is the name of a shell.
bool isShell(llvm::StringRef path);

/// Of the words of a shell's command line, which start with its name, those
/// that can be options, a command or a script. The rest are only parameters, as
/// `file` is in `sh -c 'wc "$1"' sh file`.
llvm::ArrayRef<Argument> getCommandWords(const Summary &program,
                                         llvm::ArrayRef<Argument> words);

/// The elements of the array that `vector` points to, if the array is local to
/// `instructions`, filled by constant index, and passed only to calls that
/// `isHarmless` accepts.
std::optional<std::vector<Argument>>
getElements(const Body &body, llvm::ArrayRef<Instruction> instructions,
            Value vector, llvm::function_ref<bool(const Call &)> isHarmless);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_MODELS_SHELLS_H
