// Runs an image with integers. It replays the prover's counter-examples, and drives `isocycle run`.
#pragma once

#include "asm/images/image.hpp"
#include "targets/machine.hpp"

#include <limits>

namespace isocycle {

/// Everything behind the device's Io regions, except the CPU's own registers.
class IoBus {
public:
    virtual ~IoBus() = default;
    /// `toModify`: the read half of a read-modify-write instruction.
    virtual std::uint8_t read(Address address, bool toModify) = 0;
    virtual void write(Address address, std::uint8_t value) = 0;
    virtual void writeBit(Address address, int bitNumber, bool level) = 0;
};

enum class Halt : std::uint8_t {
    None,
    Sleep,
    Unprogrammed,
    IllegalOpcode,
    StackOverflow, ///< of a hardware stack
    Unsupported,
};

/// What one instruction touched.
struct Accesses {
    struct Access {
        Address address = 0;
        bool write = false;
        std::uint8_t before = 0; ///< of a write to RAM
        std::uint8_t value = 0;
    };
    std::vector<Access> memory;
    std::uint64_t registersRead = 0; ///< a bit a register
    std::uint64_t registersWritten = 0;
    bool jumped = false; ///< to a computed address
};

class Simulator {
public:
    /// All three must outlive it. Registers and RAM start at zero.
    Simulator(const Device& device, const Image& code, IoBus& io);

    /// Runs one instruction and records what it touched. After Unprogrammed and IllegalOpcode, nothing ran.
    Halt step(Accesses& accesses);
    /// Runs whole instructions, at full speed, until `cycle` reaches `deadline`, which the bus may lower.
    Halt run();
    /// The instruction at `address`, or null if there is none.
    const Instruction* instructionAt(Address address);

    const Device& device() const { return *device_; }
    /// Why the last halt was Unsupported.
    std::string_view unsupportedReason() const { return unsupportedReason_; }

    Address pc = 0;
    Cycles cycle = 0; ///< during an instruction, its start
    Cycles deadline = std::numeric_limits<Cycles>::max();
    std::array<Integer, maxRegisters> registers{};
    std::vector<std::uint8_t> memory; ///< the data space; where code shares it, the image is in it
    std::vector<Address> returnStack; ///< a hardware stack, the top last

private:
    const Device* device_;
    std::string_view unsupportedReason_;
};

} // namespace isocycle
