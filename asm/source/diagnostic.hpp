// A message as data: the terminal, the reports and the editor each render it their own way.
#pragma once

#include "asm/source/sources.hpp"

#include <span>

namespace isocycle {

enum class Severity : std::uint8_t { Error, Warning, Note };

struct Note {
    Location location; ///< no file: the note is about no place
    std::string message;
};

/// Removes `removeLines` whole lines from `line` on, and puts `insert` (whole lines) there.
struct LineEdit {
    std::string file;
    std::uint32_t line = 0;
    std::uint32_t removeLines = 0;
    std::string insert;
};

struct Fix {
    std::string title;
    std::vector<LineEdit> edits;
};

struct Diagnostic {
    Severity severity = Severity::Error;
    std::string code; ///< stable and in kebab-case; `-W` options name warnings by it
    std::string message;
    Location location;
    std::vector<Note> notes;
    std::vector<Fix> fixes;
};

/// A diagnostic at `place`, with a note for each macro call and include that led there.
Diagnostic diagnose(const Sources& sources, Severity severity, std::string code, const SourcePlace& place,
                    std::string message);

bool hasErrors(std::span<const Diagnostic> diagnostics);

/// The candidate that `word` is most likely a misspelling of, if any is close.
std::optional<std::string> closestWord(std::string_view word, std::span<const std::string_view> candidates);

} // namespace isocycle
