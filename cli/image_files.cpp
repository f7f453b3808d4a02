#include "cli/image_files.hpp"

#include "asm/images/formats.hpp"
#include "asm/source/text.hpp"
#include "cli/options.hpp"

#include <fmt/format.h>

namespace isocycle::cli {
namespace {

/// The first ending of each format is its usual one.
constexpr std::pair<std::string_view, ImageFormat> imageEndings[] = {
    {".hex", ImageFormat::IntelHex}, {".ihx", ImageFormat::IntelHex},  {".ihex", ImageFormat::IntelHex},
    {".s19", ImageFormat::SRecords}, {".srec", ImageFormat::SRecords}, {".mot", ImageFormat::SRecords},
    {".bin", ImageFormat::Binary},
};

std::string imageFile(const Image& image, ImageFormat format, Family family, std::optional<Address> entry) {
    switch (format) {
    case ImageFormat::SRecords: return writeSRecords(image, entry);
    case ImageFormat::Binary: return writeBinary(image);
    case ImageFormat::IntelHex: break;
    }
    return writeIntelHex(image, family == Family::Avr ? HexStyle::Segmented : HexStyle::Linear);
}

} // namespace

ImageFormat usualFormat(Family family) {
    return family == Family::Hc11 ? ImageFormat::SRecords : ImageFormat::IntelHex;
}

std::string_view usualEnding(ImageFormat format) {
    return std::ranges::find(imageEndings, format, [](const auto& row) { return row.second; })->first;
}

std::optional<ImageFormat> formatOfName(const std::filesystem::path& path) {
    if (path == "-" || path.parent_path() == "/dev")
        return std::nullopt;
    for (const auto& [ending, format] : imageEndings)
        if (text::equalFolded(ending, path.extension().native()))
            return format;
    throw CallError(
        fmt::format("the image's name must end in .hex, .s19 or .bin, which '{}' does not", path.string()));
}

std::string codeImageFile(const Program& program, ImageFormat format) {
    if (format != ImageFormat::Binary)
        return imageFile(program.code, format, program.device.family, program.entry);
    // The PIC18's ID, configuration and EEPROM regions lie megabytes behind its flash.
    Image flash;
    for (const auto& [address, bytes] : program.code.segments())
        if (address < program.device.codeSize)
            flash.write(address, bytes);
    return writeBinary(flash);
}

std::string eepromImageFile(const Program& program, ImageFormat format) {
    return imageFile(program.eeprom, format, program.device.family, std::nullopt);
}

} // namespace isocycle::cli
