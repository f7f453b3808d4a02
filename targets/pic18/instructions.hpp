// The PIC18 instruction set as one table, and its encoder. To assemble a statement: take formOf(mnemonic),
// see that it is available(), fill in the operands left out, check each against limitsOf(), and encode().
#pragma once

#include "targets/bit_pattern.hpp"
#include "targets/cpu.hpp"
#include "targets/pic18/core.hpp"

namespace isocycle::pic18 {

// clang-format off
enum class Operation : std::uint8_t {
    // Operands f, d, a
    Addwf, Addwfc, Andwf, Comf, Decf, Decfsz, Dcfsnz, Incf, Incfsz, Infsnz, Iorwf, Movf, Rlcf, Rlncf, Rrcf,
    Rrncf, Subfwb, Subwf, Subwfb, Swapf, Xorwf,
    // Operands f, a
    Clrf, Cpfseq, Cpfsgt, Cpfslt, Movwf, Mulwf, Negf, Setf, Tstfsz,
    // Operands f, b, a
    Bcf, Bsf, Btfsc, Btfss, Btg,
    Bc, Bn, Bnc, Bnn, Bnov, Bnz, Bov, Bz, Goto, Call, Return, Retlw, Retfie, Push, Pop,
    Addlw, Andlw, Iorlw, Movlw, Mullw, Sublw, Xorlw, Movff, Lfsr, Movlb, Daw, Nop, Clrwdt, Reset, Sleep,
    Tblrd, TblrdPostInc, TblrdPostDec, TblrdPreInc, Tblwt, TblwtPostInc, TblwtPostDec, TblwtPreInc,
    Addfsr, Subfsr, Addulnk, Subulnk, Callw, Movsf, Movss, Pushl,
};
// clang-format on

enum class OperandKind : std::uint8_t {
    None,
    File,        ///< any data address; its low byte is encoded
    Destination, ///< 0 for W, 1 for the file; may be left out
    Access,      ///< 0 for the access bank, 1 for BSR; may be left out
    Fast,        ///< may be left out
    BitNumber,
    Literal,
    Bank,
    FullAddress, ///< all 12 bits of a data address
    Fsr,         ///< 0..2
    FsrOffset,   ///< addfsr and its kin
    StackOffset, ///< [z] of movsf and movss

    // The value is a target in flash, in bytes; see operandValue().
    BranchTarget,
    RelativeTarget,
    AbsoluteTarget,
};

constexpr bool isTarget(OperandKind kind) {
    return kind >= OperandKind::BranchTarget;
}

struct Operand {
    OperandKind kind = OperandKind::None;
    BitField field;
};

/// A row of the table.
struct Form {
    std::string_view mnemonic;       ///< a table access includes its mode: "tblrd*+"
    std::array<Operand, 3> operands; ///< in source order
    BitPattern pattern;              ///< pattern.size is the instruction's size
    Operation operation;
    std::uint8_t cycles; ///< not branching or skipping
    std::string_view flags;
    std::string_view summary;
    bool alias = false; ///< stands for an instruction with fixed operands, as skpz does; never decoded

    constexpr bool extended() const { return operation >= Operation::Addfsr; }
    constexpr std::size_t operandCount() const {
        std::size_t count = 0;
        for (const Operand& operand : operands)
            count += operand.kind != OperandKind::None ? 1 : 0;
        return count;
    }
};

/// The whole table. Instruction::form is an index into it.
std::span<const Form> forms();
/// For a mnemonic in any case; null if it is none.
const Form* formOf(std::string_view mnemonic);
bool available(const Device& device, const Form& form);

/// What limitsOf() and encode() take for an operand that is written as `written` in an instruction at
/// `address`. A target becomes a distance or an address in words, rounded down; any other value stays as it
/// is.
std::int64_t operandValue(OperandKind kind, std::int64_t written, Address address);
OperandLimits limitsOf(OperandKind kind);
/// Cuts each value down to its field.
Encoding encode(const Form& form, const std::array<std::int64_t, 3>& values = {});

const Cpu& cpu();

} // namespace isocycle::pic18
