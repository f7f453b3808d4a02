// Which comments become contract lines, and what names mean in them.
#include "asm/assemble.hpp"

#include <doctest/doctest.h>

namespace isocycle {
namespace {

Program assembleTexts(Family family, const std::vector<std::string>& texts) {
    AssembleOptions options{.target = family, .recordUses = true};
    for (const std::string& text : texts) {
        options.inputs.emplace_back("/unsaved/" + std::to_string(options.inputs.size()) + ".asm");
        options.overlay[options.inputs.back()] = text;
    }
    Program program = assemble(options);
    REQUIRE_MESSAGE(!hasErrors(program.diagnostics), program.diagnostics.front().message);
    return program;
}

std::string contractTexts(const Program& program) {
    std::string joined;
    for (const ContractLine& line : program.contracts)
        joined += line.text + "|";
    return joined;
}

/// -1 if the name has no value there.
std::int64_t valueAt(const Program& program, std::string_view name, const ContractLine& line = {}) {
    const auto symbol = program.findSymbol(name, line);
    return symbol && symbol->hasValue ? symbol->value : -1;
}

TEST_CASE("a blank, a tab or a keyword after ;@ makes a contract") {
    const Program program =
        assembleTexts(Family::Avr, {";@ one\n;@\ttwo\n;@CYCLES == 1\n;@0 is the port\n;@\n;;@ off\n"
                                    "a: nop ;@ three\n.db \";@ text\", 0 ;@ four\n/*\n;@ off\n*/\n"});
    CHECK(contractTexts(program) == "one|two|CYCLES == 1|three|four|");
    CHECK(program.contracts[3].place.line == 7);
    CHECK(program.contracts[3].place.column == 11);
}

TEST_CASE("contracts follow conditionals and macros") {
    const Program program =
        assembleTexts(Family::Avr, {".if 0\n;@ off\n.else ;@ one\n;@ two\n.endif\n"
                                    ".macro unused\n;@ off\n.endm\n"
                                    ".macro m\n;@0 stays\n;@ n == @0\n.endm ;@ end\nm 1\nm 2 ;@ call\n"});
    CHECK(contractTexts(program) == "one|two|n == 1|end|call|n == 2|end|");
    CHECK(program.contracts[2].place.line == 11);
    CHECK(program.sources.expansion(program.contracts[2].place.expansion).from.line == 13);
}

TEST_CASE("a contract knows the next code label") {
    const Program program =
        assembleTexts(Family::Avr, {"a: nop\n;@ routine\n.dseg\nv: .byte 1\n.cseg\n.equ k = 1\n"
                                    "b: nop\nc: ret ;@ routine\n;@ routine\n"});
    const auto nextLabel = [&](std::size_t index) {
        const std::optional<std::uint32_t> label = program.contracts.at(index).nextLabel;
        return label ? program.symbols[*label].name : "";
    };
    CHECK(nextLabel(0) == "b");
    CHECK(nextLabel(1) == "c");
    CHECK(nextLabel(2).empty());
}

TEST_CASE("a name that changes means what it does at the contract") {
    const Program program =
        assembleTexts(Family::Avr, {";@ n t D\n.set n = 1\n.def t = r16\n#define D n+4\n"
                                    ".set n = 2\n.def t = r17\n;@ N T D\n"
                                    ".set n = 3\n.def t = r18\n#undef D\n#define D r20\n"});
    CHECK(valueAt(program, "n", program.contracts[0]) == 1);
    CHECK(valueAt(program, "t", program.contracts[0]) == 16);
    CHECK(valueAt(program, "D", program.contracts[0]) == 5);
    CHECK(valueAt(program, "N", program.contracts[1]) == 2);
    CHECK(valueAt(program, "T", program.contracts[1]) == 17);
    CHECK(valueAt(program, "D", program.contracts[1]) == 6);
    CHECK(valueAt(program, "n") == 3);
    CHECK(program.findSymbol("D").value_or(Symbol{}).kind == Symbol::Kind::RegisterAlias);
}

TEST_CASE("a contract in a macro sees that expansion's labels") {
    const Program program = assembleTexts(Family::Avr, {".device ATmega8\n.macro m\n;@ span top to top\ntop: "
                                                        "nop\nonly: nop\n.endm\nm\nm\n;@ top\ntop: ret\n"});
    CHECK(valueAt(program, "top", program.contracts[0]) == 0);
    CHECK(valueAt(program, "top", program.contracts[1]) == 2);
    CHECK(valueAt(program, "top", program.contracts[2]) == 4);
    CHECK(valueAt(program, "only", program.contracts[2]) == -1);
    CHECK(valueAt(program, "portb") == 0x18);
}

TEST_CASE("a contract sees its own module first, and no name that modules disagree on") {
    const Program program =
        assembleTexts(Family::Pic18, {" list p=18f452\nk equ 1\nsame equ 7\n;@ k own\n end\n",
                                      " list p=18f452\nk equ 2\nsame equ 7\nown equ 3\n;@ k\n end\n"});
    CHECK(valueAt(program, "k", program.contracts[0]) == 1);
    CHECK(valueAt(program, "k", program.contracts[1]) == 2);
    CHECK(valueAt(program, "own", program.contracts[0]) == 3);
    CHECK(valueAt(program, "same") == 7);
    CHECK(valueAt(program, "k") == -1);
    CHECK(valueAt(program, "OWN") == -1);
}

TEST_CASE("uses name their symbol and their columns") {
    const Program program = assembleTexts(
        Family::Avr, {".def t = r16\n#define K 1\n.macro m\n.endm\n ldi t, K\n m\n rjmp far\nfar:\n"});
    std::string found;
    for (const SymbolUse& use : program.uses)
        found += program.symbols[use.symbol].name + ":" + std::to_string(use.place.line) + ":" +
                 std::to_string(use.place.column) + " ";
    CHECK(found == "K:5:9 t:5:6 m:6:2 far:7:7 ");
}

TEST_CASE("the code map finds statements, labels and instructions") {
    const Program program = assembleTexts(
        Family::Avr, {".overlap\n.dw 1, 2, 3\n.nooverlap\n.org 1\nhere: nop\n.org 8\n.dw 0x940C\n"});
    const CodeMap map(program);
    CHECK(map.statementAt(3)->place.line == 5);
    CHECK(map.statementAt(4)->place.line == 2);
    CHECK(map.statementAt(6) == nullptr);
    CHECK(map.labelAt(2)->name == "here");
    CHECK(map.labelAt(3) == nullptr);
    CHECK(map.decode(2).has_value());
    CHECK(!map.decode(16)); // a jmp without its second word
}

} // namespace
} // namespace isocycle
