; args: --target avr
; expect: error
; expect from: the contract language
; No input satisfies both, so anything could be proved.
.include "m328Pdef.inc"
;@ routine
;@   input n = r16 in 0..3
;@   assume n > 9
;@   cycles == 1
subject:
    ret
