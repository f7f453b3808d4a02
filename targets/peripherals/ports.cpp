#include "targets/peripherals/ports.hpp"

namespace isocycle {
namespace {

/// A port that has only an output latch, or only inputs, described like one that has both.
PortRegister withFixedDirection(PortRegister port) {
    if (port.read == PortRegister::Read::Latch)
        port.alwaysOutput = 0xFF;
    return port;
}

class Port {
public:
    Port(Chip& chip, char letter, const PortRegister& pinRegister, const PortStyle& style)
        : registers_(chip.registers), pins_(chip.circuit.pins), letter_(letter), index_(letter - 'A'),
          layout_(withFixedDirection(pinRegister)), pullUps_(style.pullUps),
          synchronized_(style.synchronized) {
        chip.presentPorts[index_] = true;
        for (const PortRegister& view : chip.device.ports) {
            if (view.latch == layout_.latch || view.latch == layout_.direction)
                claim(view);
        }
        if (layout_.direction && !layout_.outputWhenSet)
            registers_[*layout_.direction] = 0xFF;
        for (const Address control : style.pullUpControls)
            registers_.afterWrite(control, [this](Cycles now) { drive(now); });
        drive(0);
    }

private:
    void claim(const PortRegister& view) {
        const bool replaces = view.write == PortRegister::Write::Replace;
        registers_.claimAt(view.address, replaces ? Registers::Kind::Plain : Registers::Kind::Strobes);
        registers_.neverPause(view.address);
        registers_.onWrite(view.address, [this, view](std::uint8_t value, Cycles now) {
            std::uint8_t& latch = registers_[view.latch];
            switch (view.write) {
            case PortRegister::Write::Replace: latch = value; break;
            case PortRegister::Write::Set: latch |= value; break;
            case PortRegister::Write::Clear: latch &= ~value; break;
            case PortRegister::Write::Toggle: latch ^= value; break;
            case PortRegister::Write::Ignore: return;
            }
            drive(now);
        });
        if (view.read != PortRegister::Read::Latch) {
            registers_.onRead(view.address, [this](Cycles now) {
                return synchronized_ ? pins_.levelsBefore(index_, now) : pins_.levels(index_);
            });
        } else if (view.latch != view.address) {
            registers_.onRead(view.address, [this, latch = view.latch](Cycles) { return registers_[latch]; });
        }
    }

    void drive(Cycles now) {
        const std::uint8_t latch = registers_[layout_.latch];
        const int chosen =
            layout_.direction ? registers_[*layout_.direction] ^ (layout_.outputWhenSet ? 0 : 0xFF) : 0;
        const auto outputs =
            static_cast<std::uint8_t>((chosen & ~layout_.alwaysInput) | layout_.alwaysOutput);
        pins_.setPort(index_, latch, outputs, pullUps_ && outputs != 0xFF ? pullUps_(letter_, latch) : 0,
                      now);
    }

    Registers& registers_;
    Pins& pins_;
    char letter_;
    int index_;
    PortRegister layout_;
    decltype(PortStyle::pullUps) pullUps_;
    bool synchronized_;
};

} // namespace

void addPorts(Chip& chip, const PortStyle& style) {
    for (char letter = 'A'; letter < 'A' + portCount; ++letter) {
        const auto address = style.pinRegister(std::string(1, letter));
        if (const PortRegister* pinRegister = address ? chip.device.portAt(*address) : nullptr)
            chip.add<Port>(letter, *pinRegister, style);
    }
}

} // namespace isocycle
