"""Small programs whose bytes and cycles follow from the AVR instruction set manual."""

# sbi 2, nop 1, cbi 2, ret 4.
PULSE = """\
.include "m328Pdef.inc"
;@ routine
;@   cycles == 9
pulse:  sbi PORTB, 0
        nop
        cbi PORTB, 0
        ret
"""
PULSE_BYTES = bytes.fromhex("289A 0000 2898 0895")
DRIFTED = PULSE.replace("nop", "nop\n        nop")

# With level 7: cpi 1, brne 1, two nops, ret 4, which is 8. Otherwise 7.
UNBALANCED = """\
.device ATmega328P
;@ routine
;@   input level = r16
;@   cycles == 7
choose: cpi r16, 7
        brne done
        nop
        nop
done:   ret
"""
