// The rules that the grammars of lines and of expressions share.
#pragma once

#include "asm/expressions/grammar.hpp"

namespace isocycle::as11 {

namespace pegtl = tao::pegtl;

/// Bytes past ASCII are letters, in whatever code page.
struct NameStart : pegtl::sor<pegtl::identifier_first, pegtl::one<'.', '?'>, pegtl::not_range<'\0', '\x7f'>> {
};
struct NameOther : pegtl::sor<NameStart, pegtl::digit, pegtl::one<'$', '@'>> {};
struct Name : pegtl::seq<NameStart, pegtl::star<NameOther>> {};

} // namespace isocycle::as11
