#include "asm/images/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <limits>
#include <numeric>

namespace isocycle::records {
namespace {

std::string_view trimmed(std::string_view line) {
    constexpr std::string_view padding{" \t\0", 3};
    const std::size_t begin = line.find_first_not_of(padding);
    if (begin == std::string_view::npos)
        return {};
    return line.substr(begin, line.find_last_not_of(padding) + 1 - begin);
}

std::string_view takeLine(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
    return line;
}

std::uint8_t sum(Bytes bytes) {
    return std::accumulate(bytes.begin(), bytes.end(), 0U);
}

void requireHexDigits(std::string_view digits) {
    const std::size_t bad = digits.find_first_not_of("0123456789ABCDEFabcdef");
    if (bad == std::string_view::npos)
        return;
    const auto byte = static_cast<std::uint8_t>(digits[bad]);
    if (byte < ' ' || byte > '~')
        throw Fault{fmt::format("the byte 0x{:02X} is not a hexadecimal digit", byte)};
    throw Fault{fmt::format("'{}' is not a hexadecimal digit", digits[bad])};
}

} // namespace

ImageFile readLines(std::string_view text, std::string_view closing, const LineReader& read) {
    if (text.starts_with("\xEF\xBB\xBF"))
        text.remove_prefix(3);
    text = text.substr(0, text.find('\x1A'));

    ImageFile file;
    std::uint32_t lastRecord = 0;
    bool closed = false;
    try {
        for (std::uint32_t number = 1; !text.empty(); ++number) {
            const std::string_view line = trimmed(takeLine(text));
            if (line.empty())
                continue;
            lastRecord = number;
            if (closed)
                throw Fault{fmt::format("text follows the {}; two files may have been joined", closing)};
            closed = read(line, file);
        }
        if (lastRecord == 0)
            throw Fault{"the file is empty"};
        if (!closed)
            throw Fault{fmt::format("the file is cut off: it has no {}", closing)};
    } catch (Fault& fault) {
        file.error = ImageError{std::max(lastRecord, 1U), std::move(fault.message)};
    }
    return file;
}

std::vector<std::uint8_t> decode(std::string_view digits, std::size_t uncounted, std::uint8_t total) {
    requireHexDigits(digits);
    std::vector<std::uint8_t> bytes(digits.size() / 2);
    for (std::size_t i = 0; i < bytes.size(); ++i)
        std::from_chars(digits.data() + 2 * i, digits.data() + 2 * i + 2, bytes[i], 16);

    const std::size_t needed = 2 * (uncounted + (bytes.empty() ? 0 : bytes[0]));
    if (digits.size() != needed)
        throw Fault{fmt::format("the record is {}: it has {} digits, but must have {}",
                                digits.size() < needed ? "cut off" : "too long", digits.size(), needed)};
    if (const std::uint8_t excess = sum(bytes) - total; excess != 0)
        throw Fault{fmt::format("the record is corrupt: its checksum is {:02X}, but must be {:02X}",
                                bytes.back(), static_cast<std::uint8_t>(bytes.back() - excess))};
    return bytes;
}

void store(Image& image, std::uint64_t address, Bytes bytes) {
    if (address + bytes.size() > std::numeric_limits<Address>::max())
        throw Fault{"the record reaches the end of the 32-bit address space"};
    const auto begin = static_cast<Address>(address);
    if (image.overlaps({begin, static_cast<Address>(begin + bytes.size())}))
        for (Address i = 0; i < bytes.size(); ++i)
            if (const auto earlier = image.at(begin + i); earlier && *earlier != bytes[i])
                throw Fault{
                    fmt::format("address 0x{:X} is given {:02X} here, but {:02X} by an earlier record",
                                begin + i, bytes[i], *earlier)};
    image.write(begin, bytes);
}

std::uint32_t bigEndian(Bytes bytes) {
    std::uint32_t value = 0;
    for (const std::uint8_t byte : bytes)
        value = value << 8 | byte;
    return value;
}

void append(std::string& text, std::string_view mark, Bytes head, Bytes data, std::uint8_t total) {
    const std::uint8_t checksum = total - sum(head) - sum(data);
    text += mark;
    std::size_t at = text.size();
    text.resize(at + 2 * (head.size() + data.size() + 1) + 1, '\n');
    for (const Bytes part : {head, data, Bytes(&checksum, 1)})
        for (const std::uint8_t byte : part) {
            text[at++] = "0123456789ABCDEF"[byte >> 4];
            text[at++] = "0123456789ABCDEF"[byte & 15];
        }
}

void forEachRow(const Image& image, Address width, const std::function<void(Address, Bytes)>& visit) {
    for (const auto& [begin, bytes] : image.segments())
        for (Address offset = 0; offset < bytes.size();) {
            const Address room = width - (begin + offset) % width;
            const Address count = std::min<std::size_t>(room, bytes.size() - offset);
            visit(begin + offset, Bytes(bytes).subspan(offset, count));
            offset += count;
        }
}

} // namespace isocycle::records
