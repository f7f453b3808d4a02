#include "asm/images/load_image.hpp"

#include "asm/images/elf/elf_file.hpp"
#include "asm/images/elf/elf_program.hpp"
#include "asm/images/formats.hpp"
#include "asm/images/image_fault.hpp"
#include "asm/source/text.hpp"
#include "targets/cpu.hpp"
#include "targets/pic18/devices.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <fmt/format.h>

namespace isocycle {
namespace {

constexpr std::string_view elfMagic = "\177ELF";

bool hasEnding(const std::filesystem::path& path, std::initializer_list<std::string_view> endings) {
    return std::ranges::find(endings, text::lower(path.extension().string())) != endings.end();
}
bool holdsIntelHex(const std::filesystem::path& path) {
    return hasEnding(path, {".hex", ".ihex", ".ihx"});
}
bool holdsSRecords(const std::filesystem::path& path) {
    return hasEnding(path, {".s19", ".s28", ".s37", ".srec", ".mot"});
}

/// Up to `limit` bytes; nothing, with errno set, on failure.
std::optional<std::string> leadingBytes(const std::filesystem::path& path, std::size_t limit) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(path.c_str(), "rb"),
                                                                 &std::fclose);
    if (!stream)
        return std::nullopt;
    std::string bytes(limit, '\0');
    bytes.resize(std::fread(bytes.data(), 1, limit, stream.get()));
    return std::ferror(stream.get()) != 0 ? std::nullopt : std::optional(std::move(bytes));
}

/// Looks at regular files only, since a look would take the bytes out of a pipe.
bool startsLikeElf(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored) && leadingBytes(path, elfMagic.size()) == elfMagic;
}

/// What the file itself says about its chip.
struct ChipHints {
    std::optional<Family> family;
    std::string device;
};

Device deviceCalled(const std::string& name, Family likelyFamily) {
    if (std::optional<Device> device = findDevice(name))
        return std::move(*device);
    const auto close = closestWord(name, deviceNames(likelyFamily));
    throw ImageFault(fmt::format("unknown device '{}'; {}", name,
                                 close ? fmt::format("--device {} names the closest", *close)
                                       : "`isocycle devices` lists those that --device takes"),
                     "device");
}

Device chooseDevice(const AssembleOptions& options, const ChipHints& hints) {
    const std::optional<Family> family = hints.family ? hints.family : options.target;
    const std::string name = options.device.value_or(hints.device);
    // An AVR's cycles depend on its core and its flash, so no part is taken for granted.
    if (name.empty() && family.value_or(Family::Avr) == Family::Avr)
        throw ImageFault("the image does not say which chip it is for; name it with --device", "device");
    Device device = name.empty() ? defaultDevice(*family) : deviceCalled(name, family.value_or(Family::Avr));
    if (hints.family && device.family != hints.family)
        throw ImageFault(fmt::format("the image is for the {} target, but the {} belongs to {}",
                                     cpuOf(*hints.family).name(), device.name, cpuOf(device.family).name()),
                         "device");
    if (options.target && device.family != options.target)
        throw ImageFault(fmt::format("the image is for the {} target, but --target says {}",
                                     cpuOf(device.family).name(), cpuOf(*options.target).name()),
                         "device");
    return device;
}

/// Whether the part has memory for this byte of Program::code.
class CodeSpace {
public:
    explicit CodeSpace(const Device& device) : ranges_{{0, device.codeSize}} {
        if (device.family != Family::Pic18)
            return;
        const pic18::MemoryMap map = pic18::memoryMap(device);
        // MPASM writes the configuration and the EEPROM in whole words.
        for (const AddressRange range : {map.idLocations, map.config, map.deviceId, map.eeprom})
            ranges_.push_back({range.begin & ~1U, (range.end + 1) & ~1U});
    }

    std::optional<Address> firstOutside(Address address, std::size_t size) const {
        for (const std::uint64_t end = address + size; address < end;) {
            const auto range =
                std::ranges::find_if(ranges_, [&](AddressRange r) { return r.contains(address); });
            if (range == ranges_.end())
                return address;
            address = range->end;
        }
        return std::nullopt;
    }

private:
    std::vector<AddressRange> ranges_;
};

/// Files each byte under the memory that its address in the file stands for.
void placeBytes(Program& program, const Image& image) {
    const Device& device = program.device;
    const CodeSpace space(device);
    for (const auto& [address, bytes] : image.segments()) {
        if (device.family == Family::Avr && address >= avrEepromBase && address < avrSettingsEnd) {
            if (address < avrEepromEnd)
                program.eeprom.write(address - avrEepromBase, bytes);
        } else if (const auto outside = space.firstOutside(address, bytes.size())) {
            throw ImageFault(
                fmt::format("the image has a byte at 0x{:X}, but the {} has {} bytes for code; is it "
                            "for another chip?",
                            *outside, device.name, device.codeSize));
        } else {
            program.code.write(address, bytes);
        }
    }
    if (program.code.empty())
        throw ImageFault("the image holds no code");
}

bool configuredForExtendedSet(const Program& program) {
    for (const pic18::ConfigByte& byte : pic18::configBytes(program.device))
        for (const pic18::ConfigSetting& setting : byte.settings)
            if (setting.name == "XINST" || setting.name == "ENHCPU")
                return (program.code.at(byte.address).value_or(0) & setting.mask) != 0;
    return false;
}

void chooseInstructionSet(Program& program, bool extendedWanted) {
    if (program.device.family != Family::Pic18 || !(extendedWanted || configuredForExtendedSet(program)))
        return;
    if ((program.device.features & pic18::HasExtendedSet) == 0)
        throw ImageFault(fmt::format("the {} has no extended instruction set", program.device.name),
                         "device");
    program.device.features |= pic18::ExtendedSetOn;
}

void loadElf(Program& program, const AssembleOptions& options, const ImageOptions& imageOptions) {
    const std::filesystem::path& path = options.inputs.front();
    const ElfFile elf = readElf(path);
    program.device = chooseDevice(options, {elf.family, elf.device});
    if (const auto stated = findDevice(elf.device); stated && stated->name != program.device.name)
        program.diagnostics.push_back(
            {Severity::Warning,
             "device-changed",
             fmt::format("the image was built for the {}, but is read as for the {}", stated->name,
                         program.device.name),
             {path.string()}});
    placeBytes(program, elf.loaded);
    describeFromElf(program, elf, options, imageOptions.sourceContracts);
}

void loadRecords(Program& program, const AssembleOptions& options) {
    const std::filesystem::path& path = options.inputs.front();
    std::string error;
    const std::optional<FileId> id = program.sources.open(path, error);
    if (!id)
        throw ImageFault("cannot read the image: " + error);
    const std::string_view records = program.sources.file(*id).text;
    const ImageFile file = holdsSRecords(path) ? readSRecords(records) : readIntelHex(records);
    if (file.error)
        throw ImageFault(file.error->message, "image", file.error->line);
    const bool likelyHc11 = holdsSRecords(path) && !options.device && !options.target;
    program.device = chooseDevice(options, {likelyHc11 ? std::optional(Family::Hc11) : std::nullopt});
    placeBytes(program, file.image);
    program.entry = file.entry;
}

void loadBinary(Program& program, const AssembleOptions& options, std::optional<Address> loadAddress) {
    program.device = chooseDevice(options, {});
    const Address room = program.device.codeSize;
    constexpr std::size_t slack =
        64; // for configuration bytes behind the flash, and to notice what is too long
    const std::optional<std::string> bytes = leadingBytes(options.inputs.front(), room + slack);
    if (!bytes)
        throw ImageFault(fmt::format("cannot read the image: {}", std::strerror(errno)));
    const bool endsAtTop = cpuOf(program.device.family).codeInDataSpace() && bytes->size() <= room;
    placeBytes(program, readBinary(*bytes, loadAddress.value_or(endsAtTop ? room - bytes->size() : 0)));
}

void loadAnyImage(Program& program, const AssembleOptions& options, const ImageOptions& imageOptions) {
    const std::filesystem::path& path = options.inputs.front();
    if (options.inputs.size() > 1)
        throw ImageFault("an image must be the only input");
    const bool isElf = startsLikeElf(path);
    const bool binary = !isElf && hasEnding(path, {".bin"});
    if (imageOptions.loadAddress && !binary)
        throw ImageFault("--load-address is for a raw binary, and this image has addresses of its own");
    if (binary)
        loadBinary(program, options, imageOptions.loadAddress);
    else if (!isElf && (holdsIntelHex(path) || holdsSRecords(path)))
        loadRecords(program, options);
    else
        loadElf(program, options, imageOptions);
    chooseInstructionSet(program, options.extendedInstructions);
}

} // namespace

bool isImageFile(const std::filesystem::path& path) {
    if (hasEnding(path, {".asm", ".s", ".inc"}))
        return false;
    return holdsIntelHex(path) || holdsSRecords(path) || hasEnding(path, {".elf", ".bin"}) ||
           startsLikeElf(path);
}

Program loadImage(const AssembleOptions& options, const ImageOptions& imageOptions) {
    Program program{.sources = Sources(options.overlay)};
    try {
        loadAnyImage(program, options, imageOptions);
    } catch (const ImageFault& fault) {
        const std::uint32_t column = fault.line != 0 ? 1 : 0;
        program.diagnostics.push_back({Severity::Error,
                                       fault.code,
                                       fault.what(),
                                       {options.inputs.front().string(), fault.line, column, column}});
    }
    return program;
}

} // namespace isocycle
