.include "m8def.inc"
        .dw (1 + 2
        .dw 1 +
        .dw 4 / (2 - 2)
        .dw 0b102
        .db 1, 2, \
            3, lost
.if later
.endif
later:  .dw 1 2
.org 1
        nop
