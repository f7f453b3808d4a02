#include "asm/dialects/avr/lines.hpp"

#include "asm/expressions/grammar.hpp"
#include "asm/source/text.hpp"

namespace isocycle::avrasm {
namespace heads {

using namespace tao::pegtl;
using grammar::Blanks;

struct Operation : identifier {
    static void apply(std::string_view token, Head& head) { head.operation = token; }
};

struct Colon : seq<Blanks, one<':'>> {
    static void apply(std::string_view /*token*/, Head& head) { std::swap(head.label, head.operation); }
};

struct Directive : seq<one<'.', '#'>, Blanks, identifier> {
    static void apply(std::string_view token, Head& head) { head.directive = token; }
};

struct Any : seq<Blanks, opt<sor<seq<Operation, opt<Colon>>, Directive>>> {};

} // namespace heads

namespace {

/// The length of a backslash that ends its line, with the line's end; else 0.
std::size_t joinLength(std::string_view text) {
    const std::string_view after = text::trimLeft(text.substr(1));
    return text.front() == '\\' && after.size() > 1 && after.front() == '\n' ? text.size() - after.size() + 1
                                                                             : 0;
}

bool mayNeedBlanking(std::string_view text) {
    return text.find("/*") != std::string_view::npos || text.find('\\') != std::string_view::npos;
}

} // namespace

Head takeHead(std::string_view& text) {
    Head head;
    grammar::consume<heads::Any>(text, head);
    return head;
}

std::string_view takeWord(std::string_view& text) {
    text = text::trimLeft(text);
    const std::string_view word = text::leadingWord(text);
    text.remove_prefix(word.size());
    return word;
}

std::size_t quotedLength(std::string_view text) {
    if (text.front() == '"') {
        const std::size_t end = text.find_first_of("\"\n", 1);
        return end == std::string_view::npos ? text.size() : end + (text[end] == '"' ? 1 : 0);
    }
    if (text.starts_with("'\\''"))
        return 4;
    constexpr std::size_t longest = 6; // '\x7e'
    const std::size_t end = text.substr(0, longest).find_first_of("'\n", 2);
    const bool closed = end != std::string_view::npos && text[end] == '\'' && text[1] != '\n';
    return closed && (end == 2 || text[1] == '\\' || (text[1] & 0x80) != 0) ? end + 1 : 1;
}

std::size_t codeLength(std::string_view line) {
    for (std::size_t at = 0; at < line.size(); ++at) {
        const char c = line[at];
        if (c == ';' || (c == '/' && line.substr(at, 2) == "//"))
            return at;
        if (c == '"' || c == '\'')
            at += quotedLength(line.substr(at)) - 1;
    }
    return line.size();
}

std::optional<std::string> blankCommentsAndJoins(std::string_view text) {
    if (!mayNeedBlanking(text))
        return std::nullopt;
    std::string result(text);
    bool commentsEnd = true;
    for (std::size_t at = 0; at < text.size();) {
        const std::string_view rest = text.substr(at);
        std::size_t length = 1;
        if (rest.front() == ';' || rest.starts_with("//")) {
            length = rest.find('\n');
        } else if (rest.front() == '"' || rest.front() == '\'') {
            length = quotedLength(rest);
        } else if (rest.starts_with("/*") && commentsEnd) {
            // One that never ends stays, to be reported as a syntax error.
            const std::size_t end = rest.find("*/", 2);
            commentsEnd = end != std::string_view::npos;
            length = commentsEnd ? end + 2 : 1;
            if (commentsEnd)
                std::replace_if(
                    &result[at], &result[at + length], [](char c) { return c != '\n'; }, ' ');
        } else if (rest.front() == '\\' && joinLength(rest) != 0) {
            length = joinLength(rest);
            result.replace(at, length, length, ' ');
        }
        at += length;
    }
    return result;
}

bool pasteArguments(std::string_view line, const MacroCall& call, const Workspace& workspace,
                    std::string& out) {
    std::size_t copied = 0;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const char next = at + 1 < line.size() ? line[at + 1] : ' ';
        // A comment such as `;@0 is the port` stays as it is, so that no argument can make a contract of it.
        if (line[at] == '@' && text::isDigit(next) && (at == 0 || line[at - 1] != ';')) {
            const auto index = static_cast<std::size_t>(next - '0');
            out.append(line.substr(copied, at - copied))
                .append(index < call.arguments.size() ? call.arguments[index] : "");
            copied = ++at + 1;
            workspace.checkLine(out.size());
        } else if (line[at] == '%' && at != 0 && line[at - 1] == '_' && !text::isWordCharacter(next) &&
                   next != '(' &&
                   std::count(line.begin(), line.begin() + std::min<std::ptrdiff_t>(at, 256), '"') % 2 == 0) {
            out.append(line.substr(copied, at - copied)).append(std::to_string(call.serial));
            copied = at + 1;
        }
    }
    if (copied != 0)
        out.append(line.substr(copied));
    return copied != 0;
}

} // namespace isocycle::avrasm
