//===- Bytecode.cpp - The dialect's bytecode encoding ---------------------===//

#include "mlir-dialect/IR/Bytecode.h"
#include "lib/Support/Probe.h"
#include "subtype/Dialect.h"

#include "mlir/Bytecode/BytecodeImplementation.h"
#include "mlir/Bytecode/BytecodeReader.h"

using namespace mlir;
using namespace subtype;

namespace {
// Stored files hold these numbers: append, never renumber.
constexpr uint64_t currentVersion = 2;
enum class AttributeCode : uint8_t { Constraint, Witness };
enum class TypeCode : uint8_t {
  Unknown,
  Var,
  Fn,
  Product,
  Con,
  App,
  Record,
  Self,
  Mu,
  Back,
  Scheme,
  Witness,
  // Version 2 adds these, and changes no encoding.
  Variadic,
  Region,
  Operation,
  Number,
  Size,
  Attribute,
  Sized
};

/// Reads fields in sequence. After a failure every read gives a null value, so
/// `build` is the only place that has to check.
class Reader {
public:
  explicit Reader(DialectBytecodeReader &reader) : reader(reader) {}

  /// Reads a number, refusing any above `limit`.
  template <typename T>
  T number(T limit) {
    uint64_t value = 0;
    isGood = isGood && succeeded(reader.readVarInt(value));
    if (isGood && value > static_cast<uint64_t>(limit)) {
      reader.emitError() << "unknown code " << value << " in subtype bytecode";
      isGood = false;
    }
    return isGood ? static_cast<T>(value) : T();
  }

  template <typename T>
  T one() {
    T value;
    if constexpr (std::is_base_of_v<Type, T>)
      isGood = isGood && succeeded(reader.readType(value));
    else
      isGood = isGood && succeeded(reader.readAttribute(value));
    return value;
  }

  template <typename T>
  T optional() {
    return number(true) ? one<T>() : T();
  }

  /// Unlike `readList`, this does not trust the size enough to reserve it.
  template <typename T>
  SmallVector<T> list() {
    SmallVector<T> values;
    for (uint64_t size = number(UINT64_MAX); isGood && size; --size)
      values.push_back(one<T>());
    return values;
  }

  /// Builds a `T` from `fields`, which braces have evaluated in order.
  template <typename T, typename... Fields>
  T build(const std::tuple<Fields...> &fields) {
    if (!isGood)
      return {};
    auto report = [&] { return reader.emitError(); };
    function_ref<InFlightDiagnostic()> emitError = report;
    return std::apply(
        [&](const Fields &...field) -> T {
          if constexpr (requires { T::verify(emitError, view(field)...); })
            if (failed(T::verify(emitError, view(field)...)))
              return {};
          return T::get(reader.getContext(), view(field)...);
        },
        fields);
  }

private:
  template <typename T>
  static const T &view(const T &field) {
    return field;
  }
  template <typename T>
  static ArrayRef<T> view(const SmallVector<T> &field) {
    return field;
  }

  DialectBytecodeReader &reader;
  bool isGood = true;
};

/// Writes what `Reader` reads.
class Writer {
public:
  explicit Writer(DialectBytecodeWriter &writer) : writer(writer) {}

  template <typename T>
  struct Optional {
    T value;
  };

  template <typename... Fields>
  LogicalResult write(const Fields &...fields) {
    (put(fields), ...);
    return success();
  }

private:
  template <typename T>
  void put(const T &field) {
    if constexpr (std::is_base_of_v<Type, T>)
      writer.writeType(field);
    else if constexpr (std::is_base_of_v<Attribute, T>)
      writer.writeAttribute(field);
    else
      writer.writeVarInt(static_cast<uint64_t>(field));
  }
  template <typename T>
  void put(const ArrayRef<T> &fields) {
    writer.writeList(fields, [&](T field) { put(field); });
  }
  template <typename T>
  void put(const Optional<T> &field) {
    put(bool(field.value));
    if (field.value)
      put(field.value);
  }

  DialectBytecodeWriter &writer;
};

struct SubtypeBytecode : BytecodeDialectInterface {
  explicit SubtypeBytecode(Dialect *dialect)
      : BytecodeDialectInterface(dialect) {}

  void writeVersion(DialectBytecodeWriter &writer) const override {
    writer.writeVarInt(currentVersion);
  }

  std::unique_ptr<DialectVersion>
  readVersion(DialectBytecodeReader &reader) const override {
    uint64_t version = 0;
    if (failed(reader.readVarInt(version)))
      return nullptr;
    if (version <= currentVersion)
      return std::make_unique<DialectVersion>();
    reader.emitError() << "the file has version " << version
                       << " of the subtype dialect, but this program reads "
                          "only up to version "
                       << currentVersion;
    return nullptr;
  }

  Attribute readAttribute(DialectBytecodeReader &reader) const override {
    Reader in(reader);
    if (in.number(AttributeCode::Witness) == AttributeCode::Constraint)
      return in.build<ConstraintAttr>(
          std::tuple{static_cast<ConstraintKind>(
                         in.number(getMaxEnumValForConstraintKind())),
                     in.optional<StringAttr>(), in.list<Type>()});
    return in.build<WitnessAttr>(std::tuple{
        static_cast<WitnessKind>(in.number(getMaxEnumValForWitnessKind())),
        in.one<ConstraintAttr>(), in.list<WitnessAttr>(),
        in.optional<StringAttr>(), in.list<Type>(), in.number(UINT_MAX)});
  }

  LogicalResult writeAttribute(Attribute attribute,
                               DialectBytecodeWriter &writer) const override {
    Writer out(writer);
    using OptionalName = Writer::Optional<StringAttr>;
    if (auto constraint = dyn_cast<ConstraintAttr>(attribute))
      return out.write(AttributeCode::Constraint, constraint.getKind(),
                       OptionalName{constraint.getName()},
                       constraint.getTypes());
    auto witness = cast<WitnessAttr>(attribute);
    return out.write(AttributeCode::Witness, witness.getKind(),
                     witness.getConclusion(), witness.getPremises(),
                     OptionalName{witness.getSymbol()},
                     witness.getTypeArguments(), witness.getIndex());
  }

  Type readType(DialectBytecodeReader &reader) const override {
    Reader in(reader);
    switch (in.number(TypeCode::Sized)) {
    case TypeCode::Unknown:
      return in.build<UnknownType>(std::tuple{});
    case TypeCode::Var:
      return in.build<VarType>(std::tuple{in.one<StringAttr>()});
    case TypeCode::Fn:
      return in.build<FnType>(std::tuple{in.one<Type>(), in.one<Type>()});
    case TypeCode::Product:
      return in.build<ProductType>(std::tuple{in.list<Type>()});
    case TypeCode::Con:
      return in.build<ConType>(
          std::tuple{in.one<StringAttr>(), in.list<Type>()});
    case TypeCode::App:
      return in.build<AppType>(std::tuple{in.one<Type>(), in.list<Type>()});
    case TypeCode::Record:
      return in.build<RecordType>(std::tuple{
          in.list<StringAttr>(), in.list<Type>(), in.optional<Type>()});
    case TypeCode::Self:
      return in.build<SelfType>(std::tuple{});
    case TypeCode::Mu:
      return in.build<MuType>(std::tuple{in.one<Type>()});
    case TypeCode::Back:
      return in.build<BackType>(std::tuple{in.number(UINT_MAX)});
    case TypeCode::Scheme:
      return in.build<SchemeType>(std::tuple{
          in.list<StringAttr>(), in.list<ConstraintAttr>(), in.one<Type>()});
    case TypeCode::Witness:
      return in.build<WitnessType>(std::tuple{in.one<ConstraintAttr>()});
    case TypeCode::Variadic:
      return in.build<VariadicType>(std::tuple{in.one<Type>()});
    case TypeCode::Region:
      return in.build<RegionType>(std::tuple{in.one<Type>(), in.one<Type>()});
    case TypeCode::Operation:
      return in.build<OperationType>(std::tuple{in.one<StringAttr>(),
                                                in.list<SchemeType>(),
                                                in.one<DictionaryAttr>()});
    case TypeCode::Number:
      return in.build<NumberType>(std::tuple{int64_t(in.number(UINT64_MAX))});
    case TypeCode::Size:
      return in.build<SizeType>(
          std::tuple{in.one<StringAttr>(), in.list<Type>()});
    case TypeCode::Attribute:
      return in.build<AttributeType>(std::tuple{in.one<StringAttr>()});
    case TypeCode::Sized:
      return in.build<SizedType>(
          std::tuple{in.one<Type>(), in.list<Type>(), in.list<Type>()});
    }
    llvm_unreachable("`number` checks the range");
  }

  LogicalResult writeType(Type type,
                          DialectBytecodeWriter &writer) const override {
    Writer out(writer);
    if (auto variable = dyn_cast<VarType>(type))
      return out.write(TypeCode::Var, variable.getName());
    if (auto function = dyn_cast<FnType>(type))
      return out.write(TypeCode::Fn, function.getArgument(),
                       function.getResult());
    if (auto product = dyn_cast<ProductType>(type))
      return out.write(TypeCode::Product, product.getElements());
    if (auto named = dyn_cast<ConType>(type))
      return out.write(TypeCode::Con, named.getName(), named.getArguments());
    if (auto applied = dyn_cast<AppType>(type))
      return out.write(TypeCode::App, applied.getHead(),
                       applied.getArguments());
    if (auto record = dyn_cast<RecordType>(type))
      return out.write(TypeCode::Record, record.getLabels(), record.getFields(),
                       Writer::Optional<Type>{record.getTail()});
    if (auto recursive = dyn_cast<MuType>(type))
      return out.write(TypeCode::Mu, recursive.getBody());
    if (auto back = dyn_cast<BackType>(type))
      return out.write(TypeCode::Back, back.getDepth());
    if (auto scheme = dyn_cast<SchemeType>(type))
      return out.write(TypeCode::Scheme, scheme.getVariables(),
                       scheme.getConstraints(), scheme.getBody());
    if (auto witness = dyn_cast<WitnessType>(type))
      return out.write(TypeCode::Witness, witness.getConstraint());
    if (auto variadic = dyn_cast<VariadicType>(type))
      return out.write(TypeCode::Variadic, variadic.getElement());
    if (auto region = dyn_cast<RegionType>(type))
      return out.write(TypeCode::Region, region.getArguments(),
                       region.getResults());
    if (auto operation = dyn_cast<OperationType>(type))
      return out.write(TypeCode::Operation, operation.getOpName(),
                       operation.getSchemes(), operation.getAttributes());
    if (auto number = dyn_cast<NumberType>(type))
      return out.write(TypeCode::Number, number.getValue());
    if (auto size = dyn_cast<SizeType>(type))
      return out.write(TypeCode::Size, size.getFunction(), size.getOperands());
    if (auto attribute = dyn_cast<AttributeType>(type))
      return out.write(TypeCode::Attribute, attribute.getAttributeName());
    if (auto sized = dyn_cast<SizedType>(type))
      return out.write(TypeCode::Sized, sized.getPrototype(), sized.getSizes(),
                       sized.getArguments());
    return out.write(isa<SelfType>(type) ? TypeCode::Self : TypeCode::Unknown);
  }
};
} // namespace

void SubtypeDialect::registerBytecode() { addInterfaces<SubtypeBytecode>(); }

llvm::Error subtype::screenBytecode(llvm::MemoryBufferRef input,
                                    const DialectRegistry &registry) {
  if (!isBytecode(input) || isSafeToRead(input.getBufferSize(), [&] {
        MLIRContext context(registry, MLIRContext::Threading::DISABLED);
        context.allowUnregisteredDialects();
        context.printOpOnDiagnostic(false);
        Block block;
        (void)readBytecodeFile(input, &block, ParserConfig(&context));
      }))
    return llvm::Error::success();
  return llvm::createStringError(input.getBufferIdentifier() +
                                 ": error: the bytecode is damaged");
}
