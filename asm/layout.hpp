// Where the bytes go: a location counter for each space, the statements, and the checks on both.
// All addresses here count bytes.
#pragma once

#include "asm/messages.hpp"
#include "asm/program.hpp"

#include <array>

namespace isocycle {

/// What it means when a statement meets memory that another has taken.
enum class Overlap : std::uint8_t {
    Error,
    Warning,     ///< the later bytes win
    Replaceable, ///< later statements may take its place, but it may not take that of others
    Ignored,     ///< never checked against any other
};

class Layout {
public:
    Layout(Messages& messages, Program& program) : messages_(messages), program_(program) {}

    Overlap overlap = Overlap::Error; ///< for the statements that follow

    void select(Space space) { space_ = space; }
    Space space() const { return space_; }
    Address address() const { return address(space_); }
    Address address(Space space) const { return counters_[static_cast<std::size_t>(space)]; }
    /// The value that a label gets here.
    std::int64_t here() const { return space_ == Space::Code ? address() / program_.labelUnit : address(); }
    /// An error if it lies outside 32 bits.
    void moveTo(std::int64_t address, const Where& where = {});

    /// Each makes one Statement; `text` is the operation with its operands. In Space::Data nothing is stored.
    void emit(std::span<const std::uint8_t> bytes, Statement::Kind kind, std::string_view text);
    void fill(std::span<const std::uint8_t> pattern, std::int64_t repeats, std::string_view text);
    void reserve(std::int64_t size, std::string_view text);

    /// For Dialect::finish(): reports the first statement of each stretch of `space` that lies outside all
    /// of `ranges`, as "does not fit in MEMORY". Reserved memory counts only with `reservedToo`.
    void requireWithin(Space space, std::span<const AddressRange> ranges, std::string_view memory,
                       Severity severity = Severity::Error, bool reservedToo = true);

    // The rest is for the core.
    void beginPass();
    /// Checks for overlaps and fills the program's images.
    void finish();

private:
    /// Neighbouring statements that continue each other.
    struct Run {
        AddressRange range;
        std::size_t firstStatement;
        std::size_t firstByte;
        Space space;
        Overlap overlap;
        bool stored;
    };

    bool advance(std::int64_t size, Statement::Kind kind, std::string_view text);
    const Statement& statementAt(const Run& run, Address address) const;
    std::string showAddress(Space space, Address address) const;
    void checkOverlaps(Space space);

    Messages& messages_;
    Program& program_;
    std::array<Address, 3> counters_{};
    Space space_ = Space::Code;
    std::vector<Run> runs_;
    std::vector<std::uint8_t> bytes_;
};

} // namespace isocycle
