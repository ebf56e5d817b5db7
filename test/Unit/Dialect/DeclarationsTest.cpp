//===- DeclarationsTest.cpp - What follows from declarations --------------===//

#include "mlir-dialect/Declarations/Declarations.h"
#include "test/Unit/Dialect/DialectTest.h"

using namespace mlir;
using namespace subtype;

namespace {
class DeclarationsTest : public DialectTest {
protected:
  void declare(StringRef source) {
    parse(source);
    declarations = Declarations::build(*module);
    ASSERT_TRUE(declarations) << errors;
  }

  static std::string show(ArrayRef<Variance> variances) {
    std::string signs;
    for (Variance variance : variances)
      signs += "0+-="[uint8_t(variance)];
    return signs;
  }
  std::string ofType(StringRef type) {
    return show(declarations->getVariances(name(type)));
  }
  std::string ofClass(StringRef type) {
    return show(declarations->lookupClass(name(type))->variances);
  }

  /// The name of the type that has `members`, or else the error.
  template <typename Finder>
  std::string find(Finder finder, ArrayRef<StringRef> members) {
    errors.clear();
    const TypeInfo *found = (*declarations.*finder)(
        llvm::map_to_vector(members,
                            [&](StringRef each) { return name(each); }),
        module->getLoc());
    return found ? found->name.str() : errors;
  }

  std::unique_ptr<Declarations> declarations;
};
} // namespace

TEST_F(DeclarationsTest, VariancesOfTypes) {
  declare(R"(
    subtype.type @Ref<a>
    subtype.data @Even<a, b> { subtype.constructor Even(@Odd<a, b> -> i1) }
    subtype.data @Odd<a, b> { subtype.constructor Odd(a, @Even<a, b> -> i1) }
    subtype.struct @Cell<a, b> { subtype.selector cell : (@Ref<a>, complex<b>) }
    subtype.struct @Sink<a> <: @Cell<i1, a -> i1>
    subtype.struct @Stream<a> { subtype.selector next : (a, self) }
    subtype.struct @Set<a> { subtype.selector union : self -> (a, self) }
    subtype.data @Loop<a> { subtype.constructor Loop(mu<back<0> -> a>) }
    subtype.data @Wrap<f, a> { subtype.constructor Wrap(f<a>) })");
  EXPECT_EQ(ofType("Even"), "-0");
  EXPECT_EQ(ofType("Odd"), "+0");
  EXPECT_EQ(ofType("Cell"), "=+");
  EXPECT_EQ(ofType("Sink"), "-");
  EXPECT_EQ(ofType("Stream"), "+");
  EXPECT_EQ(ofType("Set"), "=");
  EXPECT_EQ(ofType("Loop"), "=");
  EXPECT_EQ(ofType("Wrap"), "==");
}

TEST_F(DeclarationsTest, VariancesOfClasses) {
  declare(R"(
    subtype.class @Ord<a> requires (@Eq<a>)
    subtype.class @Eq<a>
    subtype.method @eq : (@Eq<a>) => a -> a -> i1
    subtype.class @Convert<a, b>
    subtype.method @convert : (@Convert<x, y>) => x -> y
    subtype.type @Var<s, a>
    subtype.class variant @State<m, s> requires (m matches @Monad)
    subtype.method @read : (m matches @State<s>) => @Var<s, a> -> m<a>
    subtype.class variant @Monad<m>
    subtype.method @unit : (m matches @Monad) => a -> m<a>
    subtype.method @bind : (m matches @Monad) => m<b> -> (b -> m<a>) -> m<a>
    subtype.class record @Drain<w>
    subtype.method @pour : (w matches @Drain) => w<a, b> -> a -> b)");
  EXPECT_EQ(ofClass("Ord"), "-");
  EXPECT_EQ(ofClass("Convert"), "-+");
  EXPECT_EQ(ofType("Monad"), "+");
  EXPECT_EQ(ofType("State"), "=+");
  EXPECT_EQ(ofType("Drain"), "-+");
  EXPECT_EQ(describe(declarations->lookupType(name("State"))->bases[0]),
            "@Monad<a>");
}

TEST_F(DeclarationsTest, MemberSchemes) {
  declare(R"(
    subtype.struct @Root { subtype.selector root : i1 }
    subtype.struct @Plain<z> <: @Root { subtype.selector plain : z }
    subtype.struct @Fancy <: @Root matches @Plain<i1>
    subtype.data @List<a> {
      subtype.constructor Nil
      subtype.constructor Cons(a, self)
    }
    subtype.def @f(%x) {
      %0 = subtype.select root(%x)
      %1 = subtype.select plain(%x)
      %2 = subtype.construct Nil
      %3 = subtype.construct Cons(%x, %x)
      subtype.yield %x
    })");
  std::vector<std::string> schemes;
  module->walk([&](InstanceOfOpInterface op) {
    schemes.push_back(describe(declarations->getMemberScheme(op)));
  });
  EXPECT_EQ(schemes, (std::vector<std::string>{
                         "@Root -> i1",
                         "forall [z, z_1] (z_1 matches @Plain<z>) => z_1 -> z",
                         "@List<a>", "(z matches @List<a>) => a -> z -> z"}));
}

TEST_F(DeclarationsTest, LeastDatatype) {
  declare(R"(
    subtype.data @A { subtype.constructor a }
    subtype.data @B { subtype.constructor b }
    subtype.data @C { subtype.constructor c }
    subtype.data @D { subtype.constructor lonely }
    subtype.data @ABC :> @AB, @C
    subtype.data @AB :> @A, @B
    subtype.data @BC :> @B, @C)");
  auto datatype = &Declarations::findDatatype;
  EXPECT_EQ(find(datatype, {"a"}), "A");
  EXPECT_EQ(find(datatype, {"b", "a"}), "AB");
  EXPECT_EQ(find(datatype, {"a", "c"}), "ABC");
  EXPECT_EQ(find(datatype, {"b", "c"}),
            "the type is ambiguous: 'BC' and 'ABC' each have these "
            "constructors, and none extends another");
  EXPECT_EQ(find(datatype, {"a", "lonely"}),
            "no datatype has the constructors 'a' and 'lonely'");
  EXPECT_EQ(find(datatype, {"lonly"}),
            "unknown constructor 'lonly'; did you mean 'lonely'?");
  EXPECT_EQ(find(datatype, {}), "a match must name at least one constructor");
}

TEST_F(DeclarationsTest, StructWithExactSelectors) {
  declare(R"(
    subtype.struct @Point {
      subtype.selector x : i1
      subtype.selector y : i1
    }
    subtype.struct @Pixel <: @Point { subtype.selector colour : i1 }
    subtype.struct @Named { subtype.selector name : i1 })");
  auto structure = &Declarations::findStruct;
  EXPECT_EQ(find(structure, {"y", "x"}), "Point");
  EXPECT_EQ(find(structure, {"x", "colour", "y"}), "Pixel");
  EXPECT_EQ(find(structure, {"colour"}),
            "struct 'Pixel' also needs 'x' and 'y'");
  EXPECT_EQ(find(structure, {"x", "name"}),
            "no struct has the selectors 'x' and 'name'");
  EXPECT_EQ(find(structure, {"name", "name"}), "a selector is given twice");
  EXPECT_EQ(find(structure, {}), "no struct is without selectors");
}

TEST_F(DeclarationsTest, DeepHierarchy) {
  std::string source =
      "subtype.struct @T0<a, b> { subtype.selector first : a }\n";
  for (int i = 5001; i > 0; --i)
    source += "subtype.struct @T" + std::to_string(i) + "<a, b> <: @T" +
              std::to_string(i - 1) + "<b, a>\n";
  declare(source);
  EXPECT_EQ(ofType("T5001"), "0+");
  EXPECT_EQ(
      declarations->getFieldType(declarations->lookupSelector(name("first")),
                                 cast<ConType>(type("@T5001<i1, i8>"))),
      type("i8"));
  EXPECT_FALSE(
      declarations->getMatched(cast<ConType>(type("@T0<i1, i8>")), name("T1")));
}
