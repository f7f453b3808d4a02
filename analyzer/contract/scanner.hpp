// The words, numbers and signs of one contract statement.
#pragma once

#include "analyzer/contract/contract.hpp"

namespace isocycle::proof {

/// A statement that is not understood.
struct ContractError {
    std::string message;
    std::string_view about; ///< part of the statement's text
};

class Scanner {
public:
    /// Drops the remark. The line must outlive the scanner.
    explicit Scanner(const ContractLine& line);

    const ContractLine& line() const { return *line_; }
    Clause clause() const;
    SourcePlace placeOf(std::string_view part) const;

    bool atEnd() { return rest().empty(); }
    /// What is still to read, from its first sign.
    std::string_view rest();
    /// The text that has been read since rest() gave `mark`.
    std::string_view since(std::string_view mark) const;
    void rewind(std::string_view mark) { rest_ = mark; }

    bool sees(std::string_view sign) { return rest().starts_with(sign); }
    /// With no blank before it.
    bool touches(char sign) const { return rest_.starts_with(sign); }
    bool take(std::string_view sign);
    bool takeKeyword(std::string_view keyword);
    void expect(std::string_view sign);
    void expectKeyword(std::string_view keyword);
    void expectEnd();

    /// Letters, digits and underscores, from a letter; empty if there is none.
    std::string_view takeName();
    /// A name that may hold dots, colons, slashes and the like.
    std::string_view takeLabelText();
    /// Decimal with an optional fraction, 0x, $ or 0b.
    std::optional<Quantity> takeNumber();

    /// Throws "expected WHAT, found ...".
    [[noreturn]] void expected(std::string_view what);

private:
    const ContractLine* line_;
    std::string_view statement_;
    std::string_view rest_;
};

/// "; did you mean 'x'?", or nothing.
std::string suggestion(std::string_view word, std::span<const std::string_view> candidates);

} // namespace isocycle::proof
