// A random PIC18 program, step by step in our simulator and in gpsim: registers, flags, RAM, next address and
// cycles must agree.
#include "asm/images/formats.hpp"
#include "targets/pic18/instructions.hpp"
#include "targets/pic18/registers.hpp"
#include "tests/support/files.hpp"
#include "tests/support/plain_bus.hpp"
#include "tests/support/process.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <random>
#include <set>

namespace isocycle::test {
namespace {

using pic18::OperandKind;

/// Makes code whose every path goes forward, and whose pointers stay in RAM.
class RandomPic18Program {
public:
    explicit RandomPic18Program(int pieces) {
        emit("goto", {0x80});
        for (const char* mnemonic : {"return", "retlw", "retfie"})
            for (const int operand : {0, 1})
                emit(mnemonic, {operand});
        end = 0x100;
        for (int piece = 0; piece < pieces; ++piece) {
            if (piece % 16 == 0)
                for (const int fsr : {0, 1, 2})
                    emit("lfsr", {fsr, 0x1F8 + any(16)});
            emit("movlw", {anyByte()});
            addPiece();
        }
        emit("nop");
        emit("nop");
    }

    Image code;
    Address end = 0;

private:
    int any(int count) { return static_cast<int>(random_() % count); }
    int anyOf(std::initializer_list<int> values) {
        return values.begin()[any(static_cast<int>(values.size()))];
    }
    int anyByte() { return any(2) == 0 ? anyOf({0, 1, 0x0F, 0x10, 0x7F, 0x80, 0x99, 0xFF}) : any(256); }
    /// RAM, an indirect address, or one of WREG, PRODL, PRODH and TABLAT.
    int anyFile() {
        return any(2) == 0   ? any(4)
               : any(2) == 0 ? 0xFDB + 8 * any(3) + any(5)
                             : anyOf({0xFE8, 0xFF3, 0xFF4, 0xFF5});
    }

    int anyFileOrStatus() { return any(4) == 0 ? int{pic18::sfr::Status} : anyFile(); }

    void emit(const pic18::Form& form, const std::array<std::int64_t, 3>& values) {
        code.write(end, pic18::encode(form, values).bytes());
        end += form.pattern.size;
    }
    void emit(std::string_view mnemonic, const std::array<std::int64_t, 3>& values = {}) {
        emit(*pic18::formOf(mnemonic), values);
    }

    void addPiece() {
        const pic18::Form& form = pic18::forms()[any(static_cast<int>(pic18::forms().size()))];
        const int subroutine = 2 + any(6);
        using enum pic18::Operation;
        switch (form.operation) {
        case Goto: emit(form, {form.pattern.size == 4 ? end / 2 + 3 : 1}); return emit("setf", {0});
        case Call: return addRelativeCall();
        case Return:
        case Retlw:
        case Retfie: return emit("call", {subroutine, 1});
        case Push:
        case Pop:
            emit("push");
            emit("movf", {pic18::sfr::Tosl + any(2)});
            emit("addwf", {pic18::sfr::Stkptr});
            return emit("pop");
        case Lfsr: return addComputedJump();
        case Movlb: return emit(form, {any(6)});
        case Movff: return emit(form, {anyFileOrStatus(), anyFileOrStatus()});
        // gpsim's addwf, bsf and bcf can read the wrong byte through an FSR that moves, and its daw loses the
        // high digit of 0xFA and up.
        case Bsf:
        case Bcf: return emit(form, {anyOf({0, 1, 0xFD8, 0xFDF, 0xFE8}), any(8), 0});
        case Addwf: return emit(form, {any(4), any(2), any(2)});
        case Daw: emit("andlw", {0xEF}); return emit(form, {});
        case Reset:
        case Sleep: return;
        default: break;
        }
        if (form.extended() || (form.operation >= Tblwt && form.operation <= TblwtPreInc))
            return;
        if (form.operation >= Tblrd) {
            emit("movwf", {0xFF6});
            emit("movlw", {2});
            emit("movwf", {0xFF7});
        }
        emit(form, operandsFor(form));
        if (any(2) == 0)
            emit("movff", {any(4), any(4)}); // for a skip or a branch to cross
        else
            emit("incf", {any(4), 1});
    }

    std::array<std::int64_t, 3> operandsFor(const pic18::Form& form) {
        std::array<std::int64_t, 3> values{};
        for (std::size_t index = 0; index < values.size(); ++index)
            switch (form.operands[index].kind) {
            case OperandKind::File: values[index] = anyFile(); break;
            case OperandKind::Access: values[index] = values[0] < 4 ? any(2) : 0; break;
            case OperandKind::BranchTarget: values[index] = 1; break;
            default: values[index] = anyByte();
            }
        return values;
    }

    void addRelativeCall() {
        emit("rcall", {1});
        emit("bra", {1});
        emit("return");
    }

    void addComputedJump() {
        while (end % 256 > 232)
            emit("nop");
        emit("movf", {pic18::sfr::Pcl});
        emit("movlw", {2 * any(3)});
        emit("addwf", {pic18::sfr::Pcl, 1});
        emit("incf", {0, 1});
        emit("incf", {1, 1});
    }

    std::mt19937 random_{1};
};

/// What is compared after each step, beside the address and the cycle.
constexpr std::array<Address, 16> watchedFiles{0,     1,     2,     3,     0xFD8, 0xFD9, 0xFDA, 0xFE0,
                                               0xFE1, 0xFE8, 0xFE9, 0xFF3, 0xFF4, 0xFF5, 0xFF6, 0xFFA};

std::int64_t fileValue(const Simulator& simulator, Address address) {
    const std::optional<RegisterByte> shown = pic18::registerByteAt(address);
    if (!shown)
        return simulator.memory[address];
    if (address != pic18::sfr::Status)
        return bits(simulator.registers[shown->index], shown->shift, 8);
    std::int64_t status = 0;
    for (int flag = 0; flag < pic18::flagCount; ++flag)
        status |= simulator.registers[pic18::reg::Carry + flag] << flag;
    return status;
}

/// gpsim can store the three bits that STATUS lacks, and after an addition it takes any change of sign for an
/// overflow, as from -1 to 0.
std::int64_t flagsThatGpsimGetsWrong(const Instruction& instruction) {
    constexpr std::int64_t absent = 0xE0, overflow = 0x08;
    using enum pic18::Operation;
    const auto operation = static_cast<pic18::Operation>(instruction.operation);
    const bool adds = operation == Incf || operation == Addwf || operation == Addwfc || operation == Addlw;
    return absent | (adds ? overflow : 0);
}

/// A question for gpsim, with our answer.
struct Probe {
    std::string expression;
    std::int64_t expected = 0;
    const Instruction* after = nullptr;
    std::int64_t ignoredBits = 0;
};

std::vector<std::int64_t> gpsimAnswers(const Image& code, const std::string& script) {
    const TemporaryFolder folder;
    Image image = code;
    image.write(0x300002, std::array<std::uint8_t, 2>{0x0F, 0x0E}); // no watchdog
    folder.write("a.hex", writeIntelHex(image, HexStyle::Linear));
    folder.write("a.stc", script + "quit\n");
    const std::string output =
        outputOf({"gpsim", "-i", "-p", "p18f452", "-c", "a.stc", "a.hex"}, folder.path());
    std::vector<std::int64_t> answers;
    // An answer is `NAME = $05 = 0b101` or `NAME = 0x5`.
    for (std::size_t at = 0; (at = output.find(" = ", at)) != std::string::npos; at = output.find('\n', at))
        answers.push_back(std::stoll(output.substr(at + (output[at + 3] == '$' ? 4 : 3), 16), nullptr, 16));
    return answers;
}

} // namespace

TEST_CASE("a random PIC18 program does what it does in gpsim") {
    const RandomPic18Program program(1200);
    const Device device = findDevice("PIC18F452").value();
    PlainBus bus;
    Simulator ours(device, program.code, bus);
    std::string script;
    std::vector<Probe> probes;
    std::set<std::uint8_t> operations;
    int steps = 0;
    Cycles tableReads = 0; // gpsim counts one cycle for each, and the data sheet two
    const auto ask = [&](const Probe& probe) {
        script += probe.expression + "\n";
        probes.push_back(probe);
    };
    const Instruction* instruction = nullptr;
    for (Accesses accesses; ours.pc < program.end - 2;) {
        instruction = ours.instructionAt(ours.pc);
        REQUIRE(ours.step(accesses) == Halt::None);
        operations.insert(instruction->operation);
        tableReads += pic18::forms()[instruction->form].mnemonic.starts_with("tblrd") ? 1 : 0;
        // gpsim takes a step of its own for the second word that a skip crosses.
        script += instruction->flow == Flow::Skip && ours.pc == instruction->address + 6 ? "step\nstep\n"
                                                                                         : "step\n";
        ++steps;
        ask({"pc", ours.pc, instruction});
        ask({"cycles", ours.cycle - tableReads, instruction});
        for (const Address file : watchedFiles)
            ask({fmt::format("reg({})", file), fileValue(ours, file), instruction,
                 file == pic18::sfr::Status ? flagsThatGpsimGetsWrong(*instruction) : 0});
        script += fmt::format("status = {}\n", fileValue(ours, pic18::sfr::Status));
    }
    for (Address file = 0; file < device.ram.end; ++file)
        ask({fmt::format("reg({})", file), ours.memory[file], instruction});

    const std::vector<std::int64_t> answers = gpsimAnswers(program.code, script);
    REQUIRE(answers.size() == probes.size());
    for (std::size_t index = 0; index < probes.size(); ++index)
        if (const Probe& probe = probes[index]; ((probe.expected ^ answers[index]) & ~probe.ignoredBits) != 0)
            FAIL("after ", pic18::cpu().format(device, *probe.after), " at ", probe.after->address, ", ",
                 probe.expression, " is ", probe.expected, ", but ", answers[index], " in gpsim");
    MESSAGE(steps, " steps");
    CHECK(operations.size() == 67); // all of the standard set but reset, sleep and the four table writes
}

} // namespace isocycle::test
