// gcc files all of an `asm` statement under one line. This finds each instruction's own line.
#pragma once

#include "asm/images/elf/source_scan.hpp"
#include "targets/instruction.hpp"

#include <span>

namespace isocycle {

/// For the AVR code that a line table gives to `line`: the line of each instruction. That is `line` itself
/// unless it is in an `asm` statement whose mnemonics are found in the code, in order and with nothing
/// between.
std::vector<std::uint32_t> linesOfInstructions(const ScannedSource& source, std::uint32_t line,
                                               std::span<const Instruction> code);

} // namespace isocycle
