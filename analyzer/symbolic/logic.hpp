// Conditions. Every comparison is "this value is in that set", moved as close to the variables as it
// will go, so that most questions about a path come down to intersecting intervals.
#pragma once

#include "analyzer/symbolic/term.hpp"

namespace isocycle::proof {

/// Of two conditions that are terms.
Value conjunction(Value a, Value b);
Value disjunction(Value a, Value b);

/// Two sums as the start that they share and what each adds to it. A time that has grown by many choices
/// is such a sum, and this is what lets an earlier time cancel out of it.
struct SharedStart {
    Value shared;
    Value restOfA;
    Value restOfB;
};
std::optional<SharedStart> sharedStart(Value a, Value b);

/// A program can hand on a carry with a skip: it counts the upper byte only if the carry is set. Gives a
/// choice of that byte, or of the carry flag after it, as part of one wide sum.
std::optional<Value> carriedChoice(Value condition, Value whenTrue, Value whenFalse);

/// Whether it takes every value in its range, each for some values of its variables.
bool takesWholeRange(Value value);

} // namespace isocycle::proof
