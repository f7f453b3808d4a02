#include "analyzer/board/summary.hpp"

#include <fmt/format.h>

#include <cctype>

namespace isocycle::board {
namespace {

/// "linePeriod" becomes "line period".
std::string inWords(std::string_view name) {
    std::string words;
    for (const char c : name) {
        if (std::isupper(c) != 0)
            words += ' ';
        words += static_cast<char>(std::tolower(c));
    }
    return words;
}

std::string measuresText(const Measures& measures) {
    std::vector<std::string> phrases;
    for (const Measure& measure : measures.values) {
        const std::string name = inWords(measure.name);
        const Spread* spread = std::get_if<Spread>(&measure.value);
        if (spread == nullptr)
            phrases.push_back(fmt::format("{} {}", name, std::get<std::int64_t>(measure.value)));
        else if (spread->min == spread->max)
            phrases.push_back(fmt::format("{} {}", name, spread->min));
        else if (!spread->empty())
            phrases.push_back(fmt::format("{} {}..{}", name, spread->min, spread->max));
    }
    return fmt::format("  {:<10} {}\n", measures.name, fmt::join(phrases, ", "));
}

std::string measureJson(const Measure& measure) {
    const Spread* spread = std::get_if<Spread>(&measure.value);
    if (spread == nullptr)
        return fmt::format("\"{}\": {}", measure.name, std::get<std::int64_t>(measure.value));
    if (spread->empty())
        return fmt::format("\"{}\": null", measure.name);
    return fmt::format(R"("{}": {{"min": {}, "max": {}}})", measure.name, spread->min, spread->max);
}

/// No name of a part or pin needs an escape.
std::string groupJson(const std::vector<Measures>& group) {
    std::vector<std::string> members;
    for (const Measures& measures : group) {
        std::vector<std::string> values(measures.values.size());
        std::ranges::transform(measures.values, values.begin(), measureJson);
        members.push_back(fmt::format("\n    \"{}\": {{{}}}", measures.name, fmt::join(values, ", ")));
    }
    return fmt::format("{{{}{}}}", fmt::join(members, ","), group.empty() ? "" : "\n  ");
}

} // namespace

std::string summaryText(const Summary& summary) {
    std::string text =
        fmt::format("{} at {:g} MHz ran {} cycles ({:g} ms); times below are in cycles\n", summary.device,
                    summary.clockHertz / 1e6, summary.cycles,
                    static_cast<double>(summary.cycles * summary.clocksPerCycle) / summary.clockHertz * 1e3);
    for (const auto* group : {&summary.parts, &summary.pins}) {
        for (const Measures& measures : *group)
            text += measuresText(measures);
    }
    return text;
}

std::string summaryJson(const Summary& summary) {
    return fmt::format("{{\n  \"format\": 1,\n  \"device\": \"{}\",\n  \"clock\": {},\n"
                       "  \"clocksPerCycle\": {},\n  \"cycles\": {},\n  \"parts\": {},\n  \"pins\": {}\n}}\n",
                       summary.device, summary.clockHertz, summary.clocksPerCycle, summary.cycles,
                       groupJson(summary.parts), groupJson(summary.pins));
}

} // namespace isocycle::board
