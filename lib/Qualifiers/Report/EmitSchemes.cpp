//===- EmitSchemes.cpp - Qualifier schemes in the subtype dialect ---------===//
//
// Each qualifier is a type, each step of the order a coercion, and each
// function an extern. So a wrapper of `strcpy` becomes
//
//   subtype.extern @taint.copy : (c <: a) => @Ptr<a, b> -> c -> ()
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Report/Output.h"
#include "mlir-dialect/IR/TypeUtilities.h"

#include "mlir/IR/Verifier.h"
#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/StringSet.h"

using namespace mlir;
using namespace subtype;
using qualifiers::FunctionScheme;
using qualifiers::Id;
using qualifiers::Lattice;
using qualifiers::noId;

static constexpr llvm::StringLiteral pointerName = "Ptr";
static constexpr llvm::StringLiteral objectName = "Object";

static std::string makeUnique(const std::string &name, llvm::StringSet<> &taken,
                              StringRef separator) {
  std::string result = name;
  for (unsigned number = 2; !taken.insert(result).second; ++number)
    result = name + separator.str() + std::to_string(number);
  return result;
}

static Type getQualifier(Builder &builder, const Lattice &lattice,
                         unsigned index) {
  return ConType::get(builder.getStringAttr(lattice.qualifiers[index]), {});
}

namespace {
class SchemeBuilder {
public:
  SchemeBuilder(Builder &builder, const Lattice &lattice,
                const FunctionScheme &scheme);

  SchemeType build();

private:
  Type getFreshVariable();
  Type getVariable(unsigned number);
  Type getPort(Id port);
  Type getType(const FunctionScheme::Part &part);
  SmallVector<ConstraintAttr> getConstraints();

  Builder &builder;
  const Lattice &lattice;
  const FunctionScheme &scheme;
  /// What enters and what leaves by one port are one variable here.
  llvm::IntEqClasses equal;
  DenseMap<unsigned, Type> variables;
  unsigned variableCount = 0;
};
} // namespace

SchemeBuilder::SchemeBuilder(Builder &builder, const Lattice &lattice,
                             const FunctionScheme &scheme)
    : builder(builder), lattice(lattice), scheme(scheme),
      equal(scheme.variableCount) {
  for (auto [input, output] : scheme.ports)
    if (input != noId && output != noId)
      equal.join(input, output);
  equal.compress();
}

Type SchemeBuilder::getFreshVariable() {
  constexpr unsigned letters = 26;
  unsigned number = variableCount++;
  std::string name(1, static_cast<char>('a' + (number % letters)));
  if (number >= letters)
    name += "_" + std::to_string(number / letters);
  return VarType::get(builder.getStringAttr(name));
}

Type SchemeBuilder::getVariable(unsigned number) {
  Type &type = variables[equal[number]];
  return type ? type : type = getFreshVariable();
}

Type SchemeBuilder::getPort(Id port) {
  if (port == noId)
    return getFreshVariable();
  auto [input, output] = scheme.ports[port];
  return getVariable(input != noId ? input : output);
}

Type SchemeBuilder::getType(const FunctionScheme::Part &part) {
  if (part.fields.empty() && (part.write == noId || part.write == part.read))
    return getPort(part.read);
  SmallVector<Type> arguments = {getPort(part.write), getPort(part.read)};
  if (part.fields.empty())
    return ConType::get(builder.getStringAttr(pointerName), arguments);

  llvm::StringSet<> taken;
  SmallVector<StringAttr> labels;
  SmallVector<Type> fields;
  for (const FunctionScheme::Part &field : part.fields) {
    labels.push_back(
        builder.getStringAttr(makeUnique(field.label, taken, "_")));
    fields.push_back(getType(field));
  }
  arguments.push_back(
      getRecordType(builder.getContext(), labels, fields, /*tail=*/nullptr));
  return ConType::get(builder.getStringAttr(objectName), arguments);
}

SmallVector<ConstraintAttr> SchemeBuilder::getConstraints() {
  // A bound that the function itself breaks has been reported. Without it the
  // scheme has a solution.
  llvm::SetVector<std::pair<unsigned, unsigned>> reached;
  std::vector<SmallVector<unsigned, 2>> above(equal.getNumClasses());
  for (auto [lower, upper] : scheme.constraints) {
    if (lower.isQualifier && !upper.isQualifier)
      reached.insert({equal[upper.index], lower.index});
    else if (!upper.isQualifier)
      above[equal[lower.index]].push_back(equal[upper.index]);
  }
  for (size_t next = 0; next < reached.size(); ++next)
    for (unsigned variable : above[reached[next].first])
      reached.insert({variable, reached[next].second});
  auto isBroken = [&](unsigned variable, unsigned allowed) {
    return llvm::any_of(llvm::seq<unsigned>(lattice.qualifiers.size()),
                        [&](unsigned qualifier) {
                          return reached.contains({variable, qualifier}) &&
                                 !lattice.isBelow(qualifier, allowed);
                        });
  };

  auto getAtom = [&](FunctionScheme::Atom atom) {
    return atom.isQualifier ? getQualifier(builder, lattice, atom.index)
                            : getVariable(atom.index);
  };
  llvm::SetVector<ConstraintAttr, SmallVector<ConstraintAttr>> constraints;
  for (auto [lower, upper] : scheme.constraints) {
    if (upper.isQualifier &&
        (lower.isQualifier || isBroken(equal[lower.index], upper.index)))
      continue;
    Type from = getAtom(lower), to = getAtom(upper);
    if (from != to)
      constraints.insert(ConstraintAttr::getSubtype(from, to));
  }
  return constraints.takeVector();
}

SchemeType SchemeBuilder::build() {
  Type unit = ProductType::get(builder.getContext(), {});
  SmallVector<Type> parameters;
  for (const FunctionScheme::Part &parameter : scheme.parameters)
    parameters.push_back(getType(parameter));
  if (parameters.empty())
    parameters.push_back(unit);
  const FunctionScheme::Part &result = scheme.result;
  bool isIdle =
      result.read == noId && result.write == noId && result.fields.empty();
  Type type = getCurriedType(parameters, isIdle ? unit : getType(result));
  return getClosedScheme(getConstraints(), type);
}

static void declareType(ImplicitLocOpBuilder &builder, StringRef name,
                        ArrayRef<StringRef> parameters = {},
                        StringRef variances = "") {
  AbstractOp::create(builder, name, builder.getStrArrayAttr(parameters),
                     variances, /*representation=*/nullptr,
                     /*sym_visibility=*/nullptr);
}

static void declareLattice(ImplicitLocOpBuilder &builder,
                           const Lattice &lattice) {
  for (StringRef qualifier : lattice.qualifiers)
    declareType(builder, qualifier);
  for (auto [lower, upper] : lattice.order)
    CoercionOp::create(
        builder, lattice.qualifiers[lower] + "$" + lattice.qualifiers[upper],
        TypeAttr::get(getClosedScheme(
            {}, FnType::get(getQualifier(builder, lattice, lower),
                            getQualifier(builder, lattice, upper)))),
        /*sym_visibility=*/nullptr);
}

LogicalResult qualifiers::emitSchemes(const Summary &program,
                                      ArrayRef<CheckResult> results,
                                      raw_ostream &stream) {
  MLIRContext context(MLIRContext::Threading::DISABLED);
  context.loadDialect<SubtypeDialect>();
  ImplicitLocOpBuilder builder(UnknownLoc::get(&context), &context);
  OwningOpRef<ModuleOp> module = ModuleOp::create(builder.getLoc());
  builder.setInsertionPointToEnd(module->getBody());
  declareType(builder, pointerName, {"write", "read"}, "-+");
  declareType(builder, objectName, {"write", "read", "fields"}, "-+=");

  llvm::StringSet<> taken = {pointerName, objectName};
  for (const CheckResult &result : results) {
    Lattice lattice = result.lattice;
    for (std::string &qualifier : lattice.qualifiers)
      qualifier = makeUnique(qualifier, taken, "$");
    declareLattice(builder, lattice);
    for (const FunctionScheme &scheme : result.schemes) {
      StringRef name = program.getName(program.bodies[scheme.body].symbol);
      ExternOp::create(
          builder,
          makeUnique(result.lattice.name + "." + name.str(), taken, "$"),
          TypeAttr::get(SchemeBuilder(builder, lattice, scheme).build()),
          /*link_name=*/nullptr, /*pure=*/false, /*sym_visibility=*/nullptr);
    }
  }
  if (failed(verify(*module)))
    return failure();
  module->print(stream, OpPrintingFlags().assumeVerified());
  stream << '\n';
  return success();
}
