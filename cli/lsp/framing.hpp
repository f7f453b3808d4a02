// The Language Server Protocol's framing: `Content-Length` headers around each message. It reads any bytes,
// in pieces of any size, with bounded memory, and finds the next message again after a broken one.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace isocycle::lsp {

inline constexpr std::size_t maxHeaderSize = 8 << 10;
inline constexpr std::size_t maxMessageSize = 128 << 20;

struct Frame {
    std::string body;
    std::string error; ///< if not empty, why bytes were dropped; there is then no body
};

class FrameReader {
public:
    void feed(std::string_view bytes);
    /// Nothing until more bytes have been fed.
    std::optional<Frame> next();

private:
    std::string_view unread() const { return std::string_view(buffer_).substr(start_); }
    std::optional<Frame> readHeader();

    std::string buffer_;
    std::size_t start_ = 0;
    std::optional<std::size_t> bodySize_; ///< between a header and the end of its body
};

std::string framed(std::string_view body);

} // namespace isocycle::lsp
