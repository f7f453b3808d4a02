#include "targets/device.hpp"

#include <algorithm>

namespace isocycle {

const Region* Device::regionAt(Address address) const {
    for (const Region& region : regions)
        if (region.range.contains(address))
            return &region;
    return nullptr;
}

const PortRegister* Device::portAt(Address address) const {
    const auto port = std::ranges::lower_bound(ports, address, {}, &PortRegister::address);
    return port != ports.end() && port->address == address ? &*port : nullptr;
}

} // namespace isocycle
