// RUN: subtype-opt %s --subtype-normalize="externs statistics rules=cvar" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} cvar -

subtype.class variant @Monad<m>
subtype.method @unit : (m matches @Monad) => a -> m<a>

// CHECK: split :: (a # Monad, a varies +, a <: c, b <: d) => a b -> c d
subtype.extern @split : (m matches @Monad, m<a> <: n<b>) => m<a> -> n<b>
