// A decoded instruction, in terms that need no knowledge of its CPU.
#pragma once

#include "targets/types.hpp"

#include <array>
#include <cstddef>

namespace isocycle {

enum class Flow : std::uint8_t {
    Next,
    Branch,       ///< to `target` or to the next instruction
    Skip,         ///< a Branch whose `target` lies behind the next instruction
    Jump,         ///< to `target`
    Call,         ///< to `target`
    ComputedJump, ///< also an instruction that names PCL as its destination
    ComputedCall, ///< also a software interrupt
    Return,       ///< also from an interrupt
    Wait,         ///< sleeps until something outside happens
};

/// Bytes that decoding may look at: a skip's cost depends on the instruction behind it.
inline constexpr std::size_t decodeWindow = 6;
using CodeWindow = std::array<std::uint8_t, decodeWindow>;

struct Instruction {
    Address address = 0;
    Address target = 0;
    std::array<std::int32_t, 3> operands{}; ///< as the row of the instruction table orders them
    std::uint16_t form = 0;                 ///< the row of the instruction table
    std::uint8_t operation = 0;             ///< the target's own enumeration, for its semantics
    std::uint8_t size = 0;                  ///< bytes
    std::uint8_t cycles = 0;                ///< for a Branch or Skip: when it is not taken
    std::uint8_t takenCycles = 0;           ///< equals `cycles` for every other flow
    Flow flow = Flow::Next;

    constexpr Address next() const { return address + size; }
};

} // namespace isocycle
