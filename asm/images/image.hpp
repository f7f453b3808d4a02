// The programmed bytes of one memory, with the gaps left out.
#pragma once

#include "targets/types.hpp"

#include <map>
#include <optional>
#include <span>
#include <vector>

namespace isocycle {

class Image {
public:
    /// Runs of bytes by first address. They never overlap, but may touch.
    using Segments = std::map<Address, std::vector<std::uint8_t>>;

    /// Later bytes replace earlier ones.
    void write(Address address, std::span<const std::uint8_t> bytes);
    std::optional<std::uint8_t> at(Address address) const;
    bool overlaps(AddressRange range) const;

    const Segments& segments() const { return segments_; }
    bool empty() const { return segments_.empty(); }

private:
    Segments segments_;
};

} // namespace isocycle
