// Macros and repeats. A body names its arguments as `\1` to `\9`, as `~1~`, or by the names in its heading;
// `\@` is a number that differs in each call.
#pragma once

#include "asm/dialects/hc11/directives.hpp"

namespace isocycle::as11 {

/// `NAME macro [PARAMETERS]` or `macro NAME [PARAMETERS]`
void beginMacro(const Call& call);
void callMacro(Assembler& assembler, const Macro& macro, const Line& line);
bool pasteArguments(const Assembler& assembler, std::string_view line, const MacroCall& call,
                    std::string& out);
void declareLocals(const Call& call);
void exitMacro(const Call& call);

/// `rept COUNT` up to `endr`
void repeatBlock(const Call& call);
/// `while CONDITION` up to `endw`
void repeatWhile(const Call& call);
/// A09's `repeat COUNT`, for the next line alone.
void repeatNextLine(const Call& call);
/// How often `source` says to repeat; 0 after an error.
std::int64_t repeatCount(Assembler& assembler, std::string_view source);

} // namespace isocycle::as11
