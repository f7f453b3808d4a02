#include "asm/messages.hpp"

#include "asm/limits.hpp"
#include "asm/source/text.hpp"

#include <fmt/core.h>

namespace isocycle {
namespace {

constexpr std::string_view undefinedCode = "undefined-symbol";

bool liesIn(std::string_view token, std::string_view line) {
    const std::less_equal<> notAfter;
    return notAfter(line.data(), token.data()) &&
           notAfter(token.data() + token.size(), line.data() + line.size());
}

/// Where `token` stands in `line`: by its address, or as a whole word with the same text.
std::size_t offsetInLine(std::string_view token, std::string_view line) {
    if (liesIn(token, line))
        return static_cast<std::size_t>(token.data() - line.data());
    if (token.empty())
        return std::string_view::npos;
    constexpr std::size_t searched = 512;
    line = line.substr(0, searched);
    const auto joins = [](char a, char b) { return text::isWordCharacter(a) && text::isWordCharacter(b); };
    for (std::size_t at = line.find(token); at != std::string_view::npos; at = line.find(token, at + 1)) {
        const std::size_t end = at + token.size();
        if ((at == 0 || !joins(line[at - 1], token.front())) &&
            (end == line.size() || !joins(token.back(), line[end])))
            return at;
    }
    return std::string_view::npos;
}

std::string withThousands(std::size_t number) {
    std::string digits = std::to_string(number);
    for (std::size_t at = digits.size(); at > 3;)
        digits.insert(at -= 3, ",");
    return digits;
}

} // namespace

SourcePlace Messages::place(const Where& where) const {
    if (where.place)
        return *where.place;
    SourcePlace result{line.file, line.number, 0, 0, line.expansion};
    const std::size_t at =
        where.token.data() == nullptr ? std::string_view::npos : offsetInLine(where.token, line.written);
    if (at != std::string_view::npos && at + where.token.size() < UINT16_MAX) {
        result.column = static_cast<std::uint16_t>(at + 1);
        result.endColumn = static_cast<std::uint16_t>(at + 1 + where.token.size());
    }
    return result;
}

std::string_view Messages::spanning(std::string_view first, std::string_view last) const {
    return liesIn(first, line.written) && liesIn(last, line.written) ? text::spanning(first, last) : first;
}

bool Messages::isFull() const {
    return errors_ >= limits::errors;
}

bool Messages::admitsError(std::string_view code, const SourcePlace& place, std::string_view message) {
    if (errors_ >= limits::errors)
        return false;
    // What follows a syntax error on its line is only its echo.
    const auto onThisLine = [&](const SourcePlace& other) {
        return other.file != 0 && other.file == place.file && other.line == place.line &&
               other.expansion == place.expansion;
    };
    for (auto earlier = pending_.rbegin(); earlier != pending_.rend() && onThisLine(earlier->place);
         ++earlier)
        if (earlier->severity == Severity::Error &&
            (earlier->code == "syntax" || (earlier->code == code && earlier->message == message)))
            return false;
    ++errors_;
    return true;
}

bool Messages::admitsWarning(std::string_view code, const SourcePlace& place) {
    auto& lines = warned_[code];
    return lines.size() < limits::warningsOfOneKind &&
           (lines.emplace(place.file, place.line).second || place.file == 0);
}

void Messages::report(Severity severity, std::string_view code, const Where& where, std::string message) {
    lastWasKept_ = false;
    if (silent())
        return;
    const SourcePlace at = place(where);
    if (severity == Severity::Error     ? admitsError(code, at, message)
        : severity == Severity::Warning ? admitsWarning(code, at)
                                        : pending_.size() < 4 * limits::errors) {
        pending_.push_back({severity, code, at, std::move(message)});
        lastWasKept_ = true;
    }
}

void Messages::error(std::string_view code, const Where& where, std::string message) {
    report(Severity::Error, code, where, std::move(message));
}

void Messages::warning(std::string_view code, const Where& where, std::string message) {
    report(Severity::Warning, code, where, std::move(message));
}

void Messages::addNote(const SourcePlace& place, std::string message) {
    if (lastWasKept_)
        pending_.back().notes.emplace_back(place, std::move(message));
}

void Messages::expected(std::string_view what, std::string_view rest) {
    const std::string_view found = text::trimLeft(rest);
    if (found.empty() || found.front() == ';')
        return error("syntax", rest.substr(0, 0),
                     fmt::format("expected {} before the end of the line", what));
    std::size_t length = std::max<std::size_t>(text::leadingWord(found).size(), 1);
    while ((found.front() & 0x80) != 0 && length < found.size() && (found[length] & 0x80) != 0)
        ++length;
    const std::string_view token = found.substr(0, length);
    if (toUtf8(token).starts_with("\u00A0")) // comes with code copied from a web page, and looks like a blank
        return error("syntax", token, "this is a no-break space; replace it with an ordinary one");
    error("syntax", token, fmt::format("expected {}, but found {}", what, quote(token)));
}

bool Messages::expectEnd(std::string_view rest) {
    rest = text::trim(rest);
    if (!rest.empty())
        error("syntax", rest, fmt::format("expected the end of the line, but found {}", quote(rest)));
    return rest.empty();
}

void Messages::outOfRange(std::string_view what, std::int64_t value, std::int64_t low, std::int64_t high,
                          const Where& where) {
    error("out-of-range", where, fmt::format("{} must be {}..{}, but is {}", what, low, high, value));
}

void Messages::undefined(std::string_view name) {
    if (errors_ < limits::errors)
        error(undefinedCode, name, std::string(name));
}

void Messages::circular(std::string_view name) {
    if (!circular_ && !silent())
        circular_ = {Severity::Error, "circular", place(name),
                     fmt::format("the value of {} depends on itself", quote(name))};
}

void Messages::refuse(const Where& where, std::string_view what, std::size_t limit) {
    // Names that seem undefined may be defined in the part that was never read.
    std::erase_if(pending_, [](const Pending& pending) { return pending.code == undefinedCode; });
    // What a runaway has printed would bury the refusal.
    std::size_t notes = 0;
    std::erase_if(pending_,
                  [&](const Pending& pending) { return pending.severity == Severity::Note && ++notes > 5; });
    pending_.push_back({Severity::Error, "limit", place(where),
                        fmt::format("{} exceeds the limit of {}", what, withThousands(limit))});
    refused_ = true;
    throw Refusal{};
}

void Messages::beginPass() {
    line = {};
    pending_.clear();
    circular_.reset();
    warned_.clear();
    errors_ = 0;
}

std::vector<Diagnostic> Messages::render(const Sources& sources,
                                         const std::function<std::string(std::string_view)>& hint) const {
    constexpr std::size_t mostHints = 30; // each one reads every name
    std::map<std::string_view, std::string> hints;
    std::vector<Diagnostic> result;
    const auto add = [&](const Pending& pending, std::string message) {
        Diagnostic& added = result.emplace_back(diagnose(sources, pending.severity, std::string(pending.code),
                                                         pending.place, std::move(message)));
        auto position = added.notes.begin();
        for (const auto& [place, note] : pending.notes)
            position = added.notes.insert(position, {sources.locate(place), toUtf8(note)}) + 1;
    };
    for (const Pending& pending : pending_) {
        if (pending.code != undefinedCode) {
            add(pending, pending.message);
            continue;
        }
        const auto [known, isNew] = hints.try_emplace(pending.message);
        if (isNew && hints.size() <= mostHints)
            known->second = hint(pending.message);
        add(pending, fmt::format("{} is not defined{}", quote(pending.message), known->second));
    }
    if (circular_ && errors_ == 0 && !refused_)
        add(*circular_, circular_->message);
    if (errors_ >= limits::errors && !refused_)
        result.push_back(
            {Severity::Note, "limit", fmt::format("only the first {} errors are shown", limits::errors)});
    return result;
}

std::string quote(std::string_view text) {
    constexpr std::size_t longest = 60;
    std::string result = "'";
    for (const char c : text.substr(0, longest))
        result += (c >= 0 && c < ' ' && c != '\t') || c == '\x7F' ? fmt::format("\\x{:02X}", int{c})
                                                                  : std::string(1, c);
    return result + (text.size() > longest ? "...'" : "'");
}

std::string didYouMean(std::string_view word, std::span<const std::string_view> candidates) {
    const auto closest = closestWord(word, candidates);
    return closest ? fmt::format("; did you mean {}?", quote(*closest)) : std::string();
}

} // namespace isocycle
