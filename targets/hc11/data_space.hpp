// How 68HC11 instructions reach memory: bytes, big-endian words and the stack.
#pragma once

#include "targets/arithmetic.hpp"
#include "targets/hc11/registers.hpp"

namespace isocycle::hc11 {

template <Machine M>
class DataSpace {
public:
    using Value = typename M::Value;

    explicit DataSpace(M& machine) : machine_(machine) {}

    /// The address of a direct, extended or indexed operand.
    Value addressOf(const Instruction& instruction) {
        const Mode mode = modeOf(instruction);
        if (mode != Mode::IndexedX && mode != Mode::IndexedY)
            return instruction.operands[0];
        return moved(machine_.get(mode == Mode::IndexedX ? reg::X : reg::Y), instruction.operands[0], 16);
    }

    Cell<Value> locate(const Value& address) { return locateCell(machine_, address); }

    Value read(const Value& address, bool wide) {
        Value first = machine_.load(locate(address).address);
        return wide ? join(first, machine_.load(locate(moved(address, 1, 16)).address), 8) : first;
    }

    void write(const Value& address, const Value& value, bool wide) {
        write(locate(address), wide ? bits(value, 8, 8) : value);
        if (wide)
            write(locate(moved(address, 1, 16)), bits(value, 0, 8));
    }

    void write(const Cell<Value>& cell, const Value& value) {
        if (cell.known && (*cell.known & 0xFFF) == initOffset)
            checkRegisterBase(*cell.known, value);
        machine_.store(cell.address, value);
    }

    void push(const Value& value, bool wide) {
        pushByte(wide ? bits(value, 0, 8) : value);
        if (wide)
            pushByte(bits(value, 8, 8));
    }
    Value pull(bool wide) {
        Value first = pullByte();
        return wide ? join(first, pullByte(), 8) : first;
    }

private:
    static constexpr Address initOffset = 0x3D;

    void pushByte(const Value& byte) {
        const Value top = machine_.get(reg::Sp);
        machine_.set(reg::Sp, moved(top, -1, 16));
        write(locate(top), byte);
    }
    Value pullByte() {
        const Value top = moved(machine_.get(reg::Sp), 1, 16);
        machine_.set(reg::Sp, top);
        return read(top, false);
    }

    /// The low nibble of INIT is the top nibble of the registers' address.
    void checkRegisterBase(Address address, const Value& init) {
        const Region* region = machine_.device().regionAt(address);
        if (region != nullptr && region->kind == RegionKind::Io &&
            !machine_.decide(isEqual(bits(init, 0, 4), static_cast<Integer>(address >> 12))))
            machine_.unsupported("a write to INIT that moves the registers is not modelled");
    }

    M& machine_;
};

} // namespace isocycle::hc11
