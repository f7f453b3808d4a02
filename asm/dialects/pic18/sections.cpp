#include "asm/dialects/pic18/sections.hpp"

#include "asm/assembler.hpp"

#include <algorithm>

namespace isocycle::pic18 {

namespace {

constexpr std::size_t sectionLimit = 4096; ///< placing them takes quadratic time

} // namespace

void Sections::beginPass() {
    parts_.clear();
    relocatable_ = core_.options.linkerScript || core_.options.linkAsMplink;
}

void Sections::beginModule() {
    parts_.push_back({.fixed = 0, .placed = true});
    core_.layout.overlap = Overlap::Error;
    core_.layout.select(Space::Code);
    core_.layout.moveTo(0);
}

void Sections::close() {
    SectionPart& part = parts_.back();
    part.size = core_.layout.address() - part.address;
}

void Sections::open(std::string_view name, SectionKind kind, std::optional<Address> fixed,
                    const Where& where) {
    close();
    relocatable_ = relocatable_ || !name.empty();
    if (relocatable_ && parts_.size() > sectionLimit)
        core_.messages.refuse(where, "the number of sections", sectionLimit);
    SectionPart part{std::string(name), kind, fixed, core_.messages.place(where)};
    if (parts_.size() < linked_.size()) {
        const SectionPart& earlier = linked_[parts_.size()];
        part.address = earlier.address;
        part.flashCopy = earlier.flashCopy;
        part.placed = earlier.placed;
    }
    if (fixed && name.empty()) {
        part.address = *fixed;
        part.placed = true;
    }

    // The linker checks RAM, where overlays are allowed. What it found no room for has its error already.
    core_.layout.overlap = part.placed && kind.inFlash() ? Overlap::Error : Overlap::Ignored;
    core_.layout.select(kind.inFlash() ? Space::Code : Space::Data);
    core_.layout.moveTo(part.address);
    parts_.push_back(std::move(part));
}

void Sections::emitData(std::span<const std::uint8_t> pattern, std::int64_t repeats, std::string_view text) {
    Layout& layout = core_.layout;
    if (const SectionPart& part = parts_.back(); part.kind.initialised) {
        const Address offset = layout.address() - part.address;
        layout.reserve(static_cast<std::int64_t>(pattern.size()) * repeats, text);
        layout.select(Space::Code);
        layout.moveTo(part.flashCopy + offset);
        layout.fill(pattern, repeats, text);
        layout.select(Space::Data);
    } else {
        layout.fill(pattern, repeats, text);
    }
}

bool Sections::endPass() {
    if (!relocatable_)
        return false;
    Program& program = core_.program;
    const auto& path = core_.options.linkerScript;
    const LinkerScript script = path
                                    ? readLinkerScript(*path, program.device, program.sources, core_.messages)
                                    : defaultScript(program.device);

    linked_ = parts_;
    const auto symbolsBefore = std::move(result_.symbols);
    result_ = link(linked_, script, core_.options.linkAsMplink, core_.messages);

    const auto unmoved = [](const SectionPart& a, const SectionPart& b) {
        return a.address == b.address && a.flashCopy == b.flashCopy && (a.placed == b.placed || a.size == 0);
    };
    return result_.symbols != symbolsBefore ||
           !std::equal(parts_.begin(), parts_.end(), linked_.begin(), unmoved);
}

std::optional<Address> Sections::linkerSymbol(std::string_view name) const {
    const auto found = result_.symbols.find(name);
    return found == result_.symbols.end() ? std::nullopt : std::optional(found->second);
}

void Sections::finish() {

    for (const auto& [address, bytes] : result_.image.segments())
        core_.program.code.write(address, bytes);
}

} // namespace isocycle::pic18
