// I/O registers that behave as RAM, for tests of the simulator.
#pragma once

#include "analyzer/simulator/simulator.hpp"

namespace isocycle::test {

class PlainBus final : public IoBus {
public:
    std::uint8_t read(Address address, bool /*toModify*/) override { return bytes[address]; }
    void write(Address address, std::uint8_t value) override { bytes[address] = value; }
    void writeBit(Address address, int bitNumber, bool level) override {
        bytes[address] = (bytes[address] & ~(1 << bitNumber)) | (level ? 1 << bitNumber : 0);
    }

    std::map<Address, std::uint8_t> bytes; ///< those that have been touched
};

} // namespace isocycle::test
