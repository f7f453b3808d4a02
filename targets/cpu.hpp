// What the analyzer may ask about a CPU. Each target implements it once, from its instruction table.
#pragma once

#include "targets/instruction.hpp"

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace isocycle {

struct Device;

/// An index into Cpu::registers(). Each flag is a register of one bit.
using Register = std::uint8_t;
inline constexpr std::size_t maxRegisters = 64;

struct RegisterInfo {
    std::string_view name; ///< lower case
    int bits = 8;
};

/// The registers that make up something a user can name (`d`, `z`, SREG), lowest bits first.
using RegisterGroup = std::vector<Register>;

RegisterGroup consecutiveRegisters(Register first, std::size_t count);

/// The byte of a register that a data address shows.
struct RegisterByte {
    Register index = 0;
    int shift = 0;
};

struct StackModel {
    int levels = 0;            ///< entries of a hardware stack that a program may use; 0: the stack is in RAM
    RegisterGroup pointer;     ///< of a stack in RAM; it grows down and points at the first free byte
    int returnAddressSize = 0; ///< bytes that a call pushes, high byte at the lower address
    int returnAddressUnit = 1; ///< bytes of code that one step of a stored return address covers
};

/// What a reader wants to know about an instruction.
struct InstructionHelp {
    std::string summary;  ///< "Add with carry"
    std::string encoding; ///< "0001 11rd dddd rrrr"
    std::string flags;    ///< the flags that it changes: "H S V N Z C"
};

class Cpu {
public:
    /// As `--target` spells it.
    virtual std::string_view name() const = 0;
    virtual int clocksPerCycle() const = 0;
    virtual bool bigEndian() const = 0;
    /// Whether code and data lie in one address space.
    virtual bool codeInDataSpace() const = 0;
    /// Every instruction starts at a multiple of this.
    virtual Address codeAlignment() const = 0;

    /// Nothing for an illegal opcode, or one that this device lacks.
    virtual std::optional<Instruction> decode(const Device& device, Address address,
                                              const CodeWindow& bytes) const = 0;
    /// In the vendor's syntax.
    virtual std::string format(const Device& device, const Instruction& instruction) const = 0;
    virtual InstructionHelp help(const Instruction& instruction) const = 0;
    /// Every mnemonic of the device, aliases included, in lower case.
    virtual std::vector<std::string_view> mnemonics(const Device& device) const = 0;
    /// Source statements that take exactly `cycles` and change nothing; empty if there are none.
    virtual std::vector<std::string> padding(Cycles cycles) const = 0;

    virtual std::span<const RegisterInfo> registers() const = 0;
    /// Empty unless `name` (lower case) is a register or a pair of them.
    virtual RegisterGroup registerNamed(std::string_view name) const = 0;
    /// Empty unless that data address shows CPU registers, as SREG and WREG do.
    virtual RegisterGroup registerAt(const Device& device, Address address) const = 0;
    /// The bit of that group at which the address's byte starts: 8 for SPH.
    virtual int registerShiftAt(const Device& device, Address address) const = 0;
    virtual StackModel stack(const Device& device) const = 0;

protected:
    ~Cpu() = default;
};

/// A statement that changes nothing.
struct Filler {
    std::string_view statement;
    Cycles cycles = 0;
};
/// For Cpu::padding: `even` takes two cycles, and `odd` is used once if need be.
std::vector<std::string> paddingFrom(Cycles cycles, Filler odd, Filler even);

const Cpu& cpuOf(Family family);
std::optional<Family> familyNamed(std::string_view name);

} // namespace isocycle
