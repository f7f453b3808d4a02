// What a proof takes for granted about a device, and lists where it rests on it.
#pragma once

#include "targets/cpu.hpp"

namespace isocycle {

/// A register that all sound code keeps at zero.
struct ZeroAtEntry {
    Register index = 0;
    std::string_view assumption; ///< as a report lists it
};

std::vector<ZeroAtEntry> zeroAtEntry(const Device& device, bool gccAbi);

/// Where the device's Ram is a guess: a load from outside `certain` rests on the assumption.
struct GuessedRam {
    AddressRange certain;
    std::string_view assumption;
};

std::optional<GuessedRam> guessedRam(const Device& device);

} // namespace isocycle
