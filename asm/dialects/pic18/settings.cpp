// The directives that set up the assembler, and those that print messages.
#include "asm/dialects/keywords.hpp"
#include "asm/dialects/pic18/directives.hpp"
#include "asm/dialects/pic18/part.hpp"

#include <fmt/core.h>

#include <charconv>

namespace isocycle::pic18::directives {
namespace {

constexpr int userMessageNumber = 301;

constexpr KeywordTable radixNames{std::to_array<Keyword<int>>(
    {{"hex", 16}, {"dec", 10}, {"oct", 8}, {"hexadecimal", 16}, {"decimal", 10}, {"octal", 8}})};

void setRadix(Context& context, std::string_view name) {
    const int* radix = radixNames.find(name);
    const std::optional<int>& forced = context.core.options.radix;
    if (radix == nullptr)
        context.core.messages.expected("hex, dec or oct", name);
    else if (!forced)
        context.core.evaluator.radix = *radix;
    else if (*forced != *radix)
        context.warn(warnings::radixOverridden, name,
                     fmt::format("the command line's radix {} wins", *forced));
}

/// `0`, `1` or `2` for a level, `-302` or `+302` for one message. Always decimal.
void setErrorLevel(Context& context, std::string_view& operands) {
    const bool off = takeMark(operands, '-');
    const bool on = !off && takeMark(operands, '+');
    const std::string_view digits = takeField(operands);
    std::size_t number = 0;
    const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (parsed.ec != std::errc{} || parsed.ptr != digits.data() + digits.size() ||
        (!on && !off && number > 2))
        context.core.messages.expected("a level from 0 to 2, or + or - and a message's number", digits);
    else if (!on && !off)
        context.module.messageLevel = static_cast<int>(number);
    else if (number < context.module.switchedOff.size())
        context.module.switchedOff[number] = off;
}

std::string messageText(Context& context, const Line& line) {
    std::string_view operands = context.substitute(line.operands);
    const auto quoted = takeString(operands);
    return toUtf8(quoted ? context.pasteValues(*quoted) : operands);
}

} // namespace

void list(Context& context, const Line& line) {
    for (std::string_view operands = line.operands; !operands.empty(); takeMark(operands, ',')) {
        const std::string key = text::lower(takeField(operands));
        if (!takeMark(operands, '='))
            continue;
        if (key == "w") {
            setErrorLevel(context, operands);
            continue;
        }
        const std::string_view value = takeField(operands);
        context.extended = context.extended || key == "pe";
        if (key == "p" || key == "pe")
            namePart(context, value);
        else if (key == "r")
            setRadix(context, value);
    }
}

void processor(Context& context, const Line& line) {
    namePart(context, line.operands);
}

void radix(Context& context, const Line& line) {
    setRadix(context, line.operands);
}

void errorLevel(Context& context, const Line& line) {
    std::string_view operands = line.operands;
    do
        setErrorLevel(context, operands);
    while (takeMark(operands, ',') || operands.starts_with('-') || operands.starts_with('+'));
    context.core.messages.expectEnd(operands);
}

void message(Context& context, const Line& line) {
    if (context.wants(userMessageNumber))
        context.core.messages.report(Severity::Note, "message", line.text(), messageText(context, line));
}

void error(Context& context, const Line& line) {
    context.core.messages.error("user-error", line.text(), messageText(context, line));
}

void ignore(Context& /*context*/, const Line& /*line*/) {}

} // namespace isocycle::pic18::directives
