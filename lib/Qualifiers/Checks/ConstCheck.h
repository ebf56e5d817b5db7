//===- ConstCheck.h - Parameters that can point to const --------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_CHECKS_CONSTCHECK_H
#define SUBTYPE_QUALIFIERS_CHECKS_CONSTCHECK_H

#include "lib/Qualifiers/Checks/Checks.h"

namespace subtype::qualifiers {

/// What the const check may change, beyond what the code allows.
struct ConstPolicy {
  bool wantsMethods = false;
  bool keepsExported = false;
  /// For each file, why it must not be edited, or nothing. It may be short.
  std::vector<llvm::StringRef> frozenFiles;
  /// Where a file that no unit reads defines or declares a function, or takes
  /// its address. A key is `name`, `scope::name`, or `scope::*` for a class.
  llvm::StringMap<std::string> namedElsewhere;
  /// The functions whose parameters are to be explained.
  std::vector<std::string> questions;
};

/// Whether `question` is the qualified `name`, or its last parts.
inline bool isNamed(llvm::StringRef name, llvm::StringRef question) {
  return name.consume_back(question) && (name.empty() || name.ends_with("::"));
}

/// Finds the parameters that can point to const. `answers` gets, for each
/// parameter that the policy asks about, what keeps it from being const.
CheckResult checkConst(const Summary &program, const CallGraph &graph,
                       const Config &config, CheckOptions options,
                       const ConstPolicy &policy,
                       std::vector<Finding> &answers);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_CHECKS_CONSTCHECK_H
