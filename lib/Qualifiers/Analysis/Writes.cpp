//===- Writes.cpp - Which parameters a function writes through ------------===//
//
// The qualifier `written` starts at each write, and flows against the data: to
// the pointers that the target was derived from. Schemes are polymorphic, so in
//
//   char *data(struct buffer *b) { return b->data; }
//   void clear(struct buffer *b) { data(b)[0] = 0; }
//
// only `clear` writes through something that `b` leads to.
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Analysis/Writes.h"

#include "lib/Qualifiers/Analysis/Inference.h"
#include "lib/Qualifiers/Summary/Liveness.h"

using namespace llvm;
using namespace subtype::qualifiers;

namespace {
enum Qualifier : uint8_t { Untouched, Written };

/// The three variables of a pointer.
enum Aspect : uint8_t {
  /// Its pointee is written.
  Direct,
  /// The pointee of a pointer that is loaded from it is written.
  Deep,
  /// A pointer that is stored in it may be written through. Unlike the other
  /// two, this flows along with the data.
  Exposed
};
constexpr unsigned aspectCount = 3;
constexpr std::array<Aspect, aspectCount> aspects = {Direct, Deep, Exposed};

class WriteInference {
public:
  WriteInference(const Summary &program, const CallGraph &graph,
                 const Lattice &lattice, bool wantsSites)
      : program(program), graph(graph), wantsSites(wantsSites),
        inference(lattice), functions(program.bodies.size()) {}

  void inferGroup(ArrayRef<Id> group);
  std::vector<Write> solve();
  FunctionScheme describe(Id index);

private:
  using Pointer = std::array<Variable, aspectCount>;
  struct Function {
    /// A port for each aspect of each value of the interface.
    std::vector<Variable> interface;
    /// While there is none, calls use `interface` itself.
    Id scheme = noId;
    Id firstPort = 0, portCount = 0;
  };

  Pointer addUnrelated() {
    return {inference.addVariable(), inference.addVariable(),
            inference.addVariable()};
  }
  Pointer addPointer();
  /// Values get variables when they are first needed.
  const Pointer &get(Value value);
  void define(Value value, Pointer pointer);
  void derive(const Pointer &target, const Pointer &source);
  void escape(const Argument &argument);
  Variable getShared(DenseMap<Id, Variable> &table, Id key);
  void inferBody(Id index);
  void inferInstruction(const Body &body, const Instruction &instruction);
  void inferCall(const Call &call, Value result, Id target);

  const Summary &program;
  const CallGraph &graph;
  bool wantsSites;
  Inference inference;
  std::vector<Function> functions;
  DenseMap<Id, Variable> globals, borrowedFields;
  // Of the current body.
  std::vector<std::optional<Pointer>> values;
  /// Several instructions assign the value.
  BitVector isJoin;
  /// That of the current instruction, if sites are wanted.
  Id currentSite = noId;
};
} // namespace

/// Whether the callers of a function supply this aspect of `value`.
static bool isInput(Value value, Aspect aspect) {
  return (value == resultValue) != (aspect == Exposed);
}

/// Whether the function of `body` has this value of the interface.
static bool hasValue(const Body &body, Value value) {
  return value == restValue ? body.isVariadic
                            : value != thisValue || body.hasObject;
}

static Id getPort(Value value, Aspect aspect) {
  return (value - resultValue) * aspectCount + aspect;
}

WriteInference::Pointer WriteInference::addPointer() {
  Pointer pointer = addUnrelated();
  inference.addFlow(pointer[Deep], pointer[Exposed]);
  return pointer;
}

const WriteInference::Pointer &WriteInference::get(Value value) {
  if (!values[value])
    values[value] = addPointer();
  return *values[value];
}

void WriteInference::derive(const Pointer &target, const Pointer &source) {
  inference.addFlow(target[Direct], source[Direct]);
  inference.addFlow(target[Deep], source[Deep]);
  inference.addFlow(source[Exposed], target[Exposed]);
}

/// For a value that only one instruction assigns.
void WriteInference::define(Value value, Pointer pointer) {
  if (values[value])
    derive(*values[value], pointer);
  else
    values[value] = pointer;
}

void WriteInference::escape(const Argument &argument) {
  if (argument.value == noValue || argument.passing != Passing::Writable)
    return;
  inference.addSource(Written, get(argument.value)[Direct], currentSite);
  inference.addSource(Written, get(argument.value)[Deep], currentSite);
}

Variable WriteInference::getShared(DenseMap<Id, Variable> &table, Id key) {
  auto [entry, isNew] = table.try_emplace(key);
  if (isNew)
    entry->second = inference.addGlobal();
  return entry->second;
}

void WriteInference::inferCall(const Call &call, Value result, Id target) {
  const Body &body = program.bodies[target];
  const Function &callee = functions[target];
  std::vector<Variable> actuals(callee.portCount, noVariable);
  auto connect = [&](Value formal, Value actual) {
    for (Aspect aspect : aspects) {
      Id port = getPort(formal, aspect);
      Variable inner = callee.interface[port];
      if (callee.scheme != noId) {
        if (!inference.isUsed(callee.scheme, callee.firstPort + port))
          continue;
        // Several arguments can meet at `...`.
        Variable &slot = actuals[callee.firstPort + port];
        if (formal != restValue) {
          slot = get(actual)[aspect];
          continue;
        }
        inner = slot = slot == noVariable ? inference.addVariable() : slot;
      }
      if (isInput(formal, aspect))
        inference.addFlow(get(actual)[aspect], inner);
      else
        inference.addFlow(inner, get(actual)[aspect]);
    }
  };
  if (call.returnsPointer)
    connect(resultValue, result);
  if (call.object.value != noValue)
    connect(thisValue, call.object.value);
  for (auto [index, argument] : enumerate(call.arguments))
    if (argument.value != noValue && argument.passing != Passing::Scalar)
      connect(body.getParameter(index), argument.value);
  if (callee.scheme != noId)
    inference.instantiate(callee.scheme, actuals, currentSite);
}

void WriteInference::inferInstruction(const Body &body,
                                      const Instruction &instruction) {
  auto [opcode, target, source, detail, site] = instruction;
  currentSite = wantsSites ? site : noId;
  switch (opcode) {
  case Opcode::Global: {
    Variable shared = getShared(globals, detail);
    return define(target, {inference.addVariable(), shared, shared});
  }
  case Opcode::Field: {
    Pointer pointer = get(source);
    if (program.fields[detail].kind == FieldKind::Borrowed) {
      Variable deep = inference.addVariable();
      pointer[Exposed] = getShared(borrowedFields, detail);
      inference.addFlow(deep, pointer[Deep]);
      inference.addFlow(deep, pointer[Exposed]);
      pointer[Deep] = deep;
    }
    return define(target, pointer);
  }
  case Opcode::Load: {
    const Pointer &holder = get(source);
    return define(target, {holder[Deep], holder[Deep], holder[Exposed]});
  }
  case Opcode::Store:
    inference.addFlow(get(target)[Exposed], get(source)[Direct]);
    [[fallthrough]];
  case Opcode::CopyObject:
    inference.addFlow(get(target)[Exposed], get(source)[Deep]);
    [[fallthrough]];
  case Opcode::Write:
    return inference.addSource(Written, get(target)[Direct], currentSite);
  case Opcode::Copy:
  case Opcode::Offset:
  case Opcode::Merge:
  case Opcode::Sanitize:
    if (!isJoin[target])
      return define(target, get(source));
    return derive(get(target), get(source));
  case Opcode::Call: {
    const Call &call = body.calls[detail];
    SmallVector<Id, 1> targets =
        graph.getTargets(body, call.callee, call.isVirtual);
    for (Id callee : targets)
      inferCall(call, target, callee);
    if (targets.empty() || call.isVirtual) {
      escape(call.object);
      for (const Argument &argument : call.arguments)
        escape(argument);
    }
    return;
  }
  default:
    return;
  }
}

void WriteInference::inferBody(Id index) {
  const Body &body = program.bodies[index];
  values.assign(body.valueCount, std::nullopt);
  const std::vector<Variable> &interface = functions[index].interface;
  for (Value value = resultValue; value < body.getInterfaceEnd(); ++value) {
    if (!hasValue(body, value))
      continue;
    // A caller relates the aspects of the result by itself.
    values[value] = value == resultValue ? addUnrelated() : addPointer();
    for (Aspect aspect : aspects) {
      Variable port = interface[getPort(value, aspect)];
      if (isInput(value, aspect))
        inference.addFlow(port, get(value)[aspect]);
      else
        inference.addFlow(get(value)[aspect], port);
    }
  }
  BitVector isAssigned(body.valueCount);
  isJoin = isAssigned;
  for (const Instruction &instruction : body.instructions) {
    if (!isPure(instruction.opcode) && instruction.opcode != Opcode::Call)
      continue;
    isJoin[instruction.target] = isAssigned.test(instruction.target);
    isAssigned.set(instruction.target);
  }
  Liveness liveness(body, Liveness::Writes);
  for (const Instruction &instruction : body.instructions)
    if (liveness.matters(instruction))
      inferInstruction(body, instruction);
}

void WriteInference::inferGroup(ArrayRef<Id> group) {
  bool isPolymorphic = group.size() <= Inference::maxPolymorphicGroup;
  std::vector<Port> ports;
  for (Id index : group) {
    functions[index].firstPort = ports.size();
    for (Value value = resultValue;
         value < program.bodies[index].getInterfaceEnd(); ++value) {
      bool exists = hasValue(program.bodies[index], value);
      for (Aspect aspect : aspects) {
        Variable variable =
            isPolymorphic ? inference.addVariable() : inference.addGlobal();
        functions[index].interface.push_back(variable);
        ports.push_back({variable, exists && isInput(value, aspect),
                         exists && !isInput(value, aspect)});
      }
    }
  }
  auto generalize = [&](ArrayRef<Id> members, ArrayRef<Port> theirPorts) {
    Id scheme = inference.generalize(theirPorts);
    for (Id index : members) {
      functions[index].scheme = scheme;
      functions[index].portCount = theirPorts.size();
    }
  };
  for (Id index : group) {
    inferBody(index);
    if (isPolymorphic)
      continue;
    Function &function = functions[index];
    ArrayRef<Port> own = ArrayRef(ports).slice(
        std::exchange(function.firstPort, 0), function.interface.size());
    generalize(index, own);
  }
  if (isPolymorphic)
    generalize(group, ports);
}

std::vector<Write> WriteInference::solve() {
  std::vector<Write> writes;
  std::vector<std::pair<Variable, Variable>> observed;
  for (auto [body, function] : zip(program.bodies, functions)) {
    if (program.isInSystemHeader(body.site))
      continue;
    auto observe = [&](uint32_t parameter, Value value) {
      writes.push_back({body.symbol, parameter, Writing::None, noId});
      Variable direct = inference.observe(
          function.scheme, function.firstPort + getPort(value, Direct));
      observed.emplace_back(
          direct, inference.observe(function.scheme,
                                    function.firstPort + getPort(value, Deep)));
    };
    if (body.hasObject)
      observe(objectParameter, thisValue);
    for (unsigned index = 0; index < body.parameterCount; ++index)
      observe(index, body.getParameter(index));
  }

  inference.solve();
  for (auto [write, variables] : zip(writes, observed)) {
    auto [direct, deep] = variables;
    if (inference.findExcess(direct, Untouched))
      write.writing = Writing::Direct;
    else if (inference.findExcess(deep, Untouched))
      write.writing = Writing::Deep;
    if (!wantsSites || write.writing == Writing::None)
      continue;
    // The path starts at the write, which may be in a library's template.
    for (Id site : inference.getPath(
             write.writing == Writing::Direct ? direct : deep, Written))
      if (write.site == noId && !program.isInSystemHeader(site))
        write.site = site;
  }
  return writes;
}

FunctionScheme WriteInference::describe(Id index) {
  const Function &function = functions[index];
  auto getPart = [&](Value value) {
    auto port = [&](Aspect aspect) {
      Id id = function.firstPort + getPort(value, aspect);
      return inference.isUsed(function.scheme, id) ? id : noId;
    };
    FunctionScheme::Part part{"", noId, port(Direct)};
    if (port(Deep) != noId || port(Exposed) != noId)
      part.fields.push_back({"pointee", port(Exposed), port(Deep)});
    return part;
  };
  FunctionScheme scheme = describeInterface(program, index, getPart);
  inference.describe(function.scheme, scheme);
  return scheme;
}

std::vector<Write> subtype::qualifiers::inferWrites(const Summary &program,
                                                    const CallGraph &graph,
                                                    CheckOptions options,
                                                    bool wantsSites,
                                                    CheckResult &result) {
  result.lattice = {
      constCheckName.str(), {"untouched", "written"}, {{Untouched, Written}}};
  WriteInference inference(program, graph, result.lattice, wantsSites);
  for (ArrayRef<Id> group : graph.groups)
    inference.inferGroup(group);
  std::vector<Write> writes = inference.solve();
  if (options.wantsSchemes)
    for (auto [index, body] : enumerate(program.bodies))
      if (isWrittenByUser(program, body))
        result.schemes.push_back(inference.describe(index));
  return writes;
}
