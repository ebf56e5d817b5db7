// RUN: %{expect} --check=taint %s -- -std=c++17
#include <stdlib.h>

#define INPUT getenv("INPUT")

// Only the overrides of classes that are made can run.
struct Reader { virtual const char *get() const { return INPUT; } };
struct Unused : Reader { const char *get() const override { return INPUT; } };
struct Fixed : Reader { const char *get() const override { return "ls"; } };
void never(const Reader &reader) { system(reader.get()); }
void makeFixed() { never(Fixed()); }

struct Source { virtual const char *get() const = 0; };
struct Constant : Source { const char *get() const override { return "ls"; } };
struct Environment : Source { const char *get() const override { return INPUT; } };
struct Heir : Environment {};
void inherited(const Source &source) { system(source.get()); } // !
void makeHeir() { inherited(Constant()), inherited(*new Heir); }

struct Runner { virtual void run(const char *) = 0; };
template <class T> struct Shell : Runner { void run(const char *s) override { system(s); } }; // !
void instantiated() { static_cast<Runner *>(new Shell<int>)->run(INPUT); }

// A handler gets only what its type catches.
struct Error { const char *text; };
struct ParseError : Error {};
struct Exit { const char *text; };
void parse() { throw ParseError{{INPUT}}; }
void quit() { throw Exit{"ls"}; }
void complain() { throw static_cast<const char *>(INPUT); }
static void fillAndThrow(char *buffer) { *buffer = *INPUT; throw 1; }
void handlers() {
  char buffer[9] = "ls";
  try {
    parse(), quit(), complain(), fillAndThrow(buffer);
  } catch (const Exit &exit) {
    system(exit.text);
  } catch (ParseError error) {
    system(error.text); // !
  } catch (const Error &error) {
    system(error.text); // !
  } catch (const char *text) {
    system(text); // !
  } catch (...) {
    system(buffer); // !
  }
}

// A destructor runs after all that follows the declaration.
struct Guard { const char *command = "ls"; ~Guard() { system(command); } }; // !
void guarded() { Guard guard; guard.command = INPUT; }
