#include "analyzer/board/quantity.hpp"

#include "asm/source/text.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace isocycle::board {
namespace {

/// The number before `unit`, if the text is no more than those two.
std::optional<double> amountOf(std::string_view text, std::string_view unit) {
    if (!text.ends_with(unit))
        return std::nullopt;
    text.remove_suffix(unit.size());
    if (text.ends_with(' '))
        text.remove_suffix(1);
    if (text.empty() || text.find_first_not_of("0123456789.") != std::string_view::npos)
        return std::nullopt;
    double amount = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), amount);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional(amount) : std::nullopt;
}

} // namespace

double Time::cycles(double cyclesPerSecond) const {
    constexpr double longest = 0x1p52;
    const double exact = std::min(inCycles ? amount : amount * cyclesPerSecond, longest);
    // 63.5 us at 2 MHz is 127 cycles, although 63.5e-6 is no binary fraction.
    return std::abs(exact - std::round(exact)) < 1e-6 ? std::round(exact) : exact;
}

std::optional<Time> parseTime(std::string_view text) {
    if (const auto amount = amountOf(text, "cycles"))
        return Time{*amount, true};
    for (const auto& [unit, perSecond] : {std::pair{"s", 1.0}, {"ms", 1e3}, {"us", 1e6}, {"ns", 1e9}}) {
        if (const auto amount = amountOf(text, unit))
            return Time{*amount / perSecond};
    }
    return std::nullopt;
}

std::optional<double> parseFrequency(std::string_view text) {
    const std::string lower = text::lower(text::trim(text));
    for (const auto& [unit, scale] : {std::pair{"hz", 1.0}, {"khz", 1e3}, {"mhz", 1e6}}) {
        const auto amount = amountOf(lower, unit);
        // To the microhertz, so that 4.1 MHz is exactly 4100000.
        const double hertz = std::round(amount.value_or(0) * scale * 1e6) / 1e6;
        if (hertz >= lowestHertz && hertz <= highestHertz)
            return hertz;
    }
    return std::nullopt;
}

} // namespace isocycle::board
