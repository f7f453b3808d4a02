#include "targets/conventions.hpp"

#include "targets/avr/core.hpp"
#include "targets/device.hpp"
#include "targets/pic18/registers.hpp"

namespace isocycle {

std::vector<ZeroAtEntry> zeroAtEntry(const Device& device, bool gccAbi) {
    if (device.family == Family::Pic18 && device.codeSize <= 0x10000)
        return {{pic18::reg::Pclatu, "PCLATU is 0 at entry, as reset leaves it: all flash is below 64 KiB"}};
    if (device.family != Family::Avr || !gccAbi)
        return {};
    if (static_cast<avr::Core>(device.core) == avr::Core::AvrRc)
        return {{17, "r17 is 0 at entry, as avr-gcc's calling convention has it"}};
    return {{1, "r1 is 0 at entry, as avr-gcc's calling convention has it"}};
}

} // namespace isocycle
