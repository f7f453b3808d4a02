.include "m8def.inc"
.def count = r16
start:  ldi r3, 1
        ldi cuont, 1
        sbi PORTB, 8
        out 64, count
        ldi count, r17
        ldd r0, X+1
        lpm r0, Y
        add r0
        call start
        breq far
.org 200
far:    ret
