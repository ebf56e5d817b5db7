//===- KnownOps.cpp - What no interface says of upstream's ops ------------===//
//
// TOSA's ops go by name, which spares its very large header.
//
//===----------------------------------------------------------------------===//

#include "lib/Transforms/Refine/KnownOps.h"

#include "mlir/Dialect/Tensor/IR/Tensor.h"
#include "llvm/Support/CheckedArithmetic.h"

using namespace subtype;
using namespace subtype::refine;

static constexpr int64_t dynamic = ShapedType::kDynamic;

//===----------------------------------------------------------------------===//
// Control flow
//===----------------------------------------------------------------------===//

bool refine::hasKnownBranches(Operation *op) {
  StringRef name = op->getName().getStringRef();
  return op->isRegistered() &&
         (name == "tosa.while_loop" || name == "tosa.cond_if");
}

bool refine::addKnownBranches(Operation *op,
                              RegionBranchSuccessorMapping &targets) {
  bool isLoop = op->getName().getStringRef() == "tosa.while_loop";
  auto forward = [&](MutableArrayRef<OpOperand> operands, ValueRange values) {
    if (operands.size() != values.size())
      return false;
    for (auto [operand, value] : llvm::zip_equal(operands, values))
      targets[&operand].push_back(value);
    return true;
  };
  auto getYielded = [](Region &region) {
    return region.front().back().getOpOperands();
  };
  MutableArrayRef<OpOperand> inputs = op->getOpOperands();
  for (Region &region : op->getRegions()) {
    ValueRange arguments = region.getArguments();
    if (isLoop ? !forward(inputs, arguments) ||
                     !forward(getYielded(op->getRegion(1)), arguments)
               : !forward(getYielded(region), op->getResults()) ||
                     !(arguments.empty() ||
                       forward(inputs.drop_front(), arguments)))
      return false;
  }
  return !isLoop || forward(inputs, op->getResults());
}

bool refine::isKnownToSkip(Region &region, ArrayRef<Attribute> operands) {
  if (region.getParentOp()->getName().getStringRef() != "tosa.cond_if" ||
      !region.getParentOp()->isRegistered())
    return false;
  auto condition = dyn_cast_if_present<SplatElementsAttr>(operands.front());
  return condition &&
         condition.getSplatValue<bool>() == (region.getRegionNumber() == 1);
}

//===----------------------------------------------------------------------===//
// Shapes
//===----------------------------------------------------------------------===//

/// The integers of a constant, with `dynamic` for each hole.
static std::optional<SmallVector<int64_t>> getIntegers(Fact fact) {
  Attribute constant = getConstant(fact);
  if (auto partial = dyn_cast_if_present<DenseI64ArrayAttr>(constant))
    return llvm::to_vector(partial.asArrayRef());
  auto read = [](const APInt &value) {
    return value.trySExtValue().value_or(dynamic);
  };
  if (auto integer = dyn_cast_if_present<IntegerAttr>(constant))
    return SmallVector<int64_t>{read(integer.getValue())};
  if (auto elements = dyn_cast_if_present<DenseIntElementsAttr>(constant))
    return llvm::to_vector_of<int64_t>(llvm::map_range(elements, read));
  return std::nullopt;
}

static int64_t getInteger(Fact fact) {
  auto integers = getIntegers(fact);
  return integers && integers->size() == 1 ? integers->front() : dynamic;
}

static SmallVector<int64_t> concatenate(ArrayRef<Fact> parts, size_t axis) {
  auto getShape = [](Fact part) {
    return cast<ShapedType>(getType(part)).getShape();
  };
  auto shape = llvm::to_vector(getShape(parts.front()));
  for (Fact part : parts.drop_front()) {
    for (auto [index, size, added] : llvm::enumerate(shape, getShape(part))) {
      if (index != axis)
        size = size == dynamic ? added : size;
      else if (size == dynamic || added == dynamic)
        size = dynamic;
      else
        size = llvm::checkedAdd(size, added).value_or(dynamic);
    }
  }
  return shape;
}

bool refine::hasKnownShape(Operation *op) {
  return isa<tensor::ReshapeOp, tensor::BitcastOp, tensor::CollapseShapeOp,
             tensor::ConcatOp>(op);
}

std::optional<SmallVector<int64_t>>
refine::getKnownShape(Operation *op, ArrayRef<Fact> operands) {
  auto last = dyn_cast<RankedTensorType>(getType(operands.back()));
  if (!last)
    return std::nullopt;
  if (isa<tensor::BitcastOp>(op))
    return llvm::to_vector(last.getShape());
  if (auto concat = dyn_cast<tensor::ConcatOp>(op))
    return concatenate(operands, concat.getDim());
  if (auto collapse = dyn_cast<tensor::CollapseShapeOp>(op))
    return llvm::to_vector(tensor::CollapseShapeOp::inferCollapsedType(
                               last, collapse.getReassociationIndices())
                               .getShape());
  if (auto sizes = getIntegers(operands.back()))
    return sizes;
  if (last.isDynamicDim(0))
    return std::nullopt;
  return SmallVector<int64_t>(last.getDimSize(0), dynamic);
}

//===----------------------------------------------------------------------===//
// Constants
//===----------------------------------------------------------------------===//

using Arithmetic = std::optional<int64_t> (*)(int64_t, int64_t);

/// What an elementwise op on TOSA's shapes does with two sizes.
static Arithmetic getArithmetic(StringRef name) {
  using Size = std::optional<int64_t>;
  return llvm::StringSwitch<Arithmetic>(name)
      .Case("tosa.add_shape", llvm::checkedAdd<int64_t>)
      .Case("tosa.sub_shape", llvm::checkedSub<int64_t>)
      .Case("tosa.mul_shape", llvm::checkedMul<int64_t>)
      .Case("tosa.max_shape",
            [](int64_t x, int64_t y) { return Size(std::max(x, y)); })
      .Case("tosa.min_shape",
            [](int64_t x, int64_t y) { return Size(std::min(x, y)); })
      .Case("tosa.div_floor_shape",
            [](int64_t x, int64_t y) {
              return x >= 0 && y > 0 ? Size(x / y) : Size();
            })
      .Case("tosa.div_ceil_shape",
            [](int64_t x, int64_t y) {
              return x >= 0 && y > 0 ? Size(x / y + (x % y != 0)) : Size();
            })
      .Case("tosa.mod_shape",
            [](int64_t x, int64_t y) {
              return x >= 0 && y > 0 ? Size(x % y) : Size();
            })
      .Default(nullptr);
}

bool refine::hasKnownFolder(Operation *op) {
  StringRef name = op->getName().getStringRef();
  return op->isRegistered() &&
         (isa<tensor::FromElementsOp>(op) || name == "shape.shape_of" ||
          name == "tosa.dim" || name == "tosa.concat_shape" ||
          name == "tosa.slice_shape" || getArithmetic(name));
}

/// The list of sizes that `op` makes.
static std::optional<SmallVector<int64_t>> foldSizes(Operation *op,
                                                     ArrayRef<Fact> operands) {
  StringRef name = op->getName().getStringRef();
  SmallVector<int64_t> sizes;
  if (name == "shape.shape_of" || name == "tosa.dim") {
    auto type = dyn_cast<RankedTensorType>(getType(operands.front()));
    if (!type)
      return std::nullopt;
    if (name != "tosa.dim")
      return llvm::to_vector(type.getShape());
    int64_t axis = op->getAttrOfType<IntegerAttr>("axis").getInt();
    if (axis < 0 || axis >= type.getRank())
      return std::nullopt;
    return SmallVector<int64_t>{type.getDimSize(axis)};
  }
  if (isa<tensor::FromElementsOp>(op))
    return llvm::to_vector_of<int64_t>(llvm::map_range(operands, getInteger));

  for (Fact operand : operands) {
    auto part = getIntegers(operand);
    if (!part)
      return std::nullopt;
    sizes.append(*part);
  }
  if (name == "tosa.slice_shape") {
    int64_t count = sizes.pop_back_val(), start = sizes.pop_back_val();
    if (start < 0 || count < 0 || start + count > std::ssize(sizes))
      return std::nullopt;
    return llvm::to_vector(ArrayRef(sizes).slice(start, count));
  }
  if (Arithmetic combine = getArithmetic(name)) {
    size_t rank = sizes.size() / 2;
    for (size_t index : llvm::seq(rank)) {
      int64_t left = sizes[index], right = sizes[rank + index];
      sizes[index] = left == dynamic || right == dynamic
                         ? dynamic
                         : combine(left, right).value_or(dynamic);
    }
    sizes.truncate(rank);
  }
  return sizes;
}

Attribute refine::foldKnownOp(Operation *op, ArrayRef<Fact> operands) {
  std::optional<SmallVector<int64_t>> sizes = foldSizes(op, operands);
  if (!sizes)
    return {};
  Builder builder(op->getContext());
  if (llvm::is_contained(*sizes, dynamic))
    return builder.getDenseI64ArrayAttr(*sizes);
  // With all its elements known, this op has a folder.
  return isa<tensor::FromElementsOp>(op) ? Attribute()
                                         : builder.getIndexTensorAttr(*sizes);
}

//===----------------------------------------------------------------------===//
// Operands that give sizes
//===----------------------------------------------------------------------===//

/// Fills in the `?`s of `listed` with `found`, which has a size for each of
/// them, and drops their operands.
static SmallVector<int64_t> fillIn(ArrayRef<int64_t> listed,
                                   ArrayRef<int64_t> found,
                                   MutableOperandRange operands,
                                   SmallVectorImpl<Value> &dropped) {
  SmallVector<int64_t> filled(listed);
  SmallVector<Value> kept;
  unsigned next = 0;
  for (int64_t &size : filled) {
    if (size != dynamic)
      continue;
    size = found[next];
    (size == dynamic ? kept : dropped).push_back(operands[next++].get());
  }
  operands.assign(kept);
  return filled;
}

/// The sizes of `precise` where `listed` has a `?`.
static SmallVector<int64_t> findSizes(ArrayRef<int64_t> listed, Type precise) {
  SmallVector<int64_t> found;
  for (auto [before, after] :
       llvm::zip_equal(listed, cast<ShapedType>(precise).getShape()))
    if (before == dynamic)
      found.push_back(after);
  return found;
}

bool refine::hasSizeOperands(Operation *op) {
  return isa<tensor::EmptyOp, tensor::SplatOp, tensor::GenerateOp,
             tensor::ExtractSliceOp, tensor::ExpandShapeOp>(op);
}

void refine::dropSizeOperands(Operation *op, Type type,
                              SmallVectorImpl<Value> &dropped) {
  ArrayRef<int64_t> old = cast<ShapedType>(op->getResultTypes()[0]).getShape();
  SmallVector<int64_t> found = findSizes(old, type);
  op->getResult(0).setType(type);
  llvm::TypeSwitch<Operation *>(op)
      .Case<tensor::EmptyOp, tensor::SplatOp>([&](auto sized) {
        fillIn(old, found, sized.getDynamicSizesMutable(), dropped);
      })
      .Case([&](tensor::GenerateOp generate) {
        fillIn(old, found, generate.getDynamicExtentsMutable(), dropped);
      })
      .Case([&](tensor::ExtractSliceOp slice) {
        // The result may lack dimensions of size one, but none that is dynamic.
        slice.setStaticSizes(fillIn(slice.getStaticSizes(), found,
                                    slice.getSizesMutable(), dropped));
      })
      .Case([&](tensor::ExpandShapeOp expand) {
        ArrayRef<int64_t> listed = expand.getStaticOutputShape();
        expand.setStaticOutputShape(fillIn(listed, findSizes(listed, type),
                                           expand.getOutputShapeMutable(),
                                           dropped));
        // A group of dimensions is dynamic on both sides or on neither.
        OpBuilder builder(op);
        Type collapsed = narrowShape(
            expand.getSrcType(),
            tensor::CollapseShapeOp::inferCollapsedType(
                expand.getResultType(), expand.getReassociationIndices()));
        if (collapsed && collapsed != expand.getSrcType())
          expand.getSrcMutable().assign(
              buildCast(builder, op->getLoc(), expand.getSrc(), collapsed));
      });
}
