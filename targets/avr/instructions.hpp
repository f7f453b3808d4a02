// The AVR instruction set as one table, and its encoder. To assemble a statement: take formsOf(mnemonic),
// pick the first form that is available() and whose operand kinds fit, check each operand against
// limitsOf(), and encode().
#pragma once

#include "targets/avr/core.hpp"
#include "targets/bit_pattern.hpp"
#include "targets/cpu.hpp"

namespace isocycle::avr {

// clang-format off
enum class Operation : std::uint8_t {
    Add, Adc, Sub, Subi, Sbc, Sbci, Cp, Cpc, Cpi, And, Andi, Or, Ori, Eor, Com, Neg, Inc, Dec, Adiw, Sbiw,
    Lsr, Ror, Asr, Swap, Mul, Muls, Mulsu, Fmul, Fmuls, Fmulsu, Des,
    Jump, Ijmp, Eijmp, Call, Icall, Eicall, Ret, Reti, Cpse, Sbrc, Sbrs, Sbic, Sbis, Brbs, Brbc,
    Mov, Movw, Ldi, Lds, Ld, LdInc, LdDec, Sts, St, StInc, StDec, Lpm, LpmInc, Elpm, ElpmInc, Spm,
    In, Out, Push, Pop, Xch, Las, Lac, Lat, Sbi, Cbi, Bst, Bld, Bset, Bclr, Nop, Sleep, Wdr, Break,
};
// clang-format on

enum class OperandKind : std::uint8_t {
    None,

    // The value is the register's number; for a pair, that of its lower half.
    AnyRegister,
    UpperRegister,    ///< r16..r31
    MultiplyRegister, ///< r16..r23
    RegisterPair,     ///< movw
    WordRegister,     ///< adiw and sbiw

    Byte,
    InvertedByte, ///< cbr; the encoder inverts it
    WordConstant, ///< adiw and sbiw
    Round,        ///< des
    BitNumber,
    IoAddress,
    LowIoAddress,
    DataAddress,
    TinyDataAddress, ///< lds and sts of the reduced core

    // The value is a target in flash, in WORDS; see operandValue().
    BranchTarget,
    RelativeTarget,
    AbsoluteTarget,

    // Pointers. The value is 0, except for the displacement of the last two.
    X,
    XInc,
    XDec,
    Y,
    YInc,
    YDec,
    Z,
    ZInc,
    ZDec,
    YOffset,
    ZOffset,
};

constexpr bool isRegister(OperandKind kind) {
    return kind >= OperandKind::AnyRegister && kind <= OperandKind::WordRegister;
}
constexpr bool isTarget(OperandKind kind) {
    return kind >= OperandKind::BranchTarget && kind <= OperandKind::AbsoluteTarget;
}
constexpr bool isPointer(OperandKind kind) {
    return kind >= OperandKind::X;
}

struct Operand {
    OperandKind kind = OperandKind::None;
    BitField field;
};

/// A row of the table: one mnemonic with one choice of operands.
struct Form {
    std::string_view mnemonic;
    std::array<Operand, 2> operands; ///< in source order
    BitPattern pattern;              ///< pattern.size is the instruction's size
    Operation operation;
    /// By Core: with a 16-bit program counter, from RAM, not branching. 0 where the core lacks the form.
    std::array<std::uint8_t, 5> cycles;
    std::uint32_t needs; ///< Feature flags
    std::string_view flags;
    std::string_view summary;
    bool alias = false;       ///< another spelling of a form, which the decoder never gives
    std::uint8_t implied = 0; ///< Instruction::operands[2]: a pointer's low register, or a bit of SREG
    BitField repeat{};        ///< takes the first operand once more: `lsl r1` is `add r1, r1`

    constexpr std::size_t operandCount() const {
        return operands[1].kind != OperandKind::None ? 2 : operands[0].kind != OperandKind::None ? 1 : 0;
    }
};

/// The whole table. Instruction::form is an index into it.
std::span<const Form> forms();
/// The forms of a mnemonic in any case; empty if it is none.
std::span<const Form> formsOf(std::string_view mnemonic);
bool available(const Device& device, const Form& form);

/// What limitsOf() and encode() take for an operand that is written as `written` in an instruction at the
/// byte address `address`. A relative target becomes a distance in words, the short way round a flash of
/// up to 4K words; any other value stays as it is.
std::int64_t operandValue(const Device& device, OperandKind kind, std::int64_t written, Address address);
OperandLimits limitsOf(const Device& device, OperandKind kind);
/// Cuts each value down to its field.
Encoding encode(const Form& form, std::int64_t first = 0, std::int64_t second = 0);
/// The value that encode() was given.
std::int32_t decodeOperand(const Operand& operand, std::uint32_t code);

/// "Y+", "Z+q", "Rd", "K": for messages that show how a form is written.
std::string_view spelling(OperandKind kind);

const Cpu& cpu();

} // namespace isocycle::avr
