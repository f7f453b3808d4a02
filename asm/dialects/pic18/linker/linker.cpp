#include "asm/dialects/pic18/linker/linker.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace isocycle::pic18 {
namespace {

constexpr Address cinitRowSize = 12;

constexpr Address evenSize(Address size) {
    return size + size % 2;
}

struct Section {
    SectionPart whole;
    std::vector<std::pair<SectionPart*, Address>> parts; ///< each with its offset
    std::size_t flashCopy = 0;                           ///< an index, where the kind is initialised

    AddressRange range() const { return {whole.address, whole.address + whole.size}; }
    std::string title() const { return fmt::format("section '{}'", whole.name); }
};

std::string_view memoryName(Area::Kind kind) {
    switch (kind) {
    case Area::Kind::CodePage: return "flash";
    case Area::Kind::DataBank: return "banked RAM";
    case Area::Kind::AccessBank: return "access RAM";
    case Area::Kind::ShareBank: break;
    }
    return "shared RAM";
}

class Linker {
public:
    Linker(const LinkerScript& script, Messages& messages) : script_(script), messages_(messages) {}

    LinkResult run(std::span<SectionPart> parts, bool asMplink) {
        for (SectionPart& part : parts)
            join(part);
        if (script_.stackSize > 0)
            stack_ = addOwn(".stack", Area::Kind::DataBank, script_.stackSize, {});
        addFlashCopies(asMplink);

        for (Section& section : sections_)
            if (section.whole.fixed)
                occupy(section, *section.whole.fixed);
        if (asMplink)
            place(sections_[*cinit_]);
        for (Section* section : placingOrder())
            place(*section);

        publish();
        fillUnused();
        return std::move(result_);
    }

private:
    using Used = std::map<Address, const Section*>;

    void error(const Section& section, std::string message, const Section* other = nullptr) {
        if (script_.faulty)
            return;
        messages_.error("link", section.whole.place, std::move(message));
        if (other != nullptr)
            messages_.addNote(other->whole.place, "the other is here");
    }

    void join(SectionPart& part) {
        std::size_t index = sections_.size();
        if (!part.name.empty())
            index = byName_.try_emplace(part.name, index).first->second;
        if (index < sections_.size() && part.fixed && part.fixed != sections_[index].whole.fixed)
            index = sections_.size();
        if (index == sections_.size())
            sections_.push_back({{part.name, part.kind, part.fixed, part.place}});

        Section& section = sections_[index];
        SectionKind kind = part.kind;
        kind.packed = section.whole.kind.packed;
        if (kind != section.whole.kind)
            error({part}, section.title() + " is of another kind elsewhere", &section);
        Address offset = part.kind.overlaid ? 0 : section.whole.size;
        if (part.kind.inFlash() && !part.kind.packed)
            offset = evenSize(offset);
        section.parts.emplace_back(&part, offset);
        section.whole.size = std::max(section.whole.size, offset + part.size);
    }

    std::size_t addOwn(std::string name, Area::Kind area, Address size, SourcePlace place) {
        sections_.push_back({{std::move(name), {area}, std::nullopt, place, size}});
        return sections_.size() - 1;
    }

    void addFlashCopies(bool alwaysTable) {
        Address rows = 0;
        // NOLINTNEXTLINE(modernize-loop-convert): the loop adds sections.
        for (std::size_t i = 0, count = sections_.size(); i < count; ++i) {
            const SectionPart whole = sections_[i].whole;
            if (!whole.kind.initialised)
                continue;
            const std::size_t copy =
                addOwn(whole.name + "_i", Area::Kind::CodePage, evenSize(whole.size), whole.place);
            sections_[i].flashCopy = copy;
            ++rows;
        }
        if (rows > 0 || alwaysTable)
            cinit_ = addOwn(".cinit", Area::Kind::CodePage, 2 + rows * cinitRowSize, {});
    }

    std::vector<Section*> placingOrder() {
        std::vector<Section*> order;
        for (Section& section : sections_)
            if (!section.whole.placed)
                order.push_back(&section);
        const auto rank = [&](const Section* section) {
            return std::pair(script_.assignments.contains(section->whole.name), section->whole.size);
        };
        std::stable_sort(order.begin(), order.end(),
                         [&](const Section* a, const Section* b) { return rank(a) > rank(b); });
        return order;
    }

    Used& usedIn(Area::Kind kind) { return kind == Area::Kind::CodePage ? usedFlash_ : usedRam_; }

    void occupy(Section& section, Address address) {
        section.whole.address = address;
        section.whole.placed = true;
        if (section.whole.size == 0)
            return;
        Used& used = usedIn(section.whole.kind.area);
        const auto after = used.lower_bound(section.range().end);
        const Section* before = after == used.begin() ? nullptr : std::prev(after)->second;
        if (before == nullptr || before->range().end <= address)
            used.emplace(address, &section);
        else if (!section.whole.kind.inFlash()) // in flash, the core names the statements that collide
            error(section,
                  fmt::format("{} at 0x{:X}..0x{:X} overlaps a section at 0x{:X}..0x{:X}", section.title(),
                              address, section.range().end - 1, before->range().begin,
                              before->range().end - 1),
                  before);
    }

    std::vector<AddressRange> gapsIn(const Area& area) {
        std::vector<AddressRange> gaps;
        Address begin = area.range.begin;
        const auto closeAt = [&](Address end) {
            begin = area.kind == Area::Kind::CodePage ? evenSize(begin) : begin;
            if (begin < end)
                gaps.push_back({begin, end});
        };
        for (const auto& [address, section] : usedIn(area.kind)) {
            closeAt(std::min(address, area.range.end));
            begin = std::max(begin, section->range().end);
        }
        closeAt(area.range.end);
        return gaps;
    }

    bool mayHold(const Area& area, const Section& section) const {
        const SectionKind& kind = section.whole.kind;
        if (const auto assigned = script_.assignments.find(section.whole.name);
            assigned != script_.assignments.end())
            return area.name == assigned->second && (area.kind == Area::Kind::CodePage) == kind.inFlash();
        // The access bank is the RAM that every bank of a PIC18 shares.
        const bool shared = kind.area == Area::Kind::ShareBank && area.kind == Area::Kind::AccessBank;
        return !area.isProtected && (area.kind == kind.area || shared);
    }

    void place(Section& section) {
        const auto rank = [&](AddressRange gap) { return std::pair(gap.size(), gap.begin); };
        std::optional<AddressRange> best;
        Address largest = 0;
        for (const Area& area : script_.areas) {
            if (!mayHold(area, section))
                continue;
            for (const AddressRange gap : gapsIn(area)) {
                largest = std::max(largest, gap.size());
                if (gap.size() >= section.whole.size && (!best || rank(gap) < rank(*best)))
                    best = gap;
            }
        }
        if (best)
            occupy(section, best->begin);
        else if (section.whole.size > 0)
            error(section, fmt::format("{} needs {} bytes of {}, but the largest free stretch for it has {}",
                                       section.title(), section.whole.size,
                                       memoryName(section.whole.kind.area), largest));
    }

    /// `.cinit` is a 16-bit count, then for each section its source, its destination and its size.
    void publish() {
        std::vector<std::uint8_t> table(2);
        for (const Section& section : sections_) {
            const Address copy = sections_[section.flashCopy].whole.address;
            for (const auto& [part, offset] : section.parts) {
                part->address = section.whole.address + offset;
                part->flashCopy = section.whole.kind.initialised ? copy + offset : 0;
                part->placed = section.whole.placed;
            }
            if (!section.whole.kind.initialised)
                continue;
            if (section.whole.size % 2 != 0)
                result_.image.write(copy + section.whole.size, std::vector<std::uint8_t>{0});
            for (const Address field : {copy, section.whole.address, section.whole.size})
                for (int shift = 0; shift < 32; shift += 8)
                    table.push_back(field >> shift);
        }
        if (cinit_) {
            const std::size_t rows = table.size() / cinitRowSize;
            table[0] = rows;
            table[1] = rows >> 8;
            result_.symbols["_cinit"] = sections_[*cinit_].whole.address;
            result_.image.write(sections_[*cinit_].whole.address, table);
        }
        if (stack_) {
            result_.symbols["_stack"] = sections_[*stack_].range().begin;
            result_.symbols["_stack_end"] = sections_[*stack_].range().end - 1;
        }
    }

    void fillUnused() {
        for (const Area& area : script_.areas) {
            if (area.kind != Area::Kind::CodePage || !area.fill)
                continue;
            const std::uint16_t word = *area.fill;
            for (const AddressRange gap : gapsIn(area)) {
                std::vector<std::uint8_t> bytes(gap.size());
                for (std::size_t i = 0; i < bytes.size(); ++i)
                    bytes[i] = word >> i % 2 * 8;
                result_.image.write(gap.begin, bytes);
            }
        }
    }

    const LinkerScript& script_;
    Messages& messages_;
    std::vector<Section> sections_;
    std::map<std::string, std::size_t> byName_;
    std::optional<std::size_t> cinit_;
    std::optional<std::size_t> stack_;
    Used usedFlash_;
    Used usedRam_;
    LinkResult result_;
};

} // namespace

LinkResult link(std::span<SectionPart> parts, const LinkerScript& script, bool asMplink, Messages& messages) {
    return Linker(script, messages).run(parts, asMplink);
}

} // namespace isocycle::pic18
