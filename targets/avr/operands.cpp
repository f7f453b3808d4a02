// How each kind of AVR operand is limited, written, and turned into bits and back.
#include "targets/avr/instructions.hpp"
#include "targets/avr/registers.hpp"

namespace isocycle::avr {
namespace {

std::int64_t fieldValue(OperandKind kind, std::int64_t value) {
    switch (kind) {
    case OperandKind::RegisterPair:
    case OperandKind::WordRegister: return value >> 1;
    case OperandKind::InvertedByte: return ~value;
    case OperandKind::TinyDataAddress: return (value & 0x0F) | (value & 0x40) >> 2 | (value & 0x30) << 1;
    default: return value;
    }
}

} // namespace

std::int32_t decodeOperand(const Operand& operand, std::uint32_t code) {
    const std::int32_t value = operand.field.extract(code);
    switch (operand.kind) {
    case OperandKind::UpperRegister:
    case OperandKind::MultiplyRegister: return 16 + value;
    case OperandKind::RegisterPair: return 2 * value;
    case OperandKind::WordRegister: return 24 + 2 * value;
    case OperandKind::TinyDataAddress:
        return (value & 0x0F) | (value & 0x60) >> 1 | ((value & 0x10) != 0 ? 0x40 : 0x80);
    case OperandKind::BranchTarget:
    case OperandKind::RelativeTarget: return operand.field.extractSigned(code);
    default: return value;
    }
}

std::int64_t operandValue(const Device& device, OperandKind kind, std::int64_t written, Address address) {
    if (kind != OperandKind::BranchTarget && kind != OperandKind::RelativeTarget)
        return written;
    const auto distance = static_cast<std::int64_t>(static_cast<std::uint64_t>(written) - address / 2 - 1);
    const std::int64_t words = device.codeSize / 2;
    const bool wraps =
        kind == OperandKind::RelativeTarget && words <= 4096 && written >= 0 && written < words;
    if (!wraps || limitsOf(device, kind).allows(distance))
        return distance;
    return distance < 0 ? distance + words : distance - words;
}

OperandLimits limitsOf(const Device& device, OperandKind kind) {
    switch (kind) {
    case OperandKind::AnyRegister: return {"register", coreOf(device) == Core::AvrRc ? 16 : 0, 31, 1, "r"};
    case OperandKind::UpperRegister: return {"register", 16, 31, 1, "r"};
    case OperandKind::MultiplyRegister: return {"register", 16, 23, 1, "r"};
    case OperandKind::RegisterPair: return {"register", 0, 30, 2, "r"};
    case OperandKind::WordRegister: return {"register", 24, 30, 2, "r"};
    case OperandKind::Byte:
    case OperandKind::InvertedByte: return {"constant", -256, 255};
    case OperandKind::WordConstant: return {"constant", 0, 63};
    case OperandKind::Round: return {"round", 0, 15};
    case OperandKind::BitNumber: return {"bit number", 0, 7};
    case OperandKind::IoAddress: return {"I/O address", 0, 63};
    case OperandKind::LowIoAddress: return {"I/O address", 0, 31};
    case OperandKind::DataAddress: return {"data address", 0, 0xFFFF};
    case OperandKind::TinyDataAddress: return {"data address", 0x40, 0xBF};
    case OperandKind::BranchTarget: return {"branch distance in words", -64, 63};
    case OperandKind::RelativeTarget: return {"jump distance in words", -2048, 2047};
    case OperandKind::AbsoluteTarget: return {"word address", 0, 0x3FFFFF};
    case OperandKind::YOffset:
    case OperandKind::ZOffset: return {"offset", 0, 63};
    default: return {"operand", 0, 0};
    }
}

Encoding encode(const Form& form, std::int64_t first, std::int64_t second) {
    const auto& [left, right] = form.operands;
    return form.pattern.with(left.field.deposit(fieldValue(left.kind, first)) | form.repeat.deposit(first) |
                             right.field.deposit(fieldValue(right.kind, second)));
}

std::string_view spelling(OperandKind kind) {
    constexpr std::array<std::string_view, 11> pointers{"X", "X+", "-X", "Y",   "Y+", "-Y",
                                                        "Z", "Z+", "-Z", "Y+q", "Z+q"};
    if (isPointer(kind))
        return pointers[static_cast<std::size_t>(kind) - static_cast<std::size_t>(OperandKind::X)];
    if (isRegister(kind))
        return "Rd";
    if (isTarget(kind))
        return "label";
    switch (kind) {
    case OperandKind::None: return "";
    case OperandKind::BitNumber: return "bit";
    case OperandKind::IoAddress:
    case OperandKind::LowIoAddress: return "port";
    case OperandKind::DataAddress:
    case OperandKind::TinyDataAddress: return "address";
    default: return "K";
    }
}

} // namespace isocycle::avr
