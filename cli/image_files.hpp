// Which image files a program gets, and in which formats.
#pragma once

#include "asm/program.hpp"

namespace isocycle::cli {

enum class ImageFormat : std::uint8_t { IntelHex, SRecords, Binary };

ImageFormat usualFormat(Family family);
std::string_view usualEnding(ImageFormat format);
/// By the ending; nothing for standard output or a device, which get the usual one. Throws CallError for an
/// ending that names no format.
std::optional<ImageFormat> formatOfName(const std::filesystem::path& path);

std::string codeImageFile(const Program& program, ImageFormat format);
std::string eepromImageFile(const Program& program, ImageFormat format);

} // namespace isocycle::cli
