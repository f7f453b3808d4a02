.include "m8def.inc"
.macro load
        ldi r16, 300
.endm
        load
        load
; @ cycles == 4
;@cylces == 4
;;@ cycles == 4
.message "baud error ", 2, "%"
text:   .db "odd"
        .db "next"
.exit
;@ cycles == 4
