#include "analysis/editing/keywords.h"

Keyword keyword_of(LineKind kind) {
  static const Keyword KEYWORDS[LINE_UNKNOWN + 1] = {
      [LINE_STATES] = {"states", "Declares states, so that any other is an error"},
      [LINE_INPUTS] = {"inputs", "Declares inputs, so that any other is an error"},
      [LINE_OUTPUTS] = {"outputs", "Declares outputs, so that any other is an error"},
      [LINE_INITIAL] = {"initial", "Names the state in which every test starts"},
      [LINE_OTHERWISE] = {"otherwise ignore", "Lets missing pairs stay put without a warning"},
      [LINE_EXPECT] = {"expect", "Keeps the candidates that give this response"},
      [LINE_REJECT] = {"reject", "Removes the candidates that give this response"},
      [LINE_TEST] = {"test", "Gives a test to ask before generated ones"},
      [LINE_SKIP] = {"skip", "Says that the expert does not know the last step of this test"},
      [LINE_DOUBT] = {"doubt", "Names an open point of the requirements, with its readings"},
      [LINE_OPTION] = {"option", "Names a freedom that is left to each implementation"},
      [LINE_VAR] = {"var", "Declares a variable, with its values"},
      [LINE_GROUP] = {"group", "Names several states, so that one line speaks for them all"},
      [LINE_OBSERVE] = {"observe state", "Makes the state that a step ends in part of its output"},
      [LINE_ASSUME] = {"assume", "Keeps the candidates whose readings satisfy this condition"},
  };
  return KEYWORDS[kind];
}
