// The 68HC11 instruction set as one table, and its encoder. To assemble a statement: take formOf(mnemonic),
// choose a mode that it has(), check the operands against their limits, and encode().
#pragma once

#include "targets/cpu.hpp"
#include "targets/encoding.hpp"

namespace isocycle::hc11 {

// clang-format off
enum class Operation : std::uint8_t {
    // Between Form::subject and memory or an immediate value
    Load, Store, Add, Adc, Sub, Sbc, Cmp, And, Bit, Or, Eor,
    // On Form::subject, or on memory
    Neg, Com, Lsr, Ror, Asr, Asl, Rol, Dec, Inc, Tst, Clr,
    Bset, Bclr, Brset, Brclr,
    Bra, Brn, Bhi, Bls, Bcc, Bcs, Bne, Beq, Bvc, Bvs, Bpl, Bmi, Bge, Blt, Bgt, Ble,
    Jmp, Bsr, Jsr, Rts, Swi, Rti, Wai, Stop, Test, Nop,
    Push, Pull, IncWord, DecWord, AddB, Exchange, FromStackPointer, ToStackPointer,
    Aba, Sba, Cba, Tab, Tba, Tap, Tpa, Daa, Mul, Idiv, Fdiv, Clc, Sec, Clv, Sev, Cli, Sei,
};
// clang-format on

enum class Mode : std::uint8_t { Inherent, Immediate, Direct, Extended, IndexedX, IndexedY, Relative };
inline constexpr std::size_t modeCount = 7;

/// The register that an instruction works on.
enum class Subject : std::uint8_t { None, A, B, D, X, Y, Sp };

constexpr bool isWide(Subject subject) {
    return subject >= Subject::D;
}

struct Opcode {
    std::uint16_t code = 0;  ///< with its page's prefix in the high byte
    std::uint8_t cycles = 0; ///< 0: there is no such opcode
};

/// A row of the table: one mnemonic in all its modes.
struct Form {
    std::string_view mnemonic;
    Operation operation;
    Subject subject;
    std::array<Opcode, modeCount> opcodes;
    std::string_view flags;
    std::string_view summary;

    constexpr const Opcode& in(Mode mode) const { return opcodes[static_cast<std::size_t>(mode)]; }
    constexpr bool has(Mode mode) const { return in(mode).cycles != 0; }
    /// bset, bclr, brset and brclr have a mask after the address.
    constexpr bool takesMask() const { return operation >= Operation::Bset && operation <= Operation::Brclr; }
    /// brset and brclr have a branch target after the mask.
    constexpr bool branchesOnBits() const {
        return operation == Operation::Brset || operation == Operation::Brclr;
    }
    /// Bytes of the immediate value, address or offset.
    constexpr int operandSize(Mode mode) const {
        if (mode == Mode::Inherent || mode == Mode::Relative)
            return 0;
        return mode == Mode::Extended || (mode == Mode::Immediate && isWide(subject)) ? 2 : 1;
    }
    constexpr bool hasDistance(Mode mode) const { return mode == Mode::Relative || branchesOnBits(); }
    /// Bytes of the whole instruction.
    constexpr int size(Mode mode) const {
        return (in(mode).code > 0xFF ? 2 : 1) + operandSize(mode) + (takesMask() ? 1 : 0) +
               (hasDistance(mode) ? 1 : 0);
    }
};

struct Operands {
    std::int64_t value = 0; ///< the immediate value, address or offset
    std::int64_t mask = 0;
    std::int64_t distance = 0; ///< of a branch: branchDistance()
};

/// The whole table, without aliases. Instruction::form is an index into it.
std::span<const Form> forms();
/// For a mnemonic or an alias (lda, lsl, bhs, cmpd) in any case; null if it is neither.
const Form* formOf(std::string_view mnemonic);
/// Every mnemonic and alias.
std::vector<std::string_view> mnemonics();

/// The opcode page that a first byte leads to; 0 if it is no prefix.
constexpr std::size_t pageOf(int byte) {
    return byte == 0x18 ? 1 : byte == 0x1A ? 2 : byte == 0xCD ? 3 : 0;
}
struct FormInMode {
    const Form* form = nullptr;
    Mode mode = Mode::Inherent;
};
/// The instruction that starts with these two bytes; nothing for an illegal opcode.
std::optional<FormInMode> identify(std::uint8_t first, std::uint8_t second);

/// From the end of an instruction at `address` to `target`, the short way round the 64 KiB.
std::int64_t branchDistance(const Form& form, Mode mode, Address address, std::int64_t target);
/// Of Operands::value.
OperandLimits limitsOf(const Form& form, Mode mode);
inline constexpr OperandLimits maskLimits{"bit mask", -256, 255};
inline constexpr OperandLimits distanceLimits{"branch distance", -128, 127};
/// Cuts each value down to its field. The form must have the mode.
Encoding encode(const Form& form, Mode mode, const Operands& operands = {});

const Cpu& cpu();

} // namespace isocycle::hc11
