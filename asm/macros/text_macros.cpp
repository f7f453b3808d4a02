#include "asm/macros/text_macros.hpp"

#include "asm/source/text.hpp"

#include <fmt/core.h>

namespace isocycle {
namespace {

/// What a use of a text macro counts as work, so that even empty ones cannot multiply without end.
constexpr std::size_t costOfUse = 8;

/// Ends shortExpansion().
struct TooLongForValue {};

std::optional<std::size_t> indexOf(std::string_view name, std::span<const std::string> parameters,
                                   CaseRule rule) {
    for (std::size_t i = 0; i < parameters.size(); ++i)
        if (rule == CaseRule::Folded ? text::equalFolded(parameters[i], name) : parameters[i] == name)
            return i;
    return std::nullopt;
}

} // namespace

TextMacros::TextMacros(Messages& messages, SymbolTable& symbols, Workspace& workspace,
                       const DialectTraits& traits)
    : messages_(messages), symbols_(symbols), workspace_(workspace), traits_(traits) {
    for (std::size_t c = 0; c < isNameCharacter_.size(); ++c)
        isNameCharacter_[c] = text::isWordCharacter(static_cast<char>(c));
    for (const char c : traits.extraWordCharacters)
        isNameCharacter_[static_cast<std::uint8_t>(c)] = true;
}

void TextMacros::beginPass() {
    macros_.clear();
}

std::string_view TextMacros::leadingName(std::string_view text) const {
    std::size_t length = 0;
    while (length < text.size() && isNameCharacter_[static_cast<std::uint8_t>(text[length])])
        ++length;
    return text.substr(0, length);
}

/// A word, a quoted text or one character. Numbers such as `$ab` and `h'ab'` are one token, and so hold no
/// name.
std::size_t TextMacros::tokenLength(std::string_view text) const {
    const bool pastesValue =
        !traits_.cPreprocessor && text.front() == '#' && text::equalFolded(text.substr(0, 3), "#v(");
    const std::size_t mark = text.front() == '$' || pastesValue ? 1 : 0;
    std::size_t length = mark + leadingName(text.substr(mark)).size();
    if (length > 1 || length == text.size() || (text[length] != '\'' && (length != 0 || text[0] != '"')))
        return std::max<std::size_t>(length, 1);
    const char delimiter = text[length];
    const bool escapes = delimiter == '\'' || !traits_.cPreprocessor;
    if (text.substr(length, 3) == "'''" ||
        (text.substr(length, 3) == "'\\'" && text.substr(length, 4) != "'\\''"))
        return length + 3;
    const std::size_t reach = delimiter == '\'' ? std::min<std::size_t>(text.size(), 80) : text.size();
    for (std::size_t at = length + 1; at < reach; at += escapes && text[at] == '\\' ? 2 : 1)
        if (text[at] == delimiter)
            return at + 1;
    return delimiter == '"' ? text.size() : 1;
}

void TextMacros::splitArguments(std::string_view text, std::vector<std::string_view>& arguments) const {
    arguments.clear();
    if (text::trim(text).empty())
        return;
    std::size_t start = 0;
    int depth = 0;
    for (std::size_t at = 0; at < text.size(); at += tokenLength(text.substr(at))) {
        depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
        if (text[at] == ',' && depth <= 0) {
            arguments.push_back(text::trim(text.substr(start, at - start)));
            start = at + 1;
        }
    }
    arguments.push_back(text::trim(text.substr(start)));
}

std::size_t TextMacros::closingBracket(std::string_view text) const {
    int depth = 0;
    for (std::size_t at = 0; at < text.size(); at += tokenLength(text.substr(at))) {
        depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
        if (depth == 0)
            return at;
    }
    return std::string_view::npos;
}

void TextMacros::define(std::string_view definition) {
    definition = text::trim(definition);
    const std::string_view name = leadingName(definition);
    if (name.empty() || text::isDigit(name.front()))
        return messages_.expected("a name", definition);
    std::string_view body = definition.substr(name.size());
    Definition macro;
    if (const std::size_t close = body.starts_with('(') ? body.find(')') : std::string_view::npos;
        close != std::string_view::npos) {
        std::vector<std::string_view> parameters;
        splitArguments(body.substr(1, close - 1), parameters);
        macro.variadic = !parameters.empty() && parameters.back() == "...";
        if (macro.variadic)
            parameters.back() = "__VA_ARGS__";
        // `#define SIZE(3+4)` has no parameters: its bracket is its body.
        macro.takesArguments = std::all_of(parameters.begin(), parameters.end(), [&](std::string_view p) {
            return !p.empty() && !text::isDigit(p.front()) && leadingName(p).size() == p.size();
        });
        if (macro.takesArguments) {
            macro.parameters.assign(parameters.begin(), parameters.end());
            body.remove_prefix(close + 1);
        }
    }
    if (macro.parameters.size() > limits::parameters)
        messages_.refuse(name, "the number of parameters", limits::parameters);
    macro.body = text::trim(body);
    add(name, std::move(macro));
}

void TextMacros::define(std::string_view name, std::string_view body) {
    add(name, {std::string(body)});
}

void TextMacros::add(std::string_view name, Definition definition) {
    workspace_.charge(sizeof(Definition));
    if (const EntryId id = symbols_.current(NameSort::TextMacro, name)) {
        const SymbolEntry& earlier = (*symbols_.store())[id];
        if (macros_[static_cast<std::size_t>(earlier.value)].body != definition.body) {
            messages_.warning("define-changed", name, quote(name) + " was already defined as something else");
            messages_.addNote(earlier.place, "the first definition is here");
        }
    }
    macros_.push_back(std::move(definition));
    symbols_.bind(NameSort::TextMacro, name, std::ssize(macros_) - 1);
}

std::string_view TextMacros::expandWords(std::string_view text) {
    std::string& out = workspace_.buffer();
    expandInto(text, out, 0);
    return out == text ? text : out;
}

std::optional<std::string_view> TextMacros::shortExpansion(std::string_view name) {
    constexpr std::size_t budget = 8192;
    trialBudget_ = budget;
    std::optional<std::string_view> result;
    try {
        result = expandWords(name);
    } catch (const TooLongForValue&) {
        for (Definition* macro : active_)
            macro->active = false;
        active_.clear();
    }
    trialBudget_.reset();
    return result && result->data() != name.data() ? result : std::nullopt;
}

void TextMacros::spend(std::size_t size, std::size_t depth) {
    if (trialBudget_ && (*trialBudget_ < size || depth >= limits::nesting))
        throw TooLongForValue{};
    if (depth >= limits::nesting)
        messages_.refuse({}, "the nesting of #defines", limits::nesting);
    if (trialBudget_)
        *trialBudget_ -= size;
    else
        workspace_.charge(size);
}

void TextMacros::expandInto(std::string_view text, std::string& out, std::size_t depth) {
    spend(text.size() + costOfUse, depth);
    const char* uncopied = text.data();
    while (!text.empty()) {
        const std::string_view token = text.substr(0, tokenLength(text));
        text.remove_prefix(token.size());
        if (!isNameCharacter_[static_cast<std::uint8_t>(token.front())] || text::isDigit(token.front()))
            continue;
        if (const auto index = symbols_.bound(NameSort::TextMacro, token)) {
            out.append(uncopied, token.data());
            uncopied = expandUse(macros_[static_cast<std::size_t>(*index)], token, text, out, depth)
                           ? text.data()
                           : token.data();
        }
    }
    out.append(uncopied, text.data());
    workspace_.checkLine(out.size());
}

bool TextMacros::expandUse(Definition& macro, std::string_view name, std::string_view& rest, std::string& out,
                           std::size_t depth) {
    if (macro.active)
        return false;
    std::string substituted;
    if (macro.takesArguments) {
        const std::string_view call = text::trimLeft(rest);
        if (!call.starts_with('('))
            return false;
        const std::size_t close = closingBracket(call);
        spend(std::min(close, call.size()), depth);
        if (close == std::string_view::npos)
            return false;
        std::vector<std::string_view> arguments;
        splitArguments(call.substr(1, close - 1), arguments);
        const std::size_t wanted = macro.parameters.size();
        if (macro.variadic && arguments.size() > wanted)
            arguments[wanted - 1] = text::spanning(arguments[wanted - 1], arguments.back());
        else if (arguments.size() != wanted &&
                 !(arguments.size() + 1 == wanted && (macro.variadic || wanted == 1)))
            messages_.error("arguments", name,
                            fmt::format("{} takes {} argument{}, but is given {}", quote(name), wanted,
                                        wanted == 1 ? "" : "s", arguments.size()));
        arguments.resize(wanted);
        substituted = substitute(macro, arguments, depth);
        rest = call.substr(close + 1);
    }
    macro.active = true;
    active_.push_back(&macro);
    expandInto(macro.takesArguments ? substituted : macro.body, out, depth + 1);
    active_.pop_back();
    macro.active = false;
    return true;
}

std::string TextMacros::substitute(const Definition& macro, std::span<const std::string_view> arguments,
                                   std::size_t depth) {
    spend(macro.body.size(), depth);
    std::string out;
    bool joining = false;
    for (std::string_view body = macro.body; !body.empty();) {
        if (traits_.cPreprocessor && text::trimLeft(body).starts_with("##")) {
            body = text::trimLeft(text::trimLeft(body).substr(2));
            joining = true;
            continue;
        }
        const bool quoting = traits_.cPreprocessor && body.front() == '#' &&
                             indexOf(leadingName(body.substr(1)), macro.parameters, CaseRule::Exact);
        body.remove_prefix(quoting ? 1 : 0);
        const std::size_t blanks = body.size() - text::trimLeft(body).size();
        const std::string_view token = body.substr(0, blanks != 0 ? blanks : tokenLength(body));
        body.remove_prefix(token.size());
        const auto index = indexOf(token, macro.parameters, symbols_.caseRule(NameSort::TextMacro));
        if (!index)
            out += token;
        else if (quoting)
            out.append("\"").append(arguments[*index]).append("\"");
        else if (joining || (traits_.cPreprocessor && text::trimLeft(body).starts_with("##")))
            out += arguments[*index];
        else
            expandInto(arguments[*index], out, depth + 1);
        joining = false;
        workspace_.checkLine(out.size());
    }
    return out;
}

bool TextMacros::pasteParameters(std::string_view line, const MacroCall& call, std::string& out) const {
    const char* const start = line.data();
    const char* uncopied = start;
    while (!line.empty() && !call.macro.parameters.empty()) {
        const std::string_view token = line.substr(0, line.starts_with(";@") ? 2 : tokenLength(line));
        line.remove_prefix(token.size());
        if (const auto index = indexOf(token, call.macro.parameters, traits_.symbolCase)) {
            out.append(uncopied, token.data());
            out += *index < call.arguments.size() ? call.arguments[*index] : "";
            uncopied = line.data();
            workspace_.checkLine(out.size());
        }
    }
    if (uncopied != start)
        out.append(uncopied, line.data());
    return uncopied != start;
}

} // namespace isocycle
