// The rules that the grammars of lines and of expressions share.
#pragma once

#include "asm/expressions/grammar.hpp"

namespace isocycle::as11 {

namespace pegtl = tao::pegtl;

struct NoBreakSpace : pegtl::seq<pegtl::opt<pegtl::one<'\xc2'>>, pegtl::one<'\xa0'>> {};
struct Utf8Tail : pegtl::range<'\x80', '\xbf'> {};
/// Past ASCII, in whatever code page. Were a no-break space a letter, it would make a label of an
/// instruction.
struct OtherLetter
    : pegtl::seq<pegtl::not_at<NoBreakSpace>, pegtl::not_range<'\0', '\x7f'>, pegtl::star<Utf8Tail>> {};

struct NameStart : pegtl::sor<pegtl::identifier_first, pegtl::one<'.', '?'>, OtherLetter> {};
struct NameOther : pegtl::sor<pegtl::identifier_other, pegtl::one<'.', '?', '$', '@'>, OtherLetter> {};
struct Name : pegtl::seq<NameStart, pegtl::star<NameOther>> {};

} // namespace isocycle::as11
