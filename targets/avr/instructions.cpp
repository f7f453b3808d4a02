#include "targets/avr/instructions.hpp"

#include "targets/avr/registers.hpp"
#include "targets/device.hpp"
#include "targets/mnemonic_index.hpp"

namespace isocycle::avr {
namespace {

using enum OperandKind;
using Op = Operation;
using CoreCycles = std::array<std::uint8_t, 5>;

/// An operand, and the letter that stands for it in the pattern.
struct Lettered {
    OperandKind kind = None;
    char letter = 'q';
};

constexpr Lettered rd{AnyRegister, 'd'}, rr{AnyRegister, 'r'};
constexpr Lettered upperD{UpperRegister, 'd'}, upperR{UpperRegister, 'r'};
constexpr Lettered mulD{MultiplyRegister, 'd'}, mulR{MultiplyRegister, 'r'};
constexpr Lettered pairD{RegisterPair, 'd'}, pairR{RegisterPair, 'r'}, wordD{WordRegister, 'd'};
constexpr Lettered byteK{Byte, 'k'}, wordK{WordConstant, 'k'}, bitB{BitNumber, 'b'};
constexpr Lettered ioA{IoAddress, 'a'}, lowIoA{LowIoAddress, 'a'};
constexpr Lettered dataK{DataAddress, 'k'}, tinyK{TinyDataAddress, 'k'};
constexpr Lettered nearK{BranchTarget, 'k'}, relativeK{RelativeTarget, 'k'}, farK{AbsoluteTarget, 'k'};

constexpr CoreCycles one{1, 1, 1, 1, 1}, two{2, 2, 2, 2, 2}, three{3, 3, 3, 3, 3};
constexpr CoreCycles loadPlain{2, 2, 2, 2, 1}, loadBefore{2, 2, 3, 2, 2}, loadOffset{2, 2, 3, 2, 0};
constexpr CoreCycles storePlain{2, 2, 1, 1, 1}, storeBefore{2, 2, 2, 1, 2}, storeOffset{2, 2, 2, 1, 0};
constexpr CoreCycles shortCall{3, 3, 2, 2, 3}, returning{4, 4, 4, 4, 6};

constexpr std::uint8_t pointerOf(OperandKind kind) {
    if (!isPointer(kind))
        return 0;
    return kind <= XDec ? reg::X : kind <= YDec || kind == YOffset ? reg::Y : reg::Z;
}

constexpr Form row(std::string_view mnemonic, std::array<Lettered, 2> operands, BitPattern pattern,
                   Operation operation, CoreCycles cycles, std::uint32_t needs, std::string_view flags,
                   std::string_view summary) {
    Form form{mnemonic, {}, pattern, operation, cycles, needs, flags, summary};
    for (std::size_t index = 0; index < operands.size(); ++index) {
        const auto [kind, letter] = operands[index];
        if (kind != None)
            form.operands[index] = {kind, BitField::of(pattern.text, letter)};
        form.implied |= pointerOf(kind);
    }
    if (form.operandCount() == 1 && operands[0].letter == 'd')
        form.repeat = BitField::of(pattern.text, 'r');
    return form;
}

constexpr Form aliased(Form form) {
    form.alias = true;
    return form;
}

/// A branch on, or a change of, the SREG bit that the pattern has from bit `position` up.
constexpr Form onFlag(Form form, int position) {
    form.implied = (form.pattern.ones >> position) & 7;
    return form;
}
constexpr Form branch(std::string_view mnemonic, BitPattern pattern, std::string_view summary) {
    const Operation operation = (pattern.ones & 0x400) != 0 ? Op::Brbc : Op::Brbs;
    return onFlag(row(mnemonic, {nearK}, pattern, operation, one, 0, "", summary), 0);
}
constexpr Form change(std::string_view mnemonic, BitPattern pattern, std::string_view flag,
                      std::string_view summary) {
    const Operation operation = (pattern.ones & 0x80) != 0 ? Op::Bclr : Op::Bset;
    return onFlag(row(mnemonic, {}, pattern, operation, one, 0, flag, summary), 4);
}

constexpr std::string_view sums = "H S V N Z C", logic = "S V N Z", shifts = "S V N Z C";

// clang-format off
constexpr auto table = std::to_array<Form>({
    row("add",    {rd, rr},         "0000 11rd dddd rrrr", Op::Add,    one, 0,        sums,   "Add"),
    row("adc",    {rd, rr},         "0001 11rd dddd rrrr", Op::Adc,    one, 0,        sums,   "Add with carry"),
    row("adiw",   {wordD, wordK},   "1001 0110 kkdd kkkk", Op::Adiw,   two, WordOps,  shifts, "Add a constant to a word"),
    row("sub",    {rd, rr},         "0001 10rd dddd rrrr", Op::Sub,    one, 0,        sums,   "Subtract"),
    row("subi",   {upperD, byteK},  "0101 kkkk dddd kkkk", Op::Subi,   one, 0,        sums,   "Subtract a constant"),
    row("sbc",    {rd, rr},         "0000 10rd dddd rrrr", Op::Sbc,    one, 0,        sums,   "Subtract with borrow"),
    row("sbci",   {upperD, byteK},  "0100 kkkk dddd kkkk", Op::Sbci,   one, 0,        sums,   "Subtract a constant with borrow"),
    row("sbiw",   {wordD, wordK},   "1001 0111 kkdd kkkk", Op::Sbiw,   two, WordOps,  shifts, "Subtract a constant from a word"),
    row("cp",     {rd, rr},         "0001 01rd dddd rrrr", Op::Cp,     one, 0,        sums,   "Compare"),
    row("cpc",    {rd, rr},         "0000 01rd dddd rrrr", Op::Cpc,    one, 0,        sums,   "Compare with borrow"),
    row("cpi",    {upperD, byteK},  "0011 kkkk dddd kkkk", Op::Cpi,    one, 0,        sums,   "Compare with a constant"),
    row("and",    {rd, rr},         "0010 00rd dddd rrrr", Op::And,    one, 0,        logic,  "And"),
    row("andi",   {upperD, byteK},  "0111 kkkk dddd kkkk", Op::Andi,   one, 0,        logic,  "And with a constant"),
    row("or",     {rd, rr},         "0010 10rd dddd rrrr", Op::Or,     one, 0,        logic,  "Or"),
    row("ori",    {upperD, byteK},  "0110 kkkk dddd kkkk", Op::Ori,    one, 0,        logic,  "Or with a constant"),
    row("eor",    {rd, rr},         "0010 01rd dddd rrrr", Op::Eor,    one, 0,        logic,  "Exclusive or"),
    row("com",    {rd},             "1001 010d dddd 0000", Op::Com,    one, 0,        shifts, "Invert every bit"),
    row("neg",    {rd},             "1001 010d dddd 0001", Op::Neg,    one, 0,        sums,   "Negate"),
    row("inc",    {rd},             "1001 010d dddd 0011", Op::Inc,    one, 0,        logic,  "Add one"),
    row("dec",    {rd},             "1001 010d dddd 1010", Op::Dec,    one, 0,        logic,  "Subtract one"),
    row("lsr",    {rd},             "1001 010d dddd 0110", Op::Lsr,    one, 0,        shifts, "Shift right, filling with 0"),
    row("ror",    {rd},             "1001 010d dddd 0111", Op::Ror,    one, 0,        shifts, "Rotate right through carry"),
    row("asr",    {rd},             "1001 010d dddd 0101", Op::Asr,    one, 0,        shifts, "Shift right, keeping the sign"),
    row("swap",   {rd},             "1001 010d dddd 0010", Op::Swap,   one, 0,        "",     "Swap the nibbles"),
    row("mul",    {rd, rr},         "1001 11rd dddd rrrr", Op::Mul,    two, Multiply, "Z C",  "Multiply into r1:r0, unsigned"),
    row("muls",   {upperD, upperR}, "0000 0010 dddd rrrr", Op::Muls,   two, Multiply, "Z C",  "Multiply into r1:r0, signed"),
    row("mulsu",  {mulD, mulR},     "0000 0011 0ddd 0rrr", Op::Mulsu,  two, Multiply, "Z C",  "Multiply into r1:r0, signed by unsigned"),
    row("fmul",   {mulD, mulR},     "0000 0011 0ddd 1rrr", Op::Fmul,   two, Multiply, "Z C",  "Multiply fractions, unsigned"),
    row("fmuls",  {mulD, mulR},     "0000 0011 1ddd 0rrr", Op::Fmuls,  two, Multiply, "Z C",  "Multiply fractions, signed"),
    row("fmulsu", {mulD, mulR},     "0000 0011 1ddd 1rrr", Op::Fmulsu, two, Multiply, "Z C",  "Multiply fractions, signed by unsigned"),
    row("des",    {{{Round, 'k'}}}, "1001 0100 kkkk 1011", Op::Des,    one, Des,      "",     "Run one round of DES"),
    aliased(row("lsl", {rd},            "0000 11rd dddd rrrr", Op::Add,  one, 0, sums,  "Shift left")),
    aliased(row("rol", {rd},            "0001 11rd dddd rrrr", Op::Adc,  one, 0, sums,  "Rotate left through carry")),
    aliased(row("tst", {rd},            "0010 00rd dddd rrrr", Op::And,  one, 0, logic, "Test for zero or minus")),
    aliased(row("clr", {rd},            "0010 01rd dddd rrrr", Op::Eor,  one, 0, logic, "Clear a register")),
    aliased(row("ser", {upperD},        "1110 1111 dddd 1111", Op::Ldi,  one, 0, "",    "Set a register to 0xFF")),
    aliased(row("sbr", {upperD, byteK}, "0110 kkkk dddd kkkk", Op::Ori,  one, 0, logic, "Set the bits of a mask")),
    aliased(row("cbr", {upperD, {InvertedByte, 'k'}}, "0111 kkkk dddd kkkk", Op::Andi, one, 0, logic, "Clear the bits of a mask")),

    row("rjmp",   {relativeK},    "1100 kkkk kkkk kkkk", Op::Jump,   two,             0,    "",  "Jump, relative"),
    row("ijmp",   {},             "1001 0100 0000 1001", Op::Ijmp,   two,             Sram, "",  "Jump to Z"),
    row("eijmp",  {},             "1001 0100 0001 1001", Op::Eijmp,  two,             Eind, "",  "Jump to EIND:Z"),
    row("rcall",  {relativeK},    "1101 kkkk kkkk kkkk", Op::Call,   shortCall,       0,    "",  "Call, relative"),
    row("icall",  {},             "1001 0101 0000 1001", Op::Icall,  shortCall,       Sram, "",  "Call Z"),
    row("eicall", {},             "1001 0101 0001 1001", Op::Eicall, shortCall,       Eind, "",  "Call EIND:Z"),
    row("ret",    {},             "1001 0101 0000 1000", Op::Ret,    returning,       0,    "",  "Return"),
    row("reti",   {},             "1001 0101 0001 1000", Op::Reti,   returning,       0,    "I", "Return from an interrupt"),
    row("cpse",   {rd, rr},       "0001 00rd dddd rrrr", Op::Cpse,   one,             0,    "",  "Skip if equal"),
    row("sbrc",   {rr, bitB},     "1111 110r rrrr 0bbb", Op::Sbrc,   one,             0,    "",  "Skip if a register's bit is clear"),
    row("sbrs",   {rr, bitB},     "1111 111r rrrr 0bbb", Op::Sbrs,   one,             0,    "",  "Skip if a register's bit is set"),
    row("sbic",   {lowIoA, bitB}, "1001 1001 aaaa abbb", Op::Sbic,   {1, 1, 2, 1, 1}, 0,    "",  "Skip if an I/O bit is clear"),
    row("sbis",   {lowIoA, bitB}, "1001 1011 aaaa abbb", Op::Sbis,   {1, 1, 2, 1, 1}, 0,    "",  "Skip if an I/O bit is set"),
    row("jmp",    {farK}, "1001 010K KKKK 110K kkkk kkkk kkkk kkkk", Op::Jump, three,           LongJump, "", "Jump"),
    row("call",   {farK}, "1001 010K KKKK 111K kkkk kkkk kkkk kkkk", Op::Call, {4, 4, 3, 3, 0}, LongJump, "", "Call"),

    branch("brcs", "1111 00kk kkkk k000", "Branch if carry is set"),
    branch("brcc", "1111 01kk kkkk k000", "Branch if carry is clear"),
    branch("breq", "1111 00kk kkkk k001", "Branch if equal"),
    branch("brne", "1111 01kk kkkk k001", "Branch if not equal"),
    branch("brmi", "1111 00kk kkkk k010", "Branch if minus"),
    branch("brpl", "1111 01kk kkkk k010", "Branch if plus"),
    branch("brvs", "1111 00kk kkkk k011", "Branch if overflow is set"),
    branch("brvc", "1111 01kk kkkk k011", "Branch if overflow is clear"),
    branch("brlt", "1111 00kk kkkk k100", "Branch if less, signed"),
    branch("brge", "1111 01kk kkkk k100", "Branch if greater or equal, signed"),
    branch("brhs", "1111 00kk kkkk k101", "Branch if half carry is set"),
    branch("brhc", "1111 01kk kkkk k101", "Branch if half carry is clear"),
    branch("brts", "1111 00kk kkkk k110", "Branch if T is set"),
    branch("brtc", "1111 01kk kkkk k110", "Branch if T is clear"),
    branch("brie", "1111 00kk kkkk k111", "Branch if interrupts are enabled"),
    branch("brid", "1111 01kk kkkk k111", "Branch if interrupts are disabled"),
    aliased(branch("brlo", "1111 00kk kkkk k000", "Branch if lower, unsigned")),
    aliased(branch("brsh", "1111 01kk kkkk k000", "Branch if the same or higher, unsigned")),
    aliased(row("brbs", {bitB, nearK}, "1111 00kk kkkk kbbb", Op::Brbs, one, 0, "", "Branch if a bit of SREG is set")),
    aliased(row("brbc", {bitB, nearK}, "1111 01kk kkkk kbbb", Op::Brbc, one, 0, "", "Branch if a bit of SREG is clear")),

    row("mov",  {rd, rr},        "0010 11rd dddd rrrr", Op::Mov,  one, 0,    "", "Copy a register"),
    row("movw", {pairD, pairR},  "0000 0001 dddd rrrr", Op::Movw, one, Movw, "", "Copy a register pair"),
    row("ldi",  {upperD, byteK}, "1110 kkkk dddd kkkk", Op::Ldi,  one, 0,    "", "Load a constant"),
    row("lds",  {rd, dataK},     "1001 000d dddd 0000 kkkk kkkk kkkk kkkk", Op::Lds, {2, 2, 3, 3, 0}, WordOps, "", "Load from an address"),
    row("lds",  {upperD, tinyK}, "1010 0kkk dddd kkkk",                     Op::Lds, {0, 0, 0, 0, 2}, 0,       "", "Load from an address"),
    row("sts",  {dataK, rr},     "1001 001r rrrr 0000 kkkk kkkk kkkk kkkk", Op::Sts, {2, 2, 2, 2, 0}, WordOps, "", "Store to an address"),
    row("sts",  {tinyK, upperR}, "1010 1kkk rrrr kkkk",                     Op::Sts, {0, 0, 0, 0, 1}, 0,       "", "Store to an address"),

    row("ld",  {rd, {X}},       "1001 000d dddd 1100", Op::Ld,    loadPlain,  Sram,    "", "Load through X"),
    row("ld",  {rd, {XInc}},    "1001 000d dddd 1101", Op::LdInc, two,        Sram,    "", "Load through X, then raise it"),
    row("ld",  {rd, {XDec}},    "1001 000d dddd 1110", Op::LdDec, loadBefore, Sram,    "", "Lower X, then load through it"),
    row("ld",  {rd, {Y}},       "1000 000d dddd 1000", Op::Ld,    loadPlain,  Sram,    "", "Load through Y"),
    row("ld",  {rd, {YInc}},    "1001 000d dddd 1001", Op::LdInc, two,        Sram,    "", "Load through Y, then raise it"),
    row("ld",  {rd, {YDec}},    "1001 000d dddd 1010", Op::LdDec, loadBefore, Sram,    "", "Lower Y, then load through it"),
    row("ld",  {rd, {Z}},       "1000 000d dddd 0000", Op::Ld,    loadPlain,  0,       "", "Load through Z"),
    row("ld",  {rd, {ZInc}},    "1001 000d dddd 0001", Op::LdInc, two,        Sram,    "", "Load through Z, then raise it"),
    row("ld",  {rd, {ZDec}},    "1001 000d dddd 0010", Op::LdDec, loadBefore, Sram,    "", "Lower Z, then load through it"),
    aliased(row("ld",  {rd, {YOffset}}, "10q0 qq0d dddd 1qqq", Op::Ld, loadOffset, WordOps, "", "Load from Y plus an offset")),
    aliased(row("ld",  {rd, {ZOffset}}, "10q0 qq0d dddd 0qqq", Op::Ld, loadOffset, WordOps, "", "Load from Z plus an offset")),
    row("ldd", {rd, {YOffset}}, "10q0 qq0d dddd 1qqq", Op::Ld,    loadOffset, WordOps, "", "Load from Y plus an offset"),
    row("ldd", {rd, {ZOffset}}, "10q0 qq0d dddd 0qqq", Op::Ld,    loadOffset, WordOps, "", "Load from Z plus an offset"),
    aliased(row("ldd", {rd, {Y}},       "1000 000d dddd 1000", Op::Ld, loadPlain,  WordOps, "", "Load through Y")),
    aliased(row("ldd", {rd, {Z}},       "1000 000d dddd 0000", Op::Ld, loadPlain,  WordOps, "", "Load through Z")),

    row("st",  {{{X}, rr}},       "1001 001r rrrr 1100", Op::St,    storePlain,  Sram,    "", "Store through X"),
    row("st",  {{{XInc}, rr}},    "1001 001r rrrr 1101", Op::StInc, storePlain,  Sram,    "", "Store through X, then raise it"),
    row("st",  {{{XDec}, rr}},    "1001 001r rrrr 1110", Op::StDec, storeBefore, Sram,    "", "Lower X, then store through it"),
    row("st",  {{{Y}, rr}},       "1000 001r rrrr 1000", Op::St,    storePlain,  Sram,    "", "Store through Y"),
    row("st",  {{{YInc}, rr}},    "1001 001r rrrr 1001", Op::StInc, storePlain,  Sram,    "", "Store through Y, then raise it"),
    row("st",  {{{YDec}, rr}},    "1001 001r rrrr 1010", Op::StDec, storeBefore, Sram,    "", "Lower Y, then store through it"),
    row("st",  {{{Z}, rr}},       "1000 001r rrrr 0000", Op::St,    storePlain,  0,       "", "Store through Z"),
    row("st",  {{{ZInc}, rr}},    "1001 001r rrrr 0001", Op::StInc, storePlain,  Sram,    "", "Store through Z, then raise it"),
    row("st",  {{{ZDec}, rr}},    "1001 001r rrrr 0010", Op::StDec, storeBefore, Sram,    "", "Lower Z, then store through it"),
    aliased(row("st",  {{{YOffset}, rr}}, "10q0 qq1r rrrr 1qqq", Op::St, storeOffset, WordOps, "", "Store to Y plus an offset")),
    aliased(row("st",  {{{ZOffset}, rr}}, "10q0 qq1r rrrr 0qqq", Op::St, storeOffset, WordOps, "", "Store to Z plus an offset")),
    row("std", {{{YOffset}, rr}}, "10q0 qq1r rrrr 1qqq", Op::St,    storeOffset, WordOps, "", "Store to Y plus an offset"),
    row("std", {{{ZOffset}, rr}}, "10q0 qq1r rrrr 0qqq", Op::St,    storeOffset, WordOps, "", "Store to Z plus an offset"),
    aliased(row("std", {{{Y}, rr}},       "1000 001r rrrr 1000", Op::St, storePlain,  WordOps, "", "Store through Y")),
    aliased(row("std", {{{Z}, rr}},       "1000 001r rrrr 0000", Op::St, storePlain,  WordOps, "", "Store through Z")),

    row("lpm",  {},           "1001 0101 1100 1000", Op::Lpm,     three, Lpm,        "", "Load r0 from flash at Z"),
    row("lpm",  {rd, {Z}},    "1001 000d dddd 0100", Op::Lpm,     three, LpmToAny,   "", "Load from flash at Z"),
    row("lpm",  {rd, {ZInc}}, "1001 000d dddd 0101", Op::LpmInc,  three, LpmToAny,   "", "Load from flash at Z, then raise it"),
    row("elpm", {},           "1001 0101 1101 1000", Op::Elpm,    three, Elpm,       "", "Load r0 from flash at RAMPZ:Z"),
    row("elpm", {rd, {Z}},    "1001 000d dddd 0110", Op::Elpm,    three, ElpmToAny,  "", "Load from flash at RAMPZ:Z"),
    row("elpm", {rd, {ZInc}}, "1001 000d dddd 0111", Op::ElpmInc, three, ElpmToAny,  "", "Load from flash at RAMPZ:Z, then raise it"),
    row("spm",  {},           "1001 0101 1110 1000", Op::Spm,     one,   Spm,        "", "Write to flash; its time varies"),
    row("spm",  {{{ZInc}}},   "1001 0101 1111 1000", Op::Spm,     one,   SpmPostInc, "", "Write to flash, then raise Z; its time varies"),

    row("in",    {rd, ioA},      "1011 0aad dddd aaaa", Op::In,    one,             0,      "",  "Read an I/O register"),
    row("out",   {ioA, rr},      "1011 1aar rrrr aaaa", Op::Out,   one,             0,      "",  "Write an I/O register"),
    row("push",  {rr},           "1001 001r rrrr 1111", Op::Push,  storePlain,      Sram,   "",  "Push on the stack"),
    row("pop",   {rd},           "1001 000d dddd 1111", Op::Pop,   {2, 2, 2, 2, 3}, Sram,   "",  "Pop from the stack"),
    row("xch",   {{{Z}, rd}},    "1001 001d dddd 0100", Op::Xch,   two,             Atomic, "",  "Exchange with the byte at Z"),
    row("las",   {{{Z}, rd}},    "1001 001d dddd 0101", Op::Las,   two,             Atomic, "",  "Load the byte at Z and set bits in it"),
    row("lac",   {{{Z}, rd}},    "1001 001d dddd 0110", Op::Lac,   two,             Atomic, "",  "Load the byte at Z and clear bits in it"),
    row("lat",   {{{Z}, rd}},    "1001 001d dddd 0111", Op::Lat,   two,             Atomic, "",  "Load the byte at Z and toggle bits in it"),
    row("sbi",   {lowIoA, bitB}, "1001 1010 aaaa abbb", Op::Sbi,   storePlain,      0,      "",  "Set an I/O bit"),
    row("cbi",   {lowIoA, bitB}, "1001 1000 aaaa abbb", Op::Cbi,   storePlain,      0,      "",  "Clear an I/O bit"),
    row("bst",   {rd, bitB},     "1111 101d dddd 0bbb", Op::Bst,   one,             0,      "T", "Copy a register's bit to T"),
    row("bld",   {rd, bitB},     "1111 100d dddd 0bbb", Op::Bld,   one,             0,      "",  "Copy T to a register's bit"),
    row("nop",   {},             "0000 0000 0000 0000", Op::Nop,   one,             0,      "",  "Do nothing"),
    row("sleep", {},             "1001 0101 1000 1000", Op::Sleep, one,             0,      "",  "Sleep until an interrupt"),
    row("wdr",   {},             "1001 0101 1010 1000", Op::Wdr,   one,             0,      "",  "Restart the watchdog"),
    row("break", {},             "1001 0101 1001 1000", Op::Break, one,             Break,  "",  "Stop for the debugger, if one is enabled"),

    change("sec", "1001 0100 0000 1000", "C", "Set carry"),
    change("clc", "1001 0100 1000 1000", "C", "Clear carry"),
    change("sez", "1001 0100 0001 1000", "Z", "Set the zero flag"),
    change("clz", "1001 0100 1001 1000", "Z", "Clear the zero flag"),
    change("sen", "1001 0100 0010 1000", "N", "Set the negative flag"),
    change("cln", "1001 0100 1010 1000", "N", "Clear the negative flag"),
    change("sev", "1001 0100 0011 1000", "V", "Set overflow"),
    change("clv", "1001 0100 1011 1000", "V", "Clear overflow"),
    change("ses", "1001 0100 0100 1000", "S", "Set the sign flag"),
    change("cls", "1001 0100 1100 1000", "S", "Clear the sign flag"),
    change("seh", "1001 0100 0101 1000", "H", "Set half carry"),
    change("clh", "1001 0100 1101 1000", "H", "Clear half carry"),
    change("set", "1001 0100 0110 1000", "T", "Set T"),
    change("clt", "1001 0100 1110 1000", "T", "Clear T"),
    change("sei", "1001 0100 0111 1000", "I", "Enable interrupts"),
    change("cli", "1001 0100 1111 1000", "I", "Disable interrupts"),
    aliased(row("bset", {bitB}, "1001 0100 0bbb 1000", Op::Bset, one, 0, "I T H S V N Z C", "Set a bit of SREG")),
    aliased(row("bclr", {bitB}, "1001 0100 1bbb 1000", Op::Bclr, one, 0, "I T H S V N Z C", "Clear a bit of SREG")),
});
// clang-format on

constexpr MnemonicIndex byMnemonic(table);

} // namespace

std::span<const Form> forms() {
    return table;
}

std::span<const Form> formsOf(std::string_view mnemonic) {
    const auto [first, count] = byMnemonic.find(mnemonic);
    return forms().subspan(first, count);
}

bool available(const Device& device, const Form& form) {
    return form.cycles[device.core] != 0 && (device.features & form.needs) == form.needs;
}

} // namespace isocycle::avr
