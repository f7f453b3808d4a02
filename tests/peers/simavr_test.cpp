// Every AVR opcode, from random states, in our simulator and in simavr: registers, flags, RAM, next address
// and cycles must agree.
#include "targets/avr/instructions.hpp"
#include "targets/avr/registers.hpp"
#include "tests/support/plain_bus.hpp"

#include <algorithm>
#include <doctest/doctest.h>
#include <fmt/format.h>
#include <random>
#include <simavr/sim_avr.h>
#include <simavr/sim_core.h>

namespace isocycle::test {
namespace {

class SimavrTwin {
public:
    explicit SimavrTwin(const char* name)
        : device_(findDevice(name).value()), peer_(avr_make_mcu_by_name(name), release) {
        REQUIRE(avr_init(peer_.get()) == 0);
        std::vector<std::uint8_t> flash(device_.codeSize);
        for (std::uint8_t& byte : flash)
            byte = random_();
        code_.write(0, flash);
        std::ranges::copy(flash, peer_->flash);
        for (Address address = device_.ram.begin; address < device_.ram.end; ++address)
            peer_->data[address] = random_();
    }

    /// False for a word that is no instruction, or a run that the two do not both model.
    bool compare(std::uint16_t word) {
        placeInstruction(word);
        PlainBus bus;
        Simulator ours(device_, code_, bus);
        const Instruction* instruction = ours.instructionAt(start_);
        if (instruction == nullptr || instruction->operation == static_cast<int>(avr::Operation::Break))
            return false;
        shareRandomState(ours, bus);
        if (ours.step(accesses_) != Halt::None ||
            !std::ranges::all_of(accesses_.memory, [&](const auto& access) {
                return device_.ram.contains(access.address) || access.address == spareRegister;
            }))
            return false;

        peer_->pc = start_;
        peer_->cycle = 0;
        peer_->state = cpu_Running;
        const Address next = avr_run_one(peer_.get());
        const std::string difference = differenceFrom(ours, bus, next);
        if (!difference.empty())
            FAIL(device_.name, ": ", avr::cpu().format(device_, *instruction), ": ", difference);
        return true;
    }

private:
    static constexpr Address spareRegister = 0x3E; // GPIOR0, which has no side effects
    static constexpr Address rampz = 0x5B, eind = 0x5C;

    static void release(avr_t* peer) {
        avr_terminate(peer);
        std::free(peer);
    }

    /// Edges are likelier than by chance.
    std::uint8_t anyByte() {
        constexpr std::array<std::uint8_t, 8> edges{0, 1, 0x0F, 0x10, 0x7F, 0x80, 0xFE, 0xFF};
        return random_() % 2 == 0 ? edges[random_() % edges.size()] : random_();
    }
    Address anyRamAddress() { return device_.ram.begin + 8 + random_() % (device_.ram.size() - 80); }

    /// The second word is an address in RAM, or else an instruction of two words for a skip to cross.
    void placeInstruction(std::uint16_t word) {
        const Address second = random_() % 4 == 0 ? 0x940C : anyRamAddress();
        const std::array<std::uint8_t, 4> bytes{
            static_cast<std::uint8_t>(word), static_cast<std::uint8_t>(word >> 8),
            static_cast<std::uint8_t>(second), static_cast<std::uint8_t>(second >> 8)};
        code_.write(start_, bytes);
        std::ranges::copy(bytes, peer_->flash + start_);
    }

    void shareRandomState(Simulator& ours, PlainBus& bus) {
        std::uint8_t* data = peer_->data;
        const auto putWord = [data](Address low, Address word) {
            data[low] = word, data[low + 1] = word >> 8;
        };
        std::generate_n(data, 32, [this] { return anyByte(); });
        const int operation = ours.instructionAt(start_)->operation;
        if (operation >= static_cast<int>(avr::Operation::Lds))
            for (const Address pointer : {avr::reg::X, avr::reg::Y, avr::reg::Z})
                putWord(pointer, anyRamAddress());
        std::copy_n(data, 32, ours.registers.begin());
        for (int flag = 0; flag < 8; ++flag)
            ours.registers[avr::reg::Carry + flag] = peer_->sreg[flag] = random_() % 2;
        putWord(R_SPL, ours.registers[avr::reg::Sp] = anyRamAddress());
        ours.registers[avr::reg::RampZ] = data[rampz] = random_() % 4;
        ours.registers[avr::reg::Eind] = data[eind] = random_() % 2;
        bus.bytes[spareRegister] = data[spareRegister] = anyByte();
        std::copy(data + device_.ram.begin, data + device_.ram.end, &ours.memory[device_.ram.begin]);
        ours.pc = start_;
    }

    std::string differenceFrom(const Simulator& ours, PlainBus& bus, Address next) const {
        std::string text;
        const auto check = [&text](std::string_view what, std::int64_t our, std::int64_t their) {
            if (our != their)
                text += fmt::format("{} is {:#x}, but {:#x} in simavr; ", what, our, their);
        };
        const std::uint8_t* data = peer_->data;
        const auto names = avr::cpu().registers();
        for (Register index = 0; index < avr::reg::Sp; ++index)
            check(names[index].name, ours.registers[index],
                  index < 32 ? data[index] : peer_->sreg[index - 32]);
        check("sp", ours.registers[avr::reg::Sp], data[R_SPL] | data[R_SPH] << 8);
        check("rampz", ours.registers[avr::reg::RampZ], data[rampz]);
        check("gpior0", bus.bytes[spareRegister], data[spareRegister]);
        check("pc", ours.pc % device_.codeSize, next % device_.codeSize);
        check("the cycle count", ours.cycle, static_cast<Cycles>(peer_->cycle));
        check("equal RAM", 1,
              std::equal(data + device_.ram.begin, data + device_.ram.end, &ours.memory[device_.ram.begin]));
        return text;
    }

    Device device_;
    std::unique_ptr<avr_t, void (*)(avr_t*)> peer_;
    Address start_ = 0x2000;
    Image code_;
    Accesses accesses_;
    std::mt19937 random_{1};
};

} // namespace

TEST_CASE("every AVR opcode does what it does in simavr") {
    for (const char* name : {"atmega328p", "atmega2560"}) {
        SimavrTwin twin(name);
        int compared = 0;

        for (unsigned word = 0; word <= 0xFFFF; ++word)
            compared += twin.compare(word) ? 1 : 0;
        MESSAGE(std::string(name), ": ", compared, " runs");
        CHECK(compared > 55'000);
    }
}

} // namespace isocycle::test

/// simavr has no call that frees its interrupt lines.
extern "C" const char* __lsan_default_suppressions() {
    return "leak:libsimavr\n";
}
