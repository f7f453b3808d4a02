#include "targets/cpu.hpp"

#include "targets/avr/instructions.hpp"
#include "targets/hc11/instructions.hpp"
#include "targets/pic18/instructions.hpp"

#include <numeric>

namespace isocycle {

const Cpu& cpuOf(Family family) {
    switch (family) {
    case Family::Hc11: return hc11::cpu();
    case Family::Pic18: return pic18::cpu();
    case Family::Avr: break;
    }
    return avr::cpu();
}

std::optional<Family> familyNamed(std::string_view name) {
    for (const Family family : {Family::Hc11, Family::Pic18, Family::Avr})
        if (cpuOf(family).name() == name)
            return family;
    return std::nullopt;
}

RegisterGroup consecutiveRegisters(Register first, std::size_t count) {
    RegisterGroup group(count);
    std::iota(group.begin(), group.end(), first);
    return group;
}

std::vector<std::string> paddingFrom(Cycles cycles, Filler odd, Filler even) {
    const Cycles oddCount = cycles % 2;
    const Cycles rest = cycles - oddCount * odd.cycles;
    if (cycles <= 0 || rest < 0)
        return {};
    std::vector<std::string> statements(rest / even.cycles, std::string(even.statement));
    statements.insert(statements.end(), oddCount, std::string(odd.statement));
    return statements;
}

} // namespace isocycle
