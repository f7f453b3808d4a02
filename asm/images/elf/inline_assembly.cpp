#include "asm/images/elf/inline_assembly.hpp"

#include "asm/source/text.hpp"
#include "targets/avr/instructions.hpp"

namespace isocycle {
namespace {

constexpr std::uint32_t longestAsmStatement = 2000; // lines

struct WrittenInstruction {
    std::span<const avr::Form> forms;
    std::uint32_t line = 0;
};

bool opensAsm(std::string_view code) {
    for (; !code.empty(); code.remove_prefix(std::max<std::size_t>(text::leadingWord(code).size(), 1)))
        if (const std::string_view word = text::leadingWord(code);
            word == "asm" || word == "__asm__" || word == "__asm")
            return true;
    return false;
}

/// The first line of the `asm` statement that `line` belongs to, or 0. g++ names a statement's last line.
std::uint32_t asmStatementAround(const ScannedSource& source, std::uint32_t line) {
    if (source.assembler || line > source.lines.size())
        return 0;
    for (std::uint32_t first = line; first > 0 && line - first < longestAsmStatement; --first) {
        const std::string& code = source.lines[first - 1].code;
        if (first != line && code.find(';') != std::string::npos)
            break;
        if (opensAsm(code))
            return first;
    }
    return 0;
}

/// The template's text with a line number for each character, and a newline for each `\n`.
struct AsmTemplate {
    std::string text;
    std::vector<std::uint32_t> lines;

    void append(std::string_view literal, std::uint32_t line) {
        for (std::size_t at = 0; at < literal.size(); ++at) {
            const bool escaped = literal[at] == '\\' && at + 1 < literal.size();
            text += !escaped ? literal[at] : literal[++at] == 'n' ? '\n' : ' ';
            lines.push_back(line);
        }
    }
};

/// Constraints on the template's last line come along, but are no mnemonics.
AsmTemplate templateAt(const ScannedSource& source, std::uint32_t line) {
    AsmTemplate result;
    for (const std::uint32_t first = line; line <= source.lines.size() && line - first < longestAsmStatement;
         ++line) {
        const ScannedLine& scanned = source.lines[line - 1];
        const bool last = scanned.code.find_first_of(":;") != std::string::npos;
        for (const std::string_view literal : scanned.strings) {
            result.append(literal, line);
            if (last)
                result.append("\\n", line);
        }
        if (last)
            break;
    }
    return result;
}

std::vector<WrittenInstruction> instructionsIn(const AsmTemplate& source) {
    std::vector<WrittenInstruction> written;
    for (std::string_view rest = source.text; !rest.empty();) {
        std::string_view statement = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(std::min(statement.size() + 1, rest.size()));
        while (!takeLabel(statement).empty()) {
        }
        const std::string_view mnemonic = text::leadingWord(text::trimLeft(statement));
        if (const auto forms = avr::formsOf(mnemonic); !forms.empty())
            written.push_back({forms, source.lines[mnemonic.data() - source.text.data()]});
    }
    return written;
}

bool assemblesTo(const Instruction& instruction, const WrittenInstruction& written) {
    return std::ranges::any_of(written.forms, [&](const avr::Form& form) {
        return static_cast<std::uint8_t>(form.operation) == instruction.operation;
    });
}

} // namespace

std::vector<std::uint32_t> linesOfInstructions(const ScannedSource& source, std::uint32_t line,
                                               std::span<const Instruction> code) {
    std::vector<std::uint32_t> lines(code.size(), line);
    const std::uint32_t first = asmStatementAround(source, line);
    if (first == 0)
        return lines;
    const std::vector<WrittenInstruction> written = instructionsIn(templateAt(source, first));
    // The last match, because the code that loads the operands comes first.
    const auto match = std::find_end(code.begin(), code.end(), written.begin(), written.end(), assemblesTo);
    if (match != code.end())
        std::ranges::transform(written, lines.begin() + (match - code.begin()), &WrittenInstruction::line);
    return lines;
}

} // namespace isocycle
