// Images as files: Intel HEX, Motorola S-records and raw binary. Everything here works on strings;
// opening and writing the file is the caller's job.
#pragma once

#include "asm/images/image.hpp"

#include <string>
#include <string_view>

namespace isocycle {

/// How an Intel HEX file reaches past 64 KiB.
enum class HexStyle : std::uint8_t {
    Linear,    ///< type 04 records, as MPASM writes them
    Segmented, ///< type 02 records, as AVRASM2 writes them; type 04 from 1 MiB on, where they give out
};

std::string writeIntelHex(const Image& image, HexStyle style);
/// With the narrowest addresses that hold the image and its entry.
std::string writeSRecords(const Image& image, std::optional<Address> entry = {});
/// From the image's first programmed byte to its last, with the gaps as erased memory (FF).
std::string writeBinary(const Image& image);

struct ImageError {
    std::uint32_t line = 0; ///< from 1
    std::string message;
};

struct ImageFile {
    Image image;
    std::optional<Address> entry;
    std::optional<ImageError> error; ///< the first fault; the image is then incomplete
};

/// The text readers take any line ends, a UTF-8 byte-order mark, blanks, empty lines and lower case.
/// They refuse a file that is cut off, is corrupt, or gives one address two different bytes.
ImageFile readIntelHex(std::string_view text);
ImageFile readSRecords(std::string_view text);
Image readBinary(std::string_view bytes, Address origin);

} // namespace isocycle
