#include "asm/dialects/hc11/line.hpp"

#include "asm/dialects/hc11/grammar.hpp"

namespace isocycle::as11 {
namespace {

template <std::string_view Line::*Member, class Rule>
struct LineField : pegtl::seq<Rule> {
    static void apply(std::string_view token, Line& line) { line.*Member = token; }
};

struct LabelColon : pegtl::plus<pegtl::one<':'>> {
    static void apply(std::string_view /*token*/, Line& line) { line.hasColon = true; }
};

struct LabelField : pegtl::seq<LineField<&Line::label, Name>, pegtl::opt<LabelColon>> {};

struct OperationWord
    : pegtl::sor<pegtl::seq<pegtl::opt<pegtl::one<'#'>>, Name>, pegtl::rep_min_max<1, 2, pegtl::one<'='>>> {};
struct RepeatCount : pegtl::seq<pegtl::one<':'>, LineField<&Line::repeats, pegtl::plus<pegtl::digit>>> {};

/// ASM11 writes `!jmp` to keep an instruction from being shortened, which never happens here.
struct OperationField
    : pegtl::seq<grammar::Blanks,
                 pegtl::opt<pegtl::opt<pegtl::one<'!'>>, LineField<&Line::operation, OperationWord>,
                            pegtl::opt<RepeatCount>, grammar::Blanks>> {};

struct WholeLine : pegtl::seq<pegtl::opt<LabelField>, OperationField> {};

/// The length of the character constant or string that starts `source`.
std::size_t quotedLength(std::string_view source) {
    const std::size_t close = source.find(source.front(), source.front() == '"' ? 1 : 2);
    if (source.front() == '"')
        return close == std::string_view::npos ? 1 : close + 1;
    const bool isString =
        close != std::string_view::npos && source[2] != ',' && atItemEnd(source.substr(close + 1));
    return close == 2 || isString ? close + 1 : std::min<std::size_t>(2, source.size());
}

} // namespace

Line splitOperation(std::string_view source) {
    Line line;
    grammar::consume<OperationField>(source, line);
    line.rest = source;
    return line;
}

Line splitLine(std::string_view source) {
    Line line;
    grammar::consume<WholeLine>(source, line);
    line.rest = source;
    if (!line.label.empty() || line.operation.empty() || !source.starts_with(':'))
        return line;
    // What looked like an operation is an indented label.
    Line labelled = splitOperation(source.substr(std::min(source.find_first_not_of(':'), source.size())));
    labelled.label = line.operation;
    labelled.hasColon = true;
    return labelled;
}

std::string_view takeName(std::string_view& source) {
    const std::string_view start = source;
    grammar::consume<Name>(source);
    return start.substr(0, start.size() - source.size());
}

bool takeComma(std::string_view& source) {
    if (!source.starts_with(','))
        return false;
    source = text::trimLeft(source.substr(1));
    return true;
}

std::string_view takeField(std::string_view& source, bool stopAtComma) {
    const std::string_view start = source;
    for (int depth = 0; !source.empty() && source.front() != ';';) {
        const char c = source.front();
        if (depth <= 0 && (text::isBlank(c) || (stopAtComma && c == ',')))
            break;
        depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        if (!takeComma(source))
            source.remove_prefix(c == '\'' || c == '"' ? quotedLength(source) : 1);
    }
    return start.substr(0, start.size() - source.size());
}

std::string_view closeUp(std::string_view source, std::string_view operand, std::string& buffer) {
    const auto joins = [](char c) { return std::string_view("+-/&|,").find(c) != std::string_view::npos; };
    buffer = source.substr(0, source.size() - operand.size());
    while (!atFieldEnd(operand)) {
        const std::string_view field = takeField(operand, false);
        const std::string_view next = text::trimLeft(operand);
        const bool endsInOperator = joins(field.back()) && !field.substr(0, field.size() - 1).ends_with('\'');
        buffer += field;
        if (atFieldEnd(next) || !(endsInOperator || joins(next.front())))
            break;
        operand = next;
    }
    buffer += operand;
    return buffer.size() == source.size() ? source : buffer;
}

std::optional<std::string_view> takeDelimited(std::string_view& source) {
    const std::size_t close = source.empty() ? std::string_view::npos : source.find(source.front(), 1);
    if (close == std::string_view::npos)
        return std::nullopt;
    const std::string_view inside = source.substr(1, close - 1);
    source.remove_prefix(close + 1);
    return inside;
}

} // namespace isocycle::as11
