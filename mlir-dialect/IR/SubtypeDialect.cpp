//===- SubtypeDialect.cpp - The subtype dialect ---------------------------===//

#include "mlir-dialect/IR/BuiltinConstructors.h"
#include "mlir-dialect/IR/Marks.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir-dialect/Verify/ExplicitVerifier.h"

#include "mlir/AsmParser/AsmParser.h"
#include "mlir/Interfaces/FoldInterfaces.h"
#include "llvm/Support/SourceMgr.h"

#include <mutex>

using namespace mlir;
using namespace subtype;

#include "subtype/SubtypeDialect.cpp.inc"

/// Whether the tree at `node` has more than `budget` nodes. It looks at no
/// more.
template <typename Node, typename ChildrenFn>
static bool exceeds(Node node, int &budget, ChildrenFn children) {
  return --budget < 0 ||
         llvm::any_of(
             children(node),
             [&](Node child) { return exceeds(child, budget, children); });
}

namespace {
/// Gives every large type and witness an alias. Printing then takes space in
/// the size of their graph, where it would otherwise follow their tree.
struct SubtypeAliases : OpAsmDialectInterface {
  using OpAsmDialectInterface::OpAsmDialectInterface;

  AliasResult getAlias(Type type, raw_ostream &os) const override {
    int budget = 64;
    if (!exceeds(type, budget, getChildren))
      return AliasResult::NoAlias;
    os << "type";
    return AliasResult::OverridableAlias;
  }

  AliasResult getAlias(Attribute attribute, raw_ostream &os) const override {
    auto witness = dyn_cast<WitnessAttr>(attribute);
    int budget = 12;
    if (!witness || !exceeds(witness, budget, [](WitnessAttr node) {
          return node.getPremises();
        }))
      return AliasResult::NoAlias;
    os << "witness";
    return AliasResult::OverridableAlias;
  }
};

/// Keeps folding from hoisting a constant out of the region that it stands in.
/// Its type may have a variable that is bound there, and a binding that is only
/// a lambda must stay so.
struct SubtypeFolding : DialectFoldInterface {
  using DialectFoldInterface::DialectFoldInterface;

  bool shouldMaterializeInto(Region *region) const override {
    return isa<LetOp, LambdaOp, DelayOp, ProgramOp, OpenOp>(
        region->getParentOp());
  }
};

/// The schemes that `parseScheme` has read. Clients call it for every op.
struct ParsedSchemes : DialectInterface::Base<ParsedSchemes> {
  MLIR_DEFINE_EXPLICIT_INTERNAL_INLINE_TYPE_ID(ParsedSchemes)
  explicit ParsedSchemes(Dialect *dialect) : Base(dialect) {}

  std::mutex mutex;
  llvm::StringMap<SchemeType> byText;
};
} // namespace

void SubtypeDialect::initialize() {
  registerAttributes();
  registerTypes();
  registerOperations();
  registerBytecode();
  addInterfaces<ParsedSchemes, SubtypeAliases, SubtypeFolding>();
  attachBuiltinConstructors(*getContext());
}

LogicalResult SubtypeDialect::verifyOperationAttribute(Operation *op,
                                                       NamedAttribute named) {
  if ((named.getName() == fallbackAttrName && isa<InstanceOp>(op)) ||
      (named.getName() == faultyAttrName && isa<DefOp>(op)))
    return success();
  if (named.getName() == originalOpAttrName) {
    auto pair = dyn_cast<ArrayAttr>(named.getValue());
    if (isa<DefOp, ApplyOp, YieldOp>(op) && pair && pair.size() == 2 &&
        isa<StringAttr>(pair[0]) && isa<DictionaryAttr>(pair[1]))
      return success();
    return emitError(op->getLoc())
           << "'" << originalOpAttrName
           << "' must hold the name and the attributes of an op";
  }
  if (named.getName() != explicitAttrName)
    return emitError(op->getLoc())
           << "unknown attribute '" << named.getName().getValue() << "'";
  auto module = dyn_cast<ModuleOp>(op);
  if (!module || !isa<UnitAttr>(named.getValue()))
    return emitError(op->getLoc()) << "'" << explicitAttrName
                                   << "' must be a unit attribute of a module";
  return ExplicitVerifier::verify(module);
}

static SchemeType parseNewScheme(StringRef text, MLIRContext *context) {
  // Only the body of an op may use the plain spelling, so borrow one.
  std::string source = ("subtype.extern @scheme : " + text).str();
  llvm::SourceMgr sources;
  sources.AddNewSourceBuffer(llvm::MemoryBuffer::getMemBuffer(source, "scheme"),
                             SMLoc());
  Block block;
  if (failed(parseAsmSourceFile(sources, &block, ParserConfig(context))))
    return {};
  return cast<ExternOp>(block.front()).getScheme();
}

SchemeType subtype::parseScheme(StringRef text, MLIRContext *context) {
  auto *dialect = context->getLoadedDialect<SubtypeDialect>();
  if (!dialect)
    return parseNewScheme(text, context);
  auto *parsed = dialect->getRegisteredInterface<ParsedSchemes>();
  std::scoped_lock lock(parsed->mutex);
  SchemeType &scheme = parsed->byText[text];
  if (!scheme)
    scheme = parseNewScheme(text, context);
  return scheme;
}
