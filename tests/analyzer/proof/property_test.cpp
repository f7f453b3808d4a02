// The prover against the simulator, on random routines and all 256 inputs. ISOCYCLE_ROUTINES says how many
// to try on each target, and ISOCYCLE_SEED where to start.
#include "analyzer/contract/contract.hpp"
#include "analyzer/proof/judge.hpp"
#include "analyzer/simulator/simulator.hpp"
#include "asm/assemble.hpp"
#include "tests/analyzer/proof/random_routine.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <random>

namespace isocycle {
namespace {

using Table = std::array<Cycles, 256>;

class UnusedBus : public IoBus {
public:
    std::uint8_t read(Address address, bool /*toModify*/) override { return touched(address); }
    void write(Address address, std::uint8_t /*value*/) override { touched(address); }
    void writeBit(Address address, int /*bitNumber*/, bool /*level*/) override { touched(address); }

private:
    static std::uint8_t touched(Address address) {
        FAIL("the routine touches I/O at ", address);
        return 0;
    }
};

unsigned setting(const char* name, unsigned otherwise) {
    const char* text = std::getenv(name);
    return text != nullptr ? static_cast<unsigned>(std::strtoul(text, nullptr, 10)) : otherwise;
}

/// Calls the routine with a return address of 0, where no code is.
Table simulate(const Program& program, const RandomRoutine& routine) {
    const Cpu& cpu = cpuOf(program.device.family);
    const StackModel stack = cpu.stack(program.device);
    const auto start = static_cast<Address>(program.findSymbol("subject")->value) * program.labelUnit;
    const Register input = cpu.registerNamed(routine.inputRegister).front();
    UnusedBus bus;
    Simulator simulator(program.device, program.code, bus);
    Table table{};
    for (Integer value = 0; value < 256; ++value) {
        simulator.pc = start;
        simulator.cycle = 0;
        simulator.deadline = 1'000'000;
        simulator.registers[input] = value;
        const Address top = program.device.ram.end - 4;
        if (stack.levels != 0)
            simulator.returnStack = {0};
        else
            simulator.registers[stack.pointer.front()] = static_cast<Integer>(top);
        if (simulator.run() != Halt::Unprogrammed || simulator.pc != 0)
            FAIL("the routine does not return");
        table[value] = simulator.cycle;
    }
    return table;
}

/// The table as an expression in `n`.
std::string lookup(const Table& table, std::size_t begin = 0, std::size_t end = 256) {
    if (std::all_of(table.begin() + begin, table.begin() + end,
                    [&](Cycles one) { return one == table[begin]; }))
        return fmt::to_string(table[begin]);
    const std::size_t middle = (begin + end) / 2;
    return fmt::format("(n<{}?{}:{})", middle, lookup(table, begin, middle), lookup(table, middle, end));
}

void addContract(Program& program, const RandomRoutine& routine, const Table& table, std::size_t wrong,
                 int by) {
    const std::string exact = lookup(table);
    program.contracts = {{.text = "routine subject"},
                         {.text = "input n = " + routine.inputRegister},
                         {.text = "cycles == " + exact},
                         {.text = fmt::format("cycles == {} + {}*(n == {})", exact, by, wrong)}};
}

/// verify() stops at the first strategy that decides, so the others are run here.
void checkStrategy(const Program& program, proof::Strategy strategy, const Table& table) {
    const proof::Contracts contracts = proof::readContracts(program);
    const proof::Chip chip(program);
    const VerifyOptions options;
    proof::World world(chip, contracts.blocks.front(), 1);
    proof::Judge judge(world);
    proof::Explorer(world, strategy, 1, options, judge).run();
    const proof::Findings findings = judge.conclude();
    CHECK(findings.requirements[0].verdict != Verdict::Violated);
    CHECK(findings.requirements[1].verdict != Verdict::Proved);
    for (const Cycles cycles : table)
        if (findings.cycles && !findings.lengths.contains(cycles))
            FAIL("a length is missing: ", cycles);
}

void checkRoutine(Family family, unsigned seed) {
    const RandomRoutine routine = randomRoutine(family, seed);
    INFO("seed ", seed, "\n", routine.source);
    const std::filesystem::path file = std::filesystem::absolute("random.asm");
    const std::string origin = family == Family::Avr ? ".org 0x40\n" : "";
    Program program = assemble({.inputs = {file},
                                .target = family,
                                .device = routine.device,
                                .overlay = {{file, origin + routine.source}}});
    for (const Diagnostic& diagnostic : program.diagnostics)
        REQUIRE_MESSAGE(diagnostic.severity != Severity::Error, diagnostic.message);

    const Table table = simulate(program, routine);
    const std::size_t wrong = std::mt19937(seed)() % 256;
    addContract(program, routine, table, wrong, seed % 2 == 0 ? 1 : -1);
    const Report report = verify(program);
    REQUIRE(report.blocks.size() == 1);
    const BlockReport& block = report.blocks.front();
    INFO(block.requirements[0].reason, " / ", block.requirements[1].reason);
    CHECK(block.requirements[0].verdict == Verdict::Proved);
    CHECK(block.cycles == CycleRange{std::ranges::min(table), std::ranges::max(table)});
    const std::optional<Witness>& witness = block.requirements[1].witness;
    REQUIRE(witness.has_value());
    CHECK(witness->run.inputs.front().second == wrong);
    CHECK(witness->observed == table[wrong]);

    if (seed % 16 < 2)
        checkStrategy(program, seed % 16 == 0 ? proof::Strategy::ByStructure : proof::Strategy::OneByOne,
                      table);
}

void checkRoutines(Family family) {
    const unsigned first = setting("ISOCYCLE_SEED", 0);
    for (unsigned count = 0; count < setting("ISOCYCLE_ROUTINES", 100); ++count)
        checkRoutine(family, first + count);
}

TEST_CASE("random AVR routines") {
    checkRoutines(Family::Avr);
}
TEST_CASE("random 68HC11 routines") {
    checkRoutines(Family::Hc11);
}
TEST_CASE("random PIC18 routines") {
    checkRoutines(Family::Pic18);
}

} // namespace
} // namespace isocycle
