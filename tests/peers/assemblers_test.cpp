// Every form at its operands' limits: our assembler and the peers give the same bytes, and so does the text
// that our disassembler makes of them.
#include "asm/images/formats.hpp"
#include "targets/avr/instructions.hpp"
#include "targets/hc11/instructions.hpp"
#include "targets/pic18/instructions.hpp"
#include "tests/support/assembled.hpp"
#include "tests/support/files.hpp"
#include "tests/support/process.hpp"

#include <algorithm>
#include <doctest/doctest.h>
#include <fmt/format.h>
#include <set>

namespace isocycle::test {
namespace {

/// Far enough from 0 for the longest branch back.
constexpr Address origin = 0x2000;

/// The same instructions in two syntaxes.
struct TwinSources {
    std::string ours;
    std::string gnu;
    Address address = origin;

    void add(std::string_view ourLine, std::string_view gnuLine, Address size) {
        ours += fmt::format("\t{}\n", ourLine);
        gnu += fmt::format("\t{}\n", gnuLine);
        address += size;
    }
};

/// The ends of the range, and each bit of the field alone.
std::set<std::int64_t> telling(const OperandLimits& limits) {
    std::set<std::int64_t> values{limits.min, limits.max};
    for (std::int64_t offset = limits.step; limits.min + offset < limits.max; offset *= 2)
        values.insert(limits.min + offset);
    return values;
}
std::set<std::int64_t> tellingUnsigned(OperandLimits limits) {
    limits.min = std::max<std::int64_t>(limits.min, 0);
    return telling(limits);
}

void checkSameCode(const Program& program, const Image& peer) {
    REQUIRE(program.statements.size() > 8);
    int differences = 0;
    for (const Statement& statement : program.statements)
        for (Address address = statement.address; address < statement.address + statement.size; ++address)
            if (program.code.at(address) != peer.at(address) && ++differences < 10)
                FAIL_CHECK(
                    "the bytes differ for",
                    std::string(program.sources.file(statement.place.file).line(statement.place.line)));
    CHECK(differences == 0);
}

std::string disassembled(const Program& program) {
    const CodeMap map(program);
    std::string text;
    for (const Statement& statement : program.statements) {
        const std::optional<Instruction> instruction = map.decode(statement.address);
        REQUIRE(instruction.has_value());
        REQUIRE(instruction->size == statement.size);
        text += fmt::format("\t{}\n", cpuOf(program.device.family).format(program.device, *instruction));
    }
    return text;
}

/// Checks that `header` and `body` give the peer's bytes, and that those decode to text that gives them
/// again.
void checkAgainst(const Image& peer, const std::string& device, const std::string& header,
                  const std::string& body, const std::string& footer = {}) {
    const Program program = assembled(device, header + body + footer);
    checkSameCode(program, peer);
    checkSameCode(assembled(device, header + disassembled(program) + footer), peer);
}

Image fromGnuTools(const std::string& prefix, std::vector<std::string> assembler,
                   std::vector<std::string> linker, const std::string& source) {
    const TemporaryFolder folder;
    folder.write("a.s", source);
    assembler.insert(assembler.begin(), {prefix + "as", "a.s", "-o", "a.o"});
    linker.insert(linker.begin(), {prefix + "ld", "a.o", "-o", "a.elf"});
    outputOf(assembler, folder.path());
    outputOf(linker, folder.path());
    outputOf({prefix + "objcopy", "-O", "ihex", "a.elf", "a.hex"}, folder.path());
    return readIntelHex(folder.read("a.hex")).image;
}

Image fromHexWriter(std::vector<std::string> command, const std::string& source) {
    const TemporaryFolder folder;
    folder.write("a.asm", source);
    command.emplace_back("a.asm");
    outputOf(command, folder.path());
    return readIntelHex(folder.read("a.hex")).image;
}

std::string avrOperand(avr::OperandKind kind, std::int64_t value, Address address, int unit) {
    using enum avr::OperandKind;
    if (avr::isRegister(kind))
        return fmt::format("r{}", value);
    if (kind == YOffset || kind == ZOffset)
        return fmt::format("{}+{}", avr::spelling(kind).front(), value);
    if (avr::isPointer(kind))
        return std::string(avr::spelling(kind));
    if (kind == BranchTarget || kind == RelativeTarget)
        return fmt::format("start{:+}", (value + (address - origin) / 2 + 1) * unit);
    return std::to_string(kind == AbsoluteTarget ? value * unit : value);
}

std::set<std::int64_t> avrValues(const Device& device, avr::OperandKind kind) {
    OperandLimits limits = avr::limitsOf(device, kind);
    if (kind == avr::OperandKind::AbsoluteTarget)
        limits.max = device.codeSize / 2 - 1;
    else if (kind == avr::OperandKind::DataAddress)
        limits.max = device.ram.end - 1;
    return avr::isTarget(kind) ? telling(limits) : tellingUnsigned(limits);
}

/// The peers insist on ldd and std for an offset, and on ld and st without one.
std::string strictMnemonic(const avr::Form& form) {
    if (form.operation != avr::Operation::Ld && form.operation != avr::Operation::St)
        return std::string(form.mnemonic);
    const bool offset = std::max(form.operands[0].kind, form.operands[1].kind) >= avr::OperandKind::YOffset;
    return std::string(form.mnemonic.substr(0, 2)) + (offset ? "d" : "");
}

TwinSources avrSources(const Device& device, bool (*wanted)(const avr::Form&), bool strict = false) {
    TwinSources sources;
    for (const avr::Form& form : avr::forms()) {
        if (!avr::available(device, form) || !wanted(form))
            continue;
        for (const std::int64_t first : avrValues(device, form.operands[0].kind))
            for (const std::int64_t second : avrValues(device, form.operands[1].kind)) {
                const auto operands = [&](int unit) {
                    std::string text;
                    for (std::size_t index = 0; index < form.operandCount(); ++index)
                        text += (index == 0 ? " " : ", ") + avrOperand(form.operands[index].kind,
                                                                       index == 0 ? first : second,
                                                                       sources.address, unit);
                    return text;
                };
                sources.add((strict ? strictMnemonic(form) : std::string(form.mnemonic)) + operands(1),
                            strictMnemonic(form) + operands(2), form.pattern.size);
            }
    }
    return sources;
}

bool anyAvrForm(const avr::Form& /*form*/) {
    return true;
}

std::string pic18Operand(pic18::OperandKind kind, std::int64_t value, Address address) {
    if (kind == pic18::OperandKind::StackOffset)
        return fmt::format("[0x{:X}]", value);
    if (pic18::isTarget(kind))
        value = 2 * value + (kind == pic18::OperandKind::AbsoluteTarget ? 0 : address + 2);
    return fmt::format("0x{:X}", value);
}

std::set<std::int64_t> pic18Values(pic18::OperandKind kind) {
    const OperandLimits limits = pic18::limitsOf(kind);
    return pic18::isTarget(kind) ? telling(limits) : tellingUnsigned(limits);
}

std::string pic18Source(bool extended) {
    TwinSources sources;
    for (const pic18::Form& form : pic18::forms()) {
        if (form.extended() != extended)
            continue;
        for (const std::int64_t first : pic18Values(form.operands[0].kind))
            for (const std::int64_t second : pic18Values(form.operands[1].kind))
                for (const std::int64_t third : pic18Values(form.operands[2].kind)) {
                    std::string text(form.mnemonic);
                    for (std::size_t index = 0; index < form.operandCount(); ++index)
                        text += (index == 0 ? " " : ", ") +
                                pic18Operand(form.operands[index].kind,
                                             std::array{first, second, third}[index], sources.address);
                    // Nothing may be copied to TOSU, the last address.
                    if (form.pattern.size == 2 || second != 0xFFF || form.operation == pic18::Operation::Lfsr)
                        sources.add(text, "", form.pattern.size);
                }
    }
    return sources.ours;
}

void addHc11Mode(TwinSources& sources, const hc11::Form& form, hc11::Mode mode) {
    constexpr std::array<std::string_view, hc11::modeCount> ours{"", "#{}", "<{}", ">{}", "{},x", "{},y", ""};
    constexpr std::array<std::string_view, hc11::modeCount> gnu{"", "#{}", "*{}", "{}", "{},x", "{},y", ""};
    const auto index = static_cast<std::size_t>(mode);
    const std::set<std::int64_t> none{0};
    for (const std::int64_t value : tellingUnsigned(hc11::limitsOf(form, mode)))
        for (const std::int64_t mask : form.takesMask() ? std::set<std::int64_t>{1, 0xFF} : none)
            for (const std::int64_t distance :
                 form.hasDistance(mode) ? std::set<std::int64_t>{-128, -1, 0, 127} : none) {
                std::string rest = form.takesMask() ? fmt::format(" #{}", mask) : "";
                if (form.hasDistance(mode))
                    rest +=
                        fmt::format(" start{:+}", distance + (sources.address - origin) + form.size(mode));
                sources.add(
                    fmt::format("{} {}{}", form.mnemonic, fmt::format(fmt::runtime(ours[index]), value),
                                rest),
                    fmt::format("{} {}{}", form.mnemonic, fmt::format(fmt::runtime(gnu[index]), value), rest),
                    form.size(mode));
            }
}

} // namespace

TEST_CASE("AVR forms give the bytes of avr-as") {
    for (const auto& [name, family] : {std::pair("ATmega2560", "avr6"), {"ATxmega128A1U", "avrxmega7"}}) {
        const TwinSources sources = avrSources(findDevice(name).value(), anyAvrForm);
        const Image peer = fromGnuTools("avr-", {fmt::format("-mmcu={}", family), "-mrmw"},
                                        {fmt::format("-m{}", family)}, ".org 0x2000\nstart:\n" + sources.gnu);
        checkAgainst(peer, name, ".org 0x1000\nstart:\n", sources.ours);
    }
}

TEST_CASE("the reduced AVR core's lds and sts give the bytes of avr-as") {
    const TwinSources sources = avrSources(findDevice("ATtiny10").value(), [](const avr::Form& form) {
        return form.operation == avr::Operation::Lds || form.operation == avr::Operation::Sts;
    });
    checkAgainst(fromGnuTools("avr-", {"-mmcu=avrtiny"}, {"-mavrtiny"}, sources.gnu), "ATtiny10", "",
                 sources.ours);
}

TEST_CASE("AVR forms give the bytes of avra") {
    const std::string header = ".device ATmega2560\n.org 0x1000\nstart:\n";
    const std::string body = avrSources(findDevice("ATmega2560").value(), anyAvrForm, true).ours;
    checkAgainst(fromHexWriter({"avra"}, header + body), "ATmega2560", header, body);
}

TEST_CASE("PIC18 forms give the bytes of gpasm") {
    for (const bool extended : {false, true}) {
        const std::string header =
            fmt::format("\tlist {}=18f4550\n#include <p18f4550.inc>\n\torg 0x2000\n", extended ? "pe" : "p");
        const std::string body = pic18Source(extended);
        checkAgainst(fromHexWriter({"gpasm", "-w2"}, header + body + "\tend\n"), "18f4550", header, body,
                     "\tend\n");
    }
}

TEST_CASE("68HC11 forms give the bytes of m68hc11-as") {
    TwinSources sources;
    for (const hc11::Form& form : hc11::forms())
        for (std::size_t mode = 0; mode < hc11::modeCount; ++mode)
            if (form.has(static_cast<hc11::Mode>(mode)))
                addHc11Mode(sources, form, static_cast<hc11::Mode>(mode));
    const Image peer =
        fromGnuTools("m68hc11-", {"-m68hc11", "-S"}, {"-mm68hc11elf", "-e0"}, "start:\n" + sources.gnu);
    checkAgainst(peer, "68HC11E9", "\torg $8000\nstart\n", sources.ours);
}

TEST_CASE("the AVR decoder and avr-objdump agree on which of the 65536 words are instructions") {
    std::string bytes;
    for (unsigned word = 0; word <= 0xFFFF; ++word)
        bytes += {static_cast<char>(word), static_cast<char>(word >> 8), 0, 0};
    const TemporaryFolder folder;
    folder.write("all.bin", bytes);
    const std::string listing =
        outputOf({"avr-objdump", "-D", "-b", "binary", "-m", "avr:107", "all.bin"}, folder.path());
    std::set<unsigned> illegal;
    constexpr std::string_view mark = ".word\t0x";
    for (std::size_t at = 0; (at = listing.find(mark, at)) != std::string::npos; at += mark.size())
        illegal.insert(std::stoul(listing.substr(at + mark.size(), 4), nullptr, 16));

    const Device device = findDevice("ATxmega128A1U").value();
    std::set<unsigned> refused;
    for (unsigned word = 0; word <= 0xFFFF; ++word)
        if (!avr::cpu().decode(device, 0,
                               {static_cast<std::uint8_t>(word), static_cast<std::uint8_t>(word >> 8)}))
            refused.insert(word);
    CHECK(refused.size() == illegal.size());
    CHECK(refused == illegal);
}

} // namespace isocycle::test
