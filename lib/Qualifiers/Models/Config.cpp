//===- Config.cpp - Lattices and models of functions ----------------------===//

#include "lib/Qualifiers/Models/Config.h"

#include "lib/Qualifiers/Summary/Annotations.h"
#include "lib/Support/Suggestion.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;

std::optional<unsigned> Lattice::find(StringRef qualifier) const {
  auto found = llvm::find(qualifiers, qualifier);
  if (found == qualifiers.end())
    return std::nullopt;
  return found - qualifiers.begin();
}

bool Lattice::isBelow(unsigned lower, unsigned upper) const {
  BitVector reached(qualifiers.size());
  SmallVector<unsigned> work = {lower};
  while (!work.empty()) {
    unsigned next = work.pop_back_val();
    if (reached[next])
      continue;
    reached.set(next);
    for (auto [from, to] : order)
      if (from == next)
        work.push_back(to);
  }
  return reached[upper];
}

Lattice *Config::findLattice(StringRef check) {
  auto found = find_if(
      lattices, [&](const Lattice &lattice) { return lattice.name == check; });
  return found == lattices.end() ? nullptr : &*found;
}

Error Config::expectLattice(StringRef check) const {
  Suggestion suggestion(check);
  suggestion.consider(constCheckName);
  for (const Lattice &lattice : lattices) {
    if (lattice.name == check)
      return Error::success();
    suggestion.consider(lattice.name);
  }
  if (check == constCheckName)
    return createStringError("the check 'const' has no lattice");
  return createStringError("unknown check " + quote(check) +
                           suggestion.getHint());
}

Error Config::expectQualifier(StringRef qualifier) const {
  Suggestion suggestion(qualifier);
  for (const Lattice &lattice : lattices) {
    if (lattice.find(qualifier))
      return Error::success();
    for (StringRef known : lattice.qualifiers)
      suggestion.consider(known);
  }
  return createStringError("unknown qualifier " + quote(qualifier) +
                           suggestion.getHint());
}

Error Config::expectKind(StringRef kind) const {
  Suggestion suggestion(kind);
  for (const StringMap<Model> *models : {&libraryModels, &userModels})
    for (const auto &entry : *models)
      for (const Model::Endpoint &source : entry.second.sources) {
        if (source.kind == kind && !kind.empty())
          return Error::success();
        suggestion.consider(source.kind);
      }
  return createStringError("no source has the kind " + quote(kind) +
                           suggestion.getHint());
}

static bool isName(StringRef text) {
  return !text.empty() && all_of(text, [](char c) {
    return isAlnum(c) || c == '_' || c == '-' || !isASCII(c);
  });
}

Error Config::addRefinement(StringRef check, StringRef base) {
  if (!isName(check) || check == constCheckName || findLattice(check))
    return createStringError(quote(check) + " cannot name a new check");
  if (Error error = expectLattice(base))
    return error;
  Lattice lattice = *findLattice(base);
  if (!lattice.base.empty())
    return createStringError(quote(base) + " refines a check itself");
  lattice.name = check;
  lattice.base = base;
  lattice.dereference.reset();
  lattices.push_back(std::move(lattice));
  return Error::success();
}

Error Config::addOrder(StringRef check, StringRef chain) {
  constexpr unsigned maxQualifiers = 256;
  if (!isName(check) || check == constCheckName)
    return createStringError(quote(check) + " cannot name a check");
  Lattice *lattice = findLattice(check);
  if (!lattice)
    lattice = &lattices.emplace_back(Lattice{check.str()});
  if (!lattice->base.empty())
    return createStringError(quote(check) + " has the order of " +
                             quote(lattice->base));

  std::optional<unsigned> previous;
  for (StringRef part : split(chain, '<')) {
    StringRef name = part.trim();
    if (!isName(name))
      return createStringError("expected qualifiers in order, as in 'a < b'");
    if (!lattice->find(name)) {
      for (const Lattice &other : lattices)
        if (other.find(name))
          return createStringError("qualifier " + quote(name) +
                                   " already belongs to the check " +
                                   quote(other.name));
      if (lattice->qualifiers.size() == maxQualifiers)
        return createStringError("a check can have at most " +
                                 Twine(maxQualifiers) + " qualifiers");
      lattice->qualifiers.push_back(name.str());
    }
    std::optional<unsigned> next = lattice->find(name);
    if (previous && lattice->isBelow(*next, *previous))
      return createStringError("the order has a cycle through " + quote(name));
    if (previous && !lattice->isBelow(*previous, *next))
      lattice->order.emplace_back(*previous, *next);
    previous = next;
  }
  for (Lattice &other : lattices)
    if (other.base == check) {
      other.qualifiers = lattice->qualifiers;
      other.order = lattice->order;
    }
  return Error::success();
}

void Model::add(const Model &other) {
  append_range(sources, other.sources);
  append_range(sinks, other.sinks);
  append_range(sanitizers, other.sanitizers);
  append_range(validators, other.validators);
  append_range(overwrites, other.overwrites);
  invokes = other.invokes.empty() ? invokes : other.invokes;
  append_range(data, other.data);
  append_range(numbers, other.numbers);
  append_range(texts, other.texts);
  append_range(calls, other.calls);
  append_range(pointers, other.pointers);
  append_range(objects, other.objects);
  printFormat = other.printFormat ? other.printFormat : printFormat;
  scanFormat = other.scanFormat ? other.scanFormat : scanFormat;
  isComplete |= other.isComplete;
  isPartial |= other.isPartial;
  isVendored |= other.isVendored;
}
