#include "asm/dialects/pic18/configuration.hpp"

#include "asm/assembler.hpp"
#include "asm/source/text.hpp"

#include <fmt/format.h>

namespace isocycle::pic18 {
namespace {

/// Versions of MPASM differ in whether an active-low setting has an `n` in front: PWRTEN, nPWRTEN.
bool namesSetting(std::string_view written, std::string_view name) {
    return text::equalFolded(written, name) ||
           (name[0] == 'n' && text::equalFolded(written, name.substr(1))) ||
           (written[0] == 'n' && text::equalFolded(written.substr(1), name));
}

} // namespace

void Configuration::beginPass() {
    style_ = Style::None;
    bytes_.reset();
    chosen_.clear();
}

const std::vector<ConfigByte>& Configuration::bytes() {
    if (!bytes_)
        bytes_ = configBytes(core_.program.device);
    return *bytes_;
}

bool Configuration::begin(Style style, const Where& where) {
    if (style_ != Style::None && style_ != style) {
        core_.messages.error("config", where, "a program may use CONFIG or __config, but not both");
        return false;
    }
    if (style_ == Style::None)
        place_ = core_.messages.place(where);
    style_ = style;
    return true;
}

Configuration::Chosen& Configuration::byteAt(Address address, const Where& where) {
    Chosen initial{0xFF, 0, core_.messages.place(where)};
    for (const ConfigByte& byte : bytes())
        if (byte.address == address)
            initial.value = byte.defaultValue;
    return chosen_.try_emplace(address, initial).first->second;
}

void Configuration::setBits(Address address, std::uint8_t mask, std::uint8_t bits, const Where& where,
                            std::string_view what) {
    Chosen& byte = byteAt(address, where);
    if (((byte.value ^ bits) & mask & byte.givenBits) != 0)
        core_.messages.error("config", where, fmt::format("{} has been given another value already", what));
    byte.value = (byte.value & ~mask) | bits;
    byte.givenBits |= mask;
}

std::pair<Address, const ConfigSetting*> Configuration::findSetting(std::string_view name) {
    for (const ConfigByte& byte : bytes())
        for (const ConfigSetting& setting : byte.settings)
            if (namesSetting(name, setting.name))
                return {byte.address, &setting};
    return {0, nullptr};
}

void Configuration::reportUnknownSetting(std::string_view name) {
    std::vector<std::string_view> names;
    for (const ConfigByte& byte : bytes())
        for (const ConfigSetting& setting : byte.settings)
            names.push_back(setting.name);
    const std::string hint =
        core_.program.device.name == defaultDevice(Family::Pic18).name && !core_.deviceIsNamed
            ? "; name the part with `list p=` or --device"
            : didYouMean(name, names);
    core_.messages.error(
        "config", name,
        fmt::format("the {} has no setting {}{}", core_.program.device.name, quote(name), hint));
}

void Configuration::choose(std::string_view setting, std::string_view option) {
    if (!begin(Style::Settings, setting))
        return;
    const auto [address, found] = findSetting(setting);
    if (found == nullptr)
        return reportUnknownSetting(setting);

    std::vector<std::string_view> names;
    for (const ConfigOption& candidate : found->options) {
        if (text::equalFolded(candidate.name, option))
            return setBits(address, found->mask, candidate.bits, setting, found->name);
        names.push_back(candidate.name);
    }
    core_.messages.error(
        "config", option,
        fmt::format("{} must be one of {}, but is {}", found->name, fmt::join(names, ", "), quote(option)));
}

void Configuration::store(std::int64_t address, std::uint8_t value, const Where& where) {
    if (!begin(Style::Bytes, {}))
        return;
    const MemoryMap map = memoryMap(core_.program.device);
    if (!map.config.contains(address) && !map.deviceId.contains(address))
        return core_.messages.error(
            "config", where,
            fmt::format("a configuration address must be 0x{:X}..0x{:X}, but is 0x{:X}", map.config.begin,
                        map.config.end - 1, address));
    setBits(address, 0xFF, value, where, "this configuration byte");
    byteAt(address ^ 1, where); // the image holds whole words
}

void Configuration::finish(bool linked) {
    if (style_ == Style::Settings && !linked)
        for (const ConfigByte& byte : bytes())
            chosen_.try_emplace(byte.address, Chosen{byte.defaultValue});

    Image& image = core_.program.code;
    for (const auto& [address, byte] : chosen_) {
        if (!image.at(address))
            image.write(address, {&byte.value, 1});
        else if (byte.givenBits != 0)
            core_.messages.error(
                "overlap", byte.place,
                fmt::format("code or data also fills the configuration byte 0x{:X}", address));
    }
}

std::optional<bool> Configuration::enablesExtendedSet() {
    const Device& device = core_.program.device;
    const Image& image = core_.program.code;
    if ((device.features & HasExtendedSet) == 0 || !image.overlaps({device.codeSize, eepromBase}))
        return std::nullopt;
    const auto [address, setting] = findSetting("XINST");
    const auto byte = setting != nullptr ? image.at(address) : std::nullopt;
    return byte ? std::optional((*byte & setting->mask) != 0) : std::nullopt;
}

} // namespace isocycle::pic18
