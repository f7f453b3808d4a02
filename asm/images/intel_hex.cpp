#include "asm/images/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace isocycle {
namespace {

enum HexRecord : std::uint8_t { HexData, HexEnd, SegmentBase, SegmentStart, LinearBase, LinearStart };

constexpr Address hexPageSize = 0x10000;
constexpr Address segmentReach = 0x100000;

void appendHex(std::string& text, HexRecord type, Address offset, records::Bytes data) {
    const std::array<std::uint8_t, 4> head{static_cast<std::uint8_t>(data.size()),
                                           static_cast<std::uint8_t>(offset >> 8),
                                           static_cast<std::uint8_t>(offset), type};
    records::append(text, ":", head, data, 0);
}

void appendBase(std::string& text, HexRecord type, Address base) {
    const Address value = base >> (type == SegmentBase ? 4 : 16);
    appendHex(text, type, 0,
              std::array{static_cast<std::uint8_t>(value >> 8), static_cast<std::uint8_t>(value)});
}

class HexReader {
public:
    bool operator()(std::string_view line, ImageFile& file) {
        if (line[0] != ':')
            throw records::Fault{"this is not an Intel HEX record: it must start with ':'"};
        const std::vector<std::uint8_t> bytes = records::decode(line.substr(1), 5, 0);
        const records::Bytes data = records::Bytes(bytes).subspan(4, bytes[0]);
        const std::uint8_t type = bytes[3];
        switch (type) {
        case HexData: store(file.image, bytes[1] << 8 | bytes[2], data); break;
        case HexEnd: field(data, 0); break;
        case SegmentBase:
        case LinearBase:
            segmented_ = type == SegmentBase;
            base_ = field(data, 2) << (segmented_ ? 4 : 16);
            break;
        case SegmentStart: file.entry = (field(data, 4) >> 16 << 4) + field(data, 4) % hexPageSize; break;
        case LinearStart: file.entry = field(data, 4); break;
        default: throw records::Fault{fmt::format("Intel HEX has no record type {:02X}", type)};
        }
        return type == HexEnd;
    }

private:
    static Address field(records::Bytes data, std::size_t size) {
        if (data.size() != size)
            throw records::Fault{
                fmt::format("a record of this type must hold {} bytes, but has {}", size, data.size())};
        return records::bigEndian(data);
    }

    /// Offsets wrap around within a segment, but carry into a linear base.
    void store(Image& image, Address offset, records::Bytes data) const {
        const std::size_t unwrapped =
            segmented_ ? std::min<std::size_t>(data.size(), hexPageSize - offset) : data.size();
        records::store(image, std::uint64_t{base_} + offset, data.first(unwrapped));
        records::store(image, base_, data.subspan(unwrapped));
    }

    Address base_ = 0;
    bool segmented_ = false;
};

} // namespace

std::string writeIntelHex(const Image& image, HexStyle style) {
    std::string text;
    HexRecord baseType = style == HexStyle::Segmented ? SegmentBase : LinearBase;
    std::optional<Address> base;
    records::forEachRow(image, 16, [&](Address address, records::Bytes row) {
        const Address page = address - address % hexPageSize;
        if (baseType == SegmentBase && page >= segmentReach) {
            appendBase(text, SegmentBase, 0); // some readers add the two kinds of base
            baseType = LinearBase;
        }
        if (base != page)
            appendBase(text, baseType, page);
        base = page;
        appendHex(text, HexData, address - page, row);
    });
    appendHex(text, HexEnd, 0, {});
    return text;
}

ImageFile readIntelHex(std::string_view text) {
    return records::readLines(text, "end-of-file record", HexReader{});
}

} // namespace isocycle
