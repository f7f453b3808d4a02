#include "asm/dialects/pic18/statement.hpp"

#include "asm/dialects/pic18/directives.hpp"
#include "asm/dialects/pic18/instructions.hpp"
#include "asm/source/text.hpp"

#include <fmt/core.h>

namespace isocycle::pic18 {
namespace {

constexpr Directive assignment{directives::assign, Directive::OwnsLabel | Directive::InBlock};

/// What a word means as an operation: at most one of these.
struct Meaning {
    const Form* form = nullptr;
    const Directive* directive = nullptr;
    const Macro* macro = nullptr;

    explicit operator bool() const { return form != nullptr || directive != nullptr || macro != nullptr; }
};

struct ParsedLine : Line {
    Meaning meaning;
    bool colon = false;
};

Meaning meaningOf(Context& context, std::string_view word) {
    const Form* form = formOf(word);
    if (form != nullptr && isReserved(*form))
        return {.form = form};
    if (const Macro* macro = context.core.reader.findMacro(word))
        return {.macro = macro};
    return {.form = form, .directive = form == nullptr ? findDirective(word) : nullptr};
}

/// Whether `equ`, `macro` or the like comes next, so that the word before is being defined.
bool startsDefinition(std::string_view rest) {
    const Directive* directive = findDirective(takeWord(rest));
    return directive != nullptr && directive->is(Directive::NeedsLabel) &&
           !text::trimLeft(rest).starts_with(',');
}

bool startsAssignment(std::string_view rest) {
    const auto found = takeAssignment(rest);
    return found && (!found->byOne || rest.empty());
}

ParsedLine parseLine(Context& context, std::string_view rest) {
    ParsedLine line;
    const std::string_view first = takeWord(rest);
    line.colon = !first.empty() && takeMark(rest, ':');
    if (!first.empty() && !line.colon) {
        line.meaning = meaningOf(context, first);
        const bool isInstruction = line.meaning.form != nullptr && isReserved(*line.meaning.form);
        if (isInstruction || first[0] == '#' ||
            (line.meaning && !startsDefinition(rest) && !startsAssignment(rest))) {
            line.word = first;
            line.operands = rest;
            return line;
        }
    }
    line.label = first;
    line.word = takeWord(rest);
    line.operands = text::trimLeft(rest);
    if (!line.word.empty())
        line.meaning = meaningOf(context, line.word);
    else
        line.meaning = {.directive = !first.empty() && startsAssignment(rest) ? &assignment : nullptr};
    return line;
}

std::string suggestOperation(Context& context, std::string_view word) {
    if (++context.module.suggestions > limits::errors)
        return {};
    std::vector<std::string_view> known = context.core.symbols.names(NameSort::Macro);
    for (const Form& form : forms())
        known.push_back(form.mnemonic);
    for (const std::string_view directive : directiveWords())
        known.push_back(directive);
    return didYouMean(word, known);
}

void reportUnknown(Context& context, std::string_view word) {
    context.core.messages.error("unknown-instruction", word,
                                fmt::format("{} is not an instruction, a directive or a macro{}", quote(word),
                                            suggestOperation(context, word)));
}

/// A line with no known operation: a label alone, or a mistake.
void assembleWithoutOperation(Context& context, const ParsedLine& line, bool indented) {
    const bool mayBeOperation = !line.label.empty() && !line.colon && (indented || line.word.empty());
    if (line.word.empty() && line.operands.empty()) {
        context.defineLabel(line.label);
        if (mayBeOperation && indented && context.wants(warnings::loneLabel.number))
            context.module.doubtfulLabels.emplace_back(line.label, context.core.messages.place(line.label));
    } else if (mayBeOperation) {
        reportUnknown(context, line.label);
    } else {
        if (!line.label.empty())
            context.defineLabel(line.label);
        if (line.word.empty())
            context.core.messages.expected("a label or an instruction", line.operands);
        else
            reportUnknown(context, line.word);
    }
}

void callMacro(Context& context, const Macro& macro, const Line& line) {
    std::vector<std::string_view> arguments;
    context.core.textMacros.splitArguments(line.operands, arguments);
    if (!arguments.empty() && arguments.back().empty())
        arguments.pop_back();
    if (arguments.size() > macro.parameters.size())
        return context.core.messages.error("macro-arguments", line.operands,
                                           fmt::format("{} takes {} arguments, but is given {}",
                                                       quote(macro.name), macro.parameters.size(),
                                                       arguments.size()));
    context.core.reader.call(macro, arguments, line.text());
}

void runOperation(Context& context, const ParsedLine& line) {
    const Directive* directive = line.meaning.directive;
    const bool ownsLabel = directive != nullptr && directive->is(Directive::OwnsLabel);
    if (!line.label.empty() && !ownsLabel)
        context.defineLabel(line.label);

    if (line.meaning.form != nullptr)
        return assembleInstruction(context, *line.meaning.form, line);
    if (directive == nullptr)
        return callMacro(context, *line.meaning.macro, line);
    if (line.label.empty() && directive->is(Directive::NeedsLabel)) {
        context.core.messages.error("syntax", line.word, quote(line.word) + " needs a name before it");
        if (directive->structure == Structure::None)
            return;
    }
    directive->handler(context, line);
}

/// A #define with parameters may stand as an operation, with its arguments after it and no brackets.
std::optional<std::string_view> expandBareDefine(Context& context, const ParsedLine& line,
                                                 std::string_view code) {
    TextMacros& macros = context.core.textMacros;
    const std::string_view name = macros.isDefined(line.label) ? line.label : line.word;
    if (!macros.isDefined(name))
        return std::nullopt;
    const std::size_t end = name.data() + name.size() - code.data();
    std::string& call = context.core.workspace.buffer();
    call.append(code.substr(0, end)).append("(").append(code.substr(end)).append(")");
    return context.substitute(call);
}

bool listsConstants(const Context& context, const ParsedLine& line) {
    const Meaning& meaning = line.meaning;
    return context.module.openBlock && meaning.macro == nullptr &&
           (meaning.directive == nullptr || !meaning.directive->is(Directive::InBlock));
}

} // namespace

void assembleStatement(Context& context, std::string_view line) {
    std::string_view code = text::trim(line.substr(0, commentOffset(line)));
    if (code.empty())
        return;
    ParsedLine parsed = parseLine(context, code);
    if (const Directive* directive = parsed.meaning.directive;
        directive != nullptr && directive->is(Directive::Verbatim)) {
        if (!parsed.label.empty() && !context.core.conditionals.skipping())
            parsed.label = text::trim(context.substitute(parsed.label));
    } else if (const std::string_view changed = context.substitute(code); changed.data() != code.data()) {
        code = text::trim(changed);
        if (code.empty())
            return;
        parsed = parseLine(context, code);
    }

    if (!parsed.meaning && !(parsed.word.empty() && parsed.operands.empty()))
        if (const auto expanded = expandBareDefine(context, parsed, code))
            parsed = parseLine(context, code = text::trim(*expanded));

    if (listsConstants(context, parsed))
        directives::blockEntries(context, {{}, {}, code});
    else if (parsed.meaning)
        runOperation(context, parsed);
    else
        assembleWithoutOperation(context, parsed, text::isBlank(line[0]));
}

void warnOfDoubtfulLabels(Context& context) {
    const SymbolTable& symbols = context.core.symbols;
    for (const auto& [name, place] : context.module.doubtfulLabels)
        if (const auto* record = symbols.store()->findName(name);
            record != nullptr && record->usedIn != symbols.pass())
            context.core.messages.warning(
                warnings::loneLabel.code, place,
                fmt::format("{} is not an instruction or a macro, so it is a label, which nothing uses{}",
                            quote(name), suggestOperation(context, name)));
}

Structure structureOfStatement(std::string_view line) {
    const std::string_view first = takeWord(line);
    if (first.empty())
        return Structure::None;
    const Directive* directive = takeMark(line, ':') ? nullptr : findDirective(first);
    if (directive == nullptr ||
        (directive->structure == Structure::None && first[0] != '#' && startsDefinition(line)))
        directive = findDirective(takeWord(line));
    return directive != nullptr ? directive->structure : Structure::None;
}

} // namespace isocycle::pic18
