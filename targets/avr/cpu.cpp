// The AVR as the analyzer sees it: decoder, disassembler and registers.
#include "targets/avr/instructions.hpp"
#include "targets/avr/registers.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace isocycle::avr {
namespace {

// clang-format off
constexpr std::array<RegisterInfo, reg::Count> registerInfo{{
    {"r0"},  {"r1"},  {"r2"},  {"r3"},  {"r4"},  {"r5"},  {"r6"},  {"r7"},
    {"r8"},  {"r9"},  {"r10"}, {"r11"}, {"r12"}, {"r13"}, {"r14"}, {"r15"},
    {"r16"}, {"r17"}, {"r18"}, {"r19"}, {"r20"}, {"r21"}, {"r22"}, {"r23"},
    {"r24"}, {"r25"}, {"r26"}, {"r27"}, {"r28"}, {"r29"}, {"r30"}, {"r31"},
    {"sreg.c", 1}, {"sreg.z", 1}, {"sreg.n", 1}, {"sreg.v", 1},
    {"sreg.s", 1}, {"sreg.h", 1}, {"sreg.t", 1}, {"sreg.i", 1},
    {"sp", 16}, {"rampd"}, {"rampx"}, {"rampy"}, {"rampz"}, {"eind"},
}};
// clang-format on

const Form* matchingForm(const Device& device, std::uint32_t code) {
    for (const Form& form : forms())
        if (form.pattern.matches(code) && !form.alias && available(device, form))
            return &form;
    return nullptr;
}

Flow flowOf(Operation operation) {
    switch (operation) {
    case Operation::Jump: return Flow::Jump;
    case Operation::Call: return Flow::Call;
    case Operation::Ijmp:
    case Operation::Eijmp: return Flow::ComputedJump;
    case Operation::Icall:
    case Operation::Eicall: return Flow::ComputedCall;
    case Operation::Ret:
    case Operation::Reti: return Flow::Return;
    case Operation::Brbs:
    case Operation::Brbc: return Flow::Branch;
    case Operation::Sleep: return Flow::Wait;
    default: return operation >= Operation::Cpse && operation <= Operation::Sbis ? Flow::Skip : Flow::Next;
    }
}

/// Fills in the target and the cycles, which depend on the part and on the instruction behind a skip.
void addTiming(const Device& device, const Form& form, const CodeWindow& bytes, Instruction& instruction) {
    const Flow flow = instruction.flow;
    const bool movesReturnAddress = flow == Flow::Call || flow == Flow::ComputedCall || flow == Flow::Return;
    instruction.cycles = form.cycles[device.core] + (movesReturnAddress ? returnAddressSize(device) - 2 : 0);
    instruction.takenCycles = instruction.cycles + (flow == Flow::Branch ? 1 : 0);

    const OperandKind kind = form.operands[0].kind;
    if (flow == Flow::Skip) {
        const Form* skipped = matchingForm(device, wordAt(bytes, 2));
        const int size = skipped != nullptr ? skipped->pattern.size : 2;
        instruction.target = instruction.next() + size;
        instruction.takenCycles += size / 2;
    } else if (isTarget(kind)) {
        const Address base = kind == OperandKind::AbsoluteTarget ? 0 : instruction.next();
        instruction.target = (base + 2 * instruction.operands[0]) & ((2U << programCounterBits(device)) - 1);
    }
}

std::string operandText(OperandKind kind, std::int32_t value, Address target) {
    if (isRegister(kind))
        return fmt::format("r{}", value);
    if (isTarget(kind))
        return fmt::format("0x{:04X}", target / 2);
    switch (kind) {
    case OperandKind::YOffset: return fmt::format("Y+{}", value);
    case OperandKind::ZOffset: return fmt::format("Z+{}", value);
    case OperandKind::DataAddress: return fmt::format("0x{:04X}", value);
    case OperandKind::BitNumber:
    case OperandKind::WordConstant:
    case OperandKind::Round: return std::to_string(value);
    default: return isPointer(kind) ? std::string(spelling(kind)) : fmt::format("0x{:02X}", value);
    }
}

class AvrCpu final : public Cpu {
public:
    std::string_view name() const override { return "avr"; }
    int clocksPerCycle() const override { return 1; }
    bool bigEndian() const override { return false; }
    bool codeInDataSpace() const override { return false; }
    Address codeAlignment() const override { return 2; }

    std::optional<Instruction> decode(const Device& device, Address address,
                                      const CodeWindow& bytes) const override {
        const std::uint32_t code = wordAt(bytes, 0) | wordAt(bytes, 2) << 16;
        const Form* form = matchingForm(device, code);
        if (form == nullptr)
            return std::nullopt;
        Instruction instruction{.address = address,
                                .operands = {0, 0, form->implied},
                                .form = static_cast<std::uint16_t>(form - forms().data()),
                                .operation = static_cast<std::uint8_t>(form->operation),
                                .size = form->pattern.size,
                                .flow = flowOf(form->operation)};
        for (std::size_t index = 0; index < form->operandCount(); ++index) {
            const Operand& operand = form->operands[index];
            instruction.operands[index] = decodeOperand(operand, code);
            if (!limitsOf(device, operand.kind).allows(instruction.operands[index]))
                return std::nullopt;
        }
        addTiming(device, *form, bytes, instruction);
        return instruction;
    }

    std::string format(const Device& /*device*/, const Instruction& instruction) const override {
        const Form& form = forms()[instruction.form];
        std::string text(form.mnemonic);
        for (std::size_t index = 0; index < form.operandCount(); ++index) {
            text += index == 0 ? " " : ", ";
            text += operandText(form.operands[index].kind, instruction.operands[index], instruction.target);
        }
        return text;
    }

    InstructionHelp help(const Instruction& instruction) const override {
        const Form& form = forms()[instruction.form];
        return {std::string(form.summary), std::string(form.pattern.text), std::string(form.flags)};
    }

    std::vector<std::string_view> mnemonics(const Device& device) const override {
        std::vector<std::string_view> names;
        for (const Form& form : forms())
            if (available(device, form) && (names.empty() || names.back() != form.mnemonic))
                names.push_back(form.mnemonic);
        return names;
    }

    std::vector<std::string> padding(Cycles cycles) const override {
        return paddingFrom(cycles, {"nop", 1}, {"rjmp PC+1", 2});
    }

    std::span<const RegisterInfo> registers() const override { return registerInfo; }

    RegisterGroup registerNamed(std::string_view name) const override {
        if (name == "sp")
            return {reg::Sp};
        for (Register index = 0; index < reg::Carry; ++index)
            if (name == registerInfo[index].name)
                return {index};
        if (name.empty() || name[0] < 'x' || name[0] > 'z')
            return {};
        const auto low = static_cast<Register>(reg::X + 2 * (name[0] - 'x'));
        const auto high = static_cast<Register>(low + 1);
        const std::string_view half = name.substr(1);
        if (half.empty())
            return {low, high};
        return half == "l" ? RegisterGroup{low} : half == "h" ? RegisterGroup{high} : RegisterGroup{};
    }

    RegisterGroup registerAt(const Device& device, Address address) const override {
        const auto shown = registerByteAt(device, address);
        if (!shown)
            return {};
        return consecutiveRegisters(shown->index, shown->index == reg::Carry ? 8 : 1);
    }

    int registerShiftAt(const Device& device, Address address) const override {
        return registerByteAt(device, address).value_or(RegisterByte{}).shift;
    }

    StackModel stack(const Device& device) const override {
        if ((device.features & Sram) == 0)
            return {.levels = 3};
        return {.pointer = {reg::Sp}, .returnAddressSize = returnAddressSize(device), .returnAddressUnit = 2};
    }
};

constinit const AvrCpu instance;

} // namespace

const Cpu& cpu() {
    return instance;
}

} // namespace isocycle::avr
