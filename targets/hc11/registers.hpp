// The 68HC11's registers, and how a decoded instruction holds its operands.
#pragma once

#include "targets/hc11/instructions.hpp"

namespace isocycle::hc11 {

namespace reg {
/// The flags are in the order of the condition code register.
// clang-format off
enum : Register {
    A, B, X, Y, Sp,
    Carry, Overflow, Zero, Negative, InterruptMask, HalfCarry, XirqMask, StopDisable, Count,
};
// clang-format on
} // namespace reg

/// Instruction::operands holds the immediate value, address or offset; the mask; and this.
constexpr std::int32_t packAddressing(Mode mode, Subject subject) {
    return static_cast<std::int32_t>(mode) << 8 | static_cast<std::int32_t>(subject);
}
constexpr Mode modeOf(const Instruction& instruction) {
    return static_cast<Mode>(instruction.operands[2] >> 8);
}
constexpr Subject subjectOf(const Instruction& instruction) {
    return static_cast<Subject>(instruction.operands[2] & 0xFF);
}

} // namespace isocycle::hc11
