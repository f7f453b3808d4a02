// What tells one PIC18 from another, as far as instructions go.
#pragma once

#include <cstdint>

namespace isocycle::pic18 {

/// Device::features holds their union.
enum Feature : std::uint32_t {
    HasExtendedSet = 1U << 0, ///< the part has an XINST configuration bit
    ExtendedSetOn = 1U << 1,  ///< the program runs with it set: eight more instructions, indexed addressing
};

} // namespace isocycle::pic18
