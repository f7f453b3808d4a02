// A symbol in a few words, for hovers and completion lists.
#pragma once

#include "asm/program.hpp"

namespace isocycle::lsp {

/// "constant 40 (0x28)", "label at 0xC000", "register r16".
std::string describeSymbol(const Program& program, const Symbol& symbol);

} // namespace isocycle::lsp
