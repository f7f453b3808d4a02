#include "targets/pic18/instructions.hpp"

#include "targets/device.hpp"
#include "targets/mnemonic_index.hpp"

namespace isocycle::pic18 {
namespace {

using enum OperandKind;
using Op = Operation;
using Kinds = std::array<OperandKind, 3>;

/// The letter that stands for an operand in a pattern. A second address has 'g'.
constexpr char letterOf(OperandKind kind, std::size_t index) {
    switch (kind) {
    case File:
    case Fsr:
    case FullAddress:
    case StackOffset: return index == 0 ? 'f' : 'g';
    case Destination: return 'd';
    case Access: return 'a';
    case Fast: return 's';
    case BitNumber: return 'b';
    default: return 'k';
    }
}

constexpr Form row(std::string_view mnemonic, Kinds kinds, BitPattern pattern, Operation operation,
                   std::uint8_t cycles, std::string_view flags, std::string_view summary) {
    Form form{mnemonic, {}, pattern, operation, cycles, flags, summary};
    for (std::size_t index = 0; index < kinds.size() && kinds[index] != None; ++index)
        form.operands[index] = {kinds[index], BitField::of(pattern.text, letterOf(kinds[index], index))};
    return form;
}

constexpr Form shorthand(std::string_view mnemonic, BitPattern pattern, Operation operation,
                         std::string_view flags, std::string_view summary) {
    return {mnemonic, {}, pattern, operation, 1, flags, summary, true};
}

constexpr Kinds fda{File, Destination, Access}, fa{File, Access}, fba{File, BitNumber, Access};
constexpr std::string_view sums = "N OV Z DC C", logic = "N Z";

// The decoder takes the first row that matches. It ignores the bits marked x, which the encoder sets to 0.
// clang-format off
constexpr auto table = std::to_array<Form>({
    row("addwf",  fda, "0010 01da ffff ffff", Op::Addwf,  1, sums,    "Add W and f"),
    row("addwfc", fda, "0010 00da ffff ffff", Op::Addwfc, 1, sums,    "Add W, f and carry"),
    row("andwf",  fda, "0001 01da ffff ffff", Op::Andwf,  1, logic,   "And W with f"),
    row("comf",   fda, "0001 11da ffff ffff", Op::Comf,   1, logic,   "Invert every bit of f"),
    row("decf",   fda, "0000 01da ffff ffff", Op::Decf,   1, sums,    "Subtract one from f"),
    row("decfsz", fda, "0010 11da ffff ffff", Op::Decfsz, 1, "",      "Subtract one from f; skip if that gives 0"),
    row("dcfsnz", fda, "0100 11da ffff ffff", Op::Dcfsnz, 1, "",      "Subtract one from f; skip unless that gives 0"),
    row("incf",   fda, "0010 10da ffff ffff", Op::Incf,   1, sums,    "Add one to f"),
    row("incfsz", fda, "0011 11da ffff ffff", Op::Incfsz, 1, "",      "Add one to f; skip if that gives 0"),
    row("infsnz", fda, "0100 10da ffff ffff", Op::Infsnz, 1, "",      "Add one to f; skip unless that gives 0"),
    row("iorwf",  fda, "0001 00da ffff ffff", Op::Iorwf,  1, logic,   "Or W with f"),
    row("movf",   fda, "0101 00da ffff ffff", Op::Movf,   1, logic,   "Copy or test f"),
    row("rlcf",   fda, "0011 01da ffff ffff", Op::Rlcf,   1, "N Z C", "Rotate f left through carry"),
    row("rlncf",  fda, "0100 01da ffff ffff", Op::Rlncf,  1, logic,   "Rotate f left"),
    row("rrcf",   fda, "0011 00da ffff ffff", Op::Rrcf,   1, "N Z C", "Rotate f right through carry"),
    row("rrncf",  fda, "0100 00da ffff ffff", Op::Rrncf,  1, logic,   "Rotate f right"),
    row("subfwb", fda, "0101 01da ffff ffff", Op::Subfwb, 1, sums,    "Subtract f and borrow from W"),
    row("subwf",  fda, "0101 11da ffff ffff", Op::Subwf,  1, sums,    "Subtract W from f"),
    row("subwfb", fda, "0101 10da ffff ffff", Op::Subwfb, 1, sums,    "Subtract W and borrow from f"),
    row("swapf",  fda, "0011 10da ffff ffff", Op::Swapf,  1, "",      "Swap the nibbles of f"),
    row("xorwf",  fda, "0001 10da ffff ffff", Op::Xorwf,  1, logic,   "Exclusive or W with f"),
    row("clrf",   fa,  "0110 101a ffff ffff", Op::Clrf,   1, "Z",     "Clear f"),
    row("cpfseq", fa,  "0110 001a ffff ffff", Op::Cpfseq, 1, "",      "Skip if f equals W"),
    row("cpfsgt", fa,  "0110 010a ffff ffff", Op::Cpfsgt, 1, "",      "Skip if f is greater than W"),
    row("cpfslt", fa,  "0110 000a ffff ffff", Op::Cpfslt, 1, "",      "Skip if f is less than W"),
    row("movwf",  fa,  "0110 111a ffff ffff", Op::Movwf,  1, "",      "Copy W to f"),
    row("mulwf",  fa,  "0000 001a ffff ffff", Op::Mulwf,  1, "",      "Multiply W by f into PRODH:PRODL"),
    row("negf",   fa,  "0110 110a ffff ffff", Op::Negf,   1, sums,    "Negate f"),
    row("setf",   fa,  "0110 100a ffff ffff", Op::Setf,   1, "",      "Set f to 0xFF"),
    row("tstfsz", fa,  "0110 011a ffff ffff", Op::Tstfsz, 1, "",      "Skip if f is 0"),
    row("bcf",    fba, "1001 bbba ffff ffff", Op::Bcf,    1, "",      "Clear a bit of f"),
    row("bsf",    fba, "1000 bbba ffff ffff", Op::Bsf,    1, "",      "Set a bit of f"),
    row("btfsc",  fba, "1011 bbba ffff ffff", Op::Btfsc,  1, "",      "Skip if a bit of f is clear"),
    row("btfss",  fba, "1010 bbba ffff ffff", Op::Btfss,  1, "",      "Skip if a bit of f is set"),
    row("btg",    fba, "0111 bbba ffff ffff", Op::Btg,    1, "",      "Toggle a bit of f"),

    row("bc",     {BranchTarget},   "1110 0010 kkkk kkkk", Op::Bc,     1, "",    "Branch if carry"),
    row("bn",     {BranchTarget},   "1110 0110 kkkk kkkk", Op::Bn,     1, "",    "Branch if negative"),
    row("bnc",    {BranchTarget},   "1110 0011 kkkk kkkk", Op::Bnc,    1, "",    "Branch if no carry"),
    row("bnn",    {BranchTarget},   "1110 0111 kkkk kkkk", Op::Bnn,    1, "",    "Branch if not negative"),
    row("bnov",   {BranchTarget},   "1110 0101 kkkk kkkk", Op::Bnov,   1, "",    "Branch if no overflow"),
    row("bnz",    {BranchTarget},   "1110 0001 kkkk kkkk", Op::Bnz,    1, "",    "Branch if not zero"),
    row("bov",    {BranchTarget},   "1110 0100 kkkk kkkk", Op::Bov,    1, "",    "Branch if overflow"),
    row("bz",     {BranchTarget},   "1110 0000 kkkk kkkk", Op::Bz,     1, "",    "Branch if zero"),
    row("bra",    {RelativeTarget}, "1101 0kkk kkkk kkkk", Op::Goto,   2, "",    "Jump, relative"),
    row("rcall",  {RelativeTarget}, "1101 1kkk kkkk kkkk", Op::Call,   2, "",    "Call, relative"),
    row("return", {Fast},           "0000 0000 0001 001s", Op::Return, 2, "",    "Return"),
    row("retfie", {Fast},           "0000 0000 0001 000s", Op::Retfie, 2, "GIE", "Return from an interrupt"),
    row("retlw",  {Literal},        "0000 1100 kkkk kkkk", Op::Retlw,  2, "",    "Return with a constant in W"),
    row("goto",   {AbsoluteTarget},           "1110 1111 kkkk kkkk 1111 kkkk kkkk kkkk", Op::Goto,  2, "", "Jump"),
    row("call",   {AbsoluteTarget, Fast},     "1110 110s kkkk kkkk 1111 kkkk kkkk kkkk", Op::Call,  2, "", "Call"),
    row("movff",  {FullAddress, FullAddress}, "1100 ffff ffff ffff 1111 gggg gggg gggg", Op::Movff, 2, "", "Copy a byte between any two addresses"),
    row("lfsr",   {Fsr, FullAddress},         "1110 1110 00ff GGGG 1111 0000 gggg gggg", Op::Lfsr,  2, "", "Load an FSR"),

    row("addlw",  {Literal}, "0000 1111 kkkk kkkk", Op::Addlw,  1, sums,    "Add a constant to W"),
    row("andlw",  {Literal}, "0000 1011 kkkk kkkk", Op::Andlw,  1, logic,   "And W with a constant"),
    row("iorlw",  {Literal}, "0000 1001 kkkk kkkk", Op::Iorlw,  1, logic,   "Or W with a constant"),
    row("movlw",  {Literal}, "0000 1110 kkkk kkkk", Op::Movlw,  1, "",      "Load W with a constant"),
    row("mullw",  {Literal}, "0000 1101 kkkk kkkk", Op::Mullw,  1, "",      "Multiply W by a constant into PRODH:PRODL"),
    row("sublw",  {Literal}, "0000 1000 kkkk kkkk", Op::Sublw,  1, sums,    "Subtract W from a constant"),
    row("xorlw",  {Literal}, "0000 1010 kkkk kkkk", Op::Xorlw,  1, logic,   "Exclusive or W with a constant"),
    row("movlb",  {Bank},    "0000 0001 xxxx kkkk", Op::Movlb,  1, "",      "Choose a bank"),
    row("nop",    {},        "0000 0000 0000 0000", Op::Nop,    1, "",      "Do nothing"),
    row("nop",    {},        "1111 xxxx xxxx xxxx", Op::Nop,    1, "",      "The second word of an instruction; alone, it does nothing"),
    row("sleep",  {},        "0000 0000 0000 0011", Op::Sleep,  1, "TO PD", "Sleep until something wakes the part"),
    row("clrwdt", {},        "0000 0000 0000 0100", Op::Clrwdt, 1, "TO PD", "Restart the watchdog"),
    row("push",   {},        "0000 0000 0000 0101", Op::Push,   1, "",      "Push the next address on the return stack"),
    row("pop",    {},        "0000 0000 0000 0110", Op::Pop,    1, "",      "Drop the top of the return stack"),
    row("daw",    {},        "0000 0000 0000 0111", Op::Daw,    1, "C",     "Adjust W after a decimal addition"),
    row("reset",  {},        "0000 0000 1111 1111", Op::Reset,  1, sums,    "Reset the part"),

    row("tblrd*",  {}, "0000 0000 0000 1000", Op::Tblrd,        2, "", "Read flash into TABLAT"),
    row("tblrd*+", {}, "0000 0000 0000 1001", Op::TblrdPostInc, 2, "", "Read flash into TABLAT, then raise TBLPTR"),
    row("tblrd*-", {}, "0000 0000 0000 1010", Op::TblrdPostDec, 2, "", "Read flash into TABLAT, then lower TBLPTR"),
    row("tblrd+*", {}, "0000 0000 0000 1011", Op::TblrdPreInc,  2, "", "Raise TBLPTR, then read flash into TABLAT"),
    row("tblwt*",  {}, "0000 0000 0000 1100", Op::Tblwt,        2, "", "Hold TABLAT for a flash write"),
    row("tblwt*+", {}, "0000 0000 0000 1101", Op::TblwtPostInc, 2, "", "Hold TABLAT for a flash write, then raise TBLPTR"),
    row("tblwt*-", {}, "0000 0000 0000 1110", Op::TblwtPostDec, 2, "", "Hold TABLAT for a flash write, then lower TBLPTR"),
    row("tblwt+*", {}, "0000 0000 0000 1111", Op::TblwtPreInc,  2, "", "Raise TBLPTR, then hold TABLAT for a flash write"),

    row("addulnk", {FsrOffset},      "1110 1000 11kk kkkk", Op::Addulnk, 2, "", "Add a constant to FSR2 and return"),
    row("subulnk", {FsrOffset},      "1110 1001 11kk kkkk", Op::Subulnk, 2, "", "Subtract a constant from FSR2 and return"),
    row("addfsr",  {Fsr, FsrOffset}, "1110 1000 ffkk kkkk", Op::Addfsr,  1, "", "Add a constant to an FSR"),
    row("subfsr",  {Fsr, FsrOffset}, "1110 1001 ffkk kkkk", Op::Subfsr,  1, "", "Subtract a constant from an FSR"),
    row("callw",   {},               "0000 0000 0001 0100", Op::Callw,   2, "", "Call PCLATU:PCLATH:W"),
    row("pushl",   {Literal},        "1110 1010 kkkk kkkk", Op::Pushl,   1, "", "Store a constant at FSR2, then lower it"),
    row("movsf",   {StackOffset, FullAddress}, "1110 1011 0fff ffff 1111 gggg gggg gggg", Op::Movsf, 2, "", "Copy a byte from FSR2 plus an offset"),
    row("movss",   {StackOffset, StackOffset}, "1110 1011 1fff ffff 1111 xxxx xggg gggg", Op::Movss, 2, "", "Copy a byte between two offsets from FSR2"),

    shorthand("clrw",   "0110 1010 1110 1000", Op::Clrf,  "Z",  "Clear W"),
    shorthand("clrc",   "1001 0000 1101 1000", Op::Bcf,   "C",  "Clear carry"),
    shorthand("clrdc",  "1001 0010 1101 1000", Op::Bcf,   "DC", "Clear digit carry"),
    shorthand("clrz",   "1001 0100 1101 1000", Op::Bcf,   "Z",  "Clear the zero flag"),
    shorthand("clrov",  "1001 0110 1101 1000", Op::Bcf,   "OV", "Clear overflow"),
    shorthand("clrn",   "1001 1000 1101 1000", Op::Bcf,   "N",  "Clear the negative flag"),
    shorthand("setc",   "1000 0000 1101 1000", Op::Bsf,   "C",  "Set carry"),
    shorthand("setdc",  "1000 0010 1101 1000", Op::Bsf,   "DC", "Set digit carry"),
    shorthand("setz",   "1000 0100 1101 1000", Op::Bsf,   "Z",  "Set the zero flag"),
    shorthand("setov",  "1000 0110 1101 1000", Op::Bsf,   "OV", "Set overflow"),
    shorthand("setn",   "1000 1000 1101 1000", Op::Bsf,   "N",  "Set the negative flag"),
    shorthand("tgc",    "0111 0000 1101 1000", Op::Btg,   "C",  "Toggle carry"),
    shorthand("tgdc",   "0111 0010 1101 1000", Op::Btg,   "DC", "Toggle digit carry"),
    shorthand("tgz",    "0111 0100 1101 1000", Op::Btg,   "Z",  "Toggle the zero flag"),
    shorthand("tgov",   "0111 0110 1101 1000", Op::Btg,   "OV", "Toggle overflow"),
    shorthand("tgn",    "0111 1000 1101 1000", Op::Btg,   "N",  "Toggle the negative flag"),
    shorthand("skpc",   "1010 0000 1101 1000", Op::Btfss, "",   "Skip if carry"),
    shorthand("skpdc",  "1010 0010 1101 1000", Op::Btfss, "",   "Skip if digit carry"),
    shorthand("skpz",   "1010 0100 1101 1000", Op::Btfss, "",   "Skip if zero"),
    shorthand("skpov",  "1010 0110 1101 1000", Op::Btfss, "",   "Skip if overflow"),
    shorthand("skpn",   "1010 1000 1101 1000", Op::Btfss, "",   "Skip if negative"),
    shorthand("skpnc",  "1011 0000 1101 1000", Op::Btfsc, "",   "Skip if no carry"),
    shorthand("skpndc", "1011 0010 1101 1000", Op::Btfsc, "",   "Skip if no digit carry"),
    shorthand("skpnz",  "1011 0100 1101 1000", Op::Btfsc, "",   "Skip if not zero"),
    shorthand("skpnov", "1011 0110 1101 1000", Op::Btfsc, "",   "Skip if no overflow"),
    shorthand("skpnn",  "1011 1000 1101 1000", Op::Btfsc, "",   "Skip if not negative"),
});
// clang-format on

constexpr MnemonicIndex byMnemonic(table);

} // namespace

std::span<const Form> forms() {
    return table;
}

const Form* formOf(std::string_view mnemonic) {
    const auto [first, count] = byMnemonic.find(mnemonic);
    return count != 0 ? &table[first] : nullptr;
}

bool available(const Device& device, const Form& form) {
    return !form.extended() || (device.features & ExtendedSetOn) != 0;
}

std::int64_t operandValue(OperandKind kind, std::int64_t written, Address address) {
    if (!isTarget(kind))
        return written;
    return (written >> 1) - (kind == AbsoluteTarget ? 0 : address / 2 + 1);
}

OperandLimits limitsOf(OperandKind kind) {
    switch (kind) {
    case File:
    case FullAddress: return {"data address", 0, 0xFFF};
    case Destination: return {"destination", 0, 1};
    case Access: return {"access bit", 0, 1};
    case Fast: return {"fast bit", 0, 1};
    case BitNumber: return {"bit number", 0, 7};
    case Literal: return {"constant", -256, 255};
    case Bank: return {"bank", 0, 15};
    case Fsr: return {"FSR number", 0, 2};
    case FsrOffset: return {"constant", 0, 63};
    case StackOffset: return {"offset", 0, 127};
    case BranchTarget: return {"branch distance in words", -128, 127};
    case RelativeTarget: return {"jump distance in words", -1024, 1023};
    case AbsoluteTarget: return {"word address", 0, 0xFFFFF};
    default: return {"operand", 0, 0};
    }
}

Encoding encode(const Form& form, const std::array<std::int64_t, 3>& values) {
    std::uint32_t code = 0;
    for (std::size_t index = 0; index < values.size(); ++index)
        code |= form.operands[index].field.deposit(values[index]);
    return form.pattern.with(code);
}

} // namespace isocycle::pic18
