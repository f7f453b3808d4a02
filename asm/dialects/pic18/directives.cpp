#include "asm/dialects/pic18/directives.hpp"

#include "asm/dialects/keywords.hpp"

namespace isocycle::pic18 {
namespace directives {
namespace {

constexpr unsigned preprocessing = Directive::Verbatim | Directive::InBlock;
constexpr unsigned naming = Directive::OwnsLabel | Directive::NeedsLabel;

constexpr KeywordTable table{std::to_array<Keyword<Directive>>({
    {"if", {beginIf, preprocessing, Structure::If}},
    {"#if", {beginIf, preprocessing, Structure::If}},
    {"ifdef", {beginIfDefined, preprocessing, Structure::If}},
    {"#ifdef", {beginIfDefined, preprocessing, Structure::If}},
    {"ifndef", {beginIfUndefined, preprocessing, Structure::If}},
    {"#ifndef", {beginIfUndefined, preprocessing, Structure::If}},
    {"elif", {elseIf, preprocessing, Structure::Else}},
    {"#elif", {elseIf, preprocessing, Structure::Else}},
    {"elifdef", {elseIfDefined, preprocessing, Structure::Else}},
    {"#elifdef", {elseIfDefined, preprocessing, Structure::Else}},
    {"elifndef", {elseIfUndefined, preprocessing, Structure::Else}},
    {"#elifndef", {elseIfUndefined, preprocessing, Structure::Else}},
    {"else", {beginElse, preprocessing, Structure::Else}},
    {"#else", {beginElse, preprocessing, Structure::Else}},
    {"endif", {endIf, preprocessing, Structure::EndIf}},
    {"#endif", {endIf, preprocessing, Structure::EndIf}},
    {"macro", {beginMacro, naming | Directive::Verbatim, Structure::Macro}},
    {"endm", {endBody, preprocessing, Structure::EndMacro}},
    {"exitm", {exitMacro, preprocessing}},
    {"while", {beginWhile, preprocessing, Structure::Loop}},
    {"endw", {endBody, preprocessing, Structure::EndLoop}},
    {"include", {include, preprocessing}},
    {"#include", {include, preprocessing}},
    {"#define", {define, preprocessing}},
    {"#undefine", {undefine, preprocessing}},
    {"#undef", {undefine, preprocessing}},
    {"end", {end, preprocessing}},

    {"equ", {equate, naming | Directive::InBlock}},
    {"set", {set, naming | Directive::InBlock}},
    {".set", {set, naming}},
    {"constant", {constant}},
    {"variable", {variable}},
    {"local", {local, Directive::InBlock}},
    {"cblock", {beginBlock, Directive::InBlock}},
    {"endc", {endBlock, Directive::InBlock}},
    {"global", {exportNames}},
    {"extern", {importNames}},

    {"db", {bytes}},
    {"de", {bytes}},
    {"dw", {words}},
    {"da", {words}},
    {"data", {words}},
    {"dt", {returnTable}},
    {"dtm", {moveTable}},
    {"fill", {fill}},
    {"res", {reserve}},

    {"org", {origin, Directive::OwnsLabel}},
    {"code", {section, Directive::OwnsLabel}},
    {"code_pack", {section, Directive::OwnsLabel}},
    {"udata", {section, Directive::OwnsLabel}},
    {"udata_acs", {section, Directive::OwnsLabel}},
    {"udata_ovr", {section, Directive::OwnsLabel}},
    {"udata_shr", {section, Directive::OwnsLabel}},
    {"access_ovr", {section, Directive::OwnsLabel}},
    {"idata", {section, Directive::OwnsLabel}},
    {"idata_acs", {section, Directive::OwnsLabel}},
    {"config", {configSettings}},
    {"__config", {configByte}},
    {"__fuses", {configByte}},
    {"__idlocs", {idLocation}},
    {"idlocs", {idLocationList}},

    {"list", {list}},
    {"processor", {processor}},
    {"radix", {radix}},
    {"errorlevel", {errorLevel}},
    {"messg", {message, preprocessing}},
    {"error", {error, preprocessing}},
    {"#error", {error, preprocessing}},

    {"banksel", {selectBank}},
    {"tblrd", {tableAccess}},
    {"tblwt", {tableAccess}},

    // A PIC18 needs no code for these.
    {"bankisel", {ignore}},
    {"pagesel", {ignore}},
    {"pageselw", {ignore}},
    // These only shape the vendor's listing, warnings or debug data.
    {"nolist", {ignore}},
    {"expand", {ignore}},
    {"noexpand", {ignore}},
    {"page", {ignore}},
    {"space", {ignore}},
    {"title", {ignore}},
    {"subtitle", {ignore}},
    {"subtitl", {ignore}},
    {"stitle", {ignore}},
    {"assume", {ignore}},
    {"__maxram", {ignore}},
    {"__badram", {ignore}},
    {"__maxrom", {ignore}},
    {"__badrom", {ignore}},
    {".line", {ignore}},
    {".file", {ignore}},
    {".eof", {ignore}},
    {".ident", {ignore}},
    {".direct", {ignore}},
})};

} // namespace
} // namespace directives

const Directive* findDirective(std::string_view word) {
    return directives::table.find(word);
}

std::vector<std::string_view> directiveWords() {
    return directives::table.words();
}

} // namespace isocycle::pic18
