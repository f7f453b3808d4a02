#include "targets/hc11/instructions.hpp"

#include "targets/mnemonic_index.hpp"

namespace isocycle::hc11 {
namespace {

using enum Subject;
using Op = Operation;

constexpr Form row(std::string_view mnemonic, Operation operation, Subject subject, Opcode immediate,
                   Opcode direct, Opcode extended, Opcode indexedX, Opcode indexedY, std::string_view flags,
                   std::string_view summary) {
    return {mnemonic, operation, subject, {{{}, immediate, direct, extended, indexedX, indexedY}},
            flags,    summary};
}

constexpr Form relative(std::string_view mnemonic, Operation operation, Opcode opcode,
                        std::string_view summary) {
    return {mnemonic, operation, None, {{{}, {}, {}, {}, {}, {}, opcode}}, "", summary};
}

constexpr Form inherent(std::string_view mnemonic, Operation operation, Subject subject, Opcode opcode,
                        std::string_view flags, std::string_view summary) {
    return {mnemonic, operation, subject, {opcode}, flags, summary};
}

// Each opcode has its E cycles beside it.
// clang-format off
constexpr auto table = std::to_array<Form>({
    //                            immediate    direct       extended     indexed by X indexed by Y
    row("ldaa",  Op::Load,  A,    {0x86, 2},   {0x96, 3},   {0xB6, 4},   {0xA6, 4},   {0x18A6, 5}, "N Z V",     "Load A"),
    row("ldab",  Op::Load,  B,    {0xC6, 2},   {0xD6, 3},   {0xF6, 4},   {0xE6, 4},   {0x18E6, 5}, "N Z V",     "Load B"),
    row("ldd",   Op::Load,  D,    {0xCC, 3},   {0xDC, 4},   {0xFC, 5},   {0xEC, 5},   {0x18EC, 6}, "N Z V",     "Load D"),
    row("ldx",   Op::Load,  X,    {0xCE, 3},   {0xDE, 4},   {0xFE, 5},   {0xEE, 5},   {0xCDEE, 6}, "N Z V",     "Load X"),
    row("ldy",   Op::Load,  Y,    {0x18CE, 4}, {0x18DE, 5}, {0x18FE, 6}, {0x1AEE, 6}, {0x18EE, 6}, "N Z V",     "Load Y"),
    row("lds",   Op::Load,  Sp,   {0x8E, 3},   {0x9E, 4},   {0xBE, 5},   {0xAE, 5},   {0x18AE, 6}, "N Z V",     "Load SP"),
    row("staa",  Op::Store, A,    {},          {0x97, 3},   {0xB7, 4},   {0xA7, 4},   {0x18A7, 5}, "N Z V",     "Store A"),
    row("stab",  Op::Store, B,    {},          {0xD7, 3},   {0xF7, 4},   {0xE7, 4},   {0x18E7, 5}, "N Z V",     "Store B"),
    row("std",   Op::Store, D,    {},          {0xDD, 4},   {0xFD, 5},   {0xED, 5},   {0x18ED, 6}, "N Z V",     "Store D"),
    row("stx",   Op::Store, X,    {},          {0xDF, 4},   {0xFF, 5},   {0xEF, 5},   {0xCDEF, 6}, "N Z V",     "Store X"),
    row("sty",   Op::Store, Y,    {},          {0x18DF, 5}, {0x18FF, 6}, {0x1AEF, 6}, {0x18EF, 6}, "N Z V",     "Store Y"),
    row("sts",   Op::Store, Sp,   {},          {0x9F, 4},   {0xBF, 5},   {0xAF, 5},   {0x18AF, 6}, "N Z V",     "Store SP"),
    row("adda",  Op::Add,   A,    {0x8B, 2},   {0x9B, 3},   {0xBB, 4},   {0xAB, 4},   {0x18AB, 5}, "H N Z V C", "Add to A"),
    row("addb",  Op::Add,   B,    {0xCB, 2},   {0xDB, 3},   {0xFB, 4},   {0xEB, 4},   {0x18EB, 5}, "H N Z V C", "Add to B"),
    row("addd",  Op::Add,   D,    {0xC3, 4},   {0xD3, 5},   {0xF3, 6},   {0xE3, 6},   {0x18E3, 7}, "N Z V C",   "Add to D"),
    row("adca",  Op::Adc,   A,    {0x89, 2},   {0x99, 3},   {0xB9, 4},   {0xA9, 4},   {0x18A9, 5}, "H N Z V C", "Add to A with carry"),
    row("adcb",  Op::Adc,   B,    {0xC9, 2},   {0xD9, 3},   {0xF9, 4},   {0xE9, 4},   {0x18E9, 5}, "H N Z V C", "Add to B with carry"),
    row("suba",  Op::Sub,   A,    {0x80, 2},   {0x90, 3},   {0xB0, 4},   {0xA0, 4},   {0x18A0, 5}, "N Z V C",   "Subtract from A"),
    row("subb",  Op::Sub,   B,    {0xC0, 2},   {0xD0, 3},   {0xF0, 4},   {0xE0, 4},   {0x18E0, 5}, "N Z V C",   "Subtract from B"),
    row("subd",  Op::Sub,   D,    {0x83, 4},   {0x93, 5},   {0xB3, 6},   {0xA3, 6},   {0x18A3, 7}, "N Z V C",   "Subtract from D"),
    row("sbca",  Op::Sbc,   A,    {0x82, 2},   {0x92, 3},   {0xB2, 4},   {0xA2, 4},   {0x18A2, 5}, "N Z V C",   "Subtract from A with borrow"),
    row("sbcb",  Op::Sbc,   B,    {0xC2, 2},   {0xD2, 3},   {0xF2, 4},   {0xE2, 4},   {0x18E2, 5}, "N Z V C",   "Subtract from B with borrow"),
    row("cmpa",  Op::Cmp,   A,    {0x81, 2},   {0x91, 3},   {0xB1, 4},   {0xA1, 4},   {0x18A1, 5}, "N Z V C",   "Compare with A"),
    row("cmpb",  Op::Cmp,   B,    {0xC1, 2},   {0xD1, 3},   {0xF1, 4},   {0xE1, 4},   {0x18E1, 5}, "N Z V C",   "Compare with B"),
    row("cpd",   Op::Cmp,   D,    {0x1A83, 5}, {0x1A93, 6}, {0x1AB3, 7}, {0x1AA3, 7}, {0xCDA3, 7}, "N Z V C",   "Compare with D"),
    row("cpx",   Op::Cmp,   X,    {0x8C, 4},   {0x9C, 5},   {0xBC, 6},   {0xAC, 6},   {0xCDAC, 7}, "N Z V C",   "Compare with X"),
    row("cpy",   Op::Cmp,   Y,    {0x188C, 5}, {0x189C, 6}, {0x18BC, 7}, {0x1AAC, 7}, {0x18AC, 7}, "N Z V C",   "Compare with Y"),
    row("anda",  Op::And,   A,    {0x84, 2},   {0x94, 3},   {0xB4, 4},   {0xA4, 4},   {0x18A4, 5}, "N Z V",     "And into A"),
    row("andb",  Op::And,   B,    {0xC4, 2},   {0xD4, 3},   {0xF4, 4},   {0xE4, 4},   {0x18E4, 5}, "N Z V",     "And into B"),
    row("bita",  Op::Bit,   A,    {0x85, 2},   {0x95, 3},   {0xB5, 4},   {0xA5, 4},   {0x18A5, 5}, "N Z V",     "Test bits of A"),
    row("bitb",  Op::Bit,   B,    {0xC5, 2},   {0xD5, 3},   {0xF5, 4},   {0xE5, 4},   {0x18E5, 5}, "N Z V",     "Test bits of B"),
    row("oraa",  Op::Or,    A,    {0x8A, 2},   {0x9A, 3},   {0xBA, 4},   {0xAA, 4},   {0x18AA, 5}, "N Z V",     "Or into A"),
    row("orab",  Op::Or,    B,    {0xCA, 2},   {0xDA, 3},   {0xFA, 4},   {0xEA, 4},   {0x18EA, 5}, "N Z V",     "Or into B"),
    row("eora",  Op::Eor,   A,    {0x88, 2},   {0x98, 3},   {0xB8, 4},   {0xA8, 4},   {0x18A8, 5}, "N Z V",     "Exclusive or into A"),
    row("eorb",  Op::Eor,   B,    {0xC8, 2},   {0xD8, 3},   {0xF8, 4},   {0xE8, 4},   {0x18E8, 5}, "N Z V",     "Exclusive or into B"),
    row("neg",   Op::Neg,   None, {},          {},          {0x70, 6},   {0x60, 6},   {0x1860, 7}, "N Z V C",   "Negate memory"),
    row("com",   Op::Com,   None, {},          {},          {0x73, 6},   {0x63, 6},   {0x1863, 7}, "N Z V C",   "Invert every bit of memory"),
    row("lsr",   Op::Lsr,   None, {},          {},          {0x74, 6},   {0x64, 6},   {0x1864, 7}, "N Z V C",   "Shift memory right, filling with 0"),
    row("ror",   Op::Ror,   None, {},          {},          {0x76, 6},   {0x66, 6},   {0x1866, 7}, "N Z V C",   "Rotate memory right through carry"),
    row("asr",   Op::Asr,   None, {},          {},          {0x77, 6},   {0x67, 6},   {0x1867, 7}, "N Z V C",   "Shift memory right, keeping the sign"),
    row("asl",   Op::Asl,   None, {},          {},          {0x78, 6},   {0x68, 6},   {0x1868, 7}, "N Z V C",   "Shift memory left"),
    row("rol",   Op::Rol,   None, {},          {},          {0x79, 6},   {0x69, 6},   {0x1869, 7}, "N Z V C",   "Rotate memory left through carry"),
    row("dec",   Op::Dec,   None, {},          {},          {0x7A, 6},   {0x6A, 6},   {0x186A, 7}, "N Z V",     "Subtract one from memory"),
    row("inc",   Op::Inc,   None, {},          {},          {0x7C, 6},   {0x6C, 6},   {0x186C, 7}, "N Z V",     "Add one to memory"),
    row("tst",   Op::Tst,   None, {},          {},          {0x7D, 6},   {0x6D, 6},   {0x186D, 7}, "N Z V C",   "Test memory for zero or minus"),
    row("clr",   Op::Clr,   None, {},          {},          {0x7F, 6},   {0x6F, 6},   {0x186F, 7}, "N Z V C",   "Clear memory"),
    row("bset",  Op::Bset,  None, {},          {0x14, 6},   {},          {0x1C, 7},   {0x181C, 8}, "N Z V",     "Set the bits of a mask"),
    row("bclr",  Op::Bclr,  None, {},          {0x15, 6},   {},          {0x1D, 7},   {0x181D, 8}, "N Z V",     "Clear the bits of a mask"),
    row("brset", Op::Brset, None, {},          {0x12, 6},   {},          {0x1E, 7},   {0x181E, 8}, "",          "Branch if all bits of a mask are set"),
    row("brclr", Op::Brclr, None, {},          {0x13, 6},   {},          {0x1F, 7},   {0x181F, 8}, "",          "Branch if all bits of a mask are clear"),
    row("jmp",   Op::Jmp,   None, {},          {},          {0x7E, 3},   {0x6E, 3},   {0x186E, 4}, "",          "Jump"),
    row("jsr",   Op::Jsr,   None, {},          {0x9D, 5},   {0xBD, 6},   {0xAD, 6},   {0x18AD, 7}, "",          "Call"),

    relative("bra",   Op::Bra, {0x20, 3}, "Branch always"),
    relative("brn",   Op::Brn, {0x21, 3}, "Branch never"),
    relative("bhi",   Op::Bhi, {0x22, 3}, "Branch if higher, unsigned"),
    relative("bls",   Op::Bls, {0x23, 3}, "Branch if lower or the same, unsigned"),
    relative("bcc",   Op::Bcc, {0x24, 3}, "Branch if carry is clear"),
    relative("bcs",   Op::Bcs, {0x25, 3}, "Branch if carry is set"),
    relative("bne",   Op::Bne, {0x26, 3}, "Branch if not equal"),
    relative("beq",   Op::Beq, {0x27, 3}, "Branch if equal"),
    relative("bvc",   Op::Bvc, {0x28, 3}, "Branch if overflow is clear"),
    relative("bvs",   Op::Bvs, {0x29, 3}, "Branch if overflow is set"),
    relative("bpl",   Op::Bpl, {0x2A, 3}, "Branch if plus"),
    relative("bmi",   Op::Bmi, {0x2B, 3}, "Branch if minus"),
    relative("bge",   Op::Bge, {0x2C, 3}, "Branch if greater or equal, signed"),
    relative("blt",   Op::Blt, {0x2D, 3}, "Branch if less, signed"),
    relative("bgt",   Op::Bgt, {0x2E, 3}, "Branch if greater, signed"),
    relative("ble",   Op::Ble, {0x2F, 3}, "Branch if less or equal, signed"),
    relative("bsr",   Op::Bsr, {0x8D, 6}, "Call, relative"),

    inherent("nega",  Op::Neg,              A,    {0x40, 2},   "N Z V C",   "Negate A"),
    inherent("negb",  Op::Neg,              B,    {0x50, 2},   "N Z V C",   "Negate B"),
    inherent("coma",  Op::Com,              A,    {0x43, 2},   "N Z V C",   "Invert every bit of A"),
    inherent("comb",  Op::Com,              B,    {0x53, 2},   "N Z V C",   "Invert every bit of B"),
    inherent("lsra",  Op::Lsr,              A,    {0x44, 2},   "N Z V C",   "Shift A right, filling with 0"),
    inherent("lsrb",  Op::Lsr,              B,    {0x54, 2},   "N Z V C",   "Shift B right, filling with 0"),
    inherent("lsrd",  Op::Lsr,              D,    {0x04, 3},   "N Z V C",   "Shift D right, filling with 0"),
    inherent("rora",  Op::Ror,              A,    {0x46, 2},   "N Z V C",   "Rotate A right through carry"),
    inherent("rorb",  Op::Ror,              B,    {0x56, 2},   "N Z V C",   "Rotate B right through carry"),
    inherent("asra",  Op::Asr,              A,    {0x47, 2},   "N Z V C",   "Shift A right, keeping the sign"),
    inherent("asrb",  Op::Asr,              B,    {0x57, 2},   "N Z V C",   "Shift B right, keeping the sign"),
    inherent("asla",  Op::Asl,              A,    {0x48, 2},   "N Z V C",   "Shift A left"),
    inherent("aslb",  Op::Asl,              B,    {0x58, 2},   "N Z V C",   "Shift B left"),
    inherent("asld",  Op::Asl,              D,    {0x05, 3},   "N Z V C",   "Shift D left"),
    inherent("rola",  Op::Rol,              A,    {0x49, 2},   "N Z V C",   "Rotate A left through carry"),
    inherent("rolb",  Op::Rol,              B,    {0x59, 2},   "N Z V C",   "Rotate B left through carry"),
    inherent("deca",  Op::Dec,              A,    {0x4A, 2},   "N Z V",     "Subtract one from A"),
    inherent("decb",  Op::Dec,              B,    {0x5A, 2},   "N Z V",     "Subtract one from B"),
    inherent("inca",  Op::Inc,              A,    {0x4C, 2},   "N Z V",     "Add one to A"),
    inherent("incb",  Op::Inc,              B,    {0x5C, 2},   "N Z V",     "Add one to B"),
    inherent("tsta",  Op::Tst,              A,    {0x4D, 2},   "N Z V C",   "Test A for zero or minus"),
    inherent("tstb",  Op::Tst,              B,    {0x5D, 2},   "N Z V C",   "Test B for zero or minus"),
    inherent("clra",  Op::Clr,              A,    {0x4F, 2},   "N Z V C",   "Clear A"),
    inherent("clrb",  Op::Clr,              B,    {0x5F, 2},   "N Z V C",   "Clear B"),
    inherent("rts",   Op::Rts,              None, {0x39, 5},   "",          "Return"),
    inherent("swi",   Op::Swi,              None, {0x3F, 14},  "I",         "Software interrupt"),
    inherent("rti",   Op::Rti,              None, {0x3B, 12},  "S X H I N Z V C", "Return from an interrupt"),
    inherent("wai",   Op::Wai,              None, {0x3E, 14},  "",          "Stack the registers and wait for an interrupt"),
    inherent("stop",  Op::Stop,             None, {0xCF, 2},   "",          "Stop the clocks, unless S is set"),
    inherent("test",  Op::Test,             None, {0x00, 1},   "",          "Count on the address bus until reset; test mode only"),
    inherent("nop",   Op::Nop,              None, {0x01, 2},   "",          "Do nothing"),
    inherent("psha",  Op::Push,             A,    {0x36, 3},   "",          "Push A"),
    inherent("pshb",  Op::Push,             B,    {0x37, 3},   "",          "Push B"),
    inherent("pshx",  Op::Push,             X,    {0x3C, 4},   "",          "Push X"),
    inherent("pshy",  Op::Push,             Y,    {0x183C, 5}, "",          "Push Y"),
    inherent("pula",  Op::Pull,             A,    {0x32, 4},   "",          "Pull A from the stack"),
    inherent("pulb",  Op::Pull,             B,    {0x33, 4},   "",          "Pull B from the stack"),
    inherent("pulx",  Op::Pull,             X,    {0x38, 5},   "",          "Pull X from the stack"),
    inherent("puly",  Op::Pull,             Y,    {0x1838, 6}, "",          "Pull Y from the stack"),
    inherent("inx",   Op::IncWord,          X,    {0x08, 3},   "Z",         "Add one to X"),
    inherent("iny",   Op::IncWord,          Y,    {0x1808, 4}, "Z",         "Add one to Y"),
    inherent("ins",   Op::IncWord,          Sp,   {0x31, 3},   "",          "Add one to SP"),
    inherent("dex",   Op::DecWord,          X,    {0x09, 3},   "Z",         "Subtract one from X"),
    inherent("dey",   Op::DecWord,          Y,    {0x1809, 4}, "Z",         "Subtract one from Y"),
    inherent("des",   Op::DecWord,          Sp,   {0x34, 3},   "",          "Subtract one from SP"),
    inherent("abx",   Op::AddB,             X,    {0x3A, 3},   "",          "Add B to X"),
    inherent("aby",   Op::AddB,             Y,    {0x183A, 4}, "",          "Add B to Y"),
    inherent("xgdx",  Op::Exchange,         X,    {0x8F, 3},   "",          "Exchange D and X"),
    inherent("xgdy",  Op::Exchange,         Y,    {0x188F, 4}, "",          "Exchange D and Y"),
    inherent("tsx",   Op::FromStackPointer, X,    {0x30, 3},   "",          "Copy SP + 1 to X"),
    inherent("tsy",   Op::FromStackPointer, Y,    {0x1830, 4}, "",          "Copy SP + 1 to Y"),
    inherent("txs",   Op::ToStackPointer,   X,    {0x35, 3},   "",          "Copy X - 1 to SP"),
    inherent("tys",   Op::ToStackPointer,   Y,    {0x1835, 4}, "",          "Copy Y - 1 to SP"),
    inherent("aba",   Op::Aba,              None, {0x1B, 2},   "H N Z V C", "Add B to A"),
    inherent("sba",   Op::Sba,              None, {0x10, 2},   "N Z V C",   "Subtract B from A"),
    inherent("cba",   Op::Cba,              None, {0x11, 2},   "N Z V C",   "Compare A with B"),
    inherent("tab",   Op::Tab,              None, {0x16, 2},   "N Z V",     "Copy A to B"),
    inherent("tba",   Op::Tba,              None, {0x17, 2},   "N Z V",     "Copy B to A"),
    inherent("tap",   Op::Tap,              None, {0x06, 2},   "S X H I N Z V C", "Copy A to the flags"),
    inherent("tpa",   Op::Tpa,              None, {0x07, 2},   "",          "Copy the flags to A"),
    inherent("daa",   Op::Daa,              None, {0x19, 2},   "N Z V C",   "Adjust A after a decimal addition"),
    inherent("mul",   Op::Mul,              None, {0x3D, 10},  "C",         "Multiply A by B into D"),
    inherent("idiv",  Op::Idiv,             None, {0x02, 41},  "Z V C",     "Divide D by X: quotient in X, remainder in D"),
    inherent("fdiv",  Op::Fdiv,             None, {0x03, 41},  "Z V C",     "Divide D by X to a fraction in X, remainder in D"),
    inherent("clc",   Op::Clc,              None, {0x0C, 2},   "C",         "Clear carry"),
    inherent("sec",   Op::Sec,              None, {0x0D, 2},   "C",         "Set carry"),
    inherent("clv",   Op::Clv,              None, {0x0A, 2},   "V",         "Clear overflow"),
    inherent("sev",   Op::Sev,              None, {0x0B, 2},   "V",         "Set overflow"),
    inherent("cli",   Op::Cli,              None, {0x0E, 2},   "I",         "Enable interrupts"),
    inherent("sei",   Op::Sei,              None, {0x0F, 2},   "I",         "Disable interrupts"),
});

struct Alias {
    std::string_view name;
    std::string_view mnemonic;
};
constexpr auto aliases = std::to_array<Alias>({
    {"lda", "ldaa"}, {"ldb", "ldab"}, {"ldad", "ldd"}, {"sta", "staa"}, {"stb", "stab"}, {"stad", "std"},
    {"ora", "oraa"}, {"orb", "orab"}, {"cmpd", "cpd"}, {"cmpx", "cpx"}, {"cmpy", "cpy"}, {"bhs", "bcc"},
    {"blo", "bcs"},  {"lsl", "asl"},  {"lsla", "asla"}, {"lslb", "aslb"}, {"lsld", "asld"},
});
// clang-format on

constexpr MnemonicIndex byMnemonic = [] {
    MnemonicIndex index(table);
    for (const Alias& alias : aliases)
        index.add(alias.name, index.find(alias.mnemonic).first);
    return index;
}();

/// For each of the four opcode pages and each opcode: 1 + row * modeCount + mode, or 0.
constexpr auto byOpcode = [] {
    std::array<std::array<std::uint16_t, 256>, 4> pages{};
    std::uint16_t entry = 0;
    for (const Form& form : table)
        for (const Opcode& opcode : form.opcodes)
            if (++entry; opcode.cycles != 0)
                pages[pageOf(opcode.code >> 8)][opcode.code & 0xFF] = entry;
    return pages;
}();

} // namespace

std::span<const Form> forms() {
    return table;
}

const Form* formOf(std::string_view mnemonic) {
    const auto [first, count] = byMnemonic.find(mnemonic);
    return count != 0 ? &table[first] : nullptr;
}

std::vector<std::string_view> mnemonics() {
    std::vector<std::string_view> names;
    names.reserve(table.size() + aliases.size());
    for (const Form& form : table)
        names.push_back(form.mnemonic);
    for (const Alias& alias : aliases)
        names.push_back(alias.name);
    return names;
}

std::optional<FormInMode> identify(std::uint8_t first, std::uint8_t second) {
    const std::size_t page = pageOf(first);
    const std::size_t entry = byOpcode[page][page == 0 ? first : second];
    if (entry == 0)
        return std::nullopt;
    return FormInMode{&table[(entry - 1) / modeCount], static_cast<Mode>((entry - 1) % modeCount)};
}

std::int64_t branchDistance(const Form& form, Mode mode, Address address, std::int64_t target) {
    return static_cast<std::int16_t>((target & 0xFFFF) - address - form.size(mode));
}

OperandLimits limitsOf(const Form& form, Mode mode) {
    switch (mode) {
    case Mode::Immediate:
        return isWide(form.subject) ? OperandLimits{"16-bit constant", -0x10000, 0xFFFF}
                                    : OperandLimits{"8-bit constant", -0x100, 0xFF};
    case Mode::Direct: return {"direct address", 0, 0xFF};
    case Mode::Extended: return {"address", -0x8000, 0xFFFF};
    case Mode::IndexedX:
    case Mode::IndexedY: return {"offset", 0, 0xFF};
    default: return {"operand", 0, 0};
    }
}

Encoding encode(const Form& form, Mode mode, const Operands& operands) {
    Encoding encoding;
    const std::uint16_t code = form.in(mode).code;
    if (code > 0xFF)
        encoding.append(code >> 8);
    encoding.append(code);
    for (int byte = form.operandSize(mode) - 1; byte >= 0; --byte)
        encoding.append(operands.value >> (8 * byte));
    if (form.takesMask())
        encoding.append(operands.mask);
    if (form.hasDistance(mode))
        encoding.append(operands.distance);
    return encoding;
}

} // namespace isocycle::hc11
