// The AVR's registers, where they appear in data space, and the widths that differ from part to part.
#pragma once

#include "targets/avr/core.hpp"
#include "targets/cpu.hpp"
#include "targets/device.hpp"

#include <bit>

namespace isocycle::avr {

namespace reg {
/// r0..r31 come first, and X, Y and Z name the low halves of their pairs. The flags are in SREG's order.
// clang-format off
enum : Register {
    X = 26, Y = 28, Z = 30,
    Carry = 32, Zero, Negative, Overflow, Sign, HalfCarry, Transfer, Interrupts,
    Sp, RampD, RampX, RampY, RampZ, Eind, Count,
};
// clang-format on
} // namespace reg

constexpr Core coreOf(const Device& device) {
    return static_cast<Core>(device.core);
}

constexpr int programCounterBits(const Device& device) {
    return static_cast<int>(std::bit_width((device.codeSize - 1) / 2));
}

constexpr int returnAddressSize(const Device& device) {
    return device.codeSize > 0x20000 ? 3 : 2;
}

/// A part with no more than 256 bytes of data space has no SPH, and ignores the high half of X, Y and Z.
constexpr bool hasBytePointers(const Device& device) {
    return device.pointerBits <= 8;
}

/// What a data address shows of the CPU. For SREG, `index` is reg::Carry.
constexpr std::optional<RegisterByte> registerByteAt(const Device& device, Address address) {
    if (address < device.ioOffset)
        return RegisterByte{static_cast<Register>(address)};
    const auto when = [](bool present, Register index, int shift = 0) {
        return present ? std::optional(RegisterByte{index, shift}) : std::nullopt;
    };
    const bool xmega = coreOf(device) == Core::AvrXm;
    const bool stackPointer = (device.features & Sram) != 0;
    switch (address - device.ioOffset) {
    case 0x38: return when(xmega, reg::RampD);
    case 0x39: return when(xmega, reg::RampX);
    case 0x3A: return when(xmega, reg::RampY);
    case 0x3B: return when((device.features & (Elpm | ElpmToAny)) != 0, reg::RampZ);
    case 0x3C: return when((device.features & Eind) != 0, reg::Eind);
    case 0x3D: return when(stackPointer, reg::Sp);
    case 0x3E: return when(stackPointer && !hasBytePointers(device), reg::Sp, 8);
    case 0x3F: return RegisterByte{reg::Carry};
    default: return std::nullopt;
    }
}

} // namespace isocycle::avr
