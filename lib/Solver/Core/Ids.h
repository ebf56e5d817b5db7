//===- Ids.h - The solver's vocabulary --------------------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_CORE_IDS_H
#define SUBTYPE_SOLVER_CORE_IDS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"

#include <array>
#include <cstdint>

namespace subtype::solver {

using llvm::ArrayRef;
using llvm::DenseMap;
using llvm::SmallVector;
using llvm::SmallVectorImpl;
using llvm::StringRef;

/// A handle to a type in a `TermStore`, such as `Int`, `a` or `[a] -> Int`. It
/// may also be a constructor that still lacks arguments, such as `Maybe`.
enum class Term : uint32_t { None };
/// The outermost constructor of a type, without its arguments. The head of
/// `[a] -> Int` is `->`, and that of `Int` is `Int`.
enum class Head : uint32_t { None };
/// An interned string: a label, a class, an overloaded name or variances.
enum class Name : uint32_t { None };
/// Where a constraint came from; see `OriginStore`.
enum class Origin : uint32_t { None };
/// An interned set of heads; see `Hierarchy`.
enum class HeadSet : uint32_t { All, Empty };

/// What a constraint says. Each kind but `Subtype` is a *predicate*, which a
/// `Domain` gives meaning to. These are the kinds that every theory has;
/// `DomainRegistry::add` hands out further ones.
enum class ConstraintKind : uint8_t {
  /// `arguments[0] <: arguments[1]`.
  Subtype,
  /// Class `name` has an instance for `arguments`.
  Class,
  /// `arguments[0]` has the colour `name`.
  Colour,
  /// `arguments[0]` matches the struct, datatype or class `name`, which has the
  /// other arguments.
  Match,
  /// Record `arguments[0]` has the field `name`, of type `arguments[1]`.
  Has,
  /// Record `arguments[0]` has no field `name`.
  Lacks,
  /// An instance of `name` serves as `arguments[0] -> arguments[1]`.
  Overload,
  /// Coercions lift through constructor `arguments[0]` with variances `name`.
  Varies
};

template <typename Id>
constexpr uint32_t toIndex(Id id) {
  return static_cast<uint32_t>(id);
}

/// A direction in the subtype order. Every rule has a dual, so rules take a
/// side instead of being written twice.
enum Side : uint8_t { Lower, Upper };
constexpr std::array<Side, 2> bothSides = {Lower, Upper};
constexpr Side opposite(Side side) { return side == Lower ? Upper : Lower; }

/// How a type follows one of its parts. If `Nat <: Int`, then `[Nat] <: [Int]`
/// (covariant), `Int -> a <: Nat -> a` (contravariant), and `Ref Nat` and
/// `Ref Int` are unrelated (invariant). The *polarity* of a variable in a type
/// is the variance of the whole type in that variable.
enum class Variance : uint8_t { Unused, Covariant, Contravariant, Invariant };

constexpr Variance operator|(Variance left, Variance right) {
  return static_cast<Variance>(toIndex(left) | toIndex(right));
}
constexpr bool includes(Variance whole, Variance part) {
  return (whole | part) == whole;
}
/// The variance of a position of variance `inner` inside one of `outer`.
constexpr Variance compose(Variance outer, Variance inner) {
  if (outer == Variance::Unused || inner == Variance::Unused)
    return Variance::Unused;
  if (outer == Variance::Invariant || inner == Variance::Invariant)
    return Variance::Invariant;
  return outer == inner ? Variance::Covariant : Variance::Contravariant;
}
/// The polarity that the variables inside a bound have. In `[a] <: v`, a
/// smaller `a` makes the constraint easier to meet, so a lower bound counts as
/// covariant; an upper bound is the reverse.
constexpr Variance getPolarity(Side side) {
  return side == Lower ? Variance::Covariant : Variance::Contravariant;
}

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_CORE_IDS_H
