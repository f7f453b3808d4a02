#include "cli/lsp/documents.hpp"
#include "cli/lsp/framing.hpp"
#include "cli/lsp/uri.hpp"
#include "cli/lsp/words.hpp"

#include <doctest/doctest.h>

namespace isocycle::lsp {
namespace {

using Texts = std::vector<std::string>;

/// Each frame's body, or "!" for an error.
Texts framesIn(std::string_view bytes, std::size_t pieceSize) {
    FrameReader reader;
    Texts bodies;
    for (std::size_t at = 0; at < bytes.size(); at += pieceSize) {
        reader.feed(bytes.substr(at, pieceSize));
        while (const auto frame = reader.next())
            bodies.push_back(frame->error.empty() ? frame->body : "!");
    }
    return bodies;
}

std::string edited(std::string text, Range range, Encoding encoding = Encoding::Utf16) {
    Documents documents;
    documents.open("file:///a", std::move(text), 1);
    documents.edit("file:///a", range, encoding, "X", 2);
    return *documents.find("/a")->text;
}

TEST_CASE("frames do not depend on how the bytes are cut") {
    const std::string bytes = framed("{}") + "content-length:3\r\nContent-Type: x\r\n\r\n\r\n\n" +
                              framed("") + "Content-Length: 1\n\n7";
    for (std::size_t pieceSize = 1; pieceSize <= bytes.size(); ++pieceSize)
        CHECK(framesIn(bytes, pieceSize) == Texts{"{}", "\r\n\n", "", "7"});
}

TEST_CASE("the message after a broken one is found") {
    for (const std::string length : {"", "-1", "1x", "99999999999", "99999999999999999999999"})
        CHECK(framesIn("Content-Length: " + length + "\r\n\r\n{}" + framed("ok"), 7) == Texts{"!", "ok"});
    CHECK(framesIn("Content-Length: 1\r\n\r\n{too long}" + framed("ok"), 7) == Texts{"{", "ok"});
    for (const std::size_t junk : {maxHeaderSize - 10, maxHeaderSize, 10 * maxHeaderSize - 3})
        CHECK(framesIn(std::string(junk, 'x') + framed("ok"), 1000) == Texts{"ok"});
}

TEST_CASE("edits count in the agreed encoding") {
    CHECK(edited("é😀ab", {{0, 3}, {0, 4}}) == "é😀Xb");
    CHECK(edited("é😀ab", {{0, 2}, {0, 3}}, Encoding::Utf32) == "é😀Xb");
    CHECK(edited("é😀ab", {{0, 6}, {0, 7}}, Encoding::Utf8) == "é😀Xb");
}

TEST_CASE("edits know all line ends, and clamp what lies outside") {
    CHECK(edited("a\r\nb\rc\nd", {{1, 1}, {3, 0}}) == "a\r\nbXd");
    CHECK(edited("a\r\nb", {{0, 99}, {0, 99}}) == "aX\r\nb");
    CHECK(edited("a\n", {{7, 7}, {0, 0}}) == "a\nX");
    CHECK(endOf(Encoding::Utf16, "a\r\n😀") == Position{1, 2});
}

TEST_CASE("URIs") {
    CHECK(pathOfUri("file:///a%20b/%C2%B5/../c%23.asm") == "/a b/c#.asm");
    CHECK(pathOfUri("file://localhost/100%") == "/100%");
    CHECK(pathOfUri("file:/x%zz%41") == "/x%zzA");
    CHECK(uriOfPath("/a b/µ#.asm") == "file:///a%20b/%C2%B5%23.asm");
}

TEST_CASE("include directives of all dialects") {
    CHECK(includedNames(".include \"lib\\A b.inc\" ; x\r\n#include<p.inc>\r include ../c.asm rest\n"
                        "; include d\n* include e\nincluded: nop\n INCLUDE 'F.INC'") ==
          Texts{"a b.inc", "p.inc", "c.asm", "f.inc"});
}

} // namespace
} // namespace isocycle::lsp
