//===- TypeUtilitiesTest.cpp - Substitution, equivalence and aliases ------===//

#include "test/Unit/Dialect/DialectTest.h"

using namespace mlir;
using namespace subtype;

namespace {
class TypeUtilitiesTest : public DialectTest {
protected:
  std::string substitute(StringRef text, StringRef variable, StringRef value) {
    return describe(
        Substitution(name(variable), type(value)).apply(type(text)));
  }
  bool equal(StringRef left, StringRef right) {
    return areEquivalent(type(left), type(right));
  }
  /// A tuple with 2^100 leaves.
  Type getHuge(Type leaf) {
    for (int i = 0; i < 100; ++i)
      leaf = ProductType::get(&context, {leaf, leaf});
    return leaf;
  }
};
} // namespace

TEST_F(TypeUtilitiesTest, SubstitutionGivesNormalForms) {
  EXPECT_EQ(substitute("m<a>", "m", "@Either<b>"), "@Either<b, a>");
  EXPECT_EQ(substitute("m<a>", "m", R"(@"->"<b>)"), "b -> a");
  EXPECT_EQ(substitute("m<a>", "m", "n<b>"), "n<b, a>");
  EXPECT_EQ(substitute("{r | y: a}", "r", "{q | z: b, x: b}"),
            "{q | x: b, y: a, z: b}");
  EXPECT_EQ(substitute("complex<a>", "a", "f64"), "complex<f64>");
  EXPECT_EQ(substitute("vector<2xi8><a>", "a", "i1"), "vector<2xi1>");
  EXPECT_EQ(substitute("vector<2xi8><a>", "a", "()"), "vector<2xf32><()>");
}

TEST_F(TypeUtilitiesTest, SchemesShadowAndDoNotCapture) {
  EXPECT_EQ(substitute("scheme<a -> a>", "a", "i32"), "a -> a");
  EXPECT_EQ(substitute("scheme<forall [b] a -> b>", "a", "b"),
            "forall [b_1] b -> b_1");
}

TEST_F(TypeUtilitiesTest, RecursiveTypesEqualTheirUnfoldings) {
  EXPECT_TRUE(equal("mu<a -> back<0>>", "a -> mu<a -> a -> back<0>>"));
  EXPECT_TRUE(equal("mu<mu<(back<0>, back<1>)>>", "mu<(back<0>, back<0>)>"));
  EXPECT_TRUE(
      equal("{mu<{x: back<0>}> | y: a}", "{x: mu<{x: back<0>}>, y: a}"));
  EXPECT_FALSE(equal("mu<a -> back<0>>", "mu<a -> b -> back<0>>"));
  EXPECT_FALSE(equal("mu<{back<0> | x: a}>", "{x: a}"));
}

TEST_F(TypeUtilitiesTest, SchemesAreEqualUpToRenaming) {
  EXPECT_TRUE(
      equal("scheme<(a <: b) => a -> b>", "scheme<(b <: a) => b -> a>"));
  EXPECT_FALSE(equal("scheme<a -> b>", "scheme<forall [b, a] a -> b>"));
  EXPECT_FALSE(equal("scheme<forall [a] a -> a>", "scheme<forall [b] b -> a>"));
}

TEST_F(TypeUtilitiesTest, SharedTypesAreNotWalkedAsTrees) {
  Type huge = getHuge(type("a"));
  EXPECT_EQ(Substitution(name("a"), type("i1")).apply(huge),
            getHuge(type("i1")));
  EXPECT_EQ(getClosedScheme({}, huge).getVariables().size(), 1U);
  EXPECT_TRUE(areEquivalent(getHuge(type("mu<(back<0>,)>")),
                            getHuge(type("mu<((back<0>,),)>"))));
  EXPECT_LT(describe(huge).size(), 1000U);
}

TEST_F(TypeUtilitiesTest, AliasesExpand) {
  parse(R"(subtype.extern @f : @Twice<@Both<i1>> -> @Function<i1, i8>
           subtype.alias @Twice<a> = @Both<@Both<a>>
           subtype.alias @Both<a> = (a, a)
           subtype.alias @Function = @"->")");
  ASSERT_TRUE(succeeded(expandAliases(*module)));
  EXPECT_EQ(describe((*module->getOps<ExternOp>().begin()).getScheme()),
            "(((i1, i1), (i1, i1)), ((i1, i1), (i1, i1))) -> i1 -> i8");
}

TEST_F(TypeUtilitiesTest, CyclicAliasIsReported) {
  parse("subtype.alias @A = (@B, i1)\nsubtype.alias @B = @A -> i1");
  EXPECT_TRUE(failed(expandAliases(*module)));
  EXPECT_EQ(errors, "alias 'A' is defined in terms of itself");
}

TEST_F(TypeUtilitiesTest, AliasNeedsItsArguments) {
  parse("subtype.alias @Both<a> = (a, a)\nsubtype.extern @f : @Both");
  EXPECT_TRUE(failed(expandAliases(*module)));
  EXPECT_EQ(errors, "alias 'Both' takes 1 argument, but has 0");
}

TEST_F(TypeUtilitiesTest, AliasHasNoFreeVariables) {
  parse("subtype.alias @Both<a> = (a, b)");
  EXPECT_TRUE(failed(expandAliases(*module)));
  EXPECT_EQ(errors, "type variable 'b' is not a parameter");
}
