// The prover's lengths against the simulator's, on random routines and all 256 inputs.
#include "tests/analyzer/proof/random_subject.hpp"
#include "tests/analyzer/proof/strategies.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <random>

namespace isocycle {
namespace {

std::size_t wrongEntry(const RandomSubject& subject) {
    return std::mt19937(subject.seed)() % 256;
}

/// The exact table, and then the same with one entry off by a cycle.
void requireTable(RandomSubject& subject, const Table& table, std::vector<std::string> statements) {
    const std::string exact = lookup(table);
    statements.push_back("cycles == " + exact);
    statements.push_back(fmt::format("cycles == {} + {}*(n == {})", exact, subject.seed % 2 == 0 ? 1 : -1,
                                     wrongEntry(subject)));
    subject.require(statements);
}

void checkDecided(const RandomSubject& subject, const Table& table) {
    const Report report = verify(subject.program);
    REQUIRE(report.blocks.size() == 1);
    const BlockReport& block = report.blocks.front();
    INFO(block.requirements[0].reason, " / ", block.requirements[1].reason);
    CHECK(block.requirements[0].verdict == Verdict::Proved);
    CHECK(block.cycles == CycleRange{std::ranges::min(table), std::ranges::max(table)});
    const std::optional<Witness>& witness = block.requirements[1].witness;
    if (!witness) {
        FAIL_CHECK("the wrong entry is not found");
        return;
    }
    CHECK(witness->run.inputs.front().second == wrongEntry(subject));
    CHECK(witness->observed == table[wrongEntry(subject)]);
}

void checkSound(const proof::Findings& findings, const Table& table) {
    CHECK(findings.requirements[0].verdict != Verdict::Violated);
    CHECK(findings.requirements[1].verdict != Verdict::Proved);
    for (const Cycles cycles : table)
        if (findings.cycles && !findings.lengths.contains(cycles))
            FAIL("a length is missing: ", cycles);
}

TEST_CASE("random routines: lengths") {
    forRandomSubjects(100, [](RandomSubject& subject) {
        const Table table = subject.simulate();
        requireTable(subject, table, {"input n = " + subject.routine.inputRegister});
        checkDecided(subject, table);
        if (const auto strategy = furtherStrategy(subject.seed))
            checkSound(findingsBy(*strategy, subject.program), table);
    });
}

// One byte is decided by truth tables. Tied to three others, it takes the SAT solver.
TEST_CASE("random routines: tied inputs") {
    forRandomSubjects(8, [](RandomSubject& subject) {
        const Table table = subject.simulate();
        const Address spare = subject.routine.firstCell + 0x40;
        requireTable(subject, table,
                     {fmt::format("input n = mem[{}]", spare),
                      fmt::format("assume ({} ^ mem[{}]) == (n ^ mem[{}])", subject.routine.inputRegister,
                                  spare + 1, spare + 2),
                      fmt::format("assume mem[{}] == mem[{}]", spare + 1, spare + 2)});
        checkDecided(subject, table);
    });
}

TEST_CASE("random routines: two inputs, tried value by value") {
    forRandomSubjects(8, [](RandomSubject& subject) {
        const Address second = subject.routine.firstCell + 0x40;
        subject.mixInputWith(second);
        const Table table = subject.simulate();
        proof::NumberSet lengths;
        for (const Cycles cycles : table)
            lengths.add({cycles, cycles});
        subject.require({fmt::format("assume mem[{}] in 0..2", second),
                         fmt::format("cycles != {}", table[wrongEntry(subject)])});
        const proof::Findings findings = findingsBy(proof::Strategy::ByValue, subject.program);
        INFO(findings.obstacle.value_or(proof::Obstacle{}).reason);
        CHECK(findings.lengths == lengths);
        CHECK(findings.requirements[0].verdict == Verdict::Violated);
    });
}

} // namespace
} // namespace isocycle
