// What one assembly may use. Each limit lies far above real programs; passing one ends the run with a
// refusal.
#pragma once

#include <cstddef>

namespace isocycle::limits {

inline constexpr std::size_t nesting = 256;          ///< includes, macro calls and loops inside each other
inline constexpr std::size_t conditionals = 4096;    ///< open at one time
inline constexpr std::size_t parameters = 256;       ///< of one macro
inline constexpr std::size_t brackets = 256;         ///< brackets and waiting operators in one expression
inline constexpr std::size_t lines = 4'000'000;      ///< read in one pass, with every expansion
inline constexpr std::size_t textBytes = 64 << 20;   ///< likewise
inline constexpr std::size_t lineBytes = 1 << 20;    ///< of one line, after substitution
inline constexpr std::size_t expansions = 1'000'000; ///< macro calls and includes
inline constexpr std::size_t symbols = 1'000'000;
inline constexpr std::size_t contracts = 200'000;
inline constexpr std::size_t imageBytes = 16 << 20;
inline constexpr std::size_t passes = 64;

// Past these the run goes on, and only stops recording.
inline constexpr std::size_t errors = 500;
inline constexpr std::size_t warningsOfOneKind = 100;
inline constexpr std::size_t symbolUses = 2'000'000;

} // namespace isocycle::limits
