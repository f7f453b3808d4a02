#include "asm/dialects/avr/build_time.hpp"

#include <array>
#include <cstdlib>
#include <ctime>

namespace isocycle::avrasm {
namespace {

struct TimeField {
    std::string_view name;
    const char* format;
};

std::string formatBuildTime(const char* format) {
    // Read once, so that every pass sees the same moment.
    static const std::time_t now = std::time(nullptr);
    std::tm parts{};
    if (const char* fixed = std::getenv("SOURCE_DATE_EPOCH")) {
        const std::time_t moment = std::strtoll(fixed, nullptr, 10);
        gmtime_r(&moment, &parts);
    } else {
        localtime_r(&now, &parts);
    }
    std::array<char, 64> text{};
    return {text.data(), std::strftime(text.data(), text.size(), format, &parts)};
}

} // namespace

std::optional<std::int64_t> timeNumber(std::string_view name) {
    constexpr auto fields = std::to_array<TimeField>({{"__CENTURY__", "%C"},
                                                      {"__YEAR__", "%y"},
                                                      {"__MONTH__", "%m"},
                                                      {"__DAY__", "%d"},
                                                      {"__HOUR__", "%H"},
                                                      {"__MINUTE__", "%M"},
                                                      {"__SECOND__", "%S"}});
    for (const TimeField& field : fields)
        if (field.name == name)
            return std::strtoll(formatBuildTime(field.format).c_str(), nullptr, 10);
    return std::nullopt;
}

std::optional<std::string> timeText(std::string_view name) {
    if (name != "__DATE__" && name != "__TIME__")
        return std::nullopt;
    return formatBuildTime(name == "__DATE__" ? "%b %d %Y" : "%H:%M:%S");
}

bool replaceTimeTags(std::string_view line, std::string& out) {
    constexpr auto tags = std::to_array<TimeField>(
        {{"%YEAR%", "%Y"}, {"%MONTH%", "%m"}, {"%DAY%", "%d"}, {"%HOUR%", "%H"}, {"%MINUTE%", "%M"}});
    std::size_t copied = 0;
    for (std::size_t at = line.find('%'); at != std::string_view::npos;
         at = line.find('%', std::max(at + 1, copied)))
        for (const TimeField& tag : tags)
            if (line.substr(at).starts_with(tag.name)) {
                out.append(line.substr(copied, at - copied)).append(formatBuildTime(tag.format));
                copied = at + tag.name.size();
            }
    if (copied != 0)
        out.append(line.substr(copied));
    return copied != 0;
}

} // namespace isocycle::avrasm
