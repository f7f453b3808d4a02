#include "cli/lsp/features/features.hpp"
#include "cli/lsp/features/line_costs.hpp"

#include <fmt/format.h>

namespace isocycle::lsp {
namespace {

/// "; 2 cy @14 pixel", and at an exit "; 4 cy @112 = 116". The semicolon parts it from a last operand.
InlayHint hintFor(const LineCost& cost, Position position) {
    std::vector<std::string> label = {";"};
    std::vector<std::string> tooltip;
    if (cost.cycles) {
        label.push_back(rangeText(*cost.cycles) + " cy");
        tooltip.push_back(fmt::format("Takes {}.", cyclesText(*cost.cycles)));
    }
    if (cost.block != nullptr) {
        label.push_back("@" + rangeText(cost.at));
        tooltip.push_back(fmt::format("Starts at cycle {} of {}.", rangeText(cost.at), cost.block->name));
    }
    if (cost.end) {
        label.push_back("= " + rangeText(*cost.end));
        tooltip.push_back(fmt::format("Ends it after {}.", cyclesText(*cost.end)));
    }
    label.insert(label.end(), cost.events.begin(), cost.events.end());
    return {position, fmt::to_string(fmt::join(label, " ")), fmt::to_string(fmt::join(tooltip, " "))};
}

/// A macro's body runs at many times, so its lines show their cost alone, where all expansions agree on it.
void addMacroBodies(std::map<std::uint32_t, LineCost>& costs, const View& view, Range range) {
    std::map<std::uint32_t, std::optional<CycleRange>> byLine;
    for (const Statement& statement : view.program.statements) {
        const SourcePlace& place = statement.place;
        if (place.file != view.file || statement.kind != Statement::Kind::Instruction ||
            !range.touchesLine(place.line - 1) || costs.contains(place.line))
            continue;
        const auto instruction = view.analysis.build->code.decode(statement.address);
        const auto cycles = instruction ? std::optional(costOf(*instruction)) : std::nullopt;
        if (const auto known = byLine.emplace(place.line, cycles).first; known->second != cycles)
            known->second.reset();
    }
    for (const auto& [line, cycles] : byLine)
        costs.emplace(line, LineCost{.line = line, .cycles = cycles});
}

} // namespace

std::vector<InlayHint> inlayHints(const View& view, Range range) {
    if (view.settings.hints == Settings::Hints::Off)
        return {};
    const bool everyLine = view.settings.hints == Settings::Hints::All;
    std::map<std::uint32_t, LineCost> costs;
    for (LineCost& cost : lineCosts(view, range))
        costs.emplace(cost.line, std::move(cost));
    if (everyLine)
        addMacroBodies(costs, view, range);

    std::vector<InlayHint> hints;
    for (const auto& [line, cost] : costs)
        if (cost.landmark || (everyLine && (cost.cycles || cost.block != nullptr)))
            hints.push_back(
                hintFor(cost, {line - 1, lengthIn(view.settings.encoding, view.source().line(line))}));
    return hints;
}

} // namespace isocycle::lsp
