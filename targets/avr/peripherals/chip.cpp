#include "targets/avr/peripherals/peripherals.hpp"
#include "targets/avr/registers.hpp"
#include "targets/peripherals/ports.hpp"

namespace isocycle::avr {
namespace {

class AvrChip final : public Chip {
public:
    AvrChip(const Device& chipDevice, Circuit& chipCircuit, std::vector<std::uint8_t> eeprom)
        : Chip(chipDevice, chipCircuit) {
        addPorts(*this, portStyle());
        addTimer0(*this);
        addExternalInterrupts(*this);
        addEeprom(*this, std::move(eeprom));
        claimSleepControl();
        std::ranges::stable_sort(sources_, {}, &InterruptSource::vector);
    }

    /// The older parts, which all have a TCCR0, leave the stack pointer at 0.
    std::vector<ResetValue> resetValues() const override {
        if (registers.find({"TCCR0"}))
            return {};
        return {{reg::Sp, static_cast<std::int32_t>(device.ram.end - 1)}};
    }

    bool sleep(const Instruction& /*instruction*/, Cycles now) override {
        if (registers.isSet(sleepEnable_))
            runClock(!registers.isSet(deepSleep_), now);
        return registers.isSet(sleepEnable_);
    }

    /// The AT90S data sheets give no extra cycles. Later parts halt for as long as an interrupt's entry
    /// takes.
    Waking wake(Cycles now) override {
        runClock(true, now);
        if (coreOf(device) == Core::Avr)
            return {};
        return {returnAddressSize(device) == 3 ? 5 : 4};
    }

private:
    PortStyle portStyle() {
        PortStyle style{.pinRegister =
                            [this](const std::string& letter) {
                                return registers.find({"PIN" + letter, "PORT" + letter + "_IN"});
                            },
                        .synchronized = true};
        // Where pull-ups have registers of their own, those are reported as not modelled.
        if (!registers.find({"PINB", "PINA"}) || registers.find({"PUEB", "PUEA"}))
            return style;
        const RegisterBits disable = registers.bit(registers.claim({"SFIOR", "MCUCR"}), {"PUD"});
        style.pullUpControls = {disable.address};
        style.pullUps = [this, disable](char, std::uint8_t latch) {
            return registers.isSet(disable) ? 0 : latch;
        };
        return style;
    }

    void claimSleepControl() {
        const Address control = registers.claim({"SMCR", "MCUCR", "SLPCTRL_CTRLA", "SLEEP_CTRL"});
        sleepEnable_ = registers.bit(control, {"SE", "SLPCTRL_SEN_bp", "SLEEP_SEN_bp"});
        deepSleep_ = registers.bit(control, {"SM1", "SM"});
        // A part with an EMCUCR keeps its SM0 there.
        if (!registers.find({"EMCUCR"}))
            deepSleep_.mask |= registers.bit(control, {"SM0"}).mask;
    }

    RegisterBits sleepEnable_, deepSleep_;
};

} // namespace

void addVector(Chip& chip, Registers::Names vector, InterruptSource source, Flag flag) {
    for (const std::string_view name : vector) {
        if (const auto word = chip.device.symbol(name)) {
            source.vector = static_cast<Address>(2 * *word);
            source.clearedOnEntry = flag == Flag::ClearedOnEntry;
            chip.addInterrupt(source);
            return;
        }
    }
    chip.registers.afterWrite(source.enable.address, [&chip, enable = source.enable](Cycles) {
        if (chip.registers.isSet(enable))
            chip.circuit.notModelled("an interrupt that is enabled here");
    });
}

std::unique_ptr<Chip> makeChip(const Device& device, Circuit& circuit, std::vector<std::uint8_t> eeprom) {
    return std::make_unique<AvrChip>(device, circuit, std::move(eeprom));
}

} // namespace isocycle::avr
