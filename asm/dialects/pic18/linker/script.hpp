// The memory that sections may be placed in: from an MPLINK linker script, or from the device's tables.
#pragma once

#include "asm/messages.hpp"
#include "targets/device.hpp"

namespace isocycle::pic18 {

struct Area {
    enum class Kind : std::uint8_t { CodePage, DataBank, AccessBank, ShareBank };
    std::string name;
    Kind kind = Kind::CodePage;
    AddressRange range;
    bool isProtected = false;          ///< only for sections that ask for it
    std::optional<std::uint16_t> fill; ///< the word for what stays unused
};

struct LinkerScript {
    std::vector<Area> areas;
    /// The name of the area that a section must go in, by the section's name.
    std::map<std::string, std::string, std::less<>> assignments;
    Address stackSize = 0; ///< of the section `.stack`
    bool faulty = false;   ///< its errors have been reported
};

/// What the part's generic script says.
LinkerScript defaultScript(const Device& device);
LinkerScript readLinkerScript(const std::filesystem::path& path, const Device& device, Sources& sources,
                              Messages& messages);

} // namespace isocycle::pic18
