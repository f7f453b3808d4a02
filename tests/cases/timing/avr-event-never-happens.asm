; args: --target avr
; expect: violated
; expect from: the contract language
; A gap that no path measures proves nothing.
.include "m328Pdef.inc"
;@ event up = rise io[PORTB].0
;@ routine
;@   gap up to up == 5
subject:
    sbi PORTC,0
    ret
