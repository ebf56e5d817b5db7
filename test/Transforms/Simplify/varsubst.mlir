// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=varsubst" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} varsubst -

subtype.data @Chain<a> {
  subtype.constructor Link(a, self)
}
subtype.data @Rope<a> :> @Chain<a> {
  subtype.constructor Join(self, self)
}
subtype.class variant @Monad<m>
subtype.method @unit : (m matches @Monad) => a -> m<a>
subtype.instance @self : @Monad matches @Monad {unit = @pure}
subtype.def private @pure(%x) {
  %p = subtype.program @Monad as m {
    %unit = subtype.ref @unit
    %r = subtype.apply %unit(%x)
    subtype.yield %r
  }
  subtype.yield %p
}

// CHECK: result :: a -> Chain a
subtype.extern @result : (z matches @Chain<a>) => a -> z

// CHECK: argument :: (a # Chain b) => a -> a
subtype.extern @argument : (z matches @Chain<a>) => z -> z

// CHECK: constructor :: a -> Monad a
subtype.extern @constructor : (m matches @Monad) => a -> m<a>
