// The configuration bytes, from `CONFIG WDT=OFF` or from the older `__config ADDRESS, VALUE`.
#pragma once

#include "asm/messages.hpp"
#include "targets/pic18/devices.hpp"

namespace isocycle {
struct Assembler;
}

namespace isocycle::pic18 {

class Configuration {
public:
    explicit Configuration(Assembler& assembler) : core_(assembler) {}

    void beginPass();
    /// CONFIG. Names ignore case.
    void choose(std::string_view setting, std::string_view option);
    /// __config
    void store(std::int64_t address, std::uint8_t value, const Where& where);
    /// Adds the bytes to the image. An absolute program that uses CONFIG gets all of the part's, with their
    /// defaults; a linked one only those that it has touched.
    void finish(bool linked);
    /// Whether the image sets the XINST bit; nothing if it leaves that byte alone. After finish().
    std::optional<bool> enablesExtendedSet();
    /// Of the first directive, if there is one.
    const SourcePlace& place() const { return place_; }

private:
    enum class Style : std::uint8_t { None, Settings, Bytes };
    struct Chosen {
        std::uint8_t value = 0;
        std::uint8_t givenBits = 0;
        SourcePlace place;
    };

    const std::vector<ConfigByte>& bytes();
    bool begin(Style style, const Where& where);
    Chosen& byteAt(Address address, const Where& where);
    void setBits(Address address, std::uint8_t mask, std::uint8_t bits, const Where& where,
                 std::string_view what);
    std::pair<Address, const ConfigSetting*> findSetting(std::string_view name);
    void reportUnknownSetting(std::string_view name);

    Assembler& core_;
    Style style_ = Style::None;
    SourcePlace place_;
    std::optional<std::vector<ConfigByte>> bytes_;
    std::map<Address, Chosen> chosen_;
};

} // namespace isocycle::pic18
