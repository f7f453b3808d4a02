; args: --target avr
; expect: error
; expect from: the contract language
; A typo must not switch the check off.
.include "m328Pdef.inc"
;@ routine
;@   cylces == 4
subject:
    ret
