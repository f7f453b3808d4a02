#include "asm/layout.hpp"

#include "asm/limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace isocycle {

void Layout::beginPass() {
    overlap = Overlap::Error;
    counters_ = {};
    space_ = Space::Code;
    runs_.clear();
    bytes_.clear();
    program_.statements.clear();
}

void Layout::moveTo(std::int64_t address, const Where& where) {
    if (address < 0 || address > UINT32_MAX)
        messages_.outOfRange("an address", address, 0, UINT32_MAX, where);
    else
        counters_[static_cast<std::size_t>(space_)] = static_cast<Address>(address);
}

bool Layout::advance(std::int64_t size, Statement::Kind kind, std::string_view text) {
    Address& counter = counters_[static_cast<std::size_t>(space_)];
    const bool stored = kind != Statement::Kind::Reserve && space_ != Space::Data;
    if (stored && size > static_cast<std::int64_t>(limits::imageBytes - bytes_.size()))
        messages_.refuse(text, "the size of the image in bytes", limits::imageBytes);
    if (size < 0 || size > UINT32_MAX - counter) {
        messages_.outOfRange("the number of bytes", size, 0, UINT32_MAX - counter, text);
        return false;
    }
    if (size == 0)
        return false;
    if (program_.statements.size() == limits::lines)
        messages_.refuse(text, "the number of statements", limits::lines);
    const Run* last = runs_.empty() ? nullptr : &runs_.back();
    if (last == nullptr || last->range.end != counter || last->space != space_ || last->overlap != overlap ||
        last->stored != stored)
        runs_.push_back(
            {{counter, counter}, program_.statements.size(), bytes_.size(), space_, overlap, stored});
    program_.statements.push_back(
        {counter, static_cast<std::uint32_t>(size), messages_.place(text), space_, kind});
    runs_.back().range.end = counter += static_cast<Address>(size);
    return stored;
}

void Layout::emit(std::span<const std::uint8_t> bytes, Statement::Kind kind, std::string_view text) {
    if (advance(std::ssize(bytes), kind, text))
        for (const std::uint8_t byte : bytes)
            bytes_.push_back(byte);
}

void Layout::fill(std::span<const std::uint8_t> pattern, std::int64_t repeats, std::string_view text) {
    if (repeats < 0)
        return messages_.outOfRange("the count", repeats, 0, limits::imageBytes, text);
    if (advance(std::min<std::int64_t>(repeats, UINT32_MAX) * std::ssize(pattern), Statement::Kind::Data,
                text))
        for (; repeats > 0; --repeats)
            bytes_.insert(bytes_.end(), pattern.begin(), pattern.end());
}

void Layout::reserve(std::int64_t size, std::string_view text) {
    advance(size, Statement::Kind::Reserve, text);
}

const Statement& Layout::statementAt(const Run& run, Address address) const {
    const auto first = program_.statements.begin();
    const auto last = &run == &runs_.back() ? program_.statements.end()
                                            : first + std::ptrdiff_t((&run + 1)->firstStatement);
    return *std::partition_point(first + std::ptrdiff_t(run.firstStatement), last,
                                 [&](const Statement& s) { return s.address + s.size <= address; });
}

std::string Layout::showAddress(Space space, Address address) const {
    const bool inWords = space == Space::Code && program_.labelUnit != 1;
    return fmt::format("{}0x{:04X}", inWords ? "word " : "",
                       inWords ? address / program_.labelUnit : address);
}

void Layout::checkOverlaps(Space space) {
    struct Claim {
        Address end;
        const Run* run;
    };
    std::map<Address, Claim> taken; // by first address; the claims never overlap
    for (const Run& run : runs_) {
        if (run.space != space || run.overlap == Overlap::Ignored)
            continue;
        auto rival = taken.upper_bound(run.range.begin);
        if (rival != taken.begin() && std::prev(rival)->second.end > run.range.begin)
            --rival;
        Address freeUpTo = run.range.end;
        if (rival != taken.end() && rival->first < run.range.end) {
            freeUpTo = std::max(rival->first, run.range.begin);
            messages_.report(run.overlap == Overlap::Warning ? Severity::Warning : Severity::Error, "overlap",
                             statementAt(run, freeUpTo).place,
                             fmt::format("this overlaps memory that is already in use, from {}",
                                         showAddress(space, freeUpTo)));
            messages_.addNote(statementAt(*rival->second.run, freeUpTo).place, "it was taken here");
        }
        if (run.overlap != Overlap::Replaceable && freeUpTo > run.range.begin)
            taken.emplace(run.range.begin, Claim{freeUpTo, &run});
    }
}

void Layout::finish() {
    for (const Space space : {Space::Code, Space::Data, Space::Eeprom})
        checkOverlaps(space);
    for (const Run& run : runs_)
        if (run.stored)
            (run.space == Space::Code ? program_.code : program_.eeprom)
                .write(run.range.begin, std::span(bytes_).subspan(run.firstByte, run.range.size()));
}

void Layout::requireWithin(Space space, std::span<const AddressRange> ranges, std::string_view memory,
                           Severity severity, bool reservedToo) {
    std::optional<Address> reportedUpTo;
    for (const Run& run : runs_) {
        if (run.space != space || (!run.stored && !reservedToo))
            continue;
        Address outside = run.range.begin;
        for (std::size_t step = 0; step < ranges.size(); ++step) // ranges may touch, in any order
            for (const AddressRange& range : ranges)
                outside = range.contains(outside) ? range.end : outside;
        if (outside >= run.range.end || std::exchange(reportedUpTo, run.range.end) == run.range.begin)
            continue;
        std::string bounds;
        if (ranges.size() == 1 && !ranges[0].empty())
            bounds = fmt::format(", which spans {} to {}", showAddress(space, ranges[0].begin),
                                 showAddress(space, ranges[0].end - 1));
        messages_.report(severity, "memory-size", statementAt(run, outside).place,
                         fmt::format("this does not fit in {}{}; the program reaches {}", memory, bounds,
                                     showAddress(space, run.range.end - 1)));
    }
}

} // namespace isocycle
