// What the server tells an editor, as plain values. The features make them; wire.hpp turns them into JSON.
#pragma once

#include "cli/lsp/position.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace isocycle::lsp {

struct Place {
    std::string uri;
    Range range;

    auto operator<=>(const Place&) const = default; // NOLINT(modernize-use-nullptr): sees a 0 in it
};

struct RelatedPlace {
    Place place;
    std::string message;

    bool operator==(const RelatedPlace&) const = default;
};

/// The protocol's `Diagnostic`.
struct Problem {
    enum class Level : std::uint8_t { Error = 1, Warning = 2, Information = 3 };
    Range range;
    Level level = Level::Error;
    std::string code;
    std::string message;
    std::vector<RelatedPlace> related;

    bool operator==(const Problem&) const = default;
};

struct InlayHint {
    Position position;
    std::string label;
    std::string tooltip;
};

struct CodeLens {
    Range range;
    std::string title;
};

struct Hover {
    Range range;
    std::string markdown;
};

struct Outline {
    enum class Kind : std::uint8_t { Macro = 6, Routine = 12, Variable = 13, Constant = 14, Event = 24 };
    std::string name;
    Kind kind = Kind::Constant;
    Place place;
};

struct Completion {
    enum class Kind : std::uint8_t {
        Macro = 2,
        Routine = 3,
        Register = 5,
        Variable = 6,
        Keyword = 14,
        Constant = 21,
        Event = 23,
    };
    std::string label;
    Kind kind = Kind::Keyword;
    std::string detail;
};

struct Completions {
    std::vector<Completion> items;
    Range replaced;
    bool incomplete = false;
};

struct TextEdit {
    Range range;
    std::string text;

    bool operator==(const TextEdit&) const = default;
};

struct QuickFix {
    std::string title;
    std::map<std::string, std::vector<TextEdit>> edits; ///< by URI
    std::optional<Problem> mends;
};

} // namespace isocycle::lsp
