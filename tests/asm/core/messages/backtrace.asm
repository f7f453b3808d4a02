.include "m8def.inc"
.include "backtrace.inc"
.macro forever
        forever
.endm
        forever
