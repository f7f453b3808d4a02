// Reads the statements. Declarations hold for the whole program and inputs for their whole block, so
// the lines are read in several rounds.
#include "analyzer/contract/expression_parser.hpp"
#include "asm/source/text.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace isocycle::proof {

namespace {

constexpr std::array<std::string_view, 15> statementKeywords{
    "clock",  "event",    "routine", "span", "input", "assume", "timer", "limit",
    "cycles", "balanced", "first",   "last", "count", "gap",    "stack"};

constexpr std::size_t mostEvents = 256;
constexpr std::size_t mostStatements = 4096;  ///< of one block
constexpr std::size_t mostRequirements = 256; ///< likewise
constexpr std::size_t mostErrors = 100;

struct Comparison {
    std::string_view sign;
    Operator op;
    std::string_view words;
};
constexpr std::array<Comparison, 6> comparisons{{{"==", Operator::Equal, ""},
                                                 {"!=", Operator::NotEqual, "other than "},
                                                 {"<=", Operator::LessOrEqual, "at most "},
                                                 {">=", Operator::GreaterOrEqual, "at least "},
                                                 {"<", Operator::Less, "less than "},
                                                 {">", Operator::Greater, "more than "}}};

class ContractReader {
public:
    explicit ContractReader(const Program& program) : program_(program) {}

    Contracts read(std::optional<double> fallbackHertz) {
        forEach(program_.contracts, [&](Scanner& line) {
            if (line.takeKeyword("clock"))
                clock(line);
        });
        if (!result_.hertz && fallbackHertz)
            result_.hertz = Quantity{std::llround(*fallbackHertz * 1000), 1000};
        forEach(program_.contracts, [&](Scanner& line) {
            if (line.takeKeyword("event"))
                event(line);
        });
        std::span<const ContractLine> rest = program_.contracts;
        while (!rest.empty()) {
            const auto next = std::find_if(rest.begin() + 1, rest.end(), [&](const ContractLine& line) {
                return opensBlock(line) || startsAnotherFile(rest.front(), line);
            });
            block({rest.begin(), next});
            rest = {next, rest.end()};
        }
        std::ranges::stable_sort(result_.diagnostics, {}, [](const Diagnostic& diagnostic) {
            return std::tie(diagnostic.location.file, diagnostic.location.line);
        });
        return std::move(result_);
    }

private:
    static bool opensBlock(const ContractLine& text) {
        Scanner line(text);
        return line.takeKeyword("routine") || line.takeKeyword("span");
    }

    static bool startsAnotherFile(const ContractLine& opening, const ContractLine& line) {
        return line.place.file != opening.place.file && line.place.expansion == 0 &&
               opening.place.expansion == 0;
    }

    template <class Read>
    void forEach(std::span<const ContractLine> lines, const Read& read) {
        for (const ContractLine& text : lines) {
            if (errors_ >= mostErrors)
                return;
            Scanner line(text);
            try {
                if (!line.atEnd())
                    read(line);
            } catch (const ContractError& error) {
                ++errors_;
                result_.diagnostics.push_back(diagnose(program_.sources, Severity::Error, "contract",
                                                       line.placeOf(error.about), error.message));
            }
        }
    }

    /// An error after which nothing more is read.
    [[noreturn]] void refuse(std::string message, std::string_view about) {
        errors_ = mostErrors;
        throw ContractError{std::move(message), about};
    }

    ExpressionParser parser(Scanner& line, Block* block = nullptr) {
        return {program_, line, result_.hertz, block != nullptr ? &block->inputs : nullptr,
                result_.diagnostics};
    }

    void clock(Scanner& line) {
        const std::string_view mark = line.rest();
        std::optional<Quantity> number = line.takeNumber();
        if (!number && !line.atEnd()) {
            // A symbol such as F_CPU lets one contract serve every build variant.
            number = Quantity{parser(line).constant()};
        } else if (!number) {
            line.expected("a frequency, such as 16 MHz");
        }
        const std::int64_t unit = line.takeKeyword("mhz")   ? 1'000'000
                                  : line.takeKeyword("khz") ? 1'000
                                  : line.takeKeyword("hz")  ? 1
                                                            : 0;
        if (unit == 0)
            line.expected("Hz, kHz or MHz");
        line.expectEnd();
        const std::int64_t digits = number->numerator.constant();
        if (digits <= 0 || digits > 1'000'000'000'000 || number->denominator > 1'000'000'000)
            throw ContractError{"the clock must be above zero, with at most 12 digits", line.since(mark)};
        const std::int64_t common = std::gcd(digits * unit, number->denominator);
        const Quantity hertz{digits * unit / common, number->denominator / common};
        if (result_.hertz && (!result_.hertz->numerator.is(hertz.numerator) ||
                              result_.hertz->denominator != hertz.denominator))
            throw ContractError{"another statement has set a different clock", line.since(mark)};
        result_.hertz = hertz;
    }

    /// The fixed addresses of a place in memory, lowest byte first.
    std::vector<Address> bytesOf(const Expression& memory, std::string_view about) const {
        const auto first = static_cast<Address>(ExpressionParser::constantOf(memory.operands[0], about));
        if (memory.index == 1)
            return {first};
        return cpu().bigEndian() ? std::vector{first + 1, first} : std::vector{first, first + 1};
    }

    void watch(Event& event, const Expression& place, std::string_view about) const {
        const bool isBit = place.kind == Expression::Kind::Bit;
        const Expression& whole = isBit ? place.operands[0] : place;
        RegisterGroup registers = whole.registers;
        if (whole.kind == Expression::Kind::Memory)
            event.bytes = bytesOf(whole, about);
        if (isBit && event.bytes.size() > 1)
            event.bytes = {event.bytes[place.index / 8]};
        for (const Address byte : event.bytes)
            for (const Register index : cpu().registerAt(program_.device, byte))
                registers.push_back(index);
        for (const Register index : registers)
            event.registerMask |= std::uint64_t{1} << index;
    }

    void event(Scanner& line) {
        const std::string_view name = line.takeName();
        if (name.empty())
            line.expected("the event's name");
        if (std::ranges::count(result_.events, name, &Event::name) != 0)
            throw ContractError{fmt::format("the event '{}' is declared twice", name), name};
        if (result_.events.size() == mostEvents)
            refuse(fmt::format("a program can have at most {} events", mostEvents), name);
        // Declared even if the rest is wrong, so that its uses do not each add an error.
        Event& event = result_.events.emplace_back(Event{.name = std::string(name)});
        line.expect("=");
        if (line.takeKeyword("at")) {
            event.address = parser(line).label();
            return line.expectEnd();
        }
        using enum Event::Kind;
        event.kind = line.takeKeyword("write")  ? Write
                     : line.takeKeyword("read") ? Read
                     : line.takeKeyword("rise") ? Rise
                     : line.takeKeyword("fall") ? Fall
                                                : At;
        if (event.kind == At)
            line.expected("write, read, rise, fall or at");
        const std::string_view mark = line.rest();
        event.level = parser(line).place();
        if ((event.kind == Rise || event.kind == Fall) && event.level.kind != Expression::Kind::Bit)
            throw ContractError{"an edge needs one bit, as in mem[PORT].3", line.since(mark)};
        watch(event, event.level, line.since(mark));
        line.expectEnd();
    }

    void block(std::span<const ContractLine> lines) {
        Block block{.events = result_.events};
        const bool opened = opensBlock(lines.front());
        if (opened) {
            forEach(lines.first(1), [&](Scanner& line) { header(line, block); });
            lines = lines.subspan(1);
            std::size_t statements = 0;
            forEach(lines, [&](Scanner& line) {
                if (statements++ == mostStatements)
                    refuse(fmt::format("a block can have at most {} statements", mostStatements),
                           line.rest());
            });
            forEach(lines, [&](Scanner& line) {
                if (line.takeKeyword("input"))
                    input(line, block);
            });
        }
        forEach(lines, [&](Scanner& line) { statement(line, block, opened); });
        if (opened)
            result_.blocks.push_back(std::move(block));
    }

    void header(Scanner& line, Block& block) {
        block.clause = line.clause();
        const std::string_view whole = line.rest();
        const auto label = [&](Address& address) {
            const std::string_view mark = line.rest();
            address = parser(line).label();
            return toUtf8(line.since(mark));
        };
        if (line.takeKeyword("span")) {
            block.name = label(block.start);
            line.expectKeyword("to");
            block.name += " to " + label(block.end.emplace());
            for (bool more = line.takeKeyword("unless"); more; more = line.take(","))
                label(block.unless.emplace_back());
        } else if (line.takeKeyword("routine") && !line.atEnd()) {
            block.name = label(block.start);
        } else if (line.line().nextLabel) {
            const Symbol& next = program_.symbols[*line.line().nextLabel];
            block.name = next.name;
            block.start = static_cast<Address>(next.value) * program_.labelUnit;
        } else {
            throw ContractError{"no label follows; name the routine, as in 'routine NAME'", whole};
        }
        line.expectEnd();
        if (!program_.code.at(block.start))
            throw ContractError{fmt::format("there is no code at the start of {}", block.name), whole};
    }

    void input(Scanner& line, Block& block) {
        const std::string_view name = line.takeName();
        if (name.empty())
            line.expected("the input's name");
        if (std::ranges::count(block.inputs, name, &Input::name) != 0)
            throw ContractError{fmt::format("this block already has an input '{}'", name), name};
        Input input{.name = std::string(name), .clause = line.clause()};
        try {
            line.expect("=");
            input.place = parser(line, &block).place();
        } catch (const ContractError&) {
            block.inputs.push_back(input);
            throw;
        }
        const Expression value{.kind = Expression::Kind::Input,
                               .index = static_cast<int>(block.inputs.size())};
        block.inputs.push_back(std::move(input));
        if (line.takeKeyword("in"))
            block.assumptions.push_back({parser(line, &block).set(value, false), line.clause()});
        line.expectEnd();
    }

    void statement(Scanner& line, Block& block, bool opened) {
        const std::string_view word = line.takeName();
        const std::string keyword = text::lower(word);
        if (word.empty())
            line.expected("a contract statement");
        if (std::ranges::count(statementKeywords, keyword) == 0)
            throw ContractError{fmt::format("'{}' is not a contract statement{}", word,
                                            suggestion(keyword, statementKeywords)),
                                word};
        if (keyword == "clock" || keyword == "event" || (keyword == "input" && opened))
            return;
        if (!opened)
            throw ContractError{fmt::format("'{}' needs a 'routine' or 'span' line before it", word), word};
        if (keyword == "assume")
            assume(line, block);
        else if (keyword == "timer")
            timer(line, block);
        else if (keyword == "limit")
            limit(line, block);
        else
            require(keyword, line, block);
        line.expectEnd();
    }

    void assume(Scanner& line, Block& block) {
        Assumption assumption{.clause = line.clause()};
        if (line.takeKeyword("at")) {
            assumption.at = parser(line).label();
            line.expect(":");
        }
        assumption.condition = parser(line, &block).expression();
        if (line.sees("="))
            line.expected("'==' for a comparison");
        block.assumptions.push_back(std::move(assumption));
    }

    void timer(Scanner& line, Block& block) {
        const std::string_view mark = line.rest();
        const Expression place = parser(line).place();
        const std::string_view about = line.since(mark);
        Timer timer{.clause = line.clause()};
        if (place.kind == Expression::Kind::Memory)
            timer.bytes = bytesOf(place, about);
        const auto isPeripheral = [&](Address byte) {
            const Region* region = program_.device.regionAt(byte);
            return region != nullptr && region->kind == RegionKind::Io &&
                   cpu().registerAt(program_.device, byte).empty();
        };
        if (timer.bytes.empty() || !std::ranges::all_of(timer.bytes, isPeripheral))
            throw ContractError{"a timer must be a whole I/O register", about};
        block.timers.push_back(std::move(timer));
    }

    void limit(Scanner& line, Block& block) {
        const Address address = parser(line).label();
        line.expect("<=");
        block.limits.push_back({address, parser(line).constant(), line.clause()});
    }

    std::size_t eventNamed(Scanner& line) const {
        const std::string_view name = line.takeName();
        if (name.empty())
            line.expected("an event's name");
        std::vector<std::string_view> names;
        for (const Event& event : result_.events) {
            if (event.name == name)
                return names.size();
            names.emplace_back(event.name);
        }
        throw ContractError{fmt::format("no event '{}' is declared{}", name, suggestion(name, names)), name};
    }

    void require(const std::string& keyword, Scanner& line, Block& block) {
        if (block.requirements.size() == mostRequirements)
            refuse(fmt::format("a block can have at most {} requirements", mostRequirements), line.rest());
        using enum Measure;
        Requirement requirement{.measure = keyword == "cycles"     ? Cycles
                                           : keyword == "balanced" ? Balanced
                                           : keyword == "first"    ? First
                                           : keyword == "last"     ? Last
                                           : keyword == "count"    ? Count
                                           : keyword == "gap"      ? Gap
                                                                   : Stack,
                                .clause = line.clause()};
        if (requirement.measure >= First && requirement.measure <= Gap)
            requirement.event = eventNamed(line);
        if (requirement.measure == Gap) {
            line.expectKeyword("to");
            requirement.until = eventNamed(line);
        }
        if (requirement.measure != Balanced)
            compare(line, block, requirement);
        block.requirements.push_back(std::move(requirement));
    }

    void compare(Scanner& line, Block& block, Requirement& requirement) {
        const Expression measure{.kind = Expression::Kind::Measure};
        if (line.takeKeyword("in")) {
            requirement.expected = toUtf8(line.rest());
            requirement.holds = parser(line, &block).set(measure, true);
            return;
        }
        for (const Comparison& comparison : comparisons)
            if (line.take(comparison.sign)) {
                requirement.expected = fmt::format("{}{}", comparison.words, toUtf8(line.rest()));
                requirement.holds = binaryExpression(comparison.op, measure, parser(line, &block).bound());
                return;
            }
        line.expected("==, <=, <, >=, > or in");
    }

    const Cpu& cpu() const { return cpuOf(program_.device.family); }

    const Program& program_;
    Contracts result_;
    std::size_t errors_ = 0;
};

} // namespace

Contracts readContracts(const Program& program, std::optional<double> fallbackHertz) {
    return ContractReader(program).read(fallbackHertz);
}

} // namespace isocycle::proof
