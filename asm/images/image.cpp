#include "asm/images/image.hpp"

#include <algorithm>

namespace isocycle {

void Image::write(Address address, std::span<const std::uint8_t> bytes) {
    while (!bytes.empty()) {
        const auto after = segments_.upper_bound(address);
        auto segment = after == segments_.begin() ? segments_.end() : std::prev(after);
        if (segment == segments_.end() || segment->first + segment->second.size() < address)
            segment = segments_.emplace_hint(after, address, std::vector<std::uint8_t>{});

        const std::size_t room = after == segments_.end() ? bytes.size() : after->first - address;
        const std::size_t count = std::min(bytes.size(), room);
        const std::size_t offset = address - segment->first;
        if (segment->second.size() < offset + count)
            segment->second.resize(offset + count);
        std::copy_n(bytes.begin(), count, segment->second.begin() + static_cast<std::ptrdiff_t>(offset));
        address += count;
        bytes = bytes.subspan(count);
    }
}

std::optional<std::uint8_t> Image::at(Address address) const {
    const auto after = segments_.upper_bound(address);
    if (after == segments_.begin())
        return std::nullopt;
    const auto& [begin, bytes] = *std::prev(after);
    if (address - begin >= bytes.size())
        return std::nullopt;
    return bytes[address - begin];
}

bool Image::overlaps(AddressRange range) const {
    const auto after = segments_.lower_bound(range.end);
    if (range.empty() || after == segments_.begin())
        return false;
    const auto& [begin, bytes] = *std::prev(after);
    return begin + bytes.size() > range.begin;
}

} // namespace isocycle
