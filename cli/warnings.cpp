#include "cli/warnings.hpp"

#include "cli/options.hpp"

#include <fmt/format.h>

namespace isocycle::cli {
namespace {

constexpr std::string_view everyWarning = "all";

} // namespace

void WarningPolicy::add(std::string_view setting) {
    std::string_view name = setting;
    const auto strip = [&name](std::string_view prefix) {
        const bool found = name.starts_with(prefix);
        name.remove_prefix(found ? prefix.size() : 0);
        return found;
    };
    const bool on = !strip("no-");
    if (name == "error")
        rules_.push_back({.name = std::string(everyWarning), .fatal = on});
    else if (strip("error="))
        rules_.push_back({std::string(name), on ? std::optional(true) : std::nullopt, on});
    else
        rules_.push_back({.name = std::string(name), .shown = on});
    if (name.empty() ||
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") != std::string_view::npos)
        throw CallError(
            fmt::format("'{}' is not NAME, no-NAME, error, error=NAME or no-error=NAME", setting));
}

void WarningPolicy::apply(std::vector<Diagnostic>& diagnostics) const {
    std::vector<Diagnostic> kept;
    for (Diagnostic& diagnostic : diagnostics) {
        bool shown = true;
        bool fatal = false;
        for (const Rule& rule : rules_)
            if (diagnostic.severity == Severity::Warning &&
                (rule.name == everyWarning || rule.name == diagnostic.code ||
                 "no-" + rule.name == diagnostic.code)) {
                shown = rule.shown.value_or(shown);
                fatal = rule.fatal.value_or(fatal);
            }
        if (fatal)
            diagnostic.severity = Severity::Error;
        if (shown)
            kept.push_back(std::move(diagnostic));
    }
    diagnostics = std::move(kept);
}

} // namespace isocycle::cli
