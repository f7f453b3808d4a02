// What each 68HC11 instruction does, on any Machine.
#pragma once

#include "targets/hc11/data_space.hpp"

namespace isocycle::hc11 {

template <Machine M>
class Semantics {
public:
    using Value = typename M::Value;

    explicit Semantics(M& machine) : machine_(machine), data_(machine) {}

    void execute(const Instruction& instruction) {
        const auto operation = static_cast<Operation>(instruction.operation);
        const Subject subject = subjectOf(instruction);
        if (operation == Operation::Store)
            data_.write(data_.addressOf(instruction), logical(get(subject), widthOf(subject)),
                        isWide(subject));
        else if (operation <= Operation::Eor)
            combine(operation, subject, operandOf(instruction));
        else if (operation <= Operation::Bclr)
            modify(operation, instruction);
        else if (operation <= Operation::Brclr)
            branchOnBits(operation == Operation::Brset, instruction);
        else if (operation <= Operation::Ble)
            branch(operation);
        else
            other(operation, subject, instruction);
    }

    Value acceptsInterrupts() { return logicalNot(get(reg::InterruptMask)); }

    /// `vector` is where the handler's address is kept.
    void enterInterrupt(Address vector, Address returnAddress, const Instruction* wokenFrom) {
        const bool stacked =
            wokenFrom != nullptr && static_cast<Operation>(wokenFrom->operation) == Operation::Wai;
        if (!stacked)
            stackRegisters(returnAddress);
        machine_.stall(stacked ? vectorFetchCycles : entryCycles);
        takeVector(vector);
    }

    /// The instruction after cli or tap always runs; the one after rti need not.
    static bool delaysInterrupts(const Instruction& instruction) { return instruction.flow != Flow::Return; }

private:
    static constexpr Address xirqVector = 0xFFF4;
    static constexpr Address swiVector = 0xFFF6;
    static constexpr int entryCycles = 14;
    static constexpr int vectorFetchCycles = 2;

    static constexpr int widthOf(Subject subject) { return isWide(subject) ? 16 : 8; }
    static constexpr Register registerOf(Subject subject) {
        return static_cast<Register>(isWide(subject)
                                         ? reg::X + static_cast<int>(subject) - static_cast<int>(Subject::X)
                                     : subject == Subject::A ? reg::A
                                                             : reg::B);
    }

    Value get(Register index) { return machine_.get(index); }
    void set(Register index, const Value& value) { machine_.set(index, value); }
    Value get(Subject subject) {
        return subject == Subject::D ? join(get(reg::A), get(reg::B), 8) : get(registerOf(subject));
    }
    void set(Subject subject, const Value& value) {
        if (subject != Subject::D)
            return set(registerOf(subject), value);
        set(reg::A, bits(value, 8, 8));
        set(reg::B, bits(value, 0, 8));
    }

    Value operandOf(const Instruction& instruction) {
        if (modeOf(instruction) == Mode::Immediate)
            return instruction.operands[0];
        return data_.read(data_.addressOf(instruction), isWide(subjectOf(instruction)));
    }

    void combine(Operation operation, Subject subject, const Value& operand) {
        const int width = widthOf(subject);
        using enum Operation;
        switch (operation) {
        case Load: return set(subject, logical(operand, width));
        case Add: return set(subject, add(get(subject), operand, 0, width));
        case Adc: return set(subject, add(get(subject), operand, get(reg::Carry), width));
        case Sub: return set(subject, subtract(get(subject), operand, 0, width));
        case Sbc: return set(subject, subtract(get(subject), operand, get(reg::Carry), width));
        case Cmp: subtract(get(subject), operand, 0, width); return;
        case Bit: logical(get(subject) & operand); return;
        case And: return set(subject, logical(get(subject) & operand));
        case Or: return set(subject, logical(get(subject) | operand));
        default: return set(subject, logical(get(subject) ^ operand));
        }
    }

    void modify(Operation operation, const Instruction& instruction) {
        const Subject subject = subjectOf(instruction);
        if (subject != Subject::None) {
            const Value before = operation == Operation::Clr ? Value(0) : get(subject);
            const Value result = modified(operation, before, 0, widthOf(subject));
            if (operation != Operation::Tst)
                set(subject, result);
        } else if (operation == Operation::Tst) {
            modified(operation, operandOf(instruction), 0, 8);
        } else {
            // clr reads its operand too, which matters to a register that a read changes.
            const Cell<Value> cell = data_.locate(data_.addressOf(instruction));
            data_.write(cell,
                        modified(operation, machine_.loadToModify(cell.address), instruction.operands[1], 8));
        }
    }

    Value modified(Operation operation, const Value& value, Integer mask, int width) {
        const int top = width - 1;
        using enum Operation;
        switch (operation) {
        case Neg: return subtract(0, value, 0, 8);
        case Com: set(reg::Carry, 1); return logical(value ^ 0xFF);
        case Lsr: return shifted(bits(value, 1, top), bit(value, 0), width);
        case Ror: return shifted(join(get(reg::Carry), bits(value, 1, 7), 7), bit(value, 0), 8);
        case Asr: return shifted(join(bit(value, 7), bits(value, 1, 7), 7), bit(value, 0), 8);
        case Asl: return shifted(bits(value, 0, top) << 1, bit(value, top), width);
        case Rol: return shifted(join(bits(value, 0, 7), get(reg::Carry), 1), bit(value, 7), 8);
        case Dec: return counted(stepped(value, -1), 8);
        case Inc: return counted(stepped(value, 1), 8);
        case Tst: set(reg::Carry, 0); return logical(value);
        case Clr: set(reg::Carry, 0); return logical(0);
        case Bset: return logical(value | mask);
        default: return logical(value & (mask ^ 0xFF));
        }
    }

    void branchOnBits(bool whenSet, const Instruction& instruction) {
        const Integer mask = instruction.operands[1];
        branchIf(machine_, isEqual(operandOf(instruction) & mask, whenSet ? mask : 0));
    }

    /// The branches come in pairs, and the second of each branches when the condition holds.
    void branch(Operation operation) {
        if (operation == Operation::Bra)
            return machine_.branch();
        if (operation == Operation::Brn)
            return;
        const int index = static_cast<int>(operation) - static_cast<int>(Operation::Bra);
        const Value holds = condition(static_cast<Operation>(static_cast<int>(Operation::Bra) + (index | 1)));
        branchIf(machine_, index % 2 != 0 ? holds : logicalNot(holds));
    }

    Value condition(Operation operation) {
        switch (operation) {
        case Operation::Bls: return get(reg::Carry) | get(reg::Zero);
        case Operation::Bcs: return get(reg::Carry);
        case Operation::Beq: return get(reg::Zero);
        case Operation::Bvs: return get(reg::Overflow);
        case Operation::Bmi: return get(reg::Negative);
        case Operation::Blt: return get(reg::Negative) ^ get(reg::Overflow);
        default: return (get(reg::Negative) ^ get(reg::Overflow)) | get(reg::Zero);
        }
    }

    void other(Operation operation, Subject subject, const Instruction& instruction) {
        using enum Operation;
        switch (operation) {
        case Bsr:
        case Jsr: data_.push(bits(static_cast<Integer>(instruction.next()), 0, 16), true); [[fallthrough]];
        case Jmp:
            if (instruction.flow == Flow::Jump || instruction.flow == Flow::Call)
                return machine_.branch();
            return machine_.jump(data_.addressOf(instruction));
        case Rts: return machine_.jump(data_.pull(true));
        case Swi: stackRegisters(instruction.next()); return takeVector(swiVector);
        case Rti: return returnFromInterrupt();
        case Wai:
            stackRegisters(instruction.next());
            machine_.stall(-vectorFetchCycles); // they come after the wait
            return machine_.sleep();
        case Stop:
            if (!machine_.decide(get(reg::StopDisable)))
                machine_.sleep();
            return;
        case Test: return machine_.unsupported("test runs until a reset, and only in a test mode");

        case Push: return data_.push(get(subject), isWide(subject));
        case Pull: return set(subject, data_.pull(isWide(subject)));
        case IncWord: return countWord(subject, 1);
        case DecWord: return countWord(subject, -1);
        case AddB: return set(subject, bits(get(subject) + get(reg::B), 0, 16));
        case Exchange: return exchange(subject);
        case FromStackPointer: return set(subject, moved(get(reg::Sp), 1, 16));
        case ToStackPointer: return set(reg::Sp, moved(get(subject), -1, 16));
        case Aba: return combine(Add, Subject::A, get(reg::B));
        case Sba: return combine(Sub, Subject::A, get(reg::B));
        case Cba: return combine(Cmp, Subject::A, get(reg::B));
        case Tab: return set(reg::B, logical(get(reg::A)));
        case Tba: return set(reg::A, logical(get(reg::B)));
        case Tap: return setConditionCodes(get(reg::A));
        case Tpa: return set(reg::A, getFlags(machine_, reg::Carry, 8));
        case Daa: return adjustDecimal();
        case Mul: set(Subject::D, get(reg::A) * get(reg::B)); return set(reg::Carry, bit(get(reg::B), 7));
        case Idiv: return divide();
        case Fdiv: return divideToFraction();
        case Clc: return set(reg::Carry, 0);
        case Sec: return set(reg::Carry, 1);
        case Clv: return set(reg::Overflow, 0);
        case Sev: return set(reg::Overflow, 1);
        case Cli: set(reg::InterruptMask, 0); return machine_.enableInterrupts(1);
        case Sei: set(reg::InterruptMask, 1); return machine_.enableInterrupts(0);
        default: return;
        }
    }

    Value withFlags(const Value& value, const Value& overflow, int width) {
        set(reg::Negative, bit(value, width - 1));
        set(reg::Zero, isEqual(value, 0));
        set(reg::Overflow, overflow);
        return value;
    }
    Value logical(const Value& value, int width = 8) { return withFlags(value, 0, width); }
    Value counted(const Arithmetic<Value>& result, int width) {
        return withFlags(result.value, result.overflow, width);
    }
    Value shifted(const Value& value, const Value& carry, int width) {
        set(reg::Carry, carry);
        return withFlags(value, bit(value, width - 1) ^ carry, width);
    }
    Value add(const Value& a, const Value& b, const Value& carry, int width) {
        const Arithmetic<Value> sum = added(a, b, carry, width);
        set(reg::Carry, sum.carry);
        if (width == 8)
            set(reg::HalfCarry, sum.halfCarry);
        return counted(sum, width);
    }
    Value subtract(const Value& a, const Value& b, const Value& borrow, int width) {
        const Arithmetic<Value> difference = subtracted(a, b, borrow, width);
        set(reg::Carry, difference.carry);
        return counted(difference, width);
    }

    void countWord(Subject subject, Integer step) {
        const Value result = moved(get(subject), step, 16);
        set(subject, result);
        if (subject != Subject::Sp)
            set(reg::Zero, isEqual(result, 0));
    }

    void exchange(Subject subject) {
        const Value d = get(Subject::D);
        set(Subject::D, get(subject));
        set(subject, d);
    }

    /// The manual leaves V undefined.
    void adjustDecimal() {
        const Value a = get(reg::A);
        const Value low = isLess(9, bits(a, 0, 4)) | get(reg::HalfCarry);
        const Value high = isLess(0x99, a) | get(reg::Carry);
        set(reg::A, counted(added<Value>(a, choose(low, 0x06, 0) | choose(high, 0x60, 0), 0), 8));
        set(reg::Carry, high);
    }

    /// After a failed division the manual leaves the remainder undefined; here D then stays as it was.
    void finishDivision(const Value& failed, const Value& result, const Value& remainder) {
        const Value x = choose(failed, 0xFFFF, bits(result, 0, 16));
        set(reg::Carry, isEqual(get(reg::X), 0));
        set(reg::Zero, isEqual(x, 0));
        set(Subject::D, choose(failed, get(Subject::D), bits(remainder, 0, 16)));
        set(reg::X, x);
    }
    void divide() {
        const Value d = get(Subject::D);
        const Value x = get(reg::X);
        set(reg::Overflow, 0);
        finishDivision(isEqual(x, 0), quotient(d, x), modulo(d, x));
    }
    /// A byte of the quotient at a time, so that every value fits an Integer.
    void divideToFraction() {
        const Value high = get(Subject::D) << 8;
        const Value x = get(reg::X);
        const Value low = bits(modulo(high, x), 0, 16) << 8;
        const Value failed = logicalNot(isLess(get(Subject::D), x));
        set(reg::Overflow, failed);
        finishDivision(failed, join(bits(quotient(high, x), 0, 8), bits(quotient(low, x), 0, 8), 8),
                       modulo(low, x));
    }

    /// Once X is clear, only the hardware can set it.
    void setConditionCodes(const Value& codes) {
        const Value xirqMask = get(reg::XirqMask) & bit(codes, 6);
        setFlags(machine_, reg::Carry, 8, codes);
        set(reg::XirqMask, xirqMask);
        machine_.enableInterrupts(logicalNot(bit(codes, 4)));
    }

    void stackRegisters(Address returnAddress) {
        data_.push(bits(static_cast<Integer>(returnAddress), 0, 16), true);
        for (const Subject subject : {Subject::Y, Subject::X, Subject::A, Subject::B})
            data_.push(get(subject), isWide(subject));
        data_.push(getFlags(machine_, reg::Carry, 8), false);
    }
    void takeVector(Address vector) {
        set(reg::InterruptMask, 1);
        if (vector == xirqVector)
            set(reg::XirqMask, 1);
        machine_.jump(data_.read(static_cast<Integer>(vector), true));
    }
    void returnFromInterrupt() {
        setConditionCodes(data_.pull(false));
        for (const Subject subject : {Subject::B, Subject::A, Subject::X, Subject::Y})
            set(subject, data_.pull(isWide(subject)));
        machine_.jump(data_.pull(true));
    }

    M& machine_;
    DataSpace<M> data_;
};

} // namespace isocycle::hc11
