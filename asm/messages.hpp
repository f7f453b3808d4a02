// The line being assembled, and the messages of the current pass.
#pragma once

#include "asm/source/diagnostic.hpp"

#include <functional>
#include <set>

namespace isocycle {

struct CurrentLine {
    std::string_view written; ///< as it stands in its file
    FileId file = 0;
    std::uint32_t number = 0;
    std::uint32_t expansion = 0;
};

/// What a message points at: a token of the current line, a place kept from earlier, or with `{}` the line.
struct Where {
    Where() = default;
    Where(std::string_view part) : token(part) {}
    Where(const SourcePlace& kept) : place(kept) {}

    std::string_view token;
    std::optional<SourcePlace> place;
};

/// Ends the assembly. Thrown by Messages::refuse(), after it has recorded why.
struct Refusal {};

class Messages {
public:
    CurrentLine line;

    /// A token that substitution has moved is searched for in the line, and else stands for the whole line.
    SourcePlace place(const Where& where) const;
    /// From `first` through `last` if substitution has left both in the line; else just `first`.
    std::string_view spanning(std::string_view first, std::string_view last) const;

    /// `code` must be a literal. Only the first "syntax" error of a line is kept, and a line of source gives
    /// each kind of warning once, however often it is expanded.
    void report(Severity severity, std::string_view code, const Where& where, std::string message);
    void error(std::string_view code, const Where& where, std::string message);
    void warning(std::string_view code, const Where& where, std::string message);
    /// Adds to the message just reported.
    void addNote(const SourcePlace& place, std::string message);
    /// "expected WHAT, but found ..." at the start of `rest`.
    void expected(std::string_view what, std::string_view rest);
    /// Whether only blanks are left; an error if not.
    bool expectEnd(std::string_view rest);
    /// "WHAT must be LOW..HIGH, but is VALUE", with the code "out-of-range".
    void outOfRange(std::string_view what, std::int64_t value, std::int64_t low, std::int64_t high,
                    const Where& where);
    /// Cheap, because every forward reference is one in the first pass.
    void undefined(std::string_view name);
    /// A value that is unknown for want of another. Only shown if no other error explains it.
    void circular(std::string_view name);
    /// "WHAT exceeds the limit of LIMIT".
    [[noreturn]] void refuse(const Where& where, std::string_view what, std::size_t limit);

    /// Drops all messages, but for a refusal, while it lives.
    class Silence {
    public:
        explicit Silence(Messages& messages) : messages_(messages) { ++messages_.silenced_; }
        ~Silence() { --messages_.silenced_; }
        Silence(const Silence&) = delete;
        Silence& operator=(const Silence&) = delete;

    private:
        Messages& messages_;
    };
    /// Whether further errors are dropped, so that a costly hint is not worth finding.
    bool isFull() const;
    bool silent() const { return silenced_ != 0; }

    void beginPass();
    /// `hint` says what an undefined name may have been meant as.
    std::vector<Diagnostic> render(const Sources& sources,
                                   const std::function<std::string(std::string_view)>& hint) const;

private:
    struct Pending {
        Severity severity;
        std::string_view code;
        SourcePlace place;
        std::string message; ///< for an undefined symbol, just its name
        std::vector<std::pair<SourcePlace, std::string>> notes;
    };

    bool admitsError(std::string_view code, const SourcePlace& place, std::string_view message);
    bool admitsWarning(std::string_view code, const SourcePlace& place);

    std::vector<Pending> pending_;
    std::optional<Pending> circular_;
    std::map<std::string_view, std::set<std::pair<FileId, std::uint32_t>>> warned_;
    std::size_t errors_ = 0;
    int silenced_ = 0;
    bool lastWasKept_ = false;
    bool refused_ = false;
};

/// Source text for a message: in quotes, and cut short if it is long.
std::string quote(std::string_view text);
/// "; did you mean 'x'?", or nothing.
std::string didYouMean(std::string_view word, std::span<const std::string_view> candidates);

} // namespace isocycle
