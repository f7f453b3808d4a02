#include "analyzer/contract/expression_parser.hpp"

#include "asm/source/text.hpp"

#include <fmt/format.h>

#include <utility>

namespace isocycle::proof {

namespace {

struct InfixSign {
    std::string_view sign;
    Operator op;
    int level;
};

/// A sign comes before any that it starts with.
constexpr std::array<InfixSign, 18> infixSigns{{
    {"||", Operator::Or, 1},
    {"&&", Operator::And, 2},
    {"|", Operator::BitOr, 3},
    {"^", Operator::BitXor, 4},
    {"&", Operator::BitAnd, 5},
    {"==", Operator::Equal, 6},
    {"!=", Operator::NotEqual, 6},
    {"<<", Operator::ShiftLeft, 8},
    {">>", Operator::ShiftRight, 8},
    {"<=", Operator::LessOrEqual, 7},
    {">=", Operator::GreaterOrEqual, 7},
    {"<", Operator::Less, 7},
    {">", Operator::Greater, 7},
    {"+", Operator::Add, 9},
    {"-", Operator::Subtract, 9},
    {"*", Operator::Multiply, 10},
    {"/", Operator::Divide, 10},
    {"%", Operator::Remainder, 10},
}};
constexpr int membershipLevel = 7;
/// Keeps the recursion over a hostile line within the stack.
constexpr int mostNodes = 1500;

struct TimeUnit {
    std::string_view name;
    std::int64_t perSecond;
};
constexpr std::array<TimeUnit, 7> timeUnits{{{"ns", 1'000'000'000},
                                             {"us", 1'000'000},
                                             {"\xC2\xB5s", 1'000'000},
                                             {"\xCE\xBCs", 1'000'000},
                                             {"\xB5s", 1'000'000},
                                             {"ms", 1'000},
                                             {"s", 1}}};

Expression nodeOf(Expression::Kind kind, int index, Expression operand) {
    Expression node{.kind = kind, .index = index};
    node.operands.push_back(std::move(operand));
    return node;
}

} // namespace

Expression binaryExpression(Operator op, Expression left, Expression right) {
    Expression node = nodeOf(Expression::Kind::Binary, 0, std::move(left));
    node.op = op;
    node.operands.push_back(std::move(right));
    return node;
}

Expression numberExpression(Quantity number) {
    return {.number = number};
}

ExpressionParser::ExpressionParser(const Program& program, Scanner& scanner,
                                   const std::optional<Quantity>& hertz, std::vector<Input>* inputs,
                                   std::vector<Diagnostic>& warnings)
    : program_(program), cpu_(cpuOf(program.device.family)), scanner_(scanner), hertz_(hertz),
      inputs_(inputs), warnings_(warnings) {}

void ExpressionParser::warn(std::string code, std::string_view about, std::string message) {
    warnings_.push_back(diagnose(program_.sources, Severity::Warning, std::move(code),
                                 scanner_.placeOf(about), std::move(message)));
}

Expression ExpressionParser::expression() {
    Expression condition = binary(1);
    if (!scanner_.take("?"))
        return condition;
    Expression node = nodeOf(Expression::Kind::Conditional, 0, std::move(condition));
    node.operands.push_back(expression());
    scanner_.expect(":");
    node.operands.push_back(expression());
    return node;
}

Expression ExpressionParser::bound() {
    placesAtEntry_ = true;
    const std::string_view mark = scanner_.rest();
    Expression node = expression();
    // `cycles == 5 || cycles == 6` must not quietly become a comparison with a truth value.
    const bool isTest = node.kind == Expression::Kind::InSet ||
                        (node.kind == Expression::Kind::Binary && node.op >= Operator::Equal);
    if (isTest && !(scanner_.since(mark).starts_with('(') && scanner_.since(mark).ends_with(')')))
        warn("compared-with-condition", scanner_.since(mark),
             "the measure is compared with this whole condition, which is 1 or 0; put it in brackets if "
             "that is meant");
    return node;
}

Expression ExpressionParser::binary(int level) {
    Expression left = unary();
    while (true) {
        if (level <= membershipLevel && scanner_.takeKeyword("in")) {
            left = set(std::move(left), placesAtEntry_);
            continue;
        }
        const auto* infix = std::ranges::find_if(
            infixSigns, [&](const InfixSign& candidate) { return scanner_.sees(candidate.sign); });
        if (infix == infixSigns.end() || infix->level < level)
            return left;
        scanner_.take(infix->sign);
        left = binaryExpression(infix->op, std::move(left), binary(infix->level + 1));
    }
}

Expression ExpressionParser::set(Expression subject, bool isBound) {
    placesAtEntry_ = isBound;
    Expression node = nodeOf(Expression::Kind::InSet, 0, std::move(subject));
    const bool listed = scanner_.take("{");
    do {
        const int nodesBefore = nodes_;
        node.operands.push_back(binary(membershipLevel + 1));
        if (!listed && !scanner_.sees(".."))
            scanner_.expected("'..' (a set is LO..HI or {A, B..C})");
        const bool isRange = scanner_.take("..");
        // A single value stands for both ends, and sets within sets would double it each time.
        if (!isRange && !node.operands.back().operands.empty())
            countParts(nodes_ - nodesBefore);
        Expression high = isRange ? binary(membershipLevel + 1) : node.operands.back();
        node.operands.push_back(std::move(high));
    } while (listed && scanner_.take(","));
    if (listed)
        scanner_.expect("}");
    return node;
}

void ExpressionParser::countParts(int count) {
    nodes_ += count;
    if (nodes_ > mostNodes)
        throw ContractError{fmt::format("this expression has more than {} parts", mostNodes),
                            scanner_.rest().substr(0, 1)};
}

Expression ExpressionParser::unary() {
    countParts(1);
    if (scanner_.take("-"))
        return binaryExpression(Operator::Subtract, numberExpression({0}), unary());
    if (scanner_.take("~"))
        return binaryExpression(Operator::Subtract, numberExpression({-1}), unary());
    if (scanner_.take("!"))
        return binaryExpression(Operator::Equal, unary(), numberExpression({0}));
    return scanner_.take("+") ? unary() : primary();
}

Expression ExpressionParser::primary() {
    const std::string_view mark = scanner_.rest();
    if (scanner_.take("(")) {
        Expression inner = expression();
        scanner_.expect(")");
        return inner;
    }
    if (const std::optional<Quantity> value = scanner_.takeNumber())
        return number(*value, mark);
    const std::string_view name = scanner_.takeName();
    if (name.empty())
        scanner_.expected("a number, a name or '('");
    Expression node = named(name, false);
    if (node.kind != Expression::Kind::Number)
        node = withBit(std::move(node));
    return placesAtEntry_ && node.isPlace() ? entryValue(std::move(node), scanner_.since(mark)) : node;
}

Expression ExpressionParser::number(Quantity value, std::string_view mark) {
    for (const TimeUnit& unit : timeUnits) {
        if (!(text::isLetter(unit.name[0]) ? scanner_.takeKeyword(unit.name) : scanner_.take(unit.name)))
            continue;
        if (!hertz_)
            throw ContractError{"a time needs a clock; state one, as in 'clock 16 MHz'",
                                scanner_.since(mark)};
        value.isTime = true;
        const Expression periods = binaryExpression(
            Operator::Divide, numberExpression(*hertz_),
            numberExpression({.numerator = unit.perSecond * cpu_.clocksPerCycle(), .isTime = true}));
        try {
            return numberExpression(
                evaluate(binaryExpression(Operator::Multiply, numberExpression(value), periods), {}));
        } catch (const EvaluationError& error) {
            throw ContractError{error.message, scanner_.since(mark)};
        }
    }
    if (value.denominator != 1)
        throw ContractError{"only a time can have a fraction; add ns, us or ms", scanner_.since(mark)};
    return numberExpression(value);
}

Expression ExpressionParser::entryValue(Expression place, std::string_view text) {
    inputs_->push_back({std::string(text), std::move(place), {.place = scanner_.line().place}, false});
    return {.kind = Expression::Kind::Input, .index = static_cast<int>(inputs_->size() - 1)};
}

/// Some assemblers and compilers allow dots in a name, so the longest spelling that is defined wins.
std::optional<Symbol> ExpressionParser::dottedSymbol(std::string_view& name) {
    const std::string_view tail = scanner_.rest();
    const std::string_view whole = text::spanning(name, tail);
    constexpr std::size_t longestName = 256;
    std::size_t size = name.size();
    while (size < std::min(whole.size(), longestName) &&
           (text::isWordCharacter(whole[size]) || whole[size] == '$' || whole[size] == '@' ||
            (whole[size] == '.' && !whole.substr(size).starts_with(".."))))
        ++size;
    for (; size > name.size(); --size) {
        if (size < whole.size() && text::isWordCharacter(whole[size]))
            continue;
        if (std::optional<Symbol> symbol = program_.findSymbol(whole.substr(0, size), scanner_.line())) {
            name = whole.substr(0, size);
            scanner_.rewind(whole.substr(size));
            return symbol;
        }
    }
    scanner_.rewind(whole.substr(name.size()));
    return program_.findSymbol(name, scanner_.line());
}

Expression ExpressionParser::named(std::string_view name, bool preferPlace) {
    const std::string folded = text::lower(name);
    if ((folded == "mem" || folded == "mem16" || folded == "io") && scanner_.take("["))
        return memory(folded);
    for (std::size_t index = 0; inputs_ != nullptr && !preferPlace && index < inputs_->size(); ++index)
        if ((*inputs_)[index].named && (*inputs_)[index].name == name)
            return {.kind = Expression::Kind::Input, .index = static_cast<int>(index)};

    const std::size_t plainSize = name.size();
    const std::optional<Symbol> symbol = dottedSymbol(name);
    if (symbol && symbol->kind == Symbol::Kind::RegisterAlias)
        return {.kind = Expression::Kind::Registers, .registers = {static_cast<Register>(symbol->value)}};

    // A register goes before a built-in name; a user's symbol goes before a register, unless it is a label.
    const RegisterGroup group = name.size() == plainSize ? cpu_.registerNamed(folded) : RegisterGroup{};
    const bool usersOwn = symbol && symbol->place.file != 0 && symbol->kind != Symbol::Kind::CodeLabel &&
                          symbol->hasValue && symbol->name == name;
    if (!group.empty() && (preferPlace || !(symbol && (symbolsOnly_ || usersOwn))))
        return {.kind = Expression::Kind::Registers, .registers = group};
    if (!symbol)
        undefined(name);
    if (!symbol->hasValue || symbol->kind == Symbol::Kind::Macro)
        throw ContractError{fmt::format("'{}' is a macro, which has no value here", name), name};
    if (!group.empty() && !symbolsOnly_)
        warn("symbol-hides-register", name,
             fmt::format("'{}' is the program's symbol here, not the register; name the register with an "
                         "'input' statement",
                         name));
    if (symbol->value > valueLimit || symbol->value < -valueLimit)
        throw ContractError{fmt::format("'{}' exceeds 2^60, the largest value of a contract", name), name};
    return numberExpression({symbol->value});
}

void ExpressionParser::undefined(std::string_view name) const {
    std::vector<std::string_view> candidates = program_.device.symbolNames();
    for (const Symbol& symbol : program_.symbols)
        candidates.emplace_back(symbol.name);
    for (std::size_t index = 0; inputs_ != nullptr && index < inputs_->size(); ++index)
        candidates.emplace_back((*inputs_)[index].name);
    throw ContractError{fmt::format("'{}' is not defined{}", toUtf8(name), suggestion(name, candidates)),
                        name};
}

Expression ExpressionParser::memory(std::string_view kind) {
    const Device& device = program_.device;
    const std::string_view mark = scanner_.rest();
    const bool atEntry = std::exchange(placesAtEntry_, false);
    Expression address = expression();
    placesAtEntry_ = atEntry;
    const std::string_view spelled = scanner_.since(mark);
    scanner_.expect("]");

    const std::optional<Address> builtIn = device.registerAddress(spelled);
    const bool isBuiltIn = builtIn && address.kind == Expression::Kind::Number &&
                           address.number.numerator.is(device.symbol(spelled).value_or(-1));
    if (kind == "io")
        address = numberExpression({isBuiltIn ? *builtIn : constantOf(address, spelled) + device.ioOffset});
    else if (isBuiltIn && !address.number.numerator.is(*builtIn))
        throw ContractError{fmt::format("{0} is an I/O address, not a data address; write io[{0}]", spelled),
                            spelled};
    if (address.kind == Expression::Kind::Number) {
        const std::int64_t known = constantOf(address, spelled);
        const Region* region = known >> 32 == 0 ? device.regionAt(static_cast<Address>(known)) : nullptr;
        if (region == nullptr || (kind == "io" && region->kind != RegionKind::Io))
            throw ContractError{fmt::format("the {} has no {} at data address {:#x}", device.name,
                                            kind == "io" ? "I/O register" : "memory", known),
                                spelled};
    }
    return nodeOf(Expression::Kind::Memory, kind == "mem16" ? 2 : 1, std::move(address));
}

Expression ExpressionParser::withBit(Expression whole) {
    if (!scanner_.touches('.') || scanner_.sees(".."))
        return whole;
    scanner_.take(".");
    countParts(1);
    const std::string_view mark = scanner_.rest();
    const bool before = std::exchange(symbolsOnly_, true);
    const Expression number = primary();
    const std::int64_t index = constantOf(number, scanner_.since(mark));
    symbolsOnly_ = before;
    const int width = whole.kind == Expression::Kind::Registers ? groupBits(program_.device, whole.registers)
                      : whole.kind == Expression::Kind::Memory  ? 8 * whole.index
                                                                : 32;
    if (index < 0 || index >= width)
        throw ContractError{fmt::format("the bit number is {}, but must be 0..{}", index, width - 1),
                            scanner_.since(mark)};
    return nodeOf(Expression::Kind::Bit, static_cast<int>(index), std::move(whole));
}

Expression ExpressionParser::place() {
    const std::string_view name = scanner_.takeName();
    if (name.empty())
        scanner_.expected("a register, mem[...], mem16[...] or io[...]");
    Expression node = named(name, true);
    if (!node.isPlace())
        throw ContractError{
            fmt::format("'{0}' is a number, not a place; write mem[{0}] for the byte there", name), name};
    return withBit(std::move(node));
}

std::int64_t ExpressionParser::constantOf(const Expression& expression, std::string_view about) {
    try {
        return evaluateInteger(expression, {}).constant();
    } catch (const EvaluationError& error) {
        throw ContractError{error.message, about};
    }
}

std::int64_t ExpressionParser::constant() {
    const std::string_view mark = scanner_.rest();
    const Expression parsed = expression();
    return constantOf(parsed, scanner_.since(mark));
}

} // namespace isocycle::proof
