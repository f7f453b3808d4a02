// The directives that fill or reserve memory.
#include "asm/dialects/pic18/directives.hpp"
#include "asm/dialects/pic18/instructions.hpp"
#include "asm/expressions/escapes.hpp"
#include "asm/source/text.hpp"

#include <fmt/core.h>

namespace isocycle::pic18::directives {
namespace {

using Bytes = std::vector<std::uint8_t>;

constexpr std::int64_t programSpaceSize = 0x200000;

bool mayHoldData(Context& context, const Line& line) {
    const SectionKind& kind = context.sections.kind();
    if (!kind.inFlash() && !kind.initialised)
        context.core.messages.error(
            "wrong-section", line.word,
            "an uninitialised section cannot hold data; use res, or an idata section");
    return kind.inFlash() || kind.initialised;
}

bool isByteWide(const SectionKind& kind) {
    return kind.packed || kind.initialised;
}

void appendWord(Bytes& bytes, std::int64_t word) {
    bytes.push_back(word);
    bytes.push_back(word >> 8);
}

/// A string that is a whole operand. In `"a"|0x80` it is a number.
std::optional<Bytes> takeText(Context& context, std::string_view& operands) {
    std::string_view rest = operands;
    auto written = takeString(rest);
    if (!written && takeMark(rest, '"')) {
        context.warn(warnings::missingQuote, operands,
                     "this string has no closing quote, so it takes the rest of the line");
        written = rest;
        rest.remove_prefix(rest.size());
    }
    rest = text::trimLeft(rest);
    if (!written || (!rest.empty() && rest[0] != ','))
        return std::nullopt;
    operands = rest;
    Bytes characters;
    while (!written->empty())
        characters.push_back(takeEscapedCharacter(*written));
    return characters;
}

/// MPASM pads every line to whole words, where gpasm packs those in the EEPROM, ID and configuration areas.
void padLine(Context& context, const Line& line, Bytes& bytes) {
    const Address address = context.core.layout.address();
    if (bytes.size() % 2 == 0 || isByteWide(context.sections.kind()))
        return;
    const bool holdsBytes =
        address >= eepromBase || (address >= programSpaceSize && address < 2 * programSpaceSize);
    if (holdsBytes && context.core.options.packEeprom)
        return;
    bytes.push_back(0);
    if (holdsBytes && context.module.messageLevel < 2)
        context.core.messages.warning("eeprom-padding", line.text(),
                                      "this odd number of bytes is padded with a zero, as MPASM does; gpasm "
                                      "adds none, and --pack-eeprom follows gpasm");
}

void literalTable(std::string_view mnemonic, Context& context, const Line& line) {
    const Form& form = *formOf(mnemonic);
    std::string_view operands = line.operands;
    do {
        if (const auto characters = takeText(context, operands)) {
            for (const std::uint8_t character : *characters)
                emitInstruction(context, encode(form, {character}), line.text());
        } else {
            const Argument item = context.takeArgument(operands);
            context.checkFits(item, 8, "a literal");
            emitInstruction(context, encode(form, {item.value.number}), line.text());
        }
    } while (context.takeComma(operands));
}

/// 0 after an error.
std::int64_t byteCount(Context& context, const Argument& count, bool mustBeEven) {
    if (!context.core.checkRange(count.value, 0, programSpaceSize, "the number of bytes", count.text))
        return 0;
    if (mustBeEven && count.value.number % 2 != 0) {
        context.core.messages.error(
            "alignment", count.text,
            fmt::format("program memory holds words, so the number of bytes must be even, but is {}",
                        count.value.number));
        return 0;
    }
    return count.value.number;
}

/// The `goto x` of `fill (goto x), 8`.
std::optional<Line> bracketedInstruction(std::string_view item) {
    if (!takeMark(item, '(') || !item.ends_with(')'))
        return std::nullopt;
    item.remove_suffix(1);
    const std::string_view word = takeWord(item);
    return formOf(word) != nullptr ? std::optional(Line{{}, word, text::trim(item)}) : std::nullopt;
}

} // namespace

Bytes readBytes(Context& context, const Line& line) {
    Bytes bytes;
    std::string_view operands = line.operands;
    do {
        if (const auto characters = takeText(context, operands)) {
            bytes.insert(bytes.end(), characters->begin(), characters->end());
        } else {
            const Argument item = context.takeArgument(operands, bytes.size());
            context.checkFits(item, 8, "a byte");
            bytes.push_back(item.value.number);
        }
    } while (context.takeComma(operands));
    return bytes;
}

void bytes(Context& context, const Line& line) {
    if (!mayHoldData(context, line))
        return;
    Bytes bytes = readBytes(context, line);
    padLine(context, line, bytes);
    context.sections.emitData(bytes, 1, line.text());
}

void words(Context& context, const Line& line) {
    if (!mayHoldData(context, line))
        return;
    Bytes bytes;
    std::string_view operands = line.operands;
    do {
        const auto characters = takeText(context, operands);
        if (!characters) {
            const Argument item = context.takeArgument(operands, bytes.size());
            context.checkFits(item, 16, "a word");
            appendWord(bytes, item.value.number);
        } else if (isByteWide(context.sections.kind())) {
            for (const std::uint8_t character : *characters)
                appendWord(bytes, character);
            appendWord(bytes, 0);
        } else {
            bytes.insert(bytes.end(), characters->begin(), characters->end());
            if (bytes.size() % 2 != 0)
                bytes.push_back(0);
        }
    } while (context.takeComma(operands));
    context.sections.emitData(bytes, 1, line.text());
}

void returnTable(Context& context, const Line& line) {
    literalTable("retlw", context, line);
}

void moveTable(Context& context, const Line& line) {
    literalTable("movlw", context, line);
}

void fill(Context& context, const Line& line) {
    std::vector<std::string_view> operands;
    context.core.textMacros.splitArguments(line.operands, operands);
    if (operands.size() != 2)
        return context.core.messages.error("syntax", line.text(), "fill takes a word and a number of bytes");
    if (!mayHoldData(context, line))
        return;

    // The vendor repeats an instruction once for every two bytes, even one of four bytes.
    const std::int64_t repeats =
        byteCount(context, {context.core.evaluate(operands[1]), operands[1]}, true) / 2;
    const std::optional<Line> instruction = bracketedInstruction(operands[0]);
    const bool varies = instruction || operands[0].find('$') != std::string_view::npos;
    for (std::int64_t done = 0; done < repeats; done += varies ? 1 : repeats) {
        context.core.workspace.charge(line.operands.size());
        if (instruction) {
            assembleInstruction(context, *formOf(instruction->word), *instruction);
            continue;
        }
        const Argument item{context.core.evaluate(operands[0]), operands[0]};
        context.checkFits(item, 16, "a word");
        Bytes word;
        appendWord(word, item.value.number);
        context.sections.emitData(word, varies ? 1 : repeats, line.text());
    }
}

void reserve(Context& context, const Line& line) {
    const SectionKind kind = context.sections.kind();
    const std::int64_t count = byteCount(context, context.onlyArgument(line), kind.inFlash() && !kind.packed);
    if (kind.packed && context.core.layout.address() % 2 != 0)
        return context.core.messages.error("alignment", line.word,
                                           "res cannot start at an odd address in flash");
    if (kind.inFlash() || kind.initialised)
        context.sections.emitData(Bytes(1, kind.initialised ? 0x00 : 0xFF), count, line.text());
    else
        context.core.layout.reserve(count, line.text());
}

} // namespace isocycle::pic18::directives
