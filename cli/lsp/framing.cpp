#include "cli/lsp/framing.hpp"

#include "asm/source/text.hpp"

#include <charconv>
#include <fmt/format.h>

namespace isocycle::lsp {
namespace {

/// Just past the first empty line. Bare line feeds pass, so that a session can be typed.
std::optional<std::size_t> headerEnd(std::string_view bytes) {
    for (auto at = bytes.find('\n'); at != std::string_view::npos; at = bytes.find('\n', at + 1)) {
        if (bytes.substr(at + 1).starts_with("\r\n"))
            return at + 3;
        if (bytes.substr(at + 1).starts_with('\n'))
            return at + 2;
    }
    return std::nullopt;
}

/// The field may follow anything, such as the rest of a message whose length was given too small.
std::optional<std::size_t> contentLength(std::string_view header) {
    constexpr std::string_view field = "content-length:";
    const auto at = text::lower(header).rfind(field);
    if (at == std::string::npos)
        return std::nullopt;
    std::string_view value = header.substr(at + field.size());
    value = text::trim(value.substr(0, value.find_first_of("\r\n")));
    std::size_t length = 0;
    const auto [end, failure] = std::from_chars(value.data(), value.data() + value.size(), length);
    if (failure != std::errc() || end != value.data() + value.size())
        return std::nullopt;
    return length;
}

} // namespace

void FrameReader::feed(std::string_view bytes) {
    buffer_.erase(0, start_);
    start_ = 0;
    buffer_ += bytes;
}

std::optional<Frame> FrameReader::next() {
    if (!bodySize_)
        if (auto broken = readHeader())
            return broken;
    if (!bodySize_ || unread().size() < *bodySize_)
        return std::nullopt;
    Frame frame{.body = std::string(unread().substr(0, *bodySize_))};
    start_ += *bodySize_;
    bodySize_.reset();
    return frame;
}

std::optional<Frame> FrameReader::readHeader() {
    auto end = headerEnd(unread().substr(0, maxHeaderSize));
    while (!end && unread().size() >= maxHeaderSize) {
        start_ += maxHeaderSize / 2; // The other half may hold the start of a real header.
        end = headerEnd(unread().substr(0, maxHeaderSize));
    }
    if (!end)
        return std::nullopt;
    const auto length = contentLength(unread().substr(0, *end));
    start_ += *end;
    if (!length)
        return Frame{.error = "a message has no valid Content-Length header"};
    if (*length > maxMessageSize)
        return Frame{
            .error = fmt::format("a message of {} bytes is over the limit of {}", *length, maxMessageSize)};
    bodySize_ = length;
    return std::nullopt;
}

std::string framed(std::string_view body) {
    return fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body);
}

} // namespace isocycle::lsp
