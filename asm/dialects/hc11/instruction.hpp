// From an instruction's operand to its addressing mode and bytes.
#pragma once

#include "asm/assembler.hpp"
#include "asm/dialects/hc11/line.hpp"
#include "targets/hc11/instructions.hpp"

namespace isocycle::as11 {

void assembleInstruction(Assembler& assembler, const hc11::Form& form, const Line& line);

/// The mnemonics that are not rows of the instruction table: `psh a`, and `jeq` with its like.
bool isOtherSpelling(const Line& line);
void assembleOtherSpelling(Assembler& assembler, const Line& line);

} // namespace isocycle::as11
