// What an assembler and a linker must know about a PIC18 part beyond Device.
//
// Device::symbol() holds every equate of the vendor's include file: SFRs, bits, W, ACCESS, _CONFIG1H,
// _WDT_OFF_2H... That file also has `#define DDRA TRISA` and so on for A to E; those are symbols here, where
// the TRIS exists. Device::codeSize leaves out the configuration bytes that J parts keep at the end of their
// flash.
#pragma once

#include "targets/device.hpp"
#include "targets/pic18/core.hpp"

#include <string_view>
#include <vector>

namespace isocycle::pic18 {

inline constexpr Address eepromBase = 0xF00000; ///< where an image holds the data EEPROM

/// One choice of a setting, the `HS` of `CONFIG OSC=HS`.
struct ConfigOption {
    std::string_view name;
    std::uint8_t bits = 0; ///< in their place within the byte
};

struct ConfigSetting {
    std::string_view name;
    std::uint8_t mask = 0;
    std::vector<ConfigOption> options;
};

struct ConfigByte {
    Address address = 0;
    std::uint8_t mask = 0; ///< the implemented bits
    std::uint8_t defaultValue = 0;
    std::vector<ConfigSetting> settings;
};

/// A stretch of general-purpose RAM within one bank, named as in the part's generic linker script.
struct RamBank {
    std::string_view name; ///< "accessram", "gpr0"...
    AddressRange range;
    bool access = false; ///< in the access bank, unless the program runs in extended mode
};

/// An empty range is one that the part lacks.
struct MemoryMap {
    AddressRange idLocations;
    AddressRange config;
    AddressRange deviceId;
    AddressRange eeprom;
    std::vector<RamBank> banks;       ///< in rising order
    std::vector<AddressRange> badRam; ///< data addresses with nothing behind them
};

/// The implemented bytes, in rising order. Names are upper case but for a few (`nPWRTEN`), and stay valid
/// forever.
std::vector<ConfigByte> configBytes(const Device& device);
MemoryMap memoryMap(const Device& device);

} // namespace isocycle::pic18
