.include "m8def.inc"
.equ baud = 9600
start:  ldi r16, low(buad)
        out PORTV, r16
        rjnp start
again   nop
        .eqv speed = 1
        db 1, 2
start:  ret
.include "backtrace.imc"
.device ATmega9
