#include "asm/dialects/pic18/instructions.hpp"

#include "asm/dialects/pic18/directives.hpp"
#include "asm/source/text.hpp"

#include <fmt/core.h>

namespace isocycle::pic18 {
namespace {

constexpr std::int64_t lastBankStart = 0xF00;
constexpr std::int64_t lastIndexedOffset = 0x5F;

/// PCL and TOSL to TOSU, which the data sheets forbid as the destination of a move between files.
constexpr bool steersProgram(std::int64_t address) {
    return address == 0xFF9 || (address >= 0xFFD && address <= 0xFFF);
}

constexpr bool mayBeLeftOut(OperandKind kind) {
    return kind == OperandKind::Destination || kind == OperandKind::Access || kind == OperandKind::Fast;
}

class OperandReader {
public:
    OperandReader(Context& context, const Form& form, const Line& line)
        : context_(context), form_(form), rest_(line.operands) {}

    std::array<std::int64_t, 3> read() {
        takeMark(rest_, ','); // `movwf,x`
        bool more = !rest_.empty();
        for (std::size_t i = 0; i < values_.size() && form_.operands[i].kind != OperandKind::None; ++i) {
            const OperandKind kind = form_.operands[i].kind;
            if (!more && !mayBeLeftOut(kind)) {
                context_.core.messages.expected(
                    fmt::format("the {} of {}", limitsOf(kind).what, form_.mnemonic), rest_);
                return values_;
            }
            const bool leftOut = !more || (mayBeLeftOut(kind) && text::trimLeft(rest_).starts_with(','));
            values_[i] = leftOut ? defaultFor(kind) : take(kind, i);
            more = more && context_.takeComma(rest_);
        }
        if (more)
            context_.core.messages.error(
                "syntax", text::trim(rest_),
                fmt::format("too many operands: {} takes {}", form_.mnemonic, form_.operandCount()));
        return values_;
    }

private:
    std::int64_t defaultFor(OperandKind kind) const {
        if (kind != OperandKind::Access)
            return kind == OperandKind::Destination ? 1 : 0;
        const std::int64_t file = values_[0];
        const std::int64_t split = context_.core.program.device.accessSplit;
        return indexed_ || file < split || file >= lastBankStart + split ? 0 : 1;
    }

    std::int64_t take(OperandKind kind, std::size_t index) {
        if (const auto value = takeLetter(kind))
            return *value;
        if ((kind == OperandKind::File || kind == OperandKind::StackOffset) && takeMark(rest_, '['))
            return takeOffset(kind);

        const bool isDestination =
            index == 1 && kind == OperandKind::FullAddress && form_.operation != Operation::Lfsr;
        // The destination of a move is in its second word, and so is its `$`.
        const Argument argument =
            isDestination ? context_.takeArgument(rest_, 2) : context_.takeArgument(rest_);
        if (!argument.value.known)
            return 0;
        if (isTarget(kind))
            return target(kind, argument);
        check(kind, argument);
        if (isDestination && steersProgram(argument.value.number))
            context_.core.messages.error(
                "operand", argument.text,
                fmt::format("{} cannot write PCL, TOSL, TOSH or TOSU", form_.mnemonic));
        return argument.value.number;
    }

    /// W and F for a destination, A and B for the bank. They need no header, and ignore case.
    std::optional<std::int64_t> takeLetter(OperandKind kind) {
        if (kind != OperandKind::Destination && kind != OperandKind::Access)
            return std::nullopt;
        rest_ = text::trimLeft(rest_);
        const std::string_view after = text::trimLeft(rest_.substr(1));
        const std::size_t value =
            std::string_view(kind == OperandKind::Access ? "ab" : "wf").find(text::lower(rest_[0]));
        if (value == std::string_view::npos || (!after.empty() && after[0] != ','))
            return std::nullopt;
        rest_ = after;
        return value;
    }

    std::int64_t takeOffset(OperandKind kind) {
        const Argument offset = context_.takeArgument(rest_);
        if (!takeMark(rest_, ']'))
            context_.core.messages.expected("']'", rest_);
        if (!context_.extended)
            context_.core.messages.error(
                "operand", offset.text,
                "an offset in brackets needs the extended instruction set: `list pe=`");
        indexed_ = true;
        context_.core.checkRange(offset.value, 0,
                                 kind == OperandKind::File ? lastIndexedOffset : limitsOf(kind).max,
                                 "the offset from FSR2", offset.text);
        return offset.value.number;
    }

    std::int64_t target(OperandKind kind, const Argument& argument) {
        const std::int64_t written = argument.value.number;
        const std::int64_t value = operandValue(kind, written, context_.core.layout.address());
        if (written % 2 != 0)
            context_.warn(warnings::oddTarget, argument.text,
                          fmt::format("addresses count bytes, and 0x{:X} is odd; this goes to 0x{:X}",
                                      written, written & ~1));
        if (const OperandLimits limits = limitsOf(kind); !limits.allows(value))
            context_.core.messages.error("out-of-range", argument.text, limits.complaint(value));
        return value;
    }

    /// The vendor keeps the low bits of most operands that are too large, and programs rely on it.
    void check(OperandKind kind, const Argument& argument) {
        if (kind == OperandKind::Literal)
            return context_.checkFits(argument, 8, "a literal");
        if (kind == OperandKind::File || kind == OperandKind::FullAddress)
            return context_.checkFits(argument, 12, "a data address");
        const OperandLimits limits = limitsOf(kind);
        if (limits.allows(argument.value.number))
            return;
        const std::string complaint = limits.complaint(argument.value.number);
        if (kind == OperandKind::Fsr || form_.extended())
            context_.core.messages.error("out-of-range", argument.text, complaint);
        else
            context_.warn(warnings::truncated, argument.text, complaint + "; only its low bits count");
    }

    Context& context_;
    const Form& form_;
    std::string_view rest_;
    std::array<std::int64_t, 3> values_{};
    bool indexed_ = false;
};

} // namespace

void emitInstruction(Context& context, const Encoding& encoding, std::string_view text) {
    Assembler& core = context.core;
    if (core.layout.space() != Space::Code)
        return core.messages.error("wrong-section", text, "an instruction must stand in a code section");
    if (const Address address = core.layout.address(); address % 2 != 0 && address < eepromBase)
        core.messages.error("alignment", text,
                            fmt::format("an instruction cannot start at the odd address 0x{:X}", address));
    core.layout.emit(encoding.bytes(), Statement::Kind::Instruction, text);
}

void assembleInstruction(Context& context, const Form& form, const Line& line) {
    const Device& device = context.core.program.device;
    if (form.extended() && (device.features & HasExtendedSet) == 0)
        context.core.messages.error("unsupported-instruction", line.word,
                                    fmt::format("the {} has no extended instructions", device.name));
    else if (form.extended() && !context.extended)
        context.core.messages.error("unsupported-instruction", line.word,
                                    quote(line.word) + " needs the extended instruction set: `list pe=`");
    emitInstruction(context, encode(form, OperandReader(context, form, line).read()), line.text());
}

void directives::selectBank(Context& context, const Line& line) {
    emitInstruction(context, encode(*formOf("movlb"), {context.onlyArgument(line).value.number >> 8}),
                    line.text());
}

void directives::tableAccess(Context& context, const Line& line) {
    std::string mnemonic(line.text());
    std::erase_if(mnemonic, text::isBlank);
    const Form* form = formOf(mnemonic);
    if (form == nullptr)
        return context.core.messages.expected("*, *+, *- or +*", line.operands);
    emitInstruction(context, encode(*form), line.text());
}

} // namespace isocycle::pic18
