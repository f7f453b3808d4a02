#include "cli/options.hpp"

#include "analyzer/board/quantity.hpp"
#include "asm/source/diagnostic.hpp"
#include "asm/source/text.hpp"
#include "cli/console.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <fmt/format.h>

namespace isocycle::cli {
namespace {

/// "-o, --output FILE" has the names "-o" and "--output"; an empty one fills the gap.
std::array<std::string_view, 2> namesIn(std::string_view spelling) {
    const auto firstName = [](std::string_view text) { return text.substr(0, text.find_first_of(", ")); };
    const std::size_t comma = spelling.find(", ");
    return {firstName(spelling),
            comma == std::string_view::npos ? "" : firstName(spelling.substr(comma + 2))};
}

bool takesValue(std::string_view spelling) {
    return spelling[spelling.rfind(' ') + 1] != '-';
}

bool looksLikeOption(std::string_view word) {
    return word.size() > 1 && word[0] == '-';
}

} // namespace

void OptionParser::add(std::string_view spelling, std::string_view help, Action action) {
    options_.push_back({spelling, help, std::move(action)});
}

void OptionParser::addFlag(std::string_view spelling, std::string_view help, bool& flag) {
    add(spelling, help, [&flag](std::string_view) { flag = true; });
}

void OptionParser::addHeading(std::string_view title) {
    options_.push_back({title, {}, nullptr});
}

std::optional<std::vector<std::string>> OptionParser::parse(Arguments arguments) const {
    std::vector<std::string> errors;
    auto operands = parse(arguments, errors);
    if (operands && !errors.empty())
        throw CallError(errors.front());
    return operands;
}

std::optional<std::vector<std::string>> OptionParser::parse(Arguments arguments,
                                                            std::vector<std::string>& errors) const {
    std::vector<std::string> operands;
    while (!arguments.empty()) {
        const std::string_view word = arguments.front();
        if (word == "--") {
            operands.insert(operands.end(), arguments.begin() + 1, arguments.end());
            break;
        }
        if (word == "--help" || word == "-h") {
            printOut(helpText());
            return std::nullopt;
        }
        if (!looksLikeOption(word)) {
            operands.emplace_back(word);
            arguments = arguments.subspan(1);
            continue;
        }
        try {
            apply(arguments);
        } catch (const CallError& error) {
            errors.emplace_back(error.what());
        }
    }
    return operands;
}

void OptionParser::apply(Arguments& arguments) const {
    const std::string_view word = arguments.front();
    arguments = arguments.subspan(1);
    const bool isLong = word.starts_with("--");
    const std::string_view name = word.substr(0, isLong ? word.find('=') : 2);
    const Option& option = find(name);

    std::string_view value;
    if (name.size() < word.size()) {
        if (!takesValue(option.spelling))
            throw CallError(fmt::format("{} takes no value, but is written as '{}'", name, word));
        value = word.substr(name.size() + (isLong ? 1 : 0));
    } else if (takesValue(option.spelling) && !arguments.empty() && !looksLikeOption(arguments.front())) {
        value = arguments.front();
        arguments = arguments.subspan(1);
    }
    if (takesValue(option.spelling) && value.empty())
        throw CallError(fmt::format("{} needs a value: {}", name, option.spelling));
    try {
        option.action(value);
    } catch (const CallError& error) {
        throw CallError(fmt::format("{}: {}", name, error.what()));
    }
}

const OptionParser::Option& OptionParser::find(std::string_view name) const {
    std::vector<std::string_view> longNames;
    for (const Option& option : options_)
        for (const std::string_view known : namesIn(option.spelling)) {
            if (known == name)
                return option;
            if (known.starts_with("--"))
                longNames.push_back(known);
        }
    if (const auto meant = closestWord(name, longNames))
        throw CallError(fmt::format("unknown option '{}'; did you mean '{}'?", name, *meant));
    throw CallError(fmt::format("unknown option '{}'; --help lists the options", name));
}

std::string OptionParser::helpText() const {
    std::string text = fmt::format("usage: isocycle {}\n\n{}\n", usage_, summary_);
    if (!options_.empty() && options_.front().action)
        text += "\nOptions:\n";
    for (const Option& option : options_)
        text += option.action ? fmt::format("  {:<26} {}\n", option.spelling, option.help)
                              : fmt::format("\n{}:\n", option.spelling);
    return text;
}

std::int64_t parseInteger(std::string_view text, std::int64_t lowest, std::int64_t highest) {
    const std::size_t prefix = text.starts_with("0x") ? 2 : text.starts_with('$') ? 1 : 0;
    const char* const last = text.data() + text.size();
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(text.data() + prefix, last, value, prefix != 0 ? 16 : 10);
    if (error != std::errc() || end != last || value < lowest || value > highest)
        throw CallError(fmt::format("'{}' is not a whole number from {} to {}", text, lowest, highest));
    return value;
}

double parsePositive(std::string_view text) {
    const std::string terminated(text);
    char* end = nullptr;
    const double value = std::strtod(terminated.c_str(), &end);
    if (*end != '\0' || !std::isnormal(value) || value < 0)
        throw CallError(fmt::format("'{}' is not a number above 0", text));
    return value;
}

double parseHertz(std::string_view text) {
    const bool hasUnit = std::ranges::any_of(text, text::isLetter);
    if (const auto hertz = board::parseFrequency(std::string(text) + (hasUnit ? "" : "Hz")))
        return *hertz;
    throw CallError(fmt::format("'{}' is not a frequency; write {}", text, board::frequencyForm));
}

} // namespace isocycle::cli
