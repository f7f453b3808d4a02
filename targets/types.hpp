// The units that every layer shares.
#pragma once

#include <cstdint>

namespace isocycle {

/// Always counts bytes, also in AVR flash, whose assemblers count words.
using Address = std::uint32_t;

/// Instruction cycles: E clocks on the HC11, four oscillator periods on the PIC18, one on the AVR.
using Cycles = std::int64_t;

enum class Family : std::uint8_t { Hc11, Pic18, Avr };

/// The addresses from `begin` up to, but not including, `end`.
struct AddressRange {
    Address begin = 0;
    Address end = 0;

    constexpr bool contains(Address address) const { return address >= begin && address < end; }
    constexpr Address size() const { return end - begin; }
    constexpr bool empty() const { return begin == end; }
};

} // namespace isocycle
