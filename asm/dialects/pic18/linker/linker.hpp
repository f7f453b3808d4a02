// Gives every section its address, by the rules that gplink and MPLINK share: fixed sections first, then
// those that the script assigns, then the rest; within each group the largest first, into the smallest gap
// that holds it. It knows sections by their sizes alone.
#pragma once

#include "asm/dialects/pic18/linker/script.hpp"
#include "asm/images/image.hpp"

namespace isocycle::pic18 {

struct SectionKind {
    Area::Kind area = Area::Kind::CodePage;
    bool packed = false;      ///< code_pack: lines of bytes are not padded to words
    bool overlaid = false;    ///< parts of the same name share their memory
    bool initialised = false; ///< idata: its bytes lie in flash, for start-up code to copy

    constexpr bool inFlash() const { return area == Area::Kind::CodePage; }
    bool operator==(const SectionKind&) const = default;
};

/// What one section directive opens. Parts of the same name are joined, in their order, into one section.
struct SectionPart {
    std::string name; ///< empty for an org
    SectionKind kind;
    std::optional<Address> fixed;
    SourcePlace place;
    Address size = 0;

    // Set by link().
    Address address = 0;
    Address flashCopy = 0; ///< where the kind is initialised
    bool placed = false;   ///< false if there was no room
};

struct LinkResult {
    Image image; ///< what the linker adds: the table of initialised sections, and the script's fill
    std::map<std::string, Address, std::less<>> symbols; ///< _cinit, _stack and _stack_end
};

/// With `asMplink`, the table `.cinit` is there even if it is empty, and is the first to be placed.
LinkResult link(std::span<SectionPart> parts, const LinkerScript& script, bool asMplink, Messages& messages);

} // namespace isocycle::pic18
