// What Intel HEX and S-records share: lines of hexadecimal pairs that end in a checksum.
#pragma once

#include "asm/images/formats.hpp"

#include <functional>

namespace isocycle::records {

using Bytes = std::span<const std::uint8_t>;

/// Thrown while a line is read; readLines() adds the line's number.
struct Fault {
    std::string message;
};

/// Reads one record into the file, and says whether it was the closing one.
using LineReader = std::function<bool(std::string_view line, ImageFile& file)>;

/// Gives `read` each line that is not blank. `closing` names the record that must come last.
ImageFile readLines(std::string_view text, std::string_view closing, const LineReader& read);

/// The bytes of a record whose first byte counts all but `uncounted` of them, and whose sum is `total`.
std::vector<std::uint8_t> decode(std::string_view digits, std::size_t uncounted, std::uint8_t total);
void store(Image& image, std::uint64_t address, Bytes bytes);
std::uint32_t bigEndian(Bytes bytes);

/// Appends a line: the mark, the head and the data, and a checksum that brings their sum to `total`.
void append(std::string& text, std::string_view mark, Bytes head, Bytes data, std::uint8_t total);
/// Cuts the image into runs of bytes, none of which crosses a multiple of `width`.
void forEachRow(const Image& image, Address width, const std::function<void(Address, Bytes)>& visit);

} // namespace isocycle::records
