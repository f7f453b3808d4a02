// From a mnemonic's operands, as MPASM lets them be written or left out, to the target's encoder.
#pragma once

#include "asm/dialects/pic18/context.hpp"
#include "targets/pic18/instructions.hpp"

namespace isocycle::pic18 {

/// Programs define macros with the names of aliases and of extended instructions, which MPASM may lack.
constexpr bool isReserved(const Form& form) {
    return !form.alias && !form.extended();
}

void assembleInstruction(Context& context, const Form& form, const Line& line);
void emitInstruction(Context& context, const Encoding& encoding, std::string_view text);

} // namespace isocycle::pic18
