// Tells a line's label from its operation, and runs it. Columns decide nothing in MPASM: a word is an
// operation if it is known as one, and otherwise a label.
#pragma once

#include "asm/dialects/pic18/context.hpp"

namespace isocycle::pic18 {

void assembleStatement(Context& context, std::string_view line);
Structure structureOfStatement(std::string_view line);
/// At the end of a module, when it is known which labels are used.
void warnOfDoubtfulLabels(Context& context);

} // namespace isocycle::pic18
