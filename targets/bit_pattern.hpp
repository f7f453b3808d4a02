// An encoding as data sheets print it, "0001 11rd dddd rrrr", turned into masks at compile time.
#pragma once

#include "targets/encoding.hpp"
#include "targets/instruction.hpp"

#include <bit>

namespace isocycle {

/// The bits of `pattern` that show `symbol`. The first 16-bit word is the low half, as it is in memory.
constexpr std::uint32_t patternBits(std::string_view pattern, char symbol) {
    std::uint32_t mask = 0;
    int position = 0;
    for (const char shown : pattern) {
        if (shown == ' ')
            continue;
        if (shown == symbol)
            mask |= 1U << (position ^ 15);
        ++position;
    }
    return mask;
}

/// Where one operand goes. A value too wide for `low` goes on in `high`.
struct BitField {
    std::uint32_t low = 0;
    std::uint32_t high = 0;

    /// Small letters mark the low bits, capitals the high ones.
    static constexpr BitField of(std::string_view pattern, char letter) {
        return {patternBits(pattern, letter), patternBits(pattern, static_cast<char>(letter - 'a' + 'A'))};
    }

    /// Drops the bits of `value` that do not fit.
    constexpr std::uint32_t deposit(std::int64_t value) const {
        std::uint32_t code = 0;
        for (std::uint32_t mask : {low, high})
            for (; mask != 0; mask &= mask - 1, value >>= 1)
                code |= mask & (0 - mask) & (0 - static_cast<std::uint32_t>(value & 1));
        return code;
    }
    constexpr std::int32_t extract(std::uint32_t code) const {
        std::int32_t value = 0;
        int position = 0;
        for (std::uint32_t mask : {low, high})
            for (; mask != 0; mask &= mask - 1, ++position)
                value |= ((code & mask & (0 - mask)) != 0 ? 1 : 0) << position;
        return value;
    }
    constexpr std::int32_t extractSigned(std::uint32_t code) const {
        const std::int32_t sign = (1 << (std::popcount(low) + std::popcount(high))) >> 1;
        return (extract(code) ^ sign) - sign;
    }
};

/// The fixed bits of an instruction of one or two little-endian words.
struct BitPattern {
    std::string_view text;
    std::uint32_t ones = 0;
    std::uint32_t fixed = 0;
    std::uint8_t size = 0; ///< bytes

    constexpr BitPattern(const char* pattern)
        : text(pattern), ones(patternBits(text, '1')), fixed(ones | patternBits(text, '0')),
          size(text.size() > sizeof "0000 0000 0000 0000" ? 4 : 2) {}

    constexpr bool matches(std::uint32_t code) const { return (code & fixed) == ones; }
    constexpr Encoding with(std::uint32_t operandBits) const {
        Encoding encoding;
        for (int byte = 0; byte < size; ++byte)
            encoding.append((ones | operandBits) >> (8 * byte));
        return encoding;
    }
};

/// The little-endian word that starts at byte `offset`.
constexpr std::uint32_t wordAt(const CodeWindow& bytes, std::size_t offset) {
    return bytes[offset] | static_cast<std::uint32_t>(bytes[offset + 1]) << 8;
}

} // namespace isocycle
