#include "asm/images/formats.hpp"

namespace isocycle {

std::string writeBinary(const Image& image) {
    std::string file;
    for (const auto& [begin, bytes] : image.segments()) {
        file.resize(begin - image.segments().begin()->first, '\xFF');
        file.append(bytes.begin(), bytes.end());
    }
    return file;
}

Image readBinary(std::string_view bytes, Address origin) {
    Image image;
    image.write(origin, {reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
    return image;
}

} // namespace isocycle
