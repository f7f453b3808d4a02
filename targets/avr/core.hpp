// What tells one AVR from another, as far as instructions go.
#pragma once

#include <cstdint>

namespace isocycle::avr {

/// The timing columns of the instruction set manual. Stored in Device::core.
enum class Core : std::uint8_t { Avr, AvrE, AvrXm, AvrXt, AvrRc };

/// Groups of instructions that not every part has. Device::features holds their union.
enum Feature : std::uint32_t {
    Sram = 1U << 0,        ///< push pop ijmp icall, and ld/st through X, Y and a changing Z
    WordOps = 1U << 1,     ///< adiw sbiw ldd std, and the two-word lds and sts
    Lpm = 1U << 2,         ///< lpm with no operands
    LpmToAny = 1U << 3,    ///< lpm Rd,Z and lpm Rd,Z+
    Movw = 1U << 4,        ///< movw
    Multiply = 1U << 5,    ///< mul muls mulsu fmul fmuls fmulsu
    LongJump = 1U << 6,    ///< jmp call
    Elpm = 1U << 7,        ///< elpm with no operands
    ElpmToAny = 1U << 8,   ///< elpm Rd,Z and elpm Rd,Z+
    Eind = 1U << 9,        ///< eijmp eicall
    Spm = 1U << 10,        ///< spm
    SpmPostInc = 1U << 11, ///< spm Z+
    Break = 1U << 12,      ///< break
    Des = 1U << 13,        ///< des
    Atomic = 1U << 14,     ///< xch las lac lat
};

} // namespace isocycle::avr
