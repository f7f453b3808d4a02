// Standard output and standard error, without iostreams, whose start-up would cost every run.
#pragma once

#include "asm/source/diagnostic.hpp"

#include <chrono>

namespace isocycle::cli {

class OptionParser;

/// Throws CallError if the text cannot be written.
void printOut(std::string_view text);
void printErr(std::string_view text);

/// Auto is colour on a terminal, unless NO_COLOR is set or TERM is "dumb".
enum class ColorChoice : std::uint8_t { Auto, Always, Never };

void addColorOption(OptionParser& parser, ColorChoice& choice);
bool colorsOn(int descriptor, ColorChoice choice);

/// To standard error, with the source lines that `sources` holds.
void printDiagnostics(std::span<const Diagnostic> diagnostics, const Sources& sources,
                      ColorChoice choice = ColorChoice::Auto);

/// An error that belongs to no file.
Diagnostic callDiagnostic(std::string message, std::string code = "call");
/// What to tell the user about an exception.
const char* reasonOf(const std::exception& error);

/// One line on a terminal's standard error that tells of a long proof, and vanishes with it.
class ProgressLine {
public:
    ProgressLine() = default;
    ~ProgressLine() { erase(); }
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;

    void show(std::string_view block, std::int64_t steps);
    void erase();

private:
    std::chrono::steady_clock::time_point lastShown_ = std::chrono::steady_clock::now();
    bool visible_ = false;
};

} // namespace isocycle::cli
