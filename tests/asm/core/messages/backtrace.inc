.macro pin_high
        sbi PORTB, @0
.endm
.macro pulse
        pin_high @0 + 1
.endm
        pulse 7
