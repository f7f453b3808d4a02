#include "asm/images/formats.hpp"
#include "tests/support/files.hpp"
#include "tests/support/process.hpp"

#include <doctest/doctest.h>

using namespace isocycle;

namespace {

std::string patternOf(std::size_t size) {
    std::string bytes(size, '\0');
    for (std::size_t i = 0; i < size; ++i)
        bytes[i] = static_cast<char>(i * 37 + i / 256);
    return bytes;
}

std::string objcopy(const std::string& from, const std::string& contents, const std::string& to,
                    const std::string& option) {
    const test::TemporaryFolder folder;
    folder.write("in", contents);
    test::outputOf({"objcopy", "-I", from, "-O", to, option, "in", "out"}, folder.path());
    return folder.read("out");
}

std::string faultOf(const ImageFile& file) {
    return file.error ? std::to_string(file.error->line) + ": " + file.error->message : "";
}

/// Each is just below a limit of some record type.
constexpr Address origins[] = {0, 0xFF01, 0xFFF03, 0xFFFF05};

} // namespace

TEST_CASE("objcopy reads what the writers write") {
    for (const Address origin : origins) {
        CAPTURE(origin);
        Image image = readBinary(patternOf(700), origin);
        image.write(origin + 703, std::vector<std::uint8_t>{1, 2});
        const std::string expected = patternOf(700) + "\xFF\xFF\xFF\x01\x02";

        CHECK(writeBinary(image) == expected);
        CHECK(objcopy("srec", writeSRecords(image), "binary", "--gap-fill=0xFF") == expected);
        for (const HexStyle style : {HexStyle::Linear, HexStyle::Segmented}) {
            const std::string text = writeIntelHex(image, style);
            CHECK(objcopy("ihex", text, "binary", "--gap-fill=0xFF") == expected);
            CHECK(readIntelHex(text).image.segments() == image.segments());
        }
        CHECK(readSRecords(writeSRecords(image)).image.segments() == image.segments());
    }
}

TEST_CASE("the readers read what objcopy writes") {
    for (const Address origin : origins) {
        CAPTURE(origin);
        const std::string move = "--change-addresses=" + std::to_string(origin);
        for (const ImageFile& file : {readIntelHex(objcopy("binary", patternOf(700), "ihex", move)),
                                      readSRecords(objcopy("binary", patternOf(700), "srec", move))}) {
            CHECK(faultOf(file) == "");
            CHECK(file.image.segments() == readBinary(patternOf(700), origin).segments());
            CHECK(file.entry.value_or(0) == origin);
        }
    }
}

TEST_CASE("files open and close as the vendors' do") {
    const Image image = readBinary("\x12\xE4", 0);
    CHECK(writeIntelHex(image, HexStyle::Linear) == ":020000040000FA\n:0200000012E408\n:00000001FF\n");
    CHECK(writeIntelHex(image, HexStyle::Segmented) == ":020000020000FC\n:0200000012E408\n:00000001FF\n");
    CHECK(writeSRecords(image, 0xC000) == "S105000012E404\nS903C0003C\n");
    CHECK(writeSRecords({}) == "S9030000FC\n");
}

TEST_CASE("images are read as people save them") {
    const Image::Segments expected{{0, {0x12, 0xE4}}};
    for (const ImageFile& file : {readIntelHex("\xEF\xBB\xBF:0200000012e408 \r\n\r\n  :00000001ff\r\n\x1A"),
                                  readIntelHex(":0200000012E408\r:0200000012E408\r:00000001FF"),
                                  readSRecords("\ns105000012e404\r\nS5030001FB\r\nS9030000FC")}) {
        CHECK(faultOf(file) == "");
        CHECK(file.image.segments() == expected);
    }
}

TEST_CASE("an offset wraps around within a segment") {
    const Image::Segments expected{{0x10000, {0xE4}}, {0x1FFFF, {0x12}}};
    CHECK(readIntelHex(":020000021000EC\n:02FFFF0012E40A\n:00000001FF\n").image.segments() == expected);
}

TEST_CASE("a damaged Intel HEX file is refused with its line and cause") {
    const auto fault = [](const std::string& rest) {
        return faultOf(readIntelHex(":0200000012E408\r\n" + rest));
    };
    CHECK(faultOf(readIntelHex("\n")) == "1: the file is empty");
    CHECK(fault("") == "1: the file is cut off: it has no end-of-file record");
    CHECK(fault(":020002001") == "2: the record is cut off: it has 9 digits, but must have 14");
    CHECK(fault(":00000001FF0") == "2: the record is too long: it has 11 digits, but must have 10");
    CHECK(fault(":00000001FE") == "2: the record is corrupt: its checksum is FE, but must be FF");
    CHECK(fault(":0000O001FF") == "2: 'O' is not a hexadecimal digit");
    CHECK(fault("S9030000FC") == "2: this is not an Intel HEX record: it must start with ':'");
    CHECK(fault(":00000006FA") == "2: Intel HEX has no record type 06");
    CHECK(fault(":00000004FC") == "2: a record of this type must hold 2 bytes, but has 0");
    CHECK(fault(":0100010000FE") == "2: address 0x1 is given 00 here, but E4 by an earlier record");
    CHECK(fault(":02000004FFFFFC\n:02FFFF0012E40A") ==
          "3: the record reaches the end of the 32-bit address space");
    CHECK(fault(":00000001FF\n:00000001FF").starts_with("3: text follows the end-of-file record"));
}

TEST_CASE("a damaged S-record file is refused with its line and cause") {
    const auto fault = [](const std::string& rest) {
        return faultOf(readSRecords("S105000012E404\n" + rest));
    };
    CHECK(fault("") == "1: the file is cut off: it has no closing S7, S8 or S9 record");
    CHECK(fault("S") == "2: this is not an S-record: it must start with 'S' and a digit");
    CHECK(fault("S4030000FC") == "2: there is no record type S4");
    CHECK(fault("S3030000FC") == "2: the record is too short for its 4-byte address");
    CHECK(fault("S5030002FA") == "2: the file must hold 2 data records, but has 1");
    CHECK(fault("S9030000FD") == "2: the record is corrupt: its checksum is FD, but must be FC");
}
