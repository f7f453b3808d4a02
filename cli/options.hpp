// Reads a command line against a list of options, and makes the help text from the same list.
// It takes `--name VALUE`, `--name=VALUE`, `-n VALUE` and `-nVALUE`; `--` ends the options.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace isocycle::cli {

/// What follows the command's name.
using Arguments = std::span<const std::string_view>;

/// A fault in the call, or an output that cannot be written. It ends the command with status 2.
class CallError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Keeps the texts that it is given as views, so they must outlive it.
class OptionParser {
public:
    /// May throw CallError; the parser puts the option's name in front of the message.
    using Action = std::function<void(std::string_view value)>;

    /// `usage` follows "isocycle ": "build [OPTION]... SOURCE...".
    OptionParser(std::string_view usage, std::string_view summary) : usage_(usage), summary_(summary) {}

    /// `spelling` is as the help shows it: "-o, --output FILE". Without the last word it takes no value.
    void add(std::string_view spelling, std::string_view help, Action action);
    void addFlag(std::string_view spelling, std::string_view help, bool& flag);
    /// For a string or a path, optional or not.
    template <class Text>
    void addText(std::string_view spelling, std::string_view help, Text& text) {
        add(spelling, help, [&text](std::string_view value) { text = std::string(value); });
    }
    /// Starts a section of the help.
    void addHeading(std::string_view title);

    /// The operands, or nothing if the help was asked for and has been printed. Throws CallError.
    std::optional<std::vector<std::string>> parse(Arguments arguments) const;
    /// The same, but it goes on after a bad option, so that a bad call can still write its report.
    std::optional<std::vector<std::string>> parse(Arguments arguments,
                                                  std::vector<std::string>& errors) const;

private:
    struct Option {
        std::string_view spelling;
        std::string_view help;
        Action action; ///< none for a heading
    };

    /// Consumes the option at the front of `arguments`, and its value.
    void apply(Arguments& arguments) const;
    const Option& find(std::string_view name) const;
    std::string helpText() const;

    std::string_view usage_;
    std::string_view summary_;
    std::vector<Option> options_;
};

/// Decimal, `0x` or `$`. These throw CallError.
std::int64_t parseInteger(std::string_view text, std::int64_t lowest, std::int64_t highest);
double parsePositive(std::string_view text);
/// "8 MHz", "32.768kHz", "8000000".
double parseHertz(std::string_view text);

} // namespace isocycle::cli
