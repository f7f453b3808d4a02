// The 68HC11 as the analyzer sees it: decoder, disassembler and registers.
#include "targets/hc11/registers.hpp"

#include <fmt/format.h>

namespace isocycle::hc11 {
namespace {

// clang-format off
constexpr std::array<RegisterInfo, reg::Count> registerInfo{{
    {"a"}, {"b"}, {"x", 16}, {"y", 16}, {"sp", 16},
    {"ccr.c", 1}, {"ccr.v", 1}, {"ccr.z", 1}, {"ccr.n", 1}, {"ccr.i", 1}, {"ccr.h", 1}, {"ccr.x", 1}, {"ccr.s", 1},
}};
// clang-format on

Flow flowOf(const Form& form, Mode mode) {
    const bool indexed = mode == Mode::IndexedX || mode == Mode::IndexedY;
    switch (form.operation) {
    case Operation::Brn: return Flow::Next;
    case Operation::Bra:
    case Operation::Jmp: return indexed ? Flow::ComputedJump : Flow::Jump;
    case Operation::Bsr:
    case Operation::Jsr: return indexed ? Flow::ComputedCall : Flow::Call;
    case Operation::Swi: return Flow::ComputedCall;
    case Operation::Rts:
    case Operation::Rti: return Flow::Return;
    case Operation::Wai:
    case Operation::Stop: return Flow::Wait;
    default: return form.hasDistance(mode) ? Flow::Branch : Flow::Next;
    }
}

std::string operandText(const Form& form, Mode mode, std::int32_t value) {
    switch (mode) {
    case Mode::Immediate: return fmt::format(" #${:0{}X}", value, 2 * form.operandSize(mode));
    case Mode::Direct: return fmt::format(" ${:02X}", value);
    case Mode::Extended:
        return fmt::format(" {}${:04X}", value <= 0xFF && form.has(Mode::Direct) ? ">" : "", value);
    case Mode::IndexedX: return fmt::format(" {},x", value);
    case Mode::IndexedY: return fmt::format(" {},y", value);
    default: return "";
    }
}

/// In the data sheet's letters: "18 1E ff mm rr".
std::string encodingText(const Form& form, Mode mode) {
    constexpr std::array<std::string_view, modeCount> letters{"", " ii", " dd", " hh ll", " ff", " ff", ""};
    const std::uint16_t code = form.in(mode).code;
    std::string text = code > 0xFF ? fmt::format("{:02X} ", code >> 8) : "";
    const bool wideConstant = mode == Mode::Immediate && isWide(form.subject);
    return text + fmt::format("{:02X}{}{}{}", code & 0xFF,
                              wideConstant ? " jj kk" : letters[static_cast<std::size_t>(mode)],
                              form.takesMask() ? " mm" : "", form.hasDistance(mode) ? " rr" : "");
}

class Hc11Cpu final : public Cpu {
public:
    std::string_view name() const override { return "hc11"; }
    int clocksPerCycle() const override { return 4; }
    bool bigEndian() const override { return true; }
    bool codeInDataSpace() const override { return true; }
    Address codeAlignment() const override { return 1; }

    std::optional<Instruction> decode(const Device& /*device*/, Address address,
                                      const CodeWindow& bytes) const override {
        const auto found = identify(bytes[0], bytes[1]);
        if (!found)
            return std::nullopt;
        const auto [form, mode] = *found;
        Instruction instruction{.address = address,
                                .operands = {0, 0, packAddressing(mode, form->subject)},
                                .form = static_cast<std::uint16_t>(form - forms().data()),
                                .operation = static_cast<std::uint8_t>(form->operation),
                                .size = static_cast<std::uint8_t>(form->size(mode)),
                                .cycles = form->in(mode).cycles,
                                .takenCycles = form->in(mode).cycles,
                                .flow = flowOf(*form, mode)};
        std::size_t next = form->in(mode).code > 0xFF ? 2 : 1;
        for (int byte = 0; byte < form->operandSize(mode); ++byte)
            instruction.operands[0] = instruction.operands[0] << 8 | bytes[next++];
        if (form->takesMask())
            instruction.operands[1] = bytes[next++];
        if (form->hasDistance(mode))
            instruction.target = (instruction.next() + static_cast<std::int8_t>(bytes[next])) & 0xFFFF;
        else if (instruction.flow == Flow::Jump || instruction.flow == Flow::Call)
            instruction.target = instruction.operands[0];
        return instruction;
    }

    std::string format(const Device& /*device*/, const Instruction& instruction) const override {
        const Form& form = forms()[instruction.form];
        const Mode mode = modeOf(instruction);
        std::string text = std::string(form.mnemonic) + operandText(form, mode, instruction.operands[0]);
        if (form.takesMask())
            text += fmt::format(" #${:02X}", instruction.operands[1]);
        if (form.hasDistance(mode))
            text += fmt::format(" ${:04X}", instruction.target);
        return text;
    }

    InstructionHelp help(const Instruction& instruction) const override {
        const Form& form = forms()[instruction.form];
        return {std::string(form.summary), encodingText(form, modeOf(instruction)), std::string(form.flags)};
    }

    std::vector<std::string_view> mnemonics(const Device& /*device*/) const override {
        return hc11::mnemonics();
    }

    std::vector<std::string> padding(Cycles cycles) const override {
        return paddingFrom(cycles, {"brn *", 3}, {"nop", 2});
    }

    std::span<const RegisterInfo> registers() const override { return registerInfo; }

    RegisterGroup registerNamed(std::string_view name) const override {
        if (name == "d")
            return {reg::B, reg::A};
        if (name == "ccr")
            return consecutiveRegisters(reg::Carry, 8);
        for (Register index = 0; index < reg::Carry; ++index)
            if (name == registerInfo[index].name)
                return {index};
        return {};
    }

    RegisterGroup registerAt(const Device& /*device*/, Address /*address*/) const override { return {}; }
    int registerShiftAt(const Device& /*device*/, Address /*address*/) const override { return 0; }

    StackModel stack(const Device& /*device*/) const override {
        return {.pointer = {reg::Sp}, .returnAddressSize = 2};
    }
};

constinit const Hc11Cpu instance;

} // namespace

const Cpu& cpu() {
    return instance;
}

} // namespace isocycle::hc11
