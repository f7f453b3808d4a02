// The PIC18's registers, and where they appear in data space.
#pragma once

#include "targets/cpu.hpp"
#include "targets/device.hpp"
#include "targets/pic18/core.hpp"

namespace isocycle::pic18 {

namespace reg {
/// The flags are in STATUS's order. W to Bsr have shadows, in the same order, for fast returns.
// clang-format off
enum : Register {
    W, Carry, DigitCarry, Zero, Overflow, Negative, Bsr,
    Shadows,
    Fsr0 = 2 * Shadows, Fsr1, Fsr2, Pclath, Pclatu, Prodl, Prodh, Tblptr, Tablat, Count,
};
// clang-format on
} // namespace reg

inline constexpr int flagCount = 5;

// clang-format off
inline constexpr std::array<RegisterInfo, reg::Count> registerInfo{{
    {"w"}, {"status.c", 1}, {"status.dc", 1}, {"status.z", 1}, {"status.ov", 1}, {"status.n", 1}, {"bsr", 4},
    {"ws"}, {"statuss.c", 1}, {"statuss.dc", 1}, {"statuss.z", 1}, {"statuss.ov", 1}, {"statuss.n", 1}, {"bsrs", 4},
    {"fsr0", 12}, {"fsr1", 12}, {"fsr2", 12}, {"pclath"}, {"pclatu", 5}, {"prodl"}, {"prodh"},
    {"tblptr", 22}, {"tablat"},
}};
// clang-format on

/// The special function registers that do more than show a register.
namespace sfr {
enum : Address {
    Eecon1 = 0xFA6,
    Status = 0xFD8,
    Intcon = 0xFF2,
    Pcl = 0xFF9,
    Stkptr = 0xFFC,
    Tosl,
    Tosh,
    Tosu
};
} // namespace sfr

/// What a data address shows of the CPU. For STATUS, `index` is reg::Carry.
constexpr std::optional<RegisterByte> registerByteAt(Address address) {
    switch (address) {
    case sfr::Status: return RegisterByte{reg::Carry};
    case 0xFD9: return RegisterByte{reg::Fsr2};
    case 0xFDA: return RegisterByte{reg::Fsr2, 8};
    case 0xFE0: return RegisterByte{reg::Bsr};
    case 0xFE1: return RegisterByte{reg::Fsr1};
    case 0xFE2: return RegisterByte{reg::Fsr1, 8};
    case 0xFE8: return RegisterByte{reg::W};
    case 0xFE9: return RegisterByte{reg::Fsr0};
    case 0xFEA: return RegisterByte{reg::Fsr0, 8};
    case 0xFF3: return RegisterByte{reg::Prodl};
    case 0xFF4: return RegisterByte{reg::Prodh};
    case 0xFF5: return RegisterByte{reg::Tablat};
    case 0xFF6: return RegisterByte{reg::Tblptr};
    case 0xFF7: return RegisterByte{reg::Tblptr, 8};
    case 0xFF8: return RegisterByte{reg::Tblptr, 16};
    case 0xFFA: return RegisterByte{reg::Pclath};
    case 0xFFB: return RegisterByte{reg::Pclatu};
    default: return std::nullopt;
    }
}

/// An address that stands for the byte that an FSR points at.
struct Indirect {
    enum class Mode : std::uint8_t { PlusW = 3, PreIncrement, PostDecrement, PostIncrement, Plain };
    Register fsr = 0;
    Mode mode = Mode::Plain;
};

constexpr std::optional<Indirect> indirectAt(Address address) {
    if (address < 0xFDB || address > 0xFEF || address % 8 < 3)
        return std::nullopt;
    return Indirect{static_cast<Register>(reg::Fsr0 + (0xFEF - address) / 8),
                    static_cast<Indirect::Mode>(address % 8)};
}

/// Whether offset `file` of the access bank counts from FSR2 instead.
constexpr bool isIndexed(const Device& device, std::int32_t file) {
    return (device.features & ExtendedSetOn) != 0 && file < 0x60;
}

constexpr Address accessAddress(const Device& device, std::int32_t file) {
    const auto offset = static_cast<Address>(file);
    return offset < device.accessSplit ? offset : 0xF00 | offset;
}

} // namespace isocycle::pic18
