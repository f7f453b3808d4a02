// Reads the expressions, places and labels of one statement. Throws ContractError.
#pragma once

#include "analyzer/contract/scanner.hpp"

namespace isocycle::proof {

class ExpressionParser {
public:
    /// `inputs` is null outside a block.
    ExpressionParser(const Program& program, Scanner& scanner, const std::optional<Quantity>& hertz,
                     std::vector<Input>* inputs, std::vector<Diagnostic>& warnings);

    Expression expression();
    /// The right side of a requirement, in which a place stands for its value at entry.
    Expression bound();
    /// After `in`.
    Expression set(Expression subject, bool isBound);
    Expression place();
    std::int64_t constant();
    Address label();
    /// Of a parsed expression, whose text is `about`.
    static std::int64_t constantOf(const Expression& expression, std::string_view about);

private:
    void countParts(int count);
    Expression binary(int level);
    Expression unary();
    Expression primary();
    Expression number(Quantity value, std::string_view mark);
    Expression named(std::string_view name, bool preferPlace);
    Expression memory(std::string_view kind);
    Expression withBit(Expression whole);
    Expression entryValue(Expression place, std::string_view text);
    std::optional<Symbol> dottedSymbol(std::string_view& name);
    std::optional<Address> lineAddress(std::string_view label) const;
    [[noreturn]] void undefined(std::string_view name) const;
    void warn(std::string code, std::string_view about, std::string message);

    const Program& program_;
    const Cpu& cpu_;
    Scanner& scanner_;
    const std::optional<Quantity>& hertz_;
    std::vector<Input>* inputs_;
    std::vector<Diagnostic>& warnings_;
    bool placesAtEntry_ = false;
    bool symbolsOnly_ = false;
    int nodes_ = 0;
};

Expression binaryExpression(Operator op, Expression left, Expression right);
Expression numberExpression(Quantity number);

} // namespace isocycle::proof
