//===- FlowTest.cpp - Flows between pointers ------------------------------===//

#include "lib/Solver/Flow/DeepeningSolver.h"

#include "llvm/ADT/STLExtras.h"

#include <gtest/gtest.h>

#include <map>
#include <random>
#include <set>

using namespace subtype::solver;
using Node = FlowGraph::Node;
using Kind = FlowGraph::Kind;
using Role = FlowGraph::Role;
using Answer = FlowSolver::Answer;

namespace {
/// Builds a program, one C statement with each method, and asks about it. The
/// order of the statements does not count.
class Program : FlowFilter {
public:
  Node add(Role role = Role::Local) {
    Node node = graph.addNodes(scope);
    graph.setRole(node, role);
    return node;
  }
  Node addGlobal() { return graph.addNodes(FlowGraph::shared); }
  Label addField(LabelKind kind = LabelKind::Field) {
    return graph.paths.addLabel(kind);
  }
  void startFunction() { ++scope; }

  /// `target = source`.
  void assign(Node target, Node source, Kind kind = Kind::Subtype) {
    graph.addEdge({kind, source, target, 0});
  }
  /// `*pointer`, or `&pointer->label`.
  Node select(Node pointer, Label label = PathStore::load) {
    Node result = add();
    graph.addEdge({Kind::Select, pointer, result, 0, label});
    return result;
  }
  /// `*pointer = value`.
  void store(Node pointer, Node value) {
    graph.addEdge({Kind::Supply, value, pointer, 0, PathStore::store});
  }
  /// `gets(pointer)`.
  void fill(Node pointer) {
    Node input = add();
    graph.addEdge({Kind::Source, input, input, 0});
    graph.addEdge({Kind::Write, input, pointer, 0});
  }
  /// Returns what the function with these `parameters` and `result` returns.
  Node call(llvm::ArrayRef<Node> parameters, Node result,
            llvm::ArrayRef<Node> arguments) {
    Node returned = add();
    llvm::SmallVector<FlowGraph::Edge> links = {
        {Kind::Result, result, returned, 0}};
    for (auto [parameter, argument] : llvm::zip_equal(parameters, arguments))
      links.push_back({Kind::Argument, argument, parameter, 0});
    graph.addInstance(links);
    return returned;
  }

  void finish(FlowSolver::Limits limits = {16, SIZE_MAX}) {
    graph.finish();
    solver = std::make_unique<FlowSolver>(
        graph, static_cast<FlowFilter &>(*this), limits);
  }
  Answer ask(Node node) { return solver->solve({node}); }
  bool hasInput(Node node) { return ask(node).status == Answer::Found; }
  /// Asks a new solver, which may only use the edges of the first answer.
  bool hasInputOnItsOwnEdges(Node node) {
    Answer first = ask(node);
    allowed.emplace();
    for (FlowGraph::EdgeId edge : first.edges)
      allowed->insert(&graph.getEdge(edge));
    Answer again = FlowSolver(graph, *this, {16, SIZE_MAX}).solve({node});
    allowed.reset();
    return again.status == Answer::Found;
  }
  Answer askDeeperAndDeeper(Node node) {
    return DeepeningSolver(graph, *this).solve({node});
  }
  /// The nodes at the upper ends of a flow's edges.
  std::set<Node> getNodes(const Answer &answer) const {
    std::set<Node> nodes;
    for (FlowGraph::EdgeId edge : answer.edges)
      nodes.insert(graph.getEdge(edge).upper);
    return nodes;
  }

  unsigned crossings = 0;

private:
  Moment cross(Crossing, const FlowGraph::Edge &edge, const Question &,
               Moment) override {
    ++crossings;
    return !allowed || allowed->contains(&edge) ? Moment::Any : Moment::Never;
  }

  FlowGraph graph;
  FlowGraph::Scope scope = 0;
  std::unique_ptr<FlowSolver> solver;
  std::optional<std::set<const FlowGraph::Edge *>> allowed;
};

/// Works out what each pointer may point to by plain iteration, with a copy of
/// the callee for each call.
class PointsTo {
public:
  enum Operation : uint8_t { Assign, Load, Store, First, Second, Fill };
  struct Statement {
    Operation operation;
    unsigned target, source;
  };

  PointsTo(unsigned count, llvm::ArrayRef<Statement> statements)
      : objects(count) {
    // A pointer that nothing assigns points to an object all the same.
    for (unsigned pointer = 0; pointer < count; ++pointer)
      objects[pointer] = {{pointer}};
    while (std::exchange(hasChanged, false))
      for (const Statement &statement : statements)
        apply(statement);
  }
  bool hasInput(unsigned pointer) const {
    return llvm::any_of(objects[pointer], [&](const Object &object) {
      return filled.contains(object);
    });
  }

private:
  /// A pointer's own object, and the operations that lead on from it.
  using Object = std::vector<unsigned>;
  using Objects = std::set<Object>;

  void include(Objects &all, const Objects &more) {
    for (const Object &object : more)
      hasChanged |= all.insert(object).second;
  }
  void apply(Statement statement) {
    auto [operation, target, source] = statement;
    if (operation == Assign)
      return include(objects[target], objects[source]);
    if (operation == Fill)
      return include(filled, objects[target]);
    if (operation == Store) {
      for (const Object &cell : objects[target])
        include(contents[cell], objects[source]);
      return;
    }
    for (Object object : objects[source]) {
      include(objects[target],
              operation == Load ? contents[object] : Objects());
      object.push_back(operation);
      include(objects[target], {object});
    }
  }

  std::vector<Objects> objects;
  std::map<Object, Objects> contents;
  Objects filled;
  bool hasChanged = true;
};

/// A function and a caller that calls it twice, for the solver and the oracle.
/// Pointers have four types: `char *`, `char **`, a pointer to a struct with
/// two fields of type `char *`, and a pointer to that.
class RandomProgram {
public:
  explicit RandomProgram(unsigned seed) : random(seed) {
    std::vector<PointsTo::Statement> callee = addBody();
    llvm::SmallVector<unsigned> passed = {pick(types), pick(types)};
    llvm::SmallVector<Node> parameters;
    for (unsigned type : passed)
      program.assign(nodes[pickPointer(type, formals)],
                     parameters.emplace_back(program.add(Role::Parameter)));
    unsigned returned = pick(types);
    Node result = program.add(Role::Result);
    program.assign(result, nodes[pickPointer(returned, formals)]);

    program.startFunction();
    statements = addBody();
    for (unsigned offset : {pointers, 2 * pointers}) {
      for (auto [operation, target, source] : callee)
        statements.push_back({operation, target + offset, source + offset});
      llvm::SmallVector<unsigned> actuals;
      llvm::SmallVector<Node> arguments;
      for (auto [type, formal] : llvm::zip(passed, formals)) {
        arguments.push_back(nodes[pickPointer(type, actuals)]);
        statements.push_back(
            {PointsTo::Assign, formal + offset, actuals.back()});
      }
      program.assign(nodes[pickPointer(returned, actuals)],
                     program.call(parameters, result, arguments));
      statements.push_back(
          {PointsTo::Assign, actuals.back(), formals.back() + offset});
    }
    program.finish();
  }

  static constexpr unsigned types = 4, ofEachType = 3;
  static constexpr unsigned pointers = types * ofEachType;
  Program program;
  /// The caller's pointers, by their type.
  std::vector<Node> nodes;
  std::vector<PointsTo::Statement> statements;

private:
  unsigned pick(unsigned count) { return random() % count; }
  unsigned pickPointer(unsigned type) {
    return (type * ofEachType) + pick(ofEachType);
  }
  unsigned pickPointer(unsigned type, llvm::SmallVector<unsigned> &picked) {
    return picked.emplace_back(pickPointer(type));
  }

  std::vector<PointsTo::Statement> addBody() {
    nodes.clear();
    for (unsigned index = 0; index < pointers; ++index)
      nodes.push_back(program.add());
    std::vector<PointsTo::Statement> body(3 + pick(9));
    for (auto &[operation, target, source] : body) {
      operation = static_cast<PointsTo::Operation>(pick(PointsTo::Fill + 1));
      unsigned pointee = 2 * pick(2);
      if (operation == PointsTo::Assign) {
        target = pickPointer(pick(types));
        source = pickPointer(target / ofEachType);
        program.assign(nodes[target], nodes[source]);
      } else if (operation == PointsTo::Fill) {
        program.fill(nodes[target = pickPointer(0)]);
      } else if (operation == PointsTo::Store) {
        target = pickPointer(pointee + 1);
        source = pickPointer(pointee);
        program.store(nodes[target], nodes[source]);
      } else {
        bool isLoad = operation == PointsTo::Load;
        target = pickPointer(isLoad ? pointee : 1);
        source = pickPointer(isLoad ? pointee + 1 : 2);
        Label field = operation == PointsTo::First ? first : second;
        program.assign(
            nodes[target],
            program.select(nodes[source], isLoad ? PathStore::load : field));
      }
    }
    return body;
  }

  std::mt19937 random;
  Label first = program.addField(), second = program.addField();
  /// The callee's pointers that get its parameters, and the one it returns.
  llvm::SmallVector<unsigned> formals;
};
} // namespace

TEST(Flow, APointerToEitherOfTwoBuffersKeepsThemApart) {
  Program program;
  Node first = program.add(), second = program.add(), either = program.add();
  program.assign(either, first);
  program.assign(either, second);
  program.fill(first);
  program.finish();
  EXPECT_TRUE(program.hasInput(either));
  EXPECT_FALSE(program.hasInput(second));
}

TEST(Flow, RecursionIsPolymorphic) {
  // char *keep(char *p) { return again() ? keep(p) : p; }
  Program program;
  Node parameter = program.add(Role::Parameter);
  Node result = program.add(Role::Result);
  program.assign(result, parameter);
  program.assign(result, program.call(parameter, result, parameter));
  program.startFunction();
  Node input = program.add(), other = program.add();
  program.fill(input);
  Node fromInput = program.call(parameter, result, input);
  Node fromOther = program.call(parameter, result, other);
  program.finish();
  EXPECT_FALSE(program.hasInput(fromOther));
  EXPECT_TRUE(program.hasInput(fromInput));
  EXPECT_TRUE(program.hasInput(result)) << "some caller passes input";

  // The call is one step, whatever happens inside.
  std::vector<Crossing> crossings;
  for (const FlowSolver::Step &step : program.ask(fromInput).steps)
    crossings.push_back(step.crossing);
  EXPECT_EQ(crossings,
            (std::vector{Crossing::Source, Crossing::Copy, Crossing::Leave}));
}

TEST(Flow, TheEdgesOfAFlowIncludeThoseInsideItsCalls) {
  Program program;
  Node parameter = program.add(Role::Parameter);
  Node result = program.add(Role::Result);
  Node inside = program.add(), aside = program.add();
  program.assign(inside, parameter);
  program.assign(result, inside);
  program.assign(result, aside);
  program.startFunction();
  Node input = program.add();
  program.fill(input);
  Node returned = program.call(parameter, result, input);
  program.finish();
  std::set<Node> nodes = program.getNodes(program.ask(returned));
  for (Node node : {input, parameter, inside, result, returned})
    EXPECT_TRUE(nodes.contains(node)) << node;
  EXPECT_FALSE(nodes.contains(aside));
}

TEST(Flow, AGlobalConnectsFunctions) {
  Program program;
  Node global = program.addGlobal(), written = program.add();
  program.assign(written, global);
  program.fill(written);
  program.startFunction();
  Node read = program.add();
  program.assign(read, global);
  program.finish();
  EXPECT_TRUE(program.hasInput(read));
}

TEST(Flow, AListHasFinitelyManyPaths) {
  // for (p = list; p; p = p->next) use(p->text, p->other);
  Program program;
  Label next = program.addField(LabelKind::Link);
  Label text = program.addField(), other = program.addField();
  Node list = program.add(), cursor = program.add(), element = program.add();
  program.assign(cursor, list);
  program.assign(cursor, program.select(program.select(cursor, next)));
  program.store(program.select(list, next), element);
  program.fill(program.select(element, text));
  Node readText = program.select(cursor, text);
  Node readOther = program.select(cursor, other);
  program.finish({2, 1000});
  EXPECT_TRUE(program.hasInput(readText));
  EXPECT_EQ(program.ask(readOther).status, Answer::Clean);
}

TEST(Flow, LimitsMergeObjectsOrGiveUp) {
  // Fills `**a->field`, and reads the same of an unrelated `b`.
  auto ask = [](FlowSolver::Limits limits) {
    Program program;
    Label field = program.addField();
    auto getText = [&] {
      Node object = program.select(program.add());
      return program.select(program.select(program.select(object, field)));
    };
    program.fill(getText());
    Node read = getText();
    program.finish(limits);
    return program.ask(read);
  };
  EXPECT_EQ(ask({3, SIZE_MAX}).status, Answer::Clean);
  EXPECT_TRUE(llvm::any_of(ask({2, SIZE_MAX}).steps, [](const auto &step) {
    return step.crossing == Crossing::Merge;
  }));
  EXPECT_EQ(ask({3, 2}).status, Answer::TooLarge);
}

TEST(Flow, ASearchDoesNotRepeatAFailure) {
  // Two questions lead to one long chain, and a third does not.
  Program program;
  Node first = program.add(), second = program.add(), other = program.add();
  Node link = program.add();
  program.assign(first, link, Kind::Read);
  program.assign(second, link, Kind::Read);
  program.fill(other);
  for (unsigned count = 0; count < 1000; ++count) {
    Node earlier = program.add();
    program.assign(std::exchange(link, earlier), earlier, Kind::Read);
  }
  program.finish({1, 100, /*avoidsCostly=*/true});
  EXPECT_EQ(program.ask(first).status, Answer::TooLarge);
  EXPECT_GT(std::exchange(program.crossings, 0), 40U);
  EXPECT_EQ(program.ask(second).status, Answer::TooLarge);
  EXPECT_LT(program.crossings, 5U);
  EXPECT_TRUE(program.hasInput(other));
}

TEST(Flow, DeepeningGoesOnWhileObjectsAreMerged) {
  Program program;
  Label field = program.addField();
  auto getText = [&](Node pointer) {
    Node object = program.select(pointer);
    return program.select(program.select(program.select(object, field)));
  };
  Node filled = program.add();
  program.fill(getText(filled));
  Node same = getText(filled), unrelated = getText(program.add());
  program.finish({1, SIZE_MAX});
  EXPECT_TRUE(program.hasInput(unrelated));
  EXPECT_EQ(program.askDeeperAndDeeper(unrelated).status, Answer::Clean);
  EXPECT_EQ(program.askDeeperAndDeeper(same).status, Answer::Found);
}

TEST(Flow, AgreesWithPointsToSets) {
  unsigned found = 0, asked = 0;
  for (unsigned seed = 0; seed < 2000; ++seed) {
    RandomProgram random(seed);
    PointsTo oracle(3 * RandomProgram::pointers, random.statements);
    for (unsigned text = 0; text < RandomProgram::ofEachType; ++text, ++asked) {
      ASSERT_EQ(random.program.hasInput(random.nodes[text]),
                oracle.hasInput(text))
          << "seed " << seed << ", pointer " << text;
      found += oracle.hasInput(text);
      ASSERT_EQ(random.program.hasInputOnItsOwnEdges(random.nodes[text]),
                oracle.hasInput(text))
          << "seed " << seed << ", pointer " << text;
    }
  }
  EXPECT_GT(found, asked / 5);
  EXPECT_LT(found, asked * 4 / 5);
}
