// A small dialect. Only its traits refer to Subtype.

include "mlir/IR/AttrTypeBase.td"
include "mlir/IR/OpBase.td"
include "subtype/SubtypeInterfaces.td"

def Toy_Dialect : Dialect {
  let name = "toy";
  let useDefaultTypePrinterParser = 1;
}

def Toy_PairType : TypeDef<Toy_Dialect, "Pair", [
    DeclareTypeInterfaceMethods<Subtype_TypeConstructorInterface,
                                ["materializeMap"]>]> {
  let mnemonic = "pair";
  let parameters = (ins "::mlir::Type":$element);
  let assemblyFormat = "`<` $element `>`";
}

// The ops accept any type, so that they can be built before types are known.
class Toy_Op<string name, dag operands, dag outputs, list<Trait> traits = []>
    : Op<Toy_Dialect, name, traits> {
  let arguments = operands;
  let results = outputs;
  let assemblyFormat = "operands attr-dict `:` functional-type(operands, results)";
}

def Toy_AddOp : Toy_Op<"add", (ins AnyType:$lhs, AnyType:$rhs), (outs AnyType),
    [Subtype_Scheme<"(a <: f64) => (a, a) -> a">]>;
def Toy_CastOp : Toy_Op<"cast", (ins AnyType:$input), (outs AnyType)>;
def Toy_PackOp : Toy_Op<"pack", (ins AnyType, AnyType), (outs AnyType),
    [Subtype_Scheme<"(a, a) -> !toy.pair<f32><a>">]>;
def Toy_UnpackOp : Toy_Op<"unpack", (ins AnyType:$pair), (outs AnyType, AnyType),
    [Subtype_Scheme<"!toy.pair<f32><a> -> (a, a)">]>;
