// The date and time that a source may ask for. SOURCE_DATE_EPOCH fixes it, for builds that must repeat.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace isocycle::avrasm {

/// `__YEAR__`, `__MONTH__` and the like.
std::optional<std::int64_t> timeNumber(std::string_view name);
/// `__DATE__` and `__TIME__`.
std::optional<std::string> timeText(std::string_view name);
/// avra's `%YEAR%` and the like, anywhere in a line. False, with nothing written, if there is none.
bool replaceTimeTags(std::string_view line, std::string& out);

} // namespace isocycle::avrasm
