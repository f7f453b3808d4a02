#include "cli/lsp/wire.hpp"

#include <algorithm>

namespace isocycle::lsp {

const Json& member(const Json& object, std::initializer_list<const char*> keys) {
    static const Json missing;
    const Json* at = &object;
    for (const char* key : keys) {
        const auto found = at->find(key);
        if (found == at->end())
            return missing;
        at = &*found;
    }
    return *at;
}

void readSettings(const Json& json, Settings& settings) {
    const Json& own = json.contains("isocycle") ? json["isocycle"] : json;
    const auto read = [&](const char* key, std::string& value) {
        if (own.contains(key))
            value = own[key].is_string() ? own[key].get<std::string>() : "";
    };
    read("variant", settings.variant);
    read("target", settings.workspace.target);
    read("device", settings.workspace.device);
    if (const Json& hints = member(own, {"inlayHints"}); !hints.is_null())
        settings.hints = hints == "all"   ? Settings::Hints::All
                         : hints == "off" ? Settings::Hints::Off
                                          : Settings::Hints::Key;
    if (const Json& paths = member(own, {"includePaths"}); !paths.is_null()) {
        settings.workspace.includePaths.clear();
        for (const Json& path : paths)
            if (path.is_string())
                settings.workspace.includePaths.emplace_back(path.get<std::string>());
    }
}

void from_json(const Json& json, Position& position) {
    const auto count = [&](const char* key) {
        constexpr double largest = std::numeric_limits<std::int32_t>::max();
        return static_cast<std::uint32_t>(std::clamp(json.at(key).get<double>(), 0.0, largest));
    };
    position = {count("line"), count("character")};
}

void from_json(const Json& json, Range& range) {
    range = {json.at("start").get<Position>(), json.at("end").get<Position>()};
}

void to_json(Json& json, const Position& position) {
    json = {{"line", position.line}, {"character", position.character}};
}

void to_json(Json& json, const Range& range) {
    json = {{"start", range.start}, {"end", range.end}};
}

void to_json(Json& json, const Place& place) {
    json = {{"uri", place.uri}, {"range", place.range}};
}

void to_json(Json& json, const RelatedPlace& related) {
    json = {{"location", related.place}, {"message", related.message}};
}

void to_json(Json& json, const Problem& problem) {
    json = {{"range", problem.range}, {"severity", problem.level},  {"code", problem.code},
            {"source", "isocycle"},   {"message", problem.message}, {"relatedInformation", problem.related}};
}

void to_json(Json& json, const InlayHint& hint) {
    json = {
        {"position", hint.position}, {"label", hint.label}, {"tooltip", hint.tooltip}, {"paddingLeft", true}};
}

void to_json(Json& json, const CodeLens& lens) {
    json = {{"range", lens.range}, {"command", {{"title", lens.title}, {"command", ""}}}};
}

void to_json(Json& json, const Hover& hover) {
    json = {{"range", hover.range}, {"contents", {{"kind", "markdown"}, {"value", hover.markdown}}}};
}

void to_json(Json& json, const Outline& outline) {
    json = {{"name", outline.name}, {"kind", outline.kind}, {"location", outline.place}};
}

void to_json(Json& json, const Completions& completions) {
    Json items = Json::array();
    for (const Completion& item : completions.items)
        items.push_back({{"label", item.label},
                         {"kind", item.kind},
                         {"detail", item.detail},
                         {"textEdit", TextEdit{completions.replaced, item.label}}});
    json = {{"isIncomplete", completions.incomplete}, {"items", std::move(items)}};
}

void to_json(Json& json, const TextEdit& edit) {
    json = {{"range", edit.range}, {"newText", edit.text}};
}

void to_json(Json& json, const QuickFix& fix) {
    json = {{"title", fix.title}, {"kind", "quickfix"}, {"edit", {{"changes", fix.edits}}}};
    if (fix.mends)
        json["diagnostics"] = Json::array({*fix.mends});
}

} // namespace isocycle::lsp
