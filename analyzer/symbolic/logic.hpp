// Conditions. Every comparison is "this value is in that set", moved as close to the variables as it
// will go, so that most questions about a path come down to intersecting intervals.
#pragma once

#include "analyzer/symbolic/term.hpp"

namespace isocycle::proof {

/// Of two conditions that are terms.
Value conjunction(Value a, Value b);
Value disjunction(Value a, Value b);

/// Whether it takes every value in its range, each for some values of its variables.
bool takesWholeRange(Value value);

} // namespace isocycle::proof
