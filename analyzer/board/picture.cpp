#include "analyzer/board/picture.hpp"

// Compiled in, because the program is linked statically.
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#include <stb/stb_image_write.h>

#include <new>

namespace isocycle::board {

std::string encodePng(const Picture& picture) {
    const int width = picture.width * picture.pixelWidth;
    const int height = picture.height() * picture.pixelHeight;
    const bool sideways = picture.quarterTurns % 2 != 0;
    const int fileWidth = sideways ? height : width;
    const int fileHeight = sideways ? width : height;

    std::vector<Colour> pixels;
    pixels.reserve(static_cast<std::size_t>(width) * height);
    for (int row = 0; row < fileHeight; ++row) {
        for (int column = 0; column < fileWidth; ++column) {
            int x = sideways ? row : column;
            int y = sideways ? height - 1 - column : row;
            if (picture.quarterTurns >= 2) {
                x = width - 1 - x;
                y = height - 1 - y;
            }
            pixels.push_back(
                picture.pixels[y / picture.pixelHeight * picture.width + x / picture.pixelWidth]);
        }
    }

    std::string file;
    const auto append = [](void* text, void* bytes, int size) {
        static_cast<std::string*>(text)->append(static_cast<const char*>(bytes), size);
    };
    constexpr int channels = sizeof(Colour);
    if (stbi_write_png_to_func(append, &file, fileWidth, fileHeight, channels, pixels.data(), 0) == 0)
        throw std::bad_alloc();
    return file;
}

} // namespace isocycle::board
