// What the three encoders have in common: the bytes that they give, and the limits of an operand.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace isocycle {

/// One instruction, in the order of its bytes in memory.
struct Encoding {
    std::array<std::uint8_t, 5> storage{};
    std::uint8_t size = 0;

    constexpr void append(std::int64_t byte) { storage[size++] = static_cast<std::uint8_t>(byte); }
    constexpr std::span<const std::uint8_t> bytes() const { return {storage.data(), size}; }
};

/// The values that an operand may have: from `min` to `max`, in steps of `step`.
struct OperandLimits {
    std::string_view what; ///< "bit number"
    std::int64_t min = 0;
    std::int64_t max = 0;
    std::int64_t step = 1;     ///< a power of two
    std::string_view prefix{}; ///< what a number is written after: "r"

    constexpr bool allows(std::int64_t value) const {
        return value >= min && value <= max && ((value - min) & (step - 1)) == 0;
    }
    /// For a value that is not allowed: "bit number must be 0..7, but is 9".
    std::string complaint(std::int64_t value) const;
};

} // namespace isocycle
