// Times and frequencies as the board file and the command line write them: "63.5 us", "16MHz".
#pragma once

#include <optional>
#include <string_view>

namespace isocycle::board {

inline constexpr std::string_view timeForm = "a number with s, ms, us, ns or cycles, such as \"40 ms\"";
inline constexpr std::string_view frequencyForm =
    "a number with Hz, kHz or MHz, from 1 Hz to 1000 MHz, such as \"16 MHz\"";

inline constexpr double lowestHertz = 1;
inline constexpr double highestHertz = 1e9;

struct Time {
    double amount = 0;
    bool inCycles = false; ///< else in seconds

    /// Not rounded, and at most so large that sums of a few still fit Cycles.
    double cycles(double cyclesPerSecond) const;
};

std::optional<Time> parseTime(std::string_view text);
/// In hertz.
std::optional<double> parseFrequency(std::string_view text);

} // namespace isocycle::board
