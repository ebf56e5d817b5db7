//===- FlowSchemes.cpp - The schemes of a flow check, written out ---------===//
//
// The solver knows a scheme only along the paths that it was asked about. Here
// it is asked about each path that a function and its callees are seen to use.
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Checks/FlowSearch.h"

#include "llvm/ADT/SetVector.h"

using namespace llvm;
using namespace subtype::qualifiers;
using namespace subtype::solver;

/// The paths that a function is seen to use, for each value of its interface.
using Shape = SmallVector<SetVector<Path>, 0>;

static Path append(PathStore &paths, Path path, Path rest) {
  return path == Path::Empty
             ? rest
             : paths.push(paths.getFirst(path),
                          append(paths, paths.getRest(path), rest));
}

/// `shapes` has those of the callees, as far as they are known.
static Shape findShape(FlowConstraints &flows, const Body &body,
                       ArrayRef<Shape> shapes) {
  // A recursive struct has paths without end, and nested ones very many.
  constexpr size_t mostPaths = 32, deepestPath = 2;
  PathStore &paths = flows.graph.paths;
  Shape shape(body.getInterfaceEnd());
  std::vector<std::pair<Value, Path>> origins(body.valueCount);
  auto record = [&](Value value, Path rest) -> std::pair<Value, Path> {
    auto [root, path] = origins[value];
    if (root == noValue || shape[root].size() >= mostPaths ||
        paths.getDepth(path) + paths.getDepth(rest) > deepestPath)
      return {};
    path = append(paths, path, rest);
    shape[root].insert(path);
    return {root, path};
  };
  for (Value value = resultValue; value < shape.size(); ++value) {
    origins[value].first = value;
    shape[value].insert(Path::Empty);
  }
  for (auto [opcode, target, source, detail, site] : reverse(body.instructions))
    if (opcode == Opcode::Copy && origins[target].first == resultValue &&
        source >= shape.size())
      origins[source] = origins[target];

  for (const Instruction &instruction : body.instructions) {
    auto [opcode, target, source, detail, site] = instruction;
    std::pair<Value, Path> origin;
    if (opcode == Opcode::Field)
      origin = record(source, paths.push(flows.getLabel(detail), Path::Empty));
    else if (opcode == Opcode::Load || opcode == Opcode::Store)
      origin = record(opcode == Opcode::Load ? source : target,
                      paths.push(PathStore::load, Path::Empty));
    else if (is_contained({Opcode::Copy, Opcode::Merge, Opcode::Offset},
                          opcode))
      origin = origins[source];
    if (origins[target].first == noValue && target != noValue &&
        opcode != Opcode::Store)
      origins[target] = origin;
    if (opcode != Opcode::Call)
      continue;
    const Call &call = body.calls[detail];
    for (Id callee : flows.getTargets(body, instruction)) {
      auto graft = [&](Value actual, Value formal) {
        if (!shapes[callee].empty())
          for (Path path : shapes[callee][formal])
            record(actual, path);
      };
      graft(target, resultValue);
      graft(call.object.value, thisValue);
      for (auto [index, argument] : enumerate(call.arguments))
        graft(argument.value, flows.program.bodies[callee].getParameter(index));
    }
  }
  return shape;
}

namespace {
/// Builds the scheme of one function from questions about its interface.
class SchemeWriter {
public:
  SchemeWriter(FlowContext &context, Id body)
      : context(context), paths(context.flows.graph.paths), body(body),
        parts(context.program.bodies[body].getInterfaceEnd()) {}

  FunctionScheme::Atom getVariable(const Question &question);
  void require(FunctionScheme::Atom lower, FunctionScheme::Atom upper) {
    constraints.emplace_back(lower, upper);
  }
  /// Says that what `question` asks about, and each object that leads there,
  /// flows to `upper`.
  void requireBelow(Question question, FunctionScheme::Atom upper);
  FunctionScheme finish();

private:
  std::string getName(Label label) const;

  FlowContext &context;
  PathStore &paths;
  Id body;
  std::vector<FunctionScheme::Part> parts;
  unsigned variableCount = 0;
  std::vector<std::pair<FunctionScheme::Atom, FunctionScheme::Atom>>
      constraints;
};
} // namespace

std::string SchemeWriter::getName(Label label) const {
  const Summary &program = context.program;
  if (Id field = context.flows.getField(label); field != noId)
    return program.strings[program.fields[field].name]
        .rsplit("::")
        .second.str();
  if (paths.getKind(label) == LabelKind::Parameter)
    return paths.getOwner(label) == thisValue
               ? "this"
               : "argument" + std::to_string(paths.getOwner(label) -
                                             firstParameterValue);
  return label == PathStore::result   ? "result"
         : label == PathStore::linked ? "linked"
                                      : "pointee";
}

FunctionScheme::Atom SchemeWriter::getVariable(const Question &question) {
  FunctionScheme::Part *part = &parts[context.flows.getValue(question.node)];
  bool isWritten = question.direction == FlowGraph::Forward, isField = false;
  for (Path path = question.path; path != Path::Empty;
       path = paths.getRest(path)) {
    Label label = paths.getFirst(path);
    if (label == PathStore::inside)
      continue;
    isWritten ^= label == PathStore::store ||
                 paths.getKind(label) == LabelKind::Parameter;
    isField = paths.getKind(label) < LabelKind::Load;
    std::string name = getName(label);
    auto known = find_if(part->fields, [&](const FunctionScheme::Part &field) {
      return field.label == name;
    });
    part = known != part->fields.end()
               ? &*known
               : &part->fields.emplace_back(FunctionScheme::Part{name});
  }
  Id &port = isWritten && !isField ? part->write : part->read;
  if (port == noId)
    port = variableCount++;
  if (isField)
    part->write = port;
  return {false, port};
}

void SchemeWriter::requireBelow(Question question, FunctionScheme::Atom upper) {
  require(getVariable(question), upper);
  if (question.direction == FlowGraph::Forward ||
      !paths.isReadable(question.path))
    return;
  for (Path rest = std::exchange(question.path, Path::Empty);
       rest != Path::Empty; rest = paths.getRest(rest)) {
    require(getVariable(question), upper);
    question.path = append(paths, question.path,
                           paths.push(paths.getFirst(rest), Path::Empty));
  }
}

FunctionScheme SchemeWriter::finish() {
  FunctionScheme scheme = describeInterface(
      context.program, body, [&](Value value) { return parts[value]; });
  scheme.variableCount = variableCount;
  for (Id variable = 0; variable < variableCount; ++variable)
    scheme.ports.emplace_back(variable, variable);
  scheme.constraints = std::move(constraints);
  return scheme;
}

/// What callers can ask about a function of this shape.
static std::vector<Question> getOutputs(FlowConstraints &flows, Id body,
                                        const Shape &shape) {
  std::vector<Question> outputs;
  for (Path path : shape[resultValue])
    outputs.push_back({flows.getNode(body, resultValue), path,
                       FlowGraph::Backward, Timeline::onReturn});
  for (Value value = restValue; value < shape.size(); ++value)
    for (Path path : shape[value])
      for (Path writer : flows.graph.paths.getWriters(path))
        outputs.push_back({flows.getNode(body, value), writer,
                           FlowGraph::Forward, Timeline::onReturn});
  return outputs;
}

std::vector<FunctionScheme>
subtype::qualifiers::describeSchemes(FlowContext &context,
                                     ArrayRef<Sink> sinks) {
  const Summary &program = context.program;
  FlowConstraints &flows = context.flows;
  auto isNothing = [](const Instruction &) { return false; };
  std::map<Id, SchemeWriter> writers;
  for (Id body : flows.getBodies())
    if (isWrittenByUser(program, program.bodies[body]))
      writers.try_emplace(body, context, body);

  // With no source to stop at, a search finds each input that reaches a sink.
  std::deque<FlowSearch> sources;
  for (unsigned qualifier = 0; qualifier < context.lattice.qualifiers.size();
       ++qualifier) {
    FlowSearch search(context, isNothing);
    for (const Sink &sink : sinks)
      if (sink.allowed == qualifier)
        search.find(sink.question);
    search.getSolvers().forEachAscent([&](const Question &input) {
      auto writer = writers.find(flows.graph.getScope(input.node));
      if (writer != writers.end())
        writer->second.requireBelow(input, {true, qualifier});
    });
    sources.emplace_back(context, [&, qualifier](const Instruction &source) {
      return context.getQualifier(source) == qualifier;
    });
  }

  BitVector isGiven(sources.size());
  for (Id body : flows.getBodies())
    for (const Instruction &instruction : program.bodies[body].instructions)
      if (std::optional<unsigned> qualifier = context.getQualifier(instruction))
        isGiven.set(*qualifier);

  std::vector<Shape> shapes(program.bodies.size());
  for (ArrayRef<Id> group : flows.calls.groups)
    for (Id body : group)
      shapes[body] = findShape(flows, program.bodies[body], shapes);
  FlowSearch inputs(context, isNothing);
  inputs.followsGlobals = false;
  std::vector<FunctionScheme> schemes;
  for (auto &[body, writer] : writers) {
    bool returnsPointer =
        any_of(program.bodies[body].instructions, [](const Instruction &each) {
          return each.opcode == Opcode::Copy && each.target == resultValue;
        });
    for (const Question &output : getOutputs(flows, body, shapes[body])) {
      inputs.find(output, /*isLocal=*/true);
      for (const Question &input :
           inputs.getSolvers().getLastSolver().getExits(output))
        if (returnsPointer || flows.getValue(input.node) != resultValue)
          writer.requireBelow(input, writer.getVariable(output));
      for (auto [qualifier, search] : enumerate(sources))
        if (isGiven[qualifier] &&
            search.find(output, /*isLocal=*/true).status ==
                FlowSearch::Answer::Found)
          writer.require({true, static_cast<unsigned>(qualifier)},
                         writer.getVariable(output));
    }
    schemes.push_back(writer.finish());
  }
  return schemes;
}
