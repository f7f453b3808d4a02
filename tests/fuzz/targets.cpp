#include "tests/fuzz/targets.hpp"

#include "analyzer/board/run.hpp"
#include "analyzer/verify.hpp"
#include "asm/assemble.hpp"
#include "asm/images/formats.hpp"
#include "asm/images/load_image.hpp"
#include "cli/lsp/framing.hpp"
#include "cli/project.hpp"
#include "tests/support/files.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>

namespace isocycle::fuzz {
namespace {

/// For the inputs that need a program beside them: a loop, a branch, a call and a port.
constexpr std::string_view subject = R"(.include "m328Pdef.inc"
.def level = r16
.equ turns = 3
start:  sbi DDRB, 0
main:   rcall pulse
        rjmp main
pulse:  sbi PORTB, 0
        andi level, 7
again:  dec level
        brpl again
done:   cbi PORTB, 0
        ret
)";

Program assembleUnsaved(Family family, std::string_view text) {
    AssembleOptions options{.inputs = {"/unsaved/main.asm"}, .target = family, .recordUses = true};
    options.overlay[options.inputs.front()] = text;
    return assemble(options);
}

template <Family Cpu>
void source(std::string_view bytes) {
    const Program program = assembleUnsaved(Cpu, bytes);
    for (const SymbolUse& use : program.uses)
        require(use.symbol < program.symbols.size(), "a use names a symbol");
    for (const ContractLine& line : program.contracts) {
        require(!line.nextLabel || *line.nextLabel < program.symbols.size(),
                "a contract's label is a symbol");
        program.findSymbol(line.text, line);
    }
    if (!hasErrors(program.diagnostics))
        for (const Statement& statement : program.statements)
            if (statement.kind == Statement::Kind::Instruction && statement.space == Space::Code)
                require(program.code.at(statement.address).has_value(), "an instruction is in the image");
}

void contracts(std::string_view bytes) {
    AssembleOptions options{.inputs = {"/unsaved/main.asm"}};
    options.overlay = {{"/unsaved/main.asm", std::string(subject)},
                       {"/unsaved/main.timing", std::string(bytes)}};
    Program program = assemble(options);
    addTimingFile(program, "/unsaved/main.timing");
    if (!hasErrors(program.diagnostics))
        verify(program, {.effort = 0.001, .threads = 1});
}

/// Touching runs count as one.
std::map<Address, std::uint8_t> bytesOf(const Image& image) {
    std::map<Address, std::uint8_t> result;
    for (const auto& [begin, run] : image.segments())
        for (std::size_t i = 0; i < run.size(); ++i)
            result[begin + i] = run[i];
    return result;
}

void records(std::string_view bytes) {
    for (const ImageFile& file : {readIntelHex(bytes), readSRecords(bytes)}) {
        if (file.error)
            continue;
        const auto expected = bytesOf(file.image);
        for (const HexStyle style : {HexStyle::Linear, HexStyle::Segmented})
            require(bytesOf(readIntelHex(writeIntelHex(file.image, style)).image) == expected,
                    "HEX reads back");
        require(bytesOf(readSRecords(writeSRecords(file.image)).image) == expected, "S-records read back");
    }
}

void elf(std::string_view bytes) {
    static const test::TemporaryFolder folder;
    loadImage({.inputs = {folder.write("input.elf", bytes)}});
}

void boardFile(std::string_view bytes) {
    Program program = assembleUnsaved(Family::Avr, subject);
    const FileId file = program.sources.add("board.json", std::string(bytes));
    board::runOnBoard(program, {.boardFile = file,
                                .duration = board::Time{2000, true},
                                .deliver = [](const std::string&, std::optional<std::string_view>) {}});
}

void projectFile(std::string_view bytes) {
    const cli::Project project =
        cli::readProject("/unsaved/isocycle.json", {{"/unsaved/isocycle.json", std::string(bytes)}});
    require(hasErrors(project.diagnostics) == project.variants.empty(), "a project has variants or errors");
}

std::vector<std::string> messagesIn(std::string_view bytes, std::size_t pieceSize) {
    lsp::FrameReader reader;
    std::vector<std::string> bodies;
    for (std::size_t at = 0; at < bytes.size(); at += pieceSize) {
        reader.feed(bytes.substr(at, pieceSize));
        while (const auto frame = reader.next())
            if (frame->error.empty())
                bodies.push_back(frame->body);
    }
    return bodies;
}

void framing(std::string_view bytes) {
    bytes = bytes.substr(0, lsp::maxHeaderSize);
    require(messagesIn(bytes, 1) == messagesIn(bytes, lsp::maxHeaderSize),
            "messages do not depend on how bytes arrive");
    require(messagesIn(lsp::framed(bytes), 7) == std::vector{std::string(bytes)},
            "a framed message reads back");
}

} // namespace

void require(bool holds, const char* promise) {
    if (!holds) {
        std::fprintf(stderr, "broken promise: %s\n", promise);
        std::abort();
    }
}

std::span<const Target> targets() {
    static constexpr auto all = std::to_array<Target>({
        {"avr", &source<Family::Avr>},
        {"hc11", &source<Family::Hc11>},
        {"pic18", &source<Family::Pic18>},
        {"contracts", &contracts},
        {"code", &machineCode},
        {"records", &records},
        {"elf", &elf},
        {"board", &boardFile},
        {"project", &projectFile},
        {"framing", &framing},
    });
    return all;
}

} // namespace isocycle::fuzz
