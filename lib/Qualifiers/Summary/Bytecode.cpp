//===- Bytecode.cpp - Summaries as MLIR bytecode --------------------------===//
//
// A summary is an empty module with one attribute for each table. A table is an
// array of 32-bit words: its length, and then what `visit` lists of each
// record.
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Summary/Bytecode.h"

#include "lib/Support/Files.h"
#include "lib/Support/Probe.h"

#include "mlir/Bytecode/BytecodeReader.h"
#include "mlir/Bytecode/BytecodeWriter.h"
#include "mlir/IR/AsmState.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/Diagnostics.h"

using namespace subtype::qualifiers;
using llvm::ArrayRef;
using llvm::StringRef;

static constexpr llvm::StringLiteral versionName = "qualifiers.version";
static constexpr llvm::StringLiteral stringsName = "qualifiers.strings";

/// A table refers only to those before it.
static void forEachTable(Summary &summary, uint32_t version, auto action) {
  action("qualifiers.files", summary.files);
  action("qualifiers.sites", summary.sites);
  action("qualifiers.symbols", summary.symbols);
  action("qualifiers.fields", summary.fields);
  action("qualifiers.slots", summary.slots);
  action("qualifiers.slot_flows", summary.slotFlows);
  action("qualifiers.suppressions", summary.suppressions);
  action("qualifiers.overrides", summary.overrides);
  action("qualifiers.annotations", summary.annotations);
  action("qualifiers.bodies", summary.bodies);
  if (version < 2)
    return;
  action("qualifiers.compilations", summary.compilations);
  action("qualifiers.omissions", summary.omissions);
}

namespace {
struct Writer {
  void number(uint32_t value) { words.push_back(static_cast<int32_t>(value)); }
  void enumeration(auto value) { number(static_cast<uint32_t>(value)); }
  void reference(Table, Id id) { number(id); }
  void optional(Table, Id id) { number(id); }
  void list(auto &records) {
    number(records.size());
    for (auto &record : records)
      record.visit(*this);
  }

  static constexpr uint32_t version = formatVersion;
  std::vector<int32_t> words;
};

struct Reader {
  void number(uint32_t &value) {
    isValid &= !words.empty();
    value = isValid ? words.consume_front() : 0;
  }
  template <typename Enum>
  void enumeration(Enum &value) {
    uint32_t word = 0;
    number(word);
    isValid &= word <= static_cast<uint32_t>(Enum::Last);
    value = static_cast<Enum>(isValid ? word : 0);
  }
  void reference(Table table, Id &id) {
    number(id);
    isValid &= id < summary.getSize(table);
  }
  void optional(Table table, Id &id) {
    number(id);
    isValid &= id == noId || id < summary.getSize(table);
  }
  void list(auto &records) {
    uint32_t size = 0;
    number(size);
    for (; isValid && size > 0; --size)
      records.emplace_back().visit(*this);
  }

  const Summary &summary;
  uint32_t version;
  ArrayRef<int32_t> words = {};
  bool isValid = true;
};
} // namespace

llvm::LogicalResult subtype::qualifiers::writeSummary(Summary &summary,
                                                      StringRef path) {
  mlir::MLIRContext context(mlir::MLIRContext::Threading::DISABLED);
  mlir::Builder builder(&context);
  mlir::OwningOpRef<mlir::ModuleOp> module =
      mlir::ModuleOp::create(builder.getUnknownLoc());
  module.get()->setAttr(versionName, builder.getI32IntegerAttr(formatVersion));
  std::vector<StringRef> strings;
  strings.reserve(summary.strings.size());
  for (Id id = 0; id < summary.strings.size(); ++id)
    strings.push_back(summary.strings[id]);
  module.get()->setAttr(stringsName, builder.getStrArrayAttr(strings));
  forEachTable(summary, formatVersion, [&](StringRef name, auto &table) {
    Writer writer;
    writer.list(table);
    module.get()->setAttr(name, builder.getDenseI32ArrayAttr(writer.words));
  });
  return writeFileAtomically(path, [&](llvm::raw_ostream &stream) {
    return mlir::writeBytecodeToFile(*module, stream);
  });
}

/// Checks the numbers that refer to a body's own values and calls.
static bool isWellFormed(const Body &body) {
  // Merging states can leave values unused, but never this many.
  constexpr uint32_t maxValues = 1U << 26U;
  auto isValue = [&](Value value) { return value < body.valueCount; };
  auto isValidCall = [&](const Call &call) {
    return isValue(call.object.value) &&
           llvm::all_of(call.arguments, [&](const Argument &argument) {
             return isValue(argument.value);
           });
  };
  auto isValidInstruction = [&](const Instruction &instruction) {
    return isValue(instruction.target) && isValue(instruction.source) &&
           (instruction.opcode < Opcode::Label || instruction.detail == noId ||
            instruction.detail < maxValues) &&
           (!llvm::is_contained(
                {Opcode::Call, Opcode::WhenZero, Opcode::WhenNonZero},
                instruction.opcode) ||
            instruction.detail < body.calls.size());
  };
  return body.valueCount < maxValues && body.parameterCount <= UINT16_MAX &&
         body.getInterfaceEnd() <= body.valueCount &&
         llvm::all_of(body.calls, isValidCall) &&
         llvm::all_of(body.instructions, isValidInstruction);
}

static bool readTables(mlir::Operation *module, uint32_t version,
                       Summary &summary) {
  auto strings = module->getAttrOfType<mlir::ArrayAttr>(stringsName);
  if (!strings)
    return false;
  for (auto [id, element] : llvm::enumerate(strings)) {
    auto text = llvm::dyn_cast<mlir::StringAttr>(element);
    if (!text || summary.strings.intern(text) != id)
      return false;
  }
  Reader reader{summary, version};
  forEachTable(summary, version, [&](StringRef name, auto &table) {
    auto words = module->getAttrOfType<mlir::DenseI32ArrayAttr>(name);
    reader.words = words ? words.asArrayRef() : ArrayRef<int32_t>();
    reader.list(table);
    reader.isValid &= reader.words.empty();
  });
  return reader.isValid && llvm::all_of(summary.bodies, isWellFormed);
}

llvm::Expected<Summary> subtype::qualifiers::readSummary(StringRef path) {
  auto refuse = [&](const llvm::Twine &reason) {
    return llvm::createStringError(path + ": error: " + reason);
  };
  BufferOrError buffer = readBytes(path);
  if (!buffer)
    return buffer.takeError();
  constexpr StringRef foreign = "this is not a summary from SubtypeQualPlugin";
  constexpr StringRef damaged =
      "the summary is damaged; compile its source again";
  if (!mlir::isBytecode(**buffer))
    return refuse(foreign);

  mlir::MLIRContext context(mlir::MLIRContext::Threading::DISABLED);
  context.allowUnregisteredDialects();
  mlir::ScopedDiagnosticHandler silence(
      &context, [](mlir::Diagnostic &) { return mlir::success(); });
  mlir::Block block;
  auto read = [&] {
    return mlir::readBytecodeFile(**buffer, &block,
                                  mlir::ParserConfig(&context));
  };
  if (!isSafeToRead((*buffer)->getBufferSize(), [&] { (void)read(); }) ||
      failed(read()))
    return refuse(damaged);
  auto version =
      block.empty()
          ? nullptr
          : block.front().getAttrOfType<mlir::IntegerAttr>(versionName);
  if (!version)
    return refuse(foreign);
  uint64_t found = version.getValue().getLimitedValue();
  if (found == 0 || found > formatVersion)
    return refuse("the summary has format " + llvm::Twine(found) +
                  " and this tool reads formats up to " +
                  llvm::Twine(formatVersion) +
                  "; compile its source again with the matching plugin");
  Summary summary;
  if (!readTables(&block.front(), found, summary))
    return refuse(damaged);
  return summary;
}
