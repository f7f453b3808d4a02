// The sections of a program, and the location counter's moves between them. One pass measures them, the
// linker places them, and the next pass assembles each at its final address. So there are no relocations.
#pragma once

#include "asm/dialects/pic18/linker/linker.hpp"
#include "asm/messages.hpp"

namespace isocycle {
struct Assembler;
}

namespace isocycle::pic18 {

class Sections {
public:
    explicit Sections(Assembler& assembler) : core_(assembler) {}

    void beginPass();
    /// What comes before any section directive lies at address 0 of the flash.
    void beginModule();
    void endModule() { close(); }
    /// Links, if the program is relocatable. True if that has moved anything.
    bool endPass();
    /// Adds what the linker made to the image.
    void finish();

    /// An empty name is for an org.
    void open(std::string_view name, SectionKind kind, std::optional<Address> fixed, const Where& where);
    const SectionKind& kind() const { return parts_.back().kind; }
    bool relocatable() const { return relocatable_; }
    /// A symbol that the linker defines, as of the last pass.
    std::optional<Address> linkerSymbol(std::string_view name) const;

    /// For an initialised section, the bytes go to its copy in flash.
    void emitData(std::span<const std::uint8_t> pattern, std::int64_t repeats, std::string_view text);

private:
    void close();

    Assembler& core_;
    std::vector<SectionPart> parts_;
    std::vector<SectionPart> linked_; ///< those of the pass before
    LinkResult result_;
    bool relocatable_ = false;
};

} // namespace isocycle::pic18
