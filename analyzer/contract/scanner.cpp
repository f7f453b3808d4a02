#include "analyzer/contract/scanner.hpp"

#include "asm/source/text.hpp"

#include <fmt/format.h>

namespace isocycle::proof {

namespace {

/// Editors and web pages slip no-break spaces in, as UTF-8 or as a code-page byte.
std::string_view withoutLeadingSpace(std::string_view view) {
    while (true) {
        view = text::trimLeft(view);
        const std::size_t size = view.starts_with("\xC2\xA0") ? 2 : view.starts_with('\xA0') ? 1 : 0;
        if (size == 0)
            return view;
        view.remove_prefix(size);
    }
}

int digitValue(char c) {
    return text::isDigit(c) ? c - '0' : text::isLetter(c) ? text::lower(c) - 'a' + 10 : 99;
}

} // namespace

Scanner::Scanner(const ContractLine& line) : line_(&line) {
    const std::string_view whole = line.text;
    statement_ = text::trim(withoutLeadingSpace(whole.substr(0, whole.find('#'))));
    rest_ = statement_;
}

Clause Scanner::clause() const {
    return {toUtf8(statement_), placeOf(statement_)};
}

SourcePlace Scanner::placeOf(std::string_view part) const {
    SourcePlace place = line_->place;
    const std::size_t end = static_cast<std::size_t>(part.data() - line_->text.data()) + part.size();
    const bool asInFile = place.column + line_->text.size() == place.endColumn;
    if (place.column != 0 && asInFile) {
        place.endColumn = static_cast<std::uint16_t>(place.column + end + (part.empty() ? 1 : 0));
        place.column = static_cast<std::uint16_t>(place.column + end - part.size());
    }
    return place;
}

std::string_view Scanner::rest() {
    return rest_ = withoutLeadingSpace(rest_);
}

std::string_view Scanner::since(std::string_view mark) const {
    return text::trim(mark.substr(0, mark.size() - rest_.size()));
}

bool Scanner::take(std::string_view sign) {
    if (!sees(sign))
        return false;
    rest_.remove_prefix(sign.size());
    return true;
}

bool Scanner::takeKeyword(std::string_view keyword) {
    if (!text::equalFolded(text::leadingWord(rest()), keyword))
        return false;
    rest_.remove_prefix(keyword.size());
    return true;
}

void Scanner::expect(std::string_view sign) {
    if (!take(sign))
        expected(fmt::format("'{}'", sign));
}

void Scanner::expectKeyword(std::string_view keyword) {
    if (!takeKeyword(keyword))
        expected(fmt::format("'{}'", keyword));
}

void Scanner::expectEnd() {
    if (!atEnd())
        expected("the end of the statement (a remark starts with #)");
}

std::string_view Scanner::takeName() {
    const std::string_view word = text::leadingWord(rest());
    if (word.empty() || text::isDigit(word.front()))
        return word.substr(0, 0);
    rest_.remove_prefix(word.size());
    return word;
}

std::string_view Scanner::takeLabelText() {
    const std::string_view start = rest();
    std::size_t size = 0;
    for (; size < start.size() && !text::isBlank(start[size]); ++size) {
        const std::string_view ahead = start.substr(size);
        if (ahead.starts_with("::"))
            ++size;
        else if (ahead[0] == ':' ? ahead.size() < 2 || !text::isDigit(ahead[1])
                                 : std::string_view(",<=>()").find(ahead[0]) != std::string_view::npos)
            break;
    }
    rest_.remove_prefix(size);
    return start.substr(0, size);
}

std::optional<Quantity> Scanner::takeNumber() {
    const std::string_view start = rest();
    const auto prefix = [&](std::string_view letters, int radix) {
        const bool found = start.size() > letters.size() && digitValue(start[letters.size()]) < radix &&
                           text::equalFolded(start.substr(0, letters.size()), letters);
        rest_.remove_prefix(found ? letters.size() : 0);
        return found;
    };
    const int radix = prefix("0x", 16) || prefix("$", 16) ? 16 : prefix("0b", 2) ? 2 : 10;
    if (rest_.empty() || digitValue(rest_[0]) >= radix)
        return std::nullopt;

    std::int64_t number = 0;
    std::int64_t denominator = 1;
    for (bool fraction = false; !rest_.empty(); rest_.remove_prefix(1)) {
        if (radix == 10 && !fraction && rest_[0] == '.' && rest_.size() > 1 && text::isDigit(rest_[1])) {
            fraction = true;
            continue;
        }
        if (digitValue(rest_[0]) >= radix)
            break;
        if (std::max(number, denominator) >= valueLimit / radix)
            throw ContractError{"this number exceeds 2^60, the largest that a contract can hold",
                                start.substr(0, 1 + text::leadingWord(start.substr(1)).size())};
        number = number * radix + digitValue(rest_[0]);
        denominator *= fraction ? radix : 1;
    }
    return Quantity{number, denominator};
}

void Scanner::expected(std::string_view what) {
    const std::string_view word = text::leadingWord(rest());
    const std::string_view found = word.empty() ? rest_.substr(0, rest_.find_first_of(" \t")) : word;
    throw ContractError{found.empty() ? fmt::format("expected {} before the end of the statement", what)
                                      : fmt::format("expected {}, found '{}'", what, toUtf8(found)),
                        found};
}

std::string suggestion(std::string_view word, std::span<const std::string_view> candidates) {
    const std::optional<std::string> closest = closestWord(word, candidates);
    return closest ? fmt::format("; did you mean '{}'?", *closest) : "";
}

} // namespace isocycle::proof
