// Decides tests of a word together with tests of its two parts, as a counter in two bytes gives them.
#pragma once

#include "analyzer/symbolic/solver.hpp"

namespace isocycle::proof {

/// Whether all `conditions` can hold; Unknown unless each tests one word of free variables, or a part of it.
Answer decideOnWord(std::span<const Value> conditions);

} // namespace isocycle::proof
