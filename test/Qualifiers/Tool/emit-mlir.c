// RUN: subtype-qual --emit-mlir=%t.mlir %s -- 2> %t.log
// RUN: FileCheck --check-prefix=IR --input-file=%t.mlir %s
// RUN: subtype-opt --subtype-simplify=externs --subtype-print-schemes %t.mlir -o /dev/null | FileCheck %s
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// IR: subtype.type @Ptr<-write, +read>
// IR: subtype.coercion @untainted$tainted : @untainted -> @tainted

// IR-DAG: subtype.extern @taint.copy : (c <: a) => @Ptr<a, b> -> c -> ()
// CHECK-DAG: const.copy :: Ptr written a -> b -> ()
// CHECK-DAG: taint.copy :: Ptr a b -> a -> ()
void copy(char *to, const char *from) { strcpy(to, from); }

// IR-DAG: subtype.extern @taint.run : (a <: @untainted) => a -> ()
// CHECK-DAG: taint.run :: untainted -> ()
void run(const char *s) { system(s); }

// CHECK-DAG: taint.next :: () -> tainted
int next(void) { return getchar(); }

// CHECK-DAG: taint.second :: a -> b -> b
int second(int a, int b) { return b; }

// CHECK-DAG: taint.initial :: (c <: b) => Object a b {letter :: c} -> b
struct name { char letter; };
int initial(const struct name *name) { return name->letter; }

// A global stands for its bounds.
// CHECK-DAG: taint.save :: untainted -> ()
static char saved[9];
void save(const char *s) { strcpy(saved, s); }
void runSaved(void) { system(saved); }

// A function with a warning still has a scheme that can be solved.
// CHECK-DAG: taint.broken :: Object a untainted {letter :: tainted} -> ()
void broken(struct name *name) { name->letter = getchar(); system(&name->letter); }
