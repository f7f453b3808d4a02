// Registers that all sound code on a device keeps at zero, so that a proof may start from that.
#pragma once

#include "targets/cpu.hpp"

namespace isocycle {

struct ZeroAtEntry {
    Register index = 0;
    std::string_view assumption; ///< as a report lists it
};

std::vector<ZeroAtEntry> zeroAtEntry(const Device& device, bool gccAbi);

} // namespace isocycle
