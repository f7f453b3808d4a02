#include "targets/device.hpp"
#include "targets/hc11/instructions.hpp"

#include <doctest/doctest.h>
#include <map>

namespace isocycle {

// From the MC68HC11A8 data sheet: the E cycles of each opcode in hexadecimal, a row for each high nibble.
// A dot is an illegal opcode; D is for the divisions, which take 41, and T for test, which never ends.
TEST_CASE("every 68HC11 opcode takes the data sheet's cycles") {
    // clang-format off
    const std::map<int, std::string> pages{
        {0x00, "T2DD332233222222" "22666622.2.27777" "3333333333333333" "33443333553c4aee"
               "2..22.22222.22.2" "2..22.22222.22.2" "6..66.66666.6636" "6..66.66666.6636"
               "2224222.22224633" "3335333333335544" "4446444444446655" "4446444444446655"
               "2224222.22223.32" "3335333333334444" "4446444444445555" "4446444444445555"},
        {0x18, "........44......" "............8888" "................" "4....4..6.4.5..."
               "................" "................" "7..77.77777.7747" "................"
               "............5..4" "............6..." "5557555555557766" "............7..."
               "..............4." "..............55" "5557555555556666" "..............66"},
        {0x1A, "................" "................" "................" "................"
               "................" "................" "................" "................"
               "...5............" "...6............" "...7........7..." "...7............"
               "................" "................" "..............66" "................"},
        {0xCD, "................" "................" "................" "................"
               "................" "................" "................" "................"
               "................" "................" "...7........7..." "................"
               "................" "................" "..............66" "................"},
    };
    // clang-format on
    const Device device = defaultDevice(Family::Hc11);
    for (const auto& [prefix, expected] : pages) {
        std::string found;
        for (int opcode = 0; opcode <= 0xFF; ++opcode) {
            const auto byte = static_cast<std::uint8_t>(opcode);
            const CodeWindow bytes =
                prefix == 0 ? CodeWindow{byte} : CodeWindow{static_cast<std::uint8_t>(prefix), byte};
            const std::optional<Instruction> instruction = hc11::cpu().decode(device, 0, bytes);
            const int cycles = instruction ? instruction->cycles : 0;
            found += cycles == 41 ? 'D' : std::string_view(".T23456789abcdef").at(cycles);
            CHECK((!instruction || instruction->takenCycles == cycles));
        }
        CHECK(found == expected);
    }
}

} // namespace isocycle
