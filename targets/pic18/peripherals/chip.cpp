#include "targets/peripherals/ports.hpp"
#include "targets/pic18/peripherals/peripherals.hpp"

namespace isocycle::pic18 {
namespace {

constexpr Address highVector = 0x08;
constexpr Address lowVector = 0x18;
/// From the flag to the vector, the same during instructions of one cycle and of two.
constexpr Cycles interruptLatency = 3;

enum Intcon : std::uint8_t { Rbif = 0x01, Int0if = 0x02, Tmr0if = 0x04, Giel = 0x40, Gieh = 0x80 };

class Pic18Chip final : public Chip {
public:
    Pic18Chip(const Device& chipDevice, Circuit& chipCircuit)
        : Chip(chipDevice, chipCircuit), intcon_(registers.claim({"INTCON"})),
          intcon2_(registers.claim({"INTCON2"}, 0xF5)),
          intcon3_(registers.claim({"INTCON3"}, 0xC0)), prioritiesOn_{registers.claim({"RCON"}, 0x1C), 0x80} {
        for (const std::string number : {"1", "2"}) {
            banks_.push_back({registers.claim({"PIR" + number}), registers.claim({"PIE" + number}),
                              registers.claim({"IPR" + number}, 0xFF)});
        }
        addPorts(*this, {.pinRegister =
                             [this](const std::string& letter) { return registers.find({"PORT" + letter}); },
                         .pullUps =
                             [this](char letter, std::uint8_t) {
                                 return letter == 'B' && !registers.isSet({intcon2_, 0x80}) ? 0xFF : 0;
                             },
                         .pullUpControls = {intcon2_}});
        addPinInterrupts();
        addTimers(*this);
        addAdc(*this);
        addUart(*this);
    }

    char pinPrefix() const override { return 'R'; }

    std::optional<InterruptRequest> request() const override {
        if (!registers.isSet({intcon_, Gieh}))
            return std::nullopt;
        const Pending waiting = pending();
        const bool giel = registers.isSet({intcon_, Giel});
        const Cycles earliest = raisedAt_ + interruptLatency;
        if (registers.isSet(prioritiesOn_) ? waiting.high : waiting.core || (giel && waiting.peripheral))
            return InterruptRequest{highVector, earliest};
        if (registers.isSet(prioritiesOn_) && giel && waiting.low)
            return InterruptRequest{lowVector, earliest};
        return std::nullopt;
    }

    void acknowledge() override {
        const auto entered = request();
        registers.set({intcon_, entered && entered->vector == lowVector ? Giel : Gieh}, false);
    }

    /// Only retfie does this. With priorities, a handler that runs with GIEH set can only be the low one.
    void writeBit(Address /*address*/, int /*bitNumber*/, bool /*level*/, Cycles now) override {
        const bool fromLow = registers.isSet(prioritiesOn_) && registers.isSet({intcon_, Gieh});
        registers.set({intcon_, fromLow ? Giel : Gieh}, true);
        circuit.timeline.pauseAt(now);
    }

    bool sleep(const Instruction& /*instruction*/, Cycles now) override {
        if (shouldWake(true))
            return false;
        runClock(false, now);
        registers.set({prioritiesOn_.address, 0x04}, false); // PD
        return true;
    }

    /// An enabled flag wakes the chip, with or without GIE.
    bool shouldWake(bool /*cpuAcceptsInterrupts*/) const override {
        const Pending waiting = pending();
        return waiting.core || waiting.peripheral;
    }

    Waking wake(Cycles now) override {
        runClock(true, now);
        return {.runsOneInstructionFirst = true};
    }

private:
    struct FlagBank {
        Address flags = 0, enables = 0, priorities = 0;
    };
    /// Whether any enabled flag is set, by origin and by priority.
    struct Pending {
        bool core = false, peripheral = false, high = false, low = false;
    };

    Pending pending() const {
        Pending result;
        const auto note = [&result](bool& origin, int active, int priorities) {
            origin = origin || active != 0;
            result.high = result.high || (active & priorities) != 0;
            result.low = result.low || (active & ~priorities) != 0;
        };
        // In both registers each enable bit lies three above its flag. INT0 always has high priority.
        const int intcon = registers[intcon_];
        const int intcon3 = registers[intcon3_];
        note(result.core, intcon & (intcon >> 3) & 7, (registers[intcon2_] & (Tmr0if | Rbif)) | Int0if);
        note(result.core, intcon3 & (intcon3 >> 3) & 3, intcon3 >> 6);
        for (const FlagBank& bank : banks_)
            note(result.peripheral, registers[bank.flags] & registers[bank.enables],
                 registers[bank.priorities]);
        return result;
    }

    void addPinInterrupts() {
        const std::array<RegisterBits, 3> flags{{{intcon_, Int0if}, {intcon3_, 0x01}, {intcon3_, 0x02}}};
        for (int number = 0; number < std::ssize(flags); ++number) {
            const RegisterBits onRise{intcon2_, static_cast<std::uint8_t>(0x40 >> number)};
            circuit.pins.watchEdges(portPin('B', number),
                                    [this, onRise, flag = flags[number]](bool rising, Cycles now) {
                                        if (rising == registers.isSet(onRise))
                                            raise(flag, now);
                                    });
        }
        for (int bit = 4; bit < pinsPerPort; ++bit) {
            const Pin pin = portPin('B', bit);
            circuit.pins.watchEdges(pin, [this, pin](bool, Cycles now) {
                if ((circuit.pins.outputs(pin.port) & pin.mask()) == 0)
                    raise({intcon_, Rbif}, now);
            });
        }
    }

    Address intcon_, intcon2_, intcon3_;
    RegisterBits prioritiesOn_;
    std::vector<FlagBank> banks_;
};

} // namespace

std::unique_ptr<Chip> makeChip(const Device& device, Circuit& circuit) {
    return std::make_unique<Pic18Chip>(device, circuit);
}

} // namespace isocycle::pic18
